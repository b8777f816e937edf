"""Frequency-shift keying with a continuous phase."""

import numpy as np

from maritime.signals.arrays import Floats


def frequency_keyed(tones_hz: Floats, baud: float, rate: float, *, fade_bits: float) -> tuple[Floats, Floats]:
    """The cycles so far, and the envelope, at each sample.

    The last tone runs on while it fades, so that the last bit is whole. The start of the first is spent fading in.
    """
    count = len(tones_hz)
    elapsed_bits = np.arange(int(np.ceil((count + fade_bits) * rate / baud))) * (baud / rate)
    # Integrating the frequency between exact bit edges keeps the timing true at any sample rate.
    cycles = np.interp(elapsed_bits, np.arange(count + 2), np.r_[0, np.cumsum(np.r_[tones_hz, tones_hz[-1]] / baud)])
    from_edge = np.minimum(elapsed_bits, count + fade_bits - elapsed_bits) / fade_bits
    return cycles, np.sin(np.pi / 2 * np.clip(from_edge, 0, 1)) ** 2
