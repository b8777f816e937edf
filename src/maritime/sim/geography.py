"""Where each station and each of its sites is, as time goes by."""

import math
from collections.abc import Sequence

import numpy as np

from maritime.signals import Floats, Indices
from maritime.sim.scenario import Participant
from maritime.spectrum import Position
from maritime.spectrum.paths import EARTH_RADIUS_KM

KM_PER_NM = 1.852


class Geography:
    """Each station follows a great circle. Sites are numbered with every station's own first, and the others after."""

    def __init__(self, people: Sequence[Participant]) -> None:
        own = [(number, each.sites[0], each.speed_kn, each.course_deg) for number, each in enumerate(people)]
        further = [(number, site, 0.0, 0.0) for number, each in enumerate(people) for site in each.sites[1:]]
        owners, self.sites, speeds_kn, courses_deg = zip(*own, *further, strict=True)
        self.owners: Indices = np.array(owners)
        lat, lon = np.radians([(each.position.lat, each.position.lon) for each in self.sites]).T
        east, course = np.stack([-np.sin(lon), np.cos(lon), 0 * lon], axis=1), np.radians(courses_deg)[:, None]
        self._start = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=1)
        self._heading = east * np.sin(course) + np.cross(self._start, east) * np.cos(course)
        self._turn_rates = np.array(speeds_kn)[:, None] * KM_PER_NM / 3600 / EARTH_RADIUS_KM
        self._tracks = np.c_[self._start, self._heading, self._turn_rates].tolist()

    def _vector(self, site: int, t: float) -> tuple[float, float, float]:
        x, y, z, dx, dy, dz, rate = self._tracks[site]
        cosine, sine = math.cos(rate * t), math.sin(rate * t)
        return x * cosine + dx * sine, y * cosine + dy * sine, z * cosine + dz * sine

    def _vectors(self, t: float) -> Floats:
        return np.asarray(self._start * np.cos(self._turn_rates * t) + self._heading * np.sin(self._turn_rates * t))

    def position(self, site: int, t: float) -> Position:
        if not self._tracks[site][-1]:
            return Position(self.sites[site].position.lat, self.sites[site].position.lon)
        x, y, z = self._vector(site, t)
        return Position(math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x)))

    def places_deg(self, sites: Indices, t: float) -> tuple[Floats, Floats]:
        x, y, z = self._vectors(t)[sites].T
        return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))

    def distance_km(self, one: int, other: int, t: float) -> float:
        return 2 * EARTH_RADIUS_KM * math.asin(min(1, math.dist(self._vector(one, t), self._vector(other, t)) / 2))

    def distances_km(self, site: int, t: float) -> Floats:
        places = self._vectors(t)
        return np.asarray(EARTH_RADIUS_KM * np.arccos(np.clip(places @ places[site], -1, 1)))
