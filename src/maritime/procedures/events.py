"""The lines of a log: what one station did, or what happened to it, at one moment."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum, auto

from maritime import dsc
from maritime._support.untyped import Record
from maritime.identity import Mmsi
from maritime.procedures.actions import Phrase
from maritime.procedures.outputs import Alarm, Notice, Output, Prompt, Transmit, Tune, duration_s
from maritime.procedures.speech import Case, speaking_s
from maritime.procedures.station.station import Station
from maritime.spectrum import Band
from maritime.spectrum._internal import format_hz


class EventKind(StrEnum):
    ACTION = auto()
    REFUSED = auto()
    SENT = auto()
    RECEIVED = auto()
    LOST = auto()
    ALARM = auto()
    PROMPT = auto()
    TUNED = auto()
    STATE = auto()
    FAULT = auto()
    SPOKEN = auto()
    HEARD = auto()
    TELEX = auto()
    PRINTED = auto()


@dataclass(frozen=True, slots=True)
class Event:
    """`event` is one of those that docs/simulating.md lists, such as sent or received."""

    t: float
    station: Mmsi
    event: EventKind
    text: str = ""
    frequency_hz: int | None = None
    call: dsc.Call | dsc.Atis | dsc.DamagedCall | None = None
    details: Record = field(default_factory=dict)

    def to_record(self) -> Record:
        record: Record = {"t": round(self.t, 3), "station": str(self.station), "event": str(self.event)}
        if self.call and self.frequency_hz:
            record |= {
                "frequency": self.frequency_hz,
                "call": _call_record(self.call, Band.of(self.frequency_hz)),
            }
        elif self.frequency_hz:
            record["frequency"] = self.frequency_hz
        return record | ({"text": self.text} if self.text else {}) | self.details

    @property
    def summary(self) -> str:
        where = self.frequency_hz and format_hz(self.frequency_hz)
        clause = self.details.get("clause")
        return "  ".join(str(part) for part in (where, self.call, self.text, clause and f"[{clause}]") if part)


_latest_record: tuple[object, Band | None, Record] = (None, None, {})


def _call_record(call: dsc.Call | dsc.Atis | dsc.DamagedCall, band: Band) -> Record:
    """One call gives an event at each station that hears it, so it is encoded once for them all."""
    global _latest_record
    latest = _latest_record
    if latest[0] is not call or latest[1] is not band:
        latest = _latest_record = call, band, dsc.to_record(call, band=band)
    return {key: each.copy() if isinstance(each, list | dict) else each for key, each in latest[2].items()}


def clock(seconds: float) -> str:
    minutes, tenths = divmod(round(seconds * 10), 600)
    return f"{minutes // 60}:{minutes % 60:02d}:{tenths / 10:04.1f}"


def speech_event(t: float, station: Mmsi, phrase: Phrase, case: Case, frequency_hz: int, lines: list[str]) -> Event:
    casualty = case.call.casualty
    details = {"phrase": str(phrase), "casualty": casualty and str(casualty), "duration_s": round(speaking_s(lines), 1)}
    return Event(t, station, EventKind.SPOKEN, " / ".join(lines), frequency_hz, details=details)


def events_of(output: Output, t: float, source: Station) -> Iterator[Event]:
    """A transmission gives one for each of its calls, at the time when that will begin."""
    station = source.mmsi
    match output:
        case Transmit():
            details: Record = {"class": str(source.equipment), "automatic": output.automatic}
            if isinstance(output.call, dsc.DistressAlert):  # what an attempt must include depends on them
                details["bands"] = [str(band) for band in source.bands]
            for call in output.calls:
                yield Event(t, station, EventKind.SENT, "", output.frequency_hz, call, details)
                t += duration_s(call, output.band)
        case Tune(rx=rx, tx=tx):
            yield Event(t, station, EventKind.TUNED, str(rx) if rx == tx else f"receive {rx}, transmit {tx}")
        case Alarm():
            yield Event(
                t, station, EventKind.ALARM, output.sound.replace("_", " "), details={"sound": str(output.sound)}
            )
        case Prompt():
            details = {"clause": output.clause} | ({"suggestion": output.suggestion.name} if output.suggestion else {})
            yield Event(t, station, EventKind.PROMPT, output.text, details=details)
        case Notice():
            details = {"procedure": output.procedure, "state": str(output.state), "clause": output.clause}
            yield Event(t, station, EventKind.STATE, f"{output.procedure}: {output.state}", details=details)
