"""maritime registry"""

from __future__ import annotations

import sys
from collections import Counter
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support.untyped import Parsed
from maritime.cli.output import EXIT_AT_FAULT, json_option, progress_bar, say, say_json, together, warn
from maritime.cli.usage import Group

if TYPE_CHECKING:
    from maritime.registry import Report

EXAMPLES = 3
SEVERITIES = ("error", "warning", "note")


def _roles(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str | None]:
    if wrong := [each for each in given if "=" not in each]:
        raise click.BadParameter(f"{wrong[0]!r} is not like flag=Bandera")
    return {role: name or None for role, _, name in (each.partition("=") for each in given)}


def _place(sheet: str | None, row: int | None) -> str:
    return f"sheet {sheet!r}, row {row}" if sheet else f"row {row}"


reading_options = together(
    click.option("--column", multiple=True, metavar="NAME", help="Of the identities, or its number. Repeatable."),
    click.option(
        "--role",
        "roles",
        multiple=True,
        metavar="ROLE=NAME",
        callback=_roles,
        help="The column for flag, type, imo, call_sign, name, parent, beacon, assigned, withdrawn or status; "
        "ROLE= for none. Repeatable.",
    ),
    click.option("--sheet", multiple=True, metavar="NAME", help="By default, all that have identities. Repeatable."),
    click.option(
        "--day-first/--month-first", default=None, help="Of dates. By default the day, unless one shows otherwise."
    ),
    click.option("--encoding", metavar="NAME", help="Of a text file, if it is not told rightly."),
    click.option("--mids", type=Path, metavar="FILE", help="A newer MID table: a country and its MIDs on each line."),
    json_option,
)
today_option = click.option(
    "--today", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="For the two-year rest."
)


@click.group(cls=Group)
def registry() -> None:
    """Check, repair and allocate from lists of identities.

    A FILE is CSV, TSV, a plain list, XLSX, XLS, ODS, Parquet, JSON or JSON Lines; packed or not; or - for
    standard input.
    """


@registry.command()
@click.argument("source", metavar="FILE")
@click.option("--ignore", multiple=True, metavar="CODES", help="Leave out these findings. Repeatable.")
@click.option("--fail-on", type=click.Choice(SEVERITIES), default="warning", help="The least that gives status 1.")
@click.option("--allow-repeats/--no-allow-repeats", default=None, help="By default, only in a log of messages.")
@click.option("-o", "--output", type=Path, metavar="OUT.xlsx", help="Write the rows with their findings; or .csv.")
@reading_options
def check(
    source: str,
    ignore: tuple[str, ...],
    fail_on: str,
    allow_repeats: bool | None,
    output: Path | None,
    as_json: bool,
    **reading: Parsed,
) -> None:
    """Say which rows are wrong, why, and what they probably should be.

    The exit status is 1 if there is an error or a warning.
    """
    from maritime.registry._internal import CODES, annotating, checking, frames_of, table, writing

    if output:
        writing.require_table_name(output)
        writing.require_new(source, output)
    codes = [code.strip() for each in ignore for code in each.split(",")]
    with table.open_register(source, **reading) as opened:
        with progress_bar("Checking", 1) as advance:
            done = [0.0]

            def progress(share: float) -> None:
                advance(share - done[0])
                done[0] = share

            report = checking.check_register(opened, ignore=codes, allow_repeats=allow_repeats, progress=progress)
        if output:
            annotating.save_annotated(opened, report, output)
    if as_json:
        sys.stdout.flush()
        for frame in frames_of(report):
            sys.stdout.buffer.write(frame.write_ndjson().encode())
        say_json({"summary": report.to_record()})
    else:
        _say_summary(report, opened.columns_taken)
    if any(SEVERITIES.index(CODES[code].severity) <= SEVERITIES.index(fail_on) for code in report.counts):
        sys.exit(EXIT_AT_FAULT)


def _say_summary(report: Report, columns_taken: list[str]) -> None:
    from maritime.registry._internal import examples_of

    columns = ", ".join(map(repr, report.columns))
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in report.kinds.items())
    say(f"{report.rows:,} rows, {report.valid:,} valid, in column {columns}" + (f": {kinds}" if kinds else ""))
    say(*(f"{each[0].upper()}{each[1:]}." for each in columns_taken))
    if report.not_run:
        say(f"Not run, for want of a column: {', '.join(report.not_run)}.")
    say(*(f"Note: {note}." for note in report.notes))
    for code, count in report.counts.items():
        examples = examples_of(report, code, EXAMPLES)
        clauses = "; ".join(dict.fromkeys(each.clause for each in examples))
        say("", f"{count:,} {code} ({examples[0].severity}, {clauses})")
        for each in examples:
            hint = f" -> {each.suggestion}{' (doubtful)' if each.doubtful else ''}" if each.suggestion else ""
            say(f"  {_place(each.sheet, each.row)}: {each.value[:40]!r}: {each.text[:200]}{hint}")


@registry.command()
@click.argument("source", metavar="FILE")
@click.option("-o", "--output", type=Path, required=True, metavar="OUT", help="The new file.")
@reading_options
def fix(source: str, output: Path, as_json: bool, **reading: Parsed) -> None:
    """Write a copy with only the certain repairs, and list them."""
    from maritime import registry

    fixes = registry.fix(source, output, on_note=warn, **reading)
    for each in fixes:
        line = f"{_place(each.sheet, each.row)}: {each.value!r} -> {each.mmsi} ({each.code})"
        if as_json:
            say_json(asdict(each))
        else:
            say(line)
    warn(f"{len(fixes):,} repaired in {output}; `maritime registry check` shows what is left")


@registry.command()
@click.argument("source", metavar="FILE")
@today_option
@reading_options
def stats(source: str, today: datetime | None, as_json: bool, **reading: Parsed) -> None:
    """Show how much of each MID and form is in use."""
    from maritime import registry

    for each in registry.stats(source, today=today and today.date(), on_note=warn, **reading):
        line = (
            f"{each.mid}  {each.country[:28]:28} {each.kind:18}{each.used:>9,} of {each.capacity:>9,} {each.share:7.2%}"
        )
        warning = "  WARNING: over 80 %; ask the ITU for another MID" if each.nearly_full else ""
        if as_json:
            say_json(asdict(each))
        else:
            say(line + warning)


@registry.command()
@click.argument("editions", metavar="FILE...", nargs=-1, required=True)
@click.option("--mid", type=int, required=True)
@click.option("--kind", default="ship", metavar="KIND", help="ship, coast, group, handheld, craft, ...")
@click.option("--count", type=int, default=1)
@click.option("--start", metavar="MMSI", help="Propose none below this.")
@click.option("--reserved", multiple=True, metavar="MMSI[-MMSI]", help="Never propose these. Repeatable.")
@today_option
@reading_options
def allocate(
    editions: tuple[str, ...], reserved: tuple[str, ...], today: datetime | None, as_json: bool, **options: Parsed
) -> None:
    """Propose the next free identities.

    Give the last two editions too, if the list keeps no dates of withdrawal.
    """
    from maritime import registry

    ranges = [(part.partition("-")[0], part.rpartition("-")[2]) for each in reserved for part in each.split(",")]
    for each in registry.allocate(*editions, reserved=ranges, today=today and today.date(), on_note=warn, **options):
        if as_json:
            say_json({"mmsi": str(each)})
        else:
            say(str(each))


@registry.command()
@click.argument("old")
@click.argument("new")
@reading_options
def diff(old: str, new: str, as_json: bool, **reading: Parsed) -> None:
    """Compare two editions.

    The exit status is 1 if an identity has gone straight from one vessel to another.
    """
    from maritime import registry

    changes = registry.diff(old, new, on_note=warn, **reading)
    for each in changes:
        cells = "".join(f"; {name}: {was!r} -> {now!r}" for name, (was, now) in each.cells.items())
        place = _place(each.new_sheet, each.new_row) if each.new_row else _place(each.old_sheet, each.old_row)
        if as_json:
            say_json(asdict(each))
        else:
            say(f"{each.change:11}{each.mmsi}  {place}{cells}")
    counts = Counter(each.change for each in changes)
    warn(", ".join(f"{count:,} {change}" for change, count in counts.items()) or "no change")
    if counts["reassigned"]:
        sys.exit(EXIT_AT_FAULT)
