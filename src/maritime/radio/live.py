"""The M.541 procedures on a radio."""

from collections.abc import Iterator
from dataclasses import replace

from maritime import dsc, modem
from maritime.errors import InvalidValue, RadioError
from maritime.procedures import (
    Acknowledge,
    Action,
    Distress,
    EnterPosition,
    Output,
    Relay,
    Say,
    Send,
    Station,
    Transmit,
)
from maritime.procedures._internal import Casebook, Event, EventKind, events_of, speech_event
from maritime.protocols import Fix, Problem
from maritime.radio.radio import Radio


class LiveStation:
    """The radio keeps watch on its one frequency, and leaves it only to transmit. A `tuned` event is advice."""

    def __init__(self, station: Station, radio: Radio) -> None:
        if missing := {"receive", "transmit"} - radio.capabilities:
            raise RadioError(
                f"a station needs a radio that can {' and '.join(sorted(missing))}: name `audio` and `ptt`"
            )
        if radio.frequency_hz is None:
            raise RadioError("a station needs to know where the radio is tuned: give its `frequency`, or band=vhf")
        if radio.band not in station.bands:
            raise InvalidValue(f"the radio is on {radio.band}, which this class of station does not use")
        self.station, self._radio, self._watch_hz = station, radio, radio.frequency_hz
        self._casebook = Casebook(station.mmsi)

    def act(self, action: Action) -> list[Event]:
        """Raises `Refused` or `RadioError` if it may not be done. What it sends goes out in `run`."""
        urgent = isinstance(action, Send) and action.call.category is dsc.Category.URGENCY
        if urgent or isinstance(action, Distress | Acknowledge | Relay):
            self._radio.require_dummy_load()
        if isinstance(action, Distress) and not action.frequencies_hz:  # where the answer will be heard
            action = Distress(nature=action.nature, frequencies_hz=(self._watch_hz,))
        if isinstance(action, EnterPosition) and action.fix_time_utc is None:
            action = replace(action, fix_time_utc=self._radio.utc.time())
        now_s = self._radio.now_s
        if isinstance(action, Say):
            return self._say(action)
        outputs = self.station.act(action, now_s=now_s)
        done = Event(
            now_s, self.station.mmsi, EventKind.ACTION, action.name.replace("_", " "), details={"do": action.name}
        )
        return [done, *self._carry_out(outputs)]

    def _say(self, say: Say) -> list[Event]:
        """The words are for the operator to speak; nothing is transmitted."""
        case, now_s = self._casebook.case_for(say), self._radio.now_s
        lines = self._casebook.words(say.phrase, case, self._radio.utc.time())
        outputs = self.station.act(replace(say, casualty=case.call.casualty), now_s=now_s)
        return [
            speech_event(now_s, self.station.mmsi, say.phrase, case, case.voice_hz, lines),
            *self._carry_out(outputs),
        ]

    def _note(self, call: object, frequency_hz: int) -> None:
        if isinstance(call, dsc.DistressCall):
            self._casebook.note(call, frequency_hz, self._radio.utc.time())

    def run(self, seconds: float) -> Iterator[Event]:
        """Keep watch for a while; longer, if a transmission is under way."""
        radio, station, until_s = self._radio, self.station, self._radio.now_s + seconds
        while True:
            if (due_s := station.deadline_s) is not None and due_s <= radio.now_s + 1e-6:
                busy = [self._watch_hz] if radio.busy else []
                yield from self._carry_out(station.advance(max(due_s, radio.now_s), busy=busy))
                continue
            if radio.now_s >= until_s - 1e-9:
                return
            for heard in radio.listen(min(until_s, due_s or until_s) - radio.now_s):
                if isinstance(heard, modem.Reception):
                    yield from self._hear(heard)
                elif isinstance(heard, Fix) and heard.position:
                    yield from self._carry_out(station.fix(heard.position, heard.time_utc, now_s=radio.now_s))
                elif isinstance(heard, Problem):
                    yield Event(radio.now_s, station.mmsi, EventKind.FAULT, str(heard))

    def _hear(self, heard: modem.Reception) -> Iterator[Event]:
        call, hz = heard.call, heard.frequency_hz or self._watch_hz
        if not isinstance(call, dsc.Call) or self.station.concerns(call):
            self._note(call, hz)
            yield Event(
                heard.end, self.station.mmsi, EventKind.RECEIVED, "", hz, call, {"ebn0": round(heard.ebn0_db, 1)}
            )
            yield from self._carry_out(
                self.station.hear(call, now_s=self._radio.now_s, frequency_hz=hz, ebn0_db=heard.ebn0_db)
            )

    def _carry_out(self, outputs: list[Output]) -> Iterator[Event]:
        for output in outputs:
            events = events_of(output, self._radio.now_s, self.station)
            if isinstance(output, Transmit):
                try:
                    self._transmit(output)
                    self._note(output.call, output.frequency_hz)
                except RadioError as problem:
                    yield Event(
                        self._radio.now_s, self.station.mmsi, EventKind.FAULT, f"NOT SENT: {output.call}: {problem}"
                    )
                    continue
            yield from events

    def _transmit(self, transmit: Transmit) -> None:
        away = transmit.frequency_hz != self._watch_hz
        try:
            if away:
                self._radio.tune(transmit.frequency_hz)
            self._radio.send(transmit.call, attempt=transmit.attempt, wait=False)
        finally:
            if away and self._radio.frequency_hz != self._watch_hz:
                self._radio.tune(self._watch_hz)
