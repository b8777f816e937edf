"""One hull under two live identities, and one call sign on two hulls."""

from datetime import date

import numpy as np
import polars as pl

from maritime.identity import Kind
from maritime.registry import values
from maritime.registry.codes import found, row_of
from maritime.registry.columns.dates import Calendar
from maritime.registry.columns.headings import Role
from maritime.registry.forms import digits_of, is_kind
from maritime.registry.rules.list_rules import comparable

SHORTEST_CALL_SIGN = 3


def marks(rows: pl.DataFrame) -> pl.DataFrame:
    """What tells a ship's hull, kept small. Its craft and handhelds rightly share both marks, and are left out."""
    is_ship = rows.select(
        pl.col("valid") & is_kind(Kind.SHIP) & ~pl.col("number").is_in(values.PLACEHOLDERS)
    ).to_series()
    imo, call_sign = pl.lit(None, pl.UInt32), pl.lit(None, pl.UInt64)
    if Role.IMO in rows:
        rows = rows.with_columns(values.imo_numbers(rows[Role.IMO]))
        imo = pl.when(values.passes_imo_check(pl.col(Role.IMO)) & ~pl.col(Role.IMO).is_in(values.PLACEHOLDERS)).then(
            Role.IMO
        )
    if Role.CALL_SIGN in rows:
        text = pl.col(Role.CALL_SIGN)
        if not rows.select(text.str.contains("^[A-Z0-9]*$").all()).item():
            rows = rows.with_columns(comparable(text))
        is_known = (text.str.len_bytes() >= SHORTEST_CALL_SIGN) & ~text.is_in(values.UNKNOWN_MARKS)
        call_sign = pl.when(is_known).then(text.hash())
    withdrawn = [pl.col(Role.WITHDRAWN).cast(pl.Categorical)] if Role.WITHDRAWN in rows else []
    kept = rows.select("sheet", "row", "column", "number", *withdrawn, imo=imo, call_sign=call_sign)
    return kept.filter(is_ship & (kept["imo"].is_not_null() | kept["call_sign"].is_not_null()))


def findings(ships: pl.DataFrame, calendar: Calendar) -> list[pl.DataFrame]:
    by_imo, by_call_sign = (
        _against_first(_live(_sharing(ships, mark), calendar), mark) for mark in ("imo", "call_sign")
    )
    is_other_identity = pl.col("number") != pl.col("number_first")
    is_other_hull = pl.col("imo") != pl.col("imo_first")  # null unless both are known
    where = pl.format("{} in row {}", digits_of(pl.col("number_first")), row_of("_first"))
    return [
        found(by_imo.filter(is_other_identity), "several_identities", detail=where),
        found(by_call_sign.filter(is_other_identity, is_other_hull.fill_null(True)), "shared_call_sign", detail=where),
    ]


def _sharing(ships: pl.DataFrame, mark: str) -> pl.DataFrame:
    ordered = np.sort(ships[mark].drop_nulls().to_numpy())
    again = ordered[1:][ordered[1:] == ordered[:-1]]
    return ships.filter(pl.col(mark).is_in(pl.Series(again).implode())) if len(again) else ships.clear()


def _live(ships: pl.DataFrame, calendar: Calendar) -> pl.DataFrame:
    """A withdrawal that cannot be read is still one."""
    if Role.WITHDRAWN not in ships or ships.is_empty():
        return ships
    withdrawn = pl.col(Role.WITHDRAWN).cast(pl.String)
    return ships.filter(values.is_nothing(withdrawn) | (calendar.read(withdrawn) > date.today()).fill_null(False))


def _against_first(sharing: pl.DataFrame, mark: str) -> pl.DataFrame:
    """Each row beside the first that has its mark."""
    pairs = sharing.join(sharing.unique(mark, keep="first"), on=mark, suffix="_first")
    if mark == "imo":
        pairs = pairs.with_columns(imo_first="imo")
    return pairs.with_columns(value=digits_of(pl.col("number")))
