"""A text file of any size, in whatever encoding it was saved."""

import codecs
import gzip
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from maritime._support import extras
from maritime._support.files import replacing, unicode_encoding
from maritime.errors import InvalidValue, UnreadableFile
from maritime.registry.columns.headings import meaning_of, words
from maritime.registry.sources.source import Progress

BLOCK_CHARACTERS, LONGEST_LINE, HEAD_BYTES = 1 << 23, 1 << 20, 1 << 18
FIRST_BLOCK_CHARACTERS = 1 << 19  # short, as it is often all that is wanted
HEADING_LINES, HEADINGS_BYTES = 5, 4096
LATIN_PAGES = ("cp1252", "mac_roman", "cp1250", "cp850")
CODE_PAGES = (*LATIN_PAGES, "cp1251", "cp1253", "cp932", "gb18030", "cp950", "cp949")
_USUAL_MARKS = "\xb0\xba\u2013\u2014\u2018\u201c\u201d\u2026\u20ac"
GZIP = b"\x1f\x8b"


@contextmanager
def unpacked(path: Path) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
    """The file's content, and the file."""
    with path.open("rb") as file:
        yield (gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == GZIP else file), file  # type: ignore[misc]


class Text:
    def __init__(self, path: Path, encoding: str | None) -> None:
        self._path = path
        self.notes: list[str] = []
        with unpacked(path) as (content, _):
            head = content.read(HEAD_BYTES)
        try:
            self._encoding = codecs.lookup(encoding or self._detected(head)).name.removesuffix("-sig")
            b"0000".decode(self._encoding, "replace")
        except (LookupError, UnicodeError):
            raise InvalidValue(f"{encoding!r} is not an encoding; give one such as utf-8 or cp1252") from None
        if self._encoding in ("utf-16", "utf-32"):
            self._encoding += "-be" if head.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)) else "-le"
        self.head = without_marks(head.decode(self._encoding, "replace")).replace("\r\n", "\n").replace("\r", "\n")
        if sum(map(self.head.count, map(chr, (*range(1, 9), *range(14, 26))))) > len(self.head) / 50:
            raise UnreadableFile("it is not text, a spreadsheet or Parquet")

    def _detected(self, head: bytes) -> str:
        if announced := unicode_encoding(head):
            return announced
        decoder = codecs.getincrementaldecoder("utf-8")()
        with unpacked(self._path) as (content, _):
            while block := content.read(LONGEST_LINE):
                try:
                    decoder.decode(block[:4] if block.isascii() else block)
                except UnicodeDecodeError:
                    sample = b"\n".join([line for line in block.splitlines() if not line.isascii()][:300])
                    page = _page_of_headings(head, sample) or _code_page(sample)
                    self.notes.append(f"it is not UTF-8, and is read as {page}; if names look wrong, give --encoding")
                    return page
                if len(block) == LONGEST_LINE and not (b"\n" in block or b"\r" in block):
                    break
        return "utf-8"

    def _exactly(self) -> tuple[str, str]:
        """An encoding, and a handler of errors, that give every byte back."""
        wide = self._encoding.startswith(("utf-16", "utf-32"))
        return self._encoding, "surrogatepass" if wide else "surrogateescape"

    def blocks(self, progress: Progress, *, exact: bool = False, longest_line: int = LONGEST_LINE) -> Iterator[str]:
        """Whole lines. Unless `exact`, each ends in a plain newline, and marks that are not text are gone."""
        encoding, errors = self._exactly() if exact else (self._encoding, "replace")
        size = self._path.stat().st_size
        with unpacked(self._path) as (content, file):
            text = io.TextIOWrapper(content, encoding, errors, newline="" if exact else None)
            characters = FIRST_BLOCK_CHARACTERS
            while block := text.read(characters):
                block += (tail := text.readline(longest_line))
                if len(tail) == longest_line:
                    raise UnreadableFile(f"a line is longer than the limit of {longest_line >> 20} MB")
                yield block if exact else without_marks(block)
                progress(file.tell() / size)
                characters = BLOCK_CHARACTERS

    def save_like(self, parts: Iterable[str], path: Path) -> None:
        encoding, errors = self._exactly()
        with replacing(path) as draft:
            opener = gzip.open if path.suffix == ".gz" else open
            with opener(draft, "wt", encoding=encoding, errors=errors, newline="") as file:
                file.writelines(parts)


def without_marks(text: str) -> str:
    for mark in "\ufeff\x00\x1a":
        text = text.replace(mark, "") if mark in text else text
    return text


def _page_of_headings(head: bytes, sample: bytes) -> str | None:
    """The one code page, if there is just one, in which some heading that is not ASCII has a meaning."""
    top, pages = b"\n".join(head[:HEADINGS_BYTES].splitlines()[:HEADING_LINES]), []
    for page in CODE_PAGES:
        cells = re.split(r'[,;|\t\n"]', top.decode(page, "replace"))
        if any(meaning_of(heading) for heading in map(words, cells) if not heading.isascii()):
            pages += [page] if "\ufffd" not in sample.decode(page, "replace")[:-1] else []
    return pages[0] if len(pages) == 1 else None


def _code_page(sample: bytes) -> str:
    """Statistics tell the script. Among the Latin pages, a few names give too few of those, so spelling decides."""
    matches = extras.load("charset_normalizer", extra="registry").from_bytes(sample, cp_isolation=list(CODE_PAGES))

    def oddities(page: str) -> int:
        shapes = "".join(map(_shape, sample.decode(page, "replace")))
        return len(re.findall(r"\?|(?<=a)-(?=a)|(?<=[ae0])E|(?<=AA)e|e(?=A)|[eE]{3}", shapes))

    latin = min(LATIN_PAGES, key=oddities)
    is_latin = oddities(latin) < 0.15 * len(re.findall(rb"[\x80-\xff]", sample))
    return latin if is_latin or not matches else str(matches.best().encoding)


def _shape(character: str) -> str:
    """a or A for a plain letter, e or E for an accented one, 0 for a digit, - for a usual sign, else ?."""
    if character.isascii() or character in "\xa0\u2019":
        return "a" if character.islower() else "A" if character.isupper() else "0" if character.isdigit() else " "
    return "-" if character in _USUAL_MARKS else "e" if character.islower() else "E" if character.isupper() else "?"
