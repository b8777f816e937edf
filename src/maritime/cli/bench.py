"""maritime bench"""

from __future__ import annotations

import math
import sys
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support.journal import Journal
from maritime._support.untyped import Parsed, Record
from maritime.cli.output import EXIT_AT_FAULT, EXIT_USAGE, json_option, say, say_json, warn
from maritime.cli.radios import RADIO_HELP, described, dummy_load_option, radio_options, warn_of_hazards
from maritime.cli.values import POSITION
from maritime.errors import InvalidValue
from maritime.identity import Mmsi

if TYPE_CHECKING:
    from maritime.bench import Bench, Result
    from maritime.bench._internal import Finding
    from maritime.radio._internal import Description


@click.command(epilog=RADIO_HELP)
@radio_options
@click.option("--mmsi", type=Mmsi, metavar="MMSI", help="The radio's, unless its URL or file says.")
@click.option("--class", "equipment", metavar="CLASS", help="The radio's, likewise: A, D, E, H, M or coast.")
@click.option(
    "--profile", type=click.Choice(["full", "survey"]), default="full", help="The survey sends no distress call."
)
@click.option(
    "--from", "caller", type=Mmsi, metavar="MMSI", help="The surveyor's own identity, to call the radio with."
)
@click.option("--position", type=POSITION, help="Where the ship is, for the survey.")
@click.option("--check-set-up", is_flag=True, help="Check the set-up, and run no case.")
@click.option("--case", "patterns", multiple=True, metavar="PATTERN", help="Run only these: 'distress.*'. Repeatable.")
@click.option("--list", "listing", is_flag=True, help="Name the cases, and run none.")
@click.option("--unattended", is_flag=True, help="Skip whatever needs a person.")
@click.option("--log", type=Path, metavar="FILE", help="Append each result here as it comes.")
@click.option("--resume", is_flag=True, help="Keep the results in --log, and run the rest.")
@click.option("--junit", type=Path, metavar="OUT.xml")
@click.option("--report", type=Path, metavar="OUT.html")
@dummy_load_option
@json_option
def bench(source: str, **options: Parsed) -> None:
    """Test a radio against M.493 and M.541. This is no type approval.

    The exit status is 1 if any case fails, and 2 if the set-up is at fault.
    """
    from maritime.bench import Bench
    from maritime.bench._internal import plan, runner, state_of
    from maritime.dsc import EquipmentClass
    from maritime.radio._internal import open_described

    about = described(source, options["band"], options["frequency_hz"])
    equipment = options["equipment"] and EquipmentClass(options["equipment"])
    about = replace(about, mmsi=options["mmsi"] or about.mmsi, equipment=equipment or about.equipment)
    if options["resume"] and not options["log"]:
        raise InvalidValue("--resume needs the --log of the earlier run")
    is_attended = sys.stdin.isatty() and not options["unattended"]
    with open_described(about, dummy_load=options["dummy_load"]) as radio:
        rig = Bench(radio, ask=_ask if is_attended else None)
        state_of(rig).is_survey, state_of(rig).ships_position = options["profile"] == "survey", options["position"]
        cases = plan.cases_for(rig, options["patterns"])
        if options["listing"]:
            for case in cases:
                record = {"case": case.name, "clause": case.clause, "expected": case.expected}
                say_json(record) if options["as_json"] else say(f"{case.name:38}{case.clause:25} {case.expected}")
            return
        _require_leave(rig, about, options)
        if warn_of_hazards(radio) and is_attended:
            _ask("Press Enter once the instruments are safe, or Ctrl-C to stop. ")
        findings = runner.check_set_up(rig, alone=options["check_set_up"])
        _show_set_up(findings, everything=options["check_set_up"], as_json=options["as_json"])
        if not options["check_set_up"]:
            _run(rig, findings, source, options)


def _require_leave(rig: Bench, about: Description, options: Record) -> None:
    """Only the survey may reach the air, and then under the caller's own identity."""
    rig.coast = options["caller"] or rig.coast
    if options["profile"] != "survey":
        rig.radio.require_dummy_load()
    elif not (options["caller"] or options["dummy_load"] or about.dummy_load or about.is_virtual):
        raise InvalidValue("calls on the air must carry your own identity: give --from MMSI, or --dummy-load")


def _show_set_up(findings: list[Finding], *, everything: bool, as_json: bool) -> None:
    from maritime.bench._internal import Status

    for each in findings if everything else ():
        say_json(asdict(each)) if as_json else say(f"{each.status:9}  {each}")
    if faults := [each for each in findings if each.status is Status.FAULT]:
        for each in faults if as_json or not everything else ():
            warn(f"the set-up is at fault. {each}")
        warn("the radio has not been judged")
        sys.exit(EXIT_USAGE)


def _run(rig: Bench, findings: list[Finding], source: str, options: Record) -> None:
    from maritime.bench._internal import plan, read_log, runner
    from maritime.radio._internal import workings_of

    log, as_json, cases = options["log"], options["as_json"], plan.cases_for(rig, options["patterns"])
    subject = f"{rig.mmsi}, class {rig.equipment}, on {rig.band.name}"
    results = read_log(log, warn, subject) if log and options["resume"] and log.exists() else {}
    results = {name: each for name, each in results.items() if "set_up_fault" not in each.evidence}
    journal, heading = Journal(log) if log else None, {"Radio": subject, "Set-up": source} | _instruments(rig, findings)
    try:
        for result in runner.results(rig, [each for each in cases if each.name not in results], findings, warn):
            results[result.case] = result
            if journal:
                journal.append(asdict(result) | {"radio": subject})
            line = f"{len(results):3}/{len(cases)} {result.verdict:4}  {result.case}"
            if result.verdict != "pass" or result.case.startswith(("receiver.", "survey.")):
                line += f": {result.seen}"
            left_s = plan.seconds_for(rig, (each for each in cases if each.name not in results))
            if left_s and not workings_of(rig.radio).about.is_virtual:
                line += f"  [about {math.ceil(left_s / 60)} min left]"
            say_json(asdict(result)) if as_json else say(line)
            sys.stdout.flush()
    finally:  # an interrupted run keeps what it has
        if missing := sum(case.name not in results for case in cases):
            heading["Incomplete"] = f"{missing} cases were not run"
        _save(list(results.values()), options["junit"], options["report"], heading)
    counts = Counter(each.verdict for each in results.values())
    (warn if as_json else say)(f"{counts['pass']} passed, {counts['fail']} failed, {counts['skip']} skipped")
    if any("set_up_fault" in each.evidence for each in results.values()):
        warn("the set-up broke down during the run; try --check-set-up, and then --resume")
        sys.exit(EXIT_USAGE)
    if counts["fail"]:
        sys.exit(EXIT_AT_FAULT)


def _instruments(rig: Bench, findings: list[Finding]) -> dict[str, str]:
    from maritime.radio._internal import workings_of

    about, parts, *_ = workings_of(rig.radio)
    loss_db, doubt_db = about.instruments.path_loss_db, about.instruments.level_uncertainty_db
    emulated = "an emulated one" if about.is_virtual else "none"
    return {
        "Source": parts.source.name if parts.source else about.audio_out or emulated,
        "Receiver": about.audio_in or about.instruments.sdr or emulated,
        "Path loss": "not given" if loss_db is None else f"{loss_db:g} dB; levels are good to {doubt_db:g} dB",
        **{f"Check of {each.check}": f"{each.status}: {each.seen}" for each in findings},
    }


def _ask(question: str) -> str:
    print(f"\a{question}", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline()


def _save(results: list[Result], junit: Path | None, report: Path | None, heading: dict[str, str]) -> None:
    from maritime.bench import save_junit, save_report

    if junit and results:
        save_junit(results, junit)
    if report and results:
        save_report(results, report, about=heading)
