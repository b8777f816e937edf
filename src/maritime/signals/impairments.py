"""What the air and the equipment do to a signal, for tests. The same seed gives the same result.

Each function takes audio or IQ and returns a new array of the same kind.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from maritime.errors import InvalidValue
from maritime.signals.arrays import Iq, Samples

Seed: TypeAlias = "int | np.random.Generator"  # quoted, as numpy.random is slow to load
LARGEST_SKEW_PPM = 100_000


def add_white_noise(
    samples: ArrayLike, *, ebn0_db: float, baud: float, rate: float, seed: Seed = 0, signal_power: float | None = None
) -> Samples:
    """At an Eb/N0 per channel bit: signal power * rate / (2 * baud * variance of a real part)."""
    signal = np.asarray(samples)
    power = _active_power(signal) if signal_power is None else signal_power
    deviation = np.sqrt(power * rate / (2 * baud * 10 ** (ebn0_db / 10)))
    return _like(signal, signal + deviation * _noise(np.random.default_rng(seed), signal))


def fade(samples: ArrayLike, *, rate: float, delay_s: float = 0.002, spread_hz: float = 1.0, seed: Seed = 0) -> Samples:
    """Two equal Rayleigh paths (Watterson, ITU-R F.1487). The spread is two sigmas of a Gaussian spectrum.

    The mean power over a long time is unchanged, so pass the unfaded power to `add_noise`.
    """
    if spread_hz <= 0 or delay_s < 0:
        raise InvalidValue("the spread must be above 0 Hz, and the delay at least 0 s")
    signal, chance = np.asarray(samples), np.random.default_rng(seed)
    direct = _analytic(signal)
    delayed = np.r_[np.zeros(round(delay_s * rate)), direct][: len(direct)]
    steps = np.arange(len(signal)) * (64 * spread_hz / rate)  # gains are drawn at 64 times the spread
    taps = np.exp(-((np.pi * np.arange(-96, 97) / 64) ** 2))
    faded = np.zeros_like(direct)
    for path in (direct, delayed):
        white = chance.standard_normal(2 * (int(steps.max(initial=0)) + len(taps) + 1)).view(complex)
        gains = np.convolve(white, taps / np.linalg.norm(taps), "valid") / 2
        faded += path * np.interp(steps, np.arange(len(gains)), gains)
    return _like(signal, faded)


def mistune(samples: ArrayLike, *, rate: float, offset_hz: float) -> Samples:
    """Move every frequency by the same amount, as a sideband receiver that is off tune does."""
    signal = np.asarray(samples)
    shifted = _analytic(signal) * np.exp(2j * np.pi * offset_hz / rate * np.arange(len(signal)))
    return _like(signal, shifted * (signal != 0))


def skew_clock(samples: ArrayLike, *, ppm: float) -> Samples:
    """The signal as it seems if the sender's clock runs fast by `ppm`: shorter, and higher."""
    if not abs(ppm) <= LARGEST_SKEW_PPM:
        raise InvalidValue(f"a clock error of {ppm} ppm is beyond the limit of {LARGEST_SKEW_PPM:,}")
    signal = np.asarray(samples)
    times = np.arange(int(len(signal) / (1 + ppm * 1e-6))) * (1 + ppm * 1e-6)
    before, padded = times.astype(int), np.pad(signal, 12)
    distances = ((tap, times - before - tap) for tap in range(-11, 13))
    return _like(signal, sum(padded[before + tap + 12] * np.sinc(far) * np.sinc(far / 12) for tap, far in distances))


def add_impulses(
    samples: ArrayLike,
    *,
    rate: float,
    per_second: float = 2.0,
    length_s: float = 0.01,
    level_db: float = 20.0,
    seed: Seed = 0,
) -> Samples:
    """Static crashes: bursts of white noise at random times, `level_db` above the power of the samples."""
    signal, chance = np.asarray(samples), np.random.default_rng(seed)
    envelope = np.zeros(len(signal))
    for start in chance.integers(max(1, len(signal)), size=chance.poisson(per_second * len(signal) / rate)):
        envelope[start : start + max(1, round(length_s * rate))] = 1
    parts = 2 if np.iscomplexobj(signal) else 1
    deviation = np.sqrt(_active_power(signal) * 10 ** (level_db / 10) / parts)
    return _like(signal, signal + deviation * envelope * _noise(chance, signal))


def _active_power(signal: Samples) -> float:
    if not signal.any():
        raise InvalidValue("the samples are silent, so there is no power to set a level against")
    return float(np.sum(abs(signal.astype(complex)) ** 2) / np.count_nonzero(signal))


def _noise(chance: "np.random.Generator", like: Samples) -> Samples:
    if np.iscomplexobj(like):
        return chance.standard_normal(2 * len(like), np.float32).view(np.complex64)
    return chance.standard_normal(len(like), np.float32)


def _analytic(signal: Samples) -> Iq:
    if np.iscomplexobj(signal):
        return signal.astype(complex)
    from scipy.signal import hilbert

    return np.asarray(hilbert(signal, 1 << len(signal).bit_length())[: len(signal)], complex)


def _like(signal: Samples, result: ArrayLike) -> Samples:
    return np.asarray(result, np.complex64) if np.iscomplexobj(signal) else np.real(result).astype(np.float32)
