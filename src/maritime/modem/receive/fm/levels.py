"""How far off tune a burst of IQ is, and its Eb/N0 at radio frequency."""

import numpy as np

from maritime.modem.fsk import VHF
from maritime.modem.receive.fm.carrier import RATE
from maritime.signals import Iq

SIGNAL_HZ, NOISE_FROM_HZ = 5500, 6000  # either side of the carrier
WHOLE_SIGNAL_HZ = 10_000
LEAST_FOR_MOMENTS = 2.0  # of signal over noise in that width
LOWEST_DB, HIGHEST_DB = -10, 50


def centre_hz(iq: Iq) -> float:
    """The frequency about which the spectrum is symmetrical. Unlike its mean, noise does not pull that."""
    spectrum = np.fft.fftshift(abs(np.fft.fft(iq)))
    detail = spectrum - np.convolve(spectrum, np.ones(129) / 129, "same")
    symmetry = np.fft.irfft(np.fft.rfft(detail, 2 * len(iq)) ** 2)
    return float((symmetry.argmax() - len(iq)) / 2 * RATE / len(iq))


def ebn0_db(iq: Iq, carrier_hz: float, half_width_hz: float) -> float:
    """A strong signal's envelope is steady, so its unsteadiness is the noise. A weak one has the noise beside it."""
    spectrum, hz = np.fft.fft(iq.astype(complex)), np.fft.fftfreq(len(iq), 1 / RATE)
    away_hz, is_passed = abs(hz - carrier_hz), abs(hz) < half_width_hz
    is_whole = is_passed & (away_hz < WHOLE_SIGNAL_HZ)
    envelope = np.square(abs(np.fft.ifft(np.where(is_whole, spectrum, 0))))
    signal = np.sqrt(max(2 * envelope.mean() ** 2 - np.square(envelope).mean(), 0))
    noise = envelope.mean() - signal
    density = noise / (is_whole.mean() * RATE)
    if signal < LEAST_FOR_MOMENTS * noise and (beside := is_passed & (away_hz > NOISE_FROM_HZ)).any():
        power = np.square(abs(spectrum)) / len(iq) ** 2
        in_bin = np.sort(power[beside])[beside.sum() // 2] / np.log(2)  # a median, as another station may be there
        signal, density = (power[is_passed & (away_hz < SIGNAL_HZ)] - in_bin).sum(), in_bin * len(iq) / RATE
    ratio = signal / (VHF.baud * density + 1e-300)
    return float(10 * np.log10(np.clip(ratio, 10 ** (LOWEST_DB / 10), 10 ** (HIGHEST_DB / 10))))
