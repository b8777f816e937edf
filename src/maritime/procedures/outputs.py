"""What a station asks of its radio and its operator."""

from dataclasses import dataclass, replace
from enum import StrEnum, auto
from functools import cached_property, lru_cache

from maritime import dsc
from maritime.procedures.actions import Action
from maritime.spectrum import Band
from maritime.spectrum._internal import BAUD, Working


class Sound(StrEnum):
    """M.493-16 Annex 1, 12.1."""

    DISTRESS = auto()
    DISTRESS_ACK = auto()
    URGENCY = auto()
    URGENCY_ACK = auto()
    BRIEF = auto()


def duration_s(call: dsc.Call, band: Band) -> float:
    return _duration_s(call, band, call.enhanced_position, call.verbatim)  # two things that == passes over


@lru_cache(maxsize=256)
def _duration_s(call: dsc.Call, band: Band, *key: object) -> float:
    frame = dsc.frame(call, band=band)
    return (frame.dots + 10 * len(frame.slots)) / BAUD.on(band)


@dataclass(frozen=True, kw_only=True)
class Transmit:
    """Start sending now. `automatic` is true unless an operator asked for this very call."""

    call: dsc.Call
    frequency_hz: int
    attempt: bool = False
    automatic: bool = False

    @property
    def band(self) -> Band:
        return Band.of(self.frequency_hz)

    @property
    def calls(self) -> list[dsc.Call]:
        """In an attempt there are five, back to back, and only the last has the expansion."""
        if not self.attempt:
            return [self.call]
        return [*[replace(self.call, enhanced_position=False)] * 4, self.call]

    @cached_property
    def duration_s(self) -> float:
        return sum(duration_s(call, self.band) for call in self.calls)


@dataclass(frozen=True, slots=True, kw_only=True)
class Tune:
    """Set the telephone or teleprinter for the traffic that follows. The DSC watch goes on."""

    rx: Working
    tx: Working


@dataclass(frozen=True, slots=True, kw_only=True)
class Alarm:
    """One of the sounds of M.493-16 Annex 1, 12.1. That for a damaged call stops by itself."""

    sound: Sound
    call: dsc.Call | dsc.DamagedCall


@dataclass(frozen=True, slots=True, kw_only=True)
class Prompt:
    """The operator should act. `suggestion` is what the clause asks for, where that is a DSC action."""

    text: str
    clause: str
    suggestion: Action | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Notice:
    """A procedure has entered a state."""

    procedure: str
    state: str
    clause: str


Output = Transmit | Tune | Alarm | Prompt | Notice
