"""A measured value, held against its limits."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from maritime.modem.measure.fitting import Estimate


@dataclass(frozen=True, slots=True)
class Quantity:
    """The uncertainty is at about 95 %. The verdict is `skip` where no standard sets a limit."""

    value: float
    uncertainty: float
    lowest: float | None
    highest: float | None
    clause: str | None
    verdict: str
    note: str | None = None

    def to_record(self) -> dict[str, Any]:
        return {key: round(each, 6) if isinstance(each, float) else each for key, each in asdict(self).items()}

    @property
    def limits(self) -> str:
        if self.highest is None:
            return "no limit"
        return f"at most {self.highest:.7g}" if self.lowest is None else f"{self.lowest:.7g} to {self.highest:.7g}"

    def __str__(self) -> str:
        decimals = min(6, max(0, 1 - math.floor(math.log10(self.uncertainty)))) if self.uncertainty else 0
        return f"{self.value:.{decimals}f}" + f" ± {self.uncertainty:.{decimals}f}" * bool(self.uncertainty)


def judged(
    estimate: Estimate,
    lowest: float | None = None,
    highest: float | None = None,
    clause: str | None = None,
    *,
    doubt: str | None = None,
) -> Quantity:
    """It passes or fails only if all of its uncertainty does."""
    value, spread = float(estimate.value), float(estimate.uncertainty)
    if highest is None:
        return Quantity(value, spread, None, None, None, "skip", doubt)
    inside = min(highest - value, math.inf if lowest is None else value - lowest)
    verdict = "undecided" if doubt else "pass" if inside >= spread else "fail" if inside < -spread else "undecided"
    note = doubt or ("the recording is too short or too noisy to decide" if verdict == "undecided" else None)
    return Quantity(value, spread, lowest, highest, clause, verdict, note)
