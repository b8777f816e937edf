"""How NMEA 2000 messages travel: fast packets on the bus, and the frames of an Actisense NGT-1."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from maritime.dsc._internal import Format

NGT1_START_UP = bytes.fromhex("10 02 A1 03 11 02 00 49 10 03")
NGT1_RECEIVED, NGT1_HEAD_BYTES = 0x93, 13
FIRST_BROADCAST_FORMAT = 240  # ISO 11783-3: below it, a PGN's low byte is a destination
NGT1_WRAPPING_BYTES = 3  # the command, the length and the checksum
FRAME_BYTES, FRAME_NUMBER_MASK = 8, 0x1F
LOST = "a frame is missing, so a call is lost"
LONGEST_NGT1_FRAME = 2 * 260
_NGT1_FRAME = re.compile(rb"\x10\x02((?:[^\x10]|\x10\x10){1,%d}+)\x10\x03" % LONGEST_NGT1_FRAME, re.DOTALL)


class Message(NamedTuple):
    pgn: int
    source: int
    payload: bytes


def pgn_of(can_id: int) -> int:
    pgn = can_id >> 8 & 0x1FFFF
    return pgn if pgn >> 8 & 0xFF >= FIRST_BROADCAST_FORMAT else pgn & 0x1FF00


def fast_packets(payload: bytes, sequence: int = 0) -> list[bytes]:
    data = bytes([len(payload)]) + payload
    starts = range(0, len(data), 7)
    return [
        bytes([sequence % 8 << 5 | n]) + data[start : start + 7].ljust(7, b"\xff") for n, start in enumerate(starts)
    ]


class _Begun(NamedTuple):
    next_counter: int
    data: bytes  # the length, and then the payload
    t: float | None


class FastPackets:
    """Joins the frames of one PGN, from any number of sources at once."""

    def __init__(self) -> None:
        self._begun: dict[int, _Begun] = {}  # by source

    def add(self, source: int, frame: bytes, t: float | None = None) -> tuple[bytes, float | None] | None:
        """The payload and the time of its first frame, if this completes one. Raises ValueError for a lost frame."""
        begun = self._begun.pop(source, None)
        if not frame[1:]:
            raise ValueError("a frame is empty")
        if frame[0] & FRAME_NUMBER_MASK == 0:
            data, was_cut = frame[1:], begun is not None
        elif begun is None:  # the rest of a message whose loss has been reported, or whose start was before the log's
            return None
        elif frame[0] == begun.next_counter:
            data, t, was_cut = begun.data + frame[1:], begun.t, False
        else:
            raise ValueError(LOST)
        if len(data) > data[0]:
            return data[1 : data[0] + 1], t
        if len(frame) == FRAME_BYTES:
            self._begun[source] = _Begun(frame[0] + 1, data, t)
        if was_cut or len(frame) != FRAME_BYTES:
            raise ValueError(LOST)
        return None

    def abandon(self) -> bool:
        """Forget what is unfinished, and say whether there was any."""
        begun, self._begun = self._begun, {}
        return bool(begun)


class EitherWayRound(FastPackets):
    """For a form whose bytes may come last first. A first frame shows which: its length and format are a call's."""

    def __init__(self) -> None:
        super().__init__()
        self._is_reversed = True

    def add(self, source: int, frame: bytes, t: float | None = None) -> tuple[bytes, float | None] | None:
        if source not in self._begun and _begins_a_call(frame) != _begins_a_call(frame[::-1]):
            self._is_reversed = not _begins_a_call(frame)
        return super().add(source, frame[::-1] if self._is_reversed else frame, t)


def _begins_a_call(frame: bytes) -> bool:
    return len(frame) == FRAME_BYTES and frame[0] & FRAME_NUMBER_MASK == 0 and frame[2] in set(Format)


def ngt1_frame(message: Message, *, priority: int = 4) -> bytes:
    """As the gateway passes on a message that it received."""
    head = bytes([priority, *message.pgn.to_bytes(3, "little"), 255, message.source, 0, 0, 0, 0, len(message.payload)])
    body = bytes([NGT1_RECEIVED, len(head) + len(message.payload)]) + head + message.payload
    return b"\x10\x02" + (body + bytes([-sum(body) % 256])).replace(b"\x10", b"\x10\x10") + b"\x10\x03"


class Ngt1:
    def __init__(self) -> None:
        self._rest = b""

    def feed(self, data: bytes) -> Iterator[Message | None]:
        """The messages that the data completes, with None for a damaged one."""
        data, start, end = self._rest + data, 0, 0
        while found := _NGT1_FRAME.search(data, start):
            body = found[1].replace(b"\x10\x10", b"\x10")
            sound = (
                sum(body) % 256 == 0 and len(body) >= NGT1_WRAPPING_BYTES and body[1] == len(body) - NGT1_WRAPPING_BYTES
            )
            start = end = found.end() if sound else found.start() + 2  # a wreck may hide the start of the next
            if not sound:
                yield None
            elif body[0] == NGT1_RECEIVED and len(body) > NGT1_HEAD_BYTES:
                yield Message(int.from_bytes(body[3:6], "little"), body[7], body[NGT1_HEAD_BYTES:-1])
        self._rest = data[max(end, len(data) - LONGEST_NGT1_FRAME) :]
