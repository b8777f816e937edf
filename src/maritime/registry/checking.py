"""One pass over a list for the rules of single rows, and a second look at the identities that are in several."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np
import polars as pl

from maritime.errors import InvalidValue
from maritime.identity import Kind
from maritime.registry.codes import CODES, FOUND
from maritime.registry.columns.dates import Calendar
from maritime.registry.columns.headings import Role
from maritime.registry.columns.roles import DATES
from maritime.registry.forms import KINDS, Numbers, is_kind
from maritime.registry.mids import Mids
from maritime.registry.report import Report
from maritime.registry.rules import hulls, list_rules, row_rules
from maritime.registry.sources.source import Progress
from maritime.registry.table import Register, Table, open_register

# With more identities than the first, and each of them this often on average, a list is a log.
LEAST_LOG_ROWS, LEAST_LOG_REPEATS = 50, 3
MOST_KEPT_ROWS = 4_000_000  # a longer list is read a second time instead
ROWS_IN_SHARE = 1_000_000  # of the repeated ones, as a share at a time bounds the memory
FIRST_PASS_SHARE = 0.6
PLACE = ("sheet", "row", "column", "value")
# Each check runs if there is a column for any of these roles.
ROLES_BY_CHECK = {
    "flag_mismatch": (Role.FLAG,),
    "type_mismatch": (Role.TYPE,),
    "bad_imo": (Role.IMO,),
    "several_identities": (Role.IMO,),
    "shared_call_sign": (Role.CALL_SIGN,),
    "different_vessels": list_rules.VESSEL,
    "early_reuse": (Role.WITHDRAWN,),
    "no_parent": (Role.PARENT,),
    "beacon_mismatch": (Role.BEACON,),
}


def check(
    source: object,
    *,
    column: str | int | Sequence[str | int] = (),
    sheet: str | Sequence[str] | None = None,
    encoding: str | None = None,
    mids: Mids = None,
    roles: Mapping[str, str | int | None] | None = None,
    day_first: bool | None = None,
    on_note: Callable[[str], None] | None = None,
    ignore: Iterable[str] = (),
    allow_repeats: bool | None = None,
) -> Report:
    """Check a file, a data frame, a mapping of columns, or a list, array or column of identities.

    `column` is a name or a number from 1, or several. `mids` is a newer MID table: a file, or names by MID.
    `roles` names the column for a role such as "flag", or None for no column. `on_note` is told what was understood.
    `ignore` has codes. Unless `allow_repeats` says, repeats are allowed in what looks like a log of messages.
    """
    with open_register(
        source,
        column=column,
        sheet=sheet,
        encoding=encoding,
        mids=mids,
        roles=roles,
        day_first=day_first,
        on_note=on_note,
    ) as register:
        return check_register(register, ignore=ignore, allow_repeats=allow_repeats)


def check_register(
    register: Register,
    *,
    ignore: Iterable[str] = (),
    allow_repeats: bool | None = None,
    progress: Progress = lambda _: None,
) -> Report:
    if unknown := (ignored := {ignore} if isinstance(ignore, str) else set(ignore)) - CODES.keys():
        raise InvalidValue(f"{unknown.pop()!r} is not a code; give any of {', '.join(CODES)}")
    tally, tables = _Tally(register), register.tables
    for table in tables:
        roles = [*row_rules.RULES, *list_rules.ROLES, Role.PARENT]
        for rows in table.identities(roles, lambda share: progress(FIRST_PASS_SHARE * share)):
            tally.add(rows, table)
    findings = tally.findings + _list_findings(register, tally, allow_repeats, progress)
    found = pl.concat([pl.DataFrame(schema={"sheet": tables[0].sheets} | FOUND), *findings])
    unread = {"flags": tally.context.unread[Role.FLAG], "types": tally.context.unread[Role.TYPE]}
    register.remarks.extend(_unread_notes(tally))
    return Report(
        rows=tally.rows,
        valid=tally.valid,
        columns=list(dict.fromkeys(each.layout.names[column] for each in tables for column in each.layout.roles)),
        kinds={str(kind): int(count) for kind, count in zip(KINDS, tally.kinds, strict=True) if kind and count},
        notes=register.notes,
        roles=[{"sheet": each.source.name or None} | named for each in tables for named in each.layout.names_by_role()],
        not_run=[code for code in ROLES_BY_CHECK if not all(_can_run(code, each) for each in tables)],
        unread=unread | {"dates": tally.calendar.unread if tally.has_dates else 0},
        _found=found.filter(~pl.col("code").is_in(ignored)).sort("sheet", "row", "column", "code"),
        _names=[each.layout.names for each in tables],
    )


def _can_run(code: str, table: Table) -> bool:
    return any(map(table.layout.has, ROLES_BY_CHECK[code])) and (
        code != "early_reuse" or table.layout.has(Role.ASSIGNED)
    )


def _unread_notes(tally: "_Tally") -> Iterator[str]:
    for role, count in tally.context.unread.items():
        examples = ", ".join(map(repr, tally.context.examples[role]))
        yield f"{count:,} of the {role}s could not be read, and so were not checked, such as {examples}"
    if tally.has_dates and tally.calendar.unread:
        yield f"{tally.calendar.unread:,} of the dates could not be read, so a reuse may be taken for a duplicate"


def _list_findings(
    register: Register, tally: "_Tally", allow_repeats: bool | None, progress: Progress
) -> list[pl.DataFrame]:
    numbers, findings = tally.ordered_numbers(), []
    if tally.craft:
        findings.append(list_rules.orphans(pl.concat(tally.craft), numbers, register.mids))
    again = numbers[1:][numbers[1:] == numbers[:-1]]
    if len(again):
        is_busy = len(numbers) >= max(LEAST_LOG_ROWS, LEAST_LOG_REPEATS * (len(numbers) - len(again)))
        if allow_repeats is None and (
            allow_repeats := is_busy or any(each.layout.is_timed for each in register.tables)
        ):
            register.remarks.append(
                f"taken for a log, so repeats ({len(again):,}) are not duplicates; or use --no-allow-repeats"
            )

        def second_pass(share: float) -> None:
            progress(FIRST_PASS_SHARE + (1 - FIRST_PASS_SHARE) * share)

        read_again = (
            _slim(rows) for each in register.tables for rows in each.identities(list_rules.ROLES, second_pass)
        )
        findings += _repeats(tally.kept or read_again, again, tally.calendar, allowed=bool(allow_repeats))
    if tally.ships and not allow_repeats:  # over the span of a log, a hull may well change its identity
        findings += hulls.findings(pl.concat(tally.ships, how="diagonal"), tally.calendar)
    return findings


class _Tally:
    def __init__(self, register: Register) -> None:
        self.context, self.calendar = row_rules.Context(register.mids), Calendar(day_first=register.day_first)
        self.has_dates = any(map(register.has, DATES))
        self.rows = self.valid = 0
        self.kinds = np.zeros(len(KINDS), int)
        self.findings: list[pl.DataFrame] = []
        self.craft: list[pl.DataFrame] = []
        self.ships: list[pl.DataFrame] = []
        self.kept: list[pl.DataFrame] = []
        self._numbers: list[Numbers] = [np.zeros(0, np.uint32)]

    def add(self, rows: pl.DataFrame, table: Table) -> None:
        count = len(rows) if len(table.layout.roles) == 1 else rows["row"].n_unique()
        self.rows += count
        self.valid += count - rows["row"].filter(~rows["valid"]).n_unique()
        self.kinds += np.bincount(rows["kind"].filter(rows["valid"]).to_numpy(), minlength=len(KINDS))
        found = row_rules.value_findings(rows, self.context, of_coast_stations=table.layout.of_coast_stations)
        found += [rule(rows, self.context) for role, rule in row_rules.RULES.items() if role in rows]
        self.findings += map(_detached, found)
        for role in (each for each in DATES if each in rows):
            self.calendar.add(rows[role])
        if Role.PARENT in rows:
            self.craft.append(_detached(rows.filter(is_kind(Kind.CRAFT)).select(*PLACE, Role.PARENT)))
        if Role.IMO in rows or Role.CALL_SIGN in rows:
            self.ships.append(hulls.marks(rows))
        self.kept = [*self.kept, _slim(rows)] if self.rows <= MOST_KEPT_ROWS else []
        numbers = rows.select(pl.col("number").filter(list_rules.must_be_unique()))
        self._numbers.append(numbers.to_series().to_numpy())

    def ordered_numbers(self) -> Numbers:
        numbers, self._numbers = np.concatenate(self._numbers), []
        numbers.sort()
        return numbers


def _slim(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.select(*PLACE, "number", *(role for role in list_rules.ROLES if role in rows))


def _detached(frame: pl.DataFrame) -> pl.DataFrame:
    """A few long strings would keep the whole of their chunk in memory."""
    return frame.with_columns(pl.col(pl.String) + "")


def _repeats(
    chunks: Iterable[pl.DataFrame], again: Numbers, calendar: Calendar, *, allowed: bool
) -> list[pl.DataFrame]:
    is_repeated = np.zeros(10**9 // 8, np.uint8)  # a bit for each identity; pages that stay empty cost nothing
    np.bitwise_or.at(is_repeated, again >> 3, (1 << (again & 7)).astype(np.uint8))
    parts = []
    for rows in chunks:
        numbers = rows["number"].fill_null(0).to_numpy()
        rows = rows.filter(is_repeated[numbers >> 3] >> (numbers & 7) & 1 == 1)
        if allowed:
            rows = rows.unique(
                [name for name in ("number", *list_rules.VESSEL) if name in rows], keep="first", maintain_order=True
            )
        parts.append(_detached(rows))
    rows, shares = pl.concat(parts, how="diagonal"), 1 + sum(map(len, parts)) // ROWS_IN_SHARE
    return [
        found
        for share in range(shares)
        for found in list_rules.repeats(
            rows.filter(pl.col("number").hash() % shares == share), calendar, allowed=allowed
        )
    ]
