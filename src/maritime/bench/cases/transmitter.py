"""The signal of a distress attempt, by `maritime.modem.measurement`."""

import numpy as np

from maritime.bench.cases.alerting import recorded_attempt
from maritime.bench.cases.case import Cases, figures, hears_iq, once
from maritime.bench.session import Bench
from maritime.errors import Unobservable
from maritime.modem.measure._internal import measure_tuned, spectrum_of
from maritime.modem.measurement import Measurement
from maritime.radio._internal import workings_of
from maritime.signals import Estimate, Samples, judged

cases = Cases()


def measured(bench: Bench, samples: Samples) -> Measurement:
    about, parts, *_ = workings_of(bench.radio)
    clock = Estimate(about.clock_ppm, about.clock_uncertainty_ppm)
    return measure_tuned(samples, parts.audio_in.rate if parts.audio_in else 0, bench.band, about.frequency_hz, clock)


def _measured_attempt(bench: Bench) -> Measurement:
    return measured(bench, once(bench, recorded_attempt).samples)


def within_limits(bench: Bench, result: Measurement, names: list[str]) -> str:
    """Of the names, those that its band has."""
    if not (found := {name: result.quantities[name] for name in names if name in result.quantities}):
        raise Unobservable("too little of the transmission was heard to measure")
    return figures(bench, found)


def plot_spectrum(bench: Bench, result: Measurement) -> None:
    if spectrum := spectrum_of(result):
        hz, power = spectrum
        points = np.c_[hz, 10 * np.log10(power / power.max() + 1e-9)].round(1).tolist()
        ticks = np.linspace(round(hz[0], -3), round(hz[-1], -3), 9 if hz[0] >= 0 else 11).round().astype(int).tolist()
        axes = {"x": "Hz", "x_ticks": ticks, "y": "dB", "y_ticks": [-60, -40, -20, 0]}
        bench.evidence["plot"] = {"title": "Spectrum of the radio's signal", "points": points} | axes


@cases.add(
    "signal.bandwidth",
    "M.489-2, 1.1.2; M.1173-1 Annex 1, 6",
    "Keeps within 16 kHz on VHF, or the mask on MF/HF.",
    only_if=hears_iq,
    names=["bandwidth_99_hz", "unwanted_over_limit_db"],
)
@cases.add(
    "signal.deviation",
    "M.493 Annex 1, 1.3; M.489-2, 1.1.4",
    "Modulates with an index of 2 within 10 %, and deviates by 5 kHz at most.",
    only_if=lambda bench: hears_iq(bench) and bench.on_vhf,
    names=["modulation_index", "deviation_hz"],
)
@cases.add(
    "signal.carrier",
    "M.489-2, 1.2.1; M.493 Annex 1, 1.3",
    "Sends within 10 ppm of the channel on VHF, or 10 Hz on MF/HF.",
    only_if=hears_iq,
    names=["carrier_error_hz"],
)
@cases.add("signal.gaps", "M.493 Annex 1, 11.1", "Leaves no gap between the alerts of an attempt.", names=["gap_s"])
@cases.add(
    "signal.dots", "M.493 Annex 1, 3.4", "Begins each alert with 20 dots on VHF, or 200 on MF/HF.", names=["dots"]
)
@cases.add("signal.bit-rate", "M.493 Annex 1, 1.3", "Keeps its bit rate within 30 ppm.", names=["baud"])
@cases.add("signal.tones", "M.493 Annex 1, 1.3", "Keeps both tones within 10 Hz.", names=["one_hz", "zero_hz"])
def _within_limits(bench: Bench, names: list[str]) -> str:
    result = once(bench, _measured_attempt)
    if "one_hz" in names:
        plot_spectrum(bench, result)
    return within_limits(bench, result, names)


@cases.add("signal.power", "M.489-2, 1.2", "Gives its level at the SDR, to compare between runs.", only_if=hears_iq)
def _power(bench: Bench) -> str:
    power = np.abs(once(bench, recorded_attempt).samples) ** 2
    parts_db = [10 * np.log10(each.mean()) for each in np.array_split(power[power > np.quantile(power, 0.9) / 4], 5)]
    return figures(bench, {"power_dbfs": judged(Estimate(float(np.mean(parts_db)), 0.1 + float(np.ptp(parts_db))))})
