"""The `maritime` command. Each command imports what is heavy only when it runs."""

import gc
import os
import sys
from importlib import import_module

import click

from maritime.cli.output import EXIT_USAGE, warn
from maritime.cli.usage import Group
from maritime.errors import MaritimeError

# Their lines are here, and not taken from the commands, so that --help imports none of them.
JOBS = {
    "Start here": {"demo": "An alert and its answer, through audio and noise."},
    "Test equipment": {
        "bench": "Test a radio or a NAVTEX receiver; survey a ship.",
        "compare": "Show what changed between two bench runs.",
        "measure": "Hold a DSC transmitter's signal against the limits.",
        "beacon": "Decode, measure and check 406 and 121.5 MHz beacons.",
    },
    "Check identities": {
        "mmsi": "Explain identities, and beacons' hex IDs.",
        "registry": "Check, repair, allocate and compare lists of MMSIs.",
    },
    "Simulate and train": {
        "simulate": "Run a scenario of stations and calls.",
        "drill": "Serve a live exercise to browsers.",
        "check": "Check a log against M.541, or tell its distress cases.",
    },
    "Decode and compose": {
        "decode": "Print the DSC calls in recordings and logs.",
        "encode": "Compose DSC calls, as audio or IQ.",
        "navtex": "NAVTEX messages, and the positions in them.",
        "telex": "Direct printing, in modes A and B.",
    },
    "Use a radio": {
        "devices": "List serial ports and sound cards.",
        "monitor": "Show the calls that a radio hears.",
        "send": "Transmit one call.",
        "station": "Run the M.541 procedures in the terminal.",
        "emulate": "Run an emulated radio for other programs.",
    },
    "Plan": {
        "reach": "Which MF/HF frequency gets through, and when.",
        "coverage": "Map where an alert would be heard.",
        "interference": "Margins and intermodulation between sites.",
        "path": "Loss, level and range on VHF.",
        "channel": "Look up a channel or a frequency.",
        "emission": "Explain or make an emission designator.",
    },
}
COMMANDS = [name for commands in JOBS.values() for name in commands]
EXIT_INTERRUPTED, EXIT_BROKEN_PIPE = 130, 141  # as a shell reports these signals


class _LazyGroup(Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return getattr(import_module(f"maritime.cli.{cmd_name}"), cmd_name) if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for job, commands in JOBS.items():
            with formatter.section(job):
                formatter.write_dl([(name.ljust(max(map(len, COMMANDS))), line) for name, line in commands.items()])

    def invoke(self, ctx: click.Context) -> object:
        try:  # click would give both of these the status of a failed check
            return super().invoke(ctx)
        except KeyboardInterrupt:
            sys.exit(EXIT_INTERRUPTED)
        except BrokenPipeError:
            _drop_output()
            sys.exit(EXIT_BROKEN_PIPE)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="maritime")
def app() -> None:
    """Maritime distress radio: DSC, identities, NAVTEX, telex and beacons."""


def _drop_output() -> None:
    """Python flushes standard output as it exits, and would meet the same fault again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main() -> None:
    # The matrices are small: threads inside NumPy would only add start-up time and fight with --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # little here makes cycles, and looking for them doubles the time of imports
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            app(prog_name="maritime")
        finally:
            sys.stdout.flush()
            gc.freeze()  # and spares the search as Python exits
    except MaritimeError as problem:
        warn(str(problem))
        sys.exit(EXIT_USAGE)
    except OSError as problem:
        _drop_output()
        if isinstance(problem, BrokenPipeError):
            sys.exit(EXIT_BROKEN_PIPE)
        warn(f"{problem.filename or 'cannot go on'}: {(problem.strerror or str(problem)).lower()}")
        sys.exit(EXIT_USAGE)
