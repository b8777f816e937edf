"""The fields of 406 MHz messages, each declared once (Cospas-Sarsat C/S T.001 Annex A, and T.018 section 3).

A format is bitstring's `u` or `bool`; or text: `t` has six bits a character, `l` five a letter, `d` four a digit.
"""

from typing import TYPE_CHECKING, NamedTuple

from maritime._support.untyped import Keywords
from maritime.errors import InvalidValue

if TYPE_CHECKING:
    from bitstring import Bits

Fields = dict[str, str]

# The modified Baudot code is the telegraph alphabet, after a bit that is 1 for letters.
_FIGURES, _LETTERS = "?5?9??????4?80??3????6?/-2??71??", "?T?O HNM?LRGIPCVEZDBSYFXAWJ?UQK?"
ALPHABETS = {"t": _FIGURES + _LETTERS, "l": _LETTERS, "d": "0123456789 ?????"}


class Grid(NamedTuple):
    """How a position is coded: the arc-seconds of a step in the first field, and the bits of minutes in an offset."""

    step_s: int
    minute_bits: int


class Layout(NamedTuple):
    """`first` runs from bit 26 to 85, and `second` from 107 to 132. `fixed` are the values that tell it from others."""

    protocol: str
    fixed: Keywords
    first: Fields
    second: Fields
    grid: Grid | None = None
    usual: Keywords = {}  # noqa: RUF012


def _angles(prefix: str, lat_bits: int, lon_bits: int, minutes: int = 0) -> Fields:
    """A sign, steps, and perhaps minutes, for each."""
    fields: Fields = {}
    for name, bits in ((f"{prefix}lat", lat_bits), (f"{prefix}lon", lon_bits)):
        fields |= {f"{name}_sign": "u1", name: f"u{bits}"} | ({f"{name}_part": f"u{minutes}"} if minutes else {})
    return fields


SHORT_TAIL = {"has_emergency_code": "bool", "starts_itself": "bool", "emergency_code": "u4"}
_USER_POSITION = {"has_own_gnss": "bool"} | _angles("", 7, 8, 4)
_SOURCES = {"has_own_gnss": "bool", "has_121_5": "bool"}
_STANDARD = {"marker": "u4"} | _SOURCES | _angles("offset_", 5, 5, 4)
_NATIONAL = {"marker": "u3", "has_offset": "bool"} | _SOURCES | _angles("offset_", 2, 2, 4) | {"national": "u6"}
_REPLIES = dict.fromkeys(("accepts_reply_1", "accepts_reply_2", "has_reply_1", "has_reply_2"), "bool")
_RETURN_LINK = _SOURCES | _REPLIES | {"provider": "u2"} | _angles("offset_", 4, 4, 4)
_TRACKING = {"activation": "u2", "altitude": "u4", "freshness": "u2"} | _angles("offset_", 4, 4, 4)
TRACKING_OPERATOR = {"activation": "u2", "altitude": "u4", "freshness": "u2", "rotating": "u3", "operator": "l15"}
_SERIAL = {"certificate": "u10", "serial": "u14"}
_OPERATOR = {"operator": "l15", "serial": "u9"}


def _user(protocol: str, code: int, body: Fields, *, is_located: bool = True, **fixed: int) -> Layout:
    first = {"is_user": "bool", "mid": "u10", "code": "u3"} | body
    return Layout(
        protocol, {"is_user": True, "code": code} | fixed, first, _USER_POSITION if is_located else {"more": "u26"}
    )


def _serial_user(beacon_type: int, body: Fields) -> Layout:
    around = {"beacon_type": "u3", "has_certificate": "bool"} | body | {"certificate": "u10", "homer": "u2"}
    return _user("serial_user", 0b011, around, beacon_type=beacon_type)


def _location(
    protocol: str, code: int, body: Fields, family: tuple[Fields, Fields, Grid, Keywords], **fixed: int
) -> Layout:
    position, second, grid, usual = family
    first = {"is_user": "bool", "mid": "u10", "code": "u4"} | body | position
    return Layout(protocol, {"is_user": False, "code": code} | fixed, first, second, grid, usual)


_IN_QUARTERS = _angles("", 9, 10), _STANDARD, Grid(900, 5), {"marker": 0b1101}
_IN_MINUTES = _angles("", 7, 8, 5), _NATIONAL, Grid(120, 2), {"marker": 0b110, "has_offset": True}
_IN_HALVES = _angles("", 8, 9), _RETURN_LINK, Grid(1800, 4), {"accepts_reply_1": True, "provider": 1}
_IN_FLIGHT = _angles("", 8, 9), _TRACKING, Grid(1800, 4), {"altitude": 0b1111, "freshness": 0b01}
_VESSEL = {"number": "t6", "spare": "u2", "homer": "u2"}

# The first that fits is taken, in reading and in composing.
LAYOUTS = (
    _user("maritime_user", 0b010, {"characters": "t36"} | _VESSEL),
    _user("call_sign_user", 0b110, {"characters": "t24", "decimals": "d12"} | _VESSEL),
    _user("aviation_user", 0b001, {"registration": "t42", "number": "u2", "homer": "u2"}),
    *(_serial_user(each, {"serial": "u20", "national": "u10"}) for each in (0b010, 0b100, 0b110, 0b000, 0b101, 0b111)),
    _serial_user(0b011, {"aircraft_address": "u24", "number": "u6"}),
    _serial_user(0b001, {"operator": "t18", "serial": "u12"}),
    _user("test_user", 0b111, {"data": "u46"}),
    _user("orbitography", 0b000, {"data": "u46"}, is_located=False),
    _user("national_user", 0b100, {"data": "u46"}, is_located=False),
    _user(
        "second_generation",
        0b101,
        {"certificate": "u16", "serial": "u14", "is_test": "bool", "id_type": "u3", "data": "u12"},
    ),
    _location("standard_location_mmsi", 0b0010, {"last_six": "u20", "number": "u4"}, _IN_QUARTERS),
    _location("ship_security", 0b1100, {"last_six": "u20", "spare": "u4"}, _IN_QUARTERS),
    _location("standard_location_aviation", 0b0011, {"aircraft_address": "u24"}, _IN_QUARTERS),
    _location("standard_location_aviation", 0b0101, _OPERATOR, _IN_QUARTERS),
    *(_location("standard_location_serial", each, _SERIAL, _IN_QUARTERS) for each in (0b0110, 0b0100, 0b0111)),
    _location("test_location", 0b1110, {"data": "u24"}, _IN_QUARTERS),
    *(_location("national_location", each, {"serial": "u18"}, _IN_MINUTES) for each in (0b1010, 0b1000, 0b1011)),
    _location("test_location", 0b1111, {"data": "u18"}, _IN_MINUTES),
    _location(
        "return_link", 0b1101, {"beacon_type": "u2", "has_mmsi": "u4", "last_six": "u20"}, _IN_HALVES, has_mmsi=0b1111
    ),
    _location("return_link", 0b1101, {"beacon_type": "u2"} | _SERIAL, _IN_HALVES),
    *(
        _location("distress_tracking", 0b1001, {"id_type": "u2"} | body, _IN_FLIGHT, id_type=number)
        for number, body in enumerate(({"aircraft_address": "u24"}, _OPERATOR, _SERIAL, {"data": "u24"}))
    ),
    *(
        Layout(
            "spare",
            {"is_user": False, "code": each},
            {"is_user": "bool", "mid": "u10", "code": "u4", "data": "u45"},
            {"more": "u26"},
        )
        for each in (0, 1)
    ),
)

# T.018: the 23-digit ID of Table 3.11, and the message of Tables 3.1 and 3.3. The vessel's field goes by `id_type`.
SECOND_ID = {
    "one": "u1",
    "mid": "u10",
    "code": "u3",
    "certificate": "u16",
    "serial": "u14",
    "is_test": "bool",
    "id_type": "u3",
}
SECOND_HEAD = {
    "certificate": "u16",
    "serial": "u14",
    "mid": "u10",
    "has_homer": "bool",
    "has_return_link": "bool",
    "is_test": "bool",
}
SECOND_HEAD |= _angles("", 22, 23) | {"id_type": "u3"}
SECOND_VESSELS: dict[int, Fields] = {
    1: {"mmsi": "u30", "ais_serial": "u14"},
    2: {"call_sign": "t42", "spare": "u2"},
    3: {"registration": "t42", "spare": "u2"},
    4: {"aircraft_address": "u24", "operator": "l15", "spare": "u5"},
    5: {"operator": "l15", "operator_serial": "u12", "spare": "u17"},
}
SECOND_TAIL = {"beacon_type": "u3", "ones": "u14", "rotating_field": "u4"}
SECOND_OBJECTIVES = {"hours_active": "u6", "fix_age_min": "u11", "altitude": "u10", "hdop": "u4", "vdop": "u4"}
SECOND_OBJECTIVES |= {"activation": "u2", "battery": "u3", "gnss": "u2"}


def width(fields: Fields) -> int:
    return sum(1 if each == "bool" else int(each[1:]) for each in fields.values())


def read(fields: Fields, bits: "Bits") -> Keywords:
    formats = ", ".join(f"bits{each[1:]}" if each[0] in ALPHABETS else each for each in fields.values())
    values: Keywords = dict(zip(fields, bits[: width(fields)].unpack(formats), strict=True))
    for name, each in fields.items():
        if alphabet := ALPHABETS.get(each[0]):
            values[name] = "".join(
                alphabet[character.u] for character in values[name].cut((len(alphabet) - 1).bit_length())
            )
    return values


def write(fields: Fields, values: Keywords) -> "Bits":
    """What is not given is zero, or blank. Text is set to the right."""
    from bitstring import Bits

    parts = []
    for name, each in fields.items():
        size, value = width({name: each}), values.get(name, "" if each[0] in ALPHABETS else 0)
        if alphabet := ALPHABETS.get(each[0]):
            step = (len(alphabet) - 1).bit_length()
            text = str(value).upper().rjust(size // step)
            if len(text) * step > size or not set(text) <= set(alphabet) - {"?"}:
                raise InvalidValue(
                    f"{name}: {value!r:.40} is not at most {size // step} of the characters that it can hold"
                )
            parts += [Bits(f"u{step}={alphabet.index(character)}") for character in text]
        elif isinstance(value, int) and 0 <= value < 1 << size:
            parts.append(Bits(f"u{size}={int(value)}"))
        else:
            raise InvalidValue(f"{name}: {value!r:.40} is not a whole number from 0 to {(1 << size) - 1}")
    return sum(parts, Bits())


def layout_of(first: "Bits") -> tuple[Layout, Keywords]:
    """From bits 26 to 85, with the values of its fields."""
    code = first[11:14] if first[0] else first[11:15]
    likely = (each for each in LAYOUTS if (each.fixed["is_user"], each.fixed["code"]) == (first[0], code.u))
    return next((each, values) for each in likely if each.fixed.items() <= (values := read(each.first, first)).items())
