"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.sim.chart import Chart
from maritime.sim.coverage.network import coverage_of
from maritime.sim.coverage.saving import save_geojson, save_page
from maritime.sim.runs import summary, times_by_casualty
from maritime.sim.scenario import Outage, Participant, script_of
from maritime.sim.world import Member, World, voice_hz

__all__ = [
    "Chart",
    "Member",
    "Outage",
    "Participant",
    "World",
    "coverage_of",
    "save_geojson",
    "save_page",
    "script_of",
    "summary",
    "times_by_casualty",
    "voice_hz",
]
