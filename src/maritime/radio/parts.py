"""The parts that a radio installation may have."""

import time
from typing import Protocol

import numpy as np

from maritime.errors import RadioError
from maritime.protocols._internal import Item
from maritime.signals import Samples

# When some samples began, and the samples; or None in their place, where the stream has a gap.
Block = tuple[float, Samples | None]


class NotKeyed(RadioError):
    """The transmitter could not be switched on."""


class Clock:
    is_real = True

    @property
    def now_s(self) -> float:
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        """Return within `seconds`: soon enough for whatever has arrived to be read in good time."""
        time.sleep(max(0, min(seconds, 0.02)))


class Wire(Protocol):
    """A serial line."""

    def read(self) -> bytes: ...
    def write(self, data: bytes) -> None: ...
    def problems(self) -> list[str]: ...


class Reports(Protocol):
    def poll(self) -> list[Item]: ...


class Control(Protocol):
    def tune(self, dial_hz: int) -> None:
        """In upper sideband, or FM on VHF."""

    def dial_hz(self) -> int: ...


class Ptt(Protocol):
    def key(self, on: bool) -> None:
        """Raises `NotKeyed` where it is certain that the transmitter did not come on."""

    def drop(self) -> None:
        """Release it, and wait for no answer: this may interrupt any other use of the radio."""
        self.key(False)


class AudioIn(Protocol):
    rate: int

    def poll(self) -> list[Block]: ...
    def problems(self) -> list[str]: ...


class AudioOut(Protocol):
    rate: int

    def play(self, samples: Samples) -> None:
        """Begin to play, and return."""

    def is_playing(self) -> bool: ...
    def stop(self) -> None: ...


def joined(blocks: list[Block]) -> Samples:
    return np.concatenate([np.zeros(0, np.float32), *(samples for _, samples in blocks if samples is not None)])
