"""The geometry of one hop, and the highest frequency that it carries (HFBC-84, 3.2.1.2). Angles are in radians."""

import numpy as np

from maritime.signals import Floats
from maritime.spectrum.paths import EARTH_RADIUS_KM

E_HEIGHT_KM, LONGEST_HOP_KM, SHORT_HOP_KM = 110, 4000, 800
LOWEST_ANGLE = np.radians(3)
RISE = (0.096, 0.181, 0.088, -0.090, -0.424, -0.591, 0.74)


def elevation(hop_km: Floats, height_km: Floats | float) -> Floats:
    half = hop_km / (2 * EARTH_RADIUS_KM)
    return np.asarray(np.arctan2(np.cos(half) - EARTH_RADIUS_KM / (EARTH_RADIUS_KM + height_km), np.sin(half)))


def secant(angle: Floats, height_km: float) -> Floats:
    """Of the angle at which a ray meets a layer."""
    return np.asarray((1 - (EARTH_RADIUS_KM * np.cos(angle) / (EARTH_RADIUS_KM + height_km)) ** 2) ** -0.5)


def slant_km(hop_km: Floats, angle: Floats) -> Floats:
    half = hop_km / (2 * EARTH_RADIUS_KM)
    return np.asarray(2 * EARTH_RADIUS_KM * np.sin(half) / np.maximum(np.cos(angle + half), 1e-9))


def f2_muf_mhz(hop_km: Floats | float, critical_mhz: Floats, m3000: Floats, gyro_mhz: Floats) -> Floats:
    overhead_mhz, farthest_mhz = critical_mhz + gyro_mhz / 2, 1.1 * critical_mhz * m3000
    far_share = np.polyval([1.26e-14, -1.3e-10, 4.1e-7, -1.2e-4, 0], hop_km)
    share = np.where(np.less(hop_km, SHORT_HOP_KM), 1.64e-7 * np.square(hop_km), far_share)
    return np.asarray(overhead_mhz + (farthest_mhz - overhead_mhz) * share)


def hop_muf_mhz(hop_km: Floats, critical_mhz: Floats, m3000: Floats, gyro_mhz: Floats, e_mhz: Floats) -> Floats:
    """The same by P.533, 3.5.1.1, which allows for the E layer beneath."""
    x = np.maximum(critical_mhz / e_mhz, 2)
    b = m3000 - 0.124 + (m3000**2 - 4) * (0.0215 + 0.005 * np.sin(7.854 / x - 1.9635))
    longest_km = np.minimum(
        4780 + np.polyval([688_900, -49_720, 2140, 12_610], x**-2) * (1 / b - 0.303), LONGEST_HOP_KM
    )
    share = np.minimum(hop_km / longest_km, 1)
    rise, rise_at_3000 = (np.polyval(RISE, 1 - 2 * each) for each in (share, 3000 / longest_km))
    return np.asarray((1 + rise / rise_at_3000 * (b - 1)) * critical_mhz + gyro_mhz / 2 * (1 - share))


def fewest_hops(km: Floats, height_km: Floats) -> Floats:
    """That keep the ray above the lowest angle at which an antenna is of use."""
    half = np.arccos(EARTH_RADIUS_KM * np.cos(LOWEST_ANGLE) / (EARTH_RADIUS_KM + height_km)) - LOWEST_ANGLE
    return np.asarray(km // np.minimum(2 * EARTH_RADIUS_KM * half, LONGEST_HOP_KM) + 1)
