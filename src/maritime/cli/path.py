"""maritime path"""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support.files import read_text
from maritime._support.untyped import Parsed, Record
from maritime.cli.output import json_option, say, say_json, warn
from maritime.cli.values import POSITION
from maritime.errors import InvalidValue
from maritime.spectrum import Position

if TYPE_CHECKING:
    from maritime.spectrum.paths import Link

LINES = {
    "km": "distance         {:7.1f} km",
    "bearing_deg": "bearing          {:7.1f}°",
    "free_space_db": "free-space loss  {:7.1f} dB",
    "diffraction_db": "diffraction loss {:7.1f} dB",
    "field_dbuv_m": "field strength   {:7.1f} dBµV/m",
    "level_dbm": "received level   {:7.1f} dBm",
    "margin_db": "margin           {:7.1f} dB",
    "range_km": "range            {:7.1f} km",
}


@click.command(context_settings={"show_default": True})
@click.option("--km", type=float, help="The distance. Without one, only the range is given.")
@click.option("--from", "start", type=POSITION, help="With --to, in place of --km.")
@click.option("--to", "end", type=POSITION)
@click.option("--profile", metavar="FILE", help="In place of --km: lines of distance (km) and ground height (m).")
@click.option("--mhz", type=float, default=156.525)
@click.option("--heights", "heights_m", type=(float, float), metavar="H1 H2", help="Of the antennas, in metres.")
@click.option("--power-w", type=float, default=25.0)
@click.option("--gain-db", type=float, default=0.0, help="Of both antennas, less their feeders.")
@click.option("--sensitivity-dbm", type=float, default=-107.0)
@click.option("--ground", type=click.Choice(["sea", "land"]), help="Sea, or land with --profile.")
@click.option("--polarisation", type=click.Choice(["vertical", "horizontal"]), default="vertical")
@click.option("--k-factor", type=float, default=4 / 3, show_default="4/3", help="Of the earth's effective radius.")
@click.option("--plot", type=Path, metavar="OUT.png", help="Draw the level against distance, on a smooth earth.")
@json_option
def path(
    km: float | None,
    start: Position | None,
    end: Position | None,
    profile: str | None,
    plot: Path | None,
    as_json: bool,
    **radio: Parsed,
) -> None:
    """Path loss, received level and range."""
    from maritime.spectrum import paths

    if (start is None) != (end is None) or sum(each is not None for each in (km, start, profile)) > 1:
        raise InvalidValue("give only one of: --km, --from with --to, or --profile")
    if not math.isfinite(radio["gain_db"] + radio["sensitivity_dbm"]):
        raise InvalidValue("the gain and the sensitivity must be numbers")
    if not radio["heights_m"] and (profile or plot or (km is None and not start)):
        raise InvalidValue("give the antennas' --heights, in metres")
    radio["ground"] = radio["ground"] or ("land" if profile else "sea")
    link = paths.Link(**radio)
    points = _read_profile(profile) if profile else []
    result: dict[str, float | None] = dict.fromkeys(LINES)
    if start and end:
        km, result["bearing_deg"] = start.distance_km(end), start.bearing_deg(end)
    elif points:
        km = points[-1][0] - points[0][0]
    if link.heights_m:
        result |= _over_the_earth(link, km, points)
    else:
        warn("diffraction needs the antennas' --heights")
    if km is not None:
        result |= {"km": km, "free_space_db": float(paths.free_space_db(km, link.mhz))}
    if as_json:
        say_json({key: value and round(value, 3) for key, value in result.items()})
    else:
        say(*(LINES[key].format(value) for key, value in result.items() if value is not None))
    if plot:
        _draw(link, km, plot)


def _over_the_earth(link: Link, km: float | None, points: list[list[float]]) -> dict[str, float]:
    from maritime.spectrum import paths

    result = {} if points else {"range_km": link.range_km()}
    if km is None:
        return result
    surface: Record = {"ground": link.ground, "polarisation": link.polarisation, "k_factor": link.k_factor}
    loss_db = float(
        paths.terrain_db(points, link.mhz, link.heights_m, **surface) if points else link.diffraction_db(km)
    )
    level_dbm = link.sent_dbm - float(paths.free_space_db(km, link.mhz)) - loss_db
    return result | {
        "diffraction_db": loss_db,
        "field_dbuv_m": float(paths.field_strength_dbuv_m(km, link.power_w)) - loss_db,
        "level_dbm": level_dbm,
        "margin_db": level_dbm - link.sensitivity_dbm,
    }


def _read_profile(name: str) -> list[list[float]]:
    points: list[list[float]] = []
    for number, line in enumerate(read_text(name).splitlines(), 1):
        line = line.partition("#")[0].replace('"', "").strip(" \t,;\xa0")
        if re.search("[;\t]", line):
            line = line.replace(",", ".")  # a decimal comma
        try:
            km, height_m = map(float, re.split(r"[,;|\s]+", line))
            points.append([km, height_m])
        except ValueError:
            if line and (points or line[0].isdigit() or re.search(r"[,;|\t] ?-?[0-9.]+$", line)):  # or else a heading
                raise InvalidValue(f"{name}, line {number}: {line[:40]!r} is not a distance and a height") from None
    if not points:
        raise InvalidValue(f"{name}: it has no lines of distance and height")
    return points


def _draw(link: Link, km: float | None, out: Path) -> None:
    import numpy as np

    from maritime._support import plots

    distances_km = np.linspace(0.01, 1.3, 400) * max(link.range_km(), km or 0, 5)
    figure = plots.new_figure(7, 4)
    axes = figure.subplots()
    axes.plot(distances_km, link.level_dbm(distances_km), label="received level")
    axes.axhline(link.sensitivity_dbm, color="C3", label=f"sensitivity, reached at {link.range_km():.0f} km")
    title = f"{link.power_w:g} W on {link.mhz:g} MHz, from {link.heights_m[0]:g} m to {link.heights_m[1]:g} m"
    axes.set(xlabel="Distance (km)", ylabel="dBm", title=title)
    axes.grid(alpha=0.25)
    axes.legend()
    plots.save_figure(figure, out)
