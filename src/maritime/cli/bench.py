"""maritime bench"""

from __future__ import annotations

import sys
from collections import Counter
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support import settings
from maritime._support.files import json_values, read_text
from maritime._support.untyped import Parsed
from maritime.cli.output import EXIT_AT_FAULT, json_option, say, say_json, warn
from maritime.cli.radios import RADIO_HELP, described, dummy_load_option, radio_options
from maritime.errors import InvalidValue
from maritime.identity import Mmsi

if TYPE_CHECKING:
    from maritime.bench import Result


@click.command(epilog=RADIO_HELP)
@radio_options
@click.option("--mmsi", type=Mmsi, metavar="MMSI", help="The radio's, unless its URL or file says.")
@click.option("--class", "equipment", metavar="CLASS", help="The radio's, likewise: A, D, E, H, M or coast.")
@click.option("--case", "patterns", multiple=True, metavar="PATTERN", help="Run only these: 'distress.*'. Repeatable.")
@click.option("--list", "listing", is_flag=True, help="Name the cases, and run none.")
@click.option("--unattended", is_flag=True, help="Skip whatever needs a person.")
@click.option("--log", type=Path, metavar="FILE", help="Append each result here as it comes.")
@click.option("--resume", is_flag=True, help="Keep the results in --log, and run the rest.")
@click.option("--junit", type=Path, metavar="OUT.xml")
@click.option("--report", type=Path, metavar="OUT.html")
@dummy_load_option
@json_option
def bench(source: str, patterns: tuple[str, ...], log: Path | None, as_json: bool, **options: Parsed) -> None:
    """Test a radio against M.493 and M.541. This is no type approval.

    The exit status is 1 if any case fails.
    """
    from maritime.bench import Bench
    from maritime.bench._internal import runner
    from maritime.dsc import EquipmentClass
    from maritime.radio._internal import Journal, open_described

    about = described(source, options["band"], options["frequency_hz"])
    equipment = options["equipment"] and EquipmentClass(options["equipment"])
    about = replace(about, mmsi=options["mmsi"] or about.mmsi, equipment=equipment or about.equipment)
    if options["resume"] and not log:
        raise InvalidValue("--resume needs the --log of the earlier run")
    with open_described(about, dummy_load=options["dummy_load"]) as radio:
        rig = Bench(radio, ask=_ask if sys.stdin.isatty() and not options["unattended"] else None)
        cases = runner.cases_for(rig, patterns)
        if options["listing"]:
            for case in cases:
                record = {"case": case.name, "clause": case.clause, "expected": case.expected}
                say_json(record) if as_json else say(f"{case.name:38}{case.clause:26}{case.expected}")
            return
        subject = f"{rig.mmsi}, class {rig.equipment}, on {rig.band.name}"
        results = _earlier(log, subject) if log and options["resume"] and log.exists() else {}
        journal, heading = Journal(log) if log else None, {"Radio": subject, "Set-up": source}
        try:
            for result in runner.run(rig, only=patterns, done=results):
                results[result.case] = result
                if journal:
                    journal.append(asdict(result) | {"radio": subject})
                line = f"{len(results):3}/{len(cases)} {result.verdict:4}  {result.case}"
                if result.verdict != "pass":
                    line += f": {result.seen}"
                say_json(asdict(result)) if as_json else say(line)
                sys.stdout.flush()
        finally:  # an interrupted run keeps what it has
            if missing := sum(case.name not in results for case in cases):
                heading["Incomplete"] = f"{missing} cases were not run"
            _save(list(results.values()), options["junit"], options["report"], heading)
    counts = Counter(each.verdict for each in results.values())
    (warn if as_json else say)(f"{counts['pass']} passed, {counts['fail']} failed, {counts['skip']} skipped")
    if counts["fail"]:
        sys.exit(EXIT_AT_FAULT)


def _ask(question: str) -> str:
    print(question, end="", file=sys.stderr, flush=True)
    return sys.stdin.readline()


def _earlier(log: Path, subject: str) -> dict[str, Result]:
    from maritime.bench import Result

    results = {}
    for line, record in json_values(read_text(log)):
        if not (isinstance(record, dict) and record.keys() >= {"radio", *(each.name for each in fields(Result))}):
            warn(f"{log}, line {line}: it is not a whole result, and is passed over")
            continue
        settings.require_version(record.get("version", 1))
        if record["radio"] != subject:
            raise InvalidValue(f"{log} holds results for {record['radio']}, not for {subject}")
        results[str(record["case"])] = Result(**{each.name: record[each.name] for each in fields(Result)})
    return results


def _save(results: list[Result], junit: Path | None, report: Path | None, heading: dict[str, str]) -> None:
    from maritime.bench import save_junit, save_report

    if junit and results:
        save_junit(results, junit)
    if report and results:
        save_report(results, report, about=heading)
