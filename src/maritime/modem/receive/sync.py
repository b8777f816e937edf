"""Timing and frequency of a burst, from characters that are known or already decided."""

from dataclasses import dataclass

import numpy as np

from maritime.dsc._internal import CHARACTERS, PHASING_BY_SLOT
from maritime.modem.fsk import HF, VHF, Keying
from maritime.signals import Floats, Indices, Phasors, Symbols

PER_BIT = 8  # correlator positions in a bit
PER_SLOT = 10 * PER_BIT
MARGIN = 3 * PER_BIT  # positions kept before the first slot and after the last, for timing to move into
BITS = np.array(CHARACTERS)
_ONES_BEFORE = BITS.cumsum(axis=1) - BITS
PHASING_SLOTS = np.array(sorted(PHASING_BY_SLOT))
PHASING_SYMBOLS = np.array([PHASING_BY_SLOT[slot] for slot in PHASING_SLOTS])

# Frequency errors to try, in radians a bit: the detector may be 35 Hz out on MF/HF, and VHF tones 60 Hz.
PHASING_TURNS = {VHF: np.linspace(-0.32, 0.32, 9), HF: np.linspace(-2.24, 2.24, 57)}
FINE_TURNS = np.linspace(-0.12, 0.12, 13)
# Clock errors to try: finely where sound cards are, and coarsely as far as a poor transmitter goes.
DRIFTS = np.r_[-3500:-500:150, -500:501:50, 650:3501:150] * 1e-6
USUAL_DRIFT = 150e-6
COHERENT_GAIN = 2.8  # of whole characters over single bits: 4 to 10 if phase is continuous, and 2 if not


@dataclass(frozen=True, slots=True)
class Lock:
    """Slot n begins `delay` + `drift` * n * PER_SLOT positions late; each bit turns `turn` radians more."""

    delay: float = 0.0
    drift: float = 0.0
    turn: float = 0.0
    coherent: bool = True


def carrier_phases(advances: Floats) -> Phasors:
    """[symbol, bit]: the phasor at the start of each bit of a character whose phase is continuous."""
    counts = np.arange(10)
    by_counts = np.exp(1j * (counts[:, None] * advances[0] + counts * advances[1])).astype(np.complex64)
    return np.asarray(by_counts.take(10 * (counts - _ONES_BEFORE) + _ONES_BEFORE))


def slot_tones(fine: Phasors, lock: Lock, slot_count: int, advances: Floats) -> Phasors:
    """[slot, bit, tone] at the locked timing, from the correlators at every position."""
    slots = np.arange(slot_count)
    delays = lock.delay + lock.drift * PER_SLOT * slots
    nearest = np.clip(np.rint(delays).astype(int), -MARGIN, MARGIN)
    picked = fine[(MARGIN + PER_SLOT * slots + nearest)[:, None] + PER_BIT * np.arange(10)]
    return np.asarray(picked * np.exp(1j * (delays - nearest)[:, None, None] * advances / PER_BIT), np.complex64)


def _aligned(
    fine: Phasors, slots: Indices, symbols: Symbols, delays: Indices, advances: Floats
) -> tuple[Phasors, Phasors]:
    """[delay, slot, bit]: the expected tone with its expected phase removed, and the other tone."""
    bits = BITS[symbols]
    index = 2 * (MARGIN + delays[:, None, None] + PER_SLOT * slots[:, None] + PER_BIT * np.arange(10)) + bits
    back = np.exp(-1j * delays[:, None] * advances / PER_BIT).astype(np.complex64)
    unwind = carrier_phases(advances)[symbols].conj()
    return fine.take(index) * back[:, bits] * unwind, fine.take(index ^ 1)


def _tone_sums(aligned: Phasors, symbols: Symbols, turns: Floats) -> tuple[Phasors, Phasors]:
    """[..., slot, turn]: the sums over each character's zeros, and over its ones."""
    unturn = np.exp(-1j * np.arange(10)[:, None] * turns).astype(np.complex64)
    ones = (aligned * BITS[symbols].astype(np.float32)).reshape(-1, 10) @ unturn
    zeros = aligned.reshape(-1, 10) @ unturn - ones
    return zeros.reshape(*aligned.shape[:-1], -1), ones.reshape(*aligned.shape[:-1], -1)


def _coherent_power(zeros: Phasors, ones: Phasors) -> Floats:
    """Summed over slots, with whatever phase between the tones suits best: filters and timing shift it."""
    return np.asarray((abs(zeros) ** 2 + abs(ones) ** 2).sum(axis=-2) + 2 * abs((ones * zeros.conj()).sum(axis=-2)))


def lock_on_phasing(fine: Phasors, keying: Keying, advances: Floats, *, expected: bool) -> tuple[Lock, float, float]:
    """The lock, and how well phasing matches: whole characters against noise of 1, and bits in sigmas."""
    delays, turns = (np.arange(-2, 3), FINE_TURNS) if expected else (np.arange(-5, 6), PHASING_TURNS[keying])
    aligned, others = _aligned(fine, PHASING_SLOTS, PHASING_SYMBOLS, delays, advances)
    # Every slot counts alike, so that loud noise before the squelch opens cannot drown the rest.
    scale = np.sqrt((abs(aligned) ** 2 + abs(others) ** 2).mean(axis=(0, 2), keepdims=True) / 2 + 1e-30)
    middle = np.sort(scale, axis=None)[scale.size // 2 - 1 :][:2]  # np.median would import numpy.ma, which is slow
    scale = np.maximum(scale, middle.mean() / 2)
    aligned, others = aligned / scale, others / scale

    signs = 2 * BITS[PHASING_SYMBOLS].ravel() - 1
    soft = (abs(aligned) - abs(others)).reshape(len(delays), -1) * signs
    template = (signs - signs.mean()) / np.linalg.norm(signs - signs.mean())
    by_bits = soft @ template
    sigmas = by_bits.max() / (soft[by_bits.argmax()].std() + 1e-9)

    power = _coherent_power(*_tone_sums(aligned, PHASING_SYMBOLS, turns)) / (10 * len(PHASING_SLOTS))
    delay, turn = np.unravel_index(power.argmax(), power.shape)
    if power.max() > COHERENT_GAIN * np.mean(abs(aligned[delay]) ** 2):
        return Lock(float(delays[delay]), 0, float(turns[turn])), float(power.max()), float(sigmas)
    return Lock(float(delays[by_bits.argmax()]), coherent=False), float(power.max()), float(sigmas)


def refine(fine: Phasors, lock: Lock, symbols: Symbols, weights: Floats, advances: Floats) -> Lock:
    """A better lock, with drift, from the symbol decided for each slot and the trust put in it."""
    slots = np.arange(len(symbols))
    delays = np.arange(-MARGIN, MARGIN + 1)
    aligned, others = _aligned(fine, slots, symbols, delays, advances + lock.turn)
    noise = np.average(np.mean(abs(others) ** 2, axis=2), axis=1, weights=weights).min() + 1e-30

    # Lines of timing, turning about the middle of what the present lock rests on.
    pivot = 8 if lock.drift == 0 else len(slots) / 2
    pivots = round(lock.delay + lock.drift * PER_SLOT * pivot) + np.arange(-2, 3)
    slopes = DRIFTS[:, None] * PER_SLOT * (slots - pivot)
    lines = np.clip(pivots[:, None, None] + np.rint(slopes).astype(int) + MARGIN, 0, 2 * MARGIN) * len(slots) + slots
    if lock.coherent:
        zeros, ones = (sums[..., 0] for sums in _tone_sums(aligned, symbols, np.zeros(1)))
        unslide = np.exp(1j * slopes * (advances[1] - advances[0]) / PER_BIT).astype(np.complex64)
        between = ((ones * zeros.conj() * weights).take(lines) * unslide).sum(axis=-1)
        score = (((abs(zeros) ** 2 + abs(ones) ** 2) * weights).take(lines).sum(axis=-1) + 2 * abs(between)) / 10
    else:
        score = ((abs(aligned) ** 2 - abs(others) ** 2).sum(axis=2) * weights).take(lines).sum(axis=-1) / 2
    score = score / noise - 2 * np.log1p((DRIFTS / USUAL_DRIFT) ** 2)
    row, column = np.unravel_index(score.argmax(), score.shape)
    drift, turn = float(DRIFTS[column]), lock.turn
    if lock.coherent:
        on_line = aligned.reshape(-1, 10)[lines[row, column]] * np.sqrt(weights)[:, None]
        zeros, ones = _tone_sums(on_line, symbols, FINE_TURNS)
        turn += float(FINE_TURNS[_coherent_power(zeros, ones * unslide[column][:, None]).argmax()])
    return Lock(float(pivots[row]) - drift * PER_SLOT * pivot, drift, turn, lock.coherent)
