"""Runs cases, and turns what happens into verdicts."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatch

from maritime._support.untyped import Record
from maritime.bench.cases import CASES
from maritime.bench.cases.case import Case
from maritime.bench.session import Bench, observations_of
from maritime.errors import InvalidValue, Unobservable
from maritime.signals import Verdict


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """The verdict is pass, fail or skip. `seen` is what happened, or the reason for skipping."""

    case: str
    clause: str
    verdict: str
    expected: str
    seen: str
    duration_s: float = 0
    evidence: Record = field(default_factory=dict)


def cases_for(bench: Bench, patterns: Iterable[str] = ()) -> list[Case]:
    """Those for the radio's class and band, whose names match any of the patterns."""
    fitting = [case for case in CASES if case.applies(bench)]
    for pattern in (patterns := list(patterns)):
        if not any(_matches(case, pattern) for case in fitting):
            raise InvalidValue(f"no case for this radio matches {pattern!r}; --list shows them")
    return [case for case in fitting if not patterns or any(_matches(case, each) for each in patterns)]


def _matches(case: Case, pattern: str) -> bool:
    return fnmatch(case.name, pattern) or case.name.startswith(f"{pattern}.")


def run(bench: Bench, *, only: Iterable[str] = (), done: Iterable[str] = ()) -> Iterator[Result]:
    """`only` has patterns such as "distress.*", and `done` the names of cases to leave out."""
    bench.radio.require_dummy_load()
    observations_of(bench).clear()
    finished = set(done)
    return (_result(case, bench) for case in cases_for(bench, only) if case.name not in finished)


def _result(case: Case, bench: Bench) -> Result:
    start_s = bench.radio.now_s
    try:
        bench.reset()
        verdict, seen = Verdict.PASS, case.check(bench)
    except AssertionError as failure:
        verdict, seen = Verdict.FAIL, str(failure)
    except Unobservable as why:
        verdict, seen = Verdict.SKIP, str(why)
    duration_s = round(bench.radio.now_s - start_s, 2)
    return Result(
        case=case.name,
        clause=case.clause,
        verdict=verdict,
        expected=case.expected,
        seen=seen,
        duration_s=duration_s,
        evidence=bench.evidence,
    )
