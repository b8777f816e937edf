"""Where the stations are, what is on the air, and how well each of them hears it."""

import math
from collections import defaultdict, deque
from dataclasses import dataclass

import numpy as np

from maritime import dsc
from maritime.sim.scenario import Link, Scenario, script_of
from maritime.spectrum import Band, Position, paths
from maritime.spectrum._internal import PerBand
from maritime.spectrum.paths import EARTH_RADIUS_KM, Floats

EBN0_AT_SENSITIVITY_DB = 4  # so that calls get through as far as `maritime path` says
# The share of calls that `maritime.modem` reads right, against Eb/N0 in dB; see docs/performance.md.
CURVE_DB = (-1, 0, 1, 2, 3, 4, 5)
CURVE = PerBand(vhf=(0, 0.07, 0.28, 0.69, 0.94, 0.985, 1), mf_hf=(0, 0.005, 0.11, 0.44, 0.835, 0.98, 1))
AUDIBLE_DB, BUSY_DB, NOTHING_DB = -6, 0, -300
# Up to each frequency in MHz, a flat range in km. This is no sky-wave prediction.
RANGES_KM = ((4, 300), (6, 600), (8, 1200), (12, 3000), (16, 5000), (30, 8000))
EDGE_DB, NEAR_DB = 12, 40
MEMORY_S = 60  # longer than any transmission
KM_PER_NM = 1.852


@dataclass(frozen=True, slots=True, eq=False)
class Burst:
    sender: int
    call: dsc.Call
    frequency_hz: int
    start_s: float
    end_s: float
    began_s: float  # of the transmission that it is part of
    ebn0_db: Floats  # at each station

    @property
    def on_vhf(self) -> bool:
        return Band.of(self.frequency_hz) is Band.VHF


class Air:
    """Stations are numbered as in the scenario."""

    def __init__(self, scenario: Scenario) -> None:
        people = script_of(scenario).participants
        self._people, self._bursts = people, deque[Burst]()
        self.index = {each.mmsi: number for number, each in enumerate(people)}
        lat, lon, course = np.radians([(each.position.lat, each.position.lon, each.course_deg) for each in people]).T
        east = np.stack([-np.sin(lon), np.cos(lon), 0 * lon], axis=1)
        self._start = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=1)
        self._heading = east * np.sin(course)[:, None] + np.cross(self._start, east) * np.cos(course)[:, None]
        self._turn_rate = np.array([[each.speed_kn * KM_PER_NM / 3600 / EARTH_RADIUS_KM] for each in people])
        self._heights_m = np.array([each.height_m for each in people])
        self._noise_dbm = np.array([each.sensitivity_dbm - EBN0_AT_SENSITIVITY_DB for each in people])
        self._deaf = {band: np.array([band not in each.bands for each in people]) for band in Band}
        self._links: dict[int, list[tuple[int, Link]]] = defaultdict(list)
        for link in script_of(scenario).links:
            one, other = (self.index[mmsi] for mmsi in link.between)
            self._links[one].append((other, link))
            self._links[other].append((one, link))
        self._faults = [([self.index[mmsi] for mmsi in fault.stations], fault) for fault in script_of(scenario).faults]

    def position(self, station: int, t: float) -> Position:
        """Each station follows a great circle."""
        if not self._people[station].speed_kn:
            return self._people[station].position
        angle = self._turn_rate.item(station) * t
        pairs = zip(self._start[station].tolist(), self._heading[station].tolist(), strict=True)
        x, y, z = (start * math.cos(angle) + heading * math.sin(angle) for start, heading in pairs)
        return Position(math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x)))

    def distances_km(self, station: int, t: float) -> Floats:
        places = self._start * np.cos(self._turn_rate * t) + self._heading * np.sin(self._turn_rate * t)
        return np.asarray(EARTH_RADIUS_KM * np.arccos(np.clip(places @ places[station], -1, 1)))

    def is_down(self, station: int, t: float) -> bool:
        return any(ends == [station] and fault.at_s <= t < fault.until_s for ends, fault in self._faults)

    def signals_db(self, sender: int, frequency_hz: int, t: float) -> Floats:
        km, band, mhz = np.maximum(self.distances_km(sender, t), 0.01), Band.of(frequency_hz), frequency_hz / 1e6
        if band is Band.VHF:
            loss_db = paths.free_space_db(km, mhz) + paths.diffraction_db(
                km, mhz, (self._heights_m[sender], self._heights_m)
            )
            ebn0_db = 10 * np.log10(1000 * self._people[sender].power_w) - loss_db - self._noise_dbm
        else:
            range_km = next(range_km for below_mhz, range_km in RANGES_KM if mhz < below_mhz)
            ebn0_db = np.where(km <= range_km, np.minimum(EDGE_DB + 20 * np.log10(range_km / km), NEAR_DB), NOTHING_DB)
        links = [(other, link) for other, link in self._links.get(sender, ()) if band in (link.bands or Band)]
        ebn0_db[[other for other, _ in links]] = NOTHING_DB
        for other, link in links:
            if frequency_hz in (link.frequencies_hz or [frequency_hz]):
                ebn0_db[other] = link.ebn0_db
        for ends, fault in self._faults:
            if fault.at_s <= t < fault.until_s and (sender in ends or len(ends) == 1):
                ebn0_db[ends] = NOTHING_DB
        ebn0_db[self._deaf[band]] = ebn0_db[sender] = NOTHING_DB
        return np.asarray(ebn0_db)

    def add(self, burst: Burst) -> None:
        while self._bursts and self._bursts[0].end_s < burst.began_s - MEMORY_S:
            self._bursts.popleft()
        self._bursts.append(burst)

    def during(self, start_s: float, end_s: float) -> list[Burst]:
        return [each for each in self._bursts if each.start_s < end_s - 1e-6 and each.end_s > start_s + 1e-6]

    def is_busy(self, station: int, frequency_hz: object, t: float) -> bool:
        """A signal takes two characters to recognise, which is how calls come to collide."""
        return any(
            each.frequency_hz == frequency_hz and each.ebn0_db[station] > BUSY_DB
            and each.start_s <= t < each.end_s and t >= each.began_s + (0.017 if each.on_vhf else 0.2)
            for each in self._bursts
        )  # fmt: skip


def chance_of_reading(burst: Burst, receiver: int, overlapping: list[Burst]) -> float:
    """Another call on the frequency counts as noise."""
    rivals = (each for each in overlapping if each.frequency_hz == burst.frequency_hz and each is not burst)
    noise = 1 + sum(10 ** (each.ebn0_db[receiver] / 10) for each in rivals)
    curve = CURVE.on(Band.of(burst.frequency_hz))
    return float(np.interp(burst.ebn0_db[receiver] - 10 * np.log10(noise), CURVE_DB, curve))
