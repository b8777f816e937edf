"""Whatever a cell holds, as the text that its owner sees."""

import math
from datetime import datetime, time

import numpy as np
import polars as pl

from maritime._support.untyped import Foreign
from maritime.errors import InvalidValue

EXACT_BELOW = 1e16  # beyond it, the last digits of a float mean nothing


def as_text(value: object) -> str:
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, float):
        return (
            ""
            if math.isnan(value)
            else str(int(value))
            if value.is_integer() and abs(value) < EXACT_BELOW
            else str(value)
        )
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None or type(value).__name__ in ("NAType", "NaTType") else str(value)


def as_column(values: Foreign) -> pl.Series:
    """A list, a NumPy array, or a pandas or Polars column."""
    if not isinstance(values, pl.Series):
        if isinstance(values, str | bytes) or not hasattr(values, "__iter__") or getattr(values, "ndim", 1) != 1:
            raise InvalidValue("give a list, a one-dimensional array, or a column")
        array = np.asarray(values) if hasattr(values, "__array__") else None
        if array is None or array.dtype.kind not in "iuf":
            return pl.Series(list(map(as_text, values if array is None else array.tolist())), dtype=pl.String)
        values = pl.Series(array)
    column: pl.Series = values
    if column.dtype == pl.Float32:  # it holds only seven digits, and must not seem to have nine
        return pl.Series(
            [f"{each:.6e}" if each and each > 2**24 else as_text(each) for each in column], dtype=pl.String
        )
    if column.dtype.is_float():
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if column.dtype.is_nested() or column.dtype in (pl.Object, pl.Binary, pl.Duration):
        return pl.Series(list(map(as_text, column.to_list())), dtype=pl.String)
    return column.cast(pl.String)
