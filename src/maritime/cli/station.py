"""maritime station"""

from __future__ import annotations

import queue
import shlex
import sys
import threading
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support import settings
from maritime._support.journal import Journal
from maritime._support.untyped import Parsed, Record
from maritime.cli.output import json_option, say, say_json, warn
from maritime.cli.radios import RADIO_HELP, described, dummy_load_option, radio_options, warn_of_hazards
from maritime.cli.values import POSITION
from maritime.errors import InvalidValue, MaritimeError
from maritime.identity import Mmsi
from maritime.spectrum import Position

if TYPE_CHECKING:
    from maritime.procedures import Action, Station
    from maritime.procedures._internal import Event
    from maritime.radio import LiveStation, Radio

HELP = (
    "Type an action as in a scenario, such as 'call to=002329999 telecommand=test' or 'distress nature=fire'; "
    "'call area=51,-6,3,5 category=safety'; 'position position=50.4,-3.5'; 'say phrase=mayday'; "
    "'yes' to do what the prompt suggests; 'wait 30'; or 'quit'."
)


@click.command(epilog=f"{RADIO_HELP} {HELP}")
@radio_options
@click.option("--mmsi", type=Mmsi, metavar="MMSI", required=True, help="Your own.")
@click.option(
    "--class",
    "equipment",
    metavar="CLASS",
    help="A, D, E, H, M or coast. By default, as the identity and band suggest.",
)
@click.option("--position", type=POSITION, help="Unless the radio's port supplies one.")
@click.option("--home", type=Mmsi, metavar="MMSI", help="The coast station to relay to.")
@click.option("--log", type=Path, metavar="FILE", help="Append each event here, as JSON Lines.")
@dummy_load_option
@json_option
def station(source: str, mmsi: Mmsi, position: Position | None, dummy_load: bool, **options: Parsed) -> None:
    """Run the M.541 procedures on a radio, with the operator's prompts in the terminal."""
    from maritime.procedures import Station
    from maritime.radio import LiveStation
    from maritime.radio._internal import open_described

    about = described(source, options["band"], options["frequency_hz"])
    with open_described(about, dummy_load=dummy_load, real_time=sys.stdin.isatty()) as radio:
        warn_of_hazards(radio)
        equipment = options["equipment"] or ("coast" if mmsi.kind == "coast" else "D" if radio.band == "vhf" else "E")
        own = Station(mmsi, equipment=equipment, bands=radio.band and [radio.band], home=options["home"])
        if position:
            own.fix(position, radio.utc.time(), now_s=radio.now_s)
        if sys.stdin.isatty():
            warn(HELP)
        _Console(LiveStation(own, radio), radio, options["log"], options["as_json"]).run(scripted=about.is_virtual)


class _Console:
    def __init__(self, live: LiveStation, radio: Radio, log: Path | None, as_json: bool) -> None:
        self._live, self._radio, self._as_json = live, radio, as_json
        self._journal = Journal(log) if log else None
        self._unconfirmed: Action | None = None

    def run(self, *, scripted: bool) -> None:
        """In virtual time a script's lines are waited for, or time would race ahead of them."""
        from maritime.procedures import SwitchOff
        from maritime.procedures._internal import equipment_of

        lines = queue.Queue[str]()
        threading.Thread(target=_read_lines, args=[lines], daemon=True).start()
        while True:
            self._show(self._live.run(0.1))
            line = lines.get() if scripted and not sys.stdin.isatty() else "" if lines.empty() else lines.get()
            if line == "quit":
                break
            try:
                self._obey(shlex.split(line, comments=True))
            except (MaritimeError, ValueError) as problem:
                warn(str(problem))
        self._show(self._live.act(SwitchOff()))  # which cancels an alert that is still being sent
        while equipment_of(self._live.station).has_calls_waiting:
            self._show(self._live.run(0.1))

    def _obey(self, words: list[str]) -> None:
        if not words:
            return
        own, unconfirmed, self._unconfirmed = self._live.station, self._unconfirmed, None
        if words[0] == "wait":
            self._show(self._live.run(settings.seconds(" ".join(words[1:]))))
        elif words[0] == "yes":
            if not (action := unconfirmed or next((each.suggestion for each in own.prompts if each.suggestion), None)):
                raise InvalidValue("no prompt is waiting")
            self._show(self._live.act(action))
        elif (action := _action(words, own)).name == "distress":  # M.493 Annex 1, 11.2: two separate actions
            self._unconfirmed = action
            warn("type 'yes' to send the distress alert")
        else:
            self._show(self._live.act(action))

    def _show(self, events: Iterable[Event]) -> None:
        from maritime.procedures._internal import EventKind, clock

        opened_s = self._radio.utc.timestamp() - self._radio.now_s
        for event in events:
            record = event.to_record() | {"t": round(opened_s + event.t, 3)}
            if self._journal:
                self._journal.append(record)
            if self._as_json:
                say_json(record)
            elif event.event is not EventKind.STATE:
                say(f"{clock(event.t)}  {event.event:8}  {event.summary}")
                if event.event is EventKind.ALARM and sys.stdout.isatty():
                    sys.stdout.write("\a")
            sys.stdout.flush()


def _read_lines(lines: queue.Queue[str]) -> None:
    with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as raw:  # a buffer's lock would hang the exit
        for line in raw:
            lines.put(line.decode(errors="replace").strip())
    lines.put("quit")


def _action(words: list[str], own: Station) -> Action:
    from maritime.procedures._internal import read_action

    values: Record = {"do": words[0]}
    for number in reversed(range(2, len(words))):  # a value may have spaces in it: area=[51, -4, 2, 3]
        if "=" not in words[number] and any("=" in each for each in words[1:number]):
            words[number - 1 : number + 1] = [f"{words[number - 1]} {words[number]}"]
    for key, found, value in (word.partition("=") for word in words[1:]):
        if not found:
            raise InvalidValue(f"{key!r} is not like key=value")
        values[key] = _typed(key, value)
    return read_action(settings.Table(values), own)


def _typed(key: str, value: str) -> object:
    """As a scenario would have it, though quotes and brackets may be left out."""
    parts = [each.strip() for each in value.strip("[]").split(",")]
    if key in ("area", "channel") and all(each.removeprefix("-").isdecimal() for each in parts):
        return [int(each) for each in parts] if key == "area" else int(value)
    if key in ("band", "frequency") and len(parts) > 1:
        return parts
    if value.startswith(("[", "{")):
        return settings.Table.parse(f"value = {value}").rest["value"]
    return {"true": True, "false": False}.get(value, value)
