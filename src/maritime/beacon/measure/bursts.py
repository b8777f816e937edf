"""A 406 MHz burst against C/S T.001, sections 2.2 and 2.3."""

from collections.abc import Iterator, Sequence

import numpy as np

from maritime.beacon.messages import NORMAL_SYNC, SELF_TEST_SYNC
from maritime.beacon.modulator import BAUD, CARRIER_S, bits_of
from maritime.beacon.receive.burst import Burst
from maritime.signals import Bits, Estimate, Floats, Indices, Iq, Quantity, judged, power_spectrum, regress

CHANNELS_HZ = tuple(406_000_000 + 1000 * each for each in (22, 25, 28, 31, 37, 40, 76))
CARRIER_HZ, CARRIER_AT_28_HZ = (-5000, 5000), (-5000, 2000)  # over five years
MASK = ((3000, 20), (7000, 30), (12_000, 35), (24_000, 40))  # beyond so many Hz, so many dB down in 100 Hz
STEADY_PROTOCOLS = ("return_link", "distress_tracking")  # whose rate is held to 0.1 %
EDGE_RATE, PARTS, BLOCK_EDGES = 24_000, 4, 16
SLOW = "a recording at 24 kS/s or more would settle it"
Named = Iterator[tuple[str, Quantity]]


def burst_quantities(
    bursts: Sequence[Burst], iq: Iq | None, rate: float, origin_s: float, clock: Estimate
) -> dict[str, Quantity]:
    """Of the first, whose IQ begins at `origin_s`; the rest give the repetition. `clock` is the recorder's, in ppm."""
    burst, speed, doubt = bursts[0], 1 + clock.value * 1e-6, clock.uncertainty * 1e-6
    assert burst.message.hex and burst.message.beacon
    bits = bits_of((SELF_TEST_SYNC if burst.message.self_test else NORMAL_SYNC) + burst.message.hex)
    quantities, baud = {}, Estimate(burst.baud, 0.3)
    if iq is not None:
        fit = _Fit(iq.conj() if burst.inverted else iq, rate, bits, burst, burst.at - origin_s)
        quantities, baud = dict(fit.quantities(doubt)), fit.baud
        if burst.frequency_hz:
            quantities["carrier_error_hz"] = _carrier(burst.frequency_hz * speed, 1 + doubt * burst.frequency_hz)
    tolerance = 0.001 if burst.message.beacon.protocol in STEADY_PROTOCOLS else 0.01
    baud = Estimate(baud.value * speed, float(np.hypot(baud.uncertainty, doubt * BAUD)))
    quantities["baud"] = judged(baud, BAUD * (1 - tolerance), BAUD * (1 + tolerance), "T.001, 2.2.4.1")
    gaps_s = np.diff(sorted(each.at for each in bursts if each.message.self_test is False)) / speed
    if len(gaps_s):
        periods_s = gaps_s / np.maximum(1, np.floor(gaps_s / 47.5))  # a burst may have been missed
        worst = Estimate(float(max(periods_s, key=lambda each: abs(each - 50))), 0.002 + 50 * doubt)
        is_other = burst.message.beacon.protocol == "distress_tracking"  # which has a schedule of its own
        quantities["repetition_s"] = judged(worst) if is_other else judged(worst, 47.5, 52.5, "T.001, 2.2.1")
    return quantities


def _carrier(hz: float, uncertainty_hz: float) -> Quantity:
    """The channels are closer than the tolerance, so the nearest is taken."""
    channel_hz = min(CHANNELS_HZ, key=lambda each: abs(each - hz))
    limits_hz = CARRIER_AT_28_HZ if channel_hz == CHANNELS_HZ[2] else CARRIER_HZ
    advice = "a calibrated clock in the recorder would settle it"
    return judged(
        Estimate(hz - channel_hz, uncertainty_hz), *limits_hz, f"T.001, 2.3.1, at {channel_hz / 1e6} MHz", advice=advice
    )


def _spread(values: Sequence[float], floor: float) -> Estimate:
    """From the same measurement on a few parts of the burst."""
    return Estimate(float(np.mean(values)), float(np.hypot(3.2 * np.std(values, ddof=1) / np.sqrt(len(values)), floor)))


class _Fit:
    def __init__(self, iq: Iq, rate: float, bits: Bits, burst: Burst, start_s: float) -> None:
        from scipy import signal

        self._rate, self._seconds = rate, np.arange(len(iq)) / rate
        offset_hz = (burst.offset_hz or 0) * (-1 if burst.inverted else 1)
        self._iq = iq * np.exp(-2j * np.pi * offset_hz * self._seconds)
        self._levels = np.c_[2 * bits - 1, 1 - 2 * bits].ravel()
        self._start_s, self._half_s, self._offset_hz = start_s, 0.5 / burst.baud, abs(offset_hz)
        carrier = signal.fftconvolve(self._iq, np.hanning(round(0.1 * rate)), "same")
        self._turned = self._iq * carrier.conj() / (abs(carrier) + 1e-30)
        self._edges = np.flatnonzero(np.diff(self._levels)) + 1
        for _ in range(3):
            columns = np.c_[np.ones(len(self._edges)), self._edges, self._levels[self._edges]]
            steps, spreads = regress(columns, self._lateness_s(), np.arange(len(self._edges)) // BLOCK_EDGES)
            self._start_s, self._half_s = self._start_s + steps[0], self._half_s + steps[1]
        self.baud = Estimate(0.5 / self._half_s, float(np.hypot(0.5 * spreads[1] / self._half_s**2, 0.005)))
        self._asymmetry = Estimate(abs(2 * steps[2] / self._half_s), 2 * spreads[2] / self._half_s + 0.002)

    def _at(self, halves: Floats) -> Iq:
        return np.asarray(np.interp(self._start_s + halves * self._half_s, self._seconds, self._turned))

    def _lateness_s(self) -> Floats:
        """The area between an edge and a step in its place."""
        around = self._at(self._edges[:, None] + np.linspace(-0.5, 0.5, 101)).imag * self._levels[self._edges, None]
        before, after = around[:, :15].mean(axis=1), around[:, -15:].mean(axis=1)
        # From midway between the levels, as asymmetry moves the carrier that they are measured against.
        return np.asarray(((before + after) / 2 - around.mean(axis=1)) * self._half_s / (after - before).mean())

    def quantities(self, doubt: float) -> Named:
        on, off = self._keyed_s()
        whole_s = CARRIER_S + len(self._levels) / (2 * BAUD)
        for name, estimate, nominal_s, clause in (
            ("preamble_s", Estimate(self._start_s - on.value, on.uncertainty), CARRIER_S, "T.001, 2.2.3"),
            ("length_s", Estimate(off.value - on.value, on.uncertainty + off.uncertainty), whole_s, "T.001, 2.2.2"),
        ):
            is_cut = on.value < 2 / self._rate or (name == "length_s" and off.value > self._seconds[-3])
            cut = "the recording may have cut it short" if is_cut and estimate.value < 0.99 * nominal_s else None
            yield (
                name,
                judged(
                    Estimate(estimate.value, estimate.uncertainty + doubt),
                    0.99 * nominal_s,
                    1.01 * nominal_s,
                    clause,
                    doubt=cut,
                ),
            )
        plateaus = self._at(np.arange(len(self._levels))[:, None] + np.linspace(0.35, 0.65, 31)).mean(axis=1)
        bare = self._at(np.linspace(-40, -4, 4000)).mean()  # the carrier alone, just before the bits
        skew = np.angle(bare)
        for name, level in (("advance_rad", 1), ("delay_rad", -1)):
            parts = np.array_split(plateaus[self._levels == level], PARTS)
            yield (
                name,
                judged(
                    _spread([level * (np.angle(each.mean()) - skew) for each in parts], 0.01), 1.0, 1.2, "T.001, 2.3.5"
                ),
            )
        for name, level in (("rise_us", 1), ("fall_us", -1)):
            parts = np.array_split(self._edges[self._levels[self._edges] == level], PARTS)
            estimate = _spread([1e6 * self._edge_s(each, level) for each in parts], 0.4e6 / self._rate)
            yield name, judged(estimate, 50, 250, "T.001, 2.3.6", doubt=SLOW if self._rate < EDGE_RATE else None)
        yield "asymmetry", judged(self._asymmetry, None, 0.05, "T.001, 2.3.7")
        yield from self._spectrum(slice(round(on.value * self._rate), round(off.value * self._rate)))

    def _keyed_s(self) -> tuple[Estimate, Estimate]:
        """Where the power is likeliest to have come on and gone off."""
        power, start = abs(self._iq) ** 2, round(self._start_s * self._rate)
        during = power[start : start + round(len(self._levels) * self._half_s * self._rate)]
        totals = np.cumsum(power - (during.mean() + min(np.std(during) ** 2 / during.mean() / 2, during.mean())) / 2)
        noise_s = (2 + 12 * np.var(during) / during.mean() ** 2) / self._rate + 1e-4
        return Estimate(self._seconds[totals[:start].argmin()], noise_s), Estimate(
            self._seconds[start + totals[start:].argmax()], noise_s
        )

    def _edge_s(self, edges: Indices, level: int) -> float:
        """From a tenth to nine tenths of their mean."""
        halves = np.linspace(-0.45, 0.45, 451)
        phase = level * np.angle(self._at(edges[:, None] + halves).mean(axis=0))
        share = (phase - phase[:40].mean()) / (phase[-40:].mean() - phase[:40].mean())
        return float(np.mean((share > 0.1) & (share < 0.9)) * np.ptp(halves) * self._half_s)  # noqa: PLR2004

    def _spectrum(self, during: slice) -> Named:
        """How far it stands above the mask, in the parts that were recorded."""
        hz, power = power_spectrum(self._iq[during], self._rate, 100 / 1.5)  # a Hann window widens a bin by half
        limits_db = np.select([abs(hz) > each for each, _ in MASK[::-1]], [-down for _, down in MASK[::-1]], np.inf)
        limits_db[abs(hz) > 0.45 * self._rate - self._offset_hz] = np.inf
        if np.isfinite(limits_db).any():
            excess_db = 10 * np.log10(1.5 * power / power.sum() + 1e-20) - limits_db
            is_noise = excess_db.max() > -1 and power[excess_db.argmax()] < 3 * np.quantile(power, 0.2)
            noisy = "it may be the recording's own noise; a stronger signal would settle it" if is_noise else None
            yield "spectrum_over_limit_db", judged(Estimate(excess_db.max(), 1), None, 0, "T.001, 2.3.4", doubt=noisy)
