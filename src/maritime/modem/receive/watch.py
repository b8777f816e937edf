"""The watch on one band of one audio stream: from candidates, in order, to readings."""

from bisect import insort
from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from maritime.dsc._internal import Format
from maritime.modem.fsk import Keying
from maritime.modem.receive import attempts, correlators, detector
from maritime.modem.receive.bursts import FIRST_LOOK_SLOTS, Burst, head_evidence
from maritime.modem.receive.clean import read_clean
from maritime.modem.receive.decision import SURE, Decision
from maritime.modem.receive.detector import CELL_BITS, HEAD_BITS, Candidate
from maritime.signals import Tape

# Evidence, in nats, that a burst is a call. Three phasing characters and a format give about 12.
LEAST_EVIDENCE = 40.0  # of all of it
LEAST_HEAD_IF_SURE, LEAST_HEAD_IF_DAMAGED, LEAST_HEAD_WITHIN_ANOTHER = 8.0, 22.0, 45.0
SAME_START_BITS, SAME_BURST_BITS = 3, 2  # bursts that begin this close together may be one; and are, on one frequency
SIDEBAND_DOWN_DB = 18  # the strongest is about 23 dB below its call
SETTLING_BITS = 9  # read past the last slot, for timing that drifts late


@dataclass
class _Job:
    candidate: Candidate
    expected: bool = False  # foreseen as an alert's repeat, rather than detected
    needs_slots: int = FIRST_LOOK_SLOTS
    work: Generator[int, None, Decision | None] | None = None
    decision: Decision | None = None
    looked_clean: bool = True


class Watch:
    def __init__(self, tape: Tape, keying: Keying, caution: float = 1) -> None:
        self._tape, self.keying, self._caution = tape, keying, caution
        self.head_samples = HEAD_BITS * keying.bit_samples
        self._next_cell = -3  # a recording may begin in the middle of phasing
        self._jobs: list[_Job] = []
        self._recent: list[Decision] = []

    def advance(self, taken: Sequence[tuple[float, float]] = ()) -> list[Decision]:
        """Do all that the audio on tape allows. `taken` are spans of samples that need no search."""
        self._scan(taken)
        decisions: list[Decision] = []
        waiting: list[_Job] = []
        self._try_short_cut()
        while self._jobs:
            job = self._jobs.pop(0)
            if any(self._depends(job.candidate, other.candidate) for other in waiting) or not self._finish(job):
                waiting.append(job)
            elif job.decision and self._stands(job.decision):
                decisions.append(job.decision)
                self._remember(job.decision)
        self._jobs = waiting
        return decisions

    @property
    def busy(self) -> bool:
        following = any(job.work and not self._has(job, job.needs_slots - 18) for job in self._jobs)
        return following or detector.tones_present(self._tape, self.keying)

    def is_done_with(self, sample: int) -> bool:
        """Whether every burst that began before a sample has been dealt with."""
        scanned = self._next_cell * CELL_BITS * self.keying.bit_samples >= sample
        return scanned and all(job.candidate.start >= sample for job in self._jobs)

    def _scan(self, taken: Sequence[tuple[float, float]]) -> None:
        cell_samples, first = CELL_BITS * self.keying.bit_samples, self._next_cell
        bits = self._tape.end / self.keying.bit_samples - detector.LOOKAHEAD_BITS[self.keying]
        count = int(bits // CELL_BITS) - first
        if count <= 0:
            return
        self._next_cell += count
        free = np.ones(count, bool)
        for start, end in taken:  # phasing that began in these cells would lie under that call
            earliest = int(start / cell_samples - HEAD_BITS / CELL_BITS) + 1
            free[max(0, earliest - first) : max(0, int(end / cell_samples) - first)] = False
        edges = np.flatnonzero(np.diff(free, prepend=False, append=False)).tolist()
        for begin, beyond in zip(edges[::2], edges[1::2], strict=True):
            self._jobs += map(_Job, detector.scan(self._tape, self.keying, first + begin, beyond - begin))
        self._jobs.sort(key=self._turn)

    def _has(self, job: _Job, slots: int) -> bool:
        bits = 10 * slots + SETTLING_BITS
        return (
            job.candidate.start + bits * self.keying.bit_samples + correlators.row_samples(self.keying)
            <= self._tape.end
        )

    def _try_short_cut(self) -> None:
        jobs = [job for job in self._jobs if job.looked_clean and not job.decision and self._has(job, job.needs_slots)]
        outcomes = read_clean(self._tape, self.keying, [job.candidate for job in jobs]) if jobs else []
        for job, outcome in zip(jobs, outcomes, strict=True):
            if isinstance(outcome, int):
                job.needs_slots = outcome
            elif outcome:
                job.decision = outcome
            else:
                job.looked_clean, job.needs_slots = False, FIRST_LOOK_SLOTS

    def _finish(self, job: _Job) -> bool:
        """Work on a job, and say whether it is done."""
        if job.work is None and self._is_explained(job.candidate):
            job.decision = None
            return True
        if job.decision:
            return True
        while not job.looked_clean and self._has(job, job.needs_slots):
            job.work = job.work or self._examine(job)
            try:
                job.needs_slots = next(job.work)
            except StopIteration as done:
                job.decision = done.value
                return True
        return False

    def _examine(self, job: _Job) -> Generator[int, None, Decision | None]:
        burst = Burst(self._tape, self.keying, job.candidate, self._caution)
        if not burst.has_phasing(expected=job.expected):
            return None
        if not job.expected:
            burst.find_start()
        call = burst.first_look()
        if head_evidence(burst.ratios) < attempts.LEAST_REPEAT_EVIDENCE:
            return None
        job.candidate = burst.candidate
        call, repeats = (yield from burst.follow(call)), 1
        if burst.confidence_in(call) < SURE:
            call = burst.weigh_clicks(call)
        if call.symbols[0] == Format.ALERT and burst.confidence_in(call) < SURE:
            call, repeats = attempts.combine(self._tape, self.keying, burst, call)
            for period in attempts.periods(self.keying):
                place = replace(burst.candidate, start=burst.candidate.start + period)
                insort(self._jobs, _Job(place, expected=True, looked_clean=False), key=self._turn)
        if head_evidence(burst.ratios) + call.log_evidence < LEAST_EVIDENCE:
            return None
        return burst.decision(call, (yield from burst.expansion(call)), repeats)

    def _remember(self, new: Decision) -> None:
        self._recent = [old for old in self._recent if self._bits_into(old, new) < 10 * old.slots + HEAD_BITS] + [new]

    def _turn(self, job: _Job) -> float:
        """In order of time, except that a call goes before its own weaker harmonics."""
        return job.candidate.start - job.candidate.level_db * self.keying.bit_samples

    def _depends(self, later: Candidate, earlier: Candidate) -> bool:
        """Whether a candidate may turn out to lie inside an earlier one's call, or to be its harmonic."""
        return (
            self._near(later, earlier) or abs(later.start - earlier.start) < SAME_START_BITS * self.keying.bit_samples
        )

    def _near(self, one: Candidate | Decision, other: Candidate | Decision) -> bool:
        return abs(one.centre_hz - other.centre_hz) < 1.5 * self.keying.shift_hz

    def _bits_into(self, decision: Decision, later: Candidate | Decision) -> float:
        return (later.start - decision.start) / self.keying.bit_samples

    def _is_explained(self, candidate: Candidate) -> bool:
        """Whether this is a burst already read or its sideband, or lies within a call too clean to hide another."""
        for decision in reversed(self._recent):
            into = self._bits_into(decision, candidate)
            inside = decision.clean and 0 < into < 10 * decision.slots - HEAD_BITS / 2
            if (inside or abs(into) < SAME_BURST_BITS) and self._near(decision, candidate):
                return True
            # Keying sidebands are in step with their call, and upside down; a second station is neither.
            mirrored = abs(into) < 1 and candidate.inverted != decision.inverted
            if mirrored and decision.sure and decision.level_db - candidate.level_db > SIDEBAND_DOWN_DB:
                return True
        return False

    def _stands(self, new: Decision) -> bool:
        """False for an earlier call again: a harmonic or image of it, or a false lock inside it."""
        if new.symbols[:2] == (None, None):
            return False
        least_evidence = LEAST_HEAD_IF_SURE if new.sure else LEAST_HEAD_IF_DAMAGED
        for old in self._recent:
            into = self._bits_into(old, new)
            alike = (heard in (None, known) for heard, known in zip(new.symbols, old.likeliest, strict=False))
            if abs(into) < SAME_START_BITS and (not new.sure or (old.sure and all(alike)) or _is_ghost(new, old)):
                return False
            if not new.sure and 0 < into < 10 * old.slots and self._near(old, new):
                least_evidence = LEAST_HEAD_WITHIN_ANOTHER
        return (new.sure and new.repeats > 1) or new.head_evidence >= least_evidence


def _is_ghost(new: Decision, old: Decision) -> bool:
    """A keying sideband spells out its call, with errors that are not noise, so its confidence means nothing."""
    differing = sum(known not in (None, heard) for heard, known in zip(new.symbols, old.symbols, strict=False))
    return old.level_db - new.level_db > 6 + 4 * differing
