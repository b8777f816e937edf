"""How full each MID is, and which identities are free (M.585-9 Annex 3)."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Unpack

import numpy as np
import polars as pl
from numpy.typing import NDArray

from maritime.errors import InvalidValue
from maritime.identity import Kind, Mmsi
from maritime.identity._internal import FORM_BY_KIND
from maritime.registry import values
from maritime.registry.forms import KINDS, is_kind, with_forms
from maritime.registry.holdings import holdings
from maritime.registry.mentions import Mentions
from maritime.registry.mids import mid_table
from maritime.registry.table import Reading, Register, open_register

NEARLY_FULL = 0.8  # at which an administration asks for another MID (Annex 3, section 2 b)
MOST_AIRCRAFT = 999  # under one MID, as 111MID000 calls them all (Annex 1, sections 3.2 and 3.5)
MOST_EXAMPLES = 5
MID_KINDS = [kind for kind, form in FORM_BY_KIND.items() if form.has_mid]


@dataclass(frozen=True, slots=True, kw_only=True)
class Usage:
    """`used` counts distinct identities, those that are resting included."""

    mid: int
    country: str
    kind: Kind
    used: int
    capacity: int
    share: float
    nearly_full: bool


def stats(source: object, *, today: date | None = None, **reading: Unpack[Reading]) -> list[Usage]:
    """By MID and form. `reading` takes the keywords of `check` that say how to read a list."""
    with open_register(source, **reading) as register:
        held = holdings(register, today, doubtful=False).filter(~pl.col("rested")).select("number").unique()
    held = with_forms(held, register.mids).filter(~(is_kind(Kind.SAR_AIRCRAFT) & values.is_group()))
    usages = []
    for mid, index, used in held.filter("valid", pl.col("mid") > 0).group_by("mid", "kind").len().sort("*").iter_rows():
        kind = Kind(KINDS[index])
        capacity = MOST_AIRCRAFT if kind is Kind.SAR_AIRCRAFT else 10 ** (9 - FORM_BY_KIND[kind].serial_start)
        counts = {"used": used, "capacity": capacity, "share": used / capacity}
        usages.append(
            Usage(
                mid=mid, country=register.mids[mid].name, kind=kind, nearly_full=used > NEARLY_FULL * capacity, **counts
            )
        )
    return usages


def allocate(
    *editions: object,
    mid: int,
    kind: Kind | str = Kind.SHIP,
    count: int = 1,
    start: Mmsi | str | None = None,
    reserved: Iterable[Mmsi | str | tuple[Mmsi | str, Mmsi | str]] = (),
    today: date | None = None,
    **reading: Unpack[Reading],
) -> list[Mmsi]:
    """The lowest identities of a form that are free in every edition given. Nothing is written.

    `reserved` has identities, and pairs for the first and last of a range. A number that appears in any cell is not
    free, unless each of its rows was certainly withdrawn two years before `today`. Nor is one that ends in zeros.
    """
    if kind not in MID_KINDS:
        raise InvalidValue(f"{kind!r} is not a form that has a MID; give one of {', '.join(MID_KINDS)}")
    if not editions or count < 1:
        raise InvalidValue("give at least one list, and a count of at least 1")
    if mid not in mid_table(reading.get("mids")):
        raise InvalidValue(f"MID {mid!r} is not allocated to any country; give one such as 232")
    form = FORM_BY_KIND[Kind(kind)]
    first = int(f"{form.prefix}{mid}".ljust(9, "0"))
    span = range(first, first + 10 ** (9 - form.serial_start))
    block = np.arange(span.start, span.stop)
    if start is not None and not first <= _number(start) <= block[-1]:
        raise InvalidValue(f"start: {start} is not of the form {form.pattern} with MID {mid}")
    is_free = ~np.isin(block, [first, *values.PLACEHOLDERS]) & (block >= _number(start or "0" * 9))
    for edition in editions:
        with open_register(edition, **reading) as register:
            is_free &= ~_taken(register, span, today)
    for each in reserved:
        low, high = sorted(map(_number, each if isinstance(each, tuple) else (each, each)))
        is_free &= (block < low) | (block > high)
    if len(free := block[is_free]) < count:
        raise InvalidValue(f"only {len(free):,} are free under MID {mid}; another MID is needed (M.585-9 Annex 3)")
    return [Mmsi(f"{number:09d}") for number in free[:count]]


def _taken(register: Register, span: range, today: date | None) -> NDArray[np.bool_]:
    """For each number: whether a row holds it, or it appears more often than in the rows that have rested."""
    rows = holdings(register, today, doubtful=True).filter(pl.col("number").is_between(span.start, span.stop - 1))
    places, is_rested = rows["number"].to_numpy().astype(np.int64) - span.start, rows["rested"].to_numpy()
    held, rested = (np.bincount(places[chosen], minlength=len(span)) for chosen in (~is_rested, is_rested))
    mentions = Mentions(span)
    for source in register.sources:
        for text in source.texts():
            mentions.add(text)
    if len(strays := np.flatnonzero((mentions.counts > rested) & (held == 0))):
        examples = ", ".join(f"{span[place]:09d}" for place in strays[:MOST_EXAMPLES])
        register.remarks.append(
            f"held, as they appear in untidy cells or outside the identities: {len(strays):,}, such as {examples}"
        )
    return np.asarray((held > 0) | (mentions.counts > rested))


def _number(identity: Mmsi | str) -> int:
    return int(Mmsi(str(identity)).digits)
