"""Rates, frequencies and positions, as people type them."""

import re

from maritime.errors import InvalidValue
from maritime.spectrum.positions import Position

KHZ, MHZ = 1_000, 1_000_000
_SCALES = {"": 1, "k": KHZ, "m": MHZ}
_ANGLE = (
    r"([0-9]{1,3}(?:\.[0-9]{1,9}(?=°? ?[NSEW]))?)(?:(?:° ?|[ -])([0-5]?[0-9](?:\.[0-9]{1,9})?)['\u2032\u2019]?|°)? ?"
)
_CHARTED = re.compile(f"{_ANGLE}([NS])[ ,]*{_ANGLE}([EW])")
MINUTES_PER_DEGREE = 60


def _number_and_scale(text: str, example: str) -> tuple[float, int | None]:
    match = re.fullmatch(
        r"([0-9]{1,12}(?:\.[0-9]*)?(?:e\+?[0-9])?) ?([km]?)(hz)?", text.strip().lower().replace("_", "")
    )
    if not match or not float(match[1]):
        raise InvalidValue(f"{text!r} is not {example}")
    return float(match[1]), _SCALES[match[2]] if match[2] or match[3] else None


def parse_rate(text: str) -> float:
    number, scale = _number_and_scale(text, "a sample rate such as 48000 or 2.4M")
    return round(number * (scale or 1), 3)


def parse_frequency_hz(text: str | float) -> int:
    """Without a unit, the size tells: 156.525 is MHz, 2187.5 is kHz and 8414500 is Hz."""
    number, scale = _number_and_scale(str(text), "a frequency such as 156.525M or 2187.5k")
    if scale is None:
        scale = MHZ if number < KHZ else KHZ if number < MHZ else 1
    return round(number * scale)


def parse_numbers(text: str, example: str, *counts: int) -> list[float]:
    words = re.split(r"[,\s]+", text.strip())
    if len(words) not in counts or not all(re.fullmatch(r"[+-]?[0-9]{1,4}(\.[0-9]*)?", word) for word in words):
        raise InvalidValue(f"{text!r} is not like {example}")
    return [float(word) for word in words]


def _degrees(degrees: str, minutes: str | None, hemisphere: str) -> float:
    size = float(degrees) + float(minutes or 0) / MINUTES_PER_DEGREE
    return -size if hemisphere in "SW" else size


def parse_position(value: object) -> Position:
    """From "lat,lon", a pair of numbers, or as on a chart: 50°27.6'N 003°31.2'W."""
    if isinstance(value, str) and (charted := _CHARTED.fullmatch(value.strip().upper())):
        return Position(_degrees(*charted.group(1, 2, 3)), _degrees(*charted.group(4, 5, 6)))
    pair = parse_numbers(value, "50.45,-3.52 or 50-27.0N 003-31.2W", 2) if isinstance(value, str) else value
    if not isinstance(pair, list | tuple) or len(pair) != 2:  # noqa: PLR2004
        raise InvalidValue(f"{value!r} is not a latitude and a longitude, such as [50.45, -3.52]")
    return Position(*pair)
