"""Two more invariants of the exhaustive search, over every order of alert, acknowledgement, cancel and relay.

These keep the whole history, as what is news depends on it; `test_exhaustive` merges states instead.
"""

import re
from dataclasses import replace
from datetime import time
from itertools import combinations, product

import pytest

from maritime import Mmsi, Position, dsc
from maritime import procedures as do
from maritime.errors import Refused
from maritime.procedures import Transmit
from maritime.procedures.station import routing
from maritime.procedures.station.distress import incident

from desk import CH70, HF, HF12, MF, Desk, coast, ship
from support import ALERT, COAST, OTHER_SHIP, SHIP

SHORE = Mmsi("002279999")
MOVED = replace(ALERT, position=Position(50, -3), fix_time_utc=time(8, 33))
UNKNOWN = dsc.DistressRelay(sender=SHORE, nature=ALERT.nature, position=ALERT.position, fix_time_utc=time(8, 29))
CALLS = [
    ALERT,
    MOVED,
    dsc.reply(ALERT, sender=SHORE),
    dsc.cancel(ALERT),
    dsc.relay(ALERT, sender=SHORE),
    dsc.relay(MOVED, sender=SHORE),
    UNKNOWN,
    replace(UNKNOWN, position=MOVED.position),
    dsc.reply(replace(UNKNOWN, sender=Mmsi("227000001")), sender=SHORE, all_ships=True),
]


def about(call):
    return call.casualty or call.position


def require_news_to_reach_operator(make, gap_s, length):
    """The observer knows only the calls: it shares nothing with the tables."""
    for order in product(CALLS, repeat=length):
        desk, told, alarmed = make(), [], set()
        for call in order:
            desk.wait(gap_s).outputs.clear()
            desk.hear(call)
            story = f"{[(each.kind, about(each)) for each in (*told, call)]}"
            is_duplicate_relay = call.kind == "distress_relay" and call in told
            if call not in told or gap_s > 60:
                assert desk.sounds, f"swallowed: {story}"
            if call.kind in ("distress_alert", "distress_relay") and not is_duplicate_relay:
                assert ("distress" in desk.sounds) == (about(call) not in alarmed), f"wrong alarm: {story}"
                alarmed.add(about(call))
            if call.kind == "distress_relay" and desk.station.mmsi != COAST:
                standing = [each.text for each in desk.station.prompts]
                assert any("RECEIVED MAYDAY" in text for text in standing), f"no prompt: {story}"
            if call.kind == "distress_cancel":
                alarmed.discard(about(call))
            told.append(call)


@pytest.mark.parametrize("make", [lambda: ship("D"), coast], ids=["ship", "coast"])
@pytest.mark.parametrize("gap_s", [5, 400])
def test_a_distress_call_with_news_always_reaches_the_operator(make, gap_s):
    require_news_to_reach_operator(make, gap_s, 4)


def test_a_swallowed_call_is_caught(monkeypatch):
    monkeypatch.setattr(routing, "_make_heard", lambda *_: None)
    with pytest.raises(AssertionError, match="swallowed"):
        require_news_to_reach_operator(ship, 5, 2)


class Case:
    """A casualty, a ship and a coast station. The coast's paths work on some frequencies only, both ways."""

    def __init__(self, equipment, coast_hz):
        self.desks = {SHIP: Desk(equipment=equipment), OTHER_SHIP: ship(), COAST: coast()}
        self.coast_hz, self.on_air, self.now = coast_hz, [], 0

    def act(self, mmsi, action):
        try:
            self._step(self.desks[mmsi], lambda desk: desk.act(action))
        except Refused:
            return
        self._run(self.now + 150)  # less than the time to the next attempt

    def _step(self, desk, work):
        done = len(desk.outputs)
        work(desk)
        sent = [(t + each.duration_s, each) for t, each in desk.outputs[done:] if isinstance(each, Transmit)]
        self.on_air = sorted(self.on_air + sent, key=lambda entry: entry[0])

    def _run(self, until_s):
        while self.now < until_s:
            due = [each.station.deadline_s for each in self.desks.values()] + [t for t, _ in self.on_air[:1]]
            self.now = max(self.now, min(until_s, *(t for t in due if t is not None)))
            for desk in self.desks.values():
                self._step(desk, lambda desk: desk.wait(self.now - desk.now + 1e-9))
            while self.on_air and self.on_air[0][0] <= self.now:
                sent = self.on_air.pop(0)[1]
                for mmsi, desk in self.desks.items():
                    if COAST not in (mmsi, sent.call.sender) or sent.frequency_hz in self.coast_hz:
                        self._step(desk, lambda desk, sent=sent: desk.hear(sent.call, sent.frequency_hz))


STEPS = {
    "alert": (SHIP, do.Distress(nature=dsc.Nature.FIRE)),
    "acknowledge": (COAST, do.Acknowledge()),
    "cancel": (SHIP, do.Cancel()),
    "relay": (COAST, do.Relay()),
    "ship relays": (OTHER_SHIP, do.Relay()),
}


def require_one_voice_frequency(equipment, coast_hz, length):
    for order in product(STEPS, repeat=length):
        case, state = Case(equipment, coast_hz), None
        for name in ("alert", *order):
            case.act(*STEPS[name])
            state = name if name in ("alert", "cancel") or (name, state) == ("acknowledge", "alert") else state
            if state == "cancel":
                continue
            story = f"{order}, at {name}, the coast on {coast_hz}"
            for desk in case.desks.values():
                named = re.findall(r" on (ch 16|[\d.]+ kHz)", " ".join(each.text for each in desk.station.prompts))
                assert all(str(desk.telephone).startswith(each) for each in named), f"wrong prompt: {story}"
            # Until it is acknowledged, the casualty cannot know that 8 MHz does not reach the coast.
            if state == "acknowledge" or HF in coast_hz:
                assert len({desk.telephone for desk in case.desks.values()}) == 1, f"apart: {story}"


PATHS = [set(each) for count in (1, 2, 3, 4) for each in combinations((CH70, MF, HF, HF12), count)]


@pytest.mark.parametrize("coast_hz", PATHS, ids=lambda each: "+".join(str(hz // 1000) for hz in sorted(each)))
def test_the_stations_of_a_case_end_on_the_voice_frequency_that_their_prompts_name(coast_hz):
    require_one_voice_frequency("A" if CH70 in coast_hz else "E", coast_hz, 3)


def test_stations_that_choose_differently_are_caught(monkeypatch):
    monkeypatch.setattr(incident, "acknowledged_hz", max)
    with pytest.raises(AssertionError, match="apart"):
        require_one_voice_frequency("E", {MF, HF, HF12}, 1)
