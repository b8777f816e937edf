"""Loss along a radio path: free space (ITU-R P.525-4) and diffraction (P.526-15, whose equations are cited).

The functions take numbers or arrays. Antenna heights are above the surface.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from maritime.errors import InvalidValue

__all__ = ["Link", "diffraction_db", "field_strength_dbuv_m", "free_space_db", "knife_edge_db", "terrain_db"]

Floats = NDArray[np.floating]

EARTH_RADIUS_KM = 6371.0
LIGHT_M_PER_US = 299.792458
LOWEST_MHZ = 10  # section 3; below it the ground wave needs the GRWAVE program
FARTHEST_KM = 20_040
GROUNDS = {"sea": (80, 5.0), "land": (22, 0.003)}  # permittivity, and conductivity in S/m, as in P.452
REFERENCE_SENSITIVITY_DBM = -107.0  # M.489-2, 1.3.1: 2 µV e.m.f. from 50 ohms
SHIP_POWER_W = 25.0  # M.489-2, 1.2.4
FAR_FROM_X = 1.6  # the normalised distance at which equation 17a takes over from 17b
HIGH_FROM_B = 2  # and the normalised height at which 18 takes over from 18a
LARGEST_BEND_RAD = 0.2  # section 4.1
CLEAR_BELOW_V = -0.78  # equation 31: an edge further below the path costs nothing
LEAST_PROFILE_POINTS = 3  # the two ends, and something between them


def _positive(name: str, value: ArrayLike, most: float = 1e9) -> Floats:
    array = np.asarray(value, float)
    if not np.all((array > 0) & (array <= most)):
        raise InvalidValue(f"the {name} must be above 0, and at most {most:,.0f}")
    return array


def free_space_db(km: ArrayLike, mhz: ArrayLike) -> Floats:
    """P.525-4 equation 3."""
    wavelengths = 1000 * _positive("distance in km", km) * _positive("frequency in MHz", mhz) / LIGHT_M_PER_US
    if np.any(wavelengths < 1):
        raise InvalidValue("the free-space formula does not hold within a wavelength of the antenna")
    return np.asarray(20 * np.log10(4 * np.pi * wavelengths))


def field_strength_dbuv_m(km: ArrayLike, eirp_w: ArrayLike) -> Floats:
    """In free space; P.525-4 equation 1."""
    return np.asarray(20 * np.log10(1e3 * np.sqrt(30 * _positive("power", eirp_w)) / _positive("distance in km", km)))


def diffraction_db(
    km: ArrayLike,
    mhz: ArrayLike,
    heights_m: tuple[ArrayLike, ArrayLike],
    *,
    ground: str = "sea",
    polarisation: str = "vertical",
    k_factor: float = 4 / 3,
) -> Floats:
    """The loss beyond that of free space over a smooth earth, at any distance (section 3.2)."""
    km, mhz = _positive("distance in km", km, FARTHEST_KM), _positive("frequency in MHz", mhz)
    h1, h2 = (_positive("antenna height in m", height, 20_000) for height in heights_m)
    if np.any(mhz < LOWEST_MHZ):
        raise InvalidValue(f"P.526-15 gives diffraction only from {LOWEST_MHZ} MHz; for ground wave below, see P.368")
    if ground not in GROUNDS or polarisation not in ("vertical", "horizontal"):
        raise InvalidValue("the ground is sea or land, and the polarisation vertical or horizontal")
    radius_km = EARTH_RADIUS_KM * _positive("k factor", k_factor)
    grazing_km = 500 * (km / (np.sqrt(h1) + np.sqrt(h2))) ** 2  # 24; it exceeds the radius beyond the horizon (21)
    if np.any(_admittance(radius_km, mhz, ground, polarisation) > 1):
        raise InvalidValue("the surface admittance K exceeds 1, where P.526-15 (3.1.1.1) does not hold; see P.368")
    first_term = _first_term_db(km, mhz, h1, h2, np.minimum(radius_km, grazing_km), ground, polarisation)

    m, c = np.minimum(250 * km**2 / (radius_km * (h1 + h2)), 10), (h1 - h2) / (h1 + h2)  # 22e, 22d
    b = 2 * np.sqrt((m + 1) / (3 * m)) * np.cos(np.pi / 3 + np.arccos(1.5 * c * np.sqrt(3 * m / (m + 1) ** 3)) / 3)
    d1, d2 = km * (1 + b) / 2, km * (1 - b) / 2
    clearance_m = ((h1 - 500 * d1**2 / radius_km) * d2 + (h2 - 500 * d2**2 / radius_km) * d1) / km  # 22
    required_m = 0.552 * np.sqrt(np.maximum(1000 * d1 * d2 * LIGHT_M_PER_US / (mhz * km), 1e-12))  # 23
    within_sight = np.maximum(1 - clearance_m / required_m, 0) * np.maximum(first_term, 0)  # 25
    return np.where(grazing_km >= radius_km, first_term, within_sight)


def _admittance(radius_km: Floats, mhz: Floats, ground: str, polarisation: str) -> Floats:
    """K, equations 11a and 12a."""
    permittivity, conductivity = GROUNDS[ground]
    losses = (18_000 * conductivity / mhz) ** 2
    horizontal = 0.36 * (radius_km * mhz) ** (-1 / 3) * ((permittivity - 1) ** 2 + losses) ** -0.25
    return np.asarray(horizontal * np.sqrt(permittivity**2 + losses) if polarisation == "vertical" else horizontal)


def _first_term_db(
    km: Floats, mhz: Floats, h1: Floats, h2: Floats, radius_km: Floats, ground: str, polarisation: str
) -> Floats:
    """Section 3.1.1."""
    k = _admittance(radius_km, mhz, ground, polarisation)
    beta = (1 + 1.6 * k**2 + 0.67 * k**4) / (1 + 4.5 * k**2 + 1.53 * k**4)  # 16
    x = 2.188 * beta * mhz ** (1 / 3) * radius_km ** (-2 / 3) * km  # 14a
    gain = np.where(x >= FAR_FROM_X, 11 + 10 * np.log10(x) - 17.6 * x, -20 * np.log10(x) - 5.6488 * x**1.425)  # 17
    for height_m in (h1, h2):
        b = beta * 9.575e-3 * beta * mhz ** (2 / 3) * radius_km ** (-1 / 3) * height_m  # 15a, 18b
        above = np.maximum(b, HIGH_FROM_B) - 1.1
        high, low = 17.6 * np.sqrt(above) - 5 * np.log10(above) - 8, 20 * np.log10(b + 0.1 * b**3)
        height_gain = np.where(b > HIGH_FROM_B, high, low)
        gain = gain + np.maximum(height_gain, 2 + 20 * np.log10(k))  # 18
    return np.asarray(-gain)


def knife_edge_db(height_m: ArrayLike, d1_km: ArrayLike, d2_km: ArrayLike, mhz: ArrayLike) -> Floats:
    """For an edge that stands `height_m` above the line between the antennas (equations 26 and 31)."""
    nearness = 1e-3 / _positive("distance in km", d1_km) + 1e-3 / _positive("distance in km", d2_km)
    if np.any(np.asarray(height_m) * nearness > LARGEST_BEND_RAD):
        raise InvalidValue("the edge bends the path by more than the 0.2 rad for which P.526-15 (4.1) holds")
    return _edge_db(np.asarray(height_m) * np.sqrt(2 * _positive("frequency in MHz", mhz) / LIGHT_M_PER_US * nearness))


def _edge_db(v: Floats) -> Floats:
    return np.where(v > CLEAR_BELOW_V, 6.9 + 20 * np.arcsinh(v - 0.1) / np.log(10), 0)


def _bullington_db(km: Floats, ground_m: Floats, start_m: float, end_m: float, mhz: float, radius_km: float) -> float:
    """Section 4.5.1, with heights taken from the line between the antennas."""
    d, inner = km[-1], km[1:-1]
    above_m = ground_m[1:-1] + 500 * inner * (d - inner) / radius_km - (start_m * (d - inner) + end_m * inner) / d
    if above_m.max() > 0:  # one edge where the two horizon rays meet: 49, 53 and 54
        slope, back_slope = (above_m / inner).max(), (above_m / (d - inner)).max()
        inner = back_slope * d / (slope + back_slope)
        above_m = slope * inner
    edge_db = _edge_db(np.max(above_m * np.sqrt(0.002 * d * mhz / (LIGHT_M_PER_US * inner * (d - inner)))))  # 51, 55
    return float(edge_db + (1 - np.exp(-edge_db / 6)) * (10 + 0.02 * d))  # 57


def terrain_db(
    profile: ArrayLike,
    mhz: float,
    heights_m: tuple[float, float],
    *,
    ground: str = "land",
    polarisation: str = "vertical",
    k_factor: float = 4 / 3,
) -> float:
    """Bullington loss with its smooth-earth correction (4.5.2), over rows of (km, metres above the sea)."""
    points = np.asarray(profile, float)
    is_table = points.shape[1:] == (2,) and len(points) >= LEAST_PROFILE_POINTS
    if not is_table or not np.isfinite(points).all() or min(np.diff(points[:, 0])) <= 0:
        raise InvalidValue("a profile has at least three rows of distance and height, with the distances rising")
    km, ground_m, radius_km = points[:, 0] - points[0, 0], points[:, 1], EARTH_RADIUS_KM * k_factor
    d, tops_m = km[-1], ground_m[[0, -1]] + _positive("antenna height in m", heights_m)
    v1 = np.diff(km) @ (ground_m[1:] + ground_m[:-1])  # 58
    v2 = np.diff(km) @ (ground_m[1:] * (2 * km[1:] + km[:-1]) + ground_m[:-1] * (km[1:] + 2 * km[:-1]))  # 59
    smooth_m = np.array([2 * v1 * d - v2, v2 - v1 * d]) / d**2  # 60
    above_m = (ground_m - np.interp(km, [0, d], tops_m))[1:-1]  # 61d
    if above_m.max() > 0:
        angles = np.array([(above_m / km[1:-1]).max(), (above_m / (d - km[1:-1])).max()])
        smooth_m -= above_m.max() * angles / angles.sum()  # 62
    h1, h2 = tops_m - np.minimum(smooth_m, ground_m[[0, -1]])  # 63, 64
    sphere_db = diffraction_db(d, mhz, (h1, h2), ground=ground, polarisation=polarisation, k_factor=k_factor)
    correction_db = float(sphere_db) - _bullington_db(km, 0 * km, h1, h2, mhz, radius_km)
    return _bullington_db(km, ground_m, tops_m[0], tops_m[1], mhz, radius_km) + max(correction_db, 0)  # 66


@dataclass(frozen=True, slots=True, kw_only=True)
class Link:
    """A transmitter and a receiver on a smooth earth. `gain_db` is that of both antennas, less their feeders."""

    heights_m: tuple[float, float]
    mhz: float = 156.525
    power_w: float = SHIP_POWER_W
    gain_db: float = 0.0
    sensitivity_dbm: float = REFERENCE_SENSITIVITY_DBM
    ground: str = "sea"
    polarisation: str = "vertical"
    k_factor: float = 4 / 3

    @property
    def sent_dbm(self) -> float:
        """The level that would be received if the path had no loss."""
        return float(10 * np.log10(1000 * _positive("power in W", self.power_w)) + self.gain_db)

    def diffraction_db(self, km: ArrayLike) -> Floats:
        return diffraction_db(
            km, self.mhz, self.heights_m, ground=self.ground, polarisation=self.polarisation, k_factor=self.k_factor
        )

    def level_dbm(self, km: ArrayLike) -> Floats:
        return np.asarray(self.sent_dbm - free_space_db(km, self.mhz) - self.diffraction_db(km))

    def margin_db(self, km: ArrayLike) -> Floats:
        return self.level_dbm(km) - self.sensitivity_dbm

    def range_km(self) -> float:
        """Where the margin first runs out."""
        km = np.geomspace(1.01e-3 * LIGHT_M_PER_US / _positive("frequency in MHz", self.mhz), FARTHEST_KM, 4000)
        return float(np.interp(0, -np.minimum.accumulate(self.margin_db(km)), km, left=0))
