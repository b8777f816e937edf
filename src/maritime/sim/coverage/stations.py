"""What one coast station covers."""

import math
from typing import NamedTuple

import numpy as np

from maritime import dsc
from maritime.propagation import Surroundings, ground_wave_dbuv_m
from maritime.propagation._internal import (
    MONOPOLE_GAIN,
    Circuit,
    GreatCircle,
    Point,
    destination,
    field_for_0_db,
    land,
    noise_at,
)
from maritime.signals import Flags, Floats
from maritime.sim.air import CURVE, CURVE_DB
from maritime.sim.chart import Chart
from maritime.sim.criteria import Criteria
from maritime.sim.geography import KM_PER_NM
from maritime.sim.scenario import Participant, Site, usual_site
from maritime.sim.strengths import vhf_ebn0_db
from maritime.spectrum import Band
from maritime.spectrum._internal import TELEPHONY_BY_DISTRESS_HZ

CLASSES = {Band.VHF: "ADHM", Band.MF: "AE", Band.HF: "AE"}
DISTRESS_MHZ = np.array([hz / 1e6 for hz in TELEPHONY_BY_DISTRESS_HZ if Band.of(hz) is not Band.VHF])
BEARINGS, RANGES = 72, 64  # of the polar grid on which MF/HF is worked out
TELEPHONY_MHZ, TELEPHONY_HZ, NAVTEX_MHZ, NAVTEX_HZ = 2.182, 3000, 0.518, 500
AREAS = ("A1", "A2", "NAVTEX")


class Layer(NamedTuple):
    """VHF is the same at every hour."""

    equipment: str
    band: Band
    hour_utc: int | None


class Job(NamedTuple):
    chart: Chart
    shape: tuple[int, int]
    hours_utc: tuple[int, ...]
    month: int
    ssn: float
    criteria: Criteria


class Reach(NamedTuple):
    """Each array is [row, column]."""

    chances: dict[Layer, Floats]
    areas: dict[str, Flags]


class _Polar:
    """Points around a site, closer together near it; and the way from them to the cells of the chart."""

    def __init__(self, site: Site, job: Job) -> None:
        here, (lats, lons) = (site.position.lat, site.position.lon), job.chart.grid(*job.shape)
        to_cells = GreatCircle(here, (lats[:, None], lons))
        self.cells_km, farthest_km = to_cells.km, max(float(to_cells.km.max()), 1)
        ranges_km = np.maximum(farthest_km * np.linspace(0, 1, RANGES) ** 2, 0.1)
        self.path = GreatCircle(here, destination(*here, np.arange(BEARINGS)[:, None] * 360 / BEARINGS, ranges_km))
        self._places = [to_cells.bearing_deg * BEARINGS / 360, np.sqrt(to_cells.km / farthest_km) * (RANGES - 1)]

    def on_chart(self, values: Floats) -> Floats:
        from scipy.ndimage import map_coordinates

        return np.asarray(map_coordinates(np.r_[values, values[:1]], self._places, np.float32, order=1, mode="nearest"))


def reach_of(job: Job, station: Participant) -> Reach:
    """An alert may be heard at one site and answered from another, but on the same frequency."""
    heard: dict[tuple[Layer, int], Floats] = {}
    answered: dict[tuple[Layer, int], Floats] = {}
    areas = {name: np.zeros(job.shape, bool) for name in AREAS}
    for site in station.sites:
        polar = _Polar(site, job)
        for key, up, down in (*_on_vhf(site, polar), *_on_mf_hf(site, polar, job)):
            heard[key] = np.maximum(heard.get(key, 0), up * site.receives)
            answered[key] = np.maximum(answered.get(key, 0), down * site.transmits)
        for name, inside in _areas(site, polar, job).items():
            areas[name] |= inside
    chances: dict[Layer, Floats] = {}
    for (layer, number), up in heard.items():  # the best frequency alone counts, as they fail together
        chances[layer] = np.maximum(chances.get(layer, 0), up * answered[layer, number]).astype(np.float16)
    return Reach(chances, areas)


Ways = list[tuple[tuple[Layer, int], Floats, Floats]]  # for a layer and a frequency: to the coast, and back


def _on_vhf(site: Site, polar: _Polar) -> Ways:
    def chance(sender: Site, receiver: Site) -> Floats:
        km = np.geomspace(0.01, max(polar.cells_km.max(), 1), 4000)
        ebn0_db = np.interp(polar.cells_km, km, vhf_ebn0_db(sender, km, receiver.height_m, receiver.sensitivity_dbm))
        return np.asarray(np.interp(ebn0_db, CURVE_DB, CURVE.vhf))

    ships = {name: usual_site(dsc.EquipmentClass(name)) for name in CLASSES[Band.VHF] if Band.VHF in site.bands}
    return [((Layer(name, Band.VHF, None), 0), chance(ship, site), chance(site, ship)) for name, ship in ships.items()]


def _on_mf_hf(site: Site, polar: _Polar, job: Job) -> Ways:
    numbers = [number for number, mhz in enumerate(DISTRESS_MHZ) if Band.of(mhz * 1e6) in site.bands]
    if not numbers:
        return []
    hours = np.reshape(job.hours_utc, (-1, 1, 1, 1))
    circuit = Circuit(polar.path, DISTRESS_MHZ[numbers, None, None], job.month, hours, job.ssn)
    ashore, aboard = (
        circuit.noise(polar.path.start, site.mf_hf.surroundings),
        circuit.noise(polar.path.end, Surroundings.SHIP),
    )
    down, ways = np.maximum(*circuit.chances(site.mf_hf, aboard)), []
    ups = {
        name: np.maximum(*circuit.chances(usual_site(dsc.EquipmentClass(name)).mf_hf, ashore))
        for name in CLASSES[Band.HF]
    }
    for when, which in np.ndindex(len(hours), len(numbers)):
        band, back = Band.of(DISTRESS_MHZ[numbers[which]] * 1e6), polar.on_chart(down[when, which])
        for name, up in ups.items():
            ways.append(
                ((Layer(name, band, job.hours_utc[when]), numbers[which]), polar.on_chart(up[when, which]), back)
            )
    return ways


def _areas(site: Site, polar: _Polar, job: Job) -> dict[str, Flags]:
    """The noise is that which the noisiest hour exceeds on one day in ten."""
    criteria, path, found = job.criteria, polar.path, {}
    if Band.VHF in site.bands and site.receives:
        range_nm = criteria.a1_factor * (math.sqrt(site.height_m) + math.sqrt(criteria.a1_ship_height_m))
        found["A1"] = polar.cells_km <= range_nm * KM_PER_NM
    if Band.MF not in site.bands:
        return found
    stretches = land.along(path) if land.is_installed() else None

    def margin_db(mhz: float, watts: float, point: Point, surroundings: Surroundings, bandwidth_hz: float) -> Floats:
        noise = noise_at(point, mhz, job.month, np.arange(2, 24, 4)[:, None, None], surroundings)
        field = ground_wave_dbuv_m(path.km, mhz, eirp_w=MONOPOLE_GAIN * watts, land=stretches)
        return polar.on_chart(field - field_for_0_db(np.max(noise.median + noise.upper, axis=0), mhz, bandwidth_hz))

    if site.receives:
        watts = criteria.a2_power_w * 10 ** (-criteria.a2_mean_below_peak_db / 10) * criteria.a2_efficiency
        needed_db = criteria.a2_over_noise_db + criteria.a2_fading_db
        found["A2"] = margin_db(TELEPHONY_MHZ, watts, path.start, site.mf_hf.surroundings, TELEPHONY_HZ) >= needed_db
    if site.transmits:
        watts = criteria.navtex_power_w * criteria.navtex_efficiency
        found["NAVTEX"] = (
            margin_db(NAVTEX_MHZ, watts, path.end, Surroundings.SHIP, NAVTEX_HZ) >= criteria.navtex_over_noise_db
        )
    return found
