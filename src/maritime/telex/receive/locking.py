"""Mode B in a stretch of signal: its clock, its slots and its exact frequency, and then each pair of copies."""

from typing import NamedTuple

import numpy as np

from maritime.signals import Floats, Iq, Likelihoods
from maritime.telex.code import ALL_B, ALPHA, BAUD, REPEAT_SLOTS, RQ, SIGNALS, UNITS
from maritime.telex.receive.matching import CHOSEN, VALID, by_slot, garbling, kernels, log_sum, weigh
from maritime.telex.receive.tones import BIT, RATE, Correlator

PAIR_BITS = 2 * UNITS
REPEATED = np.array([[(ALPHA if each == RQ else each) ^ flip for each in SIGNALS] for flip in (0, ALL_B)])
RATE_TOLERANCE, CLOCK_BINS = 0.0125, 1 << 16
SHORTEST_SAMPLES, MARGIN_SAMPLES = 1800, 500
LEAST_SCORE, WORST_SCORE = 18, -4  # the logarithm of the odds for mode B: of a run of pairs, and of any one
# Grids of mistuning in Hz and lateness in bits: a wide one, and then a fine one.
GRIDS = (
    (np.arange(-12, 13, 3.0), np.arange(-0.16, 0.17, 0.08)),
    (np.arange(-2, 2.1, 1.0), np.arange(-0.06, 0.07, 0.03)),
)
_KERNELS = [kernels(*np.meshgrid(*grid, indexing="ij")) for grid in GRIDS]


class Pairs(NamedTuple):
    """`logs[pair, polarity, signal]`; and for each pair its start in samples, and the odds that it is mode B."""

    starts: Floats
    logs: Likelihoods
    scores: Floats
    offset_hz: float

    def part(self, which: slice) -> "Pairs":
        return Pairs(self.starts[which], self.logs[which], self.scores[which], self.offset_hz)


def pairs_in(iq: Iq, first: int = 0, depth: int = 2) -> list[Pairs]:
    """Each run of mode B, in order. Transmissions have clocks of their own, so what lies beside one is searched too."""
    if len(iq) < SHORTEST_SAMPLES or (found := _locked(iq)) is None:
        return []
    run = best_run(found.scores)
    start, end = round(found.starts[run.start]), round(found.starts[run.stop - 1]) + PAIR_BITS * BIT
    if found.scores[run].sum() < LEAST_SCORE:
        return []
    if depth and end - start < len(iq) - 3 * MARGIN_SAMPLES:
        near = max(0, start - MARGIN_SAMPLES)
        again = pairs_in(iq[near : end + 2 * MARGIN_SAMPLES], first + near, 0)
        middle = again or [found._replace(starts=found.starts + first).part(run)]
        return [*pairs_in(iq[:start], first, depth - 1), *middle, *pairs_in(iq[end:], first + end, depth - 1)]
    return [found._replace(starts=found.starts + first)]


def best_run(scores: Floats) -> slice:
    totals = np.r_[0, np.cumsum(scores - 0.1)]
    end = max(1, int(np.argmax(totals - np.minimum.accumulate(totals))))
    return slice(int(np.argmin(totals[:end])), end)


def _locked(iq: Iq) -> Pairs | None:
    correlator = Correlator(iq)
    start, period = _clock(correlator.energies())
    count = int((len(iq) - start) / period)
    phase, polarity, score = _framing(abs(correlator.at(start + period * np.arange(count))))
    if score < 0:
        return None
    starts, offset_hz = start + period * np.arange(phase - PAIR_BITS, count), 0.0
    for grid in range(len(GRIDS)):
        starts, step_hz = _refined(correlator, starts, grid, polarity)
        correlator = Correlator(iq, offset_hz := offset_hz + step_hz)
    slots = weigh(tones := by_slot(correlator.at(starts)), RATE / (starts[1] - starts[0]))
    slots = np.logaddexp(slots - log_sum(slots)[:, None] + np.log(ALL_B + 1), np.log(garbling(tones))[:, None])
    slots = np.r_[slots, np.zeros((REPEAT_SLOTS + 1, ALL_B + 1))]
    direct, repeats = slots[: -REPEAT_SLOTS - 1 : 2], slots[REPEAT_SLOTS:-1:2]
    logs = direct[:, VALID] + repeats[:, REPEATED]
    scores = np.maximum(log_sum(logs.reshape(len(logs), -1)) - np.log(VALID.size), WORST_SCORE)
    return Pairs(starts[::PAIR_BITS][: len(logs)], logs, scores, offset_hz)


def _clock(energies: Floats) -> tuple[float, float]:
    """The start of the first bit, and their period: the tones differ most where a window holds just one bit."""
    from scipy import fft

    sizes = np.sqrt(energies)
    contrast = np.minimum(abs(sizes[1] - sizes[0]), 2 * np.quantile(sizes.max(axis=0), 0.9))
    spectrum = fft.rfft(contrast - contrast.mean(), CLOCK_BINS)
    lowest, highest = (round(CLOCK_BINS * BAUD / RATE * (1 + side * RATE_TOLERANCE)) for side in (-1, 1))
    peak = lowest + int(abs(spectrum[lowest:highest]).argmax())
    period = CLOCK_BINS / peak
    return float(-np.angle(spectrum[peak]) / (2 * np.pi) % 1 * period), period


def _framing(sizes: Floats) -> tuple[int, int, float]:
    """Which bit begins a DX slot, the polarity, and the odds for that beyond those needed."""
    noise = np.mean(sizes.min(axis=0) ** 2) + 1e-20
    soft = np.clip(1.5 * (sizes[1] - sizes[0]) * np.sqrt(np.mean(sizes.max(axis=0) ** 2)) / noise, -4, 4)
    windows = np.lib.stride_tricks.sliding_window_view(soft, UNITS)
    words = windows @ (CHOSEN[UNITS:] - 0.5) - np.logaddexp(windows / 2, -windows / 2).sum(axis=1, keepdims=True)
    lag = REPEAT_SLOTS * UNITS
    scores = log_sum(words[:-lag, VALID] + words[lag:, REPEATED]) + PAIR_BITS * np.log(2) - np.log(len(SIGNALS))
    scores = np.maximum(scores[: len(scores) // PAIR_BITS * PAIR_BITS], WORST_SCORE / 2).reshape(-1, PAIR_BITS, 2)
    totals = np.cumsum(np.r_[0 * scores[:1], scores], axis=0)
    best = (totals - np.minimum.accumulate(totals)).max(axis=0)
    phase, polarity = np.unravel_index(best.argmax(), best.shape)
    return int(phase), int(polarity), float(best.max() - LEAST_SCORE / 1.5)


def _refined(correlator: Correlator, starts: Floats, grid: int, polarity: int) -> tuple[Floats, float]:
    """By how well whole signals match. Each half has its own lateness, which corrects the rate as well."""
    (offsets_hz, lates), slots = GRIDS[grid], by_slot(correlator.at(starts))
    matches = (abs(slots @ _KERNELS[grid][..., VALID[polarity]]) ** 2).max(axis=-1)  # [offset, lateness, slot]
    halves = [each.sum(axis=-1) for each in np.array_split(matches, 2, axis=-1)]
    by_offset = sum(each.max(axis=1) for each in halves)
    early, late = (_peak(lates, each[int(np.argmax(by_offset))]) for each in halves)
    along = np.linspace(-0.5, 1.5, len(starts))
    return starts + BIT * (early + (late - early) * along), _peak(offsets_hz, np.asarray(by_offset))


def _peak(places: Floats, values: Floats) -> float:
    """Of the parabola through the highest and its neighbours."""
    top = int(values.argmax())
    if top in (0, len(values) - 1):
        return float(places[top])
    before, at, after = values[top - 1 : top + 2]
    return float(places[top] + (places[1] - places[0]) * (after - before) / (4 * at - 2 * before - 2 * after + 1e-20))
