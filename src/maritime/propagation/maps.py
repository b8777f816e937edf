"""The ITU's numerical maps of the ionosphere and of noise.

Their coefficients come from dvoacap, and no other module touches it. Its own functions take one point at a time,
so the series are summed here.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from maritime._support.untyped import Foreign
from maritime.propagation.geometry import Point
from maritime.signals import Floats, Indices

F2_MAP, M3000_MAP = 3, 4
HIGHEST_MAPPED_SSN = 150  # beyond which foF2 rises no further: HFBC-84, 3.2.1.2.2.2.1
FIELD_DEGREE, GYRO_MHZ_PER_GAUSS = 6, 2.8
NEAR_POLE = np.radians(89.9)
LONG_PATH_KM, MOST_POWERS = 2500, 13


@cache
def _coefficients(month: int) -> Foreign:
    from dvoacap.fourier_maps import FourierMaps

    maps = FourierMaps()
    maps.set_conditions(month, 0, 0)
    return maps


def _magnetic_field(point: Point) -> tuple[Floats, Floats]:
    """The modified dip, and the gyrofrequency in MHz, at 300 km: Gauss's series with the coefficients of 1960."""
    from dvoacap import geomagnetic as model

    lat = np.clip(point.lat, -NEAR_POLE, NEAR_POLE)
    sine, cosine, lon = np.sin(lat), np.cos(lat), point.lon
    north = east = down = np.zeros_like(lat)
    diagonal = np.ones_like(lat), np.zeros_like(lat)  # a Legendre function, and its slope
    for m in range(FIELD_DEGREE + 1):
        (value, slope), (value_before, slope_before) = diagonal, (0 * lat, 0 * lat)
        along, across = np.cos(m * lon), np.sin(m * lon)
        for n in range(m, FIELD_DEGREE + 1):
            if n > m:
                later = sine * value - model.CT[n, m] * value_before
                later_slope = sine * slope - cosine * value - model.CT[n, m] * slope_before
                value_before, slope_before, value, slope = value, slope, later, later_slope
            g, h = model.AR ** (n + 2) * model.G[n, m], model.AR ** (n + 2) * model.H[n, m]
            down = down + (n + 1) * value * (g * along + h * across)
            north = north + slope * (g * along + h * across)
            east = east + m * value * (h * along - g * across) / cosine
        diagonal = cosine * diagonal[0], cosine * diagonal[1] + sine * diagonal[0]
    level = np.hypot(north, east)
    return np.arctan(np.arctan2(down, level) / np.sqrt(cosine)), GYRO_MHZ_PER_GAUSS * np.hypot(level, down)


class F2Layer:
    """Above some points, at any hour (Recommendation P.1239)."""

    def __init__(self, point: Point, month: int, ssn: float) -> None:
        maps, share = _coefficients(month), min(ssn, HIGHEST_MAPPED_SSN) / 100
        dip, self.gyro_mhz = _magnetic_field(point)
        self._critical, self._m3000 = (
            _in_space(maps.ikim[kind], dip, point) @ ((1 - share) * table[0] + share * table[1])
            for kind, table in ((F2_MAP, maps.xf2cof), (M3000_MAP, maps.xfm3cf))
        )

    def critical_mhz(self, hour_utc: ArrayLike) -> Floats:
        return np.maximum(_in_time(self._critical, hour_utc), 0.5)

    def m3000(self, hour_utc: ArrayLike) -> Floats:
        return _in_time(self._m3000, hour_utc)


def _in_space(last_terms: Indices, dip: Floats, point: Point) -> Floats:
    """[..., term]. `last_terms` has the number of the last term for each harmonic of longitude."""
    powers = np.vander(np.sin(dip).ravel(), MOST_POWERS, increasing=True)
    terms, turn = [powers[:, : last_terms[0] + 1]], np.ravel(point.x + 1j * point.y)
    for harmonic, count in enumerate(np.diff(last_terms[:-1]) // 2, 1):
        wave = powers[:, :count] * (turn**harmonic)[:, None]
        terms.append(np.ascontiguousarray(wave).view(float))
    return np.concatenate(terms, axis=1).reshape(*np.shape(dip), -1)


def _in_time(series: Floats, hour_utc: ArrayLike) -> Floats:
    angles = np.multiply.outer(np.radians(15 * np.asarray(hour_utc) - 180), np.arange(1, series.shape[-1] // 2 + 1))
    sines = np.einsum("...k,...k->...", series[..., 1::2], np.sin(angles))
    return np.asarray(series[..., 0] + sines + np.einsum("...k,...k->...", series[..., 2::2], np.cos(angles)))


def auroral_loss_db(point: Point, path_km: Floats, month: int, hour_utc: ArrayLike) -> Floats:
    """L_h of HFBC-84, Tables 3-1 and 3-2: the excess system loss, less what it is at low latitudes."""
    table, magnetic_deg = _coefficients(month).sys, np.degrees(point.magnetic_lat)
    rows = np.where(path_km > LONG_PATH_KM, 4, 1)
    hours = ((point.local_hour(hour_utc) - 1) // 3).astype(int) % 8 + np.where(magnetic_deg < 0, 8, 0)
    lats = np.clip((abs(magnetic_deg) - 35) // 5, 0, 8).astype(int)
    return np.asarray(table[rows, hours, lats] - table[rows, hours, 0])


class Spread(NamedTuple):
    """A median, and how far its upper and lower deciles lie from it, in dB."""

    median: Floats
    upper: Floats
    lower: Floats


def atmospheric_noise(point: Point, mhz: ArrayLike, month: int, hour_utc: ArrayLike) -> Spread:
    """Fa of P.372, which is mapped for blocks of four hours; between their middles it is interpolated."""
    maps, log_mhz = _coefficients(month), np.log10(mhz)
    lat, half_lon = point.lat + np.pi / 2, point.lon % (2 * np.pi) / 2
    by_lon = np.sin(np.multiply.outer(half_lon, np.arange(1, 17)))
    by_lon[..., -1] = 1
    by_lat = np.sin(np.multiply.outer(lat, np.arange(1, 30)))
    blocks, southern = (point.local_hour(hour_utc) - 2) / 4, point.z < 0
    parts = []
    for block in range(6):
        weight = np.maximum(0, 1 - abs((blocks - block + 3) % 6 - 3))
        if weight.any():
            line = maps.coef_fixed_abp[block]
            at_1_mhz = line[0] + line[1] * lat + np.sum(by_lon @ maps.coef_fixed_p[block] * by_lat, axis=-1)
            north, south = (_at_frequency(maps, each, at_1_mhz, log_mhz) for each in (block, block + 6))
            parts.append([weight * np.where(southern, *pair) for pair in zip(south, north, strict=True)])
    return Spread(*(np.asarray(sum(each)) for each in zip(*parts, strict=True)))


def _at_frequency(maps: Foreign, block: int, at_1_mhz: Floats, log_mhz: Floats) -> Spread:
    (slope, offset), one_mhz, here = maps.fam[block].astype(float), -0.75, (8 * 2**log_mhz - 11) / 4
    grade = at_1_mhz * (2 - np.polyval(slope, one_mhz)) - np.polyval(offset, one_mhz)
    deciles = (np.polyval(maps.dud[side, block], np.minimum(log_mhz, np.log10(20))) for side in (0, 1))
    return Spread(grade * np.polyval(slope, here) + np.polyval(offset, here), *deciles)
