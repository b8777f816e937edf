"""The swept tone of a homing signal against ITU-R M.690-3, Annex 1."""

from itertools import pairwise

import numpy as np

from maritime.signals import Estimate, Floats, Quantity, Samples, band_of, judged

RATE, WIDTH_HZ = 48_000, 12_000
LOWEST_HZ, HIGHEST_HZ, LEAST_SPAN_HZ = 300, 1600, 700
NEAR_CARRIER_HZ, SECOND_HARMONIC_HZ = 30, 200e6
LEAST_SWEEPS, TONE_CYCLES, MOST_STRAY = 3, 5, 0.08
CLAUSE = "M.690 Annex 1"


def homing_quantities(samples: Samples, rate: float, tuned_hz: float | None) -> dict[str, Quantity]:
    """Of IQ; or of a receiver's audio, which shows only the sweep. None are given if there is no swept tone."""
    from scipy import fft

    is_iq, centre_hz = np.iscomplexobj(samples), 0.0
    if is_iq:
        centre_hz = float(fft.fftfreq(len(samples), 1 / rate)[abs(fft.fft(samples)).argmax()])
        samples = samples * np.exp(-2j * np.pi * centre_hz / rate * np.arange(len(samples)))
    signal, rate = band_of(samples, rate, -WIDTH_HZ if is_iq else 100, WIDTH_HZ, RATE)
    if is_iq:
        from scipy.signal import fftconvolve

        carrier = fftconvolve(signal, np.hanning(round(rate / 20)), "same")
        envelope = (signal * carrier.conj()).real / (abs(carrier) + 1e-30)  # which noise does not raise
    else:
        envelope = signal.real
    sweeps = _sweeps(envelope, rate)
    if is_iq and len(sweeps) < LEAST_SWEEPS:  # the carrier may be too unsteady to detect against
        sweeps = _sweeps(envelope := abs(signal), rate)
    if len(sweeps) < LEAST_SWEEPS:
        return {}
    starts_s, lows_hz, highs_hz = np.transpose(sweeps)
    quantities = {
        "sweep_lowest_hz": judged(_mean(lows_hz, 5), LOWEST_HZ, None, f"{CLAUSE}, c"),
        "sweep_highest_hz": judged(_mean(highs_hz, 8), None, HIGHEST_HZ, f"{CLAUSE}, c"),
        "sweep_span_hz": judged(_mean(highs_hz - lows_hz, 10), LEAST_SPAN_HZ, None, f"{CLAUSE}, c"),
        "sweeps_per_s": judged(_mean(1 / _usual(np.diff(starts_s)), 0.01), 2, 4, f"{CLAUSE}, c"),
    }
    if not is_iq:
        return quantities
    near_hz = NEAR_CARRIER_HZ * (2 if (tuned_hz or 0) > SECOND_HARMONIC_HZ else 1)
    spans = [
        slice(round(a * rate), round(b * rate))
        for a, b in pairwise(starts_s)
        if b - a < 1.5 * np.median(np.diff(starts_s))
    ]
    depths, duties = np.transpose([_depth_and_duty(envelope[each]) for each in spans])
    shares = np.array([_share_near_carrier(signal[each], rate, near_hz) for each in spans])
    return quantities | {
        "depth": judged(_mean(depths, 0.02), 0.85, None, f"{CLAUSE}, b"),
        "duty_cycle": judged(_mean(duties, 0.01), 0.33, None, f"{CLAUSE}, b"),
        "carrier_share": judged(_mean(shares, 0.01), 0.3, None, f"{CLAUSE}, d"),
    }


def _mean(values: Floats, floor: float) -> Estimate:
    return Estimate(float(values.mean()), float(np.hypot(2.5 * values.std() / np.sqrt(max(len(values) - 1, 1)), floor)))


def _usual(periods_s: Floats) -> Floats:
    """The signal stops while a 406 MHz burst is sent."""
    return periods_s[periods_s < 1.5 * np.median(periods_s)]


def _sweeps(envelope: Floats, rate: float) -> list[tuple[float, float, float]]:
    """When each began, and its lowest and highest tone."""
    from scipy import ndimage, signal

    tone = signal.sosfiltfilt(signal.butter(2, (120, 2600), "bandpass", fs=rate, output="sos"), envelope)
    middle, swing = np.mean(np.quantile(tone, [0.1, 0.9])), np.ptp(np.quantile(tone, [0.1, 0.9]))
    decided = np.flatnonzero(abs(tone - middle) > swing / 5)
    rises = decided[1:][np.diff(np.sign(tone[decided] - middle)) > 0]
    if len(rises) < LEAST_SWEEPS * 8 * TONE_CYCLES:
        return []
    level = middle + swing / 5
    times_s = (rises - (tone[rises] - level) / (tone[rises] - tone[rises - 1] + 1e-30)) / rate
    hz = ndimage.median_filter(1 / np.diff(times_s), TONE_CYCLES)
    span_hz = np.ptp(np.quantile(hz, [0.03, 0.97]))
    leaps = abs(hz[4:] - hz[:-4])
    returns = signal.find_peaks(leaps, span_hz / 2, distance=4 * TONE_CYCLES)[0] + 2
    sweeps = []
    for first, last in pairwise(returns):
        within = slice(first + 3, last - 3)
        curve = np.polynomial.Polynomial.fit((times_s[within] + times_s[1:][within]) / 2, hz[within], 3)
        ends_hz = curve(times_s[[first, last]])
        if np.median(abs(curve(times_s[within]) / hz[within] - 1)) < MOST_STRAY and np.ptp(ends_hz) > span_hz / 2:
            sweeps.append((float(times_s[first]), float(ends_hz.min()), float(ends_hz.max())))
    return sweeps if 2 * len(sweeps) >= len(returns) else []


def _depth_and_duty(envelope: Floats) -> tuple[float, float]:
    """The duty cycle is the share of the time above half way. Flat tops are averaged, so that noise adds no depth."""
    low, high = np.quantile(envelope, [0.03, 0.97])
    is_high = envelope > (low + high) / 2
    is_flat = np.mean(abs(envelope - (low + high) / 2) < (high - low) / 4) < 0.2  # noqa: PLR2004
    if is_flat:
        low, high = np.median(envelope[~is_high]), np.median(envelope[is_high])
    return float(min((high - low) / (high + low), 1)), float(is_high.mean())


def _share_near_carrier(iq: Samples, rate: float, near_hz: float) -> float:
    power = abs(np.fft.fft(iq * np.hanning(len(iq)))) ** 2
    off_hz = abs(np.fft.fftfreq(len(iq), 1 / rate))
    return float(power[off_hz <= near_hz].sum() / power.sum())
