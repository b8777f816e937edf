"""What is on the air, and how well each station hears it."""

import math
from collections import defaultdict, deque
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maritime import dsc
from maritime.sim.geography import Geography
from maritime.sim.scenario import Link, Outage, Scenario, script_of
from maritime.sim.strengths import NOTHING_DB, Paths, Strengths
from maritime.spectrum import Band
from maritime.spectrum._internal import TELEPHONY_BY_DISTRESS_HZ, PerBand

# The share of calls that `maritime.modem` reads right, against Eb/N0 in dB; see docs/performance.md.
CURVE_DB = (-1, 0, 1, 2, 3, 4, 5)
CURVE = PerBand(vhf=(0, 0.07, 0.28, 0.69, 0.94, 0.985, 1), mf_hf=(0, 0.005, 0.11, 0.44, 0.835, 0.98, 1))
FADING_DB, FADING_CURVE = (0, 2, 4, 6, 8, 10, 12, 16), (0, 0.03, 0.25, 0.62, 0.86, 0.95, 0.985, 1)
AUDIBLE_DB, BUSY_DB = -6, 0
MEMORY_S = 60  # longer than any transmission
RECOGNISED_S = PerBand(vhf=0.017, mf_hf=0.2)  # two characters


class Signal:
    """One transmission's Eb/N0 in dB at each station, worked out only for those that listen."""

    def __init__(self, air: "Air", sender: int, frequency_hz: int, t: float) -> None:
        self._air, self._sender, self._frequency_hz, self._t = air, sender, frequency_hz, t
        self._is_plain = Band.of(frequency_hz) is Band.VHF and air.is_plain(sender)

    @cached_property
    def everywhere(self) -> Strengths:
        self._is_plain = False
        return self._air.strengths(self._sender, self._frequency_hz, self._t)

    def __getitem__(self, station: int) -> float:
        if self._is_plain and station != self._sender and self._air.is_plain(station):
            return self._air.paths.one_on_vhf_db(self._sender, station, self._t)
        return float(self.everywhere.ebn0_db[station])

    def fades_at(self, station: int) -> bool:
        return not self._is_plain and bool(self.everywhere.fades[station])


@dataclass(frozen=True, slots=True, eq=False)
class Burst:
    sender: int
    call: dsc.Call
    frequency_hz: int
    start_s: float
    end_s: float
    began_s: float  # of the transmission that it is part of
    ebn0_db: Signal

    @property
    def on_vhf(self) -> bool:
        return Band.of(self.frequency_hz) is Band.VHF


class Air:
    """Stations are numbered as in the scenario."""

    def __init__(self, scenario: Scenario, seed: int = 0) -> None:
        script = script_of(scenario)
        self._people, self._bursts = script.participants, deque[Burst]()
        self.index = {each.mmsi: number for number, each in enumerate(self._people)}
        self.geography = Geography(self._people)
        self.paths = Paths(script, self.geography, seed)
        self._deaf = {band: np.array([band not in each.bands for each in self._people]) for band in Band}
        self._links: dict[int, list[tuple[int, Link]]] = defaultdict(list)
        for link in script.links:
            one, other = (self.index[mmsi] for mmsi in link.between)
            self._links[one].append((other, link))
            self._links[other].append((one, link))
        self._special = {*self._links, *(number for number, each in enumerate(self._people) if len(each.sites) > 1)}
        self._faults: list[tuple[list[int], Outage]] = []

    def add_fault(self, fault: Outage) -> None:
        self._faults.append((ends := [self.index[mmsi] for mmsi in fault.stations], fault))
        self._special.update(ends)

    def is_plain(self, station: int) -> bool:
        """Whether the path alone decides what it hears."""
        return station not in self._special

    def is_down(self, station: int, t: float) -> bool:
        return any(ends == [station] and fault.at_s <= t < fault.until_s for ends, fault in self._faults)

    def strengths(self, sender: int, frequency_hz: int, t: float) -> Strengths:
        """Links and faults overrule the paths."""
        band, (ebn0_db, fades) = Band.of(frequency_hz), self.paths.to_all(sender, frequency_hz, t)
        links = [(other, link) for other, link in self._links.get(sender, ()) if band in (link.bands or Band)]
        for other, _ in links:
            ebn0_db[other], fades[other] = NOTHING_DB, False
        for other, link in links:
            named_hz = [hz for each in link.frequencies_hz for hz in (each, TELEPHONY_BY_DISTRESS_HZ.get(each))]
            if frequency_hz in (named_hz or [frequency_hz]):
                ebn0_db[other] = link.ebn0_db
        for ends, fault in self._faults:
            if fault.at_s <= t < fault.until_s and (sender in ends or len(ends) == 1):
                ebn0_db[ends] = NOTHING_DB
        ebn0_db[self._deaf[band]] = ebn0_db[sender] = NOTHING_DB
        return Strengths(ebn0_db, fades)

    def add(self, burst: Burst) -> None:
        while self._bursts and self._bursts[0].end_s < burst.began_s - MEMORY_S:
            self._bursts.popleft()
        self._bursts.append(burst)

    def during(self, start_s: float, end_s: float) -> list[Burst]:
        return [each for each in self._bursts if each.start_s < end_s - 1e-6 and each.end_s > start_s + 1e-6]

    def is_busy(self, station: int, frequency_hz: object, t: float) -> bool:
        """A signal takes a moment to recognise, which is how calls come to collide."""
        return any(
            each.frequency_hz == frequency_hz
            and each.start_s <= t < each.end_s
            and t >= each.began_s + RECOGNISED_S.on(Band.of(each.frequency_hz))
            and each.ebn0_db[station] > BUSY_DB
            for each in self._bursts
        )


def chance_of_reading(burst: Burst, receiver: int, rivals: list[Burst]) -> float:
    """Another call on the frequency counts as noise."""
    ebn0_db = burst.ebn0_db[receiver] - 10 * math.log10(1 + sum(10 ** (each.ebn0_db[receiver] / 10) for each in rivals))
    if ebn0_db >= FADING_DB[-1]:
        return 1
    if burst.ebn0_db.fades_at(receiver):
        return float(np.interp(ebn0_db, FADING_DB, FADING_CURVE))
    return float(np.interp(ebn0_db, CURVE_DB, CURVE.on(Band.of(burst.frequency_hz))))
