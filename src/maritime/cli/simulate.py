"""maritime simulate"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime.cli.output import json_option, progress_bar, say, say_json
from maritime.cli.workers import executor_for, jobs_option, scheduler_option
from maritime.errors import InvalidValue
from maritime.identity import Mmsi

if TYPE_CHECKING:
    from maritime.sim import Event, Scenario

ONE_ATTEMPT_S = 31  # from its first alert to its last, on MF/HF
PERCENTILES = {"fastest": 0, "median": 50, "p90": 90, "p99": 99, "slowest": 100}


@click.command(epilog="The examples: yacht, relayed, hf, false-alert, overboard, acs, crowded.")
@click.argument("source", metavar="SCENARIO")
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

    scenario = sim.load(source)
    if runs:
        if report or wav:
            raise InvalidValue("--report and --wav show one run; leave out --runs")
        with executor_for(jobs, scheduler) as executor:
            times = sim.acknowledgement_times(scenario, range(seed, seed + runs), audio=audio, executor=executor)
            _summarise(times, seed, runs, as_json)
        return
    events: Iterable[Event] = sim.simulate(
        scenario, seed=seed, audio=audio, recordings={Mmsi(mmsi): path for mmsi, path in wav}
    )
    if report:
        sim.save_report(scenario, events := list(events), report)
    if as_json:
        for event in events:
            say_json(event.to_record())
    else:
        for line in timeline(scenario, events, verbose=verbose):
            say(line)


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
            yield f"{clock(event.t)}  {names[event.station]:{width}}  {event.event:8}  {summary}"


def _briefly(event: Event) -> str:
    """The call's content was shown as it was sent."""
    line = f"{str(event.call).partition(' (')[0]}, at {event.details['ebn0']:.0f} dB"
    return f"{line}: {event.text}" if event.text else line


def _summarise(times: Iterator[float | None], first_seed: int, runs: int, as_json: bool) -> None:
    import numpy as np

    answered = []
    with progress_bar("Running", runs) as advance:
        for seed, seconds in enumerate(times, first_seed):
            answered += [] if seconds is None else [seconds]
            advance(1)
            if as_json:
                say_json({"seed": seed, "acknowledged_s": seconds and round(seconds, 3)})
    spread = {
        name: round(float(np.percentile(answered, at)), 1) if answered else None for name, at in PERCENTILES.items()
    }
    if as_json:
        say_json({"summary": {"runs": runs, "acknowledged": len(answered)} | {f"{k}_s": v for k, v in spread.items()}})
        return
    say(f"Acknowledged in {len(answered)} of {runs} runs.")
    if answered:
        say(", ".join(f"{name} {seconds} s" for name, seconds in spread.items()))
        counts, edges = np.histogram(answered, min(8, len(set(answered))))
        for count, edge in zip(counts, edges, strict=False):
            say(f"from {edge:6.1f} s {count:6} {'#' * round(40 * count / counts.max())}")
