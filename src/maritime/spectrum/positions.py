"""Points and rectangles on the earth."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Self

from maritime.errors import InvalidValue

STEPS_PER_MINUTE = 10_000  # the resolution of an M.821 enhanced position
STEPS_PER_DEGREE = 60 * STEPS_PER_MINUTE
LONGEST_SIDE_DEG = 99  # two digits, M.493-16 Annex 1, 5.3
LARGEST_RADIUS_NM = 2900  # of a circle that fits within such a side


def split_angle(angle_deg: float) -> tuple[int, int, int]:
    """The size of an angle as degrees, minutes and ten-thousandths of a minute."""
    minutes, fraction = divmod(round(abs(angle_deg) * STEPS_PER_DEGREE), STEPS_PER_MINUTE)
    return minutes // 60, minutes % 60, fraction


def is_negative(angle_deg: float) -> bool:
    """True for -0.0 too: 0°00'W is west, which matters once an expansion adds the fraction."""
    return math.copysign(1, angle_deg) < 0


def hemisphere(angle_deg: float, letters: str) -> str:
    """The first of "NS" or "EW" for a positive angle, and the second for a negative one."""
    return letters[1] if is_negative(angle_deg) else letters[0]


def _require_range(name: str, value: object, lowest: int, highest: int) -> None:
    if not isinstance(value, Real) or isinstance(value, bool) or value < lowest or not value <= highest:
        raise InvalidValue(f"{name} {value!r} must be a number from {lowest} to {highest} degrees")


@dataclass(frozen=True, slots=True)
class Position:
    """Signed degrees: north and east are positive."""

    lat: float
    lon: float

    def __post_init__(self) -> None:
        _require_range("latitude", self.lat, -90, 90)
        _require_range("longitude", self.lon, -180, 180)

    def __str__(self) -> str:
        lat, lon = split_angle(self.lat), split_angle(self.lon)
        minutes = "{1:02d}.{2:04d}'" if lat[2] or lon[2] else "{1:02d}'"
        return (
            f"{lat[0]:02d}°{minutes.format(*lat)}{hemisphere(self.lat, 'NS')} "
            f"{lon[0]:03d}°{minutes.format(*lon)}{hemisphere(self.lon, 'EW')}"
        )

    def distance_km(self, other: "Position") -> float:
        """Along the shortest line on the WGS 84 ellipsoid."""
        return self._geodesic(other)["s12"] / 1000

    def bearing_deg(self, other: "Position") -> float:
        """The true course on which that line sets out."""
        return self._geodesic(other)["azi1"] % 360

    def _geodesic(self, other: "Position") -> dict[str, float]:
        from geographiclib.geodesic import Geodesic

        return dict(Geodesic.WGS84.Inverse(self.lat, self.lon, other.lat, other.lon))


@dataclass(frozen=True, slots=True)
class Area:
    """A rectangle in whole degrees, reaching south and east from its north-west corner."""

    north: int
    west: int
    height: int
    width: int

    def __post_init__(self) -> None:
        _require_range("the area's north edge", self.north, -90, 90)
        _require_range("the area's west edge", self.west, -180, 180)
        _require_range("the area's height", self.height, 0, LONGEST_SIDE_DEG)
        _require_range("the area's width", self.width, 0, LONGEST_SIDE_DEG)
        if not all(isinstance(side, int) for side in (self.north, self.west, self.height, self.width)):
            raise InvalidValue("an area is given in whole degrees; Area.around() rounds outwards for you")

    def __str__(self) -> str:
        north = f"{abs(self.north):02d}°{hemisphere(self.north, 'NS')}"
        west = f"{abs(self.west):03d}°{hemisphere(self.west, 'EW')}"
        return f"area {north} {west}, {self.height}° south by {self.width}° east"

    def __contains__(self, position: Position) -> bool:
        """The edge counts as inside, and the rectangle may cross the 180° meridian."""
        return self.north - self.height <= position.lat <= self.north and (position.lon - self.west) % 360 <= self.width

    @classmethod
    def around(cls, centre: Position, *, radius_nm: float = 500) -> Self:
        """The smallest area that holds a circle (M.493-16 Annex 1, 12.8), cut to the 99° that can be sent."""
        if not 0 < radius_nm <= LARGEST_RADIUS_NM:
            raise InvalidValue(f"radius {radius_nm!r} NM must be above 0 and at most {LARGEST_RADIUS_NM}")
        radius_deg = radius_nm / 60
        north = min(90, math.ceil(centre.lat + radius_deg))
        south = max(-90, math.floor(centre.lat - radius_deg))
        sine = math.sin(math.radians(radius_deg)) / math.cos(math.radians(centre.lat))
        half_width_deg = min(math.degrees(math.asin(min(sine, 1))), LONGEST_SIDE_DEG // 2)
        west, east = math.floor(centre.lon - half_width_deg), math.ceil(centre.lon + half_width_deg)
        return cls(north, (west + 180) % 360 - 180, north - south, east - west)
