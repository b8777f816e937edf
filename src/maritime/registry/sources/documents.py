"""JSON, JSON Lines and Parquet, which name their own columns."""

import io
import json
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import polars as pl

from maritime._support.files import LARGEST_TEXT_BYTES, replacing
from maritime._support.untyped import Parsed
from maritime.errors import UnreadableFile
from maritime.registry.sources import cells
from maritime.registry.sources.source import CHUNK_ROWS, Progress, Record, Repairs, Source
from maritime.registry.sources.text import Text, without_marks

SAMPLED, DEEPEST, MOST_NOTES = 2000, 6, 20
Keys = tuple[Parsed, ...]


def _leaves(item: Parsed, keys: Keys = ()) -> Iterator[tuple[Keys, Parsed]]:
    if len(keys) < DEEPEST and (isinstance(item, dict) or (isinstance(item, list) and not keys)):
        for key, inner in item.items() if isinstance(item, dict) else enumerate(item):
            yield from _leaves(inner, (*keys, key))
    else:
        yield keys, item


def _heading(keys: Keys) -> str:
    return ".".join(str(key + 1 if isinstance(key, int) else key) for key in keys) or "1"


def _is_keyed(document: Parsed) -> bool:
    """Whether the identities are the keys of an object."""
    return isinstance(document, dict) and sum(map(_is_identity_like, document)) > len(document) / 2


def _is_identity_like(key: str) -> bool:
    return key.isdigit() and len(key) in (7, 8, 9)  # with or without its leading zeros


def _items_of(document: Parsed) -> list[Parsed]:
    if _is_keyed(document):
        return [{"key": key, **(each if isinstance(each, dict) else {})} for key, each in document.items()]
    lists = [document] if isinstance(document, list) else [v for _, v in _leaves(document) if isinstance(v, list)]
    values = list(document.values()) if isinstance(document, dict) else []
    return max(lists, key=len, default=values if values and all(isinstance(v, dict) for v in values) else [document])


class Json(Source):
    """A row is a line of JSON Lines, or the place of an item in a document's longest list."""

    def __init__(self, text: Text) -> None:
        super().__init__()
        self.text, self._document = text, None
        self.notes += text.notes
        lines = [line for line in text.head.split("\n")[:20] if line.strip()]
        if not (
            len(lines) > 1 and sum(bool(re.fullmatch(r"[{\[].*[}\]]\s*", line)) for line in lines) > len(lines) / 2
        ):
            self._document = self._load()
        sample = islice(self._items(), SAMPLED)
        self._keys = list({keys: None for _, item in sample if item is not _BROKEN for keys, _ in _leaves(item)})
        self.header, self._seen = list(map(_heading, self._keys)), set(self._keys)

    def _note_late(self, number: int, values: dict[Keys, Parsed]) -> None:
        for keys in (each for each in values if each not in self._seen and len(self.notes) < MOST_NOTES):
            self._seen.add(keys)
            self.notes.append(
                f"key {_heading(keys)!r} is not read, as it first comes in row {number:,}, after {SAMPLED:,} records"
            )

    def _load(self) -> Parsed:
        whole = io.StringIO()
        for block in self.text.blocks(lambda share: None, longest_line=LARGEST_TEXT_BYTES):
            if whole.tell() + whole.write(block) > LARGEST_TEXT_BYTES:
                raise UnreadableFile(f"it is over the limit of {LARGEST_TEXT_BYTES >> 20} MB for JSON; use JSON Lines")
        try:
            return json.loads(whole.getvalue(), strict=False)
        except (ValueError, RecursionError) as problem:
            if getattr(problem, "msg", "") == "Extra data":
                return None
            raise UnreadableFile(f"it is not valid JSON: {problem}") from None

    def _lines(self, *, exact: bool = False) -> Iterator[tuple[int, str]]:
        blocks = self.text.blocks(lambda share: None, exact=exact)
        return enumerate((line for block in blocks for line in io.StringIO(block, newline="")), 1)

    def _items(self) -> Iterator[tuple[int, Parsed]]:
        if self._document is not None:
            return enumerate(_items_of(self._document), 1)
        return ((number, _parsed(line)) for number, line in self._lines() if line.strip())

    def texts(self) -> Iterator[str]:
        return self.text.blocks(lambda share: None, longest_line=LARGEST_TEXT_BYTES)

    def records(self) -> Iterator[Record]:
        for number, item in self._items():
            values = dict.fromkeys(self._keys, "(not valid JSON)") if item is _BROKEN else dict(_leaves(item))
            if not self._seen.issuperset(values):
                self._note_late(number, values)
            yield number, [cells.as_text(values.get(keys)) for keys in self._keys]

    def repaired(self, repairs: Repairs) -> Iterator[str]:
        def mended(item: Parsed, number: int) -> Parsed:
            for column, new in repairs.get(number, {}).items():
                item = _with(item, self._keys[column], new)
            return item

        if self._document is None:
            for number, line in self._lines(exact=True):
                if number in repairs:
                    body = line.strip("\ufeff\r\n")
                    line = line.replace(body, json.dumps(mended(_parsed(without_marks(body)), number)))
                yield line
        elif _is_keyed(self._document):
            raise UnreadableFile("mending its keys could merge two entries; write a .csv instead")
        else:
            items = _items_of(self._document)
            items[:] = [mended(item, number) for number, item in enumerate(items, 1)]
            yield json.dumps(self._document, indent=1) + "\n"


_BROKEN = object()


def _parsed(line: str) -> Parsed:
    try:
        return json.loads(line, strict=False)
    except (ValueError, RecursionError):
        return _BROKEN


def _with(item: Parsed, keys: Keys, new: str) -> Parsed:
    if not keys:
        return new
    item[keys[0]] = _with(item[keys[0]], keys[1:], new)
    return item


class Parquet(Source):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self._table = pl.scan_parquet(path, glob=False, hive_partitioning=False)
        self.header = self._table.collect_schema().names()

    def records(self) -> Iterator[Record]:
        for chunk in self._slices(range(len(self.header or ())), CHUNK_ROWS // 10, lambda share: None):
            yield from ((number, [each or "" for each in row]) for number, *row in chunk.iter_rows())

    def chunks(self, columns: Sequence[int], progress: Progress) -> Iterator[pl.DataFrame]:
        return self._slices(columns, 5 * CHUNK_ROWS, progress)

    def _slices(self, columns: Sequence[int], size: int, progress: Progress) -> Iterator[pl.DataFrame]:
        count = self._table.select(pl.len()).collect().item()
        for first in range(0, count, size):
            part = self._table.select(pl.nth(list(columns))).slice(first, size).collect()
            texts = [cells.as_column(each).alias(str(n)) for n, each in zip(columns, part.get_columns(), strict=True)]
            yield pl.DataFrame(texts).with_row_index("row", first + 1)
            progress(min(1, (first + size) / count))

    def save_repaired(self, repairs: Repairs, path: Path) -> None:
        """A repaired column becomes text, as no number can keep a leading zero."""
        table = self._table.collect()
        for column in {column for row in repairs.values() for column in row}:
            new = {row - 1: each[column] for row, each in sorted(repairs.items()) if column in each}
            table.replace_column(column, cells.as_column(table[:, column]).scatter(list(new), list(new.values())))
        with replacing(path) as draft:
            table.write_parquet(draft)
