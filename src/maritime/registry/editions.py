"""What has changed between two editions of a list."""

from dataclasses import dataclass, field
from typing import Unpack

import polars as pl

from maritime._support.untyped import Record
from maritime.registry import values
from maritime.registry.columns.headings import words
from maritime.registry.forms import digits_of
from maritime.registry.rules import list_rules
from maritime.registry.table import Reading, Register, Table, open_register


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """The change is added, removed, changed, or reassigned to another vessel. `cells` has (old, new) by column."""

    mmsi: str
    change: str
    old_row: int | None
    new_row: int | None
    cells: dict[str, tuple[str, str]] = field(default_factory=dict)
    old_sheet: str | None = None
    new_sheet: str | None = None


def diff(old: object, new: object, **reading: Unpack[Reading]) -> list[Change]:
    """By the first identity column, in order of identity. `reading` is as for `check`."""
    with open_register(old, **reading) as before, open_register(new, **reading) as after:
        earlier = _headings(before)
        shared = {f"cell {key}": name for key, name in _headings(after).items() if key in earlier}
        was, now = (pl.concat([_keyed(table, list(shared)) for table in each.tables]) for each in (before, after))
    cells = list(shared)
    # Rows that are the same pair off first, so that reordering the rows of one identity is no change.
    same = ["key", *cells, "turn"]
    was, now = (each.with_columns(turn=pl.int_range(pl.len()).over("key", *cells)) for each in (was, now))
    was, now = was.join(now, on=same, how="anti"), now.join(was, on=same, how="anti")
    was, now = (list_rules.with_vessel(each.sort("order", "row")) for each in (was, now))
    was, now = (each.with_columns(turn=pl.int_range(pl.len()).over("key")) for each in (was, now))
    pairs = now.join(was, on=["key", "turn"], how="full", coalesce=True, suffix="_other")
    pairs = pairs.with_columns(is_other=list_rules.is_other_vessel()).sort("key", "turn")
    return [_change(row, shared) for row in pairs.iter_rows(named=True)]


def _other_columns(table: Table) -> dict[str, int]:
    return {words(name): n for n, name in enumerate(table.layout.names) if n not in table.layout.roles}


def _headings(register: Register) -> dict[str, str]:
    return {key: table.layout.names[n] for table in register.tables for key, n in _other_columns(table).items()}


def _keyed(table: Table, cells: list[str]) -> pl.DataFrame:
    """The same columns for every table, empty where it lacks them."""
    column, roles = next(iter(table.layout.roles.items()))
    places = {f"cell {key}": n for key, n in _other_columns(table).items() if f"cell {key}" in cells}
    places |= {str(role): roles[role].column for role in list_rules.VESSEL if role in roles}
    wanted = [column, *places.values()]

    def text(name: str) -> pl.Expr:
        return (pl.col(str(places[name])) if name in places else pl.lit(None, pl.String)).alias(name)

    empty = pl.DataFrame(schema={"row": pl.UInt32, **{str(n): pl.String for n in wanted}})
    rows = pl.concat([empty, *table.chunks(wanted)]).select(
        "row",
        *(text(name).fill_null("").str.strip_chars() for name in cells),
        *map(text, list_rules.VESSEL),
        value=str(column),
        column=pl.lit(column),
        sheet=pl.lit(table.source.name or None, pl.String),
        order=pl.lit(table.source.name, table.sheets),
    )
    rows = values.read(rows, table.mids)
    found = pl.concat(values.findings(rows, table.mids, of_coast_stations=table.layout.of_coast_stations))
    rows = rows.join(found.filter(~pl.col("doubtful")).select("row", "suggestion"), on="row", how="left")
    return rows.with_columns(key=pl.coalesce(digits_of(pl.col("number")), "suggestion", "digits"))


def _change(pair: Record, names: dict[str, str]) -> Change:
    old_row, new_row = pair["row_other"], pair["row"]
    places = {"old_row": old_row, "new_row": new_row, "old_sheet": pair["sheet_other"], "new_sheet": pair["sheet"]}
    if not (old_row and new_row):
        return Change(mmsi=pair["key"], change="added" if new_row else "removed", **places)
    cells = {
        name: (pair[f"{key}_other"], pair[key]) for key, name in names.items() if pair[f"{key}_other"] != pair[key]
    }
    change = "reassigned" if pair["is_other"] else "changed"
    return Change(mmsi=pair["key"], change=change, cells=cells, **places)
