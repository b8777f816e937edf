"""The receiver at radio frequency, with a source whose level at the radio is known."""

import math
from dataclasses import replace

import numpy as np

from maritime.bench import threshold
from maritime.bench.cases.case import Cases, demand, figures, has_source, once
from maritime.bench.probing import gets_through, set_to
from maritime.bench.session import Bench
from maritime.errors import Unobservable
from maritime.radio._internal import Interferer, Setting, Source, workings_of
from maritime.signals import Estimate, Quantity, Samples, Verdict, judged, mistune, skew_clock
from maritime.spectrum._internal import CHANNEL_70_HZ, PerBand

cases = Cases()
EVERYONE = "ADEHC"
EMF_DBUV_AT_0_DBM = 113  # in 50 ohms
SENSITIVITY_UV = 2.0  # of e.m.f.: M.489-2, 1.3.1. M.1173-1 sets none for MF/HF
SENSITIVITY_DBM = round(20 * math.log10(SENSITIVITY_UV) - EMF_DBUV_AT_0_DBM, 1)
ADJACENT_DB = 70  # M.489-2, 1.3.2
SEARCHED_DBM = (-145, -80)
# What a transmitter may be off by: M.489-2, 1.2.1, and M.493 Annex 1, 1.3.
CARRIER_HZ, TONES_HZ, CLOCK_PPM, INDEX = PerBand(vhf=10e-6 * CHANNEL_70_HZ, mf_hf=10), 10, 30, 1.8
NEXT_CHANNEL_HZ = PerBand(vhf=25_000, mf_hf=500)
WANTED_OVER_THRESHOLD_DB = 3
STRONG_DBM, LEAST_STRONG_DBM = -13, -50  # the first is 100 dBµV of e.m.f.
STRONG_CALLS, MOST_STRONG_LOST = 10, 1
# How closely a threshold is looked for, and with how many calls at most.
FINE, COARSE = (0.55, 120), (1.0, 40)
ADVICE = "that is within the uncertainty; measure the path and the source, and give a lower `level_uncertainty_db`"


def _source(bench: Bench) -> Source:
    source = workings_of(bench.radio).parts.source
    assert source
    if why := source.why_uncalibrated():
        raise Unobservable(f"the level at the radio is not known: {why}")
    return source


def _threshold(bench: Bench, side: int = 0) -> threshold.Search:
    """With everything at the top or the bottom of its tolerance, if `side` is 1 or -1."""
    lowest, highest = _source(bench).range_dbm
    lowest, highest = max(lowest, SEARCHED_DBM[0]), min(highest, SEARCHED_DBM[1])
    if lowest >= highest:
        raise Unobservable(f"the source's levels at the radio are outside {SEARCHED_DBM[0]} to {SEARCHED_DBM[1]} dBm")
    setting = Setting(offset_hz=side * CARRIER_HZ.on(bench.band), modulation_index=INDEX) if side else Setting()

    def strayed(audio: Samples) -> Samples:
        if side and bench.on_vhf:  # on sideband, the carrier's error is the tones'
            audio = mistune(audio, rate=bench.radio.rate, offset_hz=side * TONES_HZ)
        return skew_clock(audio, ppm=side * CLOCK_PPM) if side else audio

    def at(level_dbm: float) -> bool:
        with set_to(bench, setting._replace(level_dbm=level_dbm)):
            return gets_through(bench, strayed)

    within_db, most_calls = COARSE if side else FINE
    found = threshold.search(at, lowest, highest, within_db=within_db, most_calls=most_calls)
    if found.level_db.value - found.level_db.uncertainty < lowest:
        raise Unobservable(f"it still takes calls near {lowest:.0f} dBm, the least that the source gives; add loss")
    if found.level_db.value > highest:
        seen = f"it does not take nine calls in ten at {highest:.0f} dBm"
        demand(not bench.on_vhf or highest < SENSITIVITY_DBM + _source(bench).about.level_uncertainty_db, seen)
        raise Unobservable(f"{seen}, the most that was tried")
    return found


def _in_dbm(bench: Bench, found: threshold.Search) -> Quantity:
    level = Estimate(
        found.level_db.value, math.hypot(found.level_db.uncertainty, _source(bench).about.level_uncertainty_db)
    )
    return judged(level, None, SENSITIVITY_DBM, "M.489-2, 1.3.1", advice=ADVICE) if bench.on_vhf else judged(level)


def _emf_uv(dbm: float) -> float:
    return float(10 ** ((dbm + EMF_DBUV_AT_0_DBM) / 20))


@cases.add(
    "receiver.sensitivity",
    "M.489-2, 1.3.1",
    "Takes nine calls in ten at 2 µV e.m.f. on VHF. M.1173-1 sets no limit for MF/HF.",
    EVERYONE,
    has_source,
)
def _sensitivity(bench: Bench) -> str:
    found = once(bench, _threshold)
    dbm = _in_dbm(bench, found)
    uv = Estimate(_emf_uv(dbm.value), _emf_uv(dbm.value + dbm.uncertainty) - _emf_uv(dbm.value))
    in_uv = replace(dbm, value=uv.value, uncertainty=uv.uncertainty, highest=SENSITIVITY_UV if bench.on_vhf else None)
    ticks = list(range(round(dbm.value) - 8, round(dbm.value) + 9, 2))
    bench.evidence["plot"] = {
        "title": f"Sensitivity, from {len(found.trials)} calls",
        "points": [each for each in found.curve if ticks[0] <= each[0] <= ticks[-1]],
        "x": "Level at the radio (dBm)",
        "x_ticks": ticks,
        "y": "Calls taken (%)",
        "y_ticks": [0, 25, 50, 75, 100],
    }
    return figures(bench, {"sensitivity_dbm": dbm, "sensitivity_uv_emf": in_uv})


@cases.add(
    "receiver.tolerances",
    "M.489-2, 1.3.1; M.493 Annex 1, 1.3",
    "And with the carrier, tones and rate at either end of their tolerances, and the index at its least.",
    EVERYONE,
    has_source,
)
def _tolerances(bench: Bench) -> str:
    sides = {"sensitivity_low_dbm": -1, "sensitivity_high_dbm": 1}
    return figures(bench, {name: _in_dbm(bench, _threshold(bench, side)) for name, side in sides.items()})


@cases.add(
    "receiver.strong-signal",
    "M.489-2, 1.3",
    f"Takes nine calls in ten at up to {STRONG_DBM} dBm, the bench's own limit.",
    EVERYONE,
    has_source,
)
def _strong(bench: Bench) -> str:
    if (level_dbm := min(_source(bench).range_dbm[1], STRONG_DBM)) < LEAST_STRONG_DBM:
        raise Unobservable(f"the source gives the radio at most {level_dbm:.0f} dBm, which is no strong signal")
    with set_to(bench, Setting(level_dbm)):
        taken = sum(gets_through(bench) for _ in range(STRONG_CALLS))
    return demand(taken >= STRONG_CALLS - MOST_STRONG_LOST, f"{taken} of {STRONG_CALLS} calls at {level_dbm:.0f} dBm")


def _rejection(bench: Bench, offset_hz: float, least_db: float, most_db: float) -> Estimate:
    """How much stronger than the wanted signal another may be. Infinite if the source cannot show it."""
    source = _source(bench)
    if why := source.why_no_interferer():
        raise Unobservable(why)
    wanted_dbm = once(bench, _threshold).level_db.value + WANTED_OVER_THRESHOLD_DB
    most_db = min(most_db, source.range_dbm[1] - wanted_dbm - WANTED_OVER_THRESHOLD_DB)
    if most_db <= least_db:
        raise Unobservable("the source has too little range for two signals")

    def at(under_db: float) -> bool:
        with set_to(bench, Setting(wanted_dbm, interferer=Interferer(offset_hz, -under_db))):
            return gets_through(bench)

    found = threshold.search(at, -most_db, -least_db, within_db=COARSE[0], most_calls=COARSE[1]).level_db
    return Estimate(most_db, np.inf) if -found.value > most_db else Estimate(-found.value, found.uncertainty)


@cases.add(
    "receiver.co-channel", "M.489-2, 1.3", "Gives its rejection of a signal on its channel.", EVERYONE, has_source
)
def _co_channel(bench: Bench) -> str:
    return _judged_rejection(bench, {"co_channel_db": _rejection(bench, 0, -30, 10)}, None)


@cases.add(
    "receiver.adjacent-channel",
    "M.489-2, 1.3.2",
    f"Takes a weak call beside a signal {ADJACENT_DB} dB stronger on VHF. M.1173-1 sets no limit for MF/HF.",
    EVERYONE,
    has_source,
)
def _adjacent(bench: Bench) -> str:
    sides = {"adjacent_below_db": -1, "adjacent_above_db": 1}
    found = {name: _rejection(bench, side * NEXT_CHANNEL_HZ.on(bench.band), 0, 110) for name, side in sides.items()}
    return _judged_rejection(bench, found, ADJACENT_DB if bench.on_vhf else None)


def _judged_rejection(bench: Bench, found: dict[str, Estimate], least_db: float | None) -> str:
    """One side that fails is enough, though the source cannot show the other."""
    within = {
        name: judged(each, least_db, None, "M.489-2, 1.3.2", advice=ADVICE)
        for name, each in found.items()
        if not math.isinf(each.uncertainty)
    }
    beyond = [each.value for name, each in found.items() if name not in within]
    if beyond and not any(each.verdict is Verdict.FAIL for each in within.values()):
        seen = f"it bore {min(beyond):.0f} dB, the most that the source can show"
        if least_db is None or min(beyond) < least_db:
            raise Unobservable(seen)
        if not within:
            return seen
    return figures(bench, within)
