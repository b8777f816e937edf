"""The identification signals of direct printing (ITU-R M.625, and M.491 for four), as letters."""

from maritime.errors import InvalidValue
from maritime.identity.forms import MMSI_DIGITS
from maritime.identity.mmsi import is_digits

LETTERS = "VXQKMPCYFSTBUEOIRZDA"  # for 0 to 19
SEVEN, FOUR = 7, 4
# By the first of five digits: which of the other four are taken from the second ten letters.
SETS = ("1000", "0100", "0010", "0001", "1100", "1010", "1001", "0110", "0101", "0011")


def signals_of(identity: object) -> str:
    """Seven for an MMSI, and four for a number of four or five digits."""
    digits = str(identity)
    if is_digits(digits, MMSI_DIGITS):
        return "".join(LETTERS[int(digits) // 20**place % 20] for place in reversed(range(SEVEN)))
    if not (is_digits(digits, FOUR) or is_digits(digits, FOUR + 1)):
        raise InvalidValue(f"{digits[:20]!r} is not an MMSI, or a selective call number of 4 or 5 digits")
    sets = "0000" if len(digits) == FOUR else SETS[int(digits[0])]
    return "".join(LETTERS[10 * int(upper) + int(digit)] for upper, digit in zip(sets, digits[-FOUR:], strict=True))


def identity_of(signals: str) -> str | None:
    if len(signals) not in (FOUR, SEVEN) or not set(signals) <= set(LETTERS):
        return None
    values = [LETTERS.index(each) for each in signals]
    if len(values) == SEVEN:
        number = sum(value * 20**place for place, value in enumerate(reversed(values)))
        return f"{number:09d}" if number < 10**MMSI_DIGITS else None
    sets, digits = "".join(str(each // 10) for each in values), "".join(str(each % 10) for each in values)
    return digits if sets == "0000" else f"{SETS.index(sets)}{digits}" if sets in SETS else None


def check_sums(signals: str) -> str:
    """Of seven."""
    values = [LETTERS.index(each) for each in signals]
    return "".join(LETTERS[sum(values[first : first + 3]) % 20] for first in (0, 2, 4))
