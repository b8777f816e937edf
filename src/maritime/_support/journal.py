"""A log of JSON Lines that survives a crash."""

import json
import os
from collections.abc import Mapping
from pathlib import Path

from maritime._support.settings import FORMAT_VERSION


class Journal:
    """Each record is on the disk before `append` returns. A line that a crash tore is closed off, and left."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with path.open("ab+") as file:
            if file.seekable() and file.tell():
                file.seek(-1, os.SEEK_END)
                if file.read(1) != b"\n":
                    file.write(b"\n")

    def append(self, *records: Mapping[str, object]) -> None:
        with self._path.open("ab") as file:
            file.writelines(json.dumps({"version": FORMAT_VERSION, **each}).encode() + b"\n" for each in records)
            file.flush()
            if self._path.is_file():
                os.fsync(file.fileno())
