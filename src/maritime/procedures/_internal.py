"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.procedures.action_tables import read_action
from maritime.procedures.checker.accounts import accounts
from maritime.procedures.checker.breaches import breaches_in
from maritime.procedures.checker.logs import Log
from maritime.procedures.events import Event, EventKind, clock, events_of, speech_event
from maritime.procedures.outputs import Sound, duration_s
from maritime.procedures.speech import CLAUSES, Case, Casebook, speaking_s
from maritime.procedures.station.distress.alerting import OwnDistress
from maritime.procedures.station.frequencies import USUAL_DISTRESS_HZ
from maritime.procedures.station.names import Timer
from maritime.procedures.station.routing import is_addressed
from maritime.procedures.station.station import equipment_of, is_alerting, release
from maritime.procedures.station.transmitter import Transmitter, Waiting

__all__ = [
    "CLAUSES",
    "USUAL_DISTRESS_HZ",
    "Case",
    "Casebook",
    "Event",
    "EventKind",
    "Log",
    "OwnDistress",
    "Sound",
    "Timer",
    "Transmitter",
    "Waiting",
    "accounts",
    "breaches_in",
    "clock",
    "duration_s",
    "equipment_of",
    "events_of",
    "is_addressed",
    "is_alerting",
    "read_action",
    "release",
    "speaking_s",
    "speech_event",
]
