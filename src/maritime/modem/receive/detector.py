"""Finds where a call may begin, by correlating soft bits with the phasing characters.

This is the only work done on all of the audio. It keeps no state, so its findings do not depend on how the
stream is cut into blocks.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from maritime.dsc._internal import CHARACTERS, PHASING_BY_SLOT
from maritime.modem.fsk import CENTRE_HZ, HF, VHF, WORKING_RATE, Keying
from maritime.modem.receive.interference import levels_without_carriers
from maritime.signals import CACHED_SAMPLES, Flags, Floats, Indices, Phasors, Samples, Tape

HEAD_SLOTS = 16
HEAD_BITS = 10 * HEAD_SLOTS
CELL_BITS = 48  # the unit of scanning: a whole number of samples on both bands
RIVAL_CELLS = 3  # phasing resembles itself when shifted, so only the best peak within this many cells counts
HEAD_CELLS = math.ceil(HEAD_BITS / CELL_BITS)
SQUELCH_CELLS = {VHF: 3, HF: 0}  # silence and hiss are judged against the audio this far ahead
SILENCE_POWER, HISS_POWER = 30, 2  # how many times quieter and louder they are
LOOKAHEAD_BITS = {keying: (RIVAL_CELLS + HEAD_CELLS + cells) * CELL_BITS + 3 for keying, cells in SQUELCH_CELLS.items()}
VARIANCE_BITS = 16
GAIN_HALF_BITS = {VHF: 24, HF: 1}  # enough numbers for a steady measure of loudness
HF_SPAN_HZ = (300, 3400)
BINS_IN_SHIFT = {VHF: 1, HF: 3}  # 57 Hz apart on MF/HF, which loses at most 1.2 dB
RIVAL_BINS = 4
# In standard deviations. Noise passes about twice a minute; lower costs time, and higher costs weak calls.
THRESHOLD = {VHF: 4.0, HF: 4.1}
# Only MF/HF bins this much livelier than those to one side are searched. A call at -1.5 dB gives about 1.4.
LIVELY = 1.3
LATE_BIT, LATE_WORTH = 96, 0.85  # a match from there on needs 4.7 standard deviations
SIDE_BINS = range(5, 13)  # how far off the bins are that give the floor beside a signal
LEAST_SIDE_BINS = 3  # at the edge of the passband, the other side stands in for fewer
LONE_TONE_MATCH = -1.15  # a shift away from a peak, as a share of it
KEYED_CORRELATION = {VHF: -0.4, HF: -0.65}  # of the levels of the two tones


@dataclass(frozen=True, slots=True)
class Candidate:
    start: float  # the sample at which phasing begins
    centre_hz: float = CENTRE_HZ
    inverted: bool = False
    level_db: float = 0  # against the rest of the audio


@cache
def bin_frequencies_hz(keying: Keying) -> Floats:
    """[bin]: the two tones on VHF; on MF/HF, a comb across the passband that has them on it."""
    if keying is VHF:
        return np.array(sorted(keying.tones_hz()))
    step_hz = keying.shift_hz / BINS_IN_SHIFT[keying]
    lowest_hz = min(keying.tones_hz())
    first, last = ((edge_hz - lowest_hz) / step_hz for edge_hz in HF_SPAN_HZ)
    return lowest_hz + step_hz * np.arange(math.floor(first) - 1, math.ceil(last) + 2)


@cache
def _half_bit_kernel(keying: Keying) -> Floats:
    """[sample, (half bit, bin)]: correlators for as many half bits as make a whole number of samples."""
    width = keying.bit_samples / 2
    halves = 6 if keying is VHF else 1
    sample = np.arange(round(halves * width))[:, None, None]
    begin = np.arange(halves)[:, None] * width
    window = np.clip(np.minimum(sample + 1 - begin, begin + width - sample), 0, 1)
    kernel = window * np.exp(-2j * np.pi * bin_frequencies_hz(keying) * (sample - begin) / WORKING_RATE)
    return np.asarray(kernel, np.complex64).reshape(len(sample), -1).view(np.float32)


@cache
def _half_bit_turns(keying: Keying) -> Phasors:
    """[(half bit, bin)]: what brings the second half of a bit into phase with the first, for one cell."""
    turns = np.exp(-1j * np.pi * bin_frequencies_hz(keying) / keying.baud).astype(np.complex64)
    return np.tile(turns, 2 * CELL_BITS)


def _above_rumble(tape: Tape, first: int, count: int) -> Samples:
    """Through five taps that pass both VHF tones alike, and are 12 dB down at 500 Hz, where a speaker's clicks are."""
    audio = tape.read(first - 3, count + 6)
    return np.asarray(0.62 * audio[3:-3] - 0.217 * (audio[1:-5] + audio[5:-1]) - 0.093 * (audio[:-6] + audio[6:]))


def _tones(tape: Tape, keying: Keying, first_bit: int, cell_count: int) -> Phasors:
    """[cell, half bit, bin]: correlations over one bit, each the sum of two halves."""
    kernel, bins = _half_bit_kernel(keying), len(bin_frequencies_hz(keying))
    length = round(cell_count * CELL_BITS * keying.bit_samples) + len(kernel)
    first = round(first_bit * keying.bit_samples)
    rows = (_above_rumble(tape, first, length) if keying is VHF else tape.read(first, length)).reshape(-1, len(kernel))
    halves = (rows @ kernel).view(np.complex64).ravel()
    size = cell_count * 2 * CELL_BITS * bins
    tones = halves[bins : bins + size].reshape(cell_count, -1) * _half_bit_turns(keying)
    tones += halves[:size].reshape(cell_count, -1)
    return np.reshape(tones, (cell_count, -1, bins))


def _soft_bits(tape: Tape, keying: Keying, first_cell: int, cell_count: int) -> Floats:
    """[half bit, lower tone's bin]: positive where the lower tone is the stronger."""
    gap, bins = BINS_IN_SHIFT[keying], len(bin_frequencies_hz(keying))
    soft = np.empty((cell_count + SQUELCH_CELLS[keying], 2 * CELL_BITS, bins - gap), np.float32)
    power = np.empty((len(soft), 2 * CELL_BITS // GAIN_HALF_BITS[keying]), np.float32)
    step = CACHED_SAMPLES // (2 * CELL_BITS * bins)
    for cell in range(0, len(soft), step):
        part = soft[cell : cell + step]
        levels = levels_without_carriers(_tones(tape, keying, (first_cell + cell) * CELL_BITS, len(part)))
        np.subtract(levels[..., :-gap], levels[..., gap:], out=part)
        spans = levels.reshape(len(part), power.shape[1], -1)
        np.einsum("csb,csb->cs", spans, spans, out=power[cell : cell + step])
    power += np.float32(1e-30)
    gain = _gain_behind_squelch(power, cell_count) if keying is VHF else 1 / np.sqrt(power)
    soft = soft[:cell_count]
    soft.reshape(gain.size, -1)[:] *= gain.reshape(-1, 1)
    return soft.reshape(-1, bins - gap)


def _gain_behind_squelch(power: Floats, cell_count: int) -> Floats:
    """[cell, span]: it evens out the level, except for what is far quieter or louder than the cells that follow.

    Phasing is always followed by its call, so the first is a squelch's silence and the second is its hiss.
    """
    means, own = power.mean(axis=1, keepdims=True), power[:cell_count]
    later = [means[n : n + cell_count] for n in range(1, SQUELCH_CELLS[VHF] + 1)]
    floor, ceiling = np.maximum.reduce(later) / SILENCE_POWER, np.maximum(later[-1], 1e-30) * HISS_POWER
    return np.asarray(np.clip(ceiling / np.maximum(own, ceiling), 0.03, 1) / np.sqrt(np.maximum(own, floor)))


@cache
def _template(first_bit: int = 0) -> Floats:
    """Sliding correlation with phasing from one of its bits on, as a matrix for one cell."""
    likely_formats = np.mean([CHARACTERS[symbol] for symbol in (112, 112, 116, 120)], axis=0)
    slots = [CHARACTERS[PHASING_BY_SLOT[n]] if n in PHASING_BY_SLOT else likely_formats for n in range(HEAD_SLOTS)]
    bits = np.concatenate(slots)[first_bit:]
    template = bits - bits.mean()
    matrix = np.zeros((CELL_BITS, CELL_BITS + HEAD_BITS), np.float32)
    for row in range(CELL_BITS):
        matrix[row, row + first_bit : row + HEAD_BITS] = template / np.linalg.norm(template)
    return matrix


def _correlation(soft: Floats, cells: Indices, columns: Indices, first_bit: int = 0) -> Floats:
    """[pair, half bit of the cell], for some pairs of cell and bin."""
    template = _template(first_bit)
    by_bin = soft.reshape(-1, 2, soft.shape[1]).T
    heads = sliding_window_view(by_bin, template.shape[1], axis=2)[columns, :, cells * CELL_BITS]
    match = heads.reshape(-1, template.shape[1]) @ template.T
    return np.reshape(match.reshape(-1, 2, CELL_BITS).swapaxes(1, 2), (-1, 2 * CELL_BITS))


def _match_at(soft: Floats, halves: Indices, columns: Indices) -> Floats:
    """[point]: the correlation with phasing at some pairs of half bit and bin."""
    heads = soft[halves[:, None] + 2 * np.arange(HEAD_BITS), np.clip(columns, 0, soft.shape[1] - 1)[:, None]]
    return np.asarray(heads @ _template()[0, :HEAD_BITS])


def _variance(soft: Floats, cell_count: int, first_bit: int = 0) -> Floats:
    """[place, bin]: of the soft bits under the template, at every VARIANCE_BITS."""
    spans = soft[2 * first_bit :].reshape(-1, 2 * VARIANCE_BITS, soft.shape[1])
    count, width = cell_count * CELL_BITS // VARIANCE_BITS, (HEAD_BITS - first_bit) // VARIANCE_BITS + 1
    sums = np.stack([np.einsum("sbf->sf", spans), np.einsum("sbf,sbf->sf", spans, spans)])
    mean, power = np.sum([sums[:, n : n + count] for n in range(width)], axis=0) / (2 * VARIANCE_BITS * width)
    return np.asarray(power * np.float32(1.001) - np.square(mean) + np.float32(1e-6))


def _is_lively(variance: Floats) -> Flags:
    """Where a bin stands above the floor, and hardly below the next bins."""
    lively = variance > LIVELY * (variance @ _sides(variance.shape[1])).min(axis=0)
    lively[:, 1:] &= variance[:, 1:] > 0.85 * variance[:, :-1]
    lively[:, :-1] &= variance[:, :-1] > 0.85 * variance[:, 1:]
    return np.asarray(lively)


@cache
def _sides(bins: int) -> Floats:
    """[side, bin, bin]: averages of the bins beyond a signal's own, below it and above it."""
    apart = np.arange(bins)[:, None] - np.arange(bins)
    sides = np.stack([np.isin(-apart, SIDE_BINS), np.isin(apart, SIDE_BINS)])
    sides = np.where(sides.sum(axis=1, keepdims=True) < LEAST_SIDE_BINS, sides[::-1], sides)
    return np.asarray(sides / sides.sum(axis=1, keepdims=True), np.float32)


@cache
def _leakage(bins: int) -> Floats:
    """A strong signal's sidebands are keyed just as it is. This much of its variance keeps them from passing."""
    apart = abs(np.arange(bins) - np.arange(bins)[:, None])
    far, near = apart > RIVAL_BINS + 2, apart > RIVAL_BINS
    return np.select([far, near], [0.35 / np.maximum(apart - 3, 1) ** 2, 0.07]).astype(np.float32)


def scan(tape: Tape, keying: Keying, first_cell: int, cell_count: int) -> list[Candidate]:
    """The candidates that begin within some cells, in order. It reads LOOKAHEAD_BITS past them."""
    first_cell, cell_count = first_cell - RIVAL_CELLS, cell_count + 2 * RIVAL_CELLS
    soft = _soft_bits(tape, keying, first_cell, cell_count + HEAD_CELLS)
    bins, gap = soft.shape[1], BINS_IN_SHIFT[keying]
    variance = _variance(soft, cell_count)
    lively = _is_lively(variance) if keying is HF else True
    variance = np.maximum(variance, variance @ _leakage(bins))
    limit = np.where(lively, THRESHOLD[keying] * np.sqrt(variance), np.inf).reshape(cell_count, -1, bins)
    cells, columns = np.nonzero(limit.min(axis=1) < np.inf)
    match = _correlation(soft, cells, columns)
    if keying is VHF:  # where a squelch opens late, only the end of phasing is left, and counts by itself
        worth = LATE_WORTH * np.sqrt(variance / _variance(soft, cell_count, LATE_BIT))
        late_match = _correlation(soft, cells, columns, LATE_BIT).reshape(len(worth), -1) * worth
        match = np.maximum(match, late_match.reshape(match.shape))
    sizes = abs(match) if keying is HF else match  # only a sideband receiver can invert the tones
    pair, within = np.divmod(
        np.flatnonzero(sizes.reshape(-1, limit.shape[1], 2 * VARIANCE_BITS) > limit[cells, :, columns, None]),
        2 * CELL_BITS,
    )
    half, column, peaks = 2 * CELL_BITS * cells[pair] + within, columns[pair], match[pair, within]

    def beside(later: int, higher: int) -> Floats:
        """The match next to each point, as a share of the point's own."""
        return np.asarray(_match_at(soft, half + later, column + higher) / peaks)

    if keying is HF:  # one tone alone looks like an inverted signal a whole shift away, but only half as high
        real = np.minimum(beside(0, -gap), beside(0, gap)) > LONE_TONE_MATCH
        half, column, peaks = half[real], column[real], peaks[real]
    height = abs(peaks)
    # Mostly the normalised match, so that a strong call's body does not hide a weak call's phasing.
    strength = height / np.sqrt(variance[half // (2 * VARIANCE_BITS), column]) * height**0.15
    cell = half // (2 * CELL_BITS)
    best = _unrivalled(cell, column, strength, (cell_count, bins))
    best &= (cell >= RIVAL_CELLS) & (cell < cell_count - RIVAL_CELLS)
    half, column, peaks = half[best], column[best], peaks[best]

    late = _peak_offset(beside(-1, 0), beside(1, 0), sharp=True)
    starts = (first_cell * CELL_BITS + (half + late) / 2) * keying.bit_samples - 0.5
    higher = _peak_offset(beside(0, -1), beside(0, 1), sharp=False)
    centres_hz = bin_frequencies_hz(keying)[column] + keying.shift_hz * (0.5 + higher / gap)
    found = np.rint(starts), np.rint(centres_hz), peaks < 0, np.rint(20 * np.log10(abs(peaks)))
    return list(map(Candidate, *(values.tolist() for values in found)))


def _unrivalled(cell: Indices, column: Indices, strength: Floats, shape: tuple[int, int]) -> Flags:
    """[peak]: whether it is the strongest among those near it in time and frequency."""
    grid = np.zeros((shape[0] + 2 * RIVAL_CELLS, shape[1] + 2 * RIVAL_BINS), strength.dtype)
    np.maximum.at(grid, (cell + RIVAL_CELLS, column + RIVAL_BINS), strength)
    grid = np.maximum.reduce([grid[n : n + shape[0]] for n in range(2 * RIVAL_CELLS + 1)])
    grid = np.maximum.reduce([grid[:, n : n + shape[1]] for n in range(2 * RIVAL_BINS + 1)])
    return np.asarray(strength == grid[cell, column])


def _peak_offset(before: Floats, after: Floats, *, sharp: bool) -> Floats:
    """Where a peak of height 1 really lies, given its neighbours: as a triangle, or else as a parabola."""
    fall = 1 - np.minimum(before, after) if sharp else 2 - before - after
    return np.asarray(np.clip((after - before) / (2 * np.maximum(fall, 1e-3)), -0.5, 0.5))


def tones_present(tape: Tape, keying: Keying) -> bool:
    """Whether the latest audio is keyed between two tones: one rises just as the other falls."""
    cell_count = 2 if keying is VHF else 1
    first_bit = int(tape.end / keying.bit_samples / 3) * 3 - cell_count * CELL_BITS
    levels = abs(_tones(tape, keying, first_bit, cell_count)).astype(float).reshape(cell_count * CELL_BITS, 2, -1)
    levels -= levels.mean(axis=0)
    spread = np.linalg.norm(levels, axis=0)
    levels /= spread + 0.05 * spread.max() + 1e-30
    gap = BINS_IN_SHIFT[keying]
    return bool((levels[..., :-gap] * levels[..., gap:]).sum(axis=0).min() < KEYED_CORRELATION[keying])
