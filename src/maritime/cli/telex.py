"""maritime telex"""

from __future__ import annotations

import re
import sys
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from random import Random

import click

from maritime._support.untyped import Parsed
from maritime.cli.file_names import files_named
from maritime.cli.output import EXIT_AT_FAULT, json_option, say, say_json, warn
from maritime.cli.radios import RADIO_HELP, dummy_load_option, radio_options
from maritime.cli.streams import DECODE_HELP, each_found, parallel_options, received, stream_options
from maritime.cli.usage import Group
from maritime.cli.writing import output_options, send_telex, text_of, text_options, write

NAVTEX_HZ, LINK_RATE = 518_000, 8000
ALARMING = re.compile(r"ZCZC|MAYDAY|PAN\W*PAN|\bSOS\b|\bXXX\b|DISTRESS")
to_option = click.option("--to", metavar="ID", help="Send selectively, to an MMSI or a number of 4 or 5 digits.")


@click.group(cls=Group)
def telex() -> None:
    """Direct printing on MF/HF: modes A (ARQ) and B (FEC)."""


@telex.command(epilog=DECODE_HELP)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@stream_options
@parallel_options
@json_option
def decode(files: tuple[str, ...], as_json: bool, **options: Parsed) -> None:
    """Print the text of transmissions in either mode. A doubtful character is *."""
    from maritime.telex import Receiver

    names = files_named(files)
    for name, each in each_found(partial(received, Receiver, NAVTEX_HZ, options), names, options, "telex"):
        if as_json:
            say_json(each.to_record() | {"source": name})
            continue
        where = f"{each.frequency_hz / 1000:g} kHz" if each.frequency_hz else f"{each.centre_hz:.0f} Hz"
        heading = f"{each.at:.1f} s, mode {each.mode.upper()}, {where}, {each.error_rate:.1%} lost"
        warn((f"{name}: " if len(names) > 1 else "") + heading + (f", to {each.to}" if each.to else ""))
        say(*each.text.split("\n"))


@telex.command()
@text_options
@to_option
@output_options
def encode(to: str | None, **options: Parsed) -> None:
    """Write text as a signal in mode B."""
    from maritime.telex import modulate

    write(partial(modulate, text_of(options), to=to), options)


@telex.command(epilog=RADIO_HELP)
@radio_options
@text_options
@to_option
@dummy_load_option
def send(to: str | None, **options: Parsed) -> None:
    """Transmit text in mode B, for up to ten minutes. NAVTEX, distress and urgency need a dummy load."""
    from maritime.telex._internal import code, slots_of

    text = code.plain(text_of(options))
    send_telex(slots_of([text], to=to), options, needs_dummy_load=bool(ALARMING.search(text)))


@telex.command()
@click.argument("facilities", metavar="[FACILITY...]", nargs=-1)
@click.option("--from", "own", default="232001234", show_default=True, metavar="ID", help="The ship's MMSI or number.")
@click.option("--to", default="002329999", show_default=True, metavar="ID", help="The coast station's.")
@click.option("--message", default="", help="For a facility that takes one, such as TLX0123456.")
@click.option("--answer-back", help="The ship's. By default, its identity and X.")
@click.option("--loss", type=click.FloatRange(0, 1), default=0.0, help="The share of blocks that the path spoils.")
@click.option("--seed", type=int, default=0)
@click.option("--output", "-o", type=Path, metavar="OUT.wav", help="Save both sides of the link.")
@json_option
def call(facilities: tuple[str, ...], own: str, to: str, as_json: bool, **options: Parsed) -> None:
    """Call an emulated coast station in mode A, and ask for each FACILITY of M.492: by default, HELP.

    Nothing goes on the air. The exit status is 1 if the link fails.
    """
    from maritime.signals.recordings import save
    from maritime.telex import Link
    from maritime.telex._internal import (
        CYCLE_S,
        CoastStation,
        ShipOperator,
        State,
        code,
        converse,
        link_audio,
        spoiling,
    )

    ends, cycles = (Link(own, to=to), Link(to)), list[Parsed]()
    ship = ShipOperator(options["answer_back"] or f"{own} X", facilities or ["HELP"], options["message"])
    coast = CoastStation(f"{to} COAST X", lambda: datetime.now(UTC))

    def show(end: int, text: str) -> None:
        who, text = ("ship", "coast")[end], text.replace(code.WHO_ARE_YOU, "<who are you>").strip()
        if as_json:
            say_json({"mode": "a", "at": round(len(cycles) * CYCLE_S, 2), "from": who, "text": text, "error_rate": 0.0})
        else:
            say(*(f"{who:6}{line}" for line in text.split("\n")))

    for cycle in converse(
        ends, (ship.dialogue(), coast.dialogue()), spoiling(options["loss"], Random(options["seed"])), show
    ):
        cycles.append(cycle)
    if options["output"]:
        save(options["output"], link_audio(cycles, rate=LINK_RATE), rate=LINK_RATE)
    has_ended = State.ENDED in (each.state for each in ends)
    warn(f"the link {'ended' if has_ended else 'FAILED'} after {len(cycles) * CYCLE_S:.0f} s")
    if not has_ended:
        sys.exit(EXIT_AT_FAULT)


@telex.command()
@click.argument("words", metavar="TEXT...", nargs=-1, required=True)
@json_option
def explain(words: tuple[str, ...], as_json: bool) -> None:
    """Look up the Q codes and abbreviations of M.1172 in a text. A TEXT of - is standard input."""
    from maritime.telex import explain as meanings_in

    meanings = meanings_in(text_of({"text": " ".join(words), "file": None}))
    for name, meaning in meanings.items():
        if as_json:
            say_json({"code": name, "meaning": meaning})
        else:
            say(f"{name:8}{meaning}")
    if not meanings:
        warn("it has no Q code or abbreviation of M.1172")
