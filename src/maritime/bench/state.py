"""What a run has learnt of its set-up, and how far it has come."""

from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto

from maritime.identity import Mmsi
from maritime.modem import Reception
from maritime.signals import Estimate
from maritime.spectrum import Position

LONGEST_DELAY_S = 0.6  # that a set-up is taken to have, where it cannot be measured


class Proof(Enum):
    """What the radio has been seen to do, and so can be relied on to do again."""

    ANSWERS_TEST = auto()
    ANSWERS_POSITION = auto()
    REPORTS_TEST = auto()
    SHOWS_TEST = auto()
    TAKES_FEED = auto()
    IS_HEARD = auto()


class Stage(IntEnum):
    """Each allows what those before it do."""

    QUIET = auto()  # nothing that sounds an alarm
    ALARMING = auto()
    ATTENDED = auto()


class Postponed(Exception):
    """The case belongs to a later stage."""


@dataclass
class State:
    stage: Stage = Stage.ATTENDED
    proofs: set[Proof] = field(default_factory=set)
    delay_s: Estimate = field(default=Estimate(0, 0))  # from the bench's output, through the radio, to its input
    observations: dict[object, object] = field(default_factory=dict)  # for several cases to judge
    is_survey: bool = False
    ships_position: Position | None = None  # as a surveyor gives it
    wrong_identity: Mmsi | None = None  # that the radio was said to have, where it has another
    # Since the case began:
    disturbances: list[str] = field(default_factory=list)
    others: list[Reception] = field(default_factory=list)  # calls that are not from the radio's identity
    relies_on_feed: bool = False
