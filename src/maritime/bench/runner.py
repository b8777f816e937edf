"""Runs cases, and turns what happens into verdicts."""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, field, replace

from maritime._support.untyped import Record
from maritime.bench.cases.case import Case
from maritime.bench.panels import Away, EmulatedPanel, Person
from maritime.bench.plan import LAST, cases_for
from maritime.bench.session import Bench, state_of
from maritime.bench.set_up import Checker, Finding, Status, doubt_of
from maritime.bench.state import Postponed, Stage
from maritime.errors import RadioError, Unobservable
from maritime.radio._internal import StillKeyed
from maritime.signals import Verdict

MOST_TRIES = 3
LONGEST_REPEATED_S = 90  # a failure that took longer to find is confirmed, but not looked for again
AFTER_TROUBLE_S = 5
NOTICES = {
    Stage.QUIET: "Nobody is needed for now. Leave any alarm alone",
    Stage.ATTENDED: "Somebody is needed at the radio from here on",
}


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


def run(bench: Bench, *, only: Iterable[str] = (), done: Iterable[str] = ()) -> Iterator[Result]:
    """`only` has patterns such as "distress.*", and `done` the names of cases to leave out.

    The set-up is checked first. If it is at fault, each case is skipped with that as its reason.
    """
    bench.radio.require_dummy_load()
    finished = set(done)
    cases = [case for case in cases_for(bench, only) if case.name not in finished]

    def checked_and_run() -> Iterator[Result]:
        yield from results(bench, cases, check_set_up(bench))

    return checked_and_run()


def check_set_up(bench: Bench, *, alone: bool = False) -> list[Finding]:
    """With nobody to clear an alarm, the port is tried with a distress call only if no cases are to follow."""
    state = state_of(bench)
    state.observations.clear()
    can_clear = isinstance(bench.panel, Person | EmulatedPanel)
    return Checker(bench, may_alarm=(alone or can_clear) and not state.is_survey).run()


def results(
    bench: Bench, cases: list[Case], findings: list[Finding], tell: Callable[[str], None] = lambda notice: None
) -> Iterator[Result]:
    """An emulator is restarted for each case. On a real radio they run in stages, so that alarms come late."""
    if faults := [str(each) for each in findings if each.status is Status.FAULT]:
        for case in cases:
            yield _result(case, Verdict.SKIP, f"the set-up is at fault: {faults[0]}", {"set_up_fault": faults[0]})
        return
    state, panel = state_of(bench), bench.panel
    if isinstance(panel, EmulatedPanel) or state.is_survey:
        yield from (_judged(case, bench) for case in cases)
        return
    is_attended = isinstance(panel, Person)
    if is_attended:
        panel.reset()
        panel.prepare()
        bench.panel = Away()
        tell(NOTICES[Stage.QUIET])
    try:
        for state.stage in (Stage.QUIET, Stage.ALARMING):
            cases = yield from _stage(cases, bench, is_attended)
    finally:
        panel.is_disturbed |= bench.panel.is_disturbed
        bench.panel, state.stage = panel, Stage.ATTENDED
    if cases:
        tell(NOTICES[Stage.ATTENDED])
    for case in sorted(cases, key=lambda case: case.name in LAST):
        if case.name == LAST[0]:
            tell("After the next request, nobody is needed any more")
        yield _judged(case, bench)


def _stage(cases: list[Case], bench: Bench, is_attended: bool) -> Generator[Result, None, list[Case]]:
    """Returns the cases that are left for later. What is not a pass waits for a person, where one may help."""
    left = []
    for case in cases:
        try:
            result = _judged(case, bench)
        except Postponed:
            left.append(case)
            continue
        is_measured = case.name.startswith(("receiver.", "sensitivity."))
        if is_attended and result.verdict != Verdict.PASS and not is_measured and "figures" not in result.evidence:
            left.append(case)
        else:
            yield result
    return left


def _judged(case: Case, bench: Bench) -> Result:
    """A failure stands only if it comes again, and the radio then takes a known-good call."""
    state, start_s = state_of(bench), bench.radio.now_s
    tries: list[Result] = []
    known_before, disturbed = set(state.observations), 0
    while not _is_settled(tries):
        for observation in state.observations.keys() - known_before:
            del state.observations[observation]
        result = _tried(case, bench)
        if not state.disturbances:
            tries.append(result)
        elif (disturbed := disturbed + 1) < MOST_TRIES:
            bench.wait(AFTER_TROUBLE_S)
        else:
            state.observations = {each: state.observations[each] for each in known_before}
            tries = [_result(case, Verdict.SKIP, f"the set-up kept disturbing it: {state.disturbances[-1]}", {})]
    result = replace(tries[-1], duration_s=round(bench.radio.now_s - start_s, 2))
    if result.verdict == Verdict.FAIL:
        return _confirmed(result, bench)
    return replace(result, seen=f"{result.seen}; an earlier try failed: {tries[0].seen}") if len(tries) > 1 else result


def _is_settled(tries: list[Result]) -> bool:
    if len(tries) == 1:
        return tries[0].verdict != Verdict.FAIL or tries[0].duration_s > LONGEST_REPEATED_S
    return len(tries) == MOST_TRIES or (bool(tries) and tries[-1].verdict != Verdict.PASS)


def _confirmed(failure: Result, bench: Bench) -> Result:
    try:
        doubt = doubt_of(bench)
    except StillKeyed:
        raise
    except RadioError as problem:
        doubt = str(problem)
    if doubt is None:
        return failure
    may_be_alarm = bench.panel.is_disturbed and not isinstance(bench.panel, Person | EmulatedPanel)
    cause = ", perhaps as an alarm is sounding" if may_be_alarm else ""
    seen = f"not judged, as {doubt}{cause}. What was seen: {failure.seen}"
    is_broken = "afterwards" in doubt and not may_be_alarm
    return replace(failure, verdict=Verdict.SKIP, seen=seen, evidence={"set_up_fault": doubt} if is_broken else {})


def _tried(case: Case, bench: Bench) -> Result:
    start_s = bench.radio.now_s
    try:
        bench.reset()
        verdict, seen = Verdict.PASS, case.check(bench)
    except AssertionError as failure:
        verdict, seen = Verdict.FAIL, str(failure)
    except Unobservable as why:
        verdict, seen = Verdict.SKIP, str(why)
    except StillKeyed:
        raise
    except RadioError as problem:
        verdict, seen = Verdict.SKIP, str(problem)
        state_of(bench).disturbances.append(seen)
    return replace(_result(case, verdict, seen, bench.evidence), duration_s=bench.radio.now_s - start_s)


def _result(case: Case, verdict: Verdict, seen: str, evidence: Record) -> Result:
    return Result(
        case=case.name, clause=case.clause, verdict=verdict, expected=case.expected, seen=seen, evidence=evidence
    )
