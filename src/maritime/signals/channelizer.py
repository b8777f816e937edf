"""Any number of narrow channels out of one IQ stream."""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from maritime.signals.arrays import Iq
from maritime.signals.filters import RADIO_STOP_DB, Resampler, low_pass
from maritime.signals.mixing import Mixer
from maritime.signals.tape import Tape

WIDE_RATE = 96_000  # from here on, one transform for all is cheaper than a filter for each
BLOCK_S = 0.02  # the least; a block is a power of two samples
OVERLAP_SHARE = 8  # one part in this many of each block is read twice
HEADROOM = 1.25  # of the rate between the two stages, over the channel's own
WIDEST_SHARE = 0.98  # of a slice that is passed, where a channel is the whole stream
BATCH_SAMPLES = 1 << 18


class Channel(NamedTuple):
    """`width_hz` counts both sides of `offset_hz`, to the middle of the filter's transition."""

    offset_hz: float
    rate: float
    width_hz: float
    transition_hz: float


class _Slice:
    """The bins around one channel, which an inverse transform turns back into samples at a lower rate."""

    def __init__(self, channel: Channel, rate: float, size: int) -> None:
        count = min(size, 1 << math.ceil(math.log2(HEADROOM * channel.rate * size / rate)))
        self.rate, self._size = rate * count / size, size
        self._centre_bin = round(channel.offset_hz * size / rate)
        self.residual_hz = channel.offset_hz - self._centre_bin * rate / size
        around = np.fft.fftfreq(count, 1 / count).astype(int)
        self._bins = (self._centre_bin + around) % size
        # The response only has to keep the slice's edges from wrapping; the second stage gives the channel its shape.
        passed_hz = min(channel.width_hz + channel.transition_hz, channel.rate, WIDEST_SHARE * self.rate) / 2
        stopped_hz = self.rate / 2
        taps = low_pass(around / self.rate, (passed_hz + stopped_hz) / 2, stopped_hz - passed_hz, RADIO_STOP_DB)
        self._response = (np.fft.fft(taps).real / taps.sum() * count / size).astype(np.complex64)

    def take(self, spectra: Iq, first_samples: list[int]) -> Iq:
        """From `spectra[block, bin]`. Each block's phase is turned back to that of the stream's first sample."""
        turns = [self._centre_bin * first % self._size / self._size for first in first_samples]
        blocks = np.fft.ifft(spectra[:, self._bins] * self._response)
        blocks *= np.exp(-2j * np.pi * np.array(turns)).astype(np.complex64)[:, None]
        edge = len(self._bins) // (2 * OVERLAP_SHARE)
        return np.ravel(blocks[:, edge:-edge])


class Channelizer:
    """A wide stream is transformed once, in overlapping blocks, and each channel takes only its own bins.

    Nothing is delayed: sample n of a channel stands at n over its rate. It comes out up to `latency_s` late.
    """

    def __init__(self, rate: float) -> None:
        self._rate, self._is_wide = rate, rate >= WIDE_RATE
        self._size = 1 << math.ceil(math.log2(BLOCK_S * rate))
        self._hop = self._size - self._size // OVERLAP_SHARE
        self._tape, self._next = Tape(np.complex64), -self._size // (2 * OVERLAP_SHARE)
        self._slices: list[_Slice] = []
        self._mixers: list[Mixer] = []
        self.latency_s = BLOCK_S + (self._size / rate if self._is_wide else 0)

    def add(self, channel: Channel) -> float:
        """Before the first samples. Returns the channel's exact rate."""
        rate, offset_hz = self._rate, channel.offset_hz
        if self._is_wide:
            self._slices.append(piece := _Slice(channel, rate, self._size))
            rate, offset_hz = piece.rate, piece.residual_hz
        resampler = Resampler(
            rate, channel.rate, transition_hz=channel.transition_hz, width_hz=channel.width_hz, dtype=np.complex64
        )
        self._mixers.append(Mixer(rate, offset_hz, resampler))
        return resampler.rate

    def feed(self, iq: Iq) -> list[Iq]:
        """The next samples of each channel, in the order in which they were added."""
        coarse = self._sliced(iq) if self._is_wide else [iq] * len(self._mixers)
        return [mixer.feed(each) for mixer, each in zip(self._mixers, coarse, strict=True)]

    def _sliced(self, iq: Iq) -> list[Iq]:
        from scipy import fft  # which does several blocks at once, and twice as fast as NumPy

        parts: list[list[Iq]] = [[iq[:0]] for _ in self._slices]
        for start in range(0, len(iq), BATCH_SAMPLES):
            self._tape.forget_before(self._next)
            self._tape.append(iq[start : start + BATCH_SAMPLES])
            if firsts := list(range(self._next, self._tape.end - self._size + 1, self._hop)):
                stretch = self._tape.read(self._next, self._tape.end - self._next)
                spectra = fft.fft(sliding_window_view(stretch, self._size)[:: self._hop])
                self._next += len(firsts) * self._hop
                for each, piece in zip(parts, self._slices, strict=True):
                    each.append(piece.take(spectra, firsts))
        return [np.concatenate(each) for each in parts]
