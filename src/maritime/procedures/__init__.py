"""The procedures of ITU-R M.541-11, with no I/O; and a checker of logs that is independent of them."""

from maritime.procedures.actions import (
    Acknowledge,
    Action,
    Cancel,
    Connect,
    Dismiss,
    Distress,
    EnterPosition,
    HangUp,
    Pause,
    Phrase,
    Relay,
    Reply,
    Resend,
    Say,
    Send,
    SwitchOff,
)
from maritime.procedures.checker.breaches import Breach, check
from maritime.procedures.outputs import Alarm, Notice, Output, Prompt, Transmit, Tune
from maritime.procedures.station.station import Station

__all__ = [
    "Acknowledge",
    "Action",
    "Alarm",
    "Breach",
    "Cancel",
    "Connect",
    "Dismiss",
    "Distress",
    "EnterPosition",
    "HangUp",
    "Notice",
    "Output",
    "Pause",
    "Phrase",
    "Prompt",
    "Relay",
    "Reply",
    "Resend",
    "Say",
    "Send",
    "Station",
    "SwitchOff",
    "Transmit",
    "Tune",
    "check",
]
