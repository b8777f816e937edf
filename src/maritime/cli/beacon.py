"""maritime beacon"""

from __future__ import annotations

import re
import sys
from collections import Counter
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support.files import read_text
from maritime._support.untyped import Keywords, Parsed, Record
from maritime.cli.file_names import files_named, is_radio
from maritime.cli.output import EXIT_AT_FAULT, EXIT_USAGE, json_option, say, say_json, warn
from maritime.cli.streams import (
    DECODE_HELP,
    STREAM_HELP,
    each_found,
    parallel_options,
    received,
    stream_options,
    streams_in,
)
from maritime.cli.usage import Group
from maritime.cli.values import POSITION, clock_options
from maritime.cli.writing import output_options, write
from maritime.errors import InvalidValue
from maritime.identity import Mmsi

if TYPE_CHECKING:
    from maritime.beacon._internal import Measured

SDR_HZ, HOMING_HZ = 406_034_000, 121_500_000  # the first has the channels from .022 to .040 in view
LISTENING_S, LARGEST_CLOCK_PPM = 60, 10_000


@click.group(cls=Group)
def beacon() -> None:
    """Distress beacons on 406 and 121.5 MHz. Nothing here transmits."""


@beacon.command(epilog=DECODE_HELP)
@click.argument("files", metavar="FILE...", nargs=-1)
@click.option(
    "--hex", "texts", multiple=True, metavar="HEX", help="Read this message instead, or - for one on each line."
)
@stream_options
@parallel_options
@json_option
def decode(files: tuple[str, ...], texts: tuple[str, ...], as_json: bool, **options: Parsed) -> None:
    """Print the 406 MHz messages in IQ, in a receiver's audio, or in hex."""
    from maritime.beacon import Receiver

    if bool(files) == bool(texts):
        raise InvalidValue("give either files to decode, or --hex")
    if texts:
        _decode_hex(
            [line for each in texts for line in (read_text("-").split("\n") if each == "-" else [each])], as_json
        )
    if hexes := [each for each in files if re.fullmatch("[0-9A-Fa-f]{22,63}", each) and not Path(each).exists()]:
        raise InvalidValue(f"{hexes[0]} is no file; to read it as a message, put --hex before it")
    names = files_named(files)
    for name, each in each_found(partial(received, Receiver, SDR_HZ, options), names, options, "beacon burst"):
        where = f"  {each.frequency_hz / 1e6:.4f} MHz" if each.frequency_hz else ""
        line = f"{f'{name}  ' if len(names) > 1 else ''}{each.at:7.2f} s{where}  {each.ebn0_db:.0f} dB  {each.message}"
        if as_json:
            say_json(each.to_record() | {"source": name})
        else:
            say(line)


def _decode_hex(texts: list[str], as_json: bool) -> None:
    from maritime.beacon import parse

    if not any(map(str.strip, texts)):
        raise InvalidValue("--hex was given no message")
    has_failed = False
    for text in filter(str.strip, texts):
        try:
            if as_json:
                say_json(parse(text).to_record())
            else:
                say(str(parse(text)))
        except InvalidValue as problem:
            has_failed = True
            warn(str(problem))
    if has_failed:
        sys.exit(EXIT_USAGE)


@beacon.command()
@click.option("--hex", "text", metavar="HEX", help="The whole message, in place of its fields.")
@click.option("--protocol", default="standard_location_mmsi", show_default=True)
@click.option("--mmsi", type=Mmsi, metavar="MMSI")
@click.option("--call-sign")
@click.option("--position", type=POSITION)
@click.option("--field", "fields", multiple=True, metavar="NAME=VALUE", help="Any other, such as mid=232; repeatable.")
@click.option(
    "--real-distress-alert", "real", is_flag=True, help="Not a self-test. On the air it would start a rescue."
)
@output_options
@json_option
def encode(text: str | None, fields: tuple[str, ...], real: bool, as_json: bool, **options: Parsed) -> None:
    """Write one first-generation burst to a file: as a receiver's audio, or as IQ."""
    from maritime.beacon import compose, modulate, parse

    given = {key: options[key] for key in ("mmsi", "call_sign", "position")}
    if text and (fields or any(given.values())):
        raise InvalidValue("give either --hex, or the message's fields")
    message = parse(text) if text else compose(options["protocol"], **given, **_fields(fields))
    message = replace(message, self_test=not real)
    write(partial(modulate, message, real_alert=real), options)
    if options["output"] != Path("-"):
        if as_json:
            say_json(message.to_record())
        else:
            say(str(message))
    risk = (
        "THIS IS A REAL DISTRESS ALERT, which on 406 MHz starts a rescue by satellite" if real else "it is a self-test"
    )
    warn(f"{risk}. Never transmit it: play it only into a closed cable")


def _fields(texts: tuple[str, ...]) -> Keywords:
    values: Keywords = {}
    for name, found, value in (each.partition("=") for each in texts):
        if not found or name in ("protocol", "mmsi", "call_sign", "position", "self_test"):
            raise InvalidValue(f"{name[:40]!r} is not a field with its value, such as serial=42")
        is_number = re.fullmatch("[0-9]{1,15}|0x[0-9A-Fa-f]{1,12}", value)
        values[name] = int(value, 16 if "x" in value else 10) if is_number else value
    return values


def measured(name: str, options: Record, *, homing: bool = False) -> Measured:
    from maritime.beacon._internal import measure_stream
    from maritime.signals import Estimate

    clock = Estimate(options.get("clock_ppm", 0), options.get("clock_uncertainty_ppm", 0))
    if not (abs(clock.value) <= LARGEST_CLOCK_PPM and 0 <= clock.uncertainty <= LARGEST_CLOCK_PPM):
        raise InvalidValue(f"a clock's error and its uncertainty are limited to {LARGEST_CLOCK_PPM:,} ppm")
    options = options | {"duration": options.get("duration") or LISTENING_S}
    if is_radio(name):
        warn(f"listening for {options['duration']:g} s; start the beacon's self-test now")
    for stream in streams_in(name, options, HOMING_HZ if homing else SDR_HZ):
        if (found := measure_stream(stream.blocks, clock, **stream.setting)).signal:
            return found
    return found


@beacon.command(epilog=STREAM_HELP)
@click.argument("source", metavar="FILE")
@click.option("--homing", is_flag=True, help="Tune a radio to 121.5 MHz. A file is told by what is in it.")
@stream_options
@clock_options
@json_option
def measure(source: str, homing: bool, as_json: bool, **options: Parsed) -> None:
    """Hold a 406 MHz burst against C/S T.001, or a homing signal against M.690.

    The exit status is 1 if it fails.
    """
    from maritime.cli.measure import say_quantities
    from maritime.signals import overall

    found = measured(source, options, homing=homing)
    verdict, burst = overall(found.quantities), found.burst
    if as_json:
        values = {name: round(each.value, 4) for name, each in found.quantities.items()}
        checks = {name: each.to_record() for name, each in found.quantities.items()}
        say_json(
            values | {"verdict": verdict, "signal": found.signal, "hex": burst and burst.message.hex, "checks": checks}
        )
    else:
        say(*([str(burst.message), ""] if burst else []))
        say_quantities(found.quantities)
    if not found.quantities:
        warn("no sound burst or swept tone was found, so there is nothing to measure")
    if verdict == "fail":
        sys.exit(EXIT_AT_FAULT)


@beacon.command(epilog=STREAM_HELP)
@click.argument("source", metavar="FILE")
@click.option("--mmsi", type=Mmsi, metavar="MMSI", required=True, help="The ship's.")
@click.option("--registry", type=Path, metavar="LIST", help="A list of MMSIs and hex IDs to look it up in.")
@click.option("--report", type=Path, metavar="OUT.html")
@stream_options
@clock_options
@json_option
def check(
    source: str, mmsi: Mmsi, registry: Path | None, report: Path | None, as_json: bool, **options: Parsed
) -> None:
    """Check one self-test burst against the ship's MMSI, as a surveyor does.

    The exit status is 1 if a check fails, and 2 if no burst could be read.
    """
    from maritime.bench import save_report
    from maritime.bench._internal import beacons

    found = measured(source, options)
    results = list(beacons.results(found.burst, found.quantities, mmsi, registry))
    for each in results:
        if as_json:
            say_json(asdict(each))
        else:
            say(f"{each.verdict:4}  {each.case}: {each.seen}")
    if report:
        save_report(results, report, about={"Ship": mmsi, "Beacon": source})
    counts = Counter(each.verdict for each in results)
    sys.exit(EXIT_AT_FAULT if counts["fail"] else 0 if counts["pass"] else EXIT_USAGE)
