"""Delimited text into cells, as a person would read it: a stray quote spoils no more than its own cell."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from maritime.registry.sources.source import Record

UNDIVIDED = "\x1f"
SPACES = ("  ", " ")  # each stands for a run of at least so many
SEPARATORS = (UNDIVIDED, "\t", ";", "|", ",", *SPACES)
LONGEST_CELL = 1 << 15
LINE_END = re.compile(r"\r\n|\r|\n|\Z")
_IDENTITY = re.compile(r"""\W{0,3}(?:[0-9]{7,9}|[0-9]{1,3}(?:[ ,.'-][0-9]{3}){2})(?:[.,]0*)?\W{0,3}""")


class Splitter:
    """`width` is the usual count of cells in a row, where that is known."""

    def __init__(self, separator: str, width: float = math.inf) -> None:
        self.separator, self.width = separator, width
        mark, pad = re.escape(separator), "" if separator in SPACES else " *"
        quoted = rf'{pad}"((?:[^"]|""){{0,{LONGEST_CELL}}}+)"{pad}(?={mark}|[\r\n]|\Z)'
        bare = rf"(?:(?!{mark})[^\r\n])*+" if len(separator) > 1 else rf"[^{mark}\r\n]*"
        self._cell = re.compile(rf"(?:{quoted}|({bare}))({mark}{'+' if separator in SPACES else ''})?")

    def cells_at(self, text: str, start: int) -> list[re.Match[str]]:
        """The cells of the record that begins here. Group 1 is a quoted one's content, and 2 a bare one's."""
        line_end = line_end_after(text, start).start()
        cells = self._cells(text, start, len(text))
        if cells[-1].end() > line_end and self._swallows_rows(cells, text[start : cells[-1].end()]):
            return self._cells(text, start, line_end)
        return cells

    def _cells(self, text: str, start: int, end: int) -> list[re.Match[str]]:
        while self.separator in SPACES and text.startswith(" ", start):
            start += 1
        cells = []
        for cell in self._cell.finditer(text, start, end):
            cells.append(cell)
            if cell[3] is None:
                break
        return cells

    def _swallows_rows(self, cells: list[re.Match[str]], record: str) -> bool:
        """Whether what looks like a cell of several lines is two stray quotes, with whole rows between them."""
        full_lines = sum(line.count(self.separator) + 1 >= self.width for line in record.splitlines())
        hidden = (line for cell in cells if len(lines := (cell[1] or "").splitlines()) > 1 for line in lines)
        return full_lines > 1 and any(_IDENTITY.fullmatch(p) for line in hidden for p in line.split(self.separator))

    def records(self, text: str, line: int = 1) -> Iterator[Record]:
        for number, start, _ in self.starts(text, line):
            if any(map(str.strip, cells := [content(cell) for cell in self.cells_at(text, start)])):
                yield number, cells

    def starts(self, text: str, line: int = 1) -> Iterator[tuple[int, int, int]]:
        """Each record's line, and where it and the next begin."""
        start = 0
        while start < len(text):
            end, breaks = line_end_after(text, start), 1
            if text.find('"', start, end.start()) >= 0:
                end = line_end_after(text, self.cells_at(text, start)[-1].end())
                breaks = len(LINE_END.findall(text, start, end.start()))
            yield line, start, end.end()
            line, start = line + breaks, end.end()


def line_end_after(text: str, start: int) -> re.Match[str]:
    end = LINE_END.search(text, start)
    assert end  # the pattern matches the end of the text
    return end


def content(cell: re.Match[str]) -> str:
    return cell[2] if cell[1] is None else cell[1].replace('""', '"')


def splitter_for(head: str) -> Splitter:
    """The separator that lays most identities bare; failing that, the one that gives the most even rows."""

    def merits(separator: str) -> tuple[bool | float, ...]:
        rows = tables[separator]
        width, count = _usual_width(rows)
        share = sum(any(map(_IDENTITY.fullmatch, row)) for row in rows) / len(rows)
        named = any(cell.strip().lower() == "mmsi" for row in rows[:20] for cell in row)
        evenness = count / len(rows) * {" ": 0, "  ": 0.5}.get(separator, 1) if width > 1 else 0
        return share + (0.3 if named else 0) + 0.2 * evenness, width == 1

    sample = "".join(head.splitlines(keepends=True)[:300])
    tables = {
        separator: [row for _, row in Splitter(separator).records(sample)] or [[]]
        for separator in SEPARATORS
        if separator in sample or separator == UNDIVIDED
    }
    best = max(tables, key=merits)
    return Splitter(best, _usual_width(tables[best])[0])


def _usual_width(rows: Sequence[list[str]]) -> tuple[int, int]:
    return max(Counter(map(len, rows)).items(), key=lambda pair: pair[::-1])
