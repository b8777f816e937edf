"""CSV, TSV and plain lists. Polars reads the regular lines, and `splitting` the rest."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import polars as pl

from maritime._support.untyped import Keywords
from maritime.errors import UnreadableFile
from maritime.registry.sources import splitting
from maritime.registry.sources.source import Progress, Record, Repairs, Source, frame_of
from maritime.registry.sources.splitting import LINE_END, LONGEST_CELL, SPACES, UNDIVIDED
from maritime.registry.sources.text import Text, without_marks


class Delimited(Source):
    def __init__(self, text: Text) -> None:
        super().__init__()
        self.text, self._splitter = text, splitting.splitter_for(text.head)
        self.notes += text.notes

    def _blocks(self, progress: Progress = lambda share: None, *, exact: bool = False) -> Iterator[tuple[int, str]]:
        """Whole records, and the line that they begin on."""
        line, rest = 1, ""
        for block in self.text.blocks(progress, exact=exact):
            block = rest + block
            cut = self._last_safe_cut(block)
            block, rest = block[:cut], block[cut:]
            yield line, block
            line += len(LINE_END.findall(block)) - 1 if exact and "\r" in block else block.count("\n")
        yield line, rest

    def _last_safe_cut(self, block: str) -> int:
        """The start of a line that is not within a quoted cell, and not so late that one could run off the end."""
        cut = _line_start(block, len(block) - 2 * LONGEST_CELL)
        start = _line_start(block, cut - 2 * LONGEST_CELL)
        if block.find('"', start, cut) < 0:
            return cut
        return start + max(first for _, first, _ in self._splitter.starts(block[start:]) if first <= cut - start)

    def texts(self) -> Iterator[str]:
        return self.text.blocks(lambda share: None)

    def records(self) -> Iterator[Record]:
        for line, block in self._blocks():
            yield from self._splitter.records(block, line)

    def chunks(self, columns: Sequence[int], progress: Progress) -> Iterator[pl.DataFrame]:
        for line, block in self._blocks(progress):
            if self._splitter.separator in SPACES or UNDIVIDED in block:
                yield frame_of(list(self._splitter.records(block, line)), columns)
            elif block:
                yield _Block(block, line, self._splitter).frame(columns)

    def repaired(self, repairs: Repairs) -> Iterator[str]:
        """The text exactly as it was, but for these cells."""
        for first_line, block in self._blocks(exact=True):
            if block.startswith("\ufeff"):
                yield block[0]
                block = block[1:]
            done = 0
            for line, start, end in self._splitter.starts(block, first_line):
                for column, new in sorted(repairs.get(line, {}).items()):
                    if '"' in (record := block[start:end]) and without_marks(record) != record:
                        raise UnreadableFile(f"row {line} has control characters among its quotes; write .xlsx instead")
                    cell = self._splitter.cells_at(block, start)[column]
                    group = 2 if cell[1] is None else 1
                    yield block[done : cell.start(group)] + new
                    done = cell.end(group)
            yield block[done:]


def _line_start(text: str, before: int) -> int:
    before = max(before, 0)
    return text.rfind("\n", 0, before) + 1 or text.rfind("\r", 0, before) + 1


class _Block:
    def __init__(self, text: str, line: int, splitter: splitting.Splitter) -> None:
        self._text, self._line, self._splitter = text, line, splitter
        self._mark = f"\\x{ord(splitter.separator):02x}"

    @cached_property
    def _lines(self) -> pl.Series:
        return _parsed(self._text, UNDIVIDED, [0], quote=None)["0"].fill_null("")

    def frame(self, columns: Sequence[int]) -> pl.DataFrame:
        if '"' in self._text:
            cell = f'(?:"(?:[^"]|"")*"|[^"{self._mark}]*)'
            is_regular = self._lines.str.contains(f"^{cell}(?:{self._mark}{cell})*$")
            if not is_regular.all():
                return self._with_irregular_lines(columns, is_regular.to_numpy(writable=True))
        frame = _parsed(self._text, self._splitter.separator, columns).with_row_index("row", self._line)
        may_be_blank = frame.select(pl.nth(1).fill_null("").str.strip_chars().eq("").any()).item()
        return frame.filter(~self._is_blank(self._lines)) if may_be_blank else frame

    def _is_blank(self, lines: pl.Series) -> pl.Series:
        return lines.str.contains(f'^(?:[\\s{self._mark}]|"\\s*")*$')

    def _with_irregular_lines(self, columns: Sequence[int], kept: "np.typing.NDArray[np.bool_]") -> pl.DataFrame:
        starts, records, done = np.r_[0, np.cumsum(self._lines.str.len_chars().to_numpy() + 1)], [], 0
        for index in np.flatnonzero(~kept).tolist():
            if index >= done:
                cells = self._splitter.cells_at(self._text, int(starts[index]))
                done = index + 1 + self._text.count("\n", starts[index], cells[-1].end())
                kept[index:done] = False
                records.append((self._line + index, [splitting.content(cell) for cell in cells]))
        kept &= ~self._is_blank(self._lines).to_numpy()
        frames = [frame_of([record for record in records if any(map(str.strip, record[1]))], columns)]
        if kept.any():
            regular = _parsed(self._lines.filter(kept).str.join("\n").item(), self._splitter.separator, columns)
            frames.append(regular.insert_column(0, pl.Series("row", self._line + np.flatnonzero(kept), pl.UInt32)))
        return pl.concat(frames).sort("row")


def _parsed(text: str, separator: str, columns: Sequence[int], quote: str | None = '"') -> pl.DataFrame:
    """A row for each line. A first line of the full width keeps Polars from guessing at anything."""
    width = max(columns) + 1
    data = (separator.join("x" * width) + "\n" + text).encode()
    options: Keywords = {"separator": separator, "quote_char": quote, "columns": sorted(columns)}
    frame = pl.read_csv(data, has_header=False, infer_schema=False, truncate_ragged_lines=True, **options)
    frame.columns = [str(column) for column in sorted(columns)]
    return frame.slice(1).select(map(str, columns))
