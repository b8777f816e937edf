"""Radios on a serial line or a socket: their reports, their tuning and their PTT command."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from maritime._support import extras
from maritime.errors import RadioError
from maritime.protocols import can, tuning
from maritime.protocols.reader import Item, LogReader
from maritime.protocols.reports import Problem
from maritime.protocols.sentences import Sentence
from maritime.protocols.tuning import COMPUTER_ID, Fsi, Picoa
from maritime.radio.parts import Clock, NotKeyed, Ptt, Wire
from maritime.spectrum import Band

Answer = TypeVar("Answer")

ANSWER_S = 1.5
TRIES = 4  # an IC-M802 that is off takes up to 5 s to wake, and loses the first command
NGT1_REMINDER_S = 20


class Link:
    """What comes down a wire. Calls that arrive while an answer is awaited are kept for `poll`."""

    def __init__(self, wire: Wire, clock: Clock, *, ngt1: bool = False) -> None:
        self.wire, self._clock, self._reader = wire, clock, LogReader(ngt1=ngt1)
        self._kept: list[Item] = []
        self._remind_s = clock.now_s if ngt1 else float("inf")
        self._lock = threading.RLock()

    def _read(self) -> list[Item]:
        with self._lock:
            if self._clock.now_s >= self._remind_s:
                self._remind_s = self._clock.now_s + NGT1_REMINDER_S
                with suppress(RadioError):  # the port reports its own loss
                    self.wire.write(can.NGT1_START_UP)
            items = self._reader.feed(self.wire.read(), now_s=self._clock.now_s)
            return items + [Problem(text) for text in self.wire.problems()]

    def poll(self) -> list[Item]:
        items, self._kept = self._kept + self._read(), []
        return [each for each in items if not isinstance(each, Sentence)]

    def ask(self, request: Sentence, answer_of: Callable[[Sentence], Answer | None], *, tries: int = TRIES) -> Answer:
        self._kept += self._read()  # so that an old answer is not taken for this one's
        for _ in range(tries):
            self.wire.write(request.to_bytes())
            until_s = self._clock.now_s + ANSWER_S
            while True:
                items = self._read()
                self._kept += [each for each in items if not isinstance(each, Sentence)]
                for answer in (answer_of(each) for each in items if isinstance(each, Sentence)):
                    if answer is not None:
                        return answer
                if self._clock.now_s >= until_s:
                    break
                self._clock.sleep(0.01)
        asked = request.to_bytes().decode().strip()
        raise RadioError(f"the radio does not answer {asked}; check the cable, the baud rate and its ID")


class Icom(Ptt):
    """The IC-M710 may answer nothing at all, so it is told rather than asked."""

    def __init__(self, link: Link, model: str, radio_id: str | None = None) -> None:
        self._link, self._id = link, radio_id or tuning.ICOM_IDS[model]
        self._is_mute, self._in_control = model == "ic-m710", False
        self._dial_hz: int | None = None

    def _answer(self, command: str, value: str | None = None, *, tries: int = TRIES) -> str:
        def answer_of(sentence: Sentence) -> str | None:
            got = Picoa.of(sentence)
            ours = got and got.to == COMPUTER_ID != got.sender and self._id in (got.sender, tuning.ANY_RADIO_ID)
            return got.value or "" if got and ours and got.command == command else None

        return self._link.ask(Picoa(COMPUTER_ID, self._id, command, value).to_sentence(), answer_of, tries=tries)

    def _tell(self, command: str, value: str) -> None:
        self._link.wire.write(Picoa(COMPUTER_ID, self._id, command, value).to_sentence().to_bytes())

    def _set(self, command: str, value: str, *, tries: int = TRIES) -> None:
        if self._is_mute:
            self._tell(command, value)
        elif (answer := self._answer(command, value, tries=tries)).rstrip("0") != value.rstrip("0"):
            raise RadioError(f"the radio refused {command} {value}, and answered {answer!r}")

    def _take_control(self) -> None:
        """Giving it back restores the front panel's settings, so the tuning is made again."""
        if self._in_control:
            return
        self._in_control = True  # first, so that it is given back even if this is interrupted
        try:
            self._set("REMOTE", "ON")
            if self._dial_hz:
                self.tune(self._dial_hz)
        except RadioError:
            self.give_back()
            raise

    def tune(self, dial_hz: int) -> None:
        self._dial_hz = None
        self._take_control()
        for command, value in (("RXF", f"{dial_hz / 1e6:.6f}"), ("TXF", f"{dial_hz / 1e6:.6f}"), ("MODE", "USB")):
            self._set(command, value)
        self._dial_hz = dial_hz

    def dial_hz(self) -> int:
        try:
            return round(float(answer := self._answer("RXF")) * 1e6)
        except (ValueError, OverflowError):
            raise RadioError(f"the radio gave {answer!r} as its frequency") from None

    def key(self, on: bool) -> None:
        if not on:
            self._set("TRX", "RX")
            return
        try:
            self._take_control()
        except RadioError as problem:
            raise NotKeyed(str(problem)) from None
        self._set("TRX", "TX", tries=1)

    def drop(self) -> None:
        self._tell("TRX", "RX")

    def give_back(self) -> None:
        """Return the front panel, and the DSC watch, without waiting for an answer."""
        if self._in_control:
            self._in_control = False
            with suppress(RadioError):
                self._tell("REMOTE", "OFF")

    def resume(self) -> None:
        """After the process was suspended."""
        if self._dial_hz:
            self._take_control()

    def release(self) -> None:
        if self._in_control:
            with suppress(RadioError):
                self._set("REMOTE", "OFF", tries=1)
            self._in_control = False


class FsiControl:
    def __init__(self, link: Link) -> None:
        self._link = link

    def tune(self, dial_hz: int) -> None:
        self._link.wire.write(
            Fsi(dial_hz, dial_hz, "d" if Band.of(dial_hz) is Band.VHF else "m").to_sentence("CC").to_bytes()
        )
        if not self._ask(lambda hz: hz == dial_hz):
            raise RadioError(f"the radio would not tune to {dial_hz:,} Hz")

    def dial_hz(self) -> int:
        if not (hz := self._ask(lambda hz: True)):
            raise RadioError("the radio names no frequency, as when it is on DSC watch")
        return hz

    def _ask(self, wanted: Callable[[int], bool]) -> int:
        def answer_of(sentence: Sentence) -> int | None:
            if sentence.type != "FSI" or not (report := Fsi.of(sentence)).is_report:
                return None
            return report.rx_hz if report.rx_hz and wanted(report.rx_hz) else 0

        try:  # radios differ in which of the two questions they understand
            return self._link.ask(Fsi().to_sentence("CC"), answer_of, tries=TRIES // 2)
        except RadioError:
            return self._link.ask(Sentence("CCCTQ", ("FSI",)), answer_of, tries=TRIES // 2)


class CanBus:
    """Only listens, so it needs no address on the bus."""

    def __init__(self, interface: str, channel: str, clock: Clock) -> None:
        self._library = extras.load("can", extra="can")
        self._faults = (self._library.CanError, OSError, ValueError)
        self._settings = {"interface": interface, "channel": channel, "bitrate": 250_000, "ignore_config": True}
        self._reader, self._clock, self._retry_s = LogReader(), clock, 0.0
        logging.getLogger("can").addHandler(logging.NullHandler())  # it logs what it then raises
        self._bus: Any = self._opened()

    def _opened(self) -> Any:
        name = f"CAN {self._settings['interface']}/{self._settings['channel']}"
        try:
            return self._library.Bus(**self._settings)
        except self._faults as problem:
            raise RadioError(f"{name} cannot be opened: {problem}") from None
        except Exception as problem:  # without their makers' libraries, its back ends raise all sorts
            raise RadioError(f"{name} cannot be opened; is its maker's driver installed? ({problem})") from None

    def poll(self) -> list[Item]:
        items: list[Item] = []
        try:
            if self._bus is None and self._clock.now_s >= self._retry_s:
                self._retry_s = self._clock.now_s + 1
                self._bus = self._opened()
            for _ in range(1000):
                if self._bus is None or (frame := self._bus.recv(0)) is None:
                    break
                items += self._reader.can_frame(frame.arbitration_id, bytes(frame.data)) if frame.is_extended_id else []
        except (*self._faults, RadioError) as problem:
            items += [Problem(f"the CAN bus was lost ({problem}); trying to open it again")] * bool(self._bus)
            self.close()
        return items

    def close(self) -> None:
        bus, self._bus = self._bus, None
        with suppress(*self._faults):
            if bus:
                bus.shutdown()
