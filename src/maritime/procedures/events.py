"""The lines of a log: what one station did, or what happened to it, at one moment."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum, auto

from maritime import dsc
from maritime._support.untyped import Record
from maritime.identity import Mmsi
from maritime.procedures.outputs import Alarm, Notice, Output, Prompt, Transmit, Tune, duration_s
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


@dataclass(frozen=True, slots=True)
class Event:
    """`event` is action, refused, sent, received, lost, alarm, prompt, tuned, state or fault."""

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
                "call": dsc.to_record(self.call, band=Band.of(self.frequency_hz)),
            }
        return record | ({"text": self.text} if self.text else {}) | self.details

    @property
    def summary(self) -> str:
        where = self.frequency_hz and format_hz(self.frequency_hz)
        clause = self.details.get("clause")
        return "  ".join(str(part) for part in (where, self.call, self.text, clause and f"[{clause}]") if part)


def clock(seconds: float) -> str:
    minutes, tenths = divmod(round(seconds * 10), 600)
    return f"{minutes // 60}:{minutes % 60:02d}:{tenths / 10:04.1f}"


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
            yield Event(t, station, EventKind.PROMPT, output.text, details={"clause": output.clause})
        case Notice():
            details = {"procedure": output.procedure, "state": str(output.state), "clause": output.clause}
            yield Event(t, station, EventKind.STATE, f"{output.procedure}: {output.state}", details=details)
