"""What the command symbols mean in each field (M.493-16, Table A1-3)."""

from enum import Enum, IntEnum, StrEnum
from typing import Self

from maritime.errors import InvalidValue

SYMBOL_COUNT = 128
FIRST_COMMAND = 100  # the symbols below it are pairs of digits (Table A1-2)
NO_INFORMATION = 126
J3E_TELEPHONY = 109  # what `Telecommand.TELEPHONY` becomes on MF/HF


class Format(IntEnum):
    AREA = 102
    ALERT = 112
    GROUP = 114
    ALL_SHIPS = 116
    INDIVIDUAL = 120
    ATIS = 121
    AUTO_SERVICE = 123


class Command(Enum):
    """A member's value is its symbol, and its name in lower case is its name in records."""

    __hash__ = object.__hash__  # members are singletons, and Enum's own hash is slow

    def __str__(self) -> str:
        return self._name_.lower()

    @classmethod
    def named(cls, name: str) -> Self:
        member = cls.__members__.get(str(name).strip().upper().replace("-", "_").replace(" ", "_"))
        if member is None:
            raise InvalidValue(f"{name!r} is not one of {', '.join(map(str, cls))}")
        return member


class Category(Command):
    """The priority of a call."""

    ROUTINE = 100
    ACS = 106
    SAFETY = 108
    URGENCY = 110
    DISTRESS = 112


class Ack(Command):
    """The end-of-sequence symbol: whether a call asks for an acknowledgement, is one, or neither."""

    REQUESTED = 117
    GIVEN = 122
    NONE = 127


class Nature(Command):
    """The nature of a distress."""

    FIRE = 100
    FLOODING = 101
    COLLISION = 102
    GROUNDING = 103
    LISTING = 104
    SINKING = 105
    ADRIFT = 106
    UNDESIGNATED = 107
    ABANDONING = 108
    PIRACY = 109
    MAN_OVERBOARD = 110
    EPIRB = 112


class Telecommand(Command):
    """What a call is for, or the mode of the traffic that follows. Telephony is sent as 109 on MF/HF."""

    TELEPHONY = 100
    DUPLEX = 101
    POLLING = 103
    UNABLE = 104
    END_OF_CALL = 105
    DATA = 106
    FEC = 113
    ARQ = 115
    TEST = 118
    POSITION = 121
    NONE = 126


class Telecommand2(Command):
    """Why a station is unable to comply, its special status, or how many ACS calls are still to come."""

    NO_REASON = 100
    CONGESTION = 101
    BUSY = 102
    QUEUE = 103
    BARRED = 104
    NO_OPERATOR = 105
    OPERATOR_AWAY = 106
    EQUIPMENT_DISABLED = 107
    CANNOT_USE_CHANNEL = 108
    CANNOT_USE_MODE = 109
    NEUTRAL_CRAFT = 110
    MEDICAL_TRANSPORT = 111
    PAYPHONE = 112
    FACSIMILE = 113
    ACS_0 = 120
    ACS_1 = 121
    ACS_2 = 122
    ACS_3 = 123
    ACS_4 = 124
    ACS_5 = 125
    NONE = 126


class EquipmentClass(StrEnum):
    """The classes of M.493-16 Annex 2, and the coast station."""

    A = "A"
    D = "D"
    E = "E"
    H = "H"
    M = "M"
    COAST = "coast"

    @classmethod
    def _missing_(cls, value: object) -> Self:
        if isinstance(value, str) and value.upper() in cls.__members__:
            return cls[value.upper()]
        raise InvalidValue(f"{value!r} is not a class of equipment; give {', '.join(cls)}")


END_SYMBOLS = frozenset(ack.value for ack in Ack)

# Meanings before M.493-11. They are unconfirmed, so they only ever appear in a note.
OLDER_MEANINGS: dict[type[Command], dict[int, str]] = {
    Telecommand: {
        111: "H3E telephony",
        116: "teleprinter, receive only",
        119: "teleprinter",
        120: "Morse by tape recorder",
        123: "Morse by key",
        124: "facsimile",
    },
    Telecommand2: {115: "a V.21 modem", 116: "a V.22 modem", 118: "a V.22bis modem", 119: "a V.23 modem"},
}
