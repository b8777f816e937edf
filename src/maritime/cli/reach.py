"""maritime reach"""

from __future__ import annotations

import calendar
import math
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support.untyped import Parsed
from maritime.cli.output import json_option, say, say_json, warn
from maritime.cli.values import POSITION
from maritime.errors import InvalidValue
from maritime.spectrum import Band, Position
from maritime.spectrum._internal import TELEPHONY_BY_DISTRESS_HZ

if TYPE_CHECKING:
    from maritime.propagation import Prediction

DSC_MHZ = tuple(hz / 1e6 for hz in TELEPHONY_BY_DISTRESS_HZ if Band.of(hz) is not Band.VHF)
HOURS, MOST_FREQUENCIES = 24, 100
NEAREST_KM, ANTIPODE_KM, NEAR_ANTIPODE_KM = 0.1, 20_015, 100
SHADES = " ·░▒▓█"
DECIMALS = {"ground_dbuv_m": 2, "sky_dbuv_m": 2, "basic_muf_mhz": 2, "noise_fa_db": 2, "ebn0_db": 1, "error_db": 0}
DECIMALS |= dict.fromkeys(("reliability", "reliability_low", "reliability_high"), 3)


@click.command()
@click.option("--from", "start", type=POSITION, required=True, help="The ship.")
@click.option("--to", "end", type=POSITION, required=True, help="The coast station.")
@click.option("--mhz", type=float, multiple=True, help="Repeatable. By default, the six DSC distress frequencies.")
@click.option("--month", type=click.IntRange(1, 12), help="By default, this one.")
@click.option("--ssn", type=float, default=70, help="The smoothed sunspot number, on the scale in use before 2015.")
@click.option("--power-w", type=float, default=100.0, help="Into a ship's whip.")
@click.option("--eirp-w", type=float, help="In place of a station's power and antenna.")
@click.option(
    "--noise",
    type=click.Choice(["quiet-rural", "rural", "residential", "city", "ship"]),
    default="quiet-rural",
    help="Around the receiver; quiet-rural by default.",
)
@click.option("--land/--no-land", "over_land", default=True, help="Whether land on the way weakens the ground wave.")
@click.option("--plot", type=Path, metavar="OUT.png", help="Draw the day.")
@json_option
def reach(start: Position, end: Position, plot: Path | None, as_json: bool, **options: Parsed) -> None:
    """Which MF/HF frequency gets a call through, and when."""
    import numpy as np

    from maritime import propagation
    from maritime._support.plots import require_picture
    from maritime.propagation._internal import GreatCircle, land

    mhz, month, ends = (
        options["mhz"] or DSC_MHZ,
        options["month"] or datetime.now(UTC).month,
        [(each.lat, each.lon) for each in (start, end)],
    )
    if plot:
        require_picture(plot)
    if len(mhz) > MOST_FREQUENCIES:
        raise InvalidValue(f"give at most {MOST_FREQUENCIES} frequencies")
    _require_path(float(GreatCircle(ends[0], ends[1]).km))
    found = propagation.predict(
        ends[0],
        ends[1],
        mhz,
        month=month,
        hour_utc=np.arange(HOURS)[:, None],
        ssn=options["ssn"],
        sender=replace(propagation.SHIP, power_w=options["power_w"], eirp_w=options["eirp_w"]),
        receiver=replace(propagation.COAST, surroundings=propagation.Surroundings(options["noise"])),
        over_land=options["over_land"],
    )
    if options["over_land"] and not land.is_installed():
        warn(land.why_missing())
    if np.isnan(found.sky_dbuv_m).any():
        warn("below 1.6 MHz only the ground wave is predicted; at night the sky wave may carry much further")
    title = f"{found.km[0, 0]:,.0f} km, in {calendar.month_name[month]}, at a sunspot number of {options['ssn']:g}"
    if as_json:
        _say_records(found, mhz)
    else:
        _say_table(found, mhz, title)
    if plot:
        _draw(found, mhz, title, plot)


def _require_path(km: float) -> None:
    if km < NEAREST_KM:
        raise InvalidValue("the two ends are at the same place; give a path of at least 100 m")
    if km > ANTIPODE_KM - NEAR_ANTIPODE_KM:
        raise InvalidValue(
            "the ends are opposite each other on the earth, where no one path joins them; move one by 1°"
        )


def _say_records(found: Prediction, mhz: tuple[float, ...]) -> None:
    for hour in range(HOURS):
        for number, each in enumerate(mhz):
            values = {key: round(float(getattr(found, key)[hour, number]), places) for key, places in DECIMALS.items()}
            say_json({"hour_utc": hour, "mhz": each} | {key: None if math.isnan(v) else v for key, v in values.items()})


def _say_table(found: Prediction, mhz: tuple[float, ...], title: str) -> None:
    say(
        f"{title}. The chance that a call gets through, in %:",
        "UTC" + "".join(f"{each:9.4f}" for each in mhz) + "    MUF  Best",
    )
    for hour, chances in enumerate(found.reliability):
        best = int(chances.argmax())
        cells = "".join(
            f"{min(round(100 * each), 99):6} " + 2 * SHADES[round(each * (len(SHADES) - 1))] for each in chances
        )
        low, high = (min(round(100 * each[hour, best]), 99) for each in (found.reliability_low, found.reliability_high))
        advice = f"{mhz[best]:g} MHz ({low} to {high} %)" if high else "none"
        say(f" {hour:02}{cells}{found.basic_muf_mhz[hour, 0]:7.1f}  {advice}")
    say("The range is for the RMS error: 10 dB in a sky wave, and 3 dB in a ground wave. Storms are left out.")


def _draw(found: Prediction, mhz: tuple[float, ...], title: str, out: Path) -> None:
    from maritime._support import plots

    figure = plots.new_figure(9, 1 + 0.9 * min(len(mhz), 20))
    rows = figure.subplots(len(mhz), sharex=True, squeeze=False)[:, 0]
    for number, axes in enumerate(rows):
        low, high = 100 * found.reliability_low[:, number], 100 * found.reliability_high[:, number]
        axes.fill_between(range(HOURS), low, high, alpha=0.2, linewidth=0)
        axes.plot(100 * found.reliability[:, number])
        axes.set(ylabel=f"{mhz[number]:g}\nMHz", ylim=(0, 103), yticks=(0, 50, 100), xlim=(0, HOURS - 1))
        axes.grid(alpha=0.25)
    rows[0].set_title(f"Calls that get through (%), with the error shaded\n{title}")
    rows[-1].set(xlabel="Hour (UTC)", xticks=range(0, HOURS, 2))
    plots.save_figure(figure, out)
