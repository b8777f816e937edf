"""Reads one burst with every care: lock, weigh, infer, then again with what was learnt.

The work is a generator that yields the count of slots that it needs on tape before it can go on. It reads
no further than that, so the outcome is the same however the audio arrives.
"""

from collections.abc import Generator
from dataclasses import replace
from itertools import count

import numpy as np

from maritime.dsc._internal import FIRST_SYMBOL_SLOT, REPEAT_SLOTS, Format, call_slots, slot_count
from maritime.modem.fsk import CENTRE_HZ, HF, Keying
from maritime.modem.receive import correlators, sync
from maritime.modem.receive.clean import EXPANSION_SLOTS, SPECIFIERS
from maritime.modem.receive.decision import SURE, Decision
from maritime.modem.receive.detector import Candidate
from maritime.modem.receive.inference import LONGEST_EXPANSION, Inference, infer_call, infer_expansion
from maritime.modem.receive.interference import (
    has_rumble,
    without_carriers,
    without_crashes,
    without_hiss,
    without_rumble,
)
from maritime.modem.receive.likelihood import weigh
from maritime.modem.receive.sync import MARGIN, PER_BIT, PHASING_SLOTS, PHASING_SYMBOLS
from maritime.signals import Audio, Floats, Indices, Likelihoods, Symbols, Tape

FIRST_LOOK_SLOTS = 52  # the shortest message, ATIS, and the wait for an expansion
SPECIFIERS_SENT = 2  # M.493 Annex 1, 4.1
HEAD_SLOTS = 20  # phasing and all four format specifiers
CLICKS_CAUTION = 25.0  # see `confidence_in`, and `tools/benchmark wrong_calls_fm`
KEPT_SHARE = 0.03  # of the correlators' evidence, beside that of the samples
HISS_SLOTS = 14  # of a call that can be read at all, the signal has begun by then
FORMAT_SLOTS = [FIRST_SYMBOL_SLOT + n for n in (0, 2, REPEAT_SLOTS, REPEAT_SLOTS + 2)]
SLIP_SLOTS = 6  # how far from the true start the detector may have settled
# To be worth reading, phasing must match this well as whole characters, or else bit by bit.
LEAST_PHASING_POWER, LEAST_PHASING_SIGMAS = 2.9, 5.5
LOST_PHASING = 0.1  # chance that a phasing slot is clipped or spoilt
SURE_SYMBOL = 0.999  # of a damaged call's symbols, those less certain are withheld
DOUBTFUL_TRUST = 0.5  # with any phasing slot trusted less, the channel is fitted again without it
LEAST_TRUST = 0.1  # a slot that is trusted less takes no part in a fit
MOST_LOOKS, SETTLED = 3, 1 - 1e-7  # at a whole call; and the confidence that needs no further one
LEAST_EXPANSION_SIGN, LEAST_EXPANSION_EVIDENCE = 0.3, 8.0  # a ratio for its first specifier; nats for all of it


class Burst:
    """A candidate under examination. `ratios[slot, symbol]` is the evidence so far, from the first phasing slot on."""

    def __init__(self, tape: Tape, keying: Keying, candidate: Candidate, caution: float = 1) -> None:
        self._tape, self._keying, self.candidate, self._caution = tape, keying, candidate, caution
        self._lock = sync.Lock()
        self.ratios: Likelihoods = np.ones((0, 128))
        self.slip_doubt = 0.0
        self._clicking: Audio | None = None  # its audio, if that is a speaker's

    def has_phasing(self, *, expected: bool) -> bool:
        """Lock on to the phasing characters, and say whether they look real."""
        self._listen(HEAD_SLOTS)
        lock, power, sigmas = sync.lock_on_phasing(self._fine, self._keying, self._advances, expected=expected)
        self.candidate = replace(
            self.candidate,
            start=round(self.candidate.start) + lock.delay * self._keying.bit_samples / PER_BIT,
            centre_hz=self.candidate.centre_hz + lock.turn * self._keying.baud / (2 * np.pi),
        )
        self._lock = sync.Lock(coherent=lock.coherent)
        return power > LEAST_PHASING_POWER or sigmas > LEAST_PHASING_SIGMAS

    def find_start(self) -> None:
        """Phasing shifted by two slots still looks much like phasing, so try the neighbours too."""
        found = self.candidate
        self._move(-SLIP_SLOTS)
        self._listen(HEAD_SLOTS + 2 * SLIP_SLOTS, lead_slots=2 * SLIP_SLOTS)
        trust = self._weigh(PHASING_SLOTS + SLIP_SLOTS, PHASING_SYMBOLS, np.ones(len(PHASING_SLOTS)))
        self._weigh(PHASING_SLOTS + SLIP_SLOTS, PHASING_SYMBOLS, trust)
        slips = range(-SLIP_SLOTS, SLIP_SLOTS + 1, 2)
        evidence = np.array([head_evidence(self.ratios[SLIP_SLOTS + slip :]) for slip in slips])
        self.candidate = found
        self._move(slips[int(evidence.argmax())])
        self.slip_doubt = float(1 - 1 / np.exp(evidence - evidence.max()).sum())

    def first_look(self) -> Inference:
        self._listen(FIRST_LOOK_SLOTS - SLIP_SLOTS)
        trust = self._weigh(PHASING_SLOTS, PHASING_SYMBOLS, np.ones(len(PHASING_SLOTS)))
        if trust.min() < DOUBTFUL_TRUST:
            self._weigh(PHASING_SLOTS, PHASING_SYMBOLS, trust)
        return infer_call(self.ratios)

    def look_again(self, guess: Inference, slots_heard: int) -> Inference:
        """Lock and fit anew, taking the last guess as known."""
        symbols = np.array(call_slots(with_both_specifiers(guess))[: len(self.ratios)])
        slots = np.arange(len(symbols))
        trust = self.ratios[slots, symbols] / (self.ratios[slots, symbols] + 10 * self.ratios[slots].min(axis=1))
        trust = np.where(trust > LEAST_TRUST, trust, 1e-6)
        if slots_heard != len(self.ratios):
            self._listen(slots_heard)
        self._lock = sync.refine(self._fine, self._lock, symbols, trust, self._advances)
        self._weigh(slots, symbols, trust)
        return infer_call(self.ratios)

    def follow(self, guess: Inference) -> Generator[int, None, Inference]:
        """Wait for the rest of the call and for any expansion, and settle on a reading."""
        for look in count(1):
            wanted = slot_count(guess.shortest + 1) + EXPANSION_SLOTS
            whole = slot_count(len(guess.symbols) + 1) + REPEAT_SLOTS < len(self.ratios)
            if whole and wanted <= len(self.ratios) and (look >= MOST_LOOKS or guess.confidence > SETTLED):
                break
            slots = max(wanted, len(self.ratios) + (0 if whole or look == 1 else 4))
            yield slots
            guess = self.look_again(guess, slots)
        return guess

    def confidence_in(self, guess: Inference) -> float:
        """Where the noise is less regular than any model allows, the odds against a guess are multiplied."""
        caution = self._caution if self._clicking is None else CLICKS_CAUTION
        return guess.confidence / (guess.confidence + caution * (1 - guess.confidence))

    def weigh_clicks(self, guess: Inference) -> Inference:
        """One more account of the channel, for a speaker's audio. It is kept if it makes more sense of the call."""
        if self._clicking is None or not self._lock.coherent:
            return guess
        from maritime.modem.receive.fm.clicks import symbol_chances

        lead = correlators.row_samples(self._keying)
        positions = (np.arange(len(self._clicking)) - lead) * PER_BIT / self._keying.bit_samples
        bit_times = (positions - MARGIN - self._lock.delay) / (PER_BIT * (1 + self._lock.drift))
        slots = min(len(self.ratios), int(bit_times[-1]) // 10)
        symbols = np.array(call_slots(with_both_specifiers(guess))[:slots])
        turn = self._lock.turn + 2 * np.pi * (self.candidate.centre_hz - CENTRE_HZ) / self._keying.baud
        chances = symbol_chances(self._clicking, bit_times, slots, symbols, turn)
        # Whether a slot holds any symbol at all stays as it was judged. Only which one it holds is weighed anew.
        ratios = self.ratios.copy()
        floor = ratios[:slots].min(axis=1, keepdims=True)
        above = ratios[:slots] - floor
        ratios[:slots] = floor + KEPT_SHARE * above + (1 - KEPT_SHARE) * above.sum(axis=1, keepdims=True) * chances
        better = infer_call(ratios)
        if better.log_evidence <= guess.log_evidence or len(better.symbols) > len(guess.symbols):
            return guess
        self.ratios = ratios
        return better

    def expansion(self, call: Inference) -> Generator[int, None, tuple[int | None, ...]]:
        """The expansion after a call. A second layout puts it in place of the closing ends of sequence."""
        end = slot_count(len(call.symbols) + 1)
        if end + REPEAT_SLOTS >= len(self.ratios):  # its repeats have made the call longer than was listened for
            return ()
        specifiers = self.ratios[:, list(SPECIFIERS)]
        signs = {
            first: (specifiers[first] * specifiers[first + REPEAT_SLOTS]).mean() for first in (end, end - 2, end - 4)
        }
        start = max(signs, key=signs.__getitem__)
        while signs[start] > LEAST_EXPANSION_SIGN:
            found = infer_expansion(self.ratios[start:])
            if found.log_evidence < LEAST_EXPANSION_EVIDENCE:
                return ()
            wanted = start + 2 * found.shortest + 4
            if wanted <= len(self.ratios) or len(self.ratios) > end + 2 * LONGEST_EXPANSION:
                return marked(found, found.symbols.tolist(), self.confidence_in(found))
            yield wanted
            self.look_again(call, wanted)
        return ()

    def decision(self, call: Inference, expansion: tuple[int | None, ...], repeats: int = 1) -> Decision:
        symbols = with_both_specifiers(call)
        confidence = self.confidence_in(call) * (1 - self.slip_doubt)
        shown = marked(call, symbols, confidence)
        sightings = self.ratios[FORMAT_SLOTS, symbols[0]] > self.ratios[FORMAT_SLOTS].min(axis=1) * 20
        if repeats == 1 and sightings.sum() < SPECIFIERS_SENT:
            shown = (None, *shown[1:])  # the decoder knows which formats must be seen twice
        expected = sync.BITS[call_slots(symbols)[: len(self._heard)]].astype(bool)
        heard = self._heard[: len(expected)]
        wrong = ((abs(heard[..., 1]) > abs(heard[..., 0])) != expected).any(axis=1)
        firsts = np.arange(FIRST_SYMBOL_SLOT, len(wrong) - REPEAT_SLOTS, 2)
        ebn0_db, centre_hz = correlators.measure(
            heard.reshape(1, -1, 2).astype(np.complex64),
            expected.reshape(1, -1),
            np.array([expected.size]),
            self._keying,
            [self.candidate],
        )
        locked_hz = self.candidate.centre_hz + self._lock.turn * self._keying.baud / (2 * np.pi)
        return Decision(
            start=self.candidate.start,
            slots=slot_count(len(symbols)) + (2 * len(expansion) + 4 if expansion else 0),
            centre_hz=locked_hz if self._lock.coherent else float(centre_hz[0]),
            inverted=self.candidate.inverted,
            symbols=shown,
            expansion=expansion,
            likeliest=symbols,
            confidence=confidence,
            level_db=self.candidate.level_db,
            ebn0_db=float(ebn0_db[0]),
            corrected=int((wrong[firsts] | wrong[firsts + REPEAT_SLOTS]).sum()),
            head_evidence=head_evidence(self.ratios),
            repeats=repeats,
        )

    @property
    def _advances(self) -> Floats:
        return correlators.advances(self._keying, self.candidate)

    def _move(self, slots: int) -> None:
        self.candidate = replace(self.candidate, start=self.candidate.start + 10 * slots * self._keying.bit_samples)

    def _listen(self, slots: int, *, lead_slots: int = 0) -> None:
        """Correlate this many slots of the tape at every fine position, with interference taken out.

        Phasing may begin as many as `lead_slots` into them.
        """
        margin_bits = MARGIN // PER_BIT
        start = self.candidate.start - margin_bits * self._keying.bit_samples
        audio = correlators.excerpt(self._tape, self._keying, start, 10 * slots + 2 * margin_bits + 3)
        audio = audio - audio.mean()
        if self._keying is HF:
            audio = without_crashes(audio)
        else:
            audio = without_hiss(audio, round(10 * (lead_slots + HISS_SLOTS) * self._keying.bit_samples))
            self._clicking = audio if has_rumble(audio) else None
            audio = audio if self._clicking is None else without_rumble(audio)
        fine = correlators.correlate(audio, self._keying, self.candidate, per_bit=PER_BIT, wide=not self._lock.coherent)
        self._fine, self._slots = without_carriers(fine), slots

    def _weigh(self, slots: Indices, symbols: Symbols, trust: Floats) -> Floats:
        advances = self._advances + self._lock.turn
        self._heard = sync.slot_tones(self._fine, self._lock, self._slots, advances)
        white = correlators.white_noise(self._keying, inverted=self.candidate.inverted, wide=not self._lock.coherent)
        evidence = weigh(self._heard, slots, symbols, trust, advances, white)
        self.ratios = evidence.ratios
        return evidence.trust


def head_evidence(ratios: Likelihoods) -> float:
    """For phasing and a format specifier at the first slot, in nats."""
    phasing = (1 - LOST_PHASING) * ratios[PHASING_SLOTS, PHASING_SYMBOLS] + LOST_PHASING
    formats = ratios[FORMAT_SLOTS][:, list(Format)].prod(axis=0)
    return float(np.log(phasing).sum() + np.log(formats.mean()))


def with_both_specifiers(call: Inference) -> tuple[int, ...]:
    return (int(call.symbols[0]), *call.symbols.tolist())


def marked(inference: Inference, symbols: tuple[int, ...] | list[int], confidence: float) -> tuple[int | None, ...]:
    """The symbols, with None for those in doubt. Unless all is sure, or plainly wrong, at least one is."""
    certainty = np.r_[inference.certainty[: len(symbols) - len(inference.symbols)], inference.certainty]
    if confidence >= SURE:
        return tuple(symbols)
    doubtful = certainty < SURE_SYMBOL
    if confidence > 0 and not doubtful[1:].any():
        doubtful[2 + certainty[2:].argmin()] = True
    shown = [None if doubt else symbol for symbol, doubt in zip(symbols, doubtful, strict=True)]
    while doubtful[-2] and len(shown) > SPECIFIERS_SENT and shown[-1] is None:  # even the length is a guess
        shown.pop()
    return tuple(shown)
