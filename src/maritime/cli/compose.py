"""Calls from options or from a file of records, for the commands that make them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import astuple
from typing import TYPE_CHECKING

import click

from maritime._support.files import json_values, read_text
from maritime._support.untyped import Parsed, Record
from maritime.cli.output import together, warn
from maritime.cli.values import FREQUENCY, POSITION
from maritime.errors import InvalidValue
from maritime.identity import Mmsi
from maritime.spectrum import Area, Band, Position
from maritime.spectrum._internal import parse_numbers

if TYPE_CHECKING:
    from maritime import dsc

CIRCLE_NUMBERS, RECTANGLE_NUMBERS = 3, 4
KINDS_HELP = (
    "KIND is distress_alert, distress_ack, distress_cancel, distress_relay, distress_relay_ack, "
    "individual, group, area, all_ships, auto_service or atis."
)
call_options = together(
    click.argument("kind", required=False),
    click.option("--from", metavar="MMSI", help="The sender."),
    click.option("--to", metavar="MMSI", help="The station or group called."),
    click.option("--area", metavar="N,W,H,W", help="North-west corner, height and width; or LAT,LON,RADIUS_NM."),
    click.option("--category", metavar="NAME", help="routine, safety, urgency or acs."),
    click.option("--ack", metavar="NAME", help="requested, given or none."),
    click.option("--casualty", metavar="MMSI", help="The ship in distress."),
    click.option("--nature", metavar="NAME", help="fire, flooding, sinking, man_overboard, ..."),
    click.option("--position", type=POSITION, help="In signed degrees."),
    click.option("--lat", type=float, help="With --lon, in place of --position."),
    click.option("--lon", type=float),
    click.option("--time", metavar="HH:MM", help="Of the position, in UTC."),
    click.option("--telecommand", metavar="NAME", help="telephony, test, polling, position, unable, data, ..."),
    click.option("--telecommand2", metavar="NAME", help="busy, medical_transport, acs_5, ..."),
    click.option("--channel", type=int, help="The VHF channel proposed."),
    click.option("--rx", type=FREQUENCY, help="Where the called station is to receive: 2182k."),
    click.option("--tx", type=FREQUENCY, help="Where it is to transmit."),
    click.option("--number", metavar="DIGITS", help="The telephone number."),
    click.option("--atis", metavar="DIGITS", help="The ATIS number."),
    click.option("--irregular", is_flag=True, default=None, help="Allow what the call tables forbid."),
    click.option("--from-json", metavar="FILE", help="Take call records from here, in place of the options above."),
)


def record_from(options: Record) -> Record:
    """The call record that the options describe; empty if none was given."""
    record = {key: value for key, value in options.items() if value is not None and value is not False}
    if "kind" in record:
        record["kind"] = record["kind"].lower().replace("-", "_")
    if "position" in record:
        record["lat"], record["lon"] = astuple(record.pop("position"))
    if "area" in record:
        record["area"] = _area(record["area"])
    record |= {key: {"hz": record[key]} for key in ("rx", "tx") if key in record}
    if "channel" in record:
        if "rx" in record:
            raise InvalidValue("give --channel on VHF or --rx on MF/HF, not both")
        record["rx"] = {"vhf_channel": record.pop("channel")}
    return record


def calls_from(record: Record, from_json: str | None, band: Band | None) -> Iterator[dsc.Call | dsc.Atis | None]:
    """The call of the options, or those of a file. A bad record is reported, and gives None."""
    if from_json is None:
        if "kind" not in record:
            raise InvalidValue("name the kind of call, such as individual or distress_alert; --help lists them")
        yield _call(record, band)
        return
    records = list(json_values(read_text(from_json)))
    if not records:
        raise InvalidValue(f"{from_json}: it holds no call records")
    for line, value in records:
        try:
            if isinstance(value, ValueError):
                raise InvalidValue(str(value))
            yield _call(value, band)
        except InvalidValue as problem:
            warn(f"{from_json}, line {line}: {problem}")
            yield None


def _call(record: Parsed, band: Band | None) -> dsc.Call | dsc.Atis:
    from maritime import dsc

    call = dsc.from_record(record, band=band)
    dsc.frame(call, band=band)
    for name in ("sender", "to", "casualty"):
        if isinstance(identity := getattr(call, name, None), Mmsi) and not identity.valid:
            warn(f"note: {identity} is sent as given, but is not valid: {identity.problem}")
            break
    return call


def _area(text: str) -> Record:
    sides = parse_numbers(text, "51,-5,3,6 or 50.4,-3.5,200", CIRCLE_NUMBERS, RECTANGLE_NUMBERS)
    if len(sides) == CIRCLE_NUMBERS:
        area = Area.around(Position(sides[0], sides[1]), radius_nm=sides[2])
        sides = [area.north, area.west, area.height, area.width]
    whole = [int(side) if side == int(side) else side for side in sides]
    return dict(zip(("north", "west", "height", "width"), whole, strict=True))
