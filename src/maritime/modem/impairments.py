"""What the air and the equipment do to a signal, for tests. The same seed gives the same result.

Each function takes audio or IQ and returns a new array of the same kind.
"""

from numpy.typing import ArrayLike

from maritime.modem.fsk import keying_of
from maritime.signals import Samples, Seed, add_impulses, add_white_noise, fade, mistune, skew_clock
from maritime.spectrum import Band

__all__ = ["add_impulses", "add_noise", "fade", "mistune", "skew_clock"]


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
