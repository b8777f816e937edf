"""The `maritime` command. Each command imports what is heavy only when it runs."""

import gc
import os
import sys
from importlib import import_module

import click

from maritime.cli.output import EXIT_USAGE, warn
from maritime.errors import MaritimeError

COMMANDS = (
    "demo",
    "decode",
    "encode",
    "mmsi",
    "registry",
    "simulate",
    "drill",
    "check",
    "monitor",
    "send",
    "station",
    "emulate",
    "devices",
    "bench",
    "compare",
    "measure",
    "channel",
    "path",
    "reach",
    "coverage",
    "interference",
    "emission",
)
EXIT_INTERRUPTED, EXIT_BROKEN_PIPE = 130, 141  # as a shell reports these signals


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return getattr(import_module(f"maritime.cli.{cmd_name}"), cmd_name) if cmd_name in COMMANDS else None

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
    """Digital Selective Calling and maritime identities."""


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
