"""Decided bits to symbols, as a radio's processor does it (M.493 Annex 1, sections 1, 3 and 9)."""

from typing import NamedTuple

BITS = 10
DX_PHASING, FIRST_RX_PHASING = 125, 111
FIRST_SLOT, PHASING_SLOTS, REPEAT_SLOTS = 12, 16, 5
LEAST_PHASING, MOST_SYMBOLS = 3, 40
ENDS, EXPANSIONS = (117, 122, 127), range(100, 107)
PHASING = dict.fromkeys(range(0, FIRST_SLOT, 2), DX_PHASING) | {2 * n + 1: FIRST_RX_PHASING - n for n in range(8)}
RX_PHASING = frozenset(PHASING.values()) - {DX_PHASING}
# By ten bits, the earliest lowest: seven of the symbol, and then its count of zeros from the top.
SYMBOLS = {each | int(f"{7 - each.bit_count():03b}"[::-1], 2) << 7: each for each in range(128)}


class Framed(NamedTuple):
    symbols: list[int | None]
    expansion: list[int | None]
    is_corrected: bool


class Framer:
    def __init__(self) -> None:
        self._register = 0
        self._heard: list[int | None] = [None] * (BITS * PHASING_SLOTS)  # the character that ends at each bit
        self._start = 0

    def __call__(self, bits: list[int]) -> list[Framed]:
        for bit in bits:
            self._register = self._register >> 1 | bit << BITS - 1
            self._heard.append(SYMBOLS.get(self._register))
        found = []
        while self._start + BITS * PHASING_SLOTS <= len(self._heard):
            if self._is_phased():
                if not (framed := self._call()):
                    break
                found.append(framed)
                self._start += BITS * PHASING_SLOTS
            self._start += 1
        self._heard, self._start = self._heard[self._start :], 0
        return found

    def flush(self) -> list[Framed]:
        return self([0] * 2 * BITS * (2 * MOST_SYMBOLS + PHASING_SLOTS))

    def _is_phased(self) -> bool:
        heard, start = self._heard, self._start
        if not RX_PHASING.intersection(heard[start + BITS : start + BITS * PHASING_SLOTS : 2 * BITS]):
            return False
        right = [slot for slot, symbol in PHASING.items() if heard[start + BITS * slot] == symbol]
        return len(right) >= LEAST_PHASING and any(slot % 2 for slot in right)

    def _call(self) -> Framed | None:
        """None until enough has come."""
        slots = self._heard[self._start :: BITS]
        if (symbols := _sequence(slots[FIRST_SLOT:])) is None:
            return None
        after = slots[PHASING_SLOTS + 2 * len(symbols) :]
        if len(after) <= REPEAT_SLOTS:
            return None
        expands = after[0] in EXPANSIONS or after[REPEAT_SLOTS] in EXPANSIONS
        if (expansion := _sequence(after) if expands else []) is None:
            return None
        return Framed(symbols, expansion, None in slots[FIRST_SLOT : PHASING_SLOTS + 2 * len(symbols)])


def _sequence(slots: list[int | None]) -> list[int | None] | None:
    """Up to the ECC, which follows the end of sequence."""
    symbols: list[int | None] = []
    for first, repeat in zip(slots[::2], slots[REPEAT_SLOTS::2], strict=False):
        copies = {first, repeat} - {None}
        symbols.append(copies.pop() if len(copies) == 1 else None)
        if len(symbols) == MOST_SYMBOLS or (len(symbols) > 1 and symbols[-2] in ENDS):
            return symbols
    return None
