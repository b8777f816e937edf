"""Results, warnings and progress that are safe on a terminal."""

import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import reduce
from typing import TypeAlias

import click

from maritime._support.untyped import Foreign

EXIT_AT_FAULT, EXIT_USAGE = 1, 2

Command: TypeAlias = Foreign  # a function, or what click has made of it

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON Lines.")


def together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Several options as one decorator."""
    return lambda command: reduce(lambda wrapped, option: option(wrapped), reversed(options), command)


def printable(text: str) -> str:
    """With control characters spelt out, so that a file's name or content cannot drive the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(count: int, one: str, several: str = "") -> str:
    return f"{count} {one if count == 1 else several or one + 's'}"


def say(*lines: str) -> None:
    for line in lines:
        sys.stdout.write(printable(line) + "\n")


def say_json(record: Mapping[str, object]) -> None:
    sys.stdout.write(json.dumps(record) + "\n")


def warn(message: str) -> None:
    sys.stdout.flush()
    print(f"maritime: {printable(message)}", file=sys.stderr)


@contextmanager
def progress_bar(title: str, total: float) -> Iterator[Callable[[float], None]]:
    """A function that advances a bar on standard error, if that is a terminal."""
    if not (total and sys.stderr.isatty()):
        yield lambda amount: None
        return
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True, soft_wrap=True)
    with Progress(console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as bar:
        task = bar.add_task(title, total=total)
        yield lambda amount: bar.advance(task, amount)
