"""Which cases a run has, and about how long they take on a real radio."""

from collections.abc import Iterable
from fnmatch import fnmatch

from maritime.bench.cases import CASES, SURVEY
from maritime.bench.cases.case import Case
from maritime.bench.session import Bench, state_of
from maritime.errors import InvalidValue
from maritime.spectrum._internal import PerBand

USUAL_S = PerBand(vhf=6, mf_hf=45)
# The first pattern that matches counts.
SECONDS = {
    "distress.repeat": PerBand(800, 900),
    "distress.cancel": PerBand(350, 420),
    "distress.switch-off": PerBand(350, 420),
    "overboard.*": PerBand(400, 400),
    "sensitivity.*": PerBand(250, 1800),
    "receiver.strong-signal": PerBand(30, 200),
    "receiver.co-channel": PerBand(120, 1000),
    "receiver.*": PerBand(280, 2200),
    "signal.*": PerBand(0, 0),
    "distress.*": PerBand(15, 40),
    "silence.*": PerBand(16, 140),
}
# These end a run, as the person may leave once the first has begun.
LAST = ("distress.repeat", "distress.fresh-position", "distress.another-acknowledged", "distress.acknowledged")


def cases_for(bench: Bench, patterns: Iterable[str] = ()) -> list[Case]:
    """Those for the radio's class and band, whose names match any of the patterns."""
    fitting = [case for case in (SURVEY if state_of(bench).is_survey else CASES) if case.applies(bench)]
    for pattern in (patterns := list(patterns)):
        if not any(_matches(case, pattern) for case in fitting):
            raise InvalidValue(f"no case for this radio matches {pattern!r}; --list shows them")
    if not fitting:
        raise InvalidValue("the survey is for a ship's radio, of class A, D, E or H")
    return [case for case in fitting if not patterns or any(_matches(case, each) for each in patterns)]


def _matches(case: Case, pattern: str) -> bool:
    return fnmatch(case.name, pattern) or case.name.startswith(f"{pattern}.")


def seconds_for(bench: Bench, cases: Iterable[Case]) -> float:
    each_s = (next((value for name, value in SECONDS.items() if fnmatch(case.name, name)), USUAL_S) for case in cases)
    return sum(each.on(bench.band) for each in each_s)
