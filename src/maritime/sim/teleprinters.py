"""Telex after a DSC call that asks for it."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from maritime import dsc
from maritime.identity import Mmsi
from maritime.procedures._internal import Event, EventKind
from maritime.sim.air import FADING_CURVE, FADING_DB, Signal
from maritime.telex import Link
from maritime.telex._internal import CYCLE_S, State, code, slots_of, spoiling, work

if TYPE_CHECKING:
    from maritime.sim.world import Member, World

TUNING_S = 5
# The share of characters lost in mode B, against Eb/N0 in dB: in noise, and in fading. See docs/performance.md.
LOST = ((0, 3, 4, 5, 7), (1, 0.1, 0.02, 0.004, 0)), ((3, 8, 10, 14, 20, 26), (1, 0.12, 0.05, 0.01, 0.002, 0))
MODE_A_COSTS_DB = 4  # beyond a DSC call, as a block has no second copy


class Teleprinters:
    def __init__(self, world: World) -> None:
        self._world = world
        self._waiting: dict[Member, tuple[dsc.Call, str]] = {}

    def expect(self, member: Member, call: dsc.Call, text: str) -> None:
        self._waiting[member] = call, text

    def tuned(self, member: Member, frequency_hz: int | None) -> None:
        """A caller tunes once its call has gone out; or, if that asks for an answer, once it is agreed to."""
        if frequency_hz and member in self._waiting:
            self._world.at(
                self._world.now_s + TUNING_S, partial(self._send, member, frequency_hz, *self._waiting.pop(member))
            )

    def _send(self, member: Member, hz: int, call: dsc.Call, text: str) -> None:
        world, mmsi = self._world, member.about.mmsi
        signal = Signal(world.air, member.number, hz, world.now_s)
        listeners = [
            each
            for each in world.members
            if each is not member and each.tuned_hz and not each.is_off and each.station.concerns(call)
        ]
        is_linked = getattr(call, "telecommand", None) is dsc.Telecommand.ARQ and isinstance(call.to, Mmsi)
        details = {"mode": "a" if is_linked else "b"}
        world.tell(Event(world.now_s, mmsi, EventKind.TELEX, text, hz, details=details))
        for each in listeners:
            if is_linked:
                printed, seconds = _over_link(member, each, text, signal[each.number])
            else:
                printed, seconds = _broadcast(each, text, signal), len(slots_of([text])) * code.SIGNAL_S
            if printed.strip(code.LOST):
                event = Event(
                    world.now_s + seconds,
                    each.about.mmsi,
                    EventKind.PRINTED,
                    printed,
                    hz,
                    details=details | {"from": str(mmsi)},
                )
                world.at(event.t, partial(world.tell, event))


def _broadcast(listener: Member, text: str, signal: Signal) -> str:
    share = np.interp(signal[listener.number], *LOST[signal.fades_at(listener.number)])
    return "".join(code.LOST if listener.chance.random() < share else each for each in text)


def _over_link(caller: Member, called: Member, text: str, ebn0_db: float) -> tuple[str, float]:
    master, slave = Link(caller.about.mmsi, to=called.about.mmsi), Link(called.about.mmsi)
    master.write(text)
    master.close()
    path = spoiling(1 - float(np.interp(ebn0_db - MODE_A_COSTS_DB, FADING_DB, FADING_CURVE)), called.chance)
    cycles = sum(1 for _ in work(master, slave, path))
    printed = slave.read()
    return printed if master.state is State.ENDED else printed + code.LOST, cycles * CYCLE_S
