"""maritime measure"""

from __future__ import annotations

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import click

from maritime._support.untyped import Parsed, Record
from maritime.cli.file_names import files_named, is_radio
from maritime.cli.output import EXIT_AT_FAULT, json_option, say, say_json, warn
from maritime.cli.values import SECONDS, clock_options, recording_options
from maritime.errors import InvalidValue

if TYPE_CHECKING:
    from maritime.modem.measurement import Measurement, Quantity

LONGEST_LIVE_S = 600


@click.command()
@click.argument("source", metavar="FILE")
@click.argument("more", metavar="[FILE...]", nargs=-1)
@click.option("--duration", "--live", "live", type=SECONDS, help="FILE is a radio; record this long from it.")
@clock_options
@recording_options
@click.option("--plot", type=Path, metavar="OUT.png", help="Draw the spectrum and the eye diagram.")
@json_option
def measure(
    source: str, more: tuple[str, ...], live: float | None, plot: Path | None, as_json: bool, **options: Parsed
) -> None:
    """Measure a transmitter's signal against the limits.

    The longest transmission is taken, with any others by that station, and those in further files.
    The exit status is 1 if it fails.
    """
    from maritime._support.plots import require_picture
    from maritime.modem.measure._internal import combined
    from maritime.modem.measurement import measure_file

    if plot:
        require_picture(plot)
    if live is None and is_radio(source):
        raise InvalidValue(f"{source} is a radio; say how long to record from it with --duration")
    source, *further = [source, *files_named(more)] if live is not None else files_named([source, *more])
    if live is not None:
        result = _live(source, live, options)
    elif source == "-":
        with TemporaryDirectory() as folder:
            with (path := Path(folder, "standard input")).open("wb") as file:
                shutil.copyfileobj(sys.stdin.buffer, file)
            result = measure_file(path, **options)
    else:
        result = measure_file(source, **options)
    result = combined([result, *(measure_file(each, **options) for each in further)])
    if as_json:
        say_json(result.to_record())
    else:
        _say_table(result)
    if not result.quantities:
        warn("no sound call was found, so there is nothing to measure")
    elif plot:
        result.save_plot(plot)
    if result.verdict == "fail":
        sys.exit(EXIT_AT_FAULT)


def _live(source: str, seconds: float, options: Record) -> Measurement:
    from maritime.modem.measure._internal import measure_tuned
    from maritime.radio import open_radio
    from maritime.radio._internal import workings_of
    from maritime.signals import Estimate

    if seconds > LONGEST_LIVE_S:
        raise InvalidValue(f"--duration is limited to {LONGEST_LIVE_S} s")
    with open_radio(source) as radio:
        samples, rate = radio.record(seconds)
    about = workings_of(radio).about
    clock = Estimate(options["clock_ppm"] or about.clock_ppm, options["clock_uncertainty_ppm"])
    return measure_tuned(samples, rate, options["band"] or radio.band, radio.frequency_hz, clock)


def _say_table(result: Measurement) -> None:
    if result.receptions:
        first = result.receptions[0]
        say(f"{len(result.receptions)} x {first.call}", f"{first.band.name}, {first.ebn0_db:.0f} dB Eb/N0", "")
    say_quantities(result.quantities)


def say_quantities(quantities: dict[str, Quantity]) -> None:
    from maritime.signals import overall

    for name, each in quantities.items():
        remarks = "; ".join(filter(None, (each.limits, each.clause, each.note)))
        say(f"{name:23}{each!s:>24}  {each.verdict:9}  {remarks}")
    say(f"verdict: {overall(quantities)}")
