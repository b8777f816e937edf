"""Times of day, as calls carry them."""

from datetime import UTC, date, datetime, time


def minute_utc(when: time) -> time:
    """A time with no offset is in UTC already."""
    if when.utcoffset():
        when = datetime.combine(date(2000, 1, 2), when).astimezone(UTC).time()
    return time(when.hour, when.minute)
