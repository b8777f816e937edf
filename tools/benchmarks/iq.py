"""CPU time on IQ: wide recordings beside SciPy tuning one channel, and channel 70 beside the clock."""

import time
from collections.abc import Callable

import numpy as np
from scipy import signal

from benchmarks.harness import heading, row
from benchmarks.traffic import CHANNELS, recording
from maritime import modem
from maritime.signals import Iq, Oscillator

WIDE_RATE = 2_400_000
CENTRES_HZ = (2_200_000, 4_200_000, 8_000_000, 12_500_000, 16_800_000, 156_300_000)


def _cpu_s(work: Callable[..., object], *arguments: object, **options: object) -> float:
    began_s = time.process_time()
    work(*arguments, **options)
    return time.process_time() - began_s


def _one_channel(iq: Iq) -> Iq:
    return signal.resample_poly(iq * Oscillator(0.1).next(len(iq)), 1, WIDE_RATE // 8000)


def report(effort: float) -> None:
    seconds = max(5, round(10 * effort))
    noise = np.random.default_rng(0).standard_normal(2 * seconds * WIDE_RATE, np.float32).view(np.complex64)
    theirs_s = _cpu_s(_one_channel, noise)
    heading(f"{seconds} s at 2.4 MS/s around", "maritime, all DSC frequencies", "SciPy, one channel", "Share")
    for centre_hz in CENTRES_HZ:
        ours_s = _cpu_s(modem.demodulate, noise, rate=WIDE_RATE, centre_hz=centre_hz)
        row(f"{centre_hz / 1e6:g} MHz", f"{ours_s:.2f} s", f"{theirs_s:.2f} s", f"{ours_s / theirs_s:.2f}")
    print()
    heading("Channel 70 at 24 kS/s", "Times real time")
    calls = recording(CHANNELS["iq"], 5, 20 * seconds, seed=0, gaps=False)[0]
    for title, iq in (("idle", noise[: len(calls)]), ("back-to-back calls at 5 dB", calls)):
        row(title, round(len(iq) / 24_000 / _cpu_s(modem.demodulate, iq, rate=24_000, band="vhf")))
