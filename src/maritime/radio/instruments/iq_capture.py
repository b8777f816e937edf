"""One channel out of an SDR's stream."""

import queue
import threading
from contextlib import suppress
from typing import Protocol

import numpy as np

from maritime.errors import RadioError
from maritime.radio.parts import Block, Clock
from maritime.signals import Channel, Channelizer, Iq
from maritime.spectrum._internal import dial_offset_hz

RATE, WIDTH_HZ, TRANSITION_HZ = 48_000, 42_000, 6000
MOST_QUEUED, RETRY_S = 3000, 1.0
WIDE_RATE = 192_000
OVERLOAD = 0.99  # of full scale


class Overflow(RadioError):
    """Samples were lost, and the stream goes on."""


class IqIn(Protocol):
    name: str
    rate: float

    def tune(self, centre_hz: float) -> None: ...

    def read(self) -> Iq | None:
        """What has come, within a fraction of a second. None while it cannot listen."""

    def reopen(self) -> None: ...


def clearance_hz(rate: float) -> float:
    """How far above its centre an SDR has the channel, so that its own oscillator is not in it."""
    return rate / 4 if rate >= WIDE_RATE else 0


class IqCapture:
    """Gives IQ where a sound card gives audio."""

    rate = RATE

    def __init__(self, iq_in: IqIn, clock: Clock) -> None:
        self._iq_in, self._clock, self.name = iq_in, clock, iq_in.name
        self._blocks, self._problems = queue.Queue[Block](MOST_QUEUED), list[str]()
        self._dial_hz, self._is_overloaded = 0, False
        self._channelizer: Channelizer | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def tune(self, dial_hz: int) -> None:
        self._dial_hz = dial_hz
        self._iq_in.tune(dial_hz + dial_offset_hz(dial_hz) - clearance_hz(self._iq_in.rate))
        if not self._thread.is_alive():
            _channelizer(self._iq_in.rate).feed(_silence(self._iq_in.rate))  # its imports would overflow the stream
            self._thread.start()

    def dial_hz(self) -> int:
        return self._dial_hz

    def _run(self) -> None:
        while not self._stopping.is_set():
            try:
                self._take(self._iq_in.read())
            except Overflow:
                self._note(f"{self.name} dropped samples")
            except RadioError as problem:
                self._note(f"{self.name} was lost ({problem}); trying to open it again")
                self._take(None)
                self._reopen()

    def _reopen(self) -> None:
        while not self._stopping.wait(RETRY_S):
            with suppress(RadioError):
                self._iq_in.reopen()
                self.tune(self._dial_hz)
                return

    def _take(self, iq: Iq | None) -> None:
        now_s, rate = self._clock.now_s, self._iq_in.rate
        if iq is None:
            if self._channelizer:
                self._put(now_s, self._channelizer.feed(_silence(rate))[0])
                self._put(now_s, None)
            self._channelizer = None
        elif len(iq):
            is_overloaded = bool((abs(iq.real) > OVERLOAD).mean() > 1 - OVERLOAD)
            if is_overloaded and not self._is_overloaded:
                self._note(f"{self.name} is overloaded; lower `rx_gain_db`, or add an attenuator")
            self._is_overloaded = is_overloaded
            self._channelizer = self._channelizer or _channelizer(rate)
            if len(narrow := self._channelizer.feed(iq)[0]):
                self._put(now_s - len(narrow) / RATE, narrow)

    def _put(self, start_s: float, iq: Iq | None) -> None:
        try:
            self._blocks.put_nowait((start_s, iq))
        except queue.Full:
            self._note(f"{self.name} was not read for too long, and samples were dropped")

    def _note(self, problem: str) -> None:
        if problem not in self._problems:
            self._problems.append(problem)

    def poll(self) -> list[Block]:
        return [self._blocks.get() for _ in range(self._blocks.qsize())]

    def problems(self) -> list[str]:
        problems, self._problems = self._problems, []
        return problems

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(3)


def _channelizer(rate: float) -> Channelizer:
    channelizer = Channelizer(rate)
    channelizer.add(Channel(clearance_hz(rate), RATE, WIDTH_HZ, TRANSITION_HZ))
    return channelizer


def _silence(rate: float) -> Iq:
    """Enough to push out what the channelizer holds."""
    return np.zeros(round(0.06 * rate), np.complex64)
