"""Whole recordings in the frequency domain."""

import numpy as np

from maritime.signals.arrays import Floats, Iq, Samples


def band_of(samples: Samples, rate: float, low_hz: float, high_hz: float, to_rate: float) -> tuple[Iq, float]:
    """The complex signal within a band, at about another rate; and that rate.

    Cutting the spectrum delays nothing, so the times of a measurement hold.
    """
    from scipy import fft

    size = 1 << (len(samples) - 1).bit_length()
    length = 256 * max(1, round(size * to_rate / rate / 256))
    bins = np.arange(round(max(low_hz, -rate / 2) * size / rate) + 1, round(min(high_hz, rate / 2) * size / rate))
    spectrum = np.zeros(length, complex)
    spectrum[bins] = fft.fft(samples, size)[bins] * (1 if np.iscomplexobj(samples) else 2)
    return (fft.ifft(spectrum) * length / size)[: len(samples) * length // size], rate * length / size


def power_spectrum(samples: Samples, rate: float, resolution_hz: float) -> tuple[Floats, Floats]:
    """Rising frequencies on both sides of 0 Hz, and the power at each, by Welch's method."""
    from scipy import fft, signal

    size = round(rate / resolution_hz)
    window, overlap = signal.windows.hann(size), size - size // 2
    padded = np.pad(samples, (0, max(0, size - len(samples))))
    hz, power = signal.welch(padded, rate, window, noverlap=overlap, detrend=False, return_onesided=False)
    return fft.fftshift(hz), fft.fftshift(power)
