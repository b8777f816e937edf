"""Coverage as a page, and as GeoJSON."""

import base64
import calendar
import json
import struct
import zlib
from itertools import groupby
from pathlib import Path

import numpy as np

from maritime._support import pages
from maritime._support.files import replacing
from maritime._support.untyped import Record
from maritime.signals import Flags, Indices
from maritime.sim.chart import Chart
from maritime.sim.coverage.network import Coverage

CHANCES = (0.1, 0.5, 0.75, 0.9, 0.99)
CHANCE_COLOURS = ("f7f7f7", "dbe9f6", "b5d4e9", "7fb9da", "3f8fc5", "0f4f96")
AREA_COLOURS = {"beyond them": "f7f7f7", "NAVTEX only": "e4d5f0", "A2": "9fd0a8", "A1": "22804a"}
GAP_COLOURS = {"covered": "cfe3f2", "by one station alone": "f3c04f", "gap": "c8483c"}


def save_geojson(coverage: Coverage, path: Path) -> None:
    features = [
        _feature(
            {"kind": "site", "station": str(each.mmsi), "name": site.name},
            "Point",
            [site.position.lon, site.position.lat],
        )
        for each in coverage.stations
        for site in each.sites
    ]
    for about, cells in coverage.regions():
        if cells.any():
            features.append(_feature(about, "MultiPolygon", _rectangles(cells, coverage.job.chart)))
    with replacing(path) as draft:
        draft.write_text(
            json.dumps({"type": "FeatureCollection", "features": features}, separators=(",", ":")), "utf-8"
        )


def _feature(properties: Record, kind: str, coordinates: object) -> Record:
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def _rectangles(cells: Flags, chart: Chart) -> list[list[list[list[float]]]]:
    """One for each run of cells in a row, anticlockwise, and cut at the 180° meridian as RFC 7946 asks."""
    lats = np.linspace(chart.north, chart.south, len(cells) + 1).round(4).tolist()
    lons = np.linspace(chart.west, chart.east, cells.shape[1] + 1).round(4).tolist()
    rows, columns = np.nonzero(np.diff(cells, axis=1, prepend=False, append=False))
    polygons = []
    for row, first, beyond in zip(rows[::2], columns[::2], columns[1::2], strict=True):
        north, south = lats[row], lats[row + 1]
        for turn in (0, 360):
            west, east = round(max(lons[first] - turn, -180), 4), round(min(lons[beyond] - turn, 180), 4)
            if west < east:
                polygons.append([[[west, south], [east, south], [east, north], [west, north], [west, south]]])
    return polygons


def save_page(coverage: Coverage, title: str, path: Path) -> None:
    areas = np.select([coverage.areas[name] for name in ("A1", "A2", "NAVTEX")], [3, 2, 1])
    frail = {name: np.any([each[name] for each in coverage.losses], axis=0) for name in coverage.gaps}
    pages.save(
        Path(__file__).with_name("coverage.html"),
        path,
        title=f"Coverage: {title}",
        coverage=coverage,
        chart=coverage.job.chart,
        month=calendar.month_name[coverage.job.month],
        regions=[about for about, _ in coverage.regions()],
        areas=_picture(areas, *AREA_COLOURS.values()),
        gaps={
            name: _picture(np.where(each, 2, frail[name]), *GAP_COLOURS.values())
            for name, each in coverage.gaps.items()
        },
        chances={
            key: [(layer.hour_utc, _picture(np.digitize(chance, CHANCES), *CHANCE_COLOURS)) for layer, chance in layers]
            for key, layers in groupby(coverage.chances.items(), key=lambda item: item[0][:2])
        },
        area_key=AREA_COLOURS,
        gap_key=GAP_COLOURS,
        chance_key=dict(zip(("under 10%", *(f"from {each:.0%}" for each in CHANCES)), CHANCE_COLOURS, strict=True)),
    )


def _picture(indices: Indices, *colours: str) -> str:
    """A PNG file with a palette, as a data URL."""
    height, width = indices.shape
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0),
        b"PLTE" + bytes.fromhex("".join(colours)),
        b"IDAT" + zlib.compress(np.pad(indices.astype(np.uint8), ((0, 0), (1, 0))).tobytes()),
        b"IEND",
    )
    body = b"".join(struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks)
    return "data:image/png;base64," + base64.b64encode(b"\x89PNG\r\n\x1a\n" + body).decode()
