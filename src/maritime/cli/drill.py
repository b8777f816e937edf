"""maritime drill"""

import socket
import sys
from datetime import datetime
from pathlib import Path

import click

from maritime._support import extras
from maritime._support.journal import Journal
from maritime.cli.output import say, warn
from maritime.cli.usage import Explained
from maritime.errors import InvalidValue

EVERYWHERE = ("0.0.0.0", "::")


@click.command(epilog="The exercises: sinking, relay, cancel, man-overboard, ocean, coast-watch.")
@click.argument("source", metavar="SCENARIO", cls=Explained)
@click.option("--port", type=click.IntRange(0, 65_535), default=0, help="0 takes any that is free.")
@click.option("--host", default="127.0.0.1", help="This computer's address, to let others in. Loopback by default.")
@click.option("--alone", is_flag=True, help="Also print a link to the first station, which can work the clock itself.")
@click.option("--log", type=Path, metavar="FILE", help="By default, drill-DATE-TIME.jsonl in this folder.")
@click.option("--seed", type=int, default=0)
def drill(source: str, port: int, host: str, alone: bool, log: Path | None, seed: int) -> None:
    """Serve a live exercise to browsers. It can reach no real radio.

    The first line printed is the instructor's link.
    """
    for each in ("starlette", "uvicorn", "websockets"):
        extras.load(each, extra="drill")
    from maritime.drill._internal import Exercise, load
    from maritime.drill.server import Server, serve

    scenario, log = load(source), log or Path(f"drill-{datetime.now():%Y%m%d-%H%M%S}.jsonl")
    if log.is_file() and log.stat().st_size:
        raise InvalidValue(f"{log} holds another run already; name a new file")
    with socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET) as listener:
        journal = Journal(log)
        exercise = Exercise(
            scenario, seed=seed, keep=lambda events: journal.append(*(each.to_record() for each in events))
        )
        name = socket.gethostname() if host in EVERYWHERE else host
        server, root = (
            Server(exercise, name),
            f"http://{f'[{name}]' if ':' in name else name}:{listener.getsockname()[1]}",
        )
        say(f"{root}/seat/{exercise.instructor.secret}")
        if alone:
            say(f"{root}/seat/{exercise.give(exercise.world.members[0], is_alone=True).secret}")
        sys.stdout.flush()
        warn(f"open {'the second' if alone else 'that'} link in a browser. The log is {log}; Ctrl-C stops the server")
        serve(server, listener)
