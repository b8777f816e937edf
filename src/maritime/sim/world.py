"""Runs a scenario."""

import math
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cache, partial
from pathlib import Path
from random import Random

import numpy as np
import simpy

from maritime import dsc
from maritime.errors import InvalidValue, Refused
from maritime.identity import Mmsi
from maritime.procedures import (
    Action,
    Distress,
    EnterPosition,
    Notice,
    Output,
    Prompt,
    Relay,
    Say,
    Send,
    Station,
    SwitchOff,
    Transmit,
    Tune,
)
from maritime.procedures._internal import Casebook, Event, EventKind, duration_s, events_of
from maritime.sim import operators as models
from maritime.sim.air import AUDIBLE_DB, Air, Burst, Signal, chance_of_reading
from maritime.sim.scenario import Cue, Outage, Participant, Scenario, script_of
from maritime.sim.teleprinters import Teleprinters
from maritime.sim.voices import Voices
from maritime.spectrum import Frequency, VhfChannel, channel
from maritime.spectrum._internal import TELEPHONY_BY_DISTRESS_HZ, Working

FIRST_FIX_S = 40  # that a man-overboard device takes to find its satellites
LONGEST_RECORDING_S = 3 * 3600


def simulate(
    scenario: Scenario,
    *,
    seed: int = 0,
    audio: bool = False,
    operators: Mapping[Mmsi, models.Operator] | None = None,
    recordings: Mapping[Mmsi, str | os.PathLike[str]] | None = None,
) -> Iterator[Event]:
    """Yield the events in order. The same seed gives the same run.

    `audio` sends every call through the modem. `operators` replaces those of some stations, and `recordings`
    names a WAV file for all that a station hears.
    """
    for mmsi in {*(operators or ()), *(recordings or ())} - {each.mmsi for each in script_of(scenario).participants}:
        raise InvalidValue(f"the scenario has no station {mmsi}")
    if recordings and scenario.duration_s > LONGEST_RECORDING_S:
        raise InvalidValue(f"a recording is limited to {LONGEST_RECORDING_S // 3600} hours; shorten the scenario")
    return World(scenario, seed, audio, operators, recordings).run()


@cache
def voice_hz(working: Working) -> int | None:
    """Where a ship transmits on it."""
    if isinstance(working, VhfChannel):
        with suppress(InvalidValue):
            return channel(working.number).ship_hz
    return working.hz if isinstance(working, Frequency) else None


@dataclass(slots=True, eq=False)
class Member:
    number: int
    about: Participant
    station: Station
    operator: models.Operator
    chance: Random
    casebook: Casebook
    tuned_hz: int | None = None  # its telephone
    wakes_s: float = math.inf
    fix_from_s: float = 0
    is_off: bool = False  # until its operator next does something
    is_held: bool = False  # by a person, in place of its operator and its cues


@dataclass(slots=True)
class _BusyAt:
    """The frequencies that one station hears a signal on, worked out only when it asks."""

    air: Air
    member: int
    clock: simpy.Environment

    def __contains__(self, frequency_hz: object) -> bool:
        return self.air.is_busy(self.member, frequency_hz, self.clock.now)


class World:
    def __init__(
        self,
        scenario: Scenario,
        seed: int,
        audio: bool = False,
        operators: Mapping[Mmsi, models.Operator] | None = None,
        recordings: Mapping[Mmsi, str | os.PathLike[str]] | None = None,
    ) -> None:
        operators, recordings = operators or {}, recordings or {}
        self._scenario, self._audio, self._recordings = scenario, audio, recordings
        self._clock, self.air = simpy.Environment(), Air(scenario, seed)
        self._noise = np.random.default_rng(Random(seed).getrandbits(64))
        self._events: list[Event] = []
        self._recorded: list[Burst] = []
        self._teleprinters = Teleprinters(self)
        self._voices = Voices(self, script_of(scenario), seed)
        self.members = [
            Member(
                number,
                each,
                each.station(f"{seed} {each.mmsi}"),
                operators.get(each.mmsi, models.BY_NAME[each.operator]),
                Random(f"{seed} {each.mmsi} operator"),
                Casebook(each.mmsi, each.name),
                fix_from_s=math.inf if each.equipment == "M" else 0,
            )
            for number, each in enumerate(script_of(scenario).participants)
        ]
        for member in self.members:
            if member.about.equipment != "M":
                self.at(0, partial(self._wake, member))
        for fault in script_of(scenario).faults:
            self.add_fault(fault)
        for cue in script_of(scenario).cues:
            self.at(cue.at_s, partial(self._cue, cue))

    @property
    def now_s(self) -> float:
        return float(self._clock.now)

    def utc(self, t: float) -> datetime:
        return script_of(self._scenario).start + timedelta(seconds=t)

    def member(self, mmsi: Mmsi) -> Member:
        return self.members[self.air.index[mmsi]]

    def run(self) -> Iterator[Event]:
        yield from self.until(self._scenario.duration_s)
        if self._recordings:
            self._save_recordings()

    def until(self, end_s: float) -> Iterator[Event]:
        """What happens from now to then."""
        self.at(end_s, lambda: None)
        while self._clock.peek() <= end_s + 1e-9:
            self._clock.step()
            yield from self._events
            self._events.clear()

    def tell(self, event: Event) -> None:
        self._events.append(event)

    def add_fault(self, fault: Outage) -> None:
        self.air.add_fault(fault)
        for mmsi in sorted(fault.stations):
            what = "its radio" if len(fault.stations) == 1 else f"its link with {min(fault.stations - {mmsi})}"
            for t, change in ((fault.at_s, "fails"), (fault.until_s, "works again")):
                self.at(t, partial(self.tell, Event(t, mmsi, EventKind.FAULT, f"{what} {change}")))

    def _cue(self, cue: Cue) -> None:
        if cue.every_s:
            self.at(self.now_s + cue.every_s, partial(self._cue, cue))
        if cue.telex and isinstance(cue.action, Send):
            self._teleprinters.expect(self.member(cue.station), cue.action.call, cue.telex)
        if cue.is_by_mistake:
            self.act(self.member(cue.station), cue.action)
        else:
            self.befall(self.member(cue.station), cue.action, cue.situation)

    def hand_back(self, member: Member) -> None:
        """Its operator takes up whatever a person has left undone."""
        member.is_held = False
        for prompt in member.station.prompts:
            self.at(self.now_s + member.chance.uniform(*member.about.reaction_s), partial(self._react, member, prompt))

    def befall(self, member: Member, action: Action, situation: str) -> None:
        """An operator does it at once. A person is told what has happened, and is left to act."""
        if member.is_held:
            text = situation or f"The scenario calls for this action now: {action.name.replace('_', ' ')}."
            self.tell(Event(self.now_s, member.about.mmsi, EventKind.PROMPT, text, details={"task": action.name}))
        else:
            self.act(member, action)

    def at(self, t: float, work: Callable[[], None]) -> None:
        self._clock.timeout(max(0, t - self._clock.now)).callbacks.append(lambda _: work())

    def _feed_position(self, member: Member) -> None:
        """A fix is made only when the station is about to need one."""
        now_s = self._clock.now
        if now_s >= member.fix_from_s:
            member.fix_from_s = now_s if member.about.gnss else math.inf  # typed in once, and left to age
            outputs = member.station.fix(
                self.air.geography.position(member.number, now_s), self.utc(now_s).time(), now_s=now_s
            )
            self.carry_out(member, [each for each in outputs if not isinstance(each, Notice)])

    def _wake(self, member: Member, due_s: float | None = None) -> None:
        if due_s in (None, member.wakes_s):  # or else an earlier deadline has replaced this one
            member.wakes_s = math.inf
            self._feed_position(member)
            busy = _BusyAt(self.air, member.number, self._clock)
            self.carry_out(member, member.station.advance(max(self._clock.now, due_s or 0), busy=busy))

    def act(self, member: Member, action: Action) -> None:
        now_s, mmsi = self._clock.now, member.about.mmsi
        if isinstance(action, Relay):
            action = self._addressed(member, action)
        if isinstance(action, EnterPosition) and action.fix_time_utc is None:
            action = replace(action, fix_time_utc=self.utc(now_s).time())
        member.is_off = isinstance(action, SwitchOff)
        if member.about.equipment == "M" and member.about.gnss and isinstance(action, Distress):
            member.fix_from_s = now_s + FIRST_FIX_S
            self.at(member.fix_from_s + 1e-3, partial(self._wake, member))
        self._feed_position(member)
        try:
            if isinstance(action, Say):
                action = self._voices.say(member, action)
            outputs = member.station.act(action, now_s=now_s)
        except (Refused, InvalidValue) as refusal:
            details = {"clause": getattr(refusal, "clause", "M.493 Table A1-4")}
            text = f"{action.name}: {getattr(refusal, 'problem', refusal)}"
            self.tell(Event(now_s, mmsi, EventKind.REFUSED, text, details=details))
        else:
            self.tell(Event(now_s, mmsi, EventKind.ACTION, action.name.replace("_", " "), details={"do": action.name}))
            self.carry_out(member, outputs)

    def _addressed(self, member: Member, relay: Relay) -> Relay:
        """A ship's operator looks up the nearest coast station."""
        coast = [each for each in self.members if each.about.equipment == "coast"]
        if relay.to or relay.all_ships or member.about.home or member in coast or not coast:
            return relay
        km = self.air.geography.distances_km(member.number, self._clock.now)
        return replace(relay, to=min(coast, key=lambda each: km[each.number]).about.mmsi)

    def _react(self, member: Member, prompt: Prompt) -> None:
        if (
            not (member.is_off or member.is_held)
            and any(each is prompt for each in member.station.prompts)
            and (action := member.operator(prompt))
        ):
            self.act(member, action)

    def carry_out(self, member: Member, outputs: list[Output]) -> None:
        now_s = self._clock.now
        for output in outputs:
            events = list(events_of(output, now_s, member.station))
            if isinstance(output, Transmit):
                self._transmit(member, output, events)
                continue
            self._events += events
            if isinstance(output, Tune):
                member.tuned_hz = tuned_hz = voice_hz(output.rx)
                self._teleprinters.tuned(member, voice_hz(output.tx))
                if tuned_hz and member.casebook.cases and tuned_hz in TELEPHONY_BY_DISTRESS_HZ.values():
                    next(reversed(member.casebook.cases.values())).voice_hz = tuned_hz
            if isinstance(output, Prompt):
                self.at(now_s + member.chance.uniform(*member.about.reaction_s), partial(self._react, member, output))
        deadline_s = member.station.deadline_s
        if deadline_s is not None and deadline_s < member.wakes_s:
            member.wakes_s = deadline_s
            self.at(deadline_s, partial(self._wake, member, deadline_s))

    def _transmit(self, member: Member, transmit: Transmit, events: list[Event]) -> None:
        now_s = self._clock.now
        if self.air.is_down(member.number, now_s):
            return
        signals_db = Signal(self.air, member.number, transmit.frequency_hz, now_s)
        for call, event in zip(transmit.calls, events, strict=True):
            end_s = event.t + duration_s(call, transmit.band)
            burst = Burst(member.number, call, transmit.frequency_hz, event.t, end_s, now_s, signals_db)
            self.air.add(burst)
            if self._recordings:
                self._recorded.append(burst)
            self.at(event.t, partial(self.tell, event))
            self.at(end_s, partial(self._deliver, burst))
        self.at(end_s, partial(self._voices.note, member, transmit.call, transmit.frequency_hz))

    def _deliver(self, burst: Burst) -> None:
        overlapping = self.air.during(burst.start_s, burst.end_s)
        rivals = [each for each in overlapping if each is not burst and each.frequency_hz == burst.frequency_hz]
        sending = {each.sender for each in overlapping if each.on_vhf == burst.on_vhf}
        for member in self._audience(burst):
            ebn0_db, heard = float(burst.ebn0_db[member.number]), None
            if member.number in sending:
                why = "its own transmitter was on"
            else:
                heard = self._receive(burst, member, rivals)
                why = "collision" if any(each.ebn0_db[member.number] > 0 for each in rivals) else "too weak"
            details = {"ebn0": round(ebn0_db, 1)}
            name, text = (EventKind.RECEIVED, "") if heard else (EventKind.LOST, why)
            now_s, hz = self._clock.now, burst.frequency_hz
            self.tell(Event(now_s, member.about.mmsi, name, text, hz, heard or burst.call, details))
            if heard:
                self._feed_position(member)
                if isinstance(heard, dsc.Call):
                    self._voices.note(member, heard, hz)
                self.carry_out(member, member.station.hear(heard, now_s=now_s, frequency_hz=hz, ebn0_db=ebn0_db))

    def _audience(self, burst: Burst) -> Iterator[Member]:
        """Those within earshot whom the call concerns."""
        to = burst.call.to
        if isinstance(to, Mmsi) and to in self.air.index and not isinstance(burst.call, dsc.DistressCall):
            numbers = [self.air.index[to]]
        else:
            numbers = np.flatnonzero(burst.ebn0_db.everywhere.ebn0_db > AUDIBLE_DB).tolist()
        members = (self.members[number] for number in numbers if burst.ebn0_db[number] > AUDIBLE_DB)
        return (each for each in members if not each.is_off and each.station.concerns(burst.call))

    def _receive(
        self, burst: Burst, member: Member, rivals: list[Burst]
    ) -> dsc.Call | dsc.Atis | dsc.DamagedCall | None:
        if not self._audio:
            read = member.chance.random() < chance_of_reading(burst, member.number, rivals)
            return burst.call if read else None
        from maritime.sim import sound

        reception = sound.receive(burst, self.air.during(burst.began_s, burst.end_s), member.number, self._noise)
        return reception.call if reception else None

    def _save_recordings(self) -> None:
        from maritime.signals.recordings import save
        from maritime.sim import sound

        for mmsi, path in self._recordings.items():
            number = self.air.index[mmsi]
            audio = sound.render(self._recorded, number, 0, self._scenario.duration_s, self._noise)
            for own in (each for each in self._recorded if each.sender == number):
                audio[round(own.start_s * sound.RATE) : round(own.end_s * sound.RATE)] = 0
            save(Path(path), audio, rate=sound.RATE)
