"""Finding a pair of tones, and correlating with them."""

import numpy as np

from maritime.signals import Floats, Iq, Phasors, Samples
from maritime.telex.code import BAUD, SHIFT_HZ

RATE = 1000  # of the signal, once it is moved to 0 Hz
BIT = RATE // BAUD
BIN_HZ, LOBE_HZ, PASSED_HZ = 4, 60, 330
LOWEST_AUDIO_HZ, LEAST_OVER_NOISE, MOST_CANDIDATES = 250, 1.3, 3
NEAR_BINS = 100  # either side, in which the noise is judged
TONES_HZ = np.array([[-SHIFT_HZ / 2], [SHIFT_HZ / 2]])  # Y and B


class Window:
    """Some seconds of a lane."""

    def __init__(self, samples: Samples, rate: float, seconds: int) -> None:
        from scipy import fft

        self._size, self._is_iq = round(seconds * rate), np.iscomplexobj(samples)
        self._spectrum, self._hz_per_bin = fft.fft(samples, self._size), rate / self._size
        self._count, self._kept = seconds * RATE, round(len(samples) / rate * RATE)

    def candidates_hz(self) -> list[float]:
        """Centres with power on both sides, the likeliest first."""
        from scipy import ndimage

        group = round(BIN_HZ / self._hz_per_bin)
        usable = self._size // group * group
        power = np.fft.fftshift(abs(self._spectrum) ** 2)[:usable].reshape(-1, group).mean(axis=1)
        hz = (np.arange(len(power)) * group + (group - 1) / 2 - self._size // 2) * self._hz_per_bin
        power = np.minimum(power, 6 * ndimage.median_filter(power, 9))  # a carrier is no lobe
        lobes = ndimage.gaussian_filter1d(power, LOBE_HZ / BIN_HZ / 3.5)
        noise = np.interp(hz, hz[::10], ndimage.percentile_filter(lobes[::10], 25, NEAR_BINS // 4)) + 1e-30
        lower, upper = (np.interp(hz + each, hz, lobes) for each in TONES_HZ[:, 0])
        score = np.sqrt(lower * upper) * (np.minimum(lower, upper) > LEAST_OVER_NOISE * noise)
        score[hz < (-np.inf if self._is_iq else LOWEST_AUDIO_HZ)] = 0
        found: list[float] = []
        while score.any() and len(found) < MOST_CANDIDATES:
            around = abs(hz - hz[score.argmax()])
            found.append(float(np.average(hz, weights=score**4 / score.max() ** 4 * (around < LOBE_HZ / 3))))
            score[around < SHIFT_HZ + LOBE_HZ] = 0
        return found

    def around(self, centre_hz: float) -> Iq:
        from scipy import fft

        offsets = np.rint(np.fft.fftfreq(self._count, 1 / self._count)).astype(int)
        bins = self._spectrum[(round(centre_hz / self._hz_per_bin) + offsets) % self._size]
        iq = fft.ifft(bins * (abs(offsets) * self._hz_per_bin < PASSED_HZ))[: self._kept]
        return np.asarray(iq / (np.sqrt(np.mean(abs(iq) ** 2)) + 1e-30), np.complex64)


class Correlator:
    """Running sums against each tone, so that any bit is one subtraction. Places are in samples."""

    def __init__(self, iq: Iq, offset_hz: float = 0) -> None:
        self.count, self._turns = len(iq), 2 * np.pi * (TONES_HZ + offset_hz) / RATE
        turned = iq * np.exp(-1j * self._turns * np.arange(len(iq)))
        self._sums = np.cumsum(turned, axis=1) - turned / 2

    def at(self, starts: Floats) -> Phasors:
        """[tone, bit], with the phase at the start of each."""
        places = np.arange(self.count)
        sums = [np.interp(starts + BIT, places, each) - np.interp(starts, places, each) for each in self._sums]
        return np.asarray(sums * np.exp(1j * self._turns * starts), np.complex64)

    def energies(self) -> Floats:
        """[tone, sample] of a bit that begins at each."""
        return np.asarray(abs(self._sums[:, BIT:] - self._sums[:, :-BIT]) ** 2)
