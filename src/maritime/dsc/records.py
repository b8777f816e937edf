"""Calls <-> JSON records. docs/records.md lists the keys."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, fields
from datetime import time, timedelta, timezone
from difflib import get_close_matches

from maritime._support.times import minute_utc
from maritime._support.untyped import Parsed, Record
from maritime.dsc.calls import TYPE_BY_KIND, Atis, Call, DamagedCall, GeneralCall
from maritime.dsc.expansion import Datum, Expansion, ExpansionField, PositionSource
from maritime.dsc.symbols import Ack, Category, Command, Nature, Telecommand, Telecommand2
from maritime.dsc.wire.codec import AnyCall, encode
from maritime.dsc.wire.decoding import decode
from maritime.dsc.wire.encoding import write_call
from maritime.errors import InvalidCall
from maritime.identity import AtisNumber, Kind, Mmsi
from maritime.spectrum import Area, Band, Frequency, HfChannel, Position, VhfChannel
from maritime.spectrum._internal import Working

ALWAYS_PRESENT = ("kind", "category", "from", "to", "ack", "casualty", "nature", "lat", "lon", "time")
# What a receiver or a log adds to a record; none of it changes the call.
RECEPTION_KEYS = frozenset(
    [
        "source",
        "at",
        "status",
        "confidence",
        "ebn0",
        "offset_hz",
        "inverted",
        "corrected",
        "repeats",
        "frequency",
        "notes",
        "symbols",
        "partial",
        "voice",
        "answer",
        "reported",
        "addressed",
        "line",
        "t",
        "utc",
        "version",
    ]
)
UNLISTED = frozenset({"kind", "notes", "purpose", "enhanced_position"})
EVEN_IF_EMPTY = frozenset({"rx", "tx", "duration"})  # a missing `rx` would take a default
KEY_BY_NAME = {"sender": "from", "sender_unit": "from_unit", "fix_time_utc": "time", "duration": "duration_s"}
WORKING_BY_KEY: dict[str, Callable[[int], Working]] = {
    "hz": Frequency,
    "vhf_channel": VhfChannel,
    "hf_channel": HfChannel,
}


def to_record(call: AnyCall, *, band: Band | str | None = None) -> Record:
    """The call as plain values, ready for `json.dumps`."""
    record = call_record(call, () if isinstance(call, DamagedCall) else encode(call, band=band))
    return record | {"band": str(Band(band))} if band else record


def call_record(call: AnyCall, symbols: Sequence[int]) -> Record:
    """As `to_record`, where the symbols of a sound call are known already."""
    if isinstance(call, DamagedCall):
        record = values_to_record(call.kind, call.values) | {"symbols": list(call.symbols), "status": "damaged"}
        record["partial"] = {KEY_BY_NAME.get(name, name): digits for name, digits in call.partial.items()}
    else:
        record = values_to_record(call.kind, vars(call))
        record["symbols"] = list(symbols)
    return record | ({"notes": list(call.notes)} if call.notes else {})


def values_to_record(kind: str | None, values: Mapping[str, Parsed]) -> Record:
    record: Record = dict.fromkeys(ALWAYS_PRESENT) | {"kind": kind}
    if kind == "distress_alert":
        record |= {"category": "distress", "casualty": _plain(values["sender"])}
    elif kind == "atis":
        record["ack"] = "none"
    for name, value in values.items():
        if name in UNLISTED or not (value or name in EVEN_IF_EMPTY):
            continue
        if name == "position":
            record["lat"], record["lon"] = round(value.lat, 6), round(value.lon, 6)
            if not values.get("enhanced_position"):
                record["enhanced_position"] = False
        else:
            record["area" if type(value) is Area else KEY_BY_NAME.get(name, name)] = _plain(value)
    return record


def _plain(value: Parsed) -> Parsed:
    return WRITERS.get(type(value), _as_is)(value)


def _members(value: Area | Expansion) -> Record:
    members = ((field.name, getattr(value, field.name)) for field in fields(value))
    return {name: _plain(member) for name, member in members if member not in (None, ())}


WRITERS: dict[type, Callable[[Parsed], Parsed]] = {
    **dict.fromkeys((*Command.__subclasses__(), Mmsi, AtisNumber, Band), str),
    **dict.fromkeys((Area, Expansion), _members),
    time: lambda value: f"{value.hour:02d}:{value.minute:02d}",
    timedelta: lambda value: int(value.total_seconds()),
    tuple: lambda values: [_plain(value) for value in values],
    Frequency: lambda value: {"hz": value.hz},
    VhfChannel: lambda value: {"vhf_channel": value.number},
    HfChannel: lambda value: {"hf_channel": value.number},
}


_TIME = re.compile(
    r"(?P<hour>[01]?[0-9]|2[0-3]):?(?P<minute>[0-5][0-9])(?::(?:[0-5][0-9]|60)(?:\.[0-9]+)?)? ?(?:Z|UTC|GMT)?"
    r"(?:(?P<sign>[+-])(?P<zone_hours>[01]?[0-9]):?(?P<zone_minutes>[0-5][0-9])?)?",
    re.IGNORECASE,
)


def parse_time(text: str | time) -> time:
    """To the minute, in UTC. One with an offset is converted, and a leap second is a time (ITU-R TF.460)."""
    if not (match := _TIME.fullmatch(str(text).strip())):
        raise ValueError(f"{text!r} is not a time such as 08:29")
    offset = timedelta(hours=int(match["zone_hours"] or 0), minutes=int(match["zone_minutes"] or 0))
    zone = timezone(-offset if match["sign"] == "-" else offset)
    return minute_utc(time(int(match["hour"]), int(match["minute"]), tzinfo=zone))


def _parse_working(value: Parsed) -> Working:
    if not isinstance(value, dict) or len(value) != 1 or not value.keys() <= WORKING_BY_KEY.keys():
        raise ValueError(f'{value!r} is not like {{"vhf_channel": 16}} or {{"hz": 2182000}}')
    ((key, number),) = value.items()
    return WORKING_BY_KEY[key](number)


def _parse_expansion(value: Parsed) -> Expansion:
    def specifiers(names: list[str]) -> tuple[ExpansionField, ...]:
        return tuple(map(ExpansionField.named, names))

    parsers: dict[str, Callable[[Parsed], Parsed]] = {
        "source": PositionSource.named,
        "datum": Datum.named,
        "area_minutes": tuple,
        "requested": specifiers,
        "unavailable": specifiers,
    }
    return Expansion(**{key: parsers.get(key, _as_is)(item) for key, item in dict(value).items() if item is not None})


def _as_is(value: Parsed) -> Parsed:
    return value  # the call's constructor checks the type


PARSERS: dict[str, Callable[[Parsed], Parsed]] = {
    **dict.fromkeys(("from", "to", "casualty"), Mmsi),
    **dict.fromkeys(("from_unit", "to_unit", "casualty_unit", "number", "lat", "lon"), _as_is),
    **dict.fromkeys(("as_group", "declined", "enhanced_position", "irregular"), _as_is),
    **dict.fromkeys(("mode", "telecommand"), Telecommand.named),
    **dict.fromkeys(("rx", "tx"), _parse_working),
    "category": Category.named,
    "ack": Ack.named,
    "nature": Nature.named,
    "telecommand2": Telecommand2.named,
    "time": parse_time,
    "area": lambda sides: Area(**sides),
    "duration_s": lambda seconds: timedelta(seconds=seconds),
    "expansion": _parse_expansion,
    "atis": AtisNumber,
    "band": Band,
    "verbatim": tuple,
}
NAME_BY_KEY = {key: name for name, key in KEY_BY_NAME.items()} | {"area": "to"}


def from_record(record: Mapping[str, Parsed], *, band: Band | str | None = None) -> Call | Atis:
    """The call that a record describes, for `band` or else the record's own. Keys left out take defaults."""
    if not isinstance(record, Mapping):
        raise InvalidCall("record", "it must be a JSON object")
    if record.get("status") == "damaged":
        raise InvalidCall("status", "a call with errors is never sent on")
    if not isinstance(kind := record.get("kind"), str) or kind not in TYPE_BY_KIND:
        raise InvalidCall("kind", f"{kind!r} is not one of {', '.join(TYPE_BY_KIND)}")
    values = _parse(record)
    if band:
        values["band"] = Band(band)
    symbols = values.pop("verbatim", None) or record.get("symbols")
    heard = decode(symbols, band=values.get("band")) if isinstance(symbols, list | tuple) else None
    if isinstance(heard, Call | Atis) and heard.kind == kind and "verbatim" in record and _says_the_same(heard, values):
        return heard
    try:
        call = _construct(kind, values, record)
    except InvalidCall as refusal:
        key = "lat" if refusal.field == "position" else KEY_BY_NAME.get(refusal.field, refusal.field)
        raise InvalidCall(key, refusal.problem) from None
    if record.get("symbols") is not None and not _same_symbols(call, record):
        raise InvalidCall("symbols", "they disagree with the other keys; remove them to encode the edited call")
    return call


def _parse(record: Mapping[str, Parsed]) -> Record:
    values: Record = {}
    for key, value in record.items():
        if key == "kind" or key in RECEPTION_KEYS:
            continue
        if key not in PARSERS:
            guess = get_close_matches(str(key), PARSERS, 1)
            raise InvalidCall(ascii(key)[:40], "no such key" + (f"; did you mean '{guess[0]}'?" if guess else ""))
        try:
            if value is not None:
                values[NAME_BY_KEY.get(key, key)] = PARSERS[key](value)
        except (TypeError, ValueError, OverflowError) as problem:
            raise InvalidCall(key, str(problem)) from None
    if "lat" in values or "lon" in values:
        try:
            values["position"] = Position(values.pop("lat", None), values.pop("lon", None))
        except ValueError as problem:
            raise InvalidCall("lat" if "latitude" in str(problem) else "lon", str(problem)) from None
    return values


def _says_the_same(call: Call | Atis, values: Mapping[str, Parsed]) -> bool:
    implied = {"ack": Ack.NONE}  # by the record of an ATIS call, which has no such field
    return all(getattr(call, name, implied.get(name)) == value for name, value in values.items())


def _same_symbols(call: Call | Atis, record: Mapping[str, Parsed]) -> bool:
    """On either band, so that a call heard on one can be sent on the other."""
    candidates = (write_call(call, band) for band in (Band.VHF, Band.HF))
    return any(list(symbols) == record["symbols"] for symbols in candidates)


def _construct(kind: str, values: Record, record: Mapping[str, Parsed]) -> Call | Atis:
    call_type = TYPE_BY_KIND[kind]
    if call_type is Atis:
        if "sender" in values:
            values.setdefault("atis", AtisNumber.from_mmsi(values.pop("sender")))
        values.pop("ack", None)
    elif issubclass(call_type, GeneralCall):
        values = _general_defaults(kind, values, proposes="rx" not in record) | values
    arguments = {field.name: field for field in fields(call_type) if field.init}
    for name, field in arguments.items():
        if field.default is MISSING and name not in values and name != "casualty":
            raise InvalidCall("area" if (kind, name) == ("area", "to") else name, f"a call of kind {kind} needs it")
    given = {name: value for name, value in values.items() if name in arguments}
    if kind == "distress_ack":
        given.setdefault("casualty", None)
    call = call_type(**given)
    for name in values.keys() - arguments.keys():
        if (implied := getattr(call, name, None)) != values[name] and values[name] is not False:
            raise InvalidCall(name, f"in this {kind} it is {implied}" if implied else f"a {kind} has none")
    return call


def _general_defaults(kind: str, values: Mapping[str, Parsed], *, proposes: bool) -> Record:
    """What a radio would fill in (M.493-16 Annex 3, 5.3 and 5.4)."""
    telecommand = values.get("telecommand", Telecommand.TELEPHONY)
    safety = kind in ("all_ships", "area") or telecommand in (Telecommand.TEST, Telecommand.POSITION)
    defaults: Record = {"category": Category.SAFETY if safety else Category.ROUTINE}
    if telecommand is Telecommand.UNABLE:
        defaults |= {"telecommand2": Telecommand2.NO_REASON, "ack": Ack.GIVEN}
    category = values.get("category", defaults["category"])
    if category is Category.ACS:
        return defaults | (
            {} if values.get("ack", defaults.get("ack")) is Ack.GIVEN else {"telecommand2": Telecommand2.ACS_0}
        )
    to_coast = isinstance(to := values.get("to"), Mmsi) and to.kind is Kind.COAST
    on_vhf = values.get("band", Band.VHF) is Band.VHF and kind in ("individual", "group", "all_ships")
    if proposes and on_vhf and telecommand is Telecommand.TELEPHONY and not values.keys() & {"tx", "position"}:
        if category is not Category.ROUTINE:
            defaults["rx"] = VhfChannel(16)
        elif not to_coast:  # a coast station chooses the channel itself
            defaults["rx"] = VhfChannel(6)
    return defaults
