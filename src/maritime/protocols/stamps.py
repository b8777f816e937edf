"""The time stamps that loggers put on lines."""

import re
from contextlib import suppress
from datetime import UTC, datetime

LOOKED_AT_BYTES = 80
LEAP_SECOND = 60  # ITU-R TF.460: 23:59:60 is a time
_CALENDAR = re.compile(
    rb"(?P<year>[0-9]{4})[-/]?(?P<month>[01][0-9])[-/]?(?P<day>[0-3][0-9])[T_ -]"
    rb"(?P<hour>[0-2][0-9]):?(?P<minute>[0-5][0-9]):?(?P<second>[0-6][0-9])"
    rb"(?:(?:\.|,(?=[0-9]{3}))(?P<fraction>[0-9]{1,9}))?"
    rb"(?: ?(?:UTC|GMT)?(?P<sign>[+-])(?P<zone_hours>[01]?[0-9]):?(?P<zone_minutes>[0-5][0-9])?(?![0-9])"
    rb"| (?!GMT|UT)(?P<zone_name>[A-Z]{2,3}T)\b)?"
)
# Seconds, with or without a fraction; or milliseconds, microseconds or nanoseconds.
_UNIX = rb"([12][0-9]{9})(?:\.([0-9]+)|((?:[0-9]{3}){0,3}))(?![0-9])"
_UNIX_FIRST, _UNIX_LATER = re.compile(rb'(?:\xef\xbb\xbf)?[\s(\["]*' + _UNIX), re.compile(rb"[,;\s]" + _UNIX)


def stamp_before(text: bytes) -> float | None:
    """The Unix time at the start of a line. A date and time without an offset is taken as UTC."""
    return _unix(_UNIX_FIRST.match(text)) or _calendar(text)


def stamp_after(text: bytes) -> float | None:
    """The same, in what follows a checksum."""
    return _unix(_UNIX_LATER.search(text[:LOOKED_AT_BYTES])) or _calendar(text)


def _unix(found: re.Match[bytes] | None) -> float | None:
    return float(b"%b.%b" % (found[1], found[2] or found[3])) if found else None


def _calendar(text: bytes) -> float | None:
    found = _CALENDAR.search(text[:LOOKED_AT_BYTES])
    if not found or found["zone_name"] or int(found["second"]) > LEAP_SECOND:  # a zone's name, as CST, is ambiguous
        return None
    offset_s = 3600 * int(found["zone_hours"] or 0) + 60 * int(found["zone_minutes"] or 0)
    seconds = float(b"%b.%b" % (found["second"], found["fraction"] or b""))
    year, month, day, hour, minute = (int(found[name]) for name in ("year", "month", "day", "hour", "minute"))
    with suppress(ValueError):
        start_s = datetime(year, month, day, hour, minute, tzinfo=UTC).timestamp()
        return start_s + seconds + (offset_s if found["sign"] == b"-" else -offset_s)
    return None
