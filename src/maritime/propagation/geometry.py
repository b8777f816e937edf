"""Great circles, and the sun and the magnetic pole as seen from points on them. Angles are in radians."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from maritime.signals import Floats
from maritime.spectrum.paths import EARTH_RADIUS_KM

MAGNETIC_POLE_DEG = (78.5, -68.2)  # of the dipole, at the time of the maps
TILT, DAYS_IN_YEAR, EQUINOX_DAY = np.radians(23.44), 365.25, 80
DEGENERATE = 1e-9


class Point(NamedTuple):
    """A unit vector from the earth's centre: x to Greenwich, z to the north."""

    x: Floats
    y: Floats
    z: Floats

    @classmethod
    def at(cls, lat_deg: ArrayLike, lon_deg: ArrayLike) -> "Point":
        lat, lon = np.broadcast_arrays(np.radians(lat_deg), np.radians(lon_deg))
        return cls(np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat))

    @property
    def lat(self) -> Floats:
        return np.arcsin(np.clip(self.z, -1, 1))

    @property
    def lon(self) -> Floats:
        return np.arctan2(self.y, self.x)

    def dot(self, other: "Point") -> Floats:
        return self.x * other.x + self.y * other.y + self.z * other.z

    @property
    def magnetic_lat(self) -> Floats:
        return np.arcsin(np.clip(self.dot(_MAGNETIC_POLE), -1, 1))

    def local_hour(self, hour_utc: ArrayLike) -> Floats:
        return np.asarray((np.asarray(hour_utc) + np.degrees(self.lon) / 15) % 24)


_MAGNETIC_POLE = Point.at(*MAGNETIC_POLE_DEG)


def sun(month: int, hour_utc: ArrayLike) -> Point:
    """In the middle of the month. Its product with a point is the cosine of its zenith angle there."""
    season = 2 * np.pi * ((month - 0.5) / 12 - EQUINOX_DAY / DAYS_IN_YEAR)
    return Point.at(np.degrees(np.arcsin(np.sin(TILT) * np.sin(season))), 15 * (12 - np.asarray(hour_utc)))


class GreatCircle:
    """Between ends that coincide or are opposite, it is taken to set out eastwards."""

    def __init__(
        self, start_deg: tuple[ArrayLike, ArrayLike], end_deg: tuple[ArrayLike, ArrayLike], long_way: bool = False
    ):
        self.start, self.end = start, end = Point.at(*start_deg), Point.at(*end_deg)
        cosine = start.dot(end)
        across = [one - cosine * other for one, other in zip(end, start, strict=True)]
        sine = np.sqrt(sum(each**2 for each in across))
        east, sign = (-np.sin(start.lon), np.cos(start.lon), 0 * start.z), -1 if long_way else 1
        self._heading = [
            sign * np.where(sine > DEGENERATE, one / np.maximum(sine, DEGENERATE), other)
            for one, other in zip(across, east, strict=True)
        ]
        short_km = EARTH_RADIUS_KM * np.arctan2(sine, cosine)
        self.km: Floats = 2 * np.pi * EARTH_RADIUS_KM - short_km if long_way else short_km

    def point(self, km: ArrayLike) -> Point:
        angle = np.asarray(km) / EARTH_RADIUS_KM
        cosine, sine = np.cos(angle), np.sin(angle)
        return Point(
            *(start * cosine + heading * sine for start, heading in zip(self.start, self._heading, strict=True))
        )

    @property
    def bearing_deg(self) -> Floats:
        (x, y, z), lat, lon = self._heading, self.start.lat, self.start.lon
        north = z * np.cos(lat) - np.sin(lat) * (x * np.cos(lon) + y * np.sin(lon))
        return np.asarray(np.degrees(np.arctan2(y * np.cos(lon) - x * np.sin(lon), north)) % 360)

    @property
    def northing(self) -> Floats:
        """At its middle: 0 where it runs east and west, and 1 where north and south."""
        rise = self.point(self.km / 2 + np.pi / 2 * EARTH_RADIUS_KM).z
        share = abs(rise) / np.maximum(np.cos(self.point(self.km / 2).lat), DEGENERATE)
        return np.asarray(np.arcsin(np.minimum(share, 1)) / (np.pi / 2))


def destination(lat_deg: float, lon_deg: float, bearing_deg: ArrayLike, km: ArrayLike) -> tuple[Floats, Floats]:
    """In degrees."""
    lat, bearing, angle = np.radians(lat_deg), np.radians(bearing_deg), np.asarray(km) / EARTH_RADIUS_KM
    north = np.clip(np.sin(lat) * np.cos(angle) + np.cos(lat) * np.sin(angle) * np.cos(bearing), -1, 1)
    turn = np.arctan2(
        np.sin(bearing) * np.sin(angle), np.cos(lat) * np.cos(angle) - np.sin(lat) * np.sin(angle) * np.cos(bearing)
    )
    return np.degrees(np.arcsin(north)), (lon_deg + np.degrees(turn) + 180) % 360 - 180
