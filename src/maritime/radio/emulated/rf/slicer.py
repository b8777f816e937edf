"""The modem chip of an ordinary radio: two tone filters, a comparator, and a clock that follows the edges."""

import numpy as np

from maritime.radio.emulated.rf.circuits import CENTRE_HZ, Mode, Wave, phasors

PULL = 0.15  # of the clock towards each edge
FAINTEST_TONE = 0.004  # that its level detector passes: about 23 dB under a call


class Slicer:
    def __init__(self, mode: Mode, clock_ppm: float) -> None:
        self._width = mode.if_rate // mode.baud
        self._period = self._width / (1 + clock_ppm * 1e-6)
        tones_hz = (CENTRE_HZ if mode.is_fm else 0) + mode.shift_hz * np.array([[0.5], [-0.5]])
        self._kernels = phasors(2 * np.pi * tones_hz / mode.if_rate * np.arange(self._width))
        self._faintest = FAINTEST_TONE * self._width if mode.is_fm else 0
        self._held: Wave = np.zeros(self._width - 1)
        self._levels: list[float] = []  # the lower tone's less the higher's
        self._next, self._last_level = 2 * self._period, 0.0

    def __call__(self, wave: Wave) -> list[int]:
        if not len(wave):
            return []
        wave = np.r_[self._held, wave]
        self._held = wave[1 - self._width :]
        higher, lower = (abs(np.convolve(wave, kernel, "valid")) for kernel in self._kernels)
        levels, bits = self._levels + ((lower - higher) * (lower + higher > self._faintest)).tolist(), []
        while self._next < len(levels) - 1:
            level, last = levels[round(self._next)], self._last_level
            if level * last < 0:  # halfway back lies an edge, where the level should be nought
                lateness = levels[round(self._next - self._period / 2)] / (level - last)
                self._next -= PULL * self._period * max(-0.5, min(lateness, 0.5))
            bits.append(int(level > 0))
            self._next, self._last_level = self._next + self._period, level
        done = max(0, min(len(levels), int(self._next - 2 * self._period)))
        self._levels, self._next = levels[done:], self._next - done
        return bits
