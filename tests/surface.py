"""The public surface, one fact to a line. After adding to it, run `python tests/surface.py` to record the additions."""

import dataclasses
import enum
import inspect
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from maritime import sim
from maritime.bench.cases import CASES
from maritime.cli import app
from maritime.radio.emulated.faults import Fault
from maritime.registry.codes import CODES

from support import ROOT, run, run_json

RECORD = ROOT / "tests/release/surface.txt"
SAMPLES = ROOT / "tests/release/samples"
# Programs read these, and never make them, so they may gain fields.
ONLY_RETURNED = {
    "Alarm",
    "Breach",
    "Burst",
    "Change",
    "Channel",
    "Correction",
    "DamagedCall",
    "Event",
    "Finding",
    "Identities",
    "Measurement",
    "Message",
    "NavtexMessage",
    "Notice",
    "Prediction",
    "Problem",
    "Prompt",
    "Quantity",
    "Radio",
    "Reception",
    "Repair",
    "Report",
    "Scenario",
    "Transmission",
    "Transmit",
    "Tune",
    "Usage",
    "Worksheet",
}
JSON_COMMANDS = [
    "encode distress_alert --from 232001234 --position 50.4,-3.5 --time 08:29 --voice -o call.wav",
    "encode individual --from 232001234 --to 227005678 --channel 72",
    "decode call.wav radio.nmea",
    "measure call.wav",
    "mmsi 232001234 2024F72524FFBFF",
    "registry check list.csv --fail-on error",
    "registry fix list.csv -o fixed.csv",
    "registry stats list.csv",
    "registry allocate list.csv --mid 232",
    "registry diff list.csv other.csv",
    "simulate yacht",
    "simulate yacht --runs 2",
    "monitor virtual://class-d?distress_at=1 --duration 5",
    "bench virtual://class-d --case reply.test",
    "channel 16",
    "path --km 20 --heights 10 100",
    "emission dsc",
    "reach --from 42,-35 --to 50.1,-5.1 --mhz 8.4145",
    "coverage sunset --grid 2 --hour 0",
    "interference sites.toml",
    "check log.jsonl --cases",
    "telex decode navtex.wav",
    "telex call",
    "telex explain QTH",
    "navtex decode navtex.wav",
    "beacon encode --mmsi 232001234 --position 50.4,-3.5 --iq -o beacon.wav",
    "beacon decode beacon.wav",
    "beacon measure beacon.wav",
    "beacon check beacon.wav --mmsi 232001234",
]


def public(module_name="maritime"):
    """(dotted name, object) for all that `__all__` reaches."""
    module = import_module(module_name)
    for name in module.__all__:
        if inspect.ismodule(value := getattr(module, name)):
            yield from public(value.__name__)
        else:
            yield f"{module_name}.{name}", value


def parameters(function):
    return [each for each in inspect.signature(function).parameters.values() if not re.match("self$|_", each.name)]


def members(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("maritime")]
    return {name: value for base in own[::-1] for name, value in vars(base).items() if not name.startswith("_")}


def _signature(name, function):
    """A new parameter with no default changes the first line, as it would break callers."""
    given = parameters(function)
    needed = [each.name for each in given if each.default is each.empty and not each.kind.name.startswith("VAR")]
    yield f"{name}({', '.join(needed)})"
    for place, each in enumerate(given):
        if each.name not in needed:
            default = "" if each.default is each.empty else "=" + re.sub(" at 0x[0-9a-f]+", "", repr(each.default))
            yield f"{name}: {each.name}{default}" + f", place {place}" * (each.kind is each.POSITIONAL_OR_KEYWORD)


def _python():
    for name, value in public():
        yield name
        if isinstance(value, enum.EnumType):
            yield from (f"{name}.{each.name} = {each.value!r}" for each in value)
        elif inspect.isclass(value) and issubclass(value, Exception):
            yield from (f"{name} is a {base.__name__}" for base in value.__bases__)
        elif inspect.isclass(value):
            fields = [each.name for each in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
            yield from (f"{name}.{each}" for each in (*fields, *members(value)) if not each.startswith("_"))
            yield from _signature(name, value) if value.__name__ not in ONLY_RETURNED else ()
            for each, member in members(value).items():
                if callable(getattr(value, each)) and not isinstance(member, property | cached_property):
                    yield from _signature(f"{name}.{each}", getattr(value, each))
        elif inspect.isfunction(value):
            yield from _signature(name, value)


def commands(command=app, path="maritime"):
    if isinstance(command, click.Group):
        for name in command.list_commands(None):
            yield from commands(command.get_command(None, name), f"{path} {name}")
    else:
        yield path, command


def _options():
    for path, command in commands():
        for each in command.params:
            names = each.opts + each.secondary_opts if isinstance(each, click.Option) else [each.human_readable_name]
            yield from (f"$ {path} {name}" + " (required)" * each.required for name in names)
        yield f"$ {path}"


def _keys(record, prefix=""):
    for key, value in record.items():
        yield prefix + key
        yield from _keys(value, f"{prefix}{key}.") if isinstance(value, dict) else ()


def _json():
    with TemporaryDirectory() as folder:
        Path(folder, "list.csv").write_text("mmsi\n232 001 234\n232001234\n")
        Path(folder, "other.csv").write_text("mmsi\n232001235\n")
        Path(folder, "radio.nmea").write_bytes((SAMPLES / "radio.nmea").read_bytes())
        Path(folder, "log.jsonl").write_bytes((SAMPLES / "events-1.jsonl").read_bytes())
        Path(folder, "sites.toml").write_text((SAMPLES / "sites-1.toml").read_text().replace("157.0", "161.0"))
        run("navtex", "encode", "--id", "EA39", "50-12N 004-56W", "-o", "navtex.wav", cwd=folder)
        for line in JSON_COMMANDS:
            name = " ".join(line.split()[: 1 + line.startswith(("registry", "telex", "navtex", "beacon"))])
            yield from (f"json {name}: {key}" for each in run_json(*line.split(), cwd=folder) for key in _keys(each))


def facts():
    names = {"case": [each.name for each in CASES], "fault": Fault, "example": sim.examples(), "finding": CODES}
    return {
        *_python(),
        *_options(),
        *_json(),
        *(f"{kind} {each}" for kind, each_of in names.items() for each in each_of),
    }


if __name__ == "__main__":
    recorded = RECORD.read_text("utf-8").splitlines() if RECORD.exists() else []
    RECORD.write_text("\n".join(sorted(facts().union(recorded))) + "\n", "utf-8")
