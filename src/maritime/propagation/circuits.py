"""From one station to another: the signal, the noise, and the chance that a call gets through."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from maritime.errors import InvalidValue
from maritime.propagation import land
from maritime.propagation.geometry import GreatCircle, Point
from maritime.propagation.ground_wave import HIGHEST_MHZ, ground_wave_dbuv_m
from maritime.propagation.maps import Spread
from maritime.propagation.noise import DECILE, Surroundings, noise_at
from maritime.propagation.sky_wave import NOTHING_DBUV_M, SkyWave, sky_wave
from maritime.signals import Floats

LOWEST_MHZ, LOWEST_SKY_MHZ = 0.3, 1.6
DEFAULT_SSN, HIGHEST_SSN = 70, 300  # the first is about the mean of a solar cycle
NEAREST_KM = 0.01
DSC_BANDWIDTH_HZ, NEEDED_EBN0_DB = 100, 10  # for nine calls in ten, on an ordinary receiver
MONOPOLE_GAIN = 3
# The RMS error of a median. The first is on measured circuits; the second is a judgement, for sea state and ground.
SKY_ERROR_DB, GROUND_ERROR_DB = 10, 3
# HFBC-84, Table 3-6: by the frequency over the basic MUF, the deciles from day to day; and those within an hour.
MUF_RATIOS = (0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 3.0, 4.0, 5.0)
LOWER_DB = ((8, 12, 13, 10, 8, 8, 8, 7, 6, 5), (11, 16, 17, 13, 11, 11, 11, 9, 8, 7))
UPPER_DB = ((6, 8, 12, 13, 12, 9, 9, 8, 7, 7), (9, 11, 12, 13, 12, 9, 9, 8, 7, 7))
AURORAL_LAT = np.radians(60)
FAST_UPPER_DB, FAST_LOWER_DB = 5, 8


@dataclass(frozen=True, slots=True, kw_only=True)
class Terminal:
    """A station's MF/HF set, with a vertical antenna. `efficiency` is that at 2 MHz; it rises to 70 % by 8 MHz.

    `eirp_w` stands in place of the power and the antenna, and is the same at every angle.
    """

    power_w: float = 100
    efficiency: float = 0.25
    surroundings: Surroundings = Surroundings.SHIP
    eirp_w: float | None = None

    def __post_init__(self) -> None:
        if not (
            0 < self.power_w < np.inf and 0 < self.efficiency <= 1 and (self.eirp_w is None or 0 < self.eirp_w < np.inf)
        ):
            raise InvalidValue("a power must be above 0 W, and an efficiency above 0 and at most 1")


SHIP = Terminal()
COAST = Terminal(power_w=1000, efficiency=0.7, surroundings=Surroundings.QUIET_RURAL)


def eirp_w(terminal: Terminal, mhz: Floats) -> Floats:
    if terminal.eirp_w:
        return np.asarray(terminal.eirp_w, float)
    efficiency = np.interp(mhz, [2.2, 8], [terminal.efficiency, max(terminal.efficiency, 0.7)])
    return np.asarray(MONOPOLE_GAIN * terminal.power_w * efficiency)


def field_for_0_db(fa_db: ArrayLike, mhz: ArrayLike, bandwidth_hz: float = DSC_BANDWIDTH_HZ) -> Floats:
    """The field of the noise at a short monopole (P.372, equation 7)."""
    return np.asarray(np.asarray(fa_db) + 20 * np.log10(mhz) + 10 * np.log10(bandwidth_hz) - 95.5)


@dataclass(frozen=True, slots=True, kw_only=True)
class Prediction:
    """Monthly medians. `reliability` is the share of the month's calls that get through at that hour.

    `error_db` is the RMS error of the wave that does better, and `reliability_low` and `reliability_high` are for a
    signal that much weaker and stronger. Below 1.6 MHz the sky wave is not known, and is NaN.
    """

    km: Floats
    ground_dbuv_m: Floats
    sky_dbuv_m: Floats
    basic_muf_mhz: Floats
    noise_fa_db: Floats
    ebn0_db: Floats
    reliability: Floats
    reliability_low: Floats
    reliability_high: Floats
    error_db: Floats


class Circuit:
    """What a path does to 1 kW, which is the same both ways."""

    def __init__(
        self,
        path: GreatCircle,
        mhz: ArrayLike,
        month: int,
        hour_utc: ArrayLike,
        ssn: float,
        *,
        whips: int = 2,
        over_land: bool = True,
    ) -> None:
        self.path, self.mhz, self._when = path, np.asarray(mhz, float), (month, hour_utc)
        stretches = land.along(path) if over_land and land.is_installed() else None
        self.ground_dbuv_m = ground_wave_dbuv_m(np.maximum(path.km, NEAREST_KM), mhz, eirp_w=1000, land=stretches)
        field, muf_mhz = sky_wave(path, np.maximum(self.mhz, LOWEST_SKY_MHZ), month, hour_utc, ssn, whips=whips)
        self.sky = SkyWave(np.where(self.mhz < LOWEST_SKY_MHZ, NOTHING_DBUV_M, field), muf_mhz)

    @cached_property
    def daily_deciles_db(self) -> tuple[Floats, Floats]:
        """Upper and lower."""
        path, ratio = self.path, self.mhz / self.sky.basic_muf_mhz
        from_end_km = np.minimum(path.km / 2, 1000)
        between = path.point(from_end_km + np.multiply.outer(np.linspace(0, 1, 7), path.km - 2 * from_end_km))
        is_auroral = np.max(abs(between.magnetic_lat), axis=0) >= AURORAL_LAT
        upper, lower = (
            np.where(is_auroral, *(np.interp(ratio, MUF_RATIOS, row) for row in table[::-1]))
            for table in (UPPER_DB, LOWER_DB)
        )
        return upper, lower

    def noise(self, point: Point, surroundings: Surroundings) -> Spread:
        return noise_at(point, self.mhz, *self._when, surroundings)

    def ebn0_db(self, sender: Terminal, noise: Spread) -> tuple[Floats, Floats]:
        """Of the ground wave, and of the sky wave."""
        gain_db = 10 * np.log10(eirp_w(sender, self.mhz) / 1000) - field_for_0_db(noise.median, self.mhz)
        return self.ground_dbuv_m + gain_db, self.sky.field_dbuv_m + gain_db

    def chances(self, sender: Terminal, noise: Spread, errors: int = 0) -> tuple[Floats, Floats]:
        """By each wave, with the signal moved by so many times its error (HFBC-84, 3.2.4.1)."""
        (ground_db, sky_db), (upper, lower) = self.ebn0_db(sender, noise), self.daily_deciles_db
        sky_up, sky_down = upper**2 + FAST_UPPER_DB**2 + noise.lower**2, lower**2 + FAST_LOWER_DB**2 + noise.upper**2
        return (
            _chance(ground_db + errors * GROUND_ERROR_DB, noise.lower, noise.upper),
            _chance(sky_db + errors * SKY_ERROR_DB, np.sqrt(sky_up), np.sqrt(sky_down)),
        )


def _chance(ebn0_db: Floats, upper_db: Floats, lower_db: Floats) -> Floats:
    from scipy.special import ndtr

    margin_db = ebn0_db - NEEDED_EBN0_DB
    return np.asarray(ndtr(DECILE * margin_db / np.where(margin_db > 0, lower_db, upper_db)))


def predict(
    start: tuple[ArrayLike, ArrayLike],
    end: tuple[ArrayLike, ArrayLike],
    mhz: ArrayLike,
    *,
    month: int,
    hour_utc: ArrayLike,
    ssn: float = DEFAULT_SSN,
    sender: Terminal | None = None,
    receiver: Terminal | None = None,
    over_land: bool = True,
) -> Prediction:
    """For a DSC call from `start` to `end`, which are (latitude, longitude); by default, from a ship to the coast.

    `ssn` is the smoothed sunspot number, on the scale in use before 2015: about 0.7 of today's. Land counts if
    `over_land` and the extra `land` is installed.
    """
    _require_in_range(start, end, mhz, month, hour_utc, ssn)
    sender, receiver, path = sender or SHIP, receiver or COAST, GreatCircle(start, end)
    circuit = Circuit(path, mhz, month, hour_utc, ssn, whips=0 if sender.eirp_w else 2, over_land=over_land)
    noise, power_db = circuit.noise(path.end, receiver.surroundings), 10 * np.log10(eirp_w(sender, circuit.mhz) / 1000)
    by_ground, by_sky = circuit.chances(sender, noise)
    values = {
        "km": path.km,
        "ground_dbuv_m": circuit.ground_dbuv_m + power_db,
        "sky_dbuv_m": np.where(circuit.mhz < LOWEST_SKY_MHZ, np.nan, circuit.sky.field_dbuv_m + power_db),
        "basic_muf_mhz": circuit.sky.basic_muf_mhz,
        "noise_fa_db": noise.median,
        "ebn0_db": np.maximum(*circuit.ebn0_db(sender, noise)),
        "reliability": np.maximum(by_ground, by_sky),  # the two share their noise, so their chances do not add
        "reliability_low": np.maximum(*circuit.chances(sender, noise, -1)),
        "reliability_high": np.maximum(*circuit.chances(sender, noise, 1)),
        "error_db": np.where(by_ground > by_sky, GROUND_ERROR_DB, SKY_ERROR_DB),
    }
    return Prediction(**dict(zip(values, np.broadcast_arrays(*values.values()), strict=True)))


def _require_in_range(
    start: tuple[ArrayLike, ArrayLike],
    end: tuple[ArrayLike, ArrayLike],
    mhz: ArrayLike,
    month: int,
    hours: ArrayLike,
    ssn: float,
) -> None:
    ranges = [
        ("a frequency in MHz", mhz, LOWEST_MHZ, HIGHEST_MHZ),
        ("an hour", hours, 0, 24),
        ("the ssn", ssn, 0, HIGHEST_SSN),
    ]
    for lat, lon in (start, end):
        ranges += [("a latitude", lat, -90, 90), ("a longitude", lon, -180, 180)]
    for name, values, lowest, highest in ranges:
        if not np.all(np.greater_equal(values, lowest) & np.less_equal(values, highest)):
            raise InvalidValue(f"{name} must be from {lowest} to {highest}")
    if month not in range(1, 13):
        raise InvalidValue(f"the month must be from 1 to 12, not {month!r}")
