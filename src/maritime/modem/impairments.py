"""What the air and the equipment do to a signal, for tests. The same seed gives the same result.

Each function but `fm_channel` takes audio or IQ and returns a new array of the same kind.
"""

import numpy as np
from numpy.typing import ArrayLike

from maritime.errors import InvalidValue
from maritime.modem.fsk import MODULATION_INDEX, keying_of
from maritime.modem.modulator import LOWEST_FM_RATE
from maritime.signals import (
    Samples,
    Seed,
    add_impulses,
    add_white_noise,
    at_speaker,
    discriminated,
    fade,
    mistune,
    skew_clock,
)
from maritime.spectrum import Band

__all__ = ["add_impulses", "add_noise", "fade", "fm_channel", "mistune", "skew_clock"]

FM_OUTPUTS = ("iq", "discriminator", "speaker")


def add_noise(
    samples: ArrayLike,
    *,
    ebn0_db: float,
    band: Band | str,
    rate: float,
    seed: Seed = 0,
    signal_power: float | None = None,
) -> Samples:
    """White noise at an Eb/N0 per channel bit: signal power * rate / (2 * baud * variance of a real part).

    The signal's power is measured where the samples are not exactly zero, so gaps between calls do not count.
    """
    baud = keying_of(band).baud
    return add_white_noise(samples, ebn0_db=ebn0_db, baud=baud, rate=rate, seed=seed, signal_power=signal_power)


def fm_channel(
    audio: ArrayLike,
    *,
    rate: float,
    ebn0_db: float,
    index: float = MODULATION_INDEX,
    offset_hz: float = 0,
    output: str = "iq",
    seed: Seed = 0,
) -> Samples:
    """VHF audio as it is after a transmitter, noise at radio frequency, and a receiver that is `offset_hz` off tune.

    The audio's peak gives the `index`, and the carrier is off where it is silent. `output` is "iq"; "discriminator",
    bare, with half a turn as 1; or "speaker", which is filtered and de-emphasised.
    """
    tones = np.asarray(audio)
    if output not in FM_OUTPUTS:
        raise InvalidValue(f"output {output!r} is not one of {', '.join(FM_OUTPUTS)}")
    if tones.ndim != 1 or np.iscomplexobj(tones) or not tones.any():
        raise InvalidValue("give one row of real audio that is not silent")
    if not rate >= LOWEST_FM_RATE:
        raise InvalidValue(f"VHF IQ needs at least {LOWEST_FM_RATE:,} samples a second")
    is_keyed = np.convolve(tones != 0, np.ones(3, bool), "same")  # a tone may pass through exactly zero
    phase = index * tones / abs(tones).max() + 2 * np.pi * offset_hz / rate * np.arange(len(tones))
    iq = add_noise(np.where(is_keyed, np.exp(1j * phase), 0), ebn0_db=ebn0_db, band=Band.VHF, rate=rate, seed=seed)
    if output == "iq":
        return iq
    return discriminated(iq.astype(np.complex64)) if output == "discriminator" else at_speaker(iq.astype(complex), rate)
