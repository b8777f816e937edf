"""How far off tune a burst of IQ is, and its Eb/N0 at radio frequency."""

import numpy as np

from maritime.modem.fsk import VHF
from maritime.modem.receive.fm.carrier import RATE
from maritime.signals import Iq

SIGNAL_HZ, NOISE_FROM_HZ = 5500, 6000  # either side of the carrier
WHOLE_SIGNAL_HZ, CUT_FROM_HZ = 10_000, 3000
LEAST_FOR_MOMENTS = 2.0  # of signal over noise in that width
LOWEST_DB, HIGHEST_DB = -10, 50


def centre_hz(iq: Iq) -> float:
    """The frequency about which the spectrum is symmetrical. Unlike its mean, noise does not pull that."""
    spectrum = np.fft.fftshift(abs(np.fft.fft(iq)))
    detail = spectrum - np.convolve(spectrum, np.ones(129) / 129, "same")
    symmetry = np.fft.irfft(np.fft.rfft(detail, 2 * len(iq)) ** 2)
    return float((symmetry.argmax() - len(iq)) / 2 * RATE / len(iq))


def ebn0_db(iq: Iq, carrier_hz: float, half_width_hz: float) -> float:
    """`half_width_hz` is how far to either side of 0 Hz the channel was passed whole."""
    spectrum, hz = np.fft.fft(iq.astype(complex)), np.fft.fftfreq(len(iq), 1 / RATE)
    away_hz, is_passed = abs(hz - carrier_hz), abs(hz) < half_width_hz
    is_whole = is_passed & (away_hz < WHOLE_SIGNAL_HZ)
    envelope = np.square(abs(np.fft.ifft(np.where(is_whole, spectrum, 0))))
    # The signal's envelope is steady, so its unsteadiness is the noise.
    signal = np.sqrt(max(2 * envelope.mean() ** 2 - np.square(envelope).mean(), 0))
    noise = envelope.mean() - signal
    density = noise / (is_whole.mean() * RATE)

    # That fails for a weak signal, and for one that the channel's edge has cut. They have the noise beside them.
    is_cut = abs(carrier_hz) > CUT_FROM_HZ
    beside = is_passed & (away_hz > (WHOLE_SIGNAL_HZ if is_cut else NOISE_FROM_HZ))
    if (is_cut or signal < LEAST_FOR_MOMENTS * noise) and beside.any():
        taper = np.hanning(len(iq)) if signal > noise else np.ones(len(iq))
        power = np.square(abs(np.fft.fft(iq * taper))) / (len(iq) * (taper @ taper))
        in_bin = np.sort(power[beside])[beside.sum() // 2] / np.log(2)  # a median, as another station may be there
        is_signal = is_passed & (away_hz < SIGNAL_HZ)
        stands_for = np.where(abs(2 * carrier_hz - hz) < half_width_hz, 1, 2)  # its twin too, if that was cut off
        signal, density = ((power - in_bin) * stands_for)[is_signal].sum(), in_bin * len(iq) / RATE
    ratio = signal / (VHF.baud * density + 1e-30)
    return float(10 * np.log10(np.clip(ratio, 10 ** (LOWEST_DB / 10), 10 ** (HIGHEST_DB / 10))))
