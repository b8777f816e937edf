"""maritime check"""

from __future__ import annotations

import sys
from dataclasses import asdict
from datetime import UTC, datetime
from typing import TYPE_CHECKING

import click

from maritime._support.files import json_values, read_text
from maritime.cli.output import EXIT_AT_FAULT, EXIT_USAGE, counted, json_option, say, say_json, warn
from maritime.errors import InvalidValue, UnreadableFile

if TYPE_CHECKING:
    from maritime.procedures import Breach
    from maritime.procedures._internal import Log

EARLIEST_DATE_S, LATEST_DATE_S = 1e8, 1e11  # between which a time is taken to count from 1970


@click.command()
@click.argument("name", metavar="LOG")
@click.option("--cases", is_flag=True, help="Give an account of each distress case instead.")
@json_option
def check(name: str, cases: bool, as_json: bool) -> None:
    """Check a timed log of calls against M.541.

    LOG holds JSON Lines from simulate, decode, monitor or station. The exit status is 1 if there is a breach, and
    otherwise 2 if any record could not be read.
    """
    from maritime.procedures._internal import breaches_in

    log, unjudged, unread = _read(name)
    if cases:
        _tell_cases(log, unjudged, as_json)
        sys.exit(EXIT_USAGE if unread else 0)
    calls = breaches = 0
    for timeline in log.timelines:
        judged = timeline.calls()
        calls += len(judged)
        for breach in breaches_in(timeline, judged):
            breaches += 1
            _show(breach, as_json)
    if not calls and (unjudged or unread or not log.timelines):
        raise UnreadableFile(f"{name}: it holds no call that can be checked")
    if not as_json:
        found = counted(breaches, "breach", "breaches") if breaches else "No breaches"
        parts = [f"{found} in {counted(calls + unjudged, 'call')}"]
        if unjudged:
            parts.append(f"{unjudged} of them could not be judged")
        if unread:
            parts.append(f"{counted(unread, 'record')} could not be read")
        say("; ".join(parts) + ".")
    if breaches or unread:
        sys.exit(EXIT_AT_FAULT if breaches else EXIT_USAGE)


def _read(name: str) -> tuple[Log, int, int]:
    """With the counts of calls that cannot be judged, and of records that cannot be read."""
    from maritime.procedures._internal import Log

    log, unjudged, unread = Log(), 0, 0
    for line, entry in json_values(read_text(name)):
        try:
            if isinstance(entry, ValueError):
                raise InvalidValue(str(entry))
            if reason := log.add(entry):
                unjudged += 1
                warn(f"{name}, line {line}: not judged, as {reason}")
        except InvalidValue as problem:
            unread += 1
            warn(f"{name}, line {line}: {problem}")
    return log, unjudged, unread


def _tell_cases(log: Log, unjudged: int, as_json: bool) -> None:
    from maritime.procedures._internal import accounts

    found = [account for timeline in log.timelines for account in accounts(timeline)]
    for each in found:
        if as_json:
            say_json(asdict(each) | {"acknowledged_s": each.acknowledged_s})
            continue
        where = "position unknown" if each.lat is None else f"at {each.lat:.4f}, {each.lon:.4f}"
        nature = (each.nature or "nature unknown").replace("_", " ")
        say(f"{each.source}  {each.casualty or 'An unknown vessel'}: {nature}, {where}".lstrip())
        for step in each.steps:
            say(
                f"  {_when(step.t)}  {step.station}  {step.what}" + (f" ({step.count} calls)" if step.count > 1 else "")
            )
        answer = "" if each.acknowledged_s is None else f"; first acknowledged after {each.acknowledged_s:.0f} s"
        say(f"  As far as the log goes: {each.outcome}{answer}.")
    if not as_json:
        say(
            counted(len(found), "distress case")
            + (f"; {counted(unjudged, 'call')} could not be placed." if unjudged else ".")
        )


def _when(t: float) -> str:
    from maritime.procedures._internal import clock

    return f"{datetime.fromtimestamp(t, UTC):%Y-%m-%d %H:%M:%S}" if EARLIEST_DATE_S < t < LATEST_DATE_S else clock(t)


def _show(breach: Breach, as_json: bool) -> None:
    from maritime.procedures._internal import clock

    if as_json:
        say_json({key: value for key, value in asdict(breach).items() if value != ""})
    else:
        say(f"{breach.source}  {clock(breach.t)}  {breach.station}  {breach.clause}: {breach.text}".lstrip())
