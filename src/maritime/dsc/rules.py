"""What a call must satisfy to be composed. The rules see only its outline, so that a constructor can use them."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import NamedTuple

from maritime._support.untyped import Named
from maritime.dsc.symbols import Category, Format, Nature, Telecommand
from maritime.dsc.tables import Cells, Message2, Row, matching_rows
from maritime.errors import InvalidCall
from maritime.identity import Kind, Mmsi
from maritime.identity._internal import is_digits
from maritime.spectrum import Band, Frequency, HfChannel, VhfChannel
from maritime.spectrum._internal import TELEPHONY_BY_DISTRESS_HZ, Working

HIGHEST_FREQUENCY_HZ = 30_000_000  # Table A1-5
HIGHEST_VHF_CHANNEL = 2999  # likewise
LONGEST_NUMBER = 16  # 8.3.3
LONGEST_DURATION = timedelta(hours=100)
DISTRESS_CHANNELS = frozenset(
    {VhfChannel(16), VhfChannel(70), *(Frequency(hz) for pair in TELEPHONY_BY_DISTRESS_HZ.items() for hz in pair)}
)

Values = Mapping[str, Named]
Breaches = Iterator[tuple[str, str]]  # the field, and what is wrong with it


class Outline(NamedTuple):
    """A call as the tables see it: its cell in each column, and its fields by name."""

    kind: str
    format: Format
    cells: Cells
    values: Values


def require_allowed(call: Outline) -> None:
    """Raise unless the call can be sent on some band."""
    refusals = []
    for band in possible_bands(call.values):
        if (refusal := refusal_on(band, call)) is None:
            return
        refusals.append(refusal)
    raise min(refusals, key=lambda refusal: refusal.field == "band")


def possible_bands(values: Values) -> tuple[Band, ...]:
    if values["band"]:
        return (values["band"],)
    working = values.get("rx") or values.get("tx")
    if working is None:
        return (Band.VHF, Band.HF)
    return (Band.VHF,) if isinstance(working, VhfChannel) else (Band.HF,)


def refusal_on(band: Band, call: Outline) -> InvalidCall | None:
    try:
        allowed_rows(call, band)
    except InvalidCall as refusal:
        return refusal
    return None


def allowed_rows(call: Outline, band: Band) -> tuple[Row, ...]:
    """The rows under which a call may be sent on a band. Raises `InvalidCall` if there are none."""
    rows = matching_rows(call.cells, band)
    if not any(row.senders for row in rows):
        raise InvalidCall(
            "telecommand" if "duplex" in rows[0].title else "to",
            f"only older equipment sends the {rows[0].title} on {band.name} (M.493-16 Table {rows[0].table})",
        )
    own_breaches = _distress_breaches(call) if "nature" in call.values else _general_breaches(call, band)
    for field, problem in (*_identity_breaches(call), *own_breaches):
        raise InvalidCall(field, problem)
    return rows


def require_encodable(values: Values) -> None:
    """The limits of the fields themselves, which not even an irregular call can pass."""
    for name in ("sender_unit", "to_unit", "casualty_unit"):
        unit = values.get(name, 0)
        if unit not in range(10) or not is_digits(str(unit)):  # True and 1.0 are in the range too
            raise InvalidCall(name, f"{unit} must be one digit")
    for name in ("rx", "tx"):
        working = values.get(name)
        if isinstance(working, Frequency) and (working.hz >= HIGHEST_FREQUENCY_HZ or working.hz % 10):
            raise InvalidCall(name, f"{working} must be a multiple of 10 Hz below 30 MHz; on VHF give a channel")
    number = values.get("number")
    if number is not None and not (is_digits(number) and len(number) <= LONGEST_NUMBER):
        raise InvalidCall("number", f"{number!r} must be 1 to {LONGEST_NUMBER} digits")
    if not timedelta(0) <= (values.get("duration") or timedelta(0)) < LONGEST_DURATION:
        raise InvalidCall("duration", "it must be from zero to under 100 hours")
    if (fix_time := values["fix_time_utc"]) and fix_time.utcoffset():
        raise InvalidCall("fix_time_utc", f"{fix_time} is not in UTC")


def _identity_breaches(call: Outline) -> Breaches:
    sender, to = call.values["sender"], call.values["to"]
    if sender.kind is Kind.GROUP:
        yield "sender", f"{sender} is a group identity, which can only be called"
    if isinstance(to, Mmsi):
        if call.format is not Format.GROUP and to.kind is Kind.GROUP:
            yield "to", f"{to} is a group identity; send a group call"
        if call.kind == "group" and to.kind is Kind.SHIP:
            yield "to", f"{to} is one ship; a group identity begins with 0"


def _distress_breaches(call: Outline) -> Breaches:
    values = call.values
    if values["mode"] is Telecommand.NONE and values["nature"] not in (Nature.MAN_OVERBOARD, Nature.EPIRB):
        yield "mode", "only a man-overboard device or an EPIRB offers no telephony (M.493-16 Table A1-4.1)"
    if call.kind == "distress_ack" and values["casualty"] == values["sender"]:
        yield "casualty", "acknowledging one's own alert cancels it (M.493-16 Annex 1, 8.6); send a cancel"
    from_beacon = call.kind == "distress_relay" and values["mode"] is Telecommand.NONE
    if from_beacon and values["casualty"] != values["sender"]:
        yield "casualty", "a man-overboard device gives its own identity (M.493-16 Table A1-4.3)"


def _general_breaches(call: Outline, band: Band) -> Breaches:
    values, message = call.values, dict(call.cells)["message"]
    is_report = message is Message2.REPORT
    for name in ("rx", "tx"):
        if values[name] and message is not Message2.WORKING:
            yield name, f"the call carries a {Message2.POSITION if is_report else message} in its place"
        elif values[name] and (problem := _working_problem(values[name], values, band)):
            yield name, problem
    if values["position"] and message is Message2.DURATION:
        yield "position", "the call carries a duration in its place"
    if values["fix_time_utc"] and not is_report:
        yield "fix_time_utc", "only a position reply carries a time"
    if values.get("declined") and (not is_report or values["position"] or values["fix_time_utc"]):
        yield "declined", "only a position reply, without position or time, can be declined"
    if call.kind == "auto_service":
        if values["number"] is None:
            yield "number", "every call of the automatic service carries the telephone number"
        if values["tx"] and band is Band.VHF:
            yield "tx", "on VHF the automatic service names one channel, in rx (M.493-16 Table A1-4.10.1)"


def _working_problem(working: Working, values: Values, band: Band) -> str | None:
    if isinstance(working, HfChannel):
        return "an MF/HF channel number is no longer sent (M.493-16 Table A1-5); give its frequency"
    if isinstance(working, VhfChannel) != (band is Band.VHF):
        wanted = "channel" if band is Band.VHF else "frequency"
        return f"{working} cannot be named on {band.name}; give a {wanted}"
    if isinstance(working, VhfChannel) and working.number > HIGHEST_VHF_CHANNEL:
        return f"{working} does not exist: a four-digit channel begins with 1 or 2"
    if isinstance(working, Frequency) and working.hz % 100 and values["telecommand"] is Telecommand.TELEPHONY:
        return f"{working} is too fine: telephony goes in steps of 100 Hz (M.493-16 Annex 1, 8.3.2.2.1)"
    routine = values["category"] in (Category.ROUTINE, Category.ACS) and values["telecommand"] is not Telecommand.UNABLE
    if routine and working in DISTRESS_CHANNELS:
        return f"{working} is kept for distress and safety (M.493-16 Annex 3, 5.4); name a working channel"
    return None
