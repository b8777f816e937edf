"""Land and sea, from the 0.1° grid that landmetrics bundles. It takes large lakes for land."""

import warnings
from functools import cache
from importlib.util import find_spec

import numpy as np
from numpy.typing import ArrayLike

from maritime._support import extras
from maritime.propagation.geometry import GreatCircle
from maritime.signals import Flags, Floats

CELLS_PER_DEGREE = 10
STRETCHES = 48  # of a path
SHORE_KM = 8  # of either end, which the grid is too coarse to judge: a station is taken to stand by the water


def why_missing() -> str:
    return f"land is left out, as that needs landmetrics; {extras.how_to_install('land')}"


@cache
def is_installed() -> bool:
    return find_spec("landmetrics") is not None


@cache
def _distances_km() -> Floats:
    """[row from the south, column from 180°W] to the nearest land; negative inland."""
    data, netcdf = (extras.load(each, extra="land") for each in ("landmetrics.data", "netCDF4"))
    path = data.grid_path("distance_to_land", 1 / CELLS_PER_DEGREE, 0, download=False)
    with warnings.catch_warnings(action="ignore"), netcdf.Dataset(path) as file:
        file.set_auto_maskandscale(False)
        return np.asarray(file["distance_to_land"][:])


def is_land(lat_deg: ArrayLike, lon_deg: ArrayLike) -> Flags:
    grid = _distances_km()
    rows = np.rint((np.asarray(lat_deg) + 90) * CELLS_PER_DEGREE).astype(int)
    return np.asarray(
        grid[rows, np.rint((np.asarray(lon_deg) + 180) * CELLS_PER_DEGREE).astype(int) % grid.shape[1]] <= 0
    )


def along(path: GreatCircle) -> Flags:
    """[..., stretch]: which of the equal stretches of each path are land."""
    km = np.multiply.outer((np.arange(STRETCHES) + 0.5) / STRETCHES, path.km)
    point, is_between = path.point(km), np.minimum(km, path.km - km) > SHORE_KM
    return np.moveaxis(is_land(np.degrees(point.lat), np.degrees(point.lon)) & is_between, 0, -1)


def shores(lats_deg: Floats, lons_deg: Floats) -> list[Floats]:
    """Closed outlines of the land in a grid, each [point, (column, row)]."""
    from scipy.ndimage import map_coordinates

    rows, columns = np.meshgrid((lats_deg + 90) * CELLS_PER_DEGREE, (lons_deg + 180) * CELLS_PER_DEGREE, indexing="ij")
    km = map_coordinates(_distances_km(), [rows, columns], float, order=1, mode="grid-wrap")
    tracer = extras.load("contourpy", extra="land").contour_generator(z=np.pad(km, 1, constant_values=1e5))
    return [each - 1 for each in tracer.lines(0.5)]
