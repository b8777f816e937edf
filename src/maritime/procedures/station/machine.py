"""What every procedure is made of: a transition table, timers, and the equipment that they share."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field
from datetime import time
from random import Random
from typing import ClassVar, Generic, NamedTuple, Self, TypeVar

from maritime import dsc
from maritime.errors import Refused
from maritime.identity import Mmsi
from maritime.procedures.actions import Action
from maritime.procedures.outputs import Alarm, Notice, Output, Prompt, Sound, Transmit, Tune
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.procedures.station.news import Memory
from maritime.procedures.station.transmitter import DISTRESS_RANK, ROUTINE_RANK, Transmitter, Waiting
from maritime.spectrum import Band, Position
from maritime.spectrum._internal import PerBand, Working

Own = TypeVar("Own", bound="Procedure")
AnyCall = TypeVar("AnyCall", bound=dsc.Call, covariant=True)
Cause = Trigger | Timer | type[Action]
SAME = None  # in place of a next state


class Rule(NamedTuple, Generic[Own]):
    """In any of `states`, on `cause`, if `when` holds: take the steps and go to `then`. The first that fits wins."""

    states: Sequence[State]
    cause: Cause
    then: State | None
    clause: str
    steps: tuple[Callable[[Own], None], ...] = ()
    when: Callable[[Own], bool] | None = None
    refusal: str | None = None


def refuse(
    states: Sequence[State], cause: Cause, clause: str, why: str, when: Callable[[Own], bool] | None = None
) -> Rule[Own]:
    return Rule(states, cause, SAME, clause, when=when, refusal=why)


def cited(clause: str) -> str:
    return clause if clause.startswith("M.") else f"M.541 {clause}"


class Heard(NamedTuple, Generic[AnyCall]):
    call: AnyCall
    frequency_hz: int
    ebn0_db: float = 0
    is_echo: bool = False  # as `Memory` judges these two
    is_duplicate: bool = False


@dataclass
class Equipment:
    """A station's settings, and the state that its procedures share."""

    mmsi: Mmsi
    equipment: dsc.EquipmentClass
    bands: tuple[Band, ...]
    groups: frozenset[Mmsi]
    home: Mmsi | None
    automatic: frozenset[str]
    chance: Random
    now_s: float = 0
    busy: Container[int] = ()
    position: Position | None = None
    fix_time_utc: time | None = None
    telephone: Working | None = None  # where it was last tuned
    memory: Memory = field(default_factory=Memory)
    procedures: dict[object, Procedure] = field(default_factory=dict)  # the latest last
    transmitters: PerBand[Transmitter] = field(default_factory=lambda: PerBand(Transmitter(), Transmitter()))
    outputs: list[Output] = field(default_factory=list)

    @property
    def is_coast(self) -> bool:
        return self.equipment is dsc.EquipmentClass.COAST

    @property
    def has_calls_waiting(self) -> bool:
        return any(each.queue for each in self.transmitters)

    def may_send(self, call: dsc.Call, band: Band) -> bool:
        if call.irregular and isinstance(call, dsc.DistressCall) and call.casualty != self.mmsi:
            # Distress from older equipment is answered in its own terms, by the classes that may answer any.
            return self.equipment in (dsc.EquipmentClass.A, dsc.EquipmentClass.COAST)
        return dsc.may_send(self.equipment, call, band=band)

    def require_allowed(self, call: dsc.Call, frequency_hz: int) -> None:
        band = Band.of(frequency_hz)
        if band not in self.bands:
            raise Refused(f"this station has no {band.name} transmitter", "M.493 Annex 2")
        if not self.may_send(call, band):
            raise Refused(f"class {self.equipment} may not send this {call.kind} on {band.name}", "M.493 Table A1-4")


class Procedure:
    """Steps and conditions are methods; what set them off is in `heard` or `action`.

    Each subclass narrows those two to the kinds of call that are routed to it, and the action whose fields it reads.
    """

    NAME: ClassVar[str]
    TABLE: ClassVar[tuple[Rule[Self], ...]]
    ENGAGED: ClassVar[tuple[State, ...]] = ()  # the states in which it has the use of the telephone

    heard: Heard[dsc.Call]
    action: Action

    def __init__(self, own: Equipment, party: Mmsi | None = None) -> None:
        self.own, self.party = own, party
        self.state, self.rank = State.IDLE, ROUTINE_RANK
        self.timers: dict[Timer, float] = {}
        self.prompt: Prompt | None = None
        self.heard_s = own.now_s
        self._clause = ""

    @property
    def is_engaged(self) -> bool:
        return self.state in self.ENGAGED

    @property
    def is_communicating(self) -> bool:
        """Whether the station is itself taking part in traffic (A5-2.3.3)."""
        return self.is_engaged

    def fire(self: Self, cause: Cause) -> bool:
        """Apply the table, and say whether it had a rule for this."""
        for rule in self.TABLE:
            if rule.cause is not cause or self.state not in rule.states or (rule.when and not rule.when(self)):
                continue
            if rule.refusal:
                raise Refused(rule.refusal, cited(rule.clause))
            earlier_prompt, self._clause = self.prompt, cited(rule.clause)
            for step in rule.steps:  # one that may refuse comes first, so that a refusal changes nothing
                step(self)
            if rule.then and rule.then is not self.state:
                self.state = rule.then
                self.prompt = None if self.prompt is earlier_prompt else self.prompt
                self.own.outputs.append(Notice(procedure=self.NAME, state=self.state, clause=self._clause))
            return True
        return False

    def hear(self, trigger: Trigger, heard: Heard[dsc.Call]) -> bool:
        self.heard, self.heard_s = heard, self.own.now_s
        return self.fire(trigger)

    def perform(self, action: Action) -> bool:
        self.action = action
        return self.fire(type(action))

    def on_air(self, transmit: Transmit) -> None:
        """One of this procedure's calls has begun."""
        self.fire(Trigger.SENT)

    def send(
        self, call: dsc.Call, frequency_hz: int, *, after_s: float = 0, attempt: bool = False, automatic: bool = False
    ) -> None:
        self.own.require_allowed(call, frequency_hz)
        transmit = Transmit(call=call, frequency_hz=frequency_hz, attempt=attempt, automatic=automatic)
        self.own.transmitters.on(transmit.band).add(Waiting(self, transmit, self.own.now_s + after_s))

    def drop_unsent(self) -> None:
        for transmitter in self.own.transmitters:
            transmitter.drop(self)

    def start(self, timer: Timer, seconds: float) -> None:
        self.timers[timer] = self.own.now_s + seconds

    def remaining_s(self, timer: Timer) -> float:
        return self.timers.get(timer, self.own.now_s) - self.own.now_s

    def stop_timers(self) -> None:
        self.timers.clear()

    def ask(self, text: str, suggestion: Action | None = None) -> None:
        self.prompt = Prompt(text=text, clause=self._clause, suggestion=suggestion)
        self.own.outputs.append(self.prompt)

    def sound(self, sound: Sound) -> None:
        self.own.outputs.append(Alarm(sound=sound, call=self.heard.call))

    def tune(self, rx: Working | None, tx: Working | None = None, *, by_hand: bool = False) -> None:
        """A call from outside never takes the telephone from something more urgent; nothing takes it from an alert."""
        outranked = any(other.rank < (DISTRESS_RANK if by_hand else self.rank) for other in self.others_engaged())
        if (rx := rx or tx) and not outranked:
            self.own.telephone = rx
            self.own.outputs.append(Tune(rx=rx, tx=tx or rx))

    def others_engaged(self) -> list[Procedure]:
        return [other for other in self.own.procedures.values() if other is not self and other.is_engaged]
