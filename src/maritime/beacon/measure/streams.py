"""Finds what there is to measure in a stream."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from maritime.beacon.measure.bursts import burst_quantities
from maritime.beacon.measure.homing import homing_quantities
from maritime.beacon.receive.burst import Burst
from maritime.beacon.receive.receiver import Receiver, plan_for
from maritime.signals import Estimate, Quantity, Samples, Splitter, Tape

BEFORE_S, AFTER_S, KEPT_S, HOMING_S = 0.25, 0.45, 6, 6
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
    receiver, plan = Receiver(rate=rate, iq=iq, centre_hz=centre_hz, frequencies_hz=frequencies_hz[:1]), plan_for(rate)
    plan = plan._replace(usual_hz=(*plan.usual_hz, *HOMING_HZ) if plan.usual_hz else ())
    splitter, tape = (
        Splitter(plan, rate, iq=iq, tuned_hz=centre_hz, frequencies_hz=frequencies_hz[:1]),
        Tape(np.complex64),
    )
    bursts: list[Burst] = []
    excerpt: tuple[Samples, float] | None = None
    homing: dict[str, Quantity] = {}
    tried = 0

    def take(found: list[Burst], is_last: bool = False) -> None:
        nonlocal excerpt, homing, tried
        if not splitter.lanes:
            return
        lane = splitter.lanes[0]
        bursts.extend(found)
        if excerpt is None and (first := next((each for each in found if each.message.ok), None)):
            start = round((first.at - splitter.silence_s - BEFORE_S) * lane.rate)
            start, end = (
                max(start, 0 if not splitter.silence_s else start),
                min(start + round((BEFORE_S + AFTER_S) * lane.rate), tape.end),
            )
            excerpt = tape.read(start, end - start).copy(), start / lane.rate + splitter.silence_s
        if not (excerpt or homing) and (
            tape.end - tried >= HOMING_S * lane.rate or (is_last and tape.end - tried > lane.rate / 2)
        ):
            stretch, tried = tape.read(tried, tape.end - tried), tape.end
            homing = homing_quantities(stretch if lane.is_iq else stretch.real, lane.rate, lane.frequency_hz)
        tape.forget_before(min(tried if not (excerpt or homing) else tape.end, tape.end - round(KEPT_S * lane.rate)))

    for block in blocks:
        for first_sample in range(0, len(block), step := round(rate)):
            part = block[first_sample : first_sample + step]
            for samples in (samples for lane, samples in splitter.feed_any(part) if lane == 0):
                tape.append(samples)
            take(receiver.feed(part))
    for samples in (samples for lane, samples in splitter.flush() if lane == 0):
        tape.append(samples)
    take(receiver.flush(), is_last=True)
    if not (sound := [each for each in bursts if each.message.ok]) or excerpt is None:
        best = max(bursts, key=lambda each: each.message.beacon is not None, default=None)
        return Measured("homing" if homing else None, homing, best)
    own, lane = [each for each in sound if each.message.beacon == sound[0].message.beacon], splitter.lanes[0]
    carrier = np.asarray(excerpt[0], np.complex64) if lane.is_iq else None
    return Measured("406", burst_quantities(own, carrier, lane.rate, excerpt[1], clock), own[0])
