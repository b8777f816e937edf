"""maritime emulate"""

import sys
from contextlib import suppress

import click

from maritime.cli.output import say, warn


@click.command(epilog="MODEL is class-a, class-d, class-e, class-h, class-m, coast or ic-m802. It may go on as a "
"virtual radio's URL does: 'class-d?mmsi=232009999&distress_at=10'.")  # fmt: skip
@click.argument("model")
@click.option("--count", type=click.IntRange(1, 16), default=1, help="Radios that share the air.")
@click.option("--tcp", is_flag=True, help="Use a loopback TCP port, even where there are pseudo-terminals.")
def emulate(model: str, count: int, tcp: bool) -> None:
    """Run an emulated radio until interrupted.

    The first line printed is its serial port. The second is a URL that adds its audio, for the other commands.
    """
    from maritime.radio._internal import Emulation, describe

    with Emulation(describe(f"virtual://{model.removeprefix('virtual://')}"), count=count, tcp=tcp) as emulation:
        for radio in emulation.radios:
            say(radio.port.name, radio.url)
        sys.stdout.flush()
        with suppress(KeyboardInterrupt):
            while True:
                emulation.tick()
                for radio in emulation.radios:
                    while radio.emulator.display:
                        if hasattr(shown := radio.emulator.display.popleft(), "kind"):
                            warn(f"{radio.about.mmsi} shows: {shown}")
