"""How strong each station's signal is at each other one, by the path alone."""

import math
from datetime import timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from maritime.propagation import Surroundings
from maritime.propagation._internal import DECILE, Circuit, GreatCircle, Spread
from maritime.signals import Flags, Floats
from maritime.sim.geography import Geography
from maritime.sim.scenario import Script, Site
from maritime.spectrum import Band, paths
from maritime.spectrum._internal import CHANNEL_70_HZ

EBN0_AT_SENSITIVITY_DB = 4  # so that calls get through as far as `maritime path` says
NOTHING_DB, STRONGEST_MF_HF_DB = -300, 60
NEAREST_KM, STEPS_PER_NEPER, STEPS = 0.01, 400, 6000  # of the table of VHF losses, which spans the earth
IONOSPHERE_S = 300  # for which it is taken to stand still
MOST_REMEMBERED = 512


class Strengths(NamedTuple):
    """At each station. `fades` marks those that the sky wave reaches better than the ground wave."""

    ebn0_db: Floats
    fades: Flags


def vhf_ebn0_db(sender: Site, km: ArrayLike, heights_m: ArrayLike, sensitivities_dbm: ArrayLike) -> Floats:
    level_dbm = 10 * np.log10(1000 * sender.power_w) - _vhf_loss_db(
        np.maximum(km, NEAREST_KM), sender.height_m, heights_m
    )
    return np.asarray(level_dbm - np.asarray(sensitivities_dbm) + EBN0_AT_SENSITIVITY_DB)


def _vhf_loss_db(km: Floats, height_m: float, heights_m: ArrayLike) -> Floats:
    mhz = CHANNEL_70_HZ / 1e6
    return paths.free_space_db(km, mhz) + paths.diffraction_db(km, mhz, (height_m, heights_m))


@lru_cache(maxsize=64)
def _vhf_losses_db(one_m: float, other_m: float) -> Floats:
    km = np.minimum(NEAREST_KM * np.exp(np.arange(STEPS) / STEPS_PER_NEPER), math.pi * paths.EARTH_RADIUS_KM)
    return _vhf_loss_db(km, one_m, other_m)


class Paths:
    """A station with several sites sends from the one that serves each listener best, and listens at them all."""

    def __init__(self, script: Script, geography: Geography, seed: int) -> None:
        self._script, self._geography, self._seed, sites = script, geography, seed % 2**63, geography.sites
        self._heights_m = np.array([each.height_m for each in sites])
        self._sensitivities_dbm = np.array([each.sensitivity_dbm for each in sites])
        self._surroundings = np.array([each.mf_hf.surroundings for each in sites])
        self._listening = {
            band: np.flatnonzero([each.receives and band in each.bands for each in sites]) for band in Band
        }
        self._remembered: dict[tuple[int, int, int], Strengths] = {}

    def one_on_vhf_db(self, sender: int, listener: int, t: float) -> float:
        """The same as `to_all` gives, far sooner, where each has one site."""
        one, other = self._geography.sites[sender], self._geography.sites[listener]
        if not (one.transmits and other.receives and Band.VHF in other.bands):
            return NOTHING_DB
        km = max(self._geography.distance_km(sender, listener, t), NEAREST_KM)
        step, part = divmod(STEPS_PER_NEPER * math.log(km / NEAREST_KM), 1)
        near_db, far_db = _vhf_losses_db(one.height_m, other.height_m)[int(step) : int(step) + 2].tolist()
        level_dbm = 10 * math.log10(1000 * one.power_w) - near_db - part * (far_db - near_db)
        return float(level_dbm - other.sensitivity_dbm + EBN0_AT_SENSITIVITY_DB)

    def to_all(self, sender: int, frequency_hz: int, t: float) -> Strengths:
        if Band.of(frequency_hz) is Band.VHF:
            return self._from_each_site(sender, frequency_hz, t)
        if (key := (sender, frequency_hz, int(t // IONOSPHERE_S))) not in self._remembered:
            if len(self._remembered) >= MOST_REMEMBERED:
                self._remembered.clear()
            self._remembered[key] = self._from_each_site(sender, frequency_hz, IONOSPHERE_S * key[-1])
        return Strengths(self._remembered[key].ebn0_db.copy(), self._remembered[key].fades.copy())

    def _from_each_site(self, sender: int, frequency_hz: int, t: float) -> Strengths:
        geography, band, count = self._geography, Band.of(frequency_hz), len(self._script.participants)
        best = Strengths(np.full(count, float(NOTHING_DB)), np.zeros(count, bool))
        listening = self._listening[band]
        if not len(listening):
            return best
        for number in np.flatnonzero(geography.owners == sender).tolist():
            site = geography.sites[number]
            if not (site.transmits and band in site.bands):
                continue
            if band is Band.VHF:
                km = geography.distances_km(number, t)[listening]
                ebn0_db = vhf_ebn0_db(site, km, self._heights_m[listening], self._sensitivities_dbm[listening])
                fades = np.zeros(len(listening), bool)
            else:
                ebn0_db, fades = self._on_mf_hf(number, frequency_hz, t)
            owners = geography.owners[listening]
            np.maximum.at(best.ebn0_db, owners, ebn0_db)
            is_best = ebn0_db >= best.ebn0_db[owners]
            best.fades[owners[is_best]] = fades[is_best]
        return best

    def _on_mf_hf(self, site: int, frequency_hz: int, t: float) -> Strengths:
        """The sky wave and the noise stray from their monthly medians, by amounts that change from hour to hour."""
        geography, listening = self._geography, self._listening[Band.of(frequency_hz)]
        when, start = self._script.start + timedelta(seconds=t), geography.position(site, t)
        path = GreatCircle((start.lat, start.lon), geography.places_deg(listening, t))
        circuit = Circuit(path, frequency_hz / 1e6, when.month, when.hour + when.minute / 60, self._script.ssn)
        noise = Spread(*np.zeros((3, len(listening))))
        for kind in np.unique(self._surroundings[listening]):
            found = circuit.noise(path.end, Surroundings(kind))
            noise = Spread(*np.where(self._surroundings[listening] == kind, found, noise))
        ground_db, sky_db = circuit.ebn0_db(geography.sites[site].mf_hf, noise)
        sky_db = sky_db + _strayed_db(self._draws(frequency_hz, t, site)[listening], *circuit.daily_deciles_db)
        noisier_db = _strayed_db(self._draws(frequency_hz, t, None)[listening], noise.upper, noise.lower)
        total_db = 10 * np.logaddexp(ground_db * math.log(10) / 10, sky_db * math.log(10) / 10) / math.log(10)
        return Strengths(np.clip(total_db - noisier_db, NOTHING_DB, STRONGEST_MF_HF_DB), sky_db > ground_db)

    def _draws(self, frequency_hz: int, t: float, site: int | None) -> Floats:
        """A standard normal number for each site: for its path with `site`, the same both ways; or for its noise."""
        from scipy.special import ndtr, ndtri

        hour, part = divmod(t / 3600, 1)
        drawn = []
        for each in (int(hour), int(hour) + 1):
            chance = np.random.default_rng([self._seed, frequency_hz, each, site is None])
            shares = ndtr(chance.standard_normal(len(self._geography.sites)))
            drawn.append(ndtri(np.clip(shares if site is None else (shares + shares[site]) % 1, 1e-6, 1 - 1e-6)))
        return np.asarray(drawn[0] * math.cos(part * math.pi / 2) + drawn[1] * math.sin(part * math.pi / 2))


def _strayed_db(draws: Floats, upper_db: Floats, lower_db: Floats) -> Floats:
    return np.asarray(draws * np.where(draws > 0, upper_db, lower_db) / DECILE)
