"""What the receiver of an FM radio makes of a signal."""

import numpy as np

from maritime.signals.arrays import Audio, Iq

CHANNEL_HZ = 16_000  # the filter before the discriminator
SPEAKER_HZ = (300, 3000)
DE_EMPHASIS_HZ = 212  # 750 µs: 6 dB an octave across the audio


def discriminated(iq: Iq) -> Audio:
    """The step of phase from each sample to the next, with half a turn as 1."""
    return np.asarray(np.angle(iq * np.roll(iq, 1).conj()) / np.pi, np.float32)


def at_speaker(iq: Iq, rate: float) -> Audio:
    """Through a channel filter, a discriminator, de-emphasis and the filter of the audio, with no squelch."""
    from scipy import signal

    if rate > CHANNEL_HZ:
        iq = signal.oaconvolve(iq, signal.firwin(round(rate / 1000) * 2 + 1, CHANNEL_HZ / 2, fs=rate), "same")
    de_emphasis = signal.butter(1, DE_EMPHASIS_HZ, fs=rate, output="sos")
    passband = signal.butter(4, SPEAKER_HZ, "bandpass", fs=rate, output="sos")
    return np.asarray(signal.sosfilt(np.vstack([de_emphasis, passband]), discriminated(iq)), np.float32)
