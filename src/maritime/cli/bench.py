"""maritime bench"""

from __future__ import annotations

import sys
from collections.abc import Container, Iterable
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support.untyped import Parsed, Record
from maritime.cli.output import EXIT_USAGE, json_option, say, say_json, warn
from maritime.cli.radios import RADIO_HELP, described, dummy_load_option, radio_options, warn_of_hazards
from maritime.cli.results import Recorder
from maritime.cli.values import POSITION
from maritime.errors import InvalidValue
from maritime.identity import Mmsi

if TYPE_CHECKING:
    from maritime.bench import Bench
    from maritime.bench._internal import Finding
    from maritime.radio import Radio
    from maritime.radio._internal import Description


@click.command(epilog=RADIO_HELP)
@radio_options
@click.option("--mmsi", type=Mmsi, metavar="MMSI", help="The radio's, unless its URL or file says.")
@click.option("--class", "equipment", metavar="CLASS", help="The radio's, likewise: A, D, E, H, M or coast.")
@click.option(
    "--profile",
    type=click.Choice(["full", "survey", "navtex"]),
    default="full",
    help="full by default. A survey sends no distress call.",
)
@click.option(
    "--from", "caller", type=Mmsi, metavar="MMSI", help="The surveyor's own identity, to call the radio with."
)
@click.option("--position", type=POSITION, help="Where the ship is, for the survey.")
@click.option("--navtex", metavar="RADIO", help="Add this NAVTEX receiver to the run.")
@click.option("--beacon", metavar="FILE", help="Add a beacon's self-test to the run: a recording, or an SDR's URL.")
@click.option("--registry", type=Path, metavar="LIST", help="To look that beacon up in.")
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
    if options["profile"] == "navtex" or (about.is_virtual and about.port == "navtex"):
        _test_navtex(about, source, options, is_attended)
        return
    if options["listing"]:
        about = _stand_in(about)
    with open_described(about, dummy_load=options["dummy_load"]) as radio:
        rig = Bench(radio, ask=_ask if is_attended else None)
        state_of(rig).is_survey, state_of(rig).ships_position = options["profile"] == "survey", options["position"]
        cases = plan.cases_for(rig, options["patterns"])
        if options["listing"]:
            for case in cases:
                _list(case.name, case.clause, case.expected, options["as_json"])
            return
        _require_leave(rig, about, options)
        if warn_of_hazards(radio) and is_attended:
            _ask("Press Enter once the instruments are safe, or Ctrl-C to stop. ")
        findings = runner.check_set_up(rig, alone=options["check_set_up"])
        _show_set_up(findings, everything=options["check_set_up"], as_json=options["as_json"])
        if not options["check_set_up"]:
            _test_radio(rig, findings, source, options, is_attended)


def _stand_in(about: Description) -> Description:
    """An emulator that has the same cases, so that they can be listed before the radio is joined."""
    from maritime.dsc import EquipmentClass

    if about.is_virtual or not (about.equipment and about.band):
        return about
    model = "coast" if about.equipment is EquipmentClass.COAST else f"class-{about.equipment.name.lower()}"
    return described(f"virtual://{model}{'?rf=sdr' if about.hears_iq else ''}", about.band, about.frequency_hz)


def _require_leave(rig: Bench, about: Description, options: Record) -> None:
    """Only the survey may reach the air, and then under the caller's own identity."""
    rig.coast = options["caller"] or rig.coast
    if options["profile"] != "survey":
        rig.radio.require_dummy_load()
    elif not (options["caller"] or options["dummy_load"] or about.dummy_load or about.is_virtual):
        raise InvalidValue("calls on the air must carry your own identity: give --from MMSI, or --dummy-load")


def _show_set_up(findings: list[Finding], *, everything: bool, as_json: bool) -> None:
    from maritime.bench._internal import Status

    if everything:
        for each in findings:
            if as_json:
                say_json(asdict(each))
            else:
                say(f"{each.status:9}  {each}")
    if faults := [each for each in findings if each.status is Status.FAULT]:
        if as_json or not everything:
            for each in faults:
                warn(f"the set-up is at fault. {each}")
        warn("the radio has not been judged")
        sys.exit(EXIT_USAGE)


def _list(name: str, clause: str, expected: str, as_json: bool) -> None:
    if as_json:
        say_json({"case": name, "clause": clause, "expected": expected})
    else:
        say(f"{name:38}{clause:25} {expected}")


def _test_radio(rig: Bench, findings: list[Finding], source: str, options: Record, is_attended: bool) -> None:
    from maritime.bench._internal import beacons, navtex, plan, runner, state_of
    from maritime.cli.beacon import measured
    from maritime.radio._internal import open_described, workings_of

    cases, subject = plan.cases_for(rig, options["patterns"]), f"{rig.mmsi}, class {rig.equipment}, on {rig.band.name}"
    heading = {"Radio": subject, "Set-up": source} | _instruments(rig, findings)
    heading |= {
        title: options[key] for title, key in (("NAVTEX receiver", "navtex"), ("Beacon", "beacon")) if options[key]
    }
    navtex_names = (
        list(navtex.SURVEYED if options["profile"] == "survey" else navtex.CASES) if options["navtex"] else []
    )

    def seconds_left(done: Container[str]) -> float:
        is_real = not workings_of(rig.radio).about.is_virtual
        return plan.seconds_for(rig, (each for each in cases if each.name not in done)) if is_real else 0

    names = [*(each.name for each in cases), *navtex_names]
    names += beacons.names(with_registry=bool(options["registry"])) if options["beacon"] else []
    with Recorder(subject, heading, names, options, seconds_left) as recorder:
        recorder.take(
            runner.results(rig, [each for each in cases if each.name not in recorder.results], findings, warn)
        )
        if options["navtex"]:
            with open_described(described(options["navtex"], None, None), dummy_load=options["dummy_load"]) as radio:
                _run_navtex(radio, navtex_names, recorder, options, is_attended)
        if options["beacon"]:
            found = measured(options["beacon"], {})
            recorder.take(
                beacons.results(
                    found.burst, found.quantities, state_of(rig).wrong_identity or rig.mmsi, options["registry"]
                )
            )


def _test_navtex(about: Description, source: str, options: Record, is_attended: bool) -> None:
    from maritime.bench._internal import navtex
    from maritime.radio._internal import open_described

    names = navtex.names_for(options["patterns"])
    if options["listing"]:
        for name in names:
            _list(name, navtex.CASES[name][0], navtex.CASES[name][1], options["as_json"])
        return
    with open_described(about, dummy_load=options["dummy_load"]) as radio:
        if options["check_set_up"]:
            finding = navtex.check_set_up(navtex.NavtexBench(radio, _ask if is_attended else None))
            _show_set_up([finding], everything=True, as_json=options["as_json"])
            return
        with Recorder("a NAVTEX receiver", {"NAVTEX receiver": source}, names, options) as recorder:
            _run_navtex(radio, names, recorder, options, is_attended)


def _run_navtex(radio: Radio, names: Iterable[str], recorder: Recorder, options: Record, is_attended: bool) -> None:
    from maritime.bench._internal import navtex
    from maritime.radio._internal import workings_of

    rig = navtex.NavtexBench(radio, _ask if is_attended and not workings_of(radio).about.is_virtual else None)
    _show_set_up([navtex.check_set_up(rig)], everything=False, as_json=options["as_json"])
    recorder.take(navtex.results(rig, [each for each in names if each not in recorder.results]))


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
