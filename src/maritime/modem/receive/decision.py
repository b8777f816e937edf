"""What was decided about one burst, before it is read as a call."""

import math
from dataclasses import dataclass

SURE = 1 - 1e-4  # the confidence at which a call is fit to act on; see docs/performance.md


@dataclass(frozen=True, slots=True, kw_only=True)
class Decision:
    """`symbols` and `expansion` have None wherever there is doubt; `likeliest` has the best guess instead."""

    start: float
    slots: int  # the burst's length, with its expansion
    centre_hz: float
    inverted: bool
    symbols: tuple[int | None, ...]
    expansion: tuple[int | None, ...]
    likeliest: tuple[int, ...]
    confidence: float
    level_db: float
    ebn0_db: float
    corrected: int
    head_evidence: float = math.inf  # in nats, for its phasing and format specifiers
    repeats: int = 1
    clean: bool = False

    @property
    def sure(self) -> bool:
        return self.confidence >= SURE
