"""What every kind of file comes down to: numbered rows of text."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import polars as pl

from maritime.registry.sources import cells

Record = tuple[int, list[str]]
Repairs = dict[int, dict[int, str]]  # row: column: new text
Progress = Callable[[float], None]  # takes the share that is done
CHUNK_ROWS = 200_000


class Source:
    """`header` is set where the format itself names the columns. Blank rows are left out."""

    header: list[str] | None = None
    name = ""  # of a sheet

    def __init__(self) -> None:
        self.notes: list[str] = []

    def records(self) -> Iterator[Record]:
        raise NotImplementedError

    def texts(self) -> Iterator[str]:
        """All that it holds, in pieces of whole lines: titles and headings too."""
        yield "\n".join([self.name, *(self.header or ())])
        records = self.records()
        while batch := list(islice(records, CHUNK_ROWS)):
            yield "\n".join("|".join(cells) for _, cells in batch)

    def chunks(self, columns: Sequence[int], progress: Progress) -> Iterator[pl.DataFrame]:
        """Frames of `row`, and of these columns, each named by its number."""
        records = self.records()
        while batch := list(islice(records, CHUNK_ROWS)):
            yield frame_of(batch, columns)


def frame_of(records: Sequence[Record], columns: Sequence[int]) -> pl.DataFrame:
    texts = (
        pl.Series(str(column), [row[column] if column < len(row) else None for _, row in records], pl.String)
        for column in columns
    )
    return pl.DataFrame([pl.Series("row", [number for number, _ in records], pl.UInt32), *texts])


class Columns(Source):
    """A table or a single column that is already in memory."""

    def __init__(self, columns: Sequence[tuple[str, object]]) -> None:
        super().__init__()
        self.header = [name for name, _ in columns]
        self._frame = pl.DataFrame([cells.as_column(values).alias(str(n)) for n, (_, values) in enumerate(columns)])

    def records(self) -> Iterator[Record]:
        return ((number, [each or "" for each in row]) for number, row in enumerate(self._frame.iter_rows(), 1))

    def chunks(self, columns: Sequence[int], progress: Progress) -> Iterator[pl.DataFrame]:
        yield from self._frame.select(map(str, columns)).with_row_index("row", 1).iter_slices(1_000_000)
