"""The payload of NMEA 2000 PGN 129808, in both directions."""

from datetime import time
from functools import cache

from maritime import dsc
from maritime._support.untyped import Foreign
from maritime.dsc._internal import fields, from_digits, to_digits
from maritime.identity._internal import is_digits
from maritime.protocols.dsc_sentences import expanded, reported_fields
from maritime.protocols.reports import ACKNOWLEDGEMENT, RELAY, Draft, Report
from maritime.spectrum import Band, Position

PGN = 129808
ABSENT, NO_ANGLE, NO_TIME = 0xFF, 0x7FFFFFFF, 0xFFFFFFFF
STEPS_PER_DEGREE, TICKS_PER_MINUTE = 10_000_000, 600_000
MINUTES_PER_DAY = 24 * 60
ROUNDING_MINUTES = 1e-5  # more than a step of the angle


@cache
def _layout() -> Foreign:
    import construct as c

    counted = c.FocusedSeq(  # the length includes itself and the byte that names the encoding
        "text",
        "length" / c.Rebuild(c.Byte, c.len_(c.this.text) + 2),
        c.Default(c.Byte, 1),
        "text" / c.Bytes(lambda this: max(this.length - 2, 0)),
    )
    return c.Struct(
        "format" / c.Byte,
        "category" / c.Byte,
        "address" / c.Bytes(5),
        "first" / c.Byte,
        "second" / c.Byte,
        "rx" / c.Bytes(6),
        "tx" / c.Bytes(6),
        "number" / counted,
        "lat" / c.Int32sl,
        "lon" / c.Int32sl,
        "time" / c.Int32ul,
        "casualty" / c.Bytes(5),
        "ack" / c.Byte,
        "flags" / c.Byte,
        c.Optional(c.Padding(20, b"\xff")),  # the calling channel, and the radio's own time and count of the call
        "expansion" / c.GreedyRange(c.Sequence(c.Byte, counted)),  # which stops at a string that is cut short
    )


def read_pgn_129808(payload: bytes, *, line: int | None = None, t: float | None = None) -> Report:
    """Raises ValueError if it is not a call."""
    from construct import ConstructError

    try:
        got = _layout().parse(payload)
    except ConstructError:
        raise ValueError(f"its {len(payload)} bytes are too few") from None
    category, first, second, ack = (
        None if got[key] == ABSENT else got[key] for key in ("category", "first", "second", "ack")
    )
    draft, kind = Draft(got.format, category, list(got.address)), None
    draft.command("ack", ack)
    casualty = None if ABSENT in got.casualty else list(got.casualty)
    if draft.is_alert:
        kind = draft.distress(None, first, second, None)  # a radio may well repeat the sender as casualty
    elif draft.is_distress and first in (ACKNOWLEDGEMENT, RELAY):  # the nature then takes the place of the mode
        kind = draft.distress(first, second, None, casualty)
    elif draft.is_distress:
        kind = draft.distress(None, first, second, casualty)
    else:
        draft.command("telecommand", first)
        draft.command("telecommand2", second)
    for name in ("rx", "tx"):
        if is_digits(digits := _text(got[name]), 6):
            draft.read(fields.frequency(name), from_digits(digits))
    if is_digits(number := _text(got.number)):
        draft.values["number"] = number
    if NO_ANGLE not in (got.lat, got.lon):
        try:
            draft.values["position"] = Position(got.lat / STEPS_PER_DEGREE, got.lon / STEPS_PER_DEGREE)
            draft.values["enhanced_position"] = True
        except ValueError as problem:
            draft.notes.append(f"its position is unreadable: {problem}")
    if got.time < MINUTES_PER_DAY * TICKS_PER_MINUTE:
        draft.values["fix_time_utc"] = time(*divmod(got.time // TICKS_PER_MINUTE, 60))
    report = draft.report(kind, line=line, t=t)
    whole_minutes = report.values.get("position") and all(map(_is_whole_minute, (got.lat, got.lon)))
    pairs = [(specifier, _text(data)) for specifier, data in got.expansion if specifier != ABSENT]
    return expanded(report, pairs, refine=bool(whole_minutes)) if pairs else report


def _is_whole_minute(steps: int) -> bool:
    minutes = steps * 60 / STEPS_PER_DEGREE
    return abs(minutes - round(minutes)) <= ROUNDING_MINUTES


def _text(data: bytes) -> str:
    return data.rstrip(b"\xff\0 @").decode("latin-1")


def to_pgn_129808(call: dsc.Call, *, band: Band | str | None = None) -> bytes:
    """The payload with which a radio reports the call."""
    symbols, pairs = reported_fields(call, band)

    def symbol(*names: str) -> int:
        return next((symbols[name][0] for name in names if name in symbols), ABSENT)

    def channel(name: str) -> bytes:
        fits = len(symbols.get(name, ())) == fields.ELEMENT_SYMBOLS
        return to_digits(symbols[name]).encode() if fits else bytes([ABSENT] * 6)

    position, fix_time, is_alert = call.position, call.fix_time_utc, isinstance(call, dsc.DistressAlert)
    values = {
        "format": symbol("format"),
        "category": dsc.Category.DISTRESS.value if is_alert else symbol("category"),
        "address": bytes(symbols["address"]),
        "first": symbol("telecommand", "purpose", "nature"),
        "second": symbol("mode") if is_alert else symbol("telecommand2", "nature"),
        "rx": channel("rx"),
        "tx": channel("tx"),
        "number": (vars(call).get("number") or "").encode(),
        "lat": round(position.lat * STEPS_PER_DEGREE) if position else NO_ANGLE,
        "lon": round(position.lon * STEPS_PER_DEGREE) if position else NO_ANGLE,
        "time": (60 * fix_time.hour + fix_time.minute) * TICKS_PER_MINUTE if fix_time else NO_TIME,
        "casualty": bytes(symbols.get("casualty", [ABSENT] * 5)),
        "ack": call.ack.value,
        "flags": 0xFD if pairs else 0xFC,
        "expansion": [[specifier, data.encode()] for specifier, data in pairs],
    }
    return bytes(_layout().build(values))
