"""Filtering as matrix products.

SciPy's polyphase filter is slower, and takes longer to import than a short file takes to decode, so this is done
by hand, with Kaiser's two formulas. `tools/benchmark loops` compares them.
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from maritime.signals.arrays import Audio, Floats, Samples
from maritime.signals.tape import Tape

Sample = TypeVar("Sample", bound=np.inexact)

AUDIO_STOP_DB, RADIO_STOP_DB = 54, 80  # stations in one IQ recording differ far more than tones in audio
CACHED_SAMPLES = 1 << 16  # work in pieces that stay in the processor's cache
LARGEST_KERNEL = 1_000_000


def filter_rows(samples: Samples, kernel: Floats, step: int) -> Floats:
    """[stretch, output]: `kernel[sample, output]` times each stretch of its length, `step` apart.

    Both lengths are multiples of `step`, so the overlapping stretches are sums of products of rows that do not overlap.
    """
    parts = len(kernel) // step
    stacked = kernel.reshape(parts, step, -1).swapaxes(1, 2).reshape(-1, step)
    products = (stacked @ samples.reshape(-1, step).T).reshape(parts, kernel.shape[1], -1)
    count = products.shape[2] - parts + 1
    total = products[0, :, :count]
    for part in range(1, parts):
        total += products[part, :, part : part + count]
    return np.ascontiguousarray(total.T)


def _reach_s(transition_hz: float, stop_db: float) -> float:
    """Half the length of a filter, by Kaiser's formula."""
    return (stop_db - 8) / (28.75 * transition_hz)


def low_pass(seconds: Floats, cutoff_hz: float, transition_hz: float, stop_db: float = AUDIO_STOP_DB) -> Floats:
    """A low-pass filter's impulse response at any times, with unit area."""
    along, beta = seconds / _reach_s(transition_hz, stop_db), 0.1102 * (stop_db - 8.7)
    window = np.i0(beta * np.sqrt(np.maximum(1 - along**2, 0))) / np.i0(beta) * (abs(along) < 1)
    return np.asarray(2 * cutoff_hz * np.sinc(2 * cutoff_hz * seconds) * window)


@lru_cache(maxsize=16)
def _kernel(inputs: int, outputs: int, rate: float, cutoff_hz: float, transition_hz: float, stop_db: float) -> Floats:
    """[sample, output], for a row of outputs. It is made when first needed, and channels that are alike share it."""
    reach = math.ceil(_reach_s(transition_hz, stop_db) * rate)
    rows = inputs * (1 + math.ceil(2 * reach / inputs))
    offsets = np.arange(rows)[:, None] - reach - np.arange(outputs) * (inputs / outputs)
    kernel = low_pass(offsets / rate, cutoff_hz, transition_hz, stop_db)
    return np.asarray(kernel / kernel.sum(axis=0), np.float32)


class Resampler:
    """Changes the rate of a stream without delaying it: output n stands at time n / `rate`.

    `rate` is the nearest to the one asked for that a kernel of modest size gives. `width_hz` narrows
    the passband, counting both sides of 0 Hz.
    """

    def __init__(
        self,
        from_rate: float,
        to_rate: float,
        *,
        transition_hz: float,
        width_hz: float = np.inf,
        dtype: type = np.float32,
    ) -> None:
        ratio = Fraction(from_rate / to_rate).limit_denominator(math.isqrt(int(LARGEST_KERNEL * to_rate / from_rate)))
        group = math.ceil(16 / ratio.denominator)  # enough outputs to a row to keep the product efficient
        self._inputs, self._outputs = ratio.numerator * group, ratio.denominator * group
        stop_db = AUDIO_STOP_DB if dtype is np.float32 else RADIO_STOP_DB
        self._reach = math.ceil(_reach_s(transition_hz, stop_db) * from_rate)
        self._tape, self._produced = Tape(dtype), 0
        self._idle = ratio == 1 and width_hz >= from_rate
        self.rate = from_rate / float(ratio)
        cutoff_hz = min(from_rate, to_rate, width_hz) / 2
        self._design = self._inputs, self._outputs, from_rate, cutoff_hz, transition_hz, stop_db

    def feed(self, samples: NDArray[Sample]) -> NDArray[Sample]:
        if self._idle:
            return samples
        pieces = range(0, max(len(samples), 1), CACHED_SAMPLES)
        return np.concatenate([self._resampled(samples[start : start + CACHED_SAMPLES]) for start in pieces])

    def _resampled(self, samples: Samples) -> Samples:
        self._tape.append(samples)
        ready = (self._tape.end - self._reach) * self._outputs // self._inputs
        if ready <= self._produced:
            return samples[:0]
        row, skip = divmod(self._produced, self._outputs)
        count = math.ceil((skip + ready - self._produced) / self._outputs) * self._inputs
        self._tape.forget_before(row * self._inputs - self._reach)
        stretch = self._tape.read(row * self._inputs - self._reach, count + len(_kernel(*self._design)) - self._inputs)
        output = self._filtered(stretch.real)
        if np.iscomplexobj(stretch):
            output = output + 1j * self._filtered(stretch.imag)
        output, self._produced = output[skip : skip + ready - self._produced], ready
        return output

    def _filtered(self, stretch: Samples) -> Audio:
        return np.ravel(filter_rows(np.ascontiguousarray(stretch), _kernel(*self._design), self._inputs))
