"""What counts as covered: the [coverage] table of a scenario."""

from dataclasses import dataclass
from typing import Self

from maritime._support.settings import Table, number


@dataclass(frozen=True, slots=True)
class Criteria:
    """The figures of the sea areas are those of IMO A.801(19), which has been replaced; docs/reach.md marks them."""

    chance: float = 0.9  # of being heard and acknowledged, below which a point is in a gap
    a1_factor: float = 2.5  # nautical miles for each root metre of height
    a1_ship_height_m: float = 4
    a2_power_w: float = 60  # peak envelope
    a2_mean_below_peak_db: float = 8
    a2_efficiency: float = 0.25
    a2_over_noise_db: float = 9
    a2_fading_db: float = 3
    navtex_power_w: float = 1000
    navtex_efficiency: float = 0.25
    navtex_over_noise_db: float = 8

    @classmethod
    def read(cls, table: Table) -> Self:
        share, watts, db = number(0.001, 1), number(0.001, 100_000), number(-20, 60)
        values = table.given(
            chance=share,
            a1_factor=number(0.1, 10),
            a1_ship_height_m=number(0, 100),
            a2_power_w=watts,
            a2_mean_below_peak_db=db,
            a2_efficiency=share,
            a2_over_noise_db=db,
            a2_fading_db=db,
            navtex_power_w=watts,
            navtex_efficiency=share,
            navtex_over_noise_db=db,
        )
        table.finish()
        return cls(**values)
