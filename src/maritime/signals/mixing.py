"""Moving a frequency of an IQ stream to 0 Hz."""

import numpy as np

from maritime.signals.arrays import Iq
from maritime.signals.filters import Resampler


class Mixer:
    """Moves a frequency of the IQ to 0 Hz, and lowers the rate."""

    def __init__(self, rate: float, offset_hz: float, resampler: Resampler) -> None:
        self._cycles_per_sample, self._resampler = -offset_hz / rate, resampler
        self._oscillator = Oscillator(self._cycles_per_sample)

    def feed(self, iq: Iq) -> Iq:
        return self._resampler.feed(iq * self._oscillator.next(len(iq)) if self._cycles_per_sample else iq)


class Oscillator:
    """A complex tone, made as a column of phasors times one row of them, as that is quicker than `exp` for each."""

    ROW = 1024

    def __init__(self, cycles_per_sample: float) -> None:
        self._cycles_per_sample, self._cycles = cycles_per_sample, 0.0
        self._row = np.exp(2j * np.pi * cycles_per_sample * np.arange(self.ROW)).astype(np.complex64)

    def next(self, count: int) -> Iq:
        starts = self._cycles + self._cycles_per_sample * np.arange(0, count, self.ROW)
        self._cycles = (self._cycles + self._cycles_per_sample * count) % 1
        return np.outer(np.exp(2j * np.pi * starts).astype(np.complex64), self._row).ravel()[:count]
