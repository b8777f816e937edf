"""Where a table's data begin, and what each column holds: by its name, and by its content."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import polars as pl

from maritime.errors import InvalidValue, UnreadableFile
from maritime.identity import Kind
from maritime.identity._internal import MMSI_DIGITS
from maritime.registry import values
from maritime.registry.columns.headings import IDENTITY, MOTION, OTHER_NUMBERS, TIME, Role, role_of, words
from maritime.registry.columns.roles import Choice, choose
from maritime.registry.forms import is_kind, number_of, with_forms
from maritime.registry.sources.source import Record, Source

SAMPLED_ROWS, MOST_TITLE_ROWS, MOST_COLUMNS = 1000, 50, 1000
LEAST_NUMERIC = 0.2  # the share of a column of identities that must at least look like them
LEAST_VALID, LEAST_IMO, LEAST_COAST = 0.3, 0.6, 0.5  # the shares that tell what an unnamed column holds
LONGEST_LONE_HEADING = 11  # characters; a longer one, alone in its row, is a title
COAST_DIGITS = 7  # once its leading zeros are lost
MOST_LISTED = 20


@dataclass(frozen=True)
class Layout:
    """`roles` has, for each identity column, the columns that tell more about that identity."""

    names: list[str]
    header_row: int  # 0 if there is none
    first_row: int
    roles: dict[int, dict[Role, Choice]]
    not_found: dict[Role, str]  # why, for each role whose column was asked for and is not here
    has_identities: bool
    of_coast_stations: bool
    is_timed: bool  # as a log of AIS messages is
    notes: list[str]

    def has(self, role: Role) -> bool:
        return any(role in each for each in self.roles.values())

    def names_by_role(self) -> list[dict[str, str]]:
        """For each identity column."""
        return [
            {"mmsi": self.names[identity]} | {str(role): self.names[each.column] for role, each in roles.items()}
            for identity, roles in self.roles.items()
        ]

    def describe(self) -> list[str]:
        taken = (", ".join(f"{name!r} for {role}" for role, name in each.items()) for each in self.names_by_role())
        return [f"took {each}" for each in taken]


class _Content(NamedTuple):
    """Shares of a column's filled cells."""

    numeric: float
    valid: float  # once padded
    whole: float  # valid as they are
    imo: float
    coast: float
    first_index: int


def discover(
    source: Source, columns: Sequence[str | int], roles: Mapping[Role, str | int | None], mids: Mapping[int, object]
) -> Layout:
    head = list(islice(source.records(), SAMPLED_ROWS))
    width = max([len(source.header or ()), *(len(row) for _, row in head)])
    if not width:
        raise UnreadableFile("it is empty")
    if width > MOST_COLUMNS:
        raise UnreadableFile(f"it has {width:,} columns, and the limit is {MOST_COLUMNS:,}")
    header_index = None if source.header else _named_header(head, columns)
    contents = _contents(head if header_index is None else head[header_index + 1 :], width, mids)
    first_index = 0 if header_index is None else header_index + 1
    if header_index is None and not source.header:
        header_index, first_index = _unnamed_header(head, contents)
    header = source.header or ([] if header_index is None else head[header_index][1])
    names = [name.strip() or str(n) for n, name in enumerate(header + [""] * (width - len(header)), 1)]
    chosen = [_asked_for(each, names) for each in columns]
    if not chosen and len(head) == 1 and not header and sum(each.whole for each in contents) > max(1, width / 2):
        chosen = list(range(width))  # a list on one line
    chosen = chosen or _identity_columns(names, contents)
    header_row = 0 if header_index is None else head[header_index][0]
    first_row = head[first_index][0] if first_index < len(head) else head[-1][0] + 1 if head else 1
    asked, not_found = _asked_roles(roles, names)
    spoken = list(map(words, names))
    return Layout(
        names=names,
        header_row=header_row,
        first_row=first_row,
        roles={column: choose(column, chosen, names, head[first_index:], asked) for column in chosen},
        not_found=not_found,
        has_identities=any(contents[column].numeric >= LEAST_NUMERIC for column in chosen),
        of_coast_stations=contents[chosen[0]].coast >= LEAST_COAST,
        is_timed=any(map(TIME.search, spoken)) and any(map(MOTION.fullmatch, spoken)),
        notes=[] if source.header else _title_notes((header_row or first_row) - 1),
    )


def _title_notes(count: int) -> list[str]:
    return [f"{'row 1 is' if count == 1 else f'rows 1 to {count} are'} taken for a title"] if count else []


def _asked_roles(
    roles: Mapping[Role, str | int | None], names: list[str]
) -> tuple[dict[Role, int | None], dict[Role, str]]:
    """None stands for no column, as it does for one that is not here."""
    asked: dict[Role, int | None] = dict.fromkeys(roles)
    not_found = {}
    for role, name in roles.items():
        try:
            asked[role] = None if name is None else _asked_for(name, names)
        except InvalidValue as problem:
            not_found[role] = str(problem)
    return asked, not_found


def _usual_width(head: Sequence[Record]) -> int:
    counts = Counter(_filled(row) for _, row in head)
    return max(counts, key=lambda count: (counts[count], count))


def _filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _named_header(head: Sequence[Record], asked: Sequence[str | int]) -> int | None:
    """The row, above all the identities, that names their column most plainly."""
    wanted, least = (
        {words(each) for each in asked if isinstance(each, str) and not each.isdigit()},
        _usual_width(head) / 2,
    )
    naming = []
    for index, (_, row) in enumerate(head[:MOST_TITLE_ROWS]):
        if any(re.fullmatch(r"(MMSI)?\W*[0-9]{9}\W*", cell) for cell in row):
            break
        lengths = [len(name) for name in map(words, row) if name in wanted or IDENTITY.search(name)]
        if lengths and (_filled(row) > least or min(lengths) <= LONGEST_LONE_HEADING):
            naming.append((_filled(row) <= least, min(lengths), -_filled(row), index))
    return min(naming)[-1] if naming else None


def _unnamed_header(head: Sequence[Record], contents: list[_Content]) -> tuple[int | None, int]:
    """The header, if any, and the first row of data. Narrow rows above the first number are titles."""
    column = max(
        range(len(contents)), key=lambda each: (contents[each].whole, contents[each].valid, contents[each].numeric)
    )
    first, width = contents[column].first_index, _usual_width(head)
    wide = [index for index in range(first) if _filled(head[index][1]) > width / 2]
    if not wide:
        return None, first
    index = wide[-1] if width == 1 else max(wide, key=lambda each: _filled(head[each][1]))
    name = "".join(head[index][1][column : column + 1]).strip()
    return (index, index + 1) if name.lower() not in values.NOTHING and not name.isdigit() else (None, wide[0])


def _contents(head: Sequence[Record], width: int, mids: Mapping[int, object]) -> list[_Content]:
    filled = [
        (index, column, cell[:40]) for index, (_, row) in enumerate(head) for column, cell in enumerate(row) if cell
    ]
    schema = {"index": pl.Int64, "column": pl.Int64, "value": pl.String}
    digits, number = pl.col("digits"), pl.col("number")
    table = pl.DataFrame(filled, schema, orient="row").with_columns(digits=values.tidied(pl.col("value")))
    padded = pl.when(digits.str.len_bytes() == COAST_DIGITS).then(digits.str.zfill(9)).otherwise(digits)
    table = with_forms(table.filter(~values.is_nothing(digits)).with_columns(number=number_of(padded)), mids)
    is_numeric = digits.str.contains(r"^[0-9]{7,10}$|^[0-9][.,][0-9]+[eE]")
    is_imo = (values.passes_imo_check(number) & (digits.str.len_bytes() == values.IMO_DIGITS)).fill_null(False)
    shares = table.group_by("column").agg(
        numeric=is_numeric.mean(),
        valid=pl.col("valid").mean(),
        whole=(pl.col("valid") & (digits.str.len_bytes() == MMSI_DIGITS)).mean(),
        imo=is_imo.mean(),
        coast=(is_kind(Kind.COAST) & ~is_imo).mean(),
        first_index=pl.col("index").filter(digits.str.contains(r"^[0-9]([0-9]{4}|[.,][0-9]+[eE])")).min().fill_null(0),
    )
    by_column = {column: _Content(*rest) for column, *rest in shares.iter_rows()}
    return [by_column.get(column, _Content(0, 0, 0, 0, 0, 0)) for column in range(width)]


def _asked_for(column: str | int, names: list[str]) -> int:
    text = str(column).strip()
    for matches in (lambda name: name == text, lambda name: words(name) == words(text)):
        if found := [index for index, name in enumerate(names) if matches(name)]:
            return found[0]
    if re.fullmatch("[0-9]{1,4}", text) and 1 <= int(text) <= len(names):
        return int(text) - 1
    raise InvalidValue(f"there is no column {text!r}; give a number from 1, or one of {_listed(names)}")


def _identity_columns(names: list[str], contents: list[_Content]) -> list[int]:
    spoken = list(map(words, names))
    named = [n for n, name in enumerate(spoken) if IDENTITY.search(name) and role_of(name) is not Role.PARENT]
    if found := [n for n in named if contents[n].numeric >= LEAST_NUMERIC] or named[:1]:
        return found
    possible = {
        n: each.valid + each.whole + 0.3 * each.numeric
        for n, each in enumerate(contents)
        if each.imo < LEAST_IMO and role_of(spoken[n]) not in (Role.IMO, Role.PARENT)
        if not OTHER_NUMBERS.search(spoken[n])
        if each.valid >= LEAST_VALID or (len(names) == 1 and each.numeric)
    }
    likely = [n for n, score in possible.items() if score >= 0.7 * max(possible.values())]
    if len(likely) > 1:
        raise InvalidValue(f"identities could be in {_listed([names[n] for n in likely])}; choose with --column")
    if not likely:
        hint = " (IMO numbers are not identities)" if any(each.imo >= LEAST_IMO for each in contents) else ""
        raise InvalidValue(f"no column of identities was found among {_listed(names)}{hint}; choose with --column")
    return likely


def _listed(names: Sequence[str]) -> str:
    listed = ", ".join(repr(name[:40]) for name in names[:MOST_LISTED])
    return f"{listed}, ..." if len(names) > MOST_LISTED else listed
