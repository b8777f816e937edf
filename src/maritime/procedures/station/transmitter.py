"""The queue for the air: priority, and listen before transmit (M.493-16 Annex 4, 3.1.8)."""

from collections.abc import Container
from dataclasses import dataclass
from random import Random

from maritime import dsc
from maritime.procedures.outputs import Transmit
from maritime.spectrum._internal import PerBand

ALERT_RANK, DISTRESS_RANK, URGENCY_RANK, SAFETY_RANK, ROUTINE_RANK = range(5)
UNITS_BY_CATEGORY = {
    dsc.Category.DISTRESS: DISTRESS_RANK,
    dsc.Category.URGENCY: URGENCY_RANK,
    dsc.Category.SAFETY: SAFETY_RANK,
}
UNIT_S = PerBand(vhf=0.05, mf_hf=0.1)
ALERT_PATIENCE_S = PerBand(vhf=1.0, mf_hf=10.0)
RETUNING_S = 0.5  # between transmissions; six alerts then still fit in a minute


def rank_of(call: dsc.Call) -> int:
    """Lower goes first. It is also the count of units to wait once the channel has cleared."""
    if isinstance(call, dsc.DistressAlert):
        return ALERT_RANK
    if call.category is None or getattr(call, "telecommand", None) is dsc.Telecommand.TEST:
        return ROUTINE_RANK
    return UNITS_BY_CATEGORY.get(call.category, ROUTINE_RANK)


@dataclass
class Waiting:
    owner: object
    transmit: Transmit
    due_s: float
    first_tried_s: float | None = None
    found_busy: bool = False


class Transmitter:
    """One of a station's two: VHF, or MF/HF."""

    def __init__(self) -> None:
        self.queue: list[Waiting] = []
        self._free_s = float("-inf")

    def add(self, waiting: Waiting) -> None:
        self.queue = sorted([*self.queue, waiting], key=lambda each: rank_of(each.transmit.call))

    def drop(self, owner: object) -> None:
        self.queue = [each for each in self.queue if each.owner is not owner]

    @property
    def deadline_s(self) -> float | None:
        return max(self._free_s, min(each.due_s for each in self._next())) if self.queue else None

    def _next(self) -> list[Waiting]:
        """A call that is already contending for its channel holds up those behind it."""
        tried = (index for index, each in enumerate(self.queue) if each.first_tried_s is not None)
        return self.queue[: next(tried, len(self.queue)) + 1]

    def start(self, now_s: float, busy: Container[int], chance: Random) -> Waiting | None:
        """The call that goes on the air now, if any."""
        waiting = next((each for each in self._next() if each.due_s <= now_s), None)
        if waiting is None or now_s < self._free_s:
            return None
        band, rank = waiting.transmit.band, rank_of(waiting.transmit.call)
        if waiting.first_tried_s is None:
            waiting.first_tried_s = now_s
        limit_s = waiting.first_tried_s + ALERT_PATIENCE_S.on(band) if rank == ALERT_RANK else float("inf")
        if now_s < limit_s and waiting.transmit.frequency_hz in busy:
            waiting.due_s, waiting.found_busy = min(limit_s, now_s + UNIT_S.on(band) / 2), True
            return None
        if waiting.found_busy and rank != ALERT_RANK:
            waiting.due_s = now_s + rank * UNIT_S.on(band) + round(chance.uniform(0, UNIT_S.on(band)), 3)
            waiting.found_busy = False
            return None
        self.queue.remove(waiting)
        self._free_s = now_s + waiting.transmit.duration_s + RETUNING_S
        return waiting
