"""The positions in a message, in the styles that stations write them."""

import re
from dataclasses import dataclass

# Loosely: whatever might be a latitude and a longitude, lost characters and all.
_NUMBER = r"[0-9*](?:[0-9*]|(?:[-.,:°'] ?| |DEG ?)(?=[0-9*])){0,13}?['\"°]{0,2}"
_CANDIDATE = re.compile(
    rf"(?<![0-9*])(?=(({_NUMBER}) ?(NORTH|SOUTH|[NS*])"
    r"(?:[\s,/_;:*-]{0,6}?|[ ,]*LONG?\.? ?)"
    rf"({_NUMBER}) ?(EAST|WEST|[EW]|\*(?![-.,0-9*]))(?![A-Z])))"
)
_LONE = re.compile(r"(?<![0-9])[0-9*]{2}-[0-9*]{2}[.,][0-9*]+[NS](?![A-Z])(?![\s,]*(?:AND |TO )?[0-9]{2}-[0-9.,]+[NS])")
_BETWEEN = r"(?:[-:°' ]|DEG) ?"
# Strictly: degrees, and then a fraction, or minutes and a fraction, or minutes and seconds.
_ANGLE = re.compile(
    rf"(?P<degrees>[0-9]{{1,3}})(?:(?P<tenths>[.,][0-9]+)|{_BETWEEN}(?P<minutes>[0-5][0-9])"
    rf"(?:(?P<fraction>[.,][0-9]+)|{_BETWEEN}(?P<seconds>[0-5][0-9](?:[.,][0-9]+)?))?)?['\"°]*"
)
_RUN_TOGETHER = "([0-9]{{{}}})([0-5][0-9](?:[.,][0-9]+)?)"
LEAST_DIGITS = 4


@dataclass(frozen=True, slots=True)
class Place:
    """`text` is as it was written. One with a lost or ambiguous character has no `lat` and `lon`."""

    text: str
    lat: float | None = None
    lon: float | None = None

    @property
    def sound(self) -> bool:
        return self.lat is not None


def places_in(text: str) -> list[Place]:
    found: dict[int, tuple[int, Place]] = {}  # by where each ends, with where it begins
    for each in _CANDIDATE.finditer(text):
        place, (start, end) = _place(each, text[max(0, each.start() - 2) : each.start()]), each.span(1)
        has_letter = each[3] != "*" or each[5] != "*"
        if has_letter and sum(map(str.isdigit, each[1])) >= (LEAST_DIGITS if "*" in each[1] else LEAST_DIGITS - 1):
            is_better = end not in found or (place.sound and not found[end][1].sound and _may_begin(text, start, each))
            if is_better:
                found[end] = start, place
    kept, latest = [], 0
    for end, (start, place) in sorted(found.items()):
        if start >= latest:
            kept.append((start, end, place))
            latest = end
    covered = {index for start, end, _ in kept for index in range(start, end)}
    lone = [
        (each.start(), each.end(), Place(each[0])) for each in _LONE.finditer(text) if each.end() - 1 not in covered
    ]
    return [place for *_, place in sorted(kept + lone, key=lambda each: each[0])]


def _may_begin(text: str, start: int, found: re.Match[str]) -> bool:
    """Whether what stands before is another number, as in "1. 54-35.4N", and not the rest of this one."""
    is_whole = re.match("[0-9]{2}[-°]", found[2]) or not re.search("[-.,: ]", found[4])
    return text[start - 1] == " " and bool(is_whole)


def _place(found: re.Match[str], before: str) -> Place:
    written, lat_text, north, lon_text, east = found.groups()
    lat_text = re.sub(r"^\*+(?=[0-9]{2}-)", "", lat_text)
    lat, lon = _angle(lat_text, 2), _angle(lon_text, 3)
    is_cut = bool(re.fullmatch("[0-9*][-.,]", before))
    # Where one has minutes, so has the other; and where the longitude is padded with zeros, so is the latitude.
    is_unlike = bool(re.match("[0-9]-", lat_text) and lon_text.startswith("0")) or (
        "-" in lon_text and len(lat_text) < LEAST_DIGITS
    )
    is_unlike |= "-" in lat_text and len(lon_text) < LEAST_DIGITS
    has_lost = "*" in north + east or (
        written[found.end(3) - found.start(1) :].startswith("*") and not re.match("[0-9]{3}", lon_text)
    )
    if lat is None or lon is None or is_cut or is_unlike or has_lost or lat > 90 or lon > 180:  # noqa: PLR2004
        return Place(written)
    return Place(written, round(-lat if north[0] == "S" else lat, 6), round(-lon if east[0] == "W" else lon, 6))


def _angle(text: str, width: int) -> float | None:
    if together := re.fullmatch(_RUN_TOGETHER.format(width), text):
        text = "-".join(together.groups())
    if not (found := _ANGLE.fullmatch(text)) or len(found["degrees"]) > width:
        return None
    parts = {name: float((each or "0").replace(",", ".")) for name, each in found.groupdict().items()}
    return parts["degrees"] + parts["tenths"] + (parts["minutes"] + parts["fraction"]) / 60 + parts["seconds"] / 3600
