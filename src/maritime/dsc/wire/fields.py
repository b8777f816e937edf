"""The fields of a call, each described once: its symbols, how to read it and how to write it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import time, timedelta
from typing import TypeVar

from maritime._support.untyped import Named
from maritime.dsc.digits import from_digits, to_digits
from maritime.dsc.symbols import END_SYMBOLS, J3E_TELEPHONY, NO_INFORMATION, OLDER_MEANINGS, Command, Telecommand
from maritime.identity import AtisNumber, Mmsi
from maritime.spectrum import Area, Band, Frequency, HfChannel, Position, VhfChannel
from maritime.spectrum._internal import STEPS_PER_DEGREE, STEPS_PER_MINUTE, Working, is_negative, split_angle

Value = TypeVar("Value")
Values = Mapping[str, Named]
Alphabet = frozenset[int]  # the symbols that the standard allows in one place

DIGITS = frozenset(range(100))
UNUSED = frozenset({NO_INFORMATION})
NO_POSITION = [99] * 5  # 8.1.2.4
NO_TIME = [88] * 2  # 8.1.3.3
ODD_NUMBER, EVEN_NUMBER = 105, 106  # 8.3.3
ADDRESS_SYMBOLS = 5  # 5.2
ELEMENT_SYMBOLS, FINE_ELEMENT_SYMBOLS = 3, 4  # of a frequency to 100 Hz or a channel, and of one to 10 Hz: Table A1-5
FINE_FREQUENCY_FIRSTS = frozenset({40, 41, 42})
UNDER_60 = frozenset(range(60))


@dataclass(frozen=True, slots=True, eq=False)
class Field:
    """`read` raises ValueError for symbols that mean nothing. `write` takes a call's values and band."""

    name: str
    alphabets: tuple[Alphabet, ...]
    read: Callable[[Sequence[int]], Values]
    write: Callable[[Values, Band], Sequence[int]]


def _single(
    name: str,
    alphabets: Sequence[Alphabet],
    read: Callable[[Sequence[int]], Value],
    write: Callable[[Value], list[int]],
) -> Field:
    """A field that carries one value of the call, the same on every band."""
    return Field(name, tuple(alphabets), lambda symbols: {name: read(symbols)}, lambda call, _: write(call[name]))


def fixed(*symbols: int, name: str = "filler", **values: object) -> Field:
    """Symbols that never change, and the values that their presence implies."""

    def read(heard: Sequence[int]) -> Values:
        if tuple(heard) != symbols:
            raise ValueError(f"{' '.join(map(str, symbols))} belongs there")
        return values

    return Field(name, tuple(frozenset({symbol}) for symbol in symbols), read, lambda call, band: symbols)


def unused(count: int, *names: str) -> Field:
    return fixed(*[NO_INFORMATION] * count, name=names[0] if names else "filler", **dict.fromkeys(names))


def undefined(count: int) -> Field:
    """A message of a length or content that no table has."""

    def read(heard: Sequence[int]) -> Values:
        raise ValueError("no call table has such a message")

    return Field("message", (frozenset(range(128)) - END_SYMBOLS,) * count, read, lambda call, band: ())


def command(name: str, meanings: type[Command], *, only: Sequence[Command] = ()) -> Field:
    by_symbol: dict[int, Command] = {meaning.value: meaning for meaning in meanings}
    if meanings is Telecommand:
        by_symbol[J3E_TELEPHONY] = Telecommand.TELEPHONY

    def read(heard: Sequence[int]) -> Values:
        if heard[0] in by_symbol:
            return {name: by_symbol[heard[0]]}
        older = OLDER_MEANINGS.get(meanings, {}).get(heard[0])
        raise ValueError(f"older equipment may mean {older}" if older else "it has no meaning in M.493-16")

    def write(call: Values, band: Band) -> list[int]:
        if call[name] is Telecommand.TELEPHONY and band is not Band.VHF:
            return [J3E_TELEPHONY]
        return [call[name].value if call[name] else NO_INFORMATION]

    usual = frozenset(symbol for symbol, meaning in by_symbol.items() if meaning in only or not only)
    return Field(name, (usual,), read, write)


def identity(name: str) -> Field:
    """Nine digits, and a tenth that is nearly always 0 (5.2)."""

    def read(heard: Sequence[int]) -> Values:
        digits = to_digits(heard)
        return {name: Mmsi(digits[:9]), f"{name}_unit": int(digits[9])}

    def write(call: Values, band: Band) -> list[int]:
        return from_digits(call[name].dsc_address(call[f"{name}_unit"]))

    return Field(name, (*[DIGITS] * 4, frozenset(range(0, 100, 10))), read, write)


def _quadrant(south: bool, west: bool) -> int:
    """8.1.2.1: north-east, north-west, south-east, south-west."""
    return (2 if south else 0) + (1 if west else 0)


def _signs(quadrant: str) -> tuple[int, int]:
    if quadrant not in "0123":
        raise ValueError(f"there is no quadrant {quadrant}")
    return -1 if quadrant in "23" else 1, -1 if quadrant in "13" else 1


def read_position(symbols: Sequence[int], fractions: str = "00000000") -> Position | None:
    """Digits Q DD MM DDD MM (8.1.2), with the ten-thousandths of each minute from an expansion."""
    if list(symbols) == NO_POSITION:
        return None
    digits = to_digits(symbols)

    def angle(sign: int, degrees: str, minutes: str, fraction: str) -> float:
        if int(minutes) not in UNDER_60:
            raise ValueError(f"a degree has no minute {minutes}")
        steps = int(degrees) * STEPS_PER_DEGREE + int(minutes) * STEPS_PER_MINUTE + int(fraction)
        return sign * round(steps / STEPS_PER_DEGREE, 6)  # six decimals tell every step apart

    lat_sign, lon_sign = _signs(digits[0])
    return Position(
        angle(lat_sign, digits[1:3], digits[3:5], fractions[:4]),
        angle(lon_sign, digits[5:8], digits[8:], fractions[4:]),
    )


def write_position(position: Position | None) -> list[int]:
    if position is None:
        return NO_POSITION
    lat, lon = split_angle(position.lat), split_angle(position.lon)
    quadrant = _quadrant(is_negative(position.lat), is_negative(position.lon))
    return from_digits(f"{quadrant}{lat[0]:02d}{lat[1]:02d}{lon[0]:03d}{lon[1]:02d}")


def write_fractions(position: Position) -> list[int]:
    return from_digits(f"{split_angle(position.lat)[2]:04d}{split_angle(position.lon)[2]:04d}")


def _read_area(symbols: Sequence[int]) -> Area:
    digits = to_digits(symbols)
    lat_sign, lon_sign = _signs(digits[0])
    return Area(lat_sign * int(digits[1:3]), lon_sign * int(digits[3:6]), symbols[3], symbols[4])


def _write_area(area: Area) -> list[int]:
    quadrant = _quadrant(area.north < 0, area.west < 0)
    return [*from_digits(f"{quadrant}{abs(area.north):02d}{abs(area.west):03d}"), area.height, area.width]


def read_working(symbols: Sequence[int]) -> Working | None:
    """A frequency or channel element (Table A1-5)."""
    if set(symbols) == UNUSED:
        return None
    digits = to_digits(symbols)
    if len(symbols) == FINE_ELEMENT_SYMBOLS and symbols[0] in FINE_FREQUENCY_FIRSTS:
        return Frequency(int(digits[1:]) * 10)
    if len(symbols) == ELEMENT_SYMBOLS:
        if digits[0] in "012":
            return Frequency(int(digits) * 100)
        if digits[0] == "3":
            return HfChannel(int(digits[1:]))
        if digits[:2] == "90":
            return VhfChannel(int(digits[2:]))
    raise ValueError("it is neither a frequency nor a channel")


def write_working(working: Working | None, length: int = ELEMENT_SYMBOLS) -> list[int]:
    if working is None:
        return [NO_INFORMATION] * length
    if isinstance(working, Frequency):
        is_fine = length == FINE_ELEMENT_SYMBOLS
        return from_digits(f"4{working.hz // 10:07d}" if is_fine else f"{working.hz // 100:06d}")
    return from_digits(f"{9 if isinstance(working, VhfChannel) else 3}{working.number:05d}")


def _working(name: str, alphabets: Sequence[Alphabet]) -> Field:
    return _single(name, alphabets, read_working, lambda working: write_working(working, len(alphabets)))


def channel(name: str) -> Field:
    return _working(name, (frozenset({90}), frozenset({0, 10, 20}), frozenset(range(1, 89))))


def frequency(name: str) -> Field:
    return _working(name, (frozenset(range(31)), DIGITS, DIGITS))


def fine_frequency(name: str) -> Field:
    return _working(name, (FINE_FREQUENCY_FIRSTS, DIGITS, DIGITS, DIGITS))


def number(pair_count: int) -> Field:
    """A telephone number; an odd count of digits has a zero put in front (8.3.3)."""

    def read(heard: Sequence[int]) -> str | None:
        digits = to_digits(heard[1:])
        if heard[0] != EVEN_NUMBER and (heard[0], digits[0]) != (ODD_NUMBER, "0"):
            raise ValueError("it is not marked as having an odd or an even count of digits")
        return digits[1:] if heard[0] == ODD_NUMBER else digits

    def write(digits: str | None) -> list[int]:
        if not digits:
            return []
        return [ODD_NUMBER, *from_digits(f"0{digits}")] if len(digits) % 2 else [EVEN_NUMBER, *from_digits(digits)]

    return _single("number", (frozenset({ODD_NUMBER, EVEN_NUMBER}), *[DIGITS] * pair_count), read, write)


def _read_duration(symbols: Sequence[int]) -> timedelta:
    if not (symbols[0] in DIGITS and UNDER_60.issuperset(symbols[1:])):
        raise ValueError("it is not hours, minutes and seconds")
    return timedelta(hours=symbols[0], minutes=symbols[1], seconds=symbols[2])


def _write_duration(duration: timedelta) -> list[int]:
    minutes, seconds = divmod(int(duration.total_seconds()), 60)
    return [*divmod(minutes, 60), seconds]


def _pairs(firsts: range, seconds: range) -> Alphabet:
    return frozenset(10 * first + second for first in firsts for second in seconds)


QUADRANT_AND_TENS = frozenset(range(40))

AREA = _single("to", (QUADRANT_AND_TENS, _pairs(range(10), range(2)), *[DIGITS] * 3), _read_area, _write_area)
POSITION = _single(
    "position",
    (QUADRANT_AND_TENS, _pairs(range(10), range(6)), _pairs(range(10), range(2)), DIGITS, UNDER_60),
    read_position,
    write_position,
)
UNKNOWN_POSITION = _single("position", [frozenset({99})] * 5, read_position, write_position)
TIME = _single(
    "fix_time_utc",
    (frozenset({*range(24), 88}), UNDER_60 | {88}),
    lambda symbols: None if list(symbols) == NO_TIME else time(symbols[0], symbols[1]),
    lambda fix_time: [fix_time.hour, fix_time.minute] if fix_time else NO_TIME,
)
DURATION = _single("duration", (DIGITS, UNDER_60, UNDER_60), _read_duration, _write_duration)
ATIS_NUMBER = _single(
    "atis",
    (frozenset(range(90, 100)), *[DIGITS] * 4),
    lambda symbols: AtisNumber(to_digits(symbols)),
    lambda atis: from_digits(atis.digits),
)
