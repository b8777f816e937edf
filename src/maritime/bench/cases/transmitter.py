"""The signal of a distress attempt, by `maritime.modem.measurement`."""

import numpy as np

from maritime.bench.cases.alerting import attempt
from maritime.bench.cases.case import Cases, demand, once
from maritime.bench.session import Bench
from maritime.errors import Unobservable
from maritime.modem.measure._internal import spectrum_of
from maritime.modem.measurement import Measurement, measure
from maritime.radio._internal import joined, workings_of
from maritime.signals import Verdict

cases = Cases()


def _measured_attempt(bench: Bench) -> Measurement:
    bench.require("receive")
    about, parts, _, recording = workings_of(bench.radio)
    with recording() as blocks:
        attempt(bench)
    clock = {"clock_ppm": about.clock_ppm, "clock_uncertainty_ppm": about.clock_uncertainty_ppm}
    return measure(joined(blocks), rate=parts.audio_in.rate if parts.audio_in else 0, band=bench.band, **clock)


@cases.add("signal.gaps", "M.493 Annex 1, 11.1", "Leaves no gap between the alerts of an attempt.", names=["gap_s"])
@cases.add(
    "signal.dots", "M.493 Annex 1, 3.4", "Begins each alert with 20 dots on VHF, or 200 on MF/HF.", names=["dots"]
)
@cases.add("signal.bit-rate", "M.493 Annex 1, 1.3", "Keeps its bit rate within 30 ppm.", names=["baud"])
@cases.add("signal.tones", "M.493 Annex 1, 1.3", "Keeps both tones within 10 Hz.", names=["one_hz", "zero_hz"])
def _within_limits(bench: Bench, names: list[str]) -> str:
    result = once(bench, _measured_attempt)
    if not set(names) <= result.quantities.keys():
        raise Unobservable("too little of the attempt was heard to measure")
    if "one_hz" in names and (spectrum := spectrum_of(result)):
        hz, power = spectrum
        points = np.c_[hz, 10 * np.log10(power / power.max() + 1e-9)].round(1).tolist()
        axes = {"x": "Hz", "x_ticks": list(range(0, 4001, 500)), "y": "dB", "y_ticks": [-60, -40, -20, 0]}
        bench.evidence["plot"] = {"title": "Spectrum of a distress attempt", "points": points} | axes
    found = {name: result.quantities[name] for name in names}
    seen = "; ".join(f"{name} {each} ({each.limits})" for name, each in found.items())
    demand(all(each.verdict is not Verdict.FAIL for each in found.values()), seen)
    for each in found.values():
        if each.verdict is Verdict.UNDECIDED:
            raise Unobservable(f"{seen}: {each.note}")
    return seen
