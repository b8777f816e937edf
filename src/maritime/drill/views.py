"""What a seat is shown. A trainee knows only what their own radio does and hears."""

from functools import cached_property

from maritime._support.untyped import Record
from maritime.drill.debrief import debrief, is_said
from maritime.drill.exercise import Exercise, Seat
from maritime.drill.menus import NATURES, channels_of, menus_of
from maritime.dsc import EquipmentClass
from maritime.procedures import Phrase, check
from maritime.procedures._internal import Event, EventKind, equipment_of
from maritime.sim._internal import Chart, Member, script_of
from maritime.spectrum._internal import format_hz

HIDDEN_FROM_TRAINEES = (EventKind.LOST, EventKind.FAULT, EventKind.STATE)
MOST_AT_ONCE = 500


class Views:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise, self._script = exercise, script_of(exercise.scenario)
        sites = [site.position for each in self._script.participants for site in each.sites]
        self._chart = Chart.around(sites, margin_nm=8, aspect=1.5)
        self._sheet = {"width": self._chart.width_px, "height": self._chart.height_px, "land": self._chart.coastline()}
        self._sheet |= {"scale_nm": self._chart.scale_nm, "scale_px": self._chart.scale_nm * self._chart.px_per_nm}

    def welcome(self, seat: Seat) -> Record:
        """What does not change."""
        common: Record = {"title": self._exercise.scenario.title, "briefing": self._script.briefing, "natures": NATURES}
        common |= {"has_clock": seat.is_alone or not seat.member, "start": self._script.start.timestamp()}
        if seat.member is None:
            return common | {"chart": self._sheet}
        about = seat.member.about
        radio = {
            "name": about.name,
            "mmsi": str(about.mmsi),
            "class": str(about.equipment),
            "has_button": not about.is_coast,
            "menus": menus_of(about),
            "channels": channels_of(about),
            "phrases": [] if about.equipment is EquipmentClass.M else list(Phrase),
        }
        return common | {"radio": radio}

    def state(self, seat: Seat) -> Record:
        exercise = self._exercise
        state: Record = {
            "t": round(exercise.world.now_s, 1),
            "speed": exercise.speed,
            "prompts_shown": exercise.shows_prompts,
        }
        state |= {"is_running": exercise.is_running, "is_over": exercise.is_over}
        if seat.member is None:
            links = {str(mmsi): each.secret for mmsi, each in exercise.trainees.items()}
            return state | {"stations": self._stations(), "links": links, "trouble": exercise.trouble}
        return state | self._display(seat.member)

    def _display(self, member: Member) -> Record:
        own, prompts = equipment_of(member.station), member.station.prompts if self._exercise.shows_prompts else []
        events = self._exercise.events_at[member.about.mmsi]
        return {
            "tuned": format_hz(member.tuned_hz) if member.tuned_hz else "",
            "position": str(own.position or "no position"),
            "prompts": [f"{each.text} [{each.clause}]" for each in prompts if not is_said(each.text, events)],
            "cases": [str(each) for each in reversed(member.casebook.cases) if each],
        }

    def _stations(self) -> list[Record]:
        world = self._exercise.world
        return [
            {
                "mmsi": str(each.about.mmsi),
                "name": each.about.name or str(each.about.mmsi),
                "class": str(each.about.equipment),
                "first": self._chart.place(each.about.position),
                "now": self._chart.place(world.air.geography.position(each.number, world.now_s)),
            }
            for each in world.members
        ]

    def news(self, seat: Seat, count: int) -> tuple[list[Record], int]:
        """The events after the first `count` of the seat's, and how many it has then been through."""
        exercise = self._exercise
        events = (exercise.events_at[seat.member.about.mmsi] if seat.member else exercise.events)[
            count : count + MOST_AT_ONCE
        ]
        return [_shown(each) for each in events if self._may_see(seat, each)], count + len(events)

    def _may_see(self, seat: Seat, event: Event) -> bool:
        if event.details.get("do") == "say":  # the words themselves follow
            return False
        if seat.member is None:
            return event.event is not EventKind.STATE
        if event.event is EventKind.PROMPT:
            return "task" in event.details
        return event.event not in HIDDEN_FROM_TRAINEES

    def ending(self, seat: Seat) -> Record:
        """Once it is over, everyone may see the whole run; a trainee sees only their own debrief."""
        own = seat.member and str(seat.member.about.mmsi)
        debriefs = [each for each in self._debriefs if own in (None, each["mmsi"])]
        replay = [_shown(each) for each in self._exercise.events if each.event is not EventKind.STATE]
        return {"debriefs": debriefs, "replay": replay, "chart": self._sheet, "stations": self._stations()}

    @cached_property
    def _debriefs(self) -> list[Record]:
        exercise = self._exercise
        breaches = check(each.to_record() for each in exercise.events)
        return [
            {
                "mmsi": str(mmsi),
                "name": exercise.world.member(mmsi).about.name,
                "rows": debrief(mmsi, exercise.events_at[mmsi], from_s, breaches),
            }
            for mmsi, from_s in exercise.held_from_s.items()
        ]


def _shown(event: Event) -> Record:
    sender = getattr(event.call, "sender", None) or event.details.get("from")
    return {
        "t": round(event.t, 1),
        "station": str(event.station),
        "event": "task" if "task" in event.details else str(event.event),
        "text": event.summary,
        "from": sender and str(sender),
        "sound": event.details.get("sound"),
    }
