"""Finds breaches of M.541-11 in a log. It shares no rule and no constant with the state machines that it checks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from maritime._support.untyped import Parsed
from maritime.procedures.checker import distress, traffic
from maritime.procedures.checker.logs import Log, Logged, Timeline


@dataclass(frozen=True, slots=True, order=True)
class Breach:
    t: float
    station: str
    clause: str
    text: str
    source: str = ""  # the recording from whose start `t` counts, if there is one


def check(entries: Iterable[Mapping[str, Parsed]]) -> list[Breach]:
    """The breaches in a log of events, or of call records that have their time under `t` or `at`."""
    log = Log()
    for entry in entries:
        log.add(entry)
    return [breach for timeline in log.timelines for breach in breaches_in(timeline, timeline.calls())]


def breaches_in(timeline: Timeline, calls: list[Logged]) -> list[Breach]:
    findings = (*distress.findings(timeline, calls), *traffic.findings(calls))
    breaches = {
        Breach(round(t, 3), station, clause if "M." in clause else f"M.541 {clause}", text, timeline.source)
        for t, station, clause, text in findings
    }
    return sorted(breaches)
