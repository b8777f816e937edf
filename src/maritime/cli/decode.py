"""maritime decode"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, cast

import click

from maritime._support.untyped import Parsed
from maritime.cli.file_names import files_named, is_live
from maritime.cli.inputs import outcomes
from maritime.cli.output import EXIT_USAGE, progress_bar, warn
from maritime.cli.printing import CallPrinter, printer_options
from maritime.cli.values import SYMBOLS, recording_options
from maritime.cli.workers import executor_for, jobs_option, scheduler_option
from maritime.errors import InvalidValue, UnreadableFile
from maritime.spectrum import Band

if TYPE_CHECKING:
    from maritime.cli.inputs import Outcome
    from maritime.modem import Reception
    from maritime.modem._internal import Settings
    from maritime.protocols import Report


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1)
@recording_options
@click.option("--symbols", type=SYMBOLS, help='Decode these instead: "120 120 ...", with ? for each one lost.')
@click.option("--plot", type=Path, metavar="OUT.png", help="Draw one file's spectrogram, with its calls.")
@jobs_option
@scheduler_option
@printer_options
def decode(
    files: tuple[str, ...],
    symbols: list[int | None] | None,
    plot: Path | None,
    jobs: int,
    scheduler: str | None,
    **tuning: Parsed,
) -> None:
    """Print the calls in audio, IQ, and NMEA 0183 or NMEA 2000 logs.

    A FILE of - is standard input, and a folder stands for all the files in it. For a radio, use `maritime monitor`.
    """
    if (symbols is None) == (not files):
        raise InvalidValue("give either files to decode, or --symbols")
    with CallPrinter(tuning) as printer:
        if symbols is not None:
            _decode_symbols(symbols, tuning["band"], printer)
            return
        from maritime.modem._internal import Settings

        names, settings = files_named(files), Settings(**tuning)
        if plot:
            _require_plottable(names, plot)
        printer.announce(wait=not any(map(is_live, names)))
        with (
            executor_for(jobs, scheduler) as executor,
            progress_bar("Decoding", 0 if "-" in names else len(names)) as advance,
        ):
            kept = _print(outcomes(names, settings, executor, advance), printer, named=len(names) > 1, keep=bool(plot))
    if plot:
        _plot(names[0], settings, kept, plot)


def _print(found: Iterator[tuple[str, Outcome]], printer: CallPrinter, *, named: bool, keep: bool) -> list[Reception]:
    from maritime.modem import Reception

    failed, kept = False, []
    for source, outcome in found:
        prefix = f"{source}  " if named else ""
        if isinstance(outcome, Reception):
            if keep:
                kept.append(outcome)
            printer.reception(outcome, {"source": source}, f"{prefix}{outcome.at:7.2f} s")
        elif hasattr(outcome, "kind"):
            report = cast("Report", outcome)
            printer.report(report, {"source": source}, f"{prefix}line {report.line or '-'}")
        else:
            failed |= isinstance(outcome, UnreadableFile)
            warn(f"{source}: {outcome}")
    if failed:
        sys.exit(EXIT_USAGE)
    return kept


def _decode_symbols(symbols: list[int | None], band: Band | None, printer: CallPrinter) -> None:
    from maritime import dsc

    call = dsc.decode(symbols, band=band)
    printer.symbols(call, {"status": "ok"} | dsc.to_record(call) if printer.as_json else str(call))


def _require_plottable(names: list[str], out: Path) -> None:
    from maritime._support.plots import require_picture

    if len(names) != 1 or is_live(names[0]):
        raise InvalidValue("--plot draws one recording, and cannot draw a pipe")
    require_picture(out)


def _plot(name: str, settings: Settings, receptions: list[Reception], out: Path) -> None:
    from maritime.modem._internal import came_from_iq, draw
    from maritime.signals.recordings import open_recordings

    with open_recordings(Path(name), rate=settings.rate, format=settings.format) as (recording, *later):
        if later:
            warn(f"{name} was retuned; only its first capture is drawn")
            receptions = [each for each in receptions if each.at < later[0].start_s]
        centre_hz = settings.centre_of(recording)
        iq = bool(settings.is_iq(recording) or centre_hz or any(map(came_from_iq, receptions)))
        draw(recording, receptions, out, title=Path(name).name, iq=iq, centre_hz=centre_hz)
