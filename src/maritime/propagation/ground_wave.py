"""The ground wave (ITU-R P.368), by NTIA's LFMF; and over mixed paths, by Millington's method."""

import warnings
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from maritime.errors import InvalidValue
from maritime.signals import Flags, Floats

LOWEST_MHZ, HIGHEST_MHZ = 0.01, 30
MONOPOLE_EIRP_W = 3000  # of 1 kW into a short monopole, which the curves are for
UNATTENUATED_DBUV_M = 109.54  # at 1 km
REFRACTIVITY = 315
KM = np.geomspace(0.001, 10_000, 321)
FAINTEST_DB = -400


class Ground(NamedTuple):
    permittivity: float
    conductivity_s_m: float


LAND = Ground(22, 0.003)


@lru_cache(maxsize=256)
def _curve_db(mhz: float, ground: Ground) -> Floats:
    """The loss beyond that of a perfect plane, at each of `KM`. It is smooth enough to interpolate."""
    try:
        from ITS.Propagation.LFMF import LFMF, Polarization
    except (ImportError, OSError):
        warnings.warn(
            "proplib-lfmf has no build for this machine, so the ground wave is only roughly right", stacklevel=2
        )
        return rough_curve_db(mhz, ground)
    fields = [LFMF(0, 0, mhz, 1000, REFRACTIVITY, km, *ground, Polarization.Vertical).E__dBuVm for km in KM]
    return np.asarray(np.maximum(fields + 20 * np.log10(KM) - UNATTENUATED_DBUV_M, FAINTEST_DB))


def rough_curve_db(mhz: float, ground: Ground) -> Floats:
    """Norton's flat earth, and the first term of diffraction around a sphere."""
    numerical = np.pi * KM * mhz / 0.3 / np.hypot(ground.permittivity + 1, 18_000 * ground.conductivity_s_m / mhz)
    flat_db = 20 * np.log10((2 + 0.3 * numerical) / (2 + numerical + 0.6 * numerical**2))
    around = KM * np.cbrt(mhz) / 190
    return np.asarray(np.maximum(flat_db - 7.7 * around * around / (around + 1.2), FAINTEST_DB))


def _attenuation_db(km: Floats, mhz: float, ground: Ground) -> Floats:
    return np.asarray(np.interp(km, KM, _curve_db(mhz, ground), right=FAINTEST_DB))


def ground_wave_dbuv_m(
    km: ArrayLike,
    mhz: ArrayLike,
    *,
    eirp_w: ArrayLike = MONOPOLE_EIRP_W,
    ground: tuple[float, float] = (70, 5),
    land: ArrayLike | None = None,
) -> Floats:
    """Between antennas on the ground. By default it is for 1 kW into a short monopole, over the sea.

    `ground` is the permittivity, and the conductivity in S/m. `land[..., stretch]` marks which of some equal
    stretches of each path are land instead.
    """
    km, mhz, surface = np.asarray(km, float), np.asarray(mhz, float), Ground(*ground)
    if not (np.all(km > 0) and np.isfinite(km).all() and np.all(np.asarray(eirp_w) > 0)):
        raise InvalidValue("a distance and a power must be numbers above 0")
    if not np.all((mhz >= LOWEST_MHZ) & (mhz <= HIGHEST_MHZ)):
        raise InvalidValue(f"the ground wave is known from {LOWEST_MHZ} to {HIGHEST_MHZ} MHz")
    if not (surface.permittivity >= 1 and surface.conductivity_s_m > 0):
        raise InvalidValue("a permittivity is at least 1, and a conductivity above 0")
    field = UNATTENUATED_DBUV_M - 20 * np.log10(km) + 10 * np.log10(np.divide(eirp_w, MONOPOLE_EIRP_W))
    for each in np.unique(mhz).tolist():
        loss_db = _attenuation_db(km, each, surface)
        if land is not None and np.any(land):
            loss_db = loss_db + _millington_db(km, each, surface, np.asarray(land, bool))
        field = field + np.where(mhz == each, loss_db, 0)
    return np.asarray(field)


def _millington_db(km: Floats, mhz: float, surface: Ground, land: Flags) -> Floats:
    """Each stretch of land costs what the land's curve loses on the sea's over it, seen from each end in turn."""
    edges_km = np.multiply.outer(km, np.linspace(0, 1, land.shape[-1] + 1))
    behind_db = _curve_db(mhz, LAND) - _curve_db(mhz, surface)
    is_known = _curve_db(mhz, LAND) > FAINTEST_DB
    costs_db = np.diff(np.interp(edges_km, KM[is_known], behind_db[is_known]))
    return np.asarray(np.sum(land * (costs_db + costs_db[..., ::-1]), axis=-1) / 2)
