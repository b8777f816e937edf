"""What several transmissions say together, and what would settle a quantity that is still undecided."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from maritime.signals import Estimate, Quantity, Verdict, judged
from maritime.spectrum._internal import CHANNEL_70_HZ

Quantities = dict[str, Quantity]

MORE = "a longer or less noisy recording would settle it"
CLOCKED = ("one_hz", "zero_hz", "baud", "carrier_error_hz")
COUNTED = ("dots", "gap_s")
# Lossy coding moves the edges of bits in ways that hang together over a whole call.
CODING_SPREAD, CODING_PPM = 3, 100
CODING = "lossy coding such as MP3 can do that; a WAV or FLAC recording would settle it"


def _is_open(quantity: Quantity) -> bool:
    """Whether it was judged by its uncertainty alone."""
    return quantity.verdict is not Verdict.UNDECIDED or "would settle it" in (quantity.note or "")


def _margin(quantity: Quantity) -> float:
    return min(abs(quantity.value - each) for each in (quantity.lowest, quantity.highest) if each is not None)


def advised(name: str, quantity: Quantity, clock: Estimate | None = None) -> Quantity:
    if quantity.verdict is not Verdict.UNDECIDED or quantity.note != MORE:
        return quantity
    scale = CHANNEL_70_HZ if name == "carrier_error_hz" else quantity.value
    if clock and name in CLOCKED and clock.uncertainty * 1e-6 * scale > quantity.uncertainty / 2:
        return replace(
            quantity, note="a calibrated clock in the recorder would settle it; give its error and uncertainty"
        )
    half_range = (quantity.highest - quantity.lowest) / 2 if quantity.highest and quantity.lowest else 0
    times = math.ceil((quantity.uncertainty / max(_margin(quantity), half_range / 2, 1e-9)) ** 2)
    return replace(quantity, note=f"about {max(times, 2):,} times as many calls, or less noise, would settle it")


def allowing_for_coding(quantities: Quantities) -> Quantities:
    def excused(name: str, each: Quantity) -> bool:
        reach = CODING_SPREAD * each.uncertainty + CODING_PPM * 1e-6 * abs(each.value)
        return each.verdict is Verdict.FAIL and name not in COUNTED and _margin(each) < reach

    return {
        name: replace(each, verdict=Verdict.UNDECIDED, note=CODING) if excused(name, each) else each
        for name, each in quantities.items()
    }


def pooled(several: Sequence[Quantities]) -> Quantities:
    names = dict.fromkeys(name for each in several for name in each)
    return {name: _pooled(name, [each[name] for each in several if name in each]) for name in names}


def _pooled(name: str, readings: list[Quantity]) -> Quantity:
    sound = [each for each in readings if _is_open(each)] or readings[:1]
    if name in COUNTED or len(sound) == 1 or not all(each.uncertainty for each in sound):
        ranks = (Verdict.FAIL, Verdict.PASS, Verdict.UNDECIDED, Verdict.SKIP)
        return min(sound, key=lambda each: ranks.index(each.verdict))
    values, spreads = np.array([[each.value, each.uncertainty] for each in sound]).T
    weights = spreads**-2 / np.sum(spreads**-2)
    mean = float(weights @ values)
    scatter = 2 * math.sqrt(weights @ (values - mean) ** 2 / (len(sound) - 1))
    # What the calls have in common, such as the recorder's clock, does not average away.
    is_shared = any("clock" in (each.note or "") for each in sound) or name not in CLOCKED[:3]
    spread = max(float(spreads.min() if is_shared else np.sum(spreads**-2) ** -0.5), scatter)
    first = sound[0]
    result = judged(Estimate(mean, spread), first.lowest, first.highest, first.clause)
    if result.verdict is Verdict.FAIL and any(each.note == CODING for each in sound):
        return allowing_for_coding({name: result})[name]
    if is_shared and result.verdict is Verdict.UNDECIDED:
        return replace(result, note=next((each.note for each in sound if each.note), result.note))
    return advised(name, result)
