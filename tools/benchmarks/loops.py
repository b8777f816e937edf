"""The loops that are written by hand, beside SciPy doing the same job."""

import sys
import timeit
from collections.abc import Callable

import numpy as np
from scipy import linalg, signal, special

from benchmarks.harness import cost_of, heading, row
from maritime.modem.receive.inference import _walsh
from maritime.modem.receive.likelihood import _log_bessel
from maritime.signals import Resampler


def _compare(job: str, ours: Callable[[], object], theirs: Callable[[], object], number: int) -> None:
    ours_s, theirs_s = (min(timeit.repeat(each, number=number, repeat=5)) / number for each in (ours, theirs))
    row(job, f"{ours_s * 1e3:.2f} ms", f"{theirs_s * 1e3:.2f} ms", f"{theirs_s / ours_s:.1f}")


def report(effort: float) -> None:
    chance = np.random.default_rng(0)
    audio = chance.standard_normal(60 * 48_000, np.float32)
    sizes, spectra = chance.uniform(0, 30, (80, 128)).astype(np.float32), chance.random((12, 34, 128))
    hadamard = linalg.hadamard(128, float)
    heading("Job", "By hand", "SciPy", "Ratio")
    _compare(
        "a minute of audio, from 48 to 8 kHz",
        lambda: Resampler(48_000, 8000, transition_hz=1200).feed(audio),
        lambda: signal.resample_poly(audio, 1, 6),
        1,
    )
    _compare("log I0 for one burst", lambda: _log_bessel(sizes), lambda: np.log(special.i0e(sizes)) + sizes, 100)
    _compare("the Walsh transforms of one burst", lambda: _walsh(spectra), lambda: spectra @ hadamard, 100)
    ours_s, theirs_s = (cost_of([sys.executable, "-c", f"import {each}"]).cpu_s for each in ("numpy", "scipy.signal"))
    row(
        "importing what designs a filter",
        f"{ours_s * 1e3:.0f} ms",
        f"{theirs_s * 1e3:.0f} ms",
        f"{theirs_s / ours_s:.1f}",
    )
