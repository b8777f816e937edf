"""An account of each distress case in a log."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple

from maritime._support.untyped import Record
from maritime.procedures.checker.logs import Logged, Spoken, Timeline

ONE_ATTEMPT_S = 80  # from its first alert to its last, on six frequencies
LAST_WORDS_S, FORGOTTEN_S = 600, 6 * 3600
WHAT = {
    "distress_alert": "alerted",
    "distress_ack": "acknowledged",
    "distress_relay": "relayed",
    "distress_relay_ack": "acknowledged the relay",
    "distress_cancel": "cancelled",
}


class Outcome(StrEnum):
    """As far as the log goes."""

    UNANSWERED = auto()
    RELAYED = auto()
    ACKNOWLEDGED = auto()
    CANCELLED = auto()
    CLOSED = auto()


OUTCOMES = {
    "relayed": Outcome.RELAYED,
    "said MAYDAY RELAY": Outcome.RELAYED,
    "acknowledged": Outcome.ACKNOWLEDGED,
    "acknowledged the relay": Outcome.ACKNOWLEDGED,
    "said RECEIVED MAYDAY": Outcome.ACKNOWLEDGED,
    "cancelled": Outcome.CANCELLED,
    "said CANCEL": Outcome.CANCELLED,
    "said SEELONCE FEENEE": Outcome.CLOSED,
}


@dataclass
class Step:
    t: float
    station: str
    what: str
    count: int = 1


@dataclass
class Account:
    """The nature and the position are the latest that the log gives."""

    casualty: str | None
    source: str
    nature: str | None = None
    lat: float | None = None
    lon: float | None = None
    outcome: Outcome = Outcome.UNANSWERED
    steps: list[Step] = field(default_factory=list)

    @property
    def acknowledged_s(self) -> float | None:
        answers = (each.t for each in self.steps if OUTCOMES.get(each.what) is Outcome.ACKNOWLEDGED)
        return next((round(t - self.steps[0].t, 3) for t in answers), None)

    def has_ended_before(self, step: Step) -> bool:
        since_s = step.t - self.steps[-1].t
        is_over = self.outcome in (Outcome.CANCELLED, Outcome.CLOSED)
        return since_s > FORGOTTEN_S or (is_over and (step.what == "alerted" or since_s > LAST_WORDS_S))

    def add(self, step: Step, record: Record) -> None:
        if record.get("lat") is not None and record.get("lon") is not None:
            self.lat, self.lon = record["lat"], record["lon"]
        self.nature = record.get("nature") or self.nature
        self.outcome = max(self.outcome, OUTCOMES.get(step.what, self.outcome), key=list(Outcome).index)
        for each in reversed(self.steps):
            if step.t - each.t > ONE_ATTEMPT_S:
                break
            if (each.station, each.what) == (step.station, step.what):
                each.count += 1
                return
        self.steps.append(step)


class _Entry(NamedTuple):
    step: Step
    casualty: str | None
    record: Record


def accounts(timeline: Timeline) -> list[Account]:
    """A vessel that is not known is told from another by its position."""
    found: list[Account] = []
    current: dict[object, Account] = {}
    for step, casualty, record in sorted(
        [*_of_calls(timeline.calls()), *_of_words(timeline.spoken)], key=lambda each: each.step.t
    ):
        key = casualty or (record.get("lat"), record.get("lon"))
        if casualty is None and not record:  # words about it name no position
            key = next((each for each in reversed(current) if isinstance(each, tuple)), key)
        if key not in current or current[key].has_ended_before(step):
            current[key] = Account(casualty, timeline.source)
            found.append(current[key])
        current[key].add(step, record)
    return found


def _of_calls(calls: list[Logged]) -> Iterator[_Entry]:
    for call in calls:
        if what := WHAT.get(call["kind"]):
            is_own_relay = what == "relayed" and call.about == call.sender  # a device in closed loop
            yield _Entry(
                Step(round(call.t, 3), call.sender, "alerted" if is_own_relay else what), call.about, dict(call.record)
            )


def _of_words(spoken: list[Spoken]) -> Iterator[_Entry]:
    """Those who heard them count only where the speaker keeps no log."""
    speakers, latest_s = {each.sender for each in spoken if not each.is_overheard}, dict[object, float]()
    for t, sender, phrase, casualty, is_overheard in sorted(spoken, key=lambda each: each.t):
        if is_overheard and (sender in speakers or latest_s.get((sender, phrase, casualty)) == t):
            continue
        latest_s[sender, phrase, casualty] = t
        yield _Entry(Step(t, sender, f"said {phrase.replace('_', ' ').upper()}"), casualty, {})
