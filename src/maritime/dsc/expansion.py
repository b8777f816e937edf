"""The M.821 expansion sequence, which follows a call and adds to it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from maritime._support.untyped import Keywords
from maritime.dsc.digits import from_digits, to_digits
from maritime.dsc.symbols import FIRST_COMMAND, NO_INFORMATION, Command
from maritime.errors import InvalidCall

REQUEST = 110
NAME_ALPHABET = "0123456789?ABCDEFGHIJKLMNOPQRSTUVWXYZ.,-/ "  # symbol 10 is unused
LONGEST_NAME = 10
AREA_SIDES = ("north", "west", "height", "width")


class ExpansionField(Command):
    """The specifiers of M.821."""

    POSITION = 100
    SOURCE = 101
    SPEED = 102
    COURSE = 103
    NAME = 104
    AREA = 105
    PERSONS_ON_BOARD = 106


class PositionSource(Command):
    """Where a position came from."""

    INVALID = 0
    DIFFERENTIAL_GPS = 1
    GPS = 2
    DIFFERENTIAL_LORAN = 3
    LORAN = 4
    GLONASS = 5
    RADAR = 6
    DECCA = 7
    OTHER = 8


class Datum(Command):
    """The datum of a position."""

    WGS84 = 0
    WGS72 = 1
    OTHER = 2


DATA_SYMBOLS = {
    ExpansionField.POSITION: 4,
    ExpansionField.SOURCE: 3,
    ExpansionField.SPEED: 2,
    ExpansionField.COURSE: 2,
    ExpansionField.AREA: 12,
    ExpansionField.PERSONS_ON_BOARD: 2,
}
# name: (steps in one unit, the largest value)
SCALES = {
    "hdop": (10, 9.9),
    "speed_kn": (10, 999.9),
    "course_deg": (10, 359.9),
    "persons_on_board": (1, 9999),
    "area_minutes": (100, 59.99),
    "area_speed_kn": (10, 999.9),
    "area_course_deg": (10, 359.9),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Expansion:
    """Fields 101 to 106. Field 100, the fractions of a minute, is part of the call's `position`.

    `area_minutes` refines the call's area: its north edge, west edge, height and width.
    """

    source: PositionSource | None = None
    hdop: float | None = None
    datum: Datum | None = None
    speed_kn: float | None = None
    course_deg: float | None = None
    name: str | None = None
    area_minutes: tuple[float, ...] | None = None
    area_speed_kn: float | None = None
    area_course_deg: float | None = None
    persons_on_board: int | None = None
    requested: tuple[ExpansionField, ...] = ()
    unavailable: tuple[ExpansionField, ...] = ()

    def __post_init__(self) -> None:
        for name, (_, largest) in SCALES.items():
            value = getattr(self, name)
            for number in value if isinstance(value, tuple) and name == "area_minutes" else [value]:
                if value is not None and not (isinstance(number, int | float) and 0 <= number <= largest):
                    raise InvalidCall(name, f"{number!r} must be a number from 0 to {largest}")
        if len({self.source is None, self.hdop is None, self.datum is None}) > 1:
            raise InvalidCall("source", "source, hdop and datum make one field; give all three")
        if self.area_minutes is None and (self.area_speed_kn, self.area_course_deg) != (None, None):
            raise InvalidCall("area_minutes", "an area's speed and course are sent with its minutes")
        has_all_sides = isinstance(self.area_minutes, tuple) and len(self.area_minutes) == len(AREA_SIDES)
        if self.area_minutes is not None and not has_all_sides:
            raise InvalidCall("area_minutes", "give four numbers: north, west, height and width")
        if self.name is not None and not (
            isinstance(self.name, str) and re.fullmatch(f"[0-9A-Z.,/ -]{{1,{LONGEST_NAME}}}", self.name)
        ):
            raise InvalidCall("name", f"{self.name!r} must be 1 to {LONGEST_NAME} of A-Z, 0-9, space and .,-/")


def write_expansion(expansion: Expansion) -> list[int]:
    """Each field's specifier and data."""

    def scaled(name: str, value: float | None = None) -> list[int]:
        value = getattr(expansion, name) if value is None else value
        return [NO_INFORMATION] * 2 if value is None else from_digits(f"{round(value * SCALES[name][0]):04d}")

    data: dict[ExpansionField, list[int]] = {}
    if expansion.source and expansion.datum:
        data[ExpansionField.SOURCE] = [expansion.source.value, scaled("hdop")[1], expansion.datum.value]
    for field, name in PLAIN_NUMBERS.items():
        if getattr(expansion, name) is not None:
            data[field] = scaled(name)
    if expansion.name:
        data[ExpansionField.NAME] = [NAME_ALPHABET.index(letter) for letter in expansion.name]
    if expansion.area_minutes:
        sides = [symbol for side in expansion.area_minutes for symbol in scaled("area_minutes", side)]
        data[ExpansionField.AREA] = sides + scaled("area_speed_kn") + scaled("area_course_deg")
    data |= {field: [REQUEST] for field in expansion.requested}
    data |= {field: [NO_INFORMATION] for field in expansion.unavailable}
    return [symbol for field in ExpansionField if field in data for symbol in (field.value, *data[field])]


PLAIN_NUMBERS = {
    ExpansionField.SPEED: "speed_kn",
    ExpansionField.COURSE: "course_deg",
    ExpansionField.PERSONS_ON_BOARD: "persons_on_board",
}


def read_expansion(symbols: Sequence[int]) -> tuple[str | None, Expansion | None]:
    """The eight digits of field 100, and the other fields. Raises ValueError for anything undefined."""
    fractions = None
    values: Keywords = {"requested": (), "unavailable": ()}
    for field, data in split_fields(symbols):
        if data[:1] in ([REQUEST], [NO_INFORMATION]):  # real equipment pads these with zeros
            values["requested" if data[0] == REQUEST else "unavailable"] += (field,)
        elif len(data) != DATA_SYMBOLS.get(field, len(data)):
            raise ValueError(f"field {field.value} has {len(data)} symbols")
        elif field is ExpansionField.POSITION:
            fractions = to_digits(data)
        else:
            values |= _read_field(field, data)
    expansion = Expansion(**values)
    return fractions, None if expansion == Expansion() else expansion


def split_fields(symbols: Sequence[int]) -> list[tuple[ExpansionField, list[int]]]:
    fields: list[tuple[ExpansionField, list[int]]] = []
    for symbol in symbols:
        if fields and (symbol < FIRST_COMMAND or symbol in (REQUEST, NO_INFORMATION)):
            fields[-1][1].append(symbol)
        else:
            fields.append((ExpansionField(symbol), []))
    return fields


def _read_field(field: ExpansionField, data: list[int]) -> Keywords:
    def number(name: str, pair: list[int]) -> float | None:
        if pair == [NO_INFORMATION] * 2 and name != "area_minutes":
            return None
        steps = SCALES[name][0]
        return int(to_digits(pair)) / steps if steps > 1 else int(to_digits(pair))

    if field is ExpansionField.SOURCE:
        return {"source": PositionSource(data[0]), "hdop": number("hdop", data[1:2]), "datum": Datum(data[2])}
    if field is ExpansionField.NAME:
        return {"name": "".join(NAME_ALPHABET[symbol : symbol + 1] or "?" for symbol in data)}
    if field is ExpansionField.AREA:
        return {
            "area_minutes": tuple(number("area_minutes", data[n : n + 2]) for n in range(0, 8, 2)),
            "area_speed_kn": number("area_speed_kn", data[8:10]),
            "area_course_deg": number("area_course_deg", data[10:]),
        }
    return {PLAIN_NUMBERS[field]: number(PLAIN_NUMBERS[field], data)}
