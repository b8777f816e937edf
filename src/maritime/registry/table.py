"""A list that is open, with its layout found. Each sheet of a workbook is a table of it."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypedDict

import polars as pl

from maritime.errors import InvalidValue, UnreadableFile
from maritime.identity._internal import Country
from maritime.registry import sources, values
from maritime.registry.columns.headings import Role
from maritime.registry.columns.layout import Layout, discover
from maritime.registry.mids import Mids, mid_table
from maritime.registry.sources.source import Progress, Source

MOST_ROWS = 50_000_000


class Reading(TypedDict, total=False):
    """The keywords of `open_register`."""

    column: str | int | Sequence[str | int]
    sheet: str | Sequence[str] | None
    encoding: str | None
    mids: Mids
    roles: Mapping[str, str | int | None] | None
    day_first: bool | None
    on_note: Callable[[str], None] | None


@dataclass(frozen=True)
class Table:
    source: Source
    layout: Layout
    mids: dict[int, Country]
    sheets: pl.Enum  # the names of all the tables of its list

    def chunks(self, columns: Sequence[int], progress: Progress = lambda share: None) -> Iterator[pl.DataFrame]:
        """Of the rows of data."""
        for chunk in _read_ahead(self.source.chunks(list(dict.fromkeys(columns)), progress)):
            if len(chunk) and chunk["row"][-1] > MOST_ROWS:
                raise UnreadableFile(f"it has more than the limit of {MOST_ROWS:,} rows; split it")
            if len(chunk := chunk.slice(chunk["row"].search_sorted(self.layout.first_row))):
                yield chunk

    def identities(self, roles: Sequence[Role], progress: Progress = lambda share: None) -> Iterator[pl.DataFrame]:
        """A row for each identity, as `values.read` gives it, and with those of these roles that the table has.

        Of several identity columns, a blank one counts only if all are.
        """
        columns = self.layout.roles
        present = [role for role in dict.fromkeys(roles) if self.layout.has(role)]
        others = [each[role].column for each in columns.values() for role in present if role in each]
        sheet = pl.lit(self.source.name, self.sheets)
        for chunk in self.chunks([*columns, *others], progress):
            parts = []
            for place, (column, known) in enumerate(columns.items()):
                more = {
                    str(role): pl.col(str(known[role].column)) if role in known else pl.lit(None, pl.String)
                    for role in present
                }
                part = chunk
                if len(columns) > 1:
                    all_blank = pl.all_horizontal(values.is_nothing(pl.col(str(each))) for each in columns)
                    part = chunk.filter(~values.is_nothing(pl.col(str(column))) | (all_blank & (place == 0)))
                identity = {"sheet": sheet, "column": pl.lit(column, pl.UInt16), "value": pl.col(str(column))}
                parts.append(part.select("row", **identity, **more))
            rows = parts[0] if len(parts) == 1 else pl.concat(parts).sort("row", maintain_order=True)
            yield values.read(rows, self.mids)


@dataclass(frozen=True)
class Register:
    """`sources` has every sheet of a workbook, and `tables` those that are read for identities."""

    tables: list[Table]
    sources: list[Source]
    mids: dict[int, Country]
    day_first: bool | None
    remarks: list[str]  # what has been guessed or passed over

    def has(self, role: Role) -> bool:
        return any(table.layout.has(role) for table in self.tables)

    def where(self, table: Table) -> str:
        return f"sheet {table.source.name!r}: " if len(self.tables) > 1 else ""

    @property
    def columns_taken(self) -> list[str]:
        return [f"{self.where(table)}{taken}" for table in self.tables for taken in table.layout.describe()]

    @property
    def notes(self) -> list[str]:
        notes = [
            f"{self.where(table)}{note}" for table in self.tables for note in (*table.source.notes, *table.layout.notes)
        ]
        return notes + self.remarks


def _read_ahead(chunks: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """The next is read while this one is checked."""
    with ThreadPoolExecutor(1) as reader:
        upcoming = reader.submit(next, chunks, None)
        while (chunk := upcoming.result()) is not None:
            upcoming = reader.submit(next, chunks, None)
            yield chunk


@contextmanager
def open_register(
    given: object,
    *,
    column: str | int | Sequence[str | int] = (),
    sheet: str | Sequence[str] | None = None,
    encoding: str | None = None,
    mids: Mids = None,
    roles: Mapping[str, str | int | None] | None = None,
    day_first: bool | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Iterator[Register]:
    """Once the block has ended well, `on_note` is told which columns were taken, and each note."""
    columns, countries = [column] if isinstance(column, str | int) else column, mid_table(mids)
    asked = {Role(role): name for role, name in (roles or {}).items()}
    with sources.opened(given, encoding=encoding) as candidates:
        layouts, remarks = _layouts(_chosen(candidates, sheet), lambda each: discover(each, columns, asked, countries))
        _require_found(asked, list(layouts.values()))
        sheets = pl.Enum([source.name for source in layouts])
        tables = [Table(source, layout, countries, sheets) for source, layout in layouts.items()]
        register = Register(tables, candidates, countries, day_first, remarks)
        yield register
    if on_note:
        for note in (*register.columns_taken, *register.notes):
            on_note(f"{given}: {note}" if isinstance(given, str | os.PathLike) else note)


def _chosen(candidates: list[Source], sheet: str | Sequence[str] | None) -> list[Source]:
    names, wanted = [each.name for each in candidates], [sheet] if isinstance(sheet, str) else sheet or []
    if any(names) and (missing := [name for name in wanted if name not in names]):
        raise InvalidValue(f"there is no sheet {missing[0]!r}; there are {', '.join(map(repr, names))}")
    return [each for each in candidates if not (wanted and each.name) or each.name in wanted]


def _layouts(candidates: list[Source], find: Callable[[Source], Layout]) -> tuple[dict[Source, Layout], list[str]]:
    """Of those that hold identities, with a remark for each of the others that holds anything."""
    layouts, problems = {}, dict[Source, InvalidValue | UnreadableFile]()
    for source in candidates:
        try:
            layouts[source] = find(source)
        except (InvalidValue, UnreadableFile) as problem:
            problems[source] = problem
    if not layouts:
        raise next(iter(problems.values()), UnreadableFile("it is empty"))
    remarks = [f"sheet {each.name!r} is not read: {why}" for each, why in problems.items() if str(why) != "it is empty"]
    filled = {source: layout for source, layout in layouts.items() if layout.has_identities} or layouts
    remarks += [f"sheet {each.name!r} is not read: it holds no identities" for each in layouts if each not in filled]
    return filled, remarks


def _require_found(asked: Mapping[Role, str | int | None], layouts: list[Layout]) -> None:
    """One sheet may lack a column that another has."""
    for role in asked:
        if all(role in layout.not_found for layout in layouts):
            raise InvalidValue(f"{role}: {layouts[0].not_found[role]}")
