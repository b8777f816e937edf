"""Actisense's EBL log: the bytes of an NGT-1, among records that hold the time, or a frame from a W2K-1."""

import re
import struct
from collections.abc import Iterator
from typing import NamedTuple

ESCAPE, RECORD_START = b"\x1b", b"\x1b\x01"
LONGEST_RECORD = 600
TIME_RECORD, CAN_RECORD = b"\x03", b"\x07\x95"
TIME, CAN_HEAD = struct.Struct("<xQ"), struct.Struct("<5xI")
TICKS_PER_S, UNIX_EPOCH_S = 10_000_000, 11_644_473_600  # Windows counts from 1601
_RECORD = rb"\x1b\x01(?P<record>(?:[^\x1b]|\x1b\x1b){1,%d}+)\x1b\n" % LONGEST_RECORD
_PIECE = re.compile(_RECORD + rb"|(?P<plain>(?:[^\x1b]|\x1b\x1b)++)")


class CanFrame(NamedTuple):
    can_id: int
    data: bytes


def is_ebl(head: bytes) -> bool:
    return head.startswith(RECORD_START) and _PIECE.match(head) is not None


class Ebl:
    def __init__(self) -> None:
        self._rest = b""
        self.t: float | None = None  # the Unix time of the latest time record

    def feed(self, data: bytes) -> Iterator[bytes | CanFrame]:
        data, start = self._rest + data, 0
        while start < len(data):
            if found := _PIECE.match(data, start):
                start = found.end()
                yield from self._read(found)
            elif data[start:] == ESCAPE or self._is_unfinished(data, start):
                break
            else:
                start += 1  # a stray escape
        self._rest = data[start:]

    @staticmethod
    def _is_unfinished(data: bytes, start: int) -> bool:
        tail = data[start : start + 2 * LONGEST_RECORD + 4]
        return re.fullmatch(rb"\x1b\x01(?:[^\x1b]|\x1b\x1b){0,%d}+\x1b?" % LONGEST_RECORD, tail) is not None

    def _read(self, found: re.Match[bytes]) -> Iterator[bytes | CanFrame]:
        data = (found["record"] or found["plain"]).replace(2 * ESCAPE, ESCAPE)
        if found["plain"]:
            yield data
        elif data.startswith(TIME_RECORD) and len(data) == TIME.size:
            self.t = round(TIME.unpack(data)[0] / TICKS_PER_S - UNIX_EPOCH_S, 3)
        elif data.startswith(CAN_RECORD) and len(data) > CAN_HEAD.size:
            yield CanFrame(CAN_HEAD.unpack_from(data)[0], data[CAN_HEAD.size :])
