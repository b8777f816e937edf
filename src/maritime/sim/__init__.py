"""Stations, operators and the air between them, in virtual time."""

from maritime.procedures._internal import Event
from maritime.sim.operators import Operator, absent, attentive
from maritime.sim.report import save_report
from maritime.sim.runs import acknowledgement_times
from maritime.sim.scenario import Scenario, examples, load, parse
from maritime.sim.world import simulate

__all__ = [
    "Event",
    "Operator",
    "Scenario",
    "absent",
    "acknowledgement_times",
    "attentive",
    "examples",
    "load",
    "parse",
    "save_report",
    "simulate",
]
