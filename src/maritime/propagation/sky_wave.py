"""The monthly median of the sky wave, for 1 kW e.i.r.p.

It has the structure of HFBC-84, 3.2.1, with the MUF of P.533 and its loss above that, and constants that are fitted to
measurements. So it is neither of those methods. `tools/benchmark propagation` fits and tries them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from maritime.propagation import long_paths
from maritime.propagation.geometry import GreatCircle, Point, sun
from maritime.propagation.maps import F2Layer, auroral_loss_db
from maritime.propagation.rays import E_HEIGHT_KM, LONGEST_HOP_KM, elevation, fewest_hops, hop_muf_mhz, secant, slant_km
from maritime.signals import Floats

LONGEST_E_HOP_KM, MOST_E_HOPS, MOST_F2_HOPS = 2000, 3, 6
SHORT_KM, LONG_KM = 7000, 9000  # between these, the two methods are blended
FREE_SPACE_DBUV_M = 136.6 - 32.45  # at 1 km
GROUND_REFLECTION_DB, ABSORBING_KM = 2, 100
WHIP_OVERHEAD = 0.1  # of its gain at the horizon, which a ship's rigging and rolling leave it
NOTHING_DBUV_M = -200


class Constants(NamedTuple):
    other_losses_db: float = 9.14  # HFBC-84 has 12.2, and invites its change
    absorption: float = 0.7  # times that of CCIR Report 252
    night_absorption: float = 0.03  # the least index; Report 252 has 0.1
    long_path_losses_db: float = 0.8


class SkyWave(NamedTuple):
    field_dbuv_m: Floats
    basic_muf_mhz: Floats


def sky_wave(
    path: GreatCircle,
    mhz: ArrayLike,
    month: int,
    hour_utc: ArrayLike,
    ssn: float,
    *,
    whips: int = 0,
    constants: Constants = Constants(),  # noqa: B008
) -> SkyWave:
    """`whips` counts the ends whose antenna is vertical, and so is poor overhead."""
    km, hours, frequency = path.km, np.asarray(hour_utc, float), np.asarray(mhz, float)
    hops = _Hops(path, frequency, month, hours, ssn, whips, constants)
    field = hops.field_dbuv_m() if np.any(km < LONG_KM) else np.asarray(NOTHING_DBUV_M, float)
    if np.any(km > SHORT_KM):
        far = long_paths.field_dbuv_m(path, hops.layers, frequency, month, hours, ssn) - constants.long_path_losses_db
        field = field + (far - field) * np.clip((km - SHORT_KM) / (LONG_KM - SHORT_KM), 0, 1)
    return SkyWave(np.maximum(field, NOTHING_DBUV_M), hops.basic_muf_mhz)


def e_critical_mhz(cos_zenith: Floats, ssn: float) -> Floats:
    """3.2.1.2.1.1."""
    zenith_deg = np.degrees(np.arccos(np.clip(cos_zenith, -1, 1)))
    twilight_deg = 90 - np.exp(0.13 * (116 - np.minimum(zenith_deg, 116))) / 10.8
    zenith_deg = np.where(zenith_deg <= 80, zenith_deg, twilight_deg)  # noqa: PLR2004
    return np.asarray(0.9 * ((180 + 1.44 * ssn) * np.cos(np.radians(zenith_deg))) ** 0.25)


class _Hops:
    """The method of rays, for paths of up to 7,000 km (3.2.1.3.1)."""

    def __init__(
        self, path: GreatCircle, mhz: Floats, month: int, hours: Floats, ssn: float, whips: int, constants: Constants
    ) -> None:
        self._path, self._mhz, self._month, self._hours, self._ssn = path, mhz, month, hours, ssn
        self._whips, self._constants, self._sun = whips, constants, sun(month, hours)
        self._km = km = np.maximum(path.km, 1)
        e_mhz = [e_critical_mhz(each.dot(self._sun), ssn) for each in self._control_points(LONGEST_E_HOP_KM)]
        self._reflecting_e_mhz, self._screening_e_mhz = np.min(e_mhz, axis=0), np.max(e_mhz, axis=0)
        self.layers = [F2Layer(each, month, ssn) for each in self._control_points(LONGEST_HOP_KM)]
        self._f2 = [(each.critical_mhz(hours), each.m3000(hours), each.gyro_mhz) for each in self.layers]
        mirror_km = np.minimum(1490 / np.mean([m3000 for _, m3000, _ in self._f2], axis=0) - 176, 500)
        self._gyro_mhz = sum(each.gyro_mhz for each in self.layers) / len(self.layers)
        self._fewest_f2, self._fewest_e = fewest_hops(km, mirror_km), km // LONGEST_E_HOP_KM + 1
        e_muf_mhz = np.where(km < LONGEST_HOP_KM, self._e_muf_mhz(km / self._fewest_e), 0)
        self.basic_muf_mhz = np.maximum(self._f2_muf_mhz(km / self._fewest_f2), e_muf_mhz)

    def _control_points(self, longest_km: float) -> list[Point]:
        """Half of the longest hop from each end; or the middle, if one hop will do."""
        from_end_km = np.minimum(self._km, longest_km) / 2
        return [
            self._path.point(each)
            for each in (from_end_km, self._km - from_end_km)[: 1 + bool(np.any(self._km > longest_km))]
        ]

    def _f2_muf_mhz(self, hop_km: Floats) -> Floats:
        return np.asarray(np.min([hop_muf_mhz(hop_km, *each, self._reflecting_e_mhz) for each in self._f2], axis=0))

    def _e_muf_mhz(self, hop_km: Floats) -> Floats:
        return np.asarray(self._reflecting_e_mhz * secant(elevation(hop_km, E_HEIGHT_KM), E_HEIGHT_KM))

    def _f2_height_km(self, hop_km: Floats) -> Floats:
        """3.2.1.3.1.1, at the control point where the layer is weaker."""
        (critical, m3000, _), (other_critical, other_m3000, _) = self._f2[0], self._f2[-1]
        a = np.maximum(1 / np.where(critical < other_critical, m3000, other_m3000) - 0.24, 0.04)
        x = np.maximum(np.minimum(critical, other_critical) / self._reflecting_e_mhz, 2)
        return np.asarray(np.minimum(358 - (11 - 100 * a) * (18.8 - 320 / x**5) + a * hop_km * (0.03 + 14 / x**4), 500))

    def field_dbuv_m(self) -> Floats:
        """The powers of the modes add."""
        power: Floats = np.asarray(10 ** (NOTHING_DBUV_M / 10))
        for count in range(1, MOST_F2_HOPS + 1):
            hop_km = self._km / count
            index, auroral_db = self._along_the_hops(count)
            power = power + self._f2_power(count, hop_km, index, auroral_db)
            if count <= MOST_E_HOPS:
                excess = np.maximum(self._mhz / self._e_muf_mhz(hop_km) - 1, 0)
                above_muf_db = np.where(excess > 0, np.minimum(46 * np.sqrt(excess) + 5, 58), 0)
                field = self._mode_dbuv_m(count, elevation(hop_km, E_HEIGHT_KM), index) - above_muf_db - auroral_db
                power = power + np.where((count >= self._fewest_e) & (self._km < LONGEST_HOP_KM), 10 ** (field / 10), 0)
        return np.asarray(10 * np.log10(power))

    def _f2_power(self, count: int, hop_km: Floats, index: Floats, auroral_db: Floats) -> Floats:
        angle = elevation(hop_km, self._f2_height_km(hop_km))
        excess = np.maximum(self._mhz / self._f2_muf_mhz(hop_km) - 1, 0)
        near_db, far_db = np.minimum(36 * np.sqrt(excess) + 5, 60), np.minimum(70 * excess + 8, 80)
        above_muf_db = np.where(excess > 0, np.where(self._km <= 3000, near_db, far_db), 0)  # noqa: PLR2004
        is_screened = self._mhz < 1.05 * self._screening_e_mhz * secant(angle, E_HEIGHT_KM)
        exists = (count >= self._fewest_f2) & (angle > 0) & (~is_screened | (count == MOST_F2_HOPS))
        return np.where(exists, 10 ** ((self._mode_dbuv_m(count, angle, index) - above_muf_db - auroral_db) / 10), 0)

    def _along_the_hops(self, count: int) -> tuple[Floats, Floats]:
        """The sum of their absorption indices, and the mean of their auroral losses."""
        middles = [self._path.point(self._km * (hop + 0.5) / count) for hop in range(count)]
        zeniths = (np.arccos(np.clip(each.dot(self._sun), -1, 1)) for each in middles)
        by_day = ((1 + 0.0037 * self._ssn) * np.maximum(np.cos(0.881 * each), 0) ** 1.3 for each in zeniths)
        index = sum(np.maximum(each, self._constants.night_absorption) for each in by_day)
        auroral_db = sum(auroral_loss_db(each, self._km, self._month, self._hours) for each in middles) / count
        return np.asarray(index), np.asarray(auroral_db)

    def _mode_dbuv_m(self, count: int, angle: Floats, index: Floats) -> Floats:
        absorbed = self._constants.absorption * 677.2 * secant(angle, ABSORBING_KM) * index
        return np.asarray(
            FREE_SPACE_DBUV_M
            - 20 * np.log10(count * slant_km(self._km / count, angle))
            + self._whips * 10 * np.log10(np.maximum(np.cos(angle) ** 2, WHIP_OVERHEAD))
            - GROUND_REFLECTION_DB * (count - 1)
            - self._constants.other_losses_db
            - absorbed / ((self._mhz + self._gyro_mhz) ** 1.98 + 10.2)
        )
