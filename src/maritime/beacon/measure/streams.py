"""Finds what there is to measure in a stream."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from maritime.beacon.measure.bursts import burst_quantities
from maritime.beacon.measure.homing import homing_quantities
from maritime.beacon.receive.burst import Burst
from maritime.beacon.receive.receiver import Receiver, plan_for
from maritime.signals import Estimate, Iq, Lane, Quantity, Samples, Splitter, Tape, Watches

BEFORE_S, AFTER_S = 0.25, 0.45  # of a burst's first bit
HOMING_S, SHORTEST_HOMING_S = 6, 0.5
KEPT_S = HOMING_S + 1
HOMING_HZ = (121_500_000, 243_000_000)


class Measured(NamedTuple):
    """`signal` is "406", "homing" or None."""

    signal: str | None
    quantities: dict[str, Quantity]
    burst: Burst | None = None


def measure_stream(
    blocks: Iterable[Samples],
    clock: Estimate,
    *,
    rate: float,
    iq: bool | None,
    centre_hz: float | None,
    frequencies_hz: Sequence[float] = (),
) -> Measured:
    """The first sound burst, with the same beacon's later ones; or else a swept tone."""
    plan = plan_for(rate)
    plan = plan._replace(usual_hz=(*plan.usual_hz, *HOMING_HZ) if plan.usual_hz else ())
    splitter = Splitter(plan, rate, iq=iq, tuned_hz=centre_hz, frequencies_hz=frequencies_hz[:1])
    searches = Watches(splitter, partial(_Search, clock))
    for block in blocks:
        searches.feed(block)
    return max(searches.flush(), key=_worth, default=Measured(None, {}))


def _worth(found: Measured) -> tuple[bool, ...]:
    has_identity = bool(found.burst and found.burst.message.beacon)
    return found.signal == "406", found.signal is not None, has_identity, found.burst is not None


class _Search:
    """Of one lane. It keeps only the samples that it may yet need, and gives its result at the end."""

    def __init__(self, clock: Estimate, lane: Lane, origin_s: float) -> None:
        self._clock, self._lane, self._follows_silence = clock, lane, origin_s > 0
        self._receiver = Receiver(rate=lane.rate, iq=lane.is_iq, centre_hz=lane.frequency_hz)
        self._tape, self._bursts = Tape(np.complex64), list[Burst]()
        self._excerpt: Iq | None = None
        self._excerpt_start = self._homing_start = 0
        self._homing: dict[str, Quantity] = {}

    def hear(self, samples: Samples) -> list[Measured]:
        second = round(self._lane.rate)
        for first in range(0, len(samples), second):
            self._tape.append(part := samples[first : first + second])
            self._take(self._receiver.feed(part))
            self._try_homing(least_s=HOMING_S)
            self._tape.forget_before(self._tape.end - round(KEPT_S * self._lane.rate))
        return []

    def finish(self) -> list[Measured]:
        self._take(self._receiver.flush())
        self._try_homing(least_s=SHORTEST_HOMING_S)
        if self._excerpt is None:
            best = max(self._bursts, key=lambda each: each.message.beacon is not None, default=None)
            return [Measured("homing" if self._homing else None, self._homing, best)]
        sound, rate = [each for each in self._bursts if each.message.ok], self._lane.rate
        own = [each for each in sound if each.message.beacon == sound[0].message.beacon]
        carrier = self._excerpt if self._lane.is_iq else None
        return [Measured("406", burst_quantities(own, carrier, rate, self._excerpt_start / rate, self._clock), own[0])]

    def _take(self, bursts: list[Burst]) -> None:
        self._bursts += bursts
        if self._excerpt is None and (first := next((each for each in bursts if each.message.ok), None)):
            start = round((first.at - BEFORE_S) * self._lane.rate)
            end = min(start + round((BEFORE_S + AFTER_S) * self._lane.rate), self._tape.end)
            self._excerpt_start = start if self._follows_silence else max(start, 0)
            self._excerpt = np.array(self._tape.read(self._excerpt_start, end - self._excerpt_start), np.complex64)

    def _try_homing(self, *, least_s: float) -> None:
        lane, length = self._lane, self._tape.end - self._homing_start
        if self._excerpt is None and not self._homing and length >= least_s * lane.rate:
            stretch, self._homing_start = self._tape.read(self._homing_start, length), self._tape.end
            self._homing = homing_quantities(stretch if lane.is_iq else stretch.real, lane.rate, lane.frequency_hz)
