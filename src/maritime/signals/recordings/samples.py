"""Uncompressed samples."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from maritime._support.streams import Source
from maritime.signals.arrays import Channels

PACKED_24_BITS, LAWS = "V3", ("a-law", "mu-law")


class Encoding(NamedTuple):
    """`dtype` is NumPy's name for one value, or one of the `LAWS`."""

    dtype: str
    channels: int = 1

    @property
    def frame_bytes(self) -> int:
        return self.channels * (1 if self.dtype in LAWS else np.dtype(self.dtype).itemsize)


class Extent(NamedTuple):
    first_byte: int
    byte_count: int


class Stored:
    """In one or more stretches of a file."""

    def __init__(self, source: Source, encoding: Encoding, extents: Sequence[Extent]) -> None:
        self._source, self._encoding = source, encoding
        self._extents = [Extent(first, max(0, min(count, source.size - first))) for first, count in extents]
        self.length = sum(each.byte_count for each in self._extents) // encoding.frame_bytes

    def blocks(self, start: int, stop: int | None, size: int) -> Iterator[Channels]:
        width = self._encoding.frame_bytes
        return decoded(self._bytes(start * width, (stop or self.length) * width, size * width), self._encoding)

    def _bytes(self, start: int, stop: int, size: int) -> Iterator[bytes]:
        for first_byte, byte_count in self._extents:
            for offset in range(max(start, 0), min(stop, byte_count), size):
                self._source.seek(first_byte + offset)
                yield self._source.read(min(size, min(stop, byte_count) - offset))
            start, stop = start - byte_count, stop - byte_count


class Flowing:
    """In a pipe, which gives what it has, so that calls are reported as they end."""

    length = None

    def __init__(self, source: Source, encoding: Encoding) -> None:
        self._source, self._encoding = source, encoding

    def blocks(self, start: int, stop: int | None, size: int) -> Iterator[Channels]:
        return decoded(iter(lambda: self._source.read_some(size * self._encoding.frame_bytes), b""), self._encoding)


def the_rest(source: Source, encoding: Encoding, byte_count: int | None = None) -> Stored | Flowing:
    """From where the source stands."""
    if not source.is_seekable:
        return Flowing(source, encoding)
    return Stored(source, encoding, [Extent(source.tell(), source.size if byte_count is None else byte_count)])


def decoded(pieces: Iterable[bytes], encoding: Encoding) -> Iterator[Channels]:
    """A piece may end within a sample."""
    partial = b""
    for piece in pieces:
        data = partial + piece
        whole = len(data) - len(data) % encoding.frame_bytes
        partial = data[whole:]
        yield _to_float(memoryview(data)[:whole], encoding.dtype).reshape(-1, encoding.channels)


def _to_float(data: memoryview, dtype: str) -> NDArray[np.float32]:
    if dtype in LAWS:
        return _companded(dtype).take(np.frombuffer(data, "u1"))
    if dtype == PACKED_24_BITS:
        data, dtype = np.pad(np.frombuffer(data, "u1").reshape(-1, 3), ((0, 0), (1, 0))).data, "<i4"
    raw = np.frombuffer(data, dtype)
    if raw.dtype.kind == "f":
        with np.errstate(all="ignore"):
            return raw.astype(np.float32)
    half_range = 2.0 ** (8 * raw.itemsize - 1)
    samples: NDArray[np.float32] = np.multiply(raw, 1 / half_range, dtype=np.float32)
    if raw.dtype.kind == "u":
        samples -= (half_range - 0.5) / half_range
    return samples


def _companded(law: str) -> NDArray[np.float32]:
    """The value of each byte under ITU-T G.711."""
    code = np.arange(256) ^ (0xFF if law == "mu-law" else 0x55)
    negative, segment, step = code >> 7, code >> 4 & 7, code & 15
    if law == "mu-law":
        return np.asarray((1 - 2 * negative) * (((8 * step + 132) << segment) - 132) / 32768, np.float32)
    size = np.where(segment, (8 * step + 132) << segment, 16 * step + 8)
    return np.asarray((2 * negative - 1) * size / 32768, np.float32)
