"""A run as one HTML page: a sequence diagram, a chart, and the breaches."""

import math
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
from maritime.sim.scenario import Participant, Scenario, script_of
from maritime.spectrum._internal import format_hz

MOST_LANES, MOST_ROWS = 12, 400
CHART_PX = (900, 420)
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
        if not self.event.call:
            return f"{'' if self.event.event is EventKind.ACTION else f'{self.event.event}: '}{self.event.text}"[:90]
        title = str(self.event.call).partition(" from ")[0]
        if self.count > 1:
            title += f" \N{MULTIPLICATION SIGN}{self.count}"
        return f"{title}, {format_hz(self.event.frequency_hz or 0)}"

    @property
    def is_distress(self) -> bool:
        return isinstance(self.event.call, dsc.DistressCall)


def save_report(scenario: Scenario, events: Iterable[Event], path: str | os.PathLike[str]) -> None:
    events, participants = list(events), script_of(scenario).participants
    rows = list(_rows(events))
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
        **_chart(participants),
    )


def _rows(events: list[Event]) -> Iterator[_Row]:
    """A row is filled in as later events come, so the caller must wait for them all."""
    latest: dict[tuple[Mmsi | None, int | None], _Row] = {}
    for event in events:
        if event.event is EventKind.SENT:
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
        elif row := latest.get((getattr(event.call, "sender", None), event.frequency_hz)):
            row.heard[event.station] = row.heard.get(event.station, False) or event.event is EventKind.RECEIVED


def _chart(participants: tuple[Participant, ...]) -> dict[str, object]:
    """Starting positions, on a flat sheet whose scale is true in the middle."""
    first = participants[0].position
    squeeze = math.cos(math.radians(sum(each.position.lat for each in participants) / len(participants)))
    east = [((each.position.lon - first.lon + 180) % 360 - 180) * 60 * squeeze for each in participants]
    south = [-each.position.lat * 60 for each in participants]
    spans_nm = [max(max(axis) - min(axis), 0.1) for axis in (east, south)]
    px_per_nm = min((CHART_PX[0] - 240) / spans_nm[0], (CHART_PX[1] - 110) / spans_nm[1])
    xs, ys = (
        [round(size / 2 + (value - (max(axis) + min(axis)) / 2) * px_per_nm, 1) for value in axis]
        for axis, size in zip((east, south), CHART_PX, strict=True)
    )
    scale_nm = 10 ** math.floor(math.log10(200 / px_per_nm))
    places = {each.mmsi: place for each, place in zip(participants, zip(xs, ys, strict=True), strict=True)}
    return {"places": places, "chart_px": CHART_PX, "scale_nm": scale_nm, "scale_px": round(scale_nm * px_per_nm, 1)}
