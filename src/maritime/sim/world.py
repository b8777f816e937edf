"""Runs a scenario."""

import math
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import time
from functools import partial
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
    Station,
    SwitchOff,
    Transmit,
)
from maritime.procedures._internal import Event, EventKind, duration_s, events_of
from maritime.sim import operators as models
from maritime.sim.air import AUDIBLE_DB, Air, Burst, chance_of_reading
from maritime.sim.scenario import Participant, Scenario, script_of

START_UTC_S = 12 * 3600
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
    return _World(scenario, seed, audio, operators or {}, recordings or {}).run()


def _utc(t: float) -> time:
    hours, minutes = divmod(int(START_UTC_S + t) // 60, 60)
    return time(hours % 24, minutes)


@dataclass(slots=True)
class _Member:
    number: int
    about: Participant
    station: Station
    operator: models.Operator
    chance: Random
    wakes_s: float = math.inf
    fix_from_s: float = 0
    is_off: bool = False  # until its operator next does something


@dataclass(slots=True)
class _BusyAt:
    """The frequencies that one station hears a signal on, worked out only when it asks."""

    air: Air
    member: int
    clock: simpy.Environment

    def __contains__(self, frequency_hz: object) -> bool:
        return self.air.is_busy(self.member, frequency_hz, self.clock.now)


class _World:
    def __init__(
        self,
        scenario: Scenario,
        seed: int,
        audio: bool,
        operators: Mapping[Mmsi, models.Operator],
        recordings: Mapping[Mmsi, str | os.PathLike[str]],
    ) -> None:
        self._scenario, self._audio, self._recordings = scenario, audio, recordings
        self._clock, self._air = simpy.Environment(), Air(scenario)
        self._noise = np.random.default_rng(Random(seed).getrandbits(64))
        self._events: list[Event] = []
        self._recorded: list[Burst] = []
        self._members = [
            _Member(
                number,
                each,
                each.station(f"{seed} {each.mmsi}"),
                operators.get(each.mmsi, models.BY_NAME[each.operator]),
                Random(f"{seed} {each.mmsi} operator"),
                fix_from_s=math.inf if each.equipment == "M" else 0,
            )
            for number, each in enumerate(script_of(scenario).participants)
        ]

    def run(self) -> Iterator[Event]:
        for member in self._members:
            if member.about.equipment != "M":
                self._at(0, partial(self._wake, member))
        for fault in script_of(self._scenario).faults:
            for mmsi in sorted(fault.stations):
                what = "its radio" if len(fault.stations) == 1 else f"its link with {min(fault.stations - {mmsi})}"
                for t, change in ((fault.at_s, "fails"), (fault.until_s, "works again")):
                    self._at(t, partial(self._events.append, Event(t, mmsi, EventKind.FAULT, f"{what} {change}")))
        for cue in script_of(self._scenario).cues:
            self._at(cue.at_s, partial(self._act, self._members[self._air.index[cue.station]], cue.action))
        while self._clock.peek() <= self._scenario.duration_s:
            self._clock.step()
            yield from self._events
            self._events.clear()
        if self._recordings:
            self._save_recordings()

    def _at(self, t: float, work: Callable[[], None]) -> None:
        self._clock.timeout(max(0, t - self._clock.now)).callbacks.append(lambda _: work())

    def _feed_position(self, member: _Member) -> None:
        """A fix is made only when the station is about to need one."""
        now_s = self._clock.now
        if now_s >= member.fix_from_s:
            member.fix_from_s = now_s if member.about.gnss else math.inf  # typed in once, and left to age
            outputs = member.station.fix(self._air.position(member.number, now_s), _utc(now_s), now_s=now_s)
            self._carry_out(member, [each for each in outputs if not isinstance(each, Notice)])

    def _wake(self, member: _Member, due_s: float | None = None) -> None:
        if due_s in (None, member.wakes_s):  # or else an earlier deadline has replaced this one
            member.wakes_s = math.inf
            self._feed_position(member)
            busy = _BusyAt(self._air, member.number, self._clock)
            self._carry_out(member, member.station.advance(max(self._clock.now, due_s or 0), busy=busy))

    def _act(self, member: _Member, action: Action) -> None:
        now_s, mmsi = self._clock.now, member.about.mmsi
        if isinstance(action, Relay):
            action = self._addressed(member, action)
        if isinstance(action, EnterPosition) and action.fix_time_utc is None:
            action = replace(action, fix_time_utc=_utc(now_s))
        member.is_off = isinstance(action, SwitchOff)
        if member.about.equipment == "M" and member.about.gnss and isinstance(action, Distress):
            member.fix_from_s = now_s + FIRST_FIX_S
            self._at(member.fix_from_s + 1e-3, partial(self._wake, member))
        self._feed_position(member)
        try:
            outputs = member.station.act(action, now_s=now_s)
        except (Refused, InvalidValue) as refusal:
            details = {"clause": getattr(refusal, "clause", "M.493 Table A1-4")}
            text = f"{action.name}: {getattr(refusal, 'problem', refusal)}"
            self._events.append(Event(now_s, mmsi, EventKind.REFUSED, text, details=details))
        else:
            self._events.append(
                Event(now_s, mmsi, EventKind.ACTION, action.name.replace("_", " "), details={"do": action.name})
            )
            self._carry_out(member, outputs)

    def _addressed(self, member: _Member, relay: Relay) -> Relay:
        """A ship's operator looks up the nearest coast station."""
        coast = [each for each in self._members if each.about.equipment == "coast"]
        if relay.to or relay.all_ships or member.about.home or member in coast or not coast:
            return relay
        km = self._air.distances_km(member.number, self._clock.now)
        return replace(relay, to=min(coast, key=lambda each: km[each.number]).about.mmsi)

    def _react(self, member: _Member, prompt: Prompt) -> None:
        if (
            not member.is_off
            and any(each is prompt for each in member.station.prompts)
            and (action := member.operator(prompt))
        ):
            self._act(member, action)

    def _carry_out(self, member: _Member, outputs: list[Output]) -> None:
        now_s = self._clock.now
        for output in outputs:
            events = list(events_of(output, now_s, member.station))
            if isinstance(output, Transmit):
                self._transmit(member, output, events)
                continue
            self._events += events
            if isinstance(output, Prompt):
                self._at(now_s + member.chance.uniform(*member.about.reaction_s), partial(self._react, member, output))
        deadline_s = member.station.deadline_s
        if deadline_s is not None and deadline_s < member.wakes_s:
            member.wakes_s = deadline_s
            self._at(deadline_s, partial(self._wake, member, deadline_s))

    def _transmit(self, member: _Member, transmit: Transmit, events: list[Event]) -> None:
        now_s = self._clock.now
        if self._air.is_down(member.number, now_s):
            return
        signals_db = self._air.signals_db(member.number, transmit.frequency_hz, now_s)
        for call, event in zip(transmit.calls, events, strict=True):
            end_s = event.t + duration_s(call, transmit.band)
            burst = Burst(member.number, call, transmit.frequency_hz, event.t, end_s, now_s, signals_db)
            self._air.add(burst)
            if self._recordings:
                self._recorded.append(burst)
            self._at(event.t, partial(self._events.append, event))
            self._at(end_s, partial(self._deliver, burst))

    def _deliver(self, burst: Burst) -> None:
        overlapping = self._air.during(burst.start_s, burst.end_s)
        for member in self._audience(burst):
            ebn0_db, heard = float(burst.ebn0_db[member.number]), None
            if any(each.sender == member.number and each.on_vhf == burst.on_vhf for each in overlapping):
                why = "its own transmitter was on"
            else:
                heard = self._receive(burst, member, overlapping)
                collided = any(
                    each is not burst and each.frequency_hz == burst.frequency_hz and each.ebn0_db[member.number] > 0
                    for each in overlapping
                )
                why = "collision" if collided else "too weak"
            details = {"ebn0": round(ebn0_db, 1)}
            name, text = (EventKind.RECEIVED, "") if heard else (EventKind.LOST, why)
            now_s, hz = self._clock.now, burst.frequency_hz
            self._events.append(Event(now_s, member.about.mmsi, name, text, hz, heard or burst.call, details))
            if heard:
                self._feed_position(member)
                self._carry_out(member, member.station.hear(heard, now_s=now_s, frequency_hz=hz, ebn0_db=ebn0_db))

    def _audience(self, burst: Burst) -> Iterator[_Member]:
        """Those within earshot whom the call concerns."""
        to = burst.call.to
        if isinstance(to, Mmsi) and to in self._air.index and not isinstance(burst.call, dsc.DistressCall):
            numbers = [self._air.index[to]]
        else:
            numbers = np.flatnonzero(burst.ebn0_db > AUDIBLE_DB).tolist()
        members = (self._members[number] for number in numbers if burst.ebn0_db[number] > AUDIBLE_DB)
        return (each for each in members if not each.is_off and each.station.concerns(burst.call))

    def _receive(
        self, burst: Burst, member: _Member, overlapping: list[Burst]
    ) -> dsc.Call | dsc.Atis | dsc.DamagedCall | None:
        if not self._audio:
            read = member.chance.random() < chance_of_reading(burst, member.number, overlapping)
            return burst.call if read else None
        from maritime.sim import sound

        reception = sound.receive(burst, self._air.during(burst.began_s, burst.end_s), member.number, self._noise)
        return reception.call if reception else None

    def _save_recordings(self) -> None:
        from maritime.signals.recordings import save
        from maritime.sim import sound

        for mmsi, path in self._recordings.items():
            number = self._air.index[mmsi]
            audio = sound.render(self._recorded, number, 0, self._scenario.duration_s, self._noise)
            for own in (each for each in self._recorded if each.sender == number):
                audio[round(own.start_s * sound.RATE) : round(own.end_s * sound.RATE)] = 0
            save(Path(path), audio, rate=sound.RATE)
