"""From a burst's phase, or something like it, to the odds of each bit."""

from typing import NamedTuple

import numpy as np

from maritime.beacon.messages import LONG_END, NORMAL_SYNC, SELF_TEST_SYNC, SHORT_END
from maritime.beacon.modulator import BAUD, bits_of
from maritime.signals import Floats, Likelihoods

RATE = 8000
BIT = RATE // BAUD
SYNCS = 2 * np.array([bits_of(NORMAL_SYNC), bits_of(SELF_TEST_SYNC)]) - 1
SYNC_BITS, ONES = SYNCS.shape[1], 15
SHORT_BITS, LONG_BITS = SYNC_BITS + SHORT_END, SYNC_BITS + LONG_END
RATE_TOLERANCE = 0.016
SUREST_PRESENCE = 3  # the logarithm of the odds that any one bit can give for a signal being there
FADED, LEAST_SCATTER = 0.5, 0.25  # as shares of their size, how far the bits of the second field may sink and stray
QUIET_BITS = 56  # of the 64 that the bare carrier lasts


class Sliced(NamedTuple):
    """`ratios` are the logarithms of the odds for a 1, for all 144 bits. `start` and `period` are in samples."""

    ratios: Likelihoods
    start: float
    period: float
    is_inverted: bool
    snr: float  # of a bit, as twice its Eb/N0
    long_odds: float  # the logarithm of the odds that the burst goes on after bit 112
    power_before: float  # over the time of the bare carrier, as a share of the power of the bits

    @property
    def sync_odds(self) -> float:
        """The logarithm, for the better of the two against random bits."""
        agreed = -np.logaddexp(0, -SYNCS * self.ratios[:SYNC_BITS]).sum(axis=1)
        return float(agreed.max() + SYNC_BITS * np.log(2))


def matched(wave: Floats) -> Floats:
    """For a bit that begins at each sample: its first half less its second."""
    sums = np.cumsum(np.pad(wave, (0, BIT)), dtype=float) - np.pad(wave, (0, BIT)) / 2
    return np.asarray(2 * sums[BIT // 2 : -BIT // 2] - sums[:-BIT] - sums[BIT:])


def sync_fits(outputs: Floats) -> tuple[Floats, Floats]:
    """For each start: its agreement with either synchronisation in either polarity, and the energy that is there."""
    bits = np.lib.stride_tricks.sliding_window_view(np.pad(outputs, (0, BIT * SYNC_BITS)), BIT * SYNC_BITS)[
        : len(outputs), ::BIT
    ]
    ones, word = bits[:, :ONES].sum(axis=1), bits[:, ONES:] @ SYNCS[0, ONES:].astype(float)
    return abs(ones) + abs(word), np.einsum("ij,ij->i", bits, bits)


def sliced(outputs: Floats, near: int, *, surest: float) -> Sliced:
    """The clock is that which opens the eye widest, for the synchronisation and the bits that every message has."""
    start, period = float(near), float(BIT)
    for reach, steps in ((1.0, 17), (0.12, 9)):
        periods = period * (1 + reach * RATE_TOLERANCE * np.linspace(-1, 1, steps))[:, None, None]
        pivot = SYNC_BITS / 2 if reach == 1 else SHORT_BITS / 2
        starts = start + (period - periods) * pivot + reach * np.linspace(-4, 4, 5)[:, None]
        values = np.interp(starts + periods * np.arange(SHORT_BITS), np.arange(len(outputs)), outputs, 0, 0)
        row, column = np.unravel_index(np.abs(values).sum(axis=-1).argmax(), values.shape[:2])
        start, period = float(starts[row, column, 0]), float(periods[row, 0, 0])
    values = np.interp(start + period * np.arange(LONG_BITS), np.arange(len(outputs)), outputs, 0, 0)
    is_inverted = bool(values[:ONES].sum() < 0)
    values = -values if is_inverted else values
    size, variance = _levels(values[:SHORT_BITS])
    ratios, snr = 2 * size * values / variance, size**2 / variance
    long_odds = _long_odds(values[SHORT_BITS:], size, variance)
    # A bit far from either level has been hit by something else, and says little.
    is_hit = abs(values) - size > 5 * np.sqrt(variance) + size
    ratios = np.clip(ratios, -surest, surest) * np.where(is_hit, 0.1, 1)
    before = outputs[max(0, round(start) - QUIET_BITS * BIT) : max(0, round(start) - BIT)]
    power_before = float(before @ before / (len(before) or 1) / (size**2 + variance))
    return Sliced(ratios, start, period, is_inverted, snr, long_odds, power_before)


def _long_odds(values: Floats, size: float, variance: float) -> float:
    """For bits after the 112th, against the noise alone; or against a discriminator's hiss, which is louder."""
    variance, power = max(variance, (LEAST_SCATTER * size) ** 2), float(np.mean(values**2))
    absent = _log_density(values, power if power > size**2 + variance else variance)
    present = (
        np.logaddexp(_log_density(values - level, variance), _log_density(values + level, variance)) - np.log(2)
        for level in (size, FADED * size)
    )
    return max(float(np.clip(each - absent, -SUREST_PRESENCE, SUREST_PRESENCE).sum()) for each in present)


def _log_density(noise: Floats, variance: float) -> Floats:
    return np.asarray(-(noise**2 / variance + np.log(2 * np.pi * variance)) / 2)


def _levels(values: Floats) -> tuple[float, float]:
    """The size of a bit and the variance of the noise, by expectation and maximisation."""
    power = float(np.mean(values**2)) + 1e-30
    size = float(np.mean(abs(values)))
    for _ in range(8):
        variance = max(power - size**2, 1e-4 * power)
        signs = np.tanh(size * values / variance)
        signs[:ONES] = 1
        size = float(np.mean(signs * values))
    return size, max(power - size**2, 1e-4 * power)
