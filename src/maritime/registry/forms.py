"""`Mmsi`'s rules over whole arrays. The first six digits settle a form, so each answer is one look-up."""

from collections.abc import Iterable, Mapping
from functools import cache, cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from maritime.identity import Kind
from maritime.identity._internal import ALL_COAST_STATIONS, FORM_BY_KIND, MMSI_DIGITS
from maritime.registry.mids import Mids, mid_table
from maritime.registry.sources import cells

Numbers = NDArray[np.unsignedinteger]
FIRST_NINE_DIGITS, FIRST_TEN_DIGITS = 10**8, 10**9
KINDS = (None, *Kind)
INDEX = {kind: index for index, kind in enumerate(KINDS)}


@cache
def _by_first_six() -> tuple[Numbers, Numbers]:
    kinds, mids = np.zeros(1_000_000, np.uint8), np.zeros(1_000_000, np.uint16)
    for form in FORM_BY_KIND.values():
        block = 10 ** (6 - len(form.prefix))
        first = int(form.prefix or 0) * block
        span = slice(first + block // 5, first + block * 4 // 5) if form.has_mid else slice(first, first + block)
        kinds[span] = INDEX[form.kind]
        if form.has_mid:
            mids[span] = np.arange(200, 800).repeat(block // 1000)
    return kinds, mids


def _looked_up(numbers: Numbers, allocated: Iterable[int]) -> tuple[Numbers, Numbers, NDArray[np.bool_]]:
    """For each number: its index into KINDS, its MID or 0, and whether it is valid."""
    is_allowed = np.zeros(800, bool)
    is_allowed[[0, *allocated]] = True
    first_six = (numbers // 1000).astype(np.intp)
    kinds, mids = (table[first_six] for table in _by_first_six())
    kinds[numbers == int(ALL_COAST_STATIONS)] = INDEX[Kind.COAST]
    return kinds, mids, (kinds != 0) & is_allowed[mids]


class Identities:
    """What `classify` makes of each value, as NumPy arrays."""

    def __init__(self, numbers: Numbers, allocated: Iterable[int]) -> None:
        """Where a value is not nine digits, its number is 0, which fits no form."""
        self._kinds, self._mids, self._valid = _looked_up(numbers, allocated)

    def __len__(self) -> int:
        return len(self._valid)

    @property
    def valid(self) -> NDArray[np.bool_]:
        return self._valid

    @cached_property
    def kind(self) -> NDArray[np.object_]:
        """Each a `Kind`, or None."""
        return np.asarray(np.array(KINDS, object)[self._kinds])

    @property
    def mid(self) -> "np.ma.MaskedArray[tuple[int, ...], np.dtype[np.unsignedinteger]]":
        """Masked where there is none."""
        return np.ma.MaskedArray(self._mids, self._mids == 0)


def classify(values: object, *, mids: Mids = None) -> Identities:
    """For a list, a NumPy array, or a pandas or Polars column: what `Mmsi(str(value))` would say of each.

    Nothing is tidied or repaired, so a number below 100,000,000 is not valid. `check` says why.
    """
    return Identities(_numbers(values), mid_table(mids))


def _numbers(values: object) -> Numbers:
    if hasattr(values, "__array__") and "int" in str(getattr(values, "dtype", "")).lower():
        whole = np.asarray(values)
        if whole.ndim == 1 and whole.dtype.kind in "iuf":  # a column with gaps comes as floats
            return np.where((whole >= FIRST_NINE_DIGITS) & (whole < FIRST_TEN_DIGITS), whole, 0).astype(np.uint32)
    return cells.as_column(values).to_frame("text").select(number_of(pl.col("text")).fill_null(0))["text"].to_numpy()


def number_of(text: pl.Expr) -> pl.Expr:
    """Null unless the text is exactly nine digits."""
    return pl.when((text.str.len_bytes() == MMSI_DIGITS) & (text >= "0")).then(text.cast(pl.UInt32, strict=False))


def digits_of(number: pl.Expr) -> pl.Expr:
    return number.cast(pl.String).str.zfill(9)


def with_forms(frame: pl.DataFrame, mids: Mapping[int, object], number: str = "number") -> pl.DataFrame:
    """With the columns kind (an index into KINDS), mid (0 for none) and valid."""
    kinds, own_mids, valid = _looked_up(frame[number].fill_null(0).to_numpy(), mids)
    return frame.with_columns(kind=pl.Series(kinds), mid=pl.Series(own_mids), valid=pl.Series(valid))


def is_kind(*kinds: Kind | None) -> pl.Expr:
    return pl.any_horizontal(pl.col("kind") == INDEX[kind] for kind in kinds)
