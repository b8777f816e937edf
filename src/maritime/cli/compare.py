"""maritime compare"""

import sys
from dataclasses import asdict
from pathlib import Path

import click

from maritime.cli.output import EXIT_AT_FAULT, json_option, say, say_json, warn
from maritime.errors import InvalidValue


@click.command()
@click.argument("old", type=Path)
@click.argument("new", type=Path)
@json_option
def compare(old: Path, new: Path, as_json: bool) -> None:
    """Show what changed between two bench logs.

    The exit status is 1 if a case fails that did not before.
    """
    from maritime.bench._internal import differences, read_log

    runs = [read_log(each, warn) for each in (old, new)]
    for path, results in zip((old, new), runs, strict=True):
        if not results:
            raise InvalidValue(f"{path} holds no results; write one with `maritime bench --log`")
    found = list(differences(*runs))
    for each in found:
        if as_json:
            say_json(asdict(each))
        else:
            say(str(each))
    if not found:
        (warn if as_json else say)("no verdict or figure has changed")
    if any(each.new == "fail" for each in found):
        sys.exit(EXIT_AT_FAULT)
