"""Position and time sentences: RMC, GGA, GLL, GNS and ZDA."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time
from typing import NamedTuple

from maritime.errors import InvalidValue
from maritime.protocols.sentences import Sentence
from maritime.spectrum import Position
from maritime.spectrum._internal import hemisphere, split_angle

# By type: the fields of the time, the latitude, and the indicators of quality
PLACES = {"RMC": (0, 2, (1, 11)), "GGA": (0, 1, (5,)), "GLL": (4, 0, (5, 6)), "GNS": (0, 1, (5,))}
TYPES = (*PLACES, "ZDA")
GOOD = frozenset("ADPRF12345")  # not estimated, manual or simulated
_ANGLE = re.compile(r"([0-9]{1,3})([0-5][0-9](?:\.[0-9]*)?)")


class Fix(NamedTuple):
    """The position is None if the receiver has none, and in ZDA."""

    position: Position | None
    time_utc: time | None
    date_utc: date | None = None


def read_fix(sentence: Sentence) -> Fix:
    """Raises ValueError if a field is malformed."""
    fields = (*sentence.fields, *[""] * 12)
    if sentence.type == "ZDA":
        return Fix(None, _time(fields[0]), _date(fields[3], fields[2], fields[1]))
    when, where, qualities = PLACES[sentence.type]
    good = fields[qualities[0]] and all(not GOOD.isdisjoint(fields[n]) for n in qualities if fields[n])
    lat, north, lon, east = fields[where : where + 4]
    position = Position(_angle(lat, north, "NS"), _angle(lon, east, "EW")) if good and lat else None
    day = fields[8] if sentence.type == "RMC" else ""
    return Fix(position, _time(fields[when]), _date(f"20{day[4:]}", day[2:4], day[:2]))


def _time(text: str) -> time | None:
    return time(int(text[:2]), int(text[2:4]), min(int(text[4:6]), 59)) if text else None


def _date(year: str, month: str, day: str) -> date | None:
    return date(int(year[:5]), int(month[:3]), int(day[:3])) if day else None


def _angle(text: str, side: str, sides: str) -> float:
    if not (match := _ANGLE.fullmatch(text)) or len(side) != 1 or side not in sides:
        raise ValueError(f"{text[:20]!r}, {side[:5]!r} is not degrees and minutes with {' or '.join(sides)}")
    return (int(match[1]) + float(match[2]) / 60) * (1 if side == sides[0] else -1)


def fix_sentences(position: Position, when: datetime, *, types: Iterable[str] = ("RMC", "GGA")) -> list[Sentence]:
    """A feed for a radio, in the form that fussy ones take: send it once a second."""
    when = when.astimezone(UTC) if when.tzinfo else when
    lat, lon, clock = split_angle(position.lat), split_angle(position.lon), f"{when:%H%M%S}.00"
    place = (
        *("{:02d}{:02d}.{:04d}".format(*lat), hemisphere(position.lat, "NS")),
        *("{:03d}{:02d}.{:04d}".format(*lon), hemisphere(position.lon, "EW")),
    )
    bodies = {
        "RMC": (clock, "A", *place, "0.0", "0.0", f"{when:%d%m%y}", "", "", "A"),
        "GGA": (clock, *place, "1", "08", "1.0", "10.0", "M", "47.0", "M", "", ""),
        "GLL": (*place, clock, "A", "A"),
        "GNS": (clock, *place, "AA", "12", "1.0", "10.0", "47.0", "", "", "V"),
        "ZDA": (clock, f"{when:%d}", f"{when:%m}", f"{when:%Y}", "00", "00"),
    }
    if unknown := set(types := list(types)) - set(bodies):
        raise InvalidValue(f"{unknown.pop()!r} is not one of {', '.join(bodies)}")
    return [Sentence(f"{'GN' if each == 'GNS' else 'GP'}{each}", bodies[each]) for each in types]
