"""Decimal digits, two to a symbol (M.493-16, Table A1-2)."""

from collections.abc import Sequence

from maritime.dsc.symbols import FIRST_COMMAND

_FROM_BCD = bytes(10 * (byte >> 4) + (byte & 15) for byte in range(256))
_TO_BCD = bytes(16 * (byte % 100 // 10) + byte % 10 for byte in range(256))


def from_digits(digits: str) -> list[int]:
    return list(bytes.fromhex(digits).translate(_FROM_BCD))


def to_digits(symbols: Sequence[int]) -> str:
    if max(symbols, default=0) >= FIRST_COMMAND:
        raise ValueError("a command stands where digits belong")
    return bytes(symbols).translate(_TO_BCD).hex()


def marked_digits(symbols: Sequence[int | None]) -> str:
    """The good digits in their places, with a question mark for each of the others."""
    return "".join("??" if symbol is None or symbol >= FIRST_COMMAND else f"{symbol:02d}" for symbol in symbols)
