"""The sky wave beyond 9,000 km: an empirical curve between two limits of frequency (HFBC-84, 3.2.1.3.2)."""

import numpy as np

from maritime.propagation.geometry import GreatCircle, Point, sun
from maritime.propagation.maps import F2Layer
from maritime.propagation.rays import LONGEST_HOP_KM, elevation, f2_muf_mhz, secant, slant_km
from maritime.signals import Floats
from maritime.spectrum.paths import EARTH_RADIUS_KM

HEIGHT_KM, ABSORBING_KM = 300, 90
MOST_FOCUSING_DB = 15  # as P.533 limits it; HFBC-84 allows 30
EAST_WEST, NORTH_SOUTH = (0.1, 1.2, 0.6), (0.2, 0.2, 0.4)  # W, X and Y of Table 3-3
WINTER_ANOMALY = (0.3, 0.15, 0.03, 0, 0, 0, 0, 0, 0, 0.03, 0.15, 0.3)  # Table 3-5, less 1, for the north
WINTER_FACTOR = (0.05, 0.02, 0, 0, 0, 0, 0, 0, 0, 0, 0.02, 0.05)  # Table 3-4, less 1, for each end beyond 35°N
TEMPERATE = np.radians(35)
HOURS_OF_DUSK, DUSK_DECAY = 3, 0.23


def field_dbuv_m(
    path: GreatCircle, layers: list[F2Layer], mhz: Floats, month: int, hours: Floats, ssn: float
) -> Floats:
    km = np.maximum(path.km, LONGEST_HOP_KM)
    count = np.ceil(km / LONGEST_HOP_KM)
    angle = elevation(km / count, HEIGHT_KM)
    way_km, gyro_mhz = count * slant_km(km / count, angle), sum(each.gyro_mhz for each in layers) / len(layers)
    ends = path.point(LONGEST_HOP_KM / 2 + 0 * km), path.point(km - LONGEST_HOP_KM / 2)
    upper_mhz = np.min([_upper_mhz(*each, path.northing, hours) for each in zip(layers, ends, strict=True)], axis=0)
    lower_mhz = _lower_mhz(path, count, angle, way_km, gyro_mhz, month, hours, ssn)
    upper, lower, used = ((each + gyro_mhz) ** 2 for each in (upper_mhz, lower_mhz, mhz))
    share = 1 - upper / (upper + lower) * (lower / used + used / upper)
    from_antipode = abs(1 - np.pi * EARTH_RADIUS_KM * np.maximum(np.rint(km / (np.pi * EARTH_RADIUS_KM)), 1) / km)
    focusing_db = np.clip(-20 * np.log10(from_antipode + 1e-9), 0, MOST_FOCUSING_DB)
    return np.asarray((139.6 - 20 * np.log10(way_km)) * share - 36.4 + focusing_db)


def _upper_mhz(layer: F2Layer, point: Point, northing: Floats, hours: Floats) -> Floats:
    def basic_mhz(hour: Floats | float) -> Floats:
        return f2_muf_mhz(LONGEST_HOP_KM, layer.critical_mhz(hour), layer.m3000(hour), layer.gyro_mhz)

    now, noon = basic_mhz(hours), basic_mhz(12 - np.degrees(point.lon) / 15)
    least = np.min([basic_mhz(hour) for hour in range(24)], axis=0)
    w, x, y = (one + (other - one) * northing for one, other in zip(EAST_WEST, NORTH_SOUTH, strict=True))
    return np.asarray(now * (1.2 + w * now / noon + x * (np.cbrt(noon / now) - 1) + y * (least / noon) ** 2))


def _lower_mhz(
    path: GreatCircle,
    count: Floats,
    angle: Floats,
    way_km: Floats,
    gyro_mhz: Floats | float,
    month: int,
    hours: Floats,
    ssn: float,
) -> Floats:
    hop_km = np.maximum(path.km, LONGEST_HOP_KM) / count
    reach_km = EARTH_RADIUS_KM * (np.arccos(EARTH_RADIUS_KM * np.cos(angle) / (EARTH_RADIUS_KM + ABSORBING_KM)) - angle)
    crossings = [
        (path.point(hop * hop_km + each), hop < count)
        for hop in range(int(np.max(count)))
        for each in (reach_km, hop_km - reach_km)
    ]
    middle = path.point(path.km / 2)
    anomaly = 1 + _in_winter(WINTER_ANOMALY, middle, month) * np.interp(
        abs(np.degrees(middle.lat)), [30, 60, 90], [0, 1, 0]
    )
    factor = 1 + sum(
        _in_winter(WINTER_FACTOR, end, month) * (abs(end.lat) > TEMPERATE) for end in (path.start, path.end)
    )
    scale = (1 + 0.009 * ssn) * secant(angle, ABSORBING_KM) / np.log(9.5e6 / way_km)

    def by_day_mhz(hour: Floats) -> Floats:
        overhead = sun(month, hour)
        sunlit = sum(np.sqrt(np.maximum(point.dot(overhead), 0)) * counts for point, counts in crossings)
        return np.asarray((5.3 * factor * np.sqrt(scale * sunlit) - gyro_mhz) * anomaly)

    night_mhz = np.sqrt(path.km / 3000)
    lower_mhz = np.maximum(by_day_mhz(hours), night_mhz)
    for ago in range(1, HOURS_OF_DUSK + 1):
        lower_mhz = np.maximum(
            lower_mhz, np.minimum(by_day_mhz(hours - ago), 2 * night_mhz) * np.exp(-DUSK_DECAY * ago)
        )
    return np.asarray(lower_mhz)


def _in_winter(northern: tuple[float, ...], point: Point, month: int) -> Floats:
    return np.where(point.z >= 0, northern[month - 1], northern[(month + 5) % 12])
