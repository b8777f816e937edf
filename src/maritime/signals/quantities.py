"""A measured value, held against its limits."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from enum import StrEnum, auto
from typing import NamedTuple

from maritime._support.untyped import Record


class Estimate(NamedTuple):
    value: float
    uncertainty: float  # at about 95 %


class Verdict(StrEnum):
    PASS = auto()
    FAIL = auto()
    UNDECIDED = auto()
    SKIP = auto()


@dataclass(frozen=True, slots=True)
class Quantity:
    """The uncertainty is at about 95 %. The verdict is `skip` where no standard sets a limit."""

    value: float
    uncertainty: float
    lowest: float | None
    highest: float | None
    clause: str | None
    verdict: Verdict
    note: str | None = None

    def to_record(self) -> Record:
        return {key: round(each, 6) if isinstance(each, float) else each for key, each in asdict(self).items()}

    @property
    def limits(self) -> str:
        if self.highest is None:
            return "no limit" if self.lowest is None else f"at least {self.lowest:.7g}"
        return f"at most {self.highest:.7g}" if self.lowest is None else f"{self.lowest:.7g} to {self.highest:.7g}"

    def __str__(self) -> str:
        if not self.uncertainty:
            return f"{self.value:.0f}"
        decimals = min(6, max(0, 1 - math.floor(math.log10(self.uncertainty))))
        return f"{self.value:.{decimals}f} ± {self.uncertainty:.{decimals}f}"


def judged(
    estimate: Estimate,
    lowest: float | None = None,
    highest: float | None = None,
    clause: str | None = None,
    *,
    doubt: str | None = None,
    advice: str = "a longer or less noisy recording would settle it",
) -> Quantity:
    """It passes or fails only if all of its uncertainty does. `advice` says what would decide."""
    value, spread = float(estimate.value), float(estimate.uncertainty)
    if highest is None and lowest is None:
        return Quantity(value, spread, None, None, None, Verdict.SKIP, doubt)
    inside = min(math.inf if highest is None else highest - value, math.inf if lowest is None else value - lowest)
    if not doubt and (inside >= spread or inside < -spread):
        return Quantity(value, spread, lowest, highest, clause, Verdict.PASS if inside >= spread else Verdict.FAIL)
    note = doubt or advice
    return Quantity(value, spread, lowest, highest, clause, Verdict.UNDECIDED, note)


def overall(quantities: Mapping[str, Quantity]) -> Verdict:
    verdicts = {each.verdict for each in quantities.values()}
    if Verdict.FAIL in verdicts:
        return Verdict.FAIL
    return Verdict.UNDECIDED if Verdict.UNDECIDED in verdicts or not verdicts else Verdict.PASS
