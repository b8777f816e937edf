"""Bytes from a port or a log -> reports of calls."""

import re
from collections import Counter
from dataclasses import dataclass, field

from maritime.protocols import can, ebl, gateways, gnss
from maritime.protocols.dsc_sentences import read_dsc, read_dse
from maritime.protocols.nmea2000 import PGN, read_pgn_129808
from maritime.protocols.pairing import Pending
from maritime.protocols.reports import Problem, Report
from maritime.protocols.sentences import SENTENCE, Sentence, checksum, split, tag_time
from maritime.protocols.stamps import stamp_after, stamp_before

Item = Report | gnss.Fix | Sentence | Problem

LONGEST_LINE = 4096
GARBAGE_BYTES = 120  # this many that are not text, with no sentence among them, suggest the wrong baud rate
_TEXT = bytes(range(32, 127)) + b"\r\n\t"
_LINE_END = re.compile(rb"\r*\n|\r+(?=[^\r\n])")
_NO_CONTENT = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:#|$|\x1a|received_at,|timestamp,)")  # comments and headings
_HINT_OF_A_CALL = re.compile(rb"DSC,|\b129808\b|1FB10", re.IGNORECASE)


@dataclass
class Tally:
    """What a log has held: sentences and messages by the name of their form, and lines in no form."""

    forms: Counter[str] = field(default_factory=Counter)
    unknown_lines: int = 0
    first_unknown_line: int | None = None


class LogReader:
    """Reads NMEA 0183, and NMEA 2000 as text or from an NGT-1, in blocks of any size.

    Out come a `Report` for each call, a `Fix` for each position sentence, every other sound `Sentence`, and a
    `Problem` for each line that is damaged. A call that promises a DSE sentence waits for it for two seconds.
    """

    def __init__(self, *, ngt1: bool = False) -> None:
        self._ngt1 = can.Ngt1() if ngt1 else None
        self._packets, self._reversed_packets = can.FastPackets(), can.EitherWayRound()
        self._rest, self._line, self._garbage = b"", 0, 0
        self._is_overlong = False
        self._pending: Pending | None = None
        self._items: list[Item] = []
        self._now_s: float | None = None
        self._tally = Tally()

    def feed(self, data: bytes, *, now_s: float | None = None) -> list[Item]:
        """Give `now_s` for a live port, and feed it nothing now and then, so that the wait can end."""
        self._items, self._now_s = [], now_s
        if self._pending and self._pending.is_overdue(now_s=now_s):
            self._release()
        if self._ngt1:
            self._read_binary(data)
        else:
            self._read_text(data)
        return self._items

    def flush(self) -> list[Item]:
        """At the end of the stream, or when a port is lost."""
        self._items = self.feed(b"\n") if self._rest else []
        self._release()
        if self._packets.abandon() | self._reversed_packets.abandon():
            self._items.append(Problem(f"PGN {PGN}: its last frames are missing, so a call is lost"))
        return self._items

    def can_frame(self, can_id: int, data: bytes) -> list[Item]:
        """Take a frame straight from the bus."""
        self._items = []
        self._can_frame(can_id, data, None)
        return self._items

    def _read_binary(self, data: bytes, t: float | None = None) -> None:
        assert self._ngt1
        for message in self._ngt1.feed(data):
            self._tally.forms["NGT-1"] += 1
            self._garbage = -len(data)
            if message is None:
                self._items.append(Problem("a frame from the NGT-1 is damaged"))
            elif message.pgn == PGN:
                self._payload(message.payload, t)
        self._suspect_baud_rate(len(data) // 10)

    def _read_text(self, data: bytes) -> None:
        *lines, self._rest = _LINE_END.split(self._rest + data)
        for line in lines:
            self._read_line(line)
            self._is_overlong = False
        if len(self._rest.translate(None, _TEXT)) >= GARBAGE_BYTES or len(self._rest) > LONGEST_LINE:
            # It may never end, so all before its last sentence is read now.
            cut = self._rest.rfind(b"$", -LONGEST_LINE // 2)
            front, self._rest = (self._rest, b"") if cut <= 0 else (self._rest[:cut], self._rest[cut:])
            self._read_line(front, is_overlong=len(front) + len(self._rest) > LONGEST_LINE)
            self._line -= 1

    def _read_line(self, line: bytes, *, is_overlong: bool = False) -> None:
        self._line += 1
        if self._pending and self._pending.is_overdue(line=self._line):
            self._release()
        if (is_overlong or len(line) > LONGEST_LINE) and not self._is_overlong:
            self._is_overlong = True
            self._items.append(
                Problem(f"it is over {LONGEST_LINE} bytes; only whole sentences in it are read", self._line)
            )
        is_sound, damaged = self._read_sentences(line)
        if is_sound or self._read_gateway_line(line):
            self._garbage = 0
            return
        for problem in damaged:
            self._problem(problem)
        if not (damaged or _NO_CONTENT.match(line)):
            self._pass_over(line)
        self._suspect_baud_rate(len(line.translate(None, _TEXT)))

    def _read_sentences(self, line: bytes) -> tuple[bool, list[str]]:
        """Whether any was sound; and if none was, what is wrong with each."""
        is_sound, damaged = False, list[str]()
        for found in SENTENCE.finditer(line):
            _, _, body, stated = found.groups()
            if stated and checksum(body) == int(stated, 16):
                while damaged:
                    self._problem(damaged.pop(0))
                is_sound = True
                self._sentence(line, found)
            elif body.startswith(b"PICOA") and not stated:  # some Icom radios leave the checksum out
                is_sound = True
                self._items.append(split(body.rstrip()))
            else:
                why = f"its checksum is {checksum(body):02X}, not {stated.decode()}" if stated else "it has no checksum"
                damaged.append(f"{body[:5].decode()} is damaged: {why}")
        while damaged and is_sound:
            self._problem(damaged.pop(0))
        return is_sound, damaged

    def _pass_over(self, line: bytes) -> None:
        if b"DSC" in line or b"*" in line:  # perhaps a call, whose DSE must not go to the one before
            self._release()
        if _HINT_OF_A_CALL.search(line):
            self._items.append(Problem("it seems to be about a call, but is in no known form", self._line))
        else:
            self._tally.unknown_lines += 1
            self._tally.first_unknown_line = self._tally.first_unknown_line or self._line

    def _sentence(self, line: bytes, found: re.Match[bytes]) -> None:
        sentence = split(found[3])
        self._tally.forms["NMEA 0183"] += 1
        try:
            kind = sentence.type
            if kind in gnss.TYPES:
                self._items.append(gnss.read_fix(sentence))
            elif kind == "DSC":
                self._dsc(sentence, _time_of(line, found))
            elif kind == "DSE":
                self._dse(sentence, _time_of(line, found))
            else:
                self._items.append(sentence)
                if kind in ("PCDIN", "PGN"):
                    self._read_wrapped(line, found)
        except ValueError as problem:
            self._problem(f"{sentence.address} is unreadable: {problem}")

    def _read_wrapped(self, line: bytes, found: re.Match[bytes]) -> None:
        known = gateways.recognise(found[3], gateways.SENTENCE_FORMS) or gateways.recognise(found[3])
        if known:
            self._gateway_message(*known, _time_of(line, found))
        elif _HINT_OF_A_CALL.search(found[3]):
            raise ValueError("it seems to hold a call, but is in no known form")

    def _dsc(self, sentence: Sentence, t: float | None) -> None:
        self._release()
        report, expands = read_dsc(sentence.fields, line=self._line, t=t)
        self._pending = Pending(report, sentence.fields[1][:9], self._now_s)
        if not expands:
            self._release()

    def _dse(self, sentence: Sentence, t: float | None) -> None:
        address, is_last, pairs = read_dse(sentence.fields)
        if self._pending and self._pending.is_addressed(address) and not self._pending.is_overdue(t=t):
            self._pending.pairs += pairs
            if not is_last:
                return
        self._release()

    def _release(self) -> None:
        if self._pending:
            self._items.append(self._pending.finished())
        self._pending = None

    def _problem(self, text: str) -> None:
        if text[:2] not in ("GP", "GN", "AI") or "DS" in text[:5]:
            self._release()
        self._items.append(Problem(text, self._line))

    def _read_gateway_line(self, line: bytes) -> bool:
        if b"*" in line and b"PCDIN" in line:  # its checksum has failed
            return False
        if known := gateways.recognise(line[:LONGEST_LINE]):
            self._gateway_message(*known, stamp_before(line))
        return bool(known)

    def _gateway_message(self, form: gateways.LineForm, found: re.Match[bytes], t: float | None) -> None:
        self._tally.forms[form.name] += 1
        if form.pgn(found) != PGN:
            return
        try:
            data = form.data(found)
        except ValueError as problem:
            self._problem(f"PGN {PGN} is damaged: {problem}")
            return
        if len(data) > can.FRAME_BYTES:
            self._payload(data, t)
        else:
            self._frame(self._reversed_packets if form.either_way_round else self._packets, form.source(found), data, t)

    def _can_frame(self, can_id: int, data: bytes, t: float | None) -> None:
        if can.pgn_of(can_id) == PGN:
            self._frame(self._packets, can_id & 0xFF, data, t)

    def _frame(self, packets: can.FastPackets, source: int, data: bytes, t: float | None) -> None:
        try:
            if joined := packets.add(source, data, t):
                self._payload(*joined)
        except ValueError as problem:
            self._items.append(Problem(f"PGN {PGN}: {problem}", self._line or None))

    def _payload(self, payload: bytes, t: float | None) -> None:
        self._release()
        try:
            self._items.append(read_pgn_129808(payload, line=self._line or None, t=t))
        except ValueError as problem:
            self._items.append(Problem(f"PGN {PGN} is unreadable: {problem}", self._line or None))

    def _suspect_baud_rate(self, count: int) -> None:
        if self._garbage < GARBAGE_BYTES <= self._garbage + count:
            usual = "an NGT-1 uses 115200" if self._ngt1 else "NMEA 0183 uses 4800 or 38400"
            self._items.append(Problem(f"only noise is coming; the baud rate is probably wrong ({usual})"))
        self._garbage += count


class FileReader(LogReader):
    """For a stored log, whose reader wants to know what was passed over."""

    @property
    def tally(self) -> Tally:
        return self._tally


class EblReader(FileReader):
    def __init__(self) -> None:
        super().__init__(ngt1=True)
        self._ebl = ebl.Ebl()

    def _read_binary(self, data: bytes, t: float | None = None) -> None:
        for piece in self._ebl.feed(data):
            if isinstance(piece, ebl.CanFrame):
                self._tally.forms["W2K-1"] += 1
                self._can_frame(*piece, self._ebl.t)
            else:
                super()._read_binary(piece, self._ebl.t)


def _time_of(line: bytes, sentence: re.Match[bytes]) -> float | None:
    block, block_sum = sentence[1], sentence[2]
    before, after = line[: sentence.start()], line[sentence.end() :].partition(b"$")[0]
    return (
        (block and tag_time(block, block_sum))
        or (before and stamp_before(before))
        or (after and stamp_after(after))
        or None
    )
