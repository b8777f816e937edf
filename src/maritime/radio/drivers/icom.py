"""Icom's MF/HF transceivers, by their $PICOA sentences."""

from contextlib import suppress

from maritime.errors import RadioError
from maritime.protocols import Sentence
from maritime.protocols._internal import COMPUTER_ID, Picoa, tuning
from maritime.radio.drivers.link import TRIES, Link
from maritime.radio.parts import NotKeyed, Ptt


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
