"""Symbols <-> interleaved ten-bit characters (M.493-16 Annex 1, sections 1 to 3, 9 and 10)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import chain
from operator import xor
from typing import Self

from maritime.dsc.symbols import NO_INFORMATION, SYMBOL_COUNT
from maritime.errors import InvalidCall

Heard = Sequence[int | None]  # None stands for a symbol that was lost

CHARACTER_BITS = 10
SHORT_DOTS, LONG_DOTS = 20, 200  # 3.4
CLOSING_SYMBOLS = 2  # the end of sequence and the ECC
MOST_DOTS = 10_000
MOST_SYMBOLS = 200  # the longest call has 34; the rest is room for a bench to misbehave
DX_PHASING = (125,) * 6  # 3.2
RX_PHASING = tuple(range(111, 103, -1))
PHASING_BY_SLOT = {2 * n: s for n, s in enumerate(DX_PHASING)} | {2 * n + 1: s for n, s in enumerate(RX_PHASING)}
FIRST_SYMBOL_SLOT = 2 * len(DX_PHASING)
LEAST_PHASING = 3  # characters in their places, of which one is in the RX stream: 3.3
REPEAT_SLOTS = 5  # from a symbol to its repeat, 1.2.1


def character(symbol: int) -> tuple[int, ...]:
    """Seven bits, least significant first, then the count of their zeros, most significant first (1.1)."""
    zeros = 7 - symbol.bit_count()
    return (*(symbol >> n & 1 for n in range(7)), *(zeros >> n & 1 for n in (2, 1, 0)))


CHARACTERS = tuple(character(symbol) for symbol in range(SYMBOL_COUNT))
SYMBOL_BY_CHARACTER = {bits: symbol for symbol, bits in enumerate(CHARACTERS)}


def error_check(symbols: Iterable[int]) -> int:
    """The even parity of one format specifier, the fields and one end of sequence (10.2)."""
    return reduce(xor, symbols, 0)


def ecc_holds(symbols: Heard) -> bool:
    """Whether a whole call, with nothing lost after its first symbol, agrees with its ECC."""
    return None not in symbols[1:] and error_check(filter(None, symbols[1:])) == 0


def slot_count(symbol_count: int) -> int:
    """How many characters carry a call, from phasing to the repeat of its ECC."""
    return 2 * (symbol_count + len(RX_PHASING))


def require_symbols(name: str, symbols: Heard, *, lost_allowed: bool = False) -> None:
    if len(symbols) > MOST_SYMBOLS:
        raise InvalidCall(name, f"{len(symbols)} symbols are too many; the limit is {MOST_SYMBOLS}")
    for symbol in symbols:
        if not (type(symbol) is int and 0 <= symbol < SYMBOL_COUNT) and not (lost_allowed and symbol is None):
            raise InvalidCall(name, f"{symbol!r} is not a symbol, which is a whole number from 0 to 127")


@dataclass(frozen=True, slots=True)
class Frame:
    """Symbols as they go on the air. Nothing here is held to the call tables, so a bench can send anything.

    `symbols` run from the first format specifier to the ECC, and `expansion` from its first specifier
    to its own ECC.
    """

    symbols: tuple[int, ...]
    expansion: tuple[int, ...] = ()
    dots: int = SHORT_DOTS

    def __post_init__(self) -> None:
        for name in ("symbols", "expansion"):
            symbols = tuple(getattr(self, name))
            object.__setattr__(self, name, symbols)
            require_symbols(name, symbols)
            if len(symbols) < CLOSING_SYMBOLS and (symbols or name == "symbols"):
                raise InvalidCall(name, "give at least an end of sequence and an ECC")
        if not 0 <= self.dots <= MOST_DOTS:
            raise InvalidCall("dots", f"{self.dots} must be from 0 to {MOST_DOTS}")

    @classmethod
    def with_ecc(cls, symbols: Sequence[int], *, dots: int = SHORT_DOTS) -> Self:
        """A frame from the two format specifiers to the end of sequence, with the right ECC added."""
        require_symbols("symbols", symbols)
        return cls((*symbols, error_check(symbols[1:])), dots=dots)

    @property
    def slots(self) -> list[int]:
        """The symbol of each character after the dots: DX in the even places, RX in the odd."""
        return call_slots(self.symbols) + (expansion_slots(self.expansion) if self.expansion else [])

    @property
    def bits(self) -> list[int]:
        """Every bit, dots first. 1 is the lower tone."""
        dots = [(self.dots - n + 1) % 2 for n in range(self.dots)]  # ends in 0, as phasing begins with 1
        return [*dots, *chain.from_iterable(CHARACTERS[symbol] for symbol in self.slots)]


def call_slots(symbols: Sequence[int]) -> list[int]:
    return _interleaved(symbols, DX_PHASING, RX_PHASING)


def expansion_slots(symbols: Sequence[int]) -> list[int]:
    return _interleaved(symbols, (), (NO_INFORMATION,) * 2)


def _interleaved(symbols: Sequence[int], dx_lead: Sequence[int], rx_lead: Sequence[int]) -> list[int]:
    slots = [0] * (2 * (len(rx_lead) + len(symbols)))
    slots[::2] = *dx_lead, *symbols, symbols[-2], symbols[-2]
    slots[1::2] = *rx_lead, *symbols
    return slots


def slots_of(bits: Sequence[int]) -> list[int | None] | None:
    """The characters from the best-phased place in a run of bits, or None if phasing is not met (3.3)."""
    lead = [None] * CHARACTER_BITS * FIRST_SYMBOL_SLOT  # phasing may have begun before the first bit
    heard = lead + [SYMBOL_BY_CHARACTER.get(tuple(bits[n : n + CHARACTER_BITS])) for n in range(len(bits))]

    def phased_count(start: int) -> int:
        slots = heard[start : start + 2 * len(RX_PHASING) * CHARACTER_BITS : CHARACTER_BITS]
        found = [n for n, symbol in enumerate(slots) if symbol == PHASING_BY_SLOT.get(n, -1)]
        return len(found) if any(n % 2 for n in found) else 0

    start = max(range(len(heard)), key=phased_count)
    return heard[start::CHARACTER_BITS] if phased_count(start) >= LEAST_PHASING else None


def merge_copies(slots: Heard) -> list[int | None]:
    """Undo the interleaving, from a first copy on. Two valid copies that differ count as lost."""
    merged = []
    for first in range(0, len(slots), 2):
        copies = set(slots[first : first + REPEAT_SLOTS + 1 : REPEAT_SLOTS]) - {None}
        merged.append(copies.pop() if len(copies) == 1 else None)
    return merged
