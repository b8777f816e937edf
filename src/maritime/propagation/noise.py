"""Atmospheric, galactic and man-made noise (ITU-R P.372), as Fa in dB above thermal noise."""

from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from maritime.propagation.geometry import Point
from maritime.propagation.maps import Spread, atmospheric_noise
from maritime.signals import Floats

DECILE = 1.282  # standard deviations
DB_PER_NEPER = 10 / np.log(10)
WIDE_DECILE_DB = 12


class Surroundings(StrEnum):
    CITY = "city"
    RESIDENTIAL = "residential"
    RURAL = "rural"
    QUIET_RURAL = "quiet-rural"
    SHIP = "ship"


# Fa at 1 MHz, its fall for each decade, and its upper and lower deciles: P.372, Tables 1 and 2.
MAN_MADE_DB = {
    Surroundings.CITY: (76.8, 27.7, 11.0, 6.7),
    Surroundings.RESIDENTIAL: (72.5, 27.7, 10.6, 5.3),
    Surroundings.RURAL: (67.2, 27.7, 9.2, 4.6),
    Surroundings.QUIET_RURAL: (53.6, 28.6, 9.2, 4.6),
    Surroundings.SHIP: (75.2, 27.7, 9.2, 4.6),  # -142 dBW/Hz at 3 MHz, a figure for topsides that is unconfirmed
}
GALACTIC_DB = (52.0, 23.0, 2.0, 2.0)


def by_law(law_db: tuple[float, float, float, float], mhz: ArrayLike) -> Spread:
    at_1_mhz, fall, upper, lower = law_db
    return Spread(at_1_mhz - fall * np.log10(mhz), np.asarray(upper), np.asarray(lower))


def noise_at(point: Point, mhz: ArrayLike, month: int, hour_utc: ArrayLike, surroundings: Surroundings) -> Spread:
    """The sum of the three, as one log-normal distribution on each side of its median (P.372, Part 7)."""
    sources = (
        atmospheric_noise(point, mhz, month, hour_utc),
        by_law(GALACTIC_DB, mhz),
        by_law(MAN_MADE_DB[surroundings], mhz),
    )
    powers: list[Floats] = [10 ** (each.median / 10) for each in sources]
    above, upper = _summed(powers, [each.upper for each in sources])
    below, lower = _summed(powers, [each.lower for each in sources])
    return Spread(np.minimum(above, below), upper, lower)


def _summed(powers: list[Floats], deciles_db: list[Floats]) -> tuple[Floats, Floats]:
    """The median and the decile of the log-normal distribution that has the same mean and variance as the sum."""
    widths = [np.exp((each / DECILE / DB_PER_NEPER) ** 2) for each in deciles_db]
    means = [power * np.sqrt(width) for power, width in zip(powers, widths, strict=True)]
    mean, variance = sum(means), sum(each**2 * (width - 1) for each, width in zip(means, widths, strict=True))
    log_variance = np.where(
        deciles_db[0] > WIDE_DECILE_DB, 2 * np.log(mean / sum(powers)), np.log(1 + variance / mean**2)
    )
    return DB_PER_NEPER * (np.log(mean) - log_variance / 2), DECILE * DB_PER_NEPER * np.sqrt(log_variance)
