"""Rules that hold rows against each other: duplicates, reuse, and craft with their parent ships."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from maritime.identity import Kind
from maritime.registry import values
from maritime.registry.codes import found, row_of
from maritime.registry.columns.dates import REST, Calendar
from maritime.registry.columns.headings import Role
from maritime.registry.forms import INDEX, Numbers, is_kind, number_of, with_forms

VESSEL = (Role.IMO, Role.CALL_SIGN, Role.NAME)
ROLES = (*VESSEL, Role.ASSIGNED, Role.WITHDRAWN)
# Where each form is said to be unique, if it is not a ship's.
CLAUSE_BY_KIND = {
    Kind.COAST: "M.585-9 Annex 1, section 2.1",
    Kind.SAR_AIRCRAFT: "M.585-9 Annex 1, section 3.1",
    Kind.AID_TO_NAVIGATION: "M.585-9 Annex 1, section 4.1",
    Kind.CRAFT: "M.585-9 Annex 1, section 5.1",
    Kind.HANDHELD: "M.585-9 Annex 2, section 1",
}
_PASSED_OVER = ["M/V", "M/S", "M/T", "F/V", "S/V", "S/Y", *" \t\n.,-_/'\"@#()", *map(chr, range(0x300, 0x32A))]


def must_be_unique() -> pl.Expr:
    """Free-form devices may repeat (M.585-9 Annex 2, section 2). So may a group, on each of its members."""
    may_repeat = is_kind(Kind.SART, Kind.MOB, Kind.EPIRB, Kind.AMRD, Kind.GROUP)
    return pl.col("number").is_not_null() & ~may_repeat & ~pl.col("number").is_in(values.PLACEHOLDERS)


def among(numbers: pl.Series, ordered: Numbers) -> Numbers:
    wanted = numbers.fill_null(0).to_numpy()
    return np.asarray((np.r_[ordered, 0][np.searchsorted(ordered, wanted)] == wanted) & (wanted > 0))


def comparable(text: pl.Expr) -> pl.Expr:
    return text.str.normalize("NFKD").str.to_uppercase().str.replace_many(_PASSED_OVER, [""], leftmost=True)


def with_vessel(rows: pl.DataFrame) -> pl.DataFrame:
    """IMO number, call sign and name, in forms that can be compared; null where unknown."""
    rows = rows.with_columns(pl.lit(None, pl.String).alias(role) for role in VESSEL if role not in rows)
    imo, texts = pl.col(Role.IMO), pl.col(Role.CALL_SIGN, Role.NAME)
    rows = rows.with_columns(values.imo_numbers(rows[Role.IMO]), comparable(texts))
    return rows.with_columns(
        pl.when(values.passes_imo_check(imo)).then(imo), pl.when(~texts.is_in(values.UNKNOWN_MARKS)).then(texts)
    )


def is_other_vessel() -> pl.Expr:
    """Against the columns ending in _other; null if nothing tells. A hull keeps its IMO number when it is renamed."""
    imo, call_sign, name = (pl.col(role) != pl.col(f"{role}_other") for role in VESSEL)
    is_part = pl.col("name").str.contains(pl.col("name_other"), literal=True)
    is_part |= pl.col("name_other").str.contains(pl.col("name"), literal=True)
    name &= ~(is_part & ~(pl.col("name") + pl.col("name_other")).str.contains("[0-9]"))  # cut short, or with an alias
    return pl.coalesce(imo, call_sign & name, call_sign, name)


def repeats(rows: pl.DataFrame, calendar: Calendar, *, allowed: bool) -> list[pl.DataFrame]:
    """For the rows whose identity is in more than one."""
    rows = with_vessel(with_forms(rows, {}))
    if allowed:
        rows = rows.unique(["number", *VESSEL], keep="first", maintain_order=True)
    start, end, is_dated = pl.col(Role.ASSIGNED), pl.col(Role.WITHDRAWN), Role.WITHDRAWN in rows and not allowed
    rows = rows.with_columns(
        (calendar.read(pl.col(role)) if is_dated and role in rows else pl.lit(None, pl.Date)).alias(role)
        for role in (Role.ASSIGNED, Role.WITHDRAWN)
    ).sort("number", *([start] if is_dated else []), "sheet", "row", "column")
    follows, place = pl.col("number") == pl.col("number").shift(), pl.col("sheet", "row")
    rows = rows.with_columns(
        pl.when(follows).then(pl.col(*VESSEL).shift()).name.suffix("_other"),
        place.shift().name.suffix("_previous"),
        pl.when(~follows.fill_null(False)).then(place).forward_fill().name.suffix("_first"),
        free_from=end.fill_null(pl.date(9999, 1, 1)).cum_max().over("number").shift() if is_dated else end,
    ).filter(follows, (pl.col("row") != pl.col("row_previous")) | (pl.col("sheet") != pl.col("sheet_previous")))
    rows = rows.with_columns(is_other=is_other_vessel(), is_reused=(pl.col("free_from") <= start).fill_null(False))
    at_once, reused = rows.filter(~pl.col("is_reused")), rows.filter("is_reused", pl.col("is_other").fill_null(True))
    clauses = {INDEX[kind]: clause for kind, clause in CLAUSE_BY_KIND.items()}
    clause, previous = pl.col("kind").replace_strict(clauses, default=None), row_of("_previous")
    return [
        found(at_once.clear() if allowed else at_once, "duplicate", detail=row_of("_first"), clause=clause),
        found(at_once.filter("is_other"), "different_vessels", detail=previous, clause=clause),
        found(reused.filter(start < pl.col("free_from").dt.offset_by(REST)), "early_reuse", detail=previous),
    ]


def orphans(craft: pl.DataFrame, listed: Numbers, mids: Mapping[int, object]) -> pl.DataFrame:
    """A parent that is given by name cannot be looked for."""
    parent = values.tidied(pl.col(Role.PARENT))
    craft = with_forms(craft.with_columns(ship=number_of(parent)), mids, "ship")
    is_listed = pl.lit(pl.Series(among(craft["ship"], listed)))
    detail = (
        pl.when(values.is_nothing(parent))
        .then(pl.lit("is not given"))
        .when(parent.str.contains("^[0-9]+$") & ~is_kind(Kind.SHIP))
        .then(pl.format("is given as {}, which is no ship", Role.PARENT))
        .when(is_kind(Kind.SHIP) & ~is_listed)
        .then(pl.format("{} is not in the list", parent))
    )
    return found(craft.with_columns(detail=detail).drop_nulls("detail"), "no_parent", detail=pl.col("detail"))
