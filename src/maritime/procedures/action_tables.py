"""Actions from keys and values, as scenarios and the terminal give them."""

from collections.abc import Callable
from dataclasses import fields

from maritime import dsc
from maritime._support import settings
from maritime._support.settings import Table
from maritime._support.untyped import Keywords
from maritime.dsc._internal import parse_time
from maritime.errors import InvalidValue
from maritime.identity import Mmsi
from maritime.procedures import actions
from maritime.procedures.station.station import Station
from maritime.spectrum import Area, Band, Frequency, VhfChannel
from maritime.spectrum._internal import TELEPHONY_BY_DISTRESS_HZ, parse_frequency_hz, parse_position

ACTIONS = {kind.name: kind for kind in actions.Action.__subclasses__()}


def read_action(table: Table, station: Station) -> actions.Action:
    kind = ACTIONS[table.need("do", settings.one_of(*ACTIONS))]
    action = _READERS[kind](table, station) if kind in _READERS else {}
    table.finish()
    return kind(**action)


def _distress(table: Table, station: Station) -> Keywords:
    frequencies_hz = table.get("frequency", settings.list_of(parse_frequency_hz), ())
    bands = table.get("band", settings.list_of(Band), ())
    in_bands_hz = tuple(hz for hz in TELEPHONY_BY_DISTRESS_HZ if Band.of(hz) in bands)
    if bands == (Band.HF,) and Band.MF in station.bands:  # M.493 puts 2187.5 kHz in every multi-frequency attempt
        in_bands_hz = tuple(TELEPHONY_BY_DISTRESS_HZ)[:-1]
    return table.given(nature=dsc.Nature.named) | {"frequencies_hz": frequencies_hz or in_bands_hz}


def _relay(table: Table, station: Station) -> Keywords:
    values = table.given(casualty=Mmsi, nature=dsc.Nature.named, position=parse_position, band=Band)
    to = table.get("to", lambda value: value if value == "all_ships" else Mmsi(value), None)
    area = table.get("area", _area, None)
    address = {"all_ships": True} if to == "all_ships" else {"to": to or area}
    frequency_hz = table.get("frequency", parse_frequency_hz, None)
    return values | address | {"fix_time_utc": table.get("time", parse_time, None), "frequency_hz": frequency_hz}


def _position(table: Table, station: Station) -> Keywords:
    return {"position": table.need("position", parse_position), "fix_time_utc": table.get("time", parse_time, None)}


def _area(value: object) -> Area:
    if not isinstance(value, list) or len(value) != len(fields(Area)):
        raise InvalidValue("an area is [north, west, height, width], in whole degrees")
    return Area(*value)


def _working(table: Table) -> Keywords:
    channel = table.get("channel", VhfChannel, None)
    sides = table.given(**dict.fromkeys(("rx", "tx"), lambda value: Frequency(parse_frequency_hz(value))))
    return sides | ({"rx": channel} if channel else {})


def _call(table: Table, station: Station) -> Keywords:
    """Any further keys are those of a call record."""
    frequency_hz, working = table.get("frequency", parse_frequency_hz, None), _working(table)
    record: Keywords = {
        side: {"hz": each.hz} if isinstance(each, Frequency) else {"vhf_channel": each.number}
        for side, each in working.items()
    }
    if area := table.get("area", _area, None):
        record["area"] = {side: getattr(area, side) for side in ("north", "west", "height", "width")}
    to = table.get("to", lambda value: None if value == "all_ships" else Mmsi(value), None)
    kind = "area" if area else "all_ships" if to is None else "group" if to.kind == "group" else "individual"
    band = table.get("band", Band, None) or (frequency_hz and Band.of(frequency_hz))
    if not band:
        named = working.get("rx")
        lower = [each for each in station.bands if each is not Band.VHF]
        band = Band.of(named.hz) if isinstance(named, Frequency) else (lower if area and lower else station.bands)[0]
    record |= {"kind": "auto_service" if "number" in table.rest else kind, "to": to and str(to)} | table.rest
    table.rest = {}
    with table.blame():
        return {"call": dsc.from_record(record | {"from": str(station.mmsi)}, band=band), "frequency_hz": frequency_hz}


_READERS: dict[type, Callable[[Table, Station], Keywords]] = {
    actions.Distress: _distress,
    actions.Relay: _relay,
    actions.EnterPosition: _position,
    actions.Send: _call,
    actions.Acknowledge: lambda table, _: table.given(casualty=Mmsi, insist=settings.flag),
    actions.Connect: lambda table, _: {"to": table.need("to", Mmsi)} | table.given(telecommand=dsc.Telecommand.named),
    actions.Reply: lambda table, _: table.given(to=Mmsi, unable=dsc.Telecommand2.named) | _working(table),
    actions.Say: lambda table, _: (
        {"phrase": table.need("phrase", settings.member_of(actions.Phrase))} | table.given(casualty=Mmsi)
    ),
    actions.Dismiss: lambda table, _: table.given(party=Mmsi),
}
