"""A call as one line that a watchkeeper can read."""

from collections.abc import Iterator, Mapping, Sequence

from maritime._support.untyped import Named
from maritime.dsc.expansion import Expansion
from maritime.dsc.symbols import Ack, Category, Nature, Telecommand, Telecommand2
from maritime.identity import Kind, Mmsi

DISTRESS_TITLES = {
    "distress_alert": "DISTRESS ALERT",
    "distress_ack": "DISTRESS ACKNOWLEDGEMENT",
    "distress_cancel": "DISTRESS CANCELLED",
    "distress_relay": "DISTRESS RELAY",
    "distress_relay_ack": "DISTRESS RELAY ACKNOWLEDGEMENT",
}
CATEGORY_TITLES = {Category.URGENCY: "URGENCY", Category.DISTRESS: "DISTRESS PRIORITY", Category.ACS: "ACS"}
SUBJECTS = {
    Telecommand.TEST: "test",
    Telecommand.POLLING: "polling",
    Telecommand.POSITION: "position",
    Telecommand.END_OF_CALL: "end-of-call",
}
WORDS: dict[object, str] = {
    Nature.FIRE: "fire or explosion",
    Nature.LISTING: "listing, may capsize",
    Nature.ADRIFT: "disabled and adrift",
    Nature.ABANDONING: "abandoning ship",
    Nature.PIRACY: "piracy or armed robbery",
    Nature.EPIRB: "EPIRB emission",
    Telecommand.DUPLEX: "duplex telephony",
    Telecommand.UNABLE: "unable to comply",
    Telecommand.FEC: "FEC teleprinter",
    Telecommand.ARQ: "ARQ teleprinter",
    Telecommand2.NO_REASON: "no reason given",
    **{Telecommand2(120 + count): f"{count} more to come" for count in range(6)},
}

Values = Mapping[str, Named]


def describe(
    kind: str | None, values: Values, *, partial: Mapping[str, str] | None = None, notes: Sequence[str] = ()
) -> str:
    """`partial` has the digits of fields that were only partly read."""
    shown = {**values, **{name: _partly(name, digits) for name, digits in (partial or {}).items()}}
    if kind == "atis":
        call_sign = values["atis"] and values["atis"].call_sign()
        line = f"ATIS {shown['atis']}" + (f" (call sign {call_sign} if not an MMSI)" if call_sign else "")
    else:
        details = ", ".join(_details(kind, shown))
        line = _title(kind, shown) + _parties(kind, shown) + (f": {details}" if details else "")
    return line + "".join(f" [{note}]" for note in notes)


def _partly(name: str, digits: str) -> str:
    if name in ("sender", "to", "casualty"):
        return digits[:9]
    if name == "fix_time_utc":
        return f"{digits[:2]}:{digits[2:]}"
    return {"position": "position digits ", "rx": "digits ", "tx": "digits "}.get(name, "") + digits


def words_for(command: object) -> str:
    return WORDS.get(command) or str(command).replace("_", " ")


def _title(kind: str | None, call: Values) -> str:
    if kind in DISTRESS_TITLES:
        return DISTRESS_TITLES[kind]
    category, subject = call.get("category"), SUBJECTS.get(call.get("telecommand", Telecommand.NONE))
    noun = "acknowledgement" if call.get("ack") is Ack.GIVEN else "request" if subject == "position" else "call"
    words = (
        category and CATEGORY_TITLES.get(category, str(category).capitalize()),
        {"group": "group", "auto_service": "telephone"}.get(str(kind)),
        subject,
        noun,
    )
    return " ".join(word for word in words if word)


def _station(station: object) -> str:
    if not isinstance(station, Mmsi):
        return str(station or "?")
    about = [station.country_code, station.kind not in (Kind.SHIP, None) and words_for(station.kind)]
    return f"{station} ({' '.join(word for word in about if word)})" if any(about) else str(station)


def _parties(kind: str | None, call: Values) -> str:
    if "sender" not in call:
        return ""
    sender = f" from {_station(call['sender'])}"
    if call.get("to"):
        return f"{sender} to {_station(call['to'])}"
    return f"{sender} to all ships" if kind in ("all_ships", "distress_relay", "distress_relay_ack") else sender


def _details(kind: str | None, call: Values) -> Iterator[str]:
    distress = "nature" in call
    if distress:
        if kind not in ("distress_alert", "distress_cancel"):
            yield f"casualty {_station(call.get('casualty') or 'unknown')}"
        yield words_for(call["nature"] or "nature unknown")
    telecommand = call.get("telecommand")
    if telecommand not in (None, Telecommand.NONE, *SUBJECTS):
        yield words_for(telecommand)
    if call.get("telecommand2") not in (None, Telecommand2.NONE):
        yield words_for(call["telecommand2"])
    rx, tx = call.get("rx"), call.get("tx")
    if rx or tx:
        yield str(rx) if tx in (None, rx) else f"receive {rx or 'anywhere'}, transmit {tx}"
    yield from _whereabouts(
        call, expected=distress or (telecommand, call.get("ack")) == (Telecommand.POSITION, Ack.GIVEN)
    )
    if call.get("mode") not in (None, Telecommand.TELEPHONY):
        yield "no voice" if call["mode"] is Telecommand.NONE else words_for(call["mode"])
    if call.get("number"):
        yield f"number {call['number']}"
    if call.get("duration") is not None:
        yield f"lasted {call['duration']}"
    if call.get("expansion"):
        yield from _expansion(call["expansion"])


def _whereabouts(call: Values, *, expected: bool) -> Iterator[str]:
    fix_time = call.get("fix_time_utc")
    when = f" at {str(fix_time)[:5]} UTC" if fix_time else ""
    if call.get("declined"):
        yield "position withheld"
    elif call.get("position") or expected:
        yield f"{call.get('position') or 'position unknown'}{when}"


def _expansion(expansion: Expansion) -> Iterator[str]:
    if expansion.name:
        yield f'name "{expansion.name}"'
    if expansion.source:
        yield f"fix by {words_for(expansion.source)} (HDOP {expansion.hdop}, {expansion.datum})"
    for value, template in (
        (expansion.speed_kn, "{} kn"),
        (expansion.course_deg, "course {}°"),
        (expansion.persons_on_board, "{} on board"),
        (expansion.area_minutes, "area minutes {}"),
        (expansion.area_speed_kn, "area moving at {} kn"),
        (expansion.area_course_deg, "area moving towards {}°"),
    ):
        if value is not None:
            yield template.format(value)
    yield from (f"asks for {words_for(field)}" for field in expansion.requested)
