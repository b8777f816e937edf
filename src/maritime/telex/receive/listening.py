"""Reads both sides of a link in mode A, as a third station does. It needs a fair signal: there is no second copy."""

from typing import NamedTuple

import numpy as np

from maritime.identity._internal import identity_of
from maritime.signals import Floats, Iq
from maritime.telex import code
from maritime.telex.arq import BLOCK, CHANGE_OVER, CYCLE_S, END, Signals
from maritime.telex.receive.matching import CHOSEN, VALID
from maritime.telex.receive.tones import BIT, RATE, Correlator
from maritime.telex.transmission import Transmission

CYCLE, SIGNAL = round(CYCLE_S * RATE), code.UNITS * BIT
# A signal scores up to 7: one for each unit that is clearly as the code has it. Noise scores about 2.5.
SOUND_SCORE, LEAST_BLOCK_SCORE, LEAST_LEAD = 4.0, 3.0 * BLOCK, 0.6
MOST_DRIFT, JUMP_COST, LEAST_CYCLES, LONGEST_GAP_S = 5, 4, 4, 15
QUIETER = 4  # than a block, that some moment of its cycle must be
CONTROLS = (code.CS1, code.CS2, code.CS3)
MOST_CYCLES = 5000


class Cycle(NamedTuple):
    """A block, and the control signal that follows it."""

    start: float
    block: Signals
    control: int | None


def cycles_in(iq: Iq) -> tuple[list[Cycle], bool]:
    """Their starts are in samples. Also says whether the tones are swapped."""
    energies = Correlator(iq).energies()
    total = energies.sum(axis=0)
    level = np.convolve(total, np.ones(2 * BIT) / (2 * BIT), "same")
    if len(total) < (LEAST_CYCLES + 1) * CYCLE or np.quantile(level, 0.9) < QUIETER * np.quantile(level, 0.08):
        return [], False
    soft = np.pad((energies[1] - energies[0]) / (total + np.quantile(level, 0.08) + 1e-4 * level.max()), (0, 2 * CYCLE))
    units = np.lib.stride_tricks.sliding_window_view(soft, SIGNAL)[:, ::BIT].astype(np.float32)
    by_polarity = [units @ (2 * CHOSEN[code.UNITS :, each] - 1) for each in VALID]
    found = [_cycles(scores, level) for scores in by_polarity]
    polarity = int(found[1][1] > found[0][1])
    return found[polarity][0], bool(polarity)


def _cycles(scores: Floats, level: Floats) -> tuple[list[Cycle], float]:
    """From `scores[sample, signal]`; with how well they fit."""
    best, count = scores.max(axis=1), len(level) // CYCLE + 1
    three = np.array([best[each * SIGNAL :][: count * CYCLE] for each in range(BLOCK)])
    fits = np.maximum((three.sum(axis=0) + BLOCK * three.min(axis=0)) / 2 - LEAST_BLOCK_SCORE, 0)
    cycles, total = list[Cycle](), 0.0
    for start in _track(fits.reshape(count, CYCLE)):
        whole = level[max(0, start - CYCLE + BLOCK * SIGNAL) : start + CYCLE]
        has_pause = start < len(level) and QUIETER * whole.min() < np.median(level[start : start + BLOCK * SIGNAL])
        block = tuple(_signal(scores[start + each * SIGNAL]) for each in range(BLOCK))
        if block.count(None) <= 1 and has_pause and (not cycles or start - cycles[-1].start >= BLOCK * SIGNAL):
            cycles.append(Cycle(start, block, _control(scores[start + BLOCK * SIGNAL : start + CYCLE - SIGNAL])))
            total += fits[start]
    sound = np.array([each.start for each in cycles if None not in each.block])
    in_step = int(np.sum(abs(np.diff(sound) - CYCLE) <= MOST_DRIFT))
    return (cycles, total) if in_step >= LEAST_CYCLES - 1 else ([], 0)


def _track(fits: Floats) -> list[int]:
    """The start of the block in each cycle: it drifts with the clock, and jumps only at a change-over."""
    places, steps = np.arange(CYCLE), np.arange(-MOST_DRIFT, MOST_DRIFT + 1)[:, None]
    totals, trail = np.zeros(CYCLE), []
    for row in fits:
        sources = np.r_[(places + steps) % CYCLE, np.full((1, CYCLE), totals.argmax())]
        options = totals[sources] - np.r_[0.05 * abs(steps), [[JUMP_COST]]]
        trail.append(sources[options.argmax(axis=0), places])
        totals = options.max(axis=0) + row
    place, starts = int(totals.argmax()), []
    for number in reversed(range(len(fits))):
        starts.append(number * CYCLE + place)
        place = int(trail[number][place])
    return starts[::-1]


def _signal(scores: Floats) -> int | None:
    second, first = np.sort(scores)[-2:]
    return code.SIGNALS[int(scores.argmax())] if first > SOUND_SCORE and first - second > LEAST_LEAD else None


def _control(scores: Floats) -> int | None:
    best = scores[:, [code.SIGNALS.index(each) for each in CONTROLS]].max(axis=0)
    second, first = np.sort(best)[-2:]
    return CONTROLS[int(best.argmax())] if first > SOUND_SCORE and first - second > LEAST_LEAD / 2 else None


class Links:
    """A block counts once, when the control signal changes. Where none is heard, one that comes twice is a repeat."""

    def __init__(self) -> None:
        self._cycles: list[Cycle] = []
        self._centre_hz, self._is_inverted, self.latest_s = 0.0, False, -np.inf

    def add(self, cycle: Cycle, centre_hz: float, is_inverted: bool) -> list[Transmission]:
        done = self.finish() if len(self._cycles) >= MOST_CYCLES else self.wait(cycle.start)
        self._cycles.append(cycle)
        self._centre_hz, self._is_inverted, self.latest_s = centre_hz, is_inverted, cycle.start
        return done

    def wait(self, t: float) -> list[Transmission]:
        return self.finish() if t - self.latest_s > LONGEST_GAP_S else []

    def finish(self) -> list[Transmission]:
        cycles, self._cycles = self._cycles, []
        traffic, to = _after_call(cycles)
        printer = code.Printer()
        turns = (printer.text(each).replace(code.WHO_ARE_YOU, "(WRU)").strip("\n") for each in _turns(traffic))
        text = "\n".join(filter(None, turns))
        if not (text.strip("*\n") or to):
            return []
        at, end = cycles[0].start, cycles[-1].start + CYCLE_S
        return [
            Transmission(
                mode="a", at=at, end=end, text=text, centre_hz=self._centre_hz, inverted=self._is_inverted, to=to
            )
        ]


def _after_call(cycles: list[Cycle]) -> tuple[list[Cycle], str | None]:
    """Blocks of a call or an identification mix letters with RQ or alpha; a plain block after them is the third."""

    def letters(block: Signals) -> str:
        return "".join(code.LETTER.get(each or 0, "") for each in block)

    traffic, to, pending = [], None, ""
    for cycle in cycles:
        block = cycle.block
        if len(letters(block)) == BLOCK - 1 and (code.RQ in block or code.ALPHA in block):
            pending = letters(block) if block[1] in (code.RQ, code.ALPHA) else pending[:2] + letters(block)
            to = to or (identity_of(pending) if block[2] == code.RQ else None)
            pending = "" if block[2] == code.RQ else pending
        elif pending and len(letters(block)) == BLOCK:
            to = to or identity_of(pending + letters(block))
        else:
            pending = pending if None in block else ""
            traffic += [] if pending else [cycle]
    return traffic, to


def _turns(cycles: list[Cycle]) -> list[list[int | None]]:
    turns: list[list[int | None]] = [[]]
    asked: int | None = None  # by the latest control signal that was heard
    taken: Signals = ()  # under it
    latest_s = None
    for start, block, control in cycles:
        is_change_over = None not in block[:2] and block[:2] == CHANGE_OVER[:2]
        was_missed, latest_s = latest_s is not None and start - latest_s > 1.5 * CYCLE_S, start
        if is_change_over:
            turns.append([])
            asked, taken = None, ()
            continue
        if code.RQ not in block and block != END:
            is_repeat = bool(taken) and all(
                None in pair or pair[0] == pair[1] for pair in zip(block, taken, strict=True)
            )
            if is_repeat:
                turns[-1][-BLOCK:] = taken = tuple(one or other for one, other in zip(block, taken, strict=True))
            else:
                turns[-1] += [None, *block] if was_missed and turns[-1] else block
                taken = block
        if control and asked and control != asked:
            taken = ()
        asked = control or (asked if code.RQ in block else None)
    return turns
