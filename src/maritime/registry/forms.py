"""`Mmsi`'s rules over whole arrays. The first six digits settle a form, so each answer is one look-up."""

from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from maritime.identity import Kind
from maritime.identity.forms import ALL_COAST_STATIONS, FORM_BY_KIND
from maritime.registry.mids import Mids, mid_table
from maritime.registry.sources import cells

Array = NDArray[Any]
KINDS = (None, *Kind)
INDEX = {kind: index for index, kind in enumerate(KINDS)}


@cache
def _by_first_six() -> tuple[Array, Array]:
    kinds, mids = np.zeros(1_000_000, np.uint8), np.zeros(1_000_000, np.uint16)
    for form in FORM_BY_KIND.values():
        block = 10 ** (6 - len(form.prefix))
        first = int(form.prefix or 0) * block
        span = slice(first + block // 5, first + block * 4 // 5) if form.has_mid else slice(first, first + block)
        kinds[span] = INDEX[form.kind]
        if form.has_mid:
            mids[span] = np.arange(200, 800).repeat(block // 1000)
    return kinds, mids


class Identities:
    """What `classify` makes of each value, as NumPy arrays."""

    def __init__(self, numbers: Array, allocated: Iterable[int]) -> None:
        """Where a value is not nine digits, its number is 0, which fits no form."""
        kinds, mids = _by_first_six()
        is_allowed = np.zeros(800, bool)
        is_allowed[[0, *allocated]] = True
        first_six = (numbers // 1000).astype(np.intp)
        self._kinds, self._mids = kinds[first_six], mids[first_six]
        self._kinds[numbers == int(ALL_COAST_STATIONS)] = INDEX[Kind.COAST]
        self._valid: Array = (self._kinds != 0) & is_allowed[self._mids]

    def __len__(self) -> int:
        return len(self._valid)

    @property
    def valid(self) -> Array:
        return self._valid

    @cached_property
    def kind(self) -> Array:
        """Each a `Kind`, or None."""
        return np.asarray(np.array(KINDS, object)[self._kinds])

    @property
    def mid(self) -> "np.ma.MaskedArray[Any, Any]":
        """Masked where there is none."""
        return np.ma.MaskedArray(self._mids, self._mids == 0)


def classify(values: Any, *, mids: Mids = None) -> Identities:
    """For a list, a NumPy array, or a pandas or Polars column: what `Mmsi(str(value))` would say of each.

    Nothing is tidied or repaired, so a number below 100,000,000 is not valid. `check` says why.
    """
    return Identities(_numbers(values), mid_table(mids))


def _numbers(values: Any) -> Array:
    if hasattr(values, "__array__") and "int" in str(getattr(values, "dtype", "")).lower():
        whole = np.asarray(values)
        if whole.ndim == 1 and whole.dtype.kind in "iuf":  # a column with gaps comes as floats
            return np.where((whole >= 100_000_000) & (whole < 1_000_000_000), whole, 0).astype(np.uint32)
    return cells.as_column(values).to_frame("text").select(number_of(pl.col("text")).fill_null(0))["text"].to_numpy()


def number_of(text: pl.Expr) -> pl.Expr:
    """Null unless the text is exactly nine digits."""
    return pl.when((text.str.len_bytes() == 9) & (text >= "0")).then(text.cast(pl.UInt32, strict=False))


def digits_of(number: pl.Expr) -> pl.Expr:
    return number.cast(pl.String).str.zfill(9)


def with_forms(frame: pl.DataFrame, mids: Mapping[int, object], number: str = "number") -> pl.DataFrame:
    """With the columns kind (an index into KINDS), mid (0 for none) and valid."""
    each = Identities(frame[number].fill_null(0).to_numpy(), mids)
    return frame.with_columns(kind=pl.Series(each._kinds), mid=pl.Series(each._mids), valid=pl.Series(each.valid))


def is_kind(*kinds: Kind | None) -> pl.Expr:
    return pl.any_horizontal(pl.col("kind") == INDEX[kind] for kind in kinds)
