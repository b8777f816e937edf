"""What the commands that use a radio share."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from typing import TYPE_CHECKING

import click

from maritime._support.untyped import Record
from maritime.cli.output import together, warn
from maritime.cli.printing import CallPrinter
from maritime.cli.usage import Explained
from maritime.cli.values import BAND, FREQUENCY
from maritime.spectrum import Band

if TYPE_CHECKING:
    from maritime.modem import Reception
    from maritime.protocols import Report
    from maritime.radio import Radio
    from maritime.radio._internal import Description

RADIO_HELP = "RADIO is a serial port, a URL such as virtual://class-d, or a TOML file."
radio_options = together(
    click.argument("source", metavar="RADIO", cls=Explained),
    click.option("--band", type=BAND, help="In place of the radio's own setting."),
    click.option("--frequency", "frequency_hz", type=FREQUENCY, help="The DSC frequency, to tune to or that it is on."),
)
dummy_load_option = click.option(
    "--dummy-load", is_flag=True, help="State that the radio is on a dummy load or a closed cable."
)


def described(source: str, band: Band | None, frequency_hz: int | None) -> Description:
    from maritime.radio._internal import describe, with_band

    about = describe(source)
    if frequency_hz or (band and band is not about.band):
        return with_band(replace(about, band=band, frequency_hz=frequency_hz))
    return about


def warn_of_hazards(radio: Radio) -> bool:
    """Before a call that the radio may answer. Returns whether an instrument is in danger."""
    from maritime.radio._internal import SDR_SAFE_DBM, hazard, workings_of

    about, parts, *_ = workings_of(radio)
    for warning in parts.warnings:
        warn(warning)
    if about.is_virtual or not (parts.source or about.instruments.sdr):
        return False
    name, safe_dbm = (parts.source.name, parts.source.safe_input_dbm) if parts.source else ("the SDR", SDR_SAFE_DBM)
    if danger := hazard(name, safe_dbm, about.instruments.path_loss_db, on_vhf=radio.band is Band.VHF):
        warn(danger)
    return bool(danger)


def watch(
    radio: Radio, seconds: float | None, printer: CallPrinter, source: str
) -> Iterator[tuple[Reception | Report, Record]]:
    """Print what is heard, and yield each call with what its record gains."""
    from maritime.modem import Reception
    from maritime.protocols import Problem, Report

    printer.announce()
    until_s = radio.now_s + (math.inf if seconds is None else seconds)
    while radio.now_s < until_s - 1e-9:
        for heard in radio.listen(min(until_s - radio.now_s, 3600)):
            utc = radio.utc - timedelta(seconds=radio.now_s - heard.at if isinstance(heard, Reception) else 0)
            more = {"source": source, "t": round(utc.timestamp(), 3), "utc": utc.isoformat(timespec="milliseconds")}
            if isinstance(heard, Problem):
                warn(str(heard))
            elif isinstance(heard, Reception | Report):
                yield heard, more
                when = f"{utc:%H:%M:%S}"
                if isinstance(heard, Reception):
                    printer.reception(heard, more, when)
                else:
                    printer.report(heard, more, when)
                sys.stdout.flush()
