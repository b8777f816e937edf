"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from maritime._support.untyped import Parsed
from maritime.errors import UnreadableFile

LARGEST_TEXT_BYTES = 256 << 20
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def unicode_encoding(head: bytes) -> str | None:
    """The encoding that a byte order mark announces, or that the zero bytes of UTF-16 betray."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[:400:2].count(0), head[1:400:2].count(0)
    if max(even, odd) > len(head[:400]) / 4 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def is_text(head: bytes) -> bool:
    """Whether the first bytes of a file are those of text, in any encoding."""
    return unicode_encoding(head) is not None or not re.search(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]", head)


def to_text(data: bytes) -> str:
    """UTF-8, UTF-16 or the Windows code page, with any line ending, as text with plain newlines."""
    if encoding := unicode_encoding(data[:400]):
        text = data.decode(encoding, "replace")
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            text = data.decode("cp1252", "replace")
    return re.sub("\r+\n|\r", "\n", text).replace("\ufeff", "").rstrip("\x1a")


def read_text(name: str | os.PathLike[str]) -> str:
    """A name of - is standard input."""
    with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
        data = file.read(LARGEST_TEXT_BYTES + 1)
    if len(data) > LARGEST_TEXT_BYTES:
        raise UnreadableFile(f"{name}: it is larger than the limit of {LARGEST_TEXT_BYTES >> 20} MB")
    return to_text(data)


def json_values(text: str) -> Iterator[tuple[int, Parsed]]:
    """(line, value) from JSON Lines, indented objects or an array. A broken line gives a ValueError as its value."""
    decoder, start, line, counted = json.JSONDecoder(), 0, 1, 0
    while found := re.compile(r"[^\s,\[\]]").search(text, start):
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        try:
            value, start = decoder.raw_decode(text, found.start())
        except (ValueError, RecursionError) as problem:
            value = ValueError(f"not valid JSON: {getattr(problem, 'msg', 'it is too deep or too long')}")
            resume = re.compile(r"\n[ \t]*\{").search(text, found.start())
            start = resume.start() if resume else len(text)
        yield line, value


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` only if the block ends well."""
    if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
        yield path
        return
    target = Path(os.path.realpath(path))
    try:
        folder = Path(tempfile.mkdtemp(prefix=".writing-", dir=target.parent))
    except OSError as problem:
        raise type(problem)(problem.errno, problem.strerror, str(path)) from None
    try:
        yield folder / path.name
        if target.exists():
            shutil.copymode(target, folder / path.name)
        (folder / path.name).replace(target)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
