"""Which numbers of a list are in use or resting, and which have certainly had their rest (M.585-9 Annex 3)."""

from datetime import date

import polars as pl

from maritime.errors import InvalidValue
from maritime.registry import values
from maritime.registry.columns.dates import REST, Calendar
from maritime.registry.columns.headings import Role
from maritime.registry.columns.roles import DATES
from maritime.registry.forms import number_of
from maritime.registry.table import Register, Table

# A status that belies a date of withdrawal.
IN_USE = (
    r"(?i)^\W*(activ[aeo]?|actif|aktiv|attiv[ao]|ativ[ao]|actief|valid|live|current|in use"
    r"|re-?(issued|assigned|instated)|vigente|en service|действует|有效)\W*$"
)
ROLES = (*DATES, Role.STATUS)


def holdings(register: Register, today: date | None, *, doubtful: bool) -> pl.DataFrame:
    """A `number` for each row, and for each faulty value that stands for one, with whether it is `rested`.

    With `doubtful`, every suggestion counts, and a value that could be any number is refused.
    """
    calendar = Calendar(day_first=register.day_first)
    parts = [pl.DataFrame(schema={"number": pl.UInt32, **dict.fromkeys(map(str, ROLES), pl.String)})]
    for table in register.tables:
        for rows in table.identities(_roles(table, register)):
            found = pl.concat(values.findings(rows, table.mids, of_coast_stations=table.layout.of_coast_stations))
            if doubtful and (row := found.filter(code="lost_precision")["row"].min()):
                problem = f"row {row!r} has lost digits, so a proposal might be taken already; mend it first"
                raise InvalidValue(register.where(table) + problem)
            parts.append(rows.select("number", *(role for role in ROLES if role in rows)))
            parts.append(found.filter(~pl.col("doubtful") | doubtful).select(number=number_of(pl.col("suggestion"))))
            for role in (each for each in DATES if each in rows):
                calendar.add(rows[role])
    rows = pl.concat(parts, how="diagonal").drop_nulls("number")
    if not rows[Role.WITHDRAWN].count():
        return rows.select("number", rested=False)
    return _with_rest(rows, calendar, today or date.today(), register.remarks)


def _roles(table: Table, register: Register) -> tuple[Role, ...]:
    columns = [each[Role.WITHDRAWN] for each in table.layout.roles.values() if Role.WITHDRAWN in each]
    if unsure := [table.layout.names[each.column] for each in columns if not each.is_sure]:
        remark = f"{unsure[0]!r} may not be a withdrawal, so it frees no number; if it is one, say so with --role"
    elif not columns:
        remark = "there is no column of withdrawals, so every number is held"
    else:
        return ROLES
    register.remarks.append(register.where(table) + remark)
    return ()


def _with_rest(rows: pl.DataFrame, calendar: Calendar, today: date, remarks: list[str]) -> pl.DataFrame:
    assigned, withdrawn = pl.col(Role.ASSIGNED), pl.col(Role.WITHDRAWN)
    is_belied = (calendar.read(assigned) > calendar.read(withdrawn)) | pl.col(Role.STATUS).str.contains(IN_USE)
    rows = rows.with_columns(
        seems_rested=(calendar.read(withdrawn).dt.offset_by(REST) <= today).fill_null(False),
        rested=(
            (calendar.read_at_latest(withdrawn).dt.offset_by(REST) <= today) & ~is_belied.fill_null(False)
        ).fill_null(False),
    )
    if calendar.unread:
        remarks.append(f"{calendar.unread:,} of the dates could not be read; such a withdrawal frees no number")
    if doubts := len(rows.filter("seems_rested", ~pl.col("rested"))):
        remarks.append(
            f"{doubts:,} of the withdrawn numbers are held, as their rows say that they are in use, or their dates "
            "can be read in two ways; --day-first or --month-first settles the second"
        )
    return rows.select("number", "rested")
