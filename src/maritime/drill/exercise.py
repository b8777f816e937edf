"""An exercise: the world, its clock, its seats, and what each seat may do. It knows nothing of the network."""

import secrets
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from maritime import dsc, sim
from maritime._support import settings
from maritime._support.settings import Table
from maritime._support.untyped import Parsed
from maritime.errors import InvalidValue
from maritime.identity import Mmsi
from maritime.procedures import Cancel, Distress
from maritime.procedures._internal import Event, EventKind, read_action
from maritime.sim._internal import Member, Outage, World, script_of, voice_hz
from maritime.spectrum import Band, Frequency, VhfChannel
from maritime.spectrum._internal import parse_frequency_hz

EXERCISES = Path(__file__).with_name("exercises")
MOST_STATIONS, MOST_EVENTS, FASTEST = 200, 200_000, 60
SECRET_BYTES = 24
REALISING_S = 20  # that an alert was false


def load(source: str) -> sim.Scenario:
    """One of the exercises, or any scenario."""
    names = sorted(each.stem for each in EXERCISES.glob("*.toml"))
    if source in names and not Path(source).is_file():
        return sim.load(EXERCISES / f"{source}.toml")
    if not Path(source).exists() and source not in sim.examples():
        raise InvalidValue(f"{source}: no such file; the exercises are {', '.join(names)}")
    return sim.load(source)


@dataclass(frozen=True)
class Seat:
    """The instructor's has no station. Someone who practises alone may also work the clock."""

    secret: str
    member: Member | None = None
    is_alone: bool = False


class Exercise:
    def __init__(
        self, scenario: sim.Scenario, *, seed: int = 0, keep: Callable[[list[Event]], None] = lambda events: None
    ) -> None:
        if len(script_of(scenario).participants) > MOST_STATIONS:
            raise InvalidValue(f"a drill is limited to {MOST_STATIONS} stations")
        self.scenario, self.world, self._keep = scenario, World(scenario, seed), keep
        self.instructor = Seat(secrets.token_urlsafe(SECRET_BYTES))
        self.trainees: dict[Mmsi, Seat] = {}
        self.held_from_s: dict[Mmsi, float] = {}
        self.events: list[Event] = []
        self.events_at: dict[Mmsi, list[Event]] = defaultdict(list)
        self.speed, self.is_running, self.is_over, self.shows_prompts = 1.0, False, False, True
        self.trouble = ""

    def seat_for(self, secret: str) -> Seat | None:
        given = secret.encode(errors="replace")
        return next(
            (
                each
                for each in (self.instructor, *self.trainees.values())
                if secrets.compare_digest(each.secret.encode(), given)
            ),
            None,
        )

    def give(self, member: Member, *, is_alone: bool = False) -> Seat:
        """Any earlier link to the station stops working."""
        member.is_held, mmsi = True, member.about.mmsi
        self.held_from_s.setdefault(mmsi, self.world.now_s)
        self.trainees[mmsi] = Seat(secrets.token_urlsafe(SECRET_BYTES), member, is_alone)
        return self.trainees[mmsi]

    def tick(self, wall_s: float) -> bool:
        """Returns whether anything happened."""
        if not self.is_running:
            return False
        end_s = min(self.world.now_s + self.speed * wall_s, self.scenario.duration_s)
        has_news = self._advance(end_s)
        if end_s >= self.scenario.duration_s or len(self.events) > MOST_EVENTS:
            self.is_running, self.is_over = False, True
        return has_news or self.is_over

    def _advance(self, end_s: float) -> bool:
        events = list(self.world.until(end_s))
        self.events += events
        for each in events:
            self.events_at[each.station].append(each)
        try:
            if events:
                self._keep(events)
        except OSError as problem:
            self.trouble = f"The log cannot be written: {problem.strerror}."
        return bool(events)

    def obey(self, seat: Seat, request: object) -> None:
        """Raises `InvalidValue` for what is malformed, or is not this seat's to ask."""
        table = Table(request, "a request")
        allowed = {**self._of_trainee} if seat.member else {**self._of_instructor, **self._of_clock}
        allowed |= self._of_clock if seat.is_alone else {}
        command = allowed[table.need("command", settings.one_of(*allowed))]
        if self.is_over:
            raise InvalidValue("the exercise has ended")
        command(self, seat, table)
        self._advance(self.world.now_s)

    def _station(self, value: Parsed) -> Member:
        if Mmsi(value) not in self.world.air.index:
            raise InvalidValue(f"there is no station {value}")
        return self.world.member(Mmsi(value))

    def _start(self, seat: Seat, table: Table) -> None:
        self.is_running = True

    def _pause(self, seat: Seat, table: Table) -> None:
        self.is_running = False

    def _end(self, seat: Seat, table: Table) -> None:
        self.is_running, self.is_over = False, True

    def _speed(self, seat: Seat, table: Table) -> None:
        self.speed = table.need("times", settings.number(0.1, FASTEST))

    def _prompts(self, seat: Seat, table: Table) -> None:
        self.shows_prompts = table.need("shown", settings.flag)

    def _give(self, seat: Seat, table: Table) -> None:
        self.give(table.need("station", self._station))

    def _take_back(self, seat: Seat, table: Table) -> None:
        member = table.need("station", self._station)
        self.trainees.pop(member.about.mmsi, None)
        self.world.hand_back(member)

    def _inject(self, seat: Seat, table: Table) -> None:
        member, world = table.need("station", self._station), self.world
        what = table.need("what", settings.one_of("distress", "false_alert", "fault"))
        if what == "fault":
            seconds = table.get("seconds", settings.seconds, 120)
            world.add_fault(Outage(frozenset({member.about.mmsi}), world.now_s, world.now_s + seconds))
        elif what == "distress":
            nature = table.get("nature", dsc.Nature.named, dsc.Nature.UNDESIGNATED)
            world.befall(member, Distress(nature=nature), f"You are in distress: {str(nature).replace('_', ' ')}.")
        else:
            world.act(member, Distress())
            situation = "Somebody has pressed the distress button by mistake."
            world.at(
                world.now_s + (0 if member.is_held else REALISING_S), lambda: world.befall(member, Cancel(), situation)
            )

    def _act(self, seat: Seat, table: Table) -> None:
        assert seat.member
        if not self.is_running:
            raise InvalidValue("the exercise is not running")
        self.world.act(seat.member, read_action(table, seat.member.station))

    def _tune(self, seat: Seat, table: Table) -> None:
        assert seat.member
        channel = table.get("channel", VhfChannel, None) or Frequency(table.need("frequency", parse_frequency_hz))
        if (hz := voice_hz(channel)) is None or Band.of(hz) not in seat.member.about.bands:
            raise InvalidValue(f"this radio does not have {channel}")
        seat.member.tuned_hz = hz
        self.world.tell(Event(self.world.now_s, seat.member.about.mmsi, EventKind.TUNED, str(channel)))

    _Commands = dict[str, Callable[["Exercise", Seat, Table], None]]
    _of_clock: ClassVar[_Commands] = {
        "start": _start,
        "pause": _pause,
        "end": _end,
        "speed": _speed,
        "prompts": _prompts,
    }
    _of_instructor: ClassVar[_Commands] = {"give": _give, "take_back": _take_back, "inject": _inject}
    _of_trainee: ClassVar[_Commands] = {"act": _act, "tune": _tune}
