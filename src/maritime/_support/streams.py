"""A file or a pipe whose first bytes can be looked at before it is read."""

import io
import os
import queue
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

HEAD_BYTES = 1 << 16


class Source:
    """`path` is None for standard input. `head` is what has been seen of the start; a pipe's grows by `wait_until`."""

    def __init__(self, file: IO[bytes], path: Path | None = None) -> None:
        self._file, self.path = file, path
        self.is_seekable = file.seekable()
        self.head = self._unread = b""
        if self.is_seekable:
            origin, self.head = file.tell(), file.read(HEAD_BYTES)
            self.size = file.seek(0, io.SEEK_END)
            file.seek(origin)

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower() if self.path else ""

    def wait_until(self, is_enough: Callable[[bytes], bool]) -> None:
        """A slow pipe brings a few bytes at a time. Call this before reading."""
        while not self.is_seekable and len(self.head) < HEAD_BYTES and not is_enough(self.head):
            if not (more := self._file.read(HEAD_BYTES - len(self.head))):
                return
            self.head = self._unread = self.head + more

    def read_some(self, most: int) -> bytes:
        """What has come, so that a pipe is followed as it flows. Nothing means the end."""
        if self._unread:
            data, self._unread = self._unread[:most], self._unread[most:]
            return data
        return self._file.read(most)

    def read(self, count: int) -> bytes:
        data = b""
        while len(data) < count and (more := self.read_some(count - len(data))):
            data += more
        return data

    def fileno(self) -> int:
        return self._file.fileno()

    def tell(self) -> int:
        return self._file.tell()

    def seek(self, place: int) -> None:
        self._file.seek(place)

    def blocks(self, *, patience_s: float) -> Iterator[bytes]:
        """All the rest, with an empty block each time that a pipe has been quiet for `patience_s`."""
        if self.is_seekable:
            yield from iter(lambda: self.read_some(HEAD_BYTES), b"")
            return
        arrived = queue.Queue[bytes | OSError](maxsize=4)
        threading.Thread(target=self._pump, args=[arrived], daemon=True).start()
        while True:
            try:
                block = arrived.get(timeout=patience_s)
            except queue.Empty:
                yield b""
                continue
            if isinstance(block, OSError):
                raise block
            if not block:
                return
            yield block

    def _pump(self, arrived: queue.Queue[bytes | OSError]) -> None:
        try:
            while block := self.read_some(HEAD_BYTES):
                arrived.put(block)
            arrived.put(b"")
        except (OSError, ValueError) as problem:  # the second, if it was closed meanwhile
            arrived.put(problem if isinstance(problem, OSError) else b"")


_handed_on: dict[str, tuple[IO[bytes], Source]] = {}


def hand_on(name: str, source: Source) -> None:
    """A pipe can be opened only once, so one that has only been looked at is kept for the next `opened`."""
    if not source.is_seekable:
        file = os.fdopen(os.dup(source.fileno()), "rb", buffering=0)
        kept = Source(file, source.path)
        kept.head = kept._unread = source.head  # noqa: SLF001
        _handed_on[name] = file, kept


@contextmanager
def opened(name: str | Path) -> Iterator[Source]:
    """A name of - is standard input. Nothing is buffered, as a buffer would wait to be filled."""
    path = None if name == "-" else Path(name)
    if handed := _handed_on.pop(str(name), None):
        with handed[0]:
            yield handed[1]
        return
    with open(path or sys.stdin.fileno(), "rb", buffering=0, closefd=path is not None) as file:
        yield Source(file, path)
