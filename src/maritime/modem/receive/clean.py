"""The short cut for bursts so clean that there is nothing to weigh. Many are read at once, for speed.

A burst is clean if its bits, decided one by one, form a whole call with a good ECC, and no valid character
anywhere contradicts that call. Anything else is left to `bursts`.
"""

from collections.abc import Sequence

import numpy as np

from maritime.dsc import ExpansionField
from maritime.dsc._internal import (
    CHARACTERS,
    END_SYMBOLS,
    FIRST_SYMBOL_SLOT,
    LONGEST_CALL,
    NO_INFORMATION,
    REPEAT_SLOTS,
    Format,
    call_slots,
    expansion_slots,
)
from maritime.modem.fsk import Keying
from maritime.modem.receive import correlators
from maritime.modem.receive.decision import Decision
from maritime.modem.receive.detector import Candidate
from maritime.signals import Tape

EXPANSION_SLOTS = 18  # of a position expansion, which is waited for after every call
WINDOW_SLOTS = 2 * LONGEST_CALL + 16 + EXPANSION_SLOTS
MEASURED_BITS = 520
MOST_INVALID = 3  # characters; with so few, two symbols wrong in step with the ECC are beyond belief
CONFIDENCE = 1 - 1e-9
INVALID = -1
FORMATS = frozenset(Format)
SPECIFIERS = frozenset(field.value for field in ExpansionField)

_WEIGHTS = 2 ** np.arange(10, dtype=np.float32)
_SYMBOL_BY_CODE = np.full(1024, INVALID)
_SYMBOL_BY_CODE[(np.array(CHARACTERS) @ _WEIGHTS).astype(int)] = range(128)


def read_clean(tape: Tape, keying: Keying, candidates: Sequence[Candidate]) -> list[Decision | int | None]:
    """For each candidate: its decision; the count of slots to wait for; or None if it is not clean."""
    heard = np.stack(
        [
            correlators.correlate(correlators.excerpt(tape, keying, each.start, 10 * WINDOW_SLOTS), keying, each)
            for each in candidates
        ]
    )
    levels = np.abs(heard)
    bits = levels[..., 1] > levels[..., 0]
    codes = (bits.reshape(-1, 10).astype(np.float32) @ _WEIGHTS).astype(int)
    outcomes = [
        _parse(slots[: slots_on_tape(tape, keying, candidate)])
        for candidate, slots in zip(candidates, _SYMBOL_BY_CODE[codes].reshape(len(bits), -1).tolist(), strict=True)
    ]
    counts = np.array([10 * outcome[2] if isinstance(outcome, tuple) else 0 for outcome in outcomes])
    ebn0_db, centres_hz = correlators.measure(
        heard[:, :MEASURED_BITS], bits[:, :MEASURED_BITS], counts, keying, candidates
    )
    return [
        Decision(
            start=candidate.start,
            slots=outcome[2],
            centre_hz=centre_hz,
            inverted=candidate.inverted,
            symbols=outcome[0],
            expansion=outcome[1],
            likeliest=outcome[0],
            confidence=CONFIDENCE,
            level_db=candidate.level_db,
            ebn0_db=ebn0,
            corrected=outcome[3],
            clean=True,
        )
        if isinstance(outcome, tuple)
        else outcome
        for candidate, outcome, ebn0, centre_hz in zip(
            candidates, outcomes, ebn0_db.tolist(), centres_hz.tolist(), strict=True
        )
    ]


def slots_on_tape(tape: Tape, keying: Keying, candidate: Candidate) -> int:
    return int((tape.end - correlators.row_samples(keying) - candidate.start) / (10 * keying.bit_samples))


def _parse(slots: list[int]) -> tuple[tuple[int, ...], tuple[int, ...], int, int] | int | None:
    """(symbols, expansion, length in slots, symbols corrected), or as for `read_clean`."""
    symbols = _sequence(slots[FIRST_SYMBOL_SLOT:], doubled=True)
    if not symbols:
        may_go_on = len(slots) < WINDOW_SLOTS and slots.count(INVALID) <= MOST_INVALID
        return len(slots) + 2 if may_go_on else None
    expected = call_slots(symbols)
    if symbols[0] not in FORMATS or symbols[0] != symbols[1] or not _agree(slots, expected):
        return None
    if len(slots) < len(expected) + EXPANSION_SLOTS:
        return len(expected) + EXPANSION_SLOTS
    after = slots[len(expected) : len(expected) + EXPANSION_SLOTS]
    expansion: tuple[int, ...] = ()
    signs = (
        after[0] in SPECIFIERS,
        after[REPEAT_SLOTS] in SPECIFIERS,
        *(each == NO_INFORMATION for each in after[1:4:2]),
    )
    if signs.count(True) > 1:
        expansion = _sequence(after, doubled=False)
        if not expansion or 2 * len(expansion) + 4 > len(after) or not _agree(after, expansion_slots(expansion)):
            return None
    corrected = slots[FIRST_SYMBOL_SLOT + 4 : len(expected)].count(INVALID)
    return symbols, expansion, len(expected) + (2 * len(expansion) + 4 if expansion else 0), corrected


def _sequence(slots: list[int], *, doubled: bool) -> tuple[int, ...]:
    """The symbols up to the first end of sequence whose ECC holds, or nothing."""
    symbols = list(map(max, slots[::2], slots[REPEAT_SLOTS::2]))
    parity = 0
    for index in range(1 if doubled else 0, len(symbols)):
        parity ^= symbols[index]
        if parity == 0 and index > 1 and symbols[index - 1] in END_SYMBOLS:
            return () if INVALID in symbols[:index] else tuple(symbols[: index + 1])
    return ()


def _agree(slots: list[int], expected: list[int]) -> bool:
    differing = [heard for heard, wanted in zip(slots, expected, strict=False) if heard != wanted]
    return len(differing) <= MOST_INVALID and differing.count(INVALID) == len(differing)
