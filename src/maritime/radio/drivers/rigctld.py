"""Any radio that Hamlib drives, through its rigctld."""

import threading
from collections.abc import Callable
from typing import TypeVar

from maritime.errors import RadioError
from maritime.protocols._internal import tuning
from maritime.radio.parts import Clock, NotKeyed, Ptt, Wire
from maritime.spectrum import Band

Answer = TypeVar("Answer")

ANSWER_S = 6
# The plain mode, and the names of its data twin, in which many radios take audio from the computer.
SIDEBAND_MODES, FM_MODES = ("USB", "PKTUSB", "USB-D"), ("FM", "PKTFM", "FM-D")


class Rigctld(Ptt):
    def __init__(self, wire: Wire, clock: Clock) -> None:
        self._wire, self._clock, self._lock = wire, clock, threading.RLock()
        self._vfo: tuple[str, ...] | None = None  # what a command names first, if it was started with --vfo
        self._unread = 0  # answers to `drop`

    def _exchange(self, request: bytes, answer_of: Callable[[bytes], Answer | None], name: object) -> Answer:
        with self._lock:
            until_s = self._clock.now_s + ANSWER_S
            while self._unread > 0 and self._clock.now_s < until_s:
                self._unread -= self._wire.read().count(b"RPRT")
                self._clock.sleep(0.005)
            self._unread = 0
            self._wire.read()  # what is left of an answer that came too late
            self._wire.write(request)
            received, until_s = b"", self._clock.now_s + ANSWER_S
            while (answer := answer_of(received := (received + self._wire.read())[-4096:])) is None:
                if self._clock.now_s >= until_s:
                    self._vfo = None  # it may have been started again, another way
                    raise RadioError(f"rigctld does not answer '{name}'")
                self._clock.sleep(0.005)
            return answer

    def _try(self, command: str, *values: object) -> tuple[str | None, dict[str, str]]:
        if self._vfo is None:
            wants_vfo = self._exchange(tuning.RIGCTLD_VFO_QUESTION, tuning.rigctld_wants_vfo, "chk_vfo")
            self._vfo = ("currVFO",) if wants_vfo else ()
        return self._exchange(tuning.rigctld_request(command, *self._vfo, *values), tuning.rigctld_answer, command)

    def _ask(self, command: str, *values: object) -> dict[str, str]:
        error, answer = self._try(command, *values)
        if error:
            raise RadioError(f"rigctld refused '{' '.join(map(str, (command, *values)))}': {error}")
        return answer

    def tune(self, dial_hz: int) -> None:
        """A mode that serves is left alone, with its filter; and a data mode stays one."""
        modes = FM_MODES if Band.of(dial_hz) is Band.VHF else SIDEBAND_MODES
        before = self._mode()
        is_data = before.startswith("PKT") or before.endswith("-D")
        wanted = modes[1:] if is_data else modes[:1]
        self._ask("F", dial_hz)
        if self._mode() not in wanted:  # a change of band may have recalled another
            self._ask("M", wanted[0], 0)
            if self._mode() not in wanted:  # a mode that it does not know is not reported as an error
                raise RadioError(f"the radio would not go to {wanted[0]}")

    def _mode(self) -> str:
        return self._ask("m").get("Mode", "")

    def dial_hz(self) -> int:
        try:
            return round(float(self._ask("f")["Frequency"]))
        except (KeyError, ValueError, OverflowError):
            raise RadioError("rigctld gave no frequency") from None

    def key(self, on: bool) -> None:
        if not on:
            self._ask("T", 0)
            return
        try:
            self._try("t")  # so that a rigctld which is not there is not taken for one that may have keyed
        except RadioError as problem:
            raise NotKeyed(str(problem)) from None
        error, _ = self._try("T", 1)
        if error in tuning.RIGCTLD_REFUSALS:
            raise NotKeyed(f"rigctld cannot key the radio: {error}; start it with -P RIG, or name another PTT")
        if error:
            raise RadioError(f"rigctld failed to key the radio: {error}")

    def drop(self) -> None:
        self._wire.write(tuning.rigctld_request("T", *self._vfo or (), 0))
        self._unread += 1
