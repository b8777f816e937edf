"""Opening a list by what it holds, whatever it is called."""

import os
import re
import sys
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from gzip import BadGzipFile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

import polars as pl

from maritime._support.untyped import Foreign
from maritime.errors import InvalidValue, UnreadableFile
from maritime.registry.sources import sheets
from maritime.registry.sources.delimited import Delimited
from maritime.registry.sources.documents import Json, Parquet
from maritime.registry.sources.source import Columns, Source
from maritime.registry.sources.text import Text, unpacked

LARGEST_SPOOLED_BYTES = 4 << 30
ZIP, XLS, PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_DAMAGE = (BadGzipFile, EOFError, UnicodeError, zipfile.BadZipFile, zlib.error, pl.exceptions.PolarsError)


@contextmanager
def opened(given: Foreign, *, encoding: str | None) -> Iterator[list[Source]]:
    """The tables in a file, a data frame, a mapping of columns, or one column. A name of - is standard input."""
    if not isinstance(given, str | os.PathLike):
        names = list(given) if isinstance(given, Mapping) else getattr(given, "columns", None)
        yield [Columns([("mmsi", given)] if names is None else [(str(name), given[name]) for name in names])]
        return
    try:
        with TemporaryDirectory() as folder:
            path = Path(os.fspath(given))
            if given == "-" or not path.is_file():  # a pipe can be read only once
                with sys.stdin.buffer if given == "-" else path.open("rb") as stream:
                    path = _spooled(stream, Path(folder, "input"))
            yield _tables(path, Path(folder), encoding)
    except (*_DAMAGE, pl.exceptions.PanicException) as problem:
        raise UnreadableFile(f"{given}: it is damaged or cut short: {str(problem).partition(chr(10))[0]}") from None
    except (UnreadableFile, InvalidValue) as problem:
        raise type(problem)(f"{given}: {problem}") from None


def _spooled(stream: IO[bytes], path: Path) -> Path:
    with path.open("wb") as file:
        while block := stream.read(1 << 20):
            if file.tell() + file.write(block) > LARGEST_SPOOLED_BYTES:
                raise UnreadableFile(f"it is over the limit of {LARGEST_SPOOLED_BYTES >> 30} GB; give a plain file")
    return path


def _tables(path: Path, folder: Path, encoding: str | None) -> list[Source]:
    with unpacked(path) as (content, file):
        magic = content.read(4)
        if magic in (ZIP, XLS, PARQUET) and content is not file:
            content.seek(0)
            path = _spooled(content, folder / "unpacked")
    if magic == PARQUET:
        return [Parquet(path)]
    if magic == ZIP:
        try:
            with zipfile.ZipFile(path) as archive:
                members = [name for name in archive.namelist() if not re.search(r"/$|^__MACOSX/", name)]
                if len(members) == 1 and path.name != "member":
                    return _tables(_spooled(archive.open(members[0]), folder / "member"), folder, encoding)
                sheets.require_modest(archive)
        except RuntimeError as problem:  # a password, or an unknown way of packing
            raise UnreadableFile(f"it cannot be unpacked: {problem}") from None
    if magic in (ZIP, XLS):
        return [*sheets.sheets_of(path)]
    text = Text(path, encoding)
    return [Json(text) if re.match(r'\s*(\{\s*["}]|\[\s*([-{\["\]0-9]|null))', text.head) else Delimited(text)]
