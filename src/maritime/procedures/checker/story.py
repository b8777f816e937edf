"""The distress calls about one casualty, and what the checks of them share."""

from collections import defaultdict
from collections.abc import Iterator

from maritime.procedures.checker.logs import Logged, between

Problems = Iterator[tuple[str, str]]  # clause, what is wrong
Findings = Iterator[tuple[float, str, str, str]]  # time, station, clause, what is wrong

TOLERANCE_S = 2.5  # a receiver times a call from its phasing, and a sender from its dots
INSTANT_S = 5e-4  # logs keep milliseconds
CASE_S = 3600  # calls further apart than this are taken to be about different emergencies
EARLIEST_REPEAT_S, LATEST_REPEAT_S = 210, 270  # A1-3.1.3.1
DISTRESS_HZ = (2_187_500, 4_207_500, 6_312_000, 8_414_500, 12_577_000, 16_804_500, 156_525_000)  # A7-1
MINUTE_DEG = 1 / 60


class Story:
    def __init__(self) -> None:
        self.calls: list[Logged] = []
        self._by_kind: dict[str, list[Logged]] = defaultdict(list)

    def add(self, call: Logged) -> None:
        """In order of time."""
        self.calls.append(call)
        self._by_kind[call["kind"]].append(call)

    def of(self, *kinds: str, after_s: float, until_s: float) -> list[Logged]:
        calls = (call for kind in kinds for call in between(self._by_kind.get(kind, []), after_s, until_s))
        return sorted(calls, key=lambda call: call.t)

    def before(self, call: Logged, kind: str, *, within_s: float = CASE_S) -> list[Logged]:
        return self.of(kind, after_s=call.t - within_s, until_s=call.t - INSTANT_S)

    def standing(self, call: Logged, kind: str) -> list[Logged]:
        """The alerts or relays that were recent, and had not been cancelled, when a call was sent."""
        cancels = self.before(call, "distress_cancel")
        return self.before(call, kind, within_s=call.t - cancels[-1].t if cancels else CASE_S)


def repeats(call: Logged, original: Logged, keys: tuple[str, ...] = ("nature", "time", "lat", "lon")) -> bool:
    """Positions are compared to the minute, and only what both records state."""
    return all(_agree(call[key], original[key]) for key in keys if key in call.record and key in original.record)


def _agree(one: object, other: object) -> bool:
    if isinstance(one, int | float) and isinstance(other, int | float):
        return abs(one - other) < MINUTE_DEG
    return one == other
