"""A run as one HTML page: a sequence diagram, a chart, and the breaches."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from maritime import dsc
from maritime._support import pages
from maritime.identity import Mmsi
from maritime.procedures import check
from maritime.procedures._internal import Event, EventKind, clock
from maritime.sim.chart import Chart
from maritime.sim.scenario import Scenario, script_of
from maritime.spectrum._internal import format_hz

MOST_LANES, MOST_ROWS = 12, 400
NOTES = (EventKind.ACTION, EventKind.REFUSED, EventKind.FAULT)
ONE_ATTEMPT_S = 40  # alerts within this of each other share a row


@dataclass
class _Row:
    """A transmission with the stations that heard it, or a note on one station."""

    event: Event
    count: int = 1
    heard: dict[Mmsi, bool] = field(default_factory=dict)

    @property
    def label(self) -> str:
        if self.event.event is EventKind.SPOKEN:
            return (
                f"“{self.event.details['phrase'].replace('_', ' ').upper()}”, {format_hz(self.event.frequency_hz or 0)}"
            )
        if not self.event.call:
            return f"{'' if self.event.event is EventKind.ACTION else f'{self.event.event}: '}{self.event.text}"[:90]
        title = str(self.event.call).partition(" from ")[0]
        if self.count > 1:
            title += f" \N{MULTIPLICATION SIGN}{self.count}"
        return f"{title}, {format_hz(self.event.frequency_hz or 0)}"

    @property
    def is_distress(self) -> bool:
        return isinstance(self.event.call, dsc.DistressCall) or self.event.event is EventKind.SPOKEN


def save_report(scenario: Scenario, events: Iterable[Event], path: str | os.PathLike[str]) -> None:
    events, participants = list(events), script_of(scenario).participants
    rows = list(_rows(events))
    chart = Chart.around([site.position for each in participants for site in each.sites], margin_nm=5, aspect=2)
    busiest = {mmsi for mmsi, _ in Counter(each.station for each in events).most_common(MOST_LANES)}
    lanes = [each for each in participants if each.mmsi in busiest or len(participants) <= MOST_LANES]
    shown = [row for row in rows if row.event.station in busiest][:MOST_ROWS]
    pairs = {(row.event.station, mmsi) for row in rows for mmsi, heard in row.heard.items() if heard}
    pages.save(
        Path(__file__).with_name("report.html"),
        Path(path),
        title=scenario.title or "Simulation",
        scenario=scenario,
        participants=participants,
        clock=clock,
        calls=sum(each.event is EventKind.SENT for each in events),
        breaches=check(each.to_record() for each in events),
        lanes=lanes,
        rows=shown,
        rows_left_out=len(rows) - len(shown),
        pairs=sorted(pairs)[:5000],
        chart=chart,
        places={each.mmsi: chart.place(each.position) for each in participants},
    )


def _rows(events: list[Event]) -> Iterator[_Row]:
    """A row is filled in as later events come, so the caller must wait for them all."""
    latest: dict[tuple[Mmsi | None, int | None], _Row] = {}
    for event in events:
        if event.event in (EventKind.SENT, EventKind.SPOKEN):
            row = latest.get((event.station, event.frequency_hz))
            if (
                row
                and isinstance(event.call, dsc.DistressAlert)
                and row.event.call == event.call
                and event.t - row.event.t < ONE_ATTEMPT_S
            ):
                row.count += 1
                continue
            latest[event.station, event.frequency_hz] = _Row(event)
            yield latest[event.station, event.frequency_hz]
        elif event.event in NOTES:
            yield _Row(event)
        elif event.event is EventKind.HEARD:
            if row := latest.get((Mmsi(event.details["from"]), event.frequency_hz)):
                row.heard[event.station] = True
        elif row := latest.get((getattr(event.call, "sender", None), event.frequency_hz)):
            row.heard[event.station] = row.heard.get(event.station, False) or event.event is EventKind.RECEIVED
