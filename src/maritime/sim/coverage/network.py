"""What the coast stations cover together, and what each adds."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np

from maritime._support.untyped import Record
from maritime.errors import InvalidValue
from maritime.propagation._internal import land
from maritime.signals import Flags, Floats
from maritime.sim.chart import NM_PER_DEGREE, Chart
from maritime.sim.coverage.stations import AREAS, Job, Layer, reach_of
from maritime.sim.geography import KM_PER_NM
from maritime.sim.scenario import Participant, Scenario, script_of
from maritime.spectrum import Band

MARGIN_NM = {Band.VHF: 60, Band.MF: 300, Band.HF: 1500}  # of the usual chart, by the farthest-reaching band
MOST_VALUES = 2e9  # of stations times cells times layers; each takes two bytes
SURE = 0.9999


@dataclass(frozen=True)
class Coverage:
    """Arrays are [row, column]. A class covers a point if some band gives it the wanted chance at every hour."""

    job: Job
    stations: list[Participant]
    is_sea: Flags
    chances: dict[Layer, Floats]
    areas: dict[str, Flags]
    gaps: dict[str, Flags]  # by class
    losses: list[dict[str, Flags]]  # for each station, by class: what is covered only while it works

    def km2(self, cells: Flags) -> int:
        chart, (rows, columns) = self.job.chart, self.job.shape
        cell_deg2 = (chart.north - chart.south) / rows * (chart.east - chart.west) / columns
        widths = np.cos(np.radians(chart.grid(rows, columns)[0]))
        return round(float((cells & self.is_sea).sum(axis=1) @ widths) * cell_deg2 * (NM_PER_DEGREE * KM_PER_NM) ** 2)

    def regions(self) -> Iterator[tuple[Record, Flags]]:
        """Each with what describes it."""
        found: list[tuple[Record, Flags]] = [
            ({"kind": "area", "name": name}, cells) for name, cells in self.areas.items()
        ]
        for (equipment, band, hour_utc), chance in self.chances.items():
            about = {"kind": "covered", "class": equipment, "band": str(band), "hour_utc": hour_utc}
            found.append((about, chance >= self.job.criteria.chance))
        found += [({"kind": "gap", "class": equipment}, cells) for equipment, cells in self.gaps.items()]
        for station, losses in zip(self.stations, self.losses, strict=True):
            about = {"kind": "loss", "station": str(station.mmsi), "name": station.name}
            found += [(about | {"class": equipment}, cells) for equipment, cells in losses.items()]
        sea_km2 = max(self.km2(self.is_sea), 1)
        for about, cells in found:
            yield about | {"km2": (km2 := self.km2(cells)), "share": round(km2 / sea_km2, 4)}, cells & self.is_sea


def coverage_of(
    scenario: Scenario,
    *,
    chart: Chart | None,
    cells: int,
    hours_utc: tuple[int, ...],
    executor: Executor | None = None,
    advance: Callable[[float], None] = lambda share: None,
) -> Coverage:
    """The stations are taken to fail independently, which flatters the sky wave."""
    script = script_of(scenario)
    if not (stations := [each for each in script.participants if each.is_coast]):
        raise InvalidValue("the scenario has no coast station")
    if len(stations) * cells**2 * 4 * (1 + len(hours_utc)) > MOST_VALUES:
        raise InvalidValue(
            f"that is more than the limit of {MOST_VALUES:,.0f} values; lower --grid, or name fewer hours"
        )
    margin_nm = max(MARGIN_NM[band] for each in stations for band in each.bands)
    chart = chart or Chart.around(
        [site.position for each in stations for site in each.sites], margin_nm=margin_nm, aspect=1.3
    )
    job, reaches = Job(chart, (cells, cells), hours_utc, script.start.month, script.ssn, script.criteria), []
    for reach in (executor.map if executor else map)(partial(reach_of, job), stations):
        reaches.append(reach)
        advance(1 / len(stations))
    layers = sorted({layer for each in reaches for layer in each.chances}, key=_in_order)
    missed = {layer: np.prod([_missed(each.chances, layer, job) for each in reaches], axis=0) for layer in layers}
    covered = _covered(missed, job)
    losses = []
    for reach in reaches:
        without = _covered({layer: missed[layer] / _missed(reach.chances, layer, job) for layer in layers}, job)
        losses.append({equipment: covered[equipment] & ~without[equipment] for equipment in covered})
    areas = {name: np.any([each.areas[name] for each in reaches], axis=0) for name in AREAS}
    areas["A2"] &= ~areas["A1"]
    lats, lons = chart.grid(cells, cells)
    is_sea = ~land.is_land(lats[:, None], lons) if land.is_installed() else np.ones(job.shape, bool)
    chances, gaps = {layer: 1 - each for layer, each in missed.items()}, {name: ~each for name, each in covered.items()}
    return Coverage(job, stations, is_sea, chances, areas, gaps, losses)


def _in_order(layer: Layer) -> tuple[str, int, int]:
    return layer.equipment, list(Band).index(layer.band), layer.hour_utc or 0


def _missed(chances: dict[Layer, Floats], layer: Layer, job: Job) -> Floats:
    return 1 - SURE * chances[layer].astype(float) if layer in chances else np.ones(job.shape)


def _covered(missed: dict[Layer, Floats], job: Job) -> dict[str, Flags]:
    def at(equipment: str, hour_utc: int) -> Flags:
        bands = [
            each
            for layer, each in missed.items()
            if layer.equipment == equipment and layer.hour_utc in (None, hour_utc)
        ]
        return np.asarray(np.min(bands, axis=0) <= 1 - job.criteria.chance)

    classes = dict.fromkeys(layer.equipment for layer in missed)
    return {each: np.all([at(each, hour) for hour in job.hours_utc], axis=0) for each in classes}
