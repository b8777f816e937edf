"""maritime simulate"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support.untyped import Record
from maritime.cli.output import json_option, progress_bar, say, say_json
from maritime.cli.usage import Explained
from maritime.cli.workers import executor_for, jobs_option, scheduler_option
from maritime.errors import InvalidValue
from maritime.identity import Mmsi

if TYPE_CHECKING:
    from maritime.sim import Event, Scenario

ONE_ATTEMPT_S = 31  # from its first alert to its last, on MF/HF


@click.command(epilog="The examples: yacht, relayed, hf, sunset, false-alert, overboard, acs, crowded.")
@click.argument("source", metavar="SCENARIO", cls=Explained)
@click.option("--seed", type=int, default=0, help="The same seed gives the same run.")
@click.option("--runs", type=click.IntRange(1, 1_000_000), help="Give the spread of the time to acknowledgement.")
@click.option("--audio", is_flag=True, help="Send every call through the modem, with noise.")
@click.option("--wav", type=(str, Path), multiple=True, metavar="MMSI OUT.wav", help="Save what a station hears.")
@click.option("--report", type=Path, metavar="OUT.html", help="Write a sequence diagram, a chart and any breaches.")
@click.option("--verbose", "-v", is_flag=True, help="Show each alert of an attempt, and each change of state.")
@jobs_option
@scheduler_option
@json_option
def simulate(
    source: str,
    seed: int,
    runs: int | None,
    audio: bool,
    wav: list[tuple[str, Path]],
    report: Path | None,
    verbose: bool,
    jobs: int,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Run a scenario: a TOML file, or the name of an example."""
    from maritime import sim
    from maritime.sim._internal import times_by_casualty

    scenario = sim.load(source)
    if runs:
        if report or wav:
            raise InvalidValue("--report and --wav show one run; leave out --runs")
        with executor_for(jobs, scheduler) as executor:
            times = times_by_casualty(scenario, range(seed, seed + runs), audio=audio, executor=executor)
            _summarise(times, seed, runs, as_json)
        return
    events: Iterable[Event] = sim.simulate(
        scenario, seed=seed, audio=audio, recordings={Mmsi(mmsi): path for mmsi, path in wav}
    )
    is_seen = sys.stdout.isatty() and not report  # the events' own times then show how far it has come
    with progress_bar("Simulating", 0 if is_seen else scenario.duration_s) as advance:
        events = _counted(events, advance)
        if report:
            sim.save_report(scenario, events := list(events), report)
        if as_json:
            for event in events:
                say_json(event.to_record())
        else:
            for line in timeline(scenario, events, verbose=verbose):
                say(line)


def _counted(events: Iterable[Event], advance: Callable[[float], None]) -> Iterator[Event]:
    done_s = 0.0
    for event in events:
        if event.t > done_s + 1:
            advance(event.t - done_s)
            done_s = event.t
        yield event


def timeline(scenario: Scenario, events: Iterable[Event], *, verbose: bool = False) -> Iterator[str]:
    from maritime.procedures._internal import EventKind, clock
    from maritime.sim._internal import script_of

    names = {each.mmsi: each.name[:20] or str(each.mmsi) for each in script_of(scenario).participants}
    width = max(map(len, names.values()))
    alerts: dict[object, float] = {}  # when each was last shown
    for event in events:
        if not verbose and event.call and event.call.kind == "distress_alert":
            key = event.station, event.event, event.frequency_hz, getattr(event.call, "sender", None)
            if event.t - alerts.get(key, -math.inf) < ONE_ATTEMPT_S:
                continue
            alerts[key] = event.t
        if verbose or event.event is not EventKind.STATE:
            summary = (
                event.summary if verbose or event.event not in (EventKind.RECEIVED, EventKind.LOST) else _briefly(event)
            )
            if not verbose and event.event is EventKind.HEARD:
                summary = f"{event.details['phrase'].replace('_', ' ').upper()} from {event.details['from']}"
            yield f"{clock(event.t)}  {names[event.station]:{width}}  {event.event:8}  {summary}"


def _briefly(event: Event) -> str:
    """The call's content was shown as it was sent."""
    line = f"{str(event.call).partition(' (')[0]}, at {event.details['ebn0']:.0f} dB"
    return f"{line}: {event.text}" if event.text else line


def _summarise(runs: Iterator[dict[Mmsi, float | None]], first_seed: int, count: int, as_json: bool) -> None:
    from maritime.sim._internal import summary

    times: dict[str, list[float | None]] = {}
    with progress_bar("Running", count) as advance:
        for seed, run in enumerate(runs, first_seed):
            rounded = {str(mmsi): seconds and round(seconds, 3) for mmsi, seconds in run.items()}
            for mmsi, seconds in run.items():
                times.setdefault(str(mmsi), []).append(seconds)
            advance(1)
            if as_json:
                each = [{"casualty": mmsi, "acknowledged_s": seconds} for mmsi, seconds in rounded.items()]
                say_json({"seed": seed, "acknowledged_s": each[0]["acknowledged_s"], "casualties": each})
    summaries = [{"casualty": mmsi} | summary(each) for mmsi, each in times.items()]
    if as_json:
        say_json({"summary": summaries[0], "casualties": summaries})
        return
    for found in summaries:
        _say_summary(found, [each for each in times[found["casualty"]] if each is not None])


def _say_summary(found: Record, answered: list[float]) -> None:
    import numpy as np

    low, high = found["share_interval"]
    say(f"Acknowledged in {len(answered)} of {found['runs']} runs.")
    say(f"for {found['casualty']}, the chance is from {low:.1%} to {high:.1%}")
    if answered:
        say(
            ", ".join(
                f"{key[:-2]} {each} s" for key, each in found.items() if key.endswith("_s") and "interval" not in key
            )
        )
        if found["median_interval_s"]:
            say("the median is from {} to {} s; both intervals are at 95 %".format(*found["median_interval_s"]))
        counts, edges = np.histogram(answered, min(8, len(set(answered))))
        for count, edge in zip(counts, edges, strict=False):
            say(f"from {edge:6.1f} s {count:6} {'#' * round(40 * count / counts.max())}")
