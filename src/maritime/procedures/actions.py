"""What an operator can do. Where `casualty` or `to` picks a procedure, None means the latest."""

from dataclasses import dataclass
from datetime import time
from enum import StrEnum, auto
from typing import ClassVar

from maritime import dsc
from maritime.identity import Mmsi
from maritime.spectrum import Area, Band, Position
from maritime.spectrum._internal import Working


@dataclass(frozen=True, kw_only=True)
class Action:
    name: ClassVar[str]  # in scenarios, logs and transition tables


@dataclass(frozen=True, kw_only=True)
class Distress(Action):
    """Press the distress button. By default it uses every distress frequency that the station has."""

    name = "distress"
    nature: dsc.Nature = dsc.Nature.UNDESIGNATED
    frequencies_hz: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Pause(Action):
    """Hold the repeats of one's own alert."""

    name = "pause"


@dataclass(frozen=True, kw_only=True)
class Resend(Action):
    """Repeat one's own alert now, and go on repeating it."""

    name = "resend"


@dataclass(frozen=True, kw_only=True)
class Cancel(Action):
    """Take back one's own alert."""

    name = "cancel"


@dataclass(frozen=True, kw_only=True)
class EnterPosition(Action):
    """Type in the station's position, and the time at which it was true."""

    name = "position"
    position: Position
    fix_time_utc: time | None = None


@dataclass(frozen=True, kw_only=True)
class SwitchOff(Action):
    """Cancel an unacknowledged alert, and end every procedure. Whoever runs the station stops giving it calls."""

    name = "switch_off"


@dataclass(frozen=True, kw_only=True)
class Acknowledge(Action):
    """Acknowledge a distress alert or relay by DSC. On MF/HF the call is held until the alert is a minute old.

    `insist` overrides the limits of time, as M.493 Annex 4, 3.2.3.3 lets an operator do.
    """

    name = "acknowledge"
    casualty: Mmsi | None = None
    insist: bool = False


@dataclass(frozen=True, kw_only=True)
class Relay(Action):
    """Pass on a distress that was heard; or, given a `nature` or `position`, report one that was not.

    `to` defaults to a ship's coast station; and from the coast, to all ships or the casualty's area. It goes
    in the band of the case's traffic, unless `band` or `frequency_hz` says otherwise.
    """

    name = "relay"
    casualty: Mmsi | None = None
    to: Mmsi | Area | None = None
    all_ships: bool = False
    nature: dsc.Nature | None = None
    position: Position | None = None
    fix_time_utc: time | None = None
    band: Band | None = None
    frequency_hz: int | None = None


@dataclass(frozen=True)
class Send(Action):
    """Send an urgency, safety, routine or telephone call, on the usual frequency unless one is given."""

    name = "call"
    call: dsc.Call
    frequency_hz: int | None = None


@dataclass(frozen=True, kw_only=True)
class Connect(Action):
    """Call on each band in turn, by the automatic connection system."""

    name = "connect"
    to: Mmsi
    telecommand: dsc.Telecommand = dsc.Telecommand.TELEPHONY


@dataclass(frozen=True, kw_only=True)
class Reply(Action):
    """Answer a call: agree to it, propose another channel, or say why one is `unable`."""

    name = "reply"
    to: Mmsi | None = None
    unable: dsc.Telecommand2 | None = None
    rx: Working | None = None
    tx: Working | None = None


@dataclass(frozen=True, kw_only=True)
class HangUp(Action):
    """End the conversations in progress."""

    name = "hang_up"


@dataclass(frozen=True, kw_only=True)
class Dismiss(Action):
    """End the procedures that concern one station; by default, the latest one."""

    name = "dismiss"
    party: Mmsi | None = None


class Phrase(StrEnum):
    """The spoken stages of a distress case."""

    MAYDAY = auto()
    RECEIVED_MAYDAY = auto()
    MAYDAY_RELAY = auto()
    SEELONCE_MAYDAY = auto()
    CANCEL = auto()
    SEELONCE_FEENEE = auto()


@dataclass(frozen=True, kw_only=True)
class Say(Action):
    """Speak on the channel of a case. SEELONCE FEENEE ends the station's procedures for it."""

    name = "say"
    phrase: Phrase
    casualty: Mmsi | None = None
