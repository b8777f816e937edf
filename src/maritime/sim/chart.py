"""A flat sheet of part of the earth, with its coastline."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from maritime.propagation._internal import land
from maritime.signals import Floats
from maritime.spectrum import Position

NM_PER_DEGREE = 60
SHORE_STEP_PX = 3


@dataclass(frozen=True)
class Chart:
    """In degrees. `east` passes 180 where the sheet crosses that meridian. Its scale is true in the middle."""

    south: float
    west: float
    north: float
    east: float
    width_px: int = 900

    @classmethod
    def around(cls, positions: Sequence[Position], *, margin_nm: float, aspect: float) -> Self:
        """`aspect` is its width over its height, as far as the earth allows."""
        lats, lons = [each.lat for each in positions], np.sort([each.lon for each in positions])
        widest = int(np.argmax(gaps := np.diff(lons, append=lons[0] + 360)))
        span_deg = 360 - gaps[widest]
        middle_lat, middle_lon = (min(lats) + max(lats)) / 2, lons[(widest + 1) % len(lons)] + span_deg / 2
        squeeze = max(math.cos(math.radians(middle_lat)), 0.1)
        half_deg = max(max(lats) - min(lats), span_deg * squeeze / aspect) * 0.6 + margin_nm / NM_PER_DEGREE
        half_width_deg = min(half_deg * aspect / squeeze, 180)
        west = float((middle_lon - half_width_deg + 180) % 360 - 180)
        return cls(max(middle_lat - half_deg, -90), west, min(middle_lat + half_deg, 90), west + 2 * half_width_deg)

    @property
    def px_per_nm(self) -> float:
        squeeze = max(math.cos(math.radians((self.south + self.north) / 2)), 0.1)
        return self.width_px / ((self.east - self.west) * NM_PER_DEGREE * squeeze)

    @property
    def height_px(self) -> int:
        return max(1, round((self.north - self.south) * NM_PER_DEGREE * self.px_per_nm))

    @property
    def scale_nm(self) -> float:
        """A round length for its scale bar."""
        return float(10 ** math.floor(math.log10(self.width_px / 4 / self.px_per_nm)))

    def place(self, position: Position) -> tuple[float, float]:
        middle = (self.west + self.east) / 2
        across = ((position.lon - middle + 180) % 360 - 180) / (self.east - self.west) + 0.5
        return round(across * self.width_px, 1), round((self.north - position.lat) * NM_PER_DEGREE * self.px_per_nm, 1)

    def grid(self, rows: int, columns: int) -> tuple[Floats, Floats]:
        """The middles of its cells, from the north-west."""
        lats = self.north - (np.arange(rows) + 0.5) * (self.north - self.south) / rows
        return lats, self.west + (np.arange(columns) + 0.5) * (self.east - self.west) / columns

    def coastline(self) -> str:
        """As an SVG path, to be filled by the even-odd rule; empty without the extra `land`."""
        if not land.is_installed():
            return ""
        counts = max(2, min(self.height_px, 2000) // SHORE_STEP_PX), self.width_px // SHORE_STEP_PX
        steps_px = np.array([self.width_px / (counts[1] - 1), self.height_px / (counts[0] - 1)])
        lats, lons = np.linspace(self.north, self.south, counts[0]), np.linspace(self.west, self.east, counts[1])
        outlines = ((each * steps_px).round(1).tolist() for each in land.shores(lats, lons))
        return "".join("M" + " ".join(f"{x:g} {y:g}" for x, y in each) + "z" for each in outlines)
