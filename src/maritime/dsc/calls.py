"""Calls as values. Constructing one holds it to the call tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import time, timedelta
from functools import cache
from types import GenericAlias
from typing import ClassVar, cast, get_args

from maritime._support.times import minute_utc
from maritime._support.untyped import Named
from maritime.dsc import rules, text
from maritime.dsc.expansion import Expansion
from maritime.dsc.symbols import Ack, Category, Format, Nature, Telecommand, Telecommand2
from maritime.dsc.tables import Cells, Message2
from maritime.errors import InvalidCall
from maritime.identity import AtisNumber, Kind, Mmsi
from maritime.spectrum import Area, Band, Position
from maritime.spectrum._internal import Working


@dataclass(frozen=True, kw_only=True, repr=False)
class Message:
    """What a call and an ATIS message share.

    `irregular` lets a call stand outside the tables; the decoder sets it, and says why in `notes`.
    `verbatim` keeps symbols heard that the fields cannot reproduce, and counts only while they agree.
    """

    kind: ClassVar[str]
    band: Band | None = field(default=None, compare=False)
    irregular: bool = field(default=False, compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    verbatim: tuple[int, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return text.describe(self.kind, vars(self), notes=self.notes)

    def __repr__(self) -> str:
        given = (f.name for f in fields(self) if f.init and f.compare and getattr(self, f.name) != f.default)
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in given)})"

    def _require_types(self) -> None:
        for name, expected in _field_types(cast(Named, type(self))):
            if not isinstance(value := getattr(self, name), expected):
                names = (option.__name__.replace("NoneType", "None") for option in get_args(expected) or [expected])
                raise InvalidCall(name, f"{value!r} is not {' or '.join(names)}")


@cache
def _field_types(call_type: Named) -> list[tuple[str, Named]]:
    return [(f.name, f.type) for f in fields(call_type) if f.init and not isinstance(f.type, GenericAlias)]


@dataclass(frozen=True, kw_only=True, repr=False)
class Atis(Message):
    """The identification that follows each transmission on European inland waterways."""

    kind = "atis"
    atis: AtisNumber

    def __post_init__(self) -> None:
        self._require_types()


@dataclass(frozen=True, kw_only=True, repr=False)
class Call(Message):
    """Any DSC call. A `*_unit` is the tenth digit of an address.

    Where the tables provide for it, a known position is followed by its fractions of a minute, unless
    `enhanced_position` is false. A command whose symbol has no meaning in M.493-16 is None.
    """

    sender: Mmsi
    sender_unit: int = 0
    to: Mmsi | Area | None = field(default=None, init=False)
    to_unit: int = field(default=0, init=False)
    category: Category | None = field(default=Category.DISTRESS, init=False)
    ack: Ack = field(default=Ack.NONE, init=False)
    position: Position | None = None
    fix_time_utc: time | None = None
    enhanced_position: bool = field(default=True, compare=False)
    expansion: Expansion | None = None

    def __post_init__(self) -> None:
        self._require_types()
        self.__dict__.update(to=self.to, to_unit=self.to_unit, category=self.category, ack=self.ack)  # fixed in some
        self.__dict__.update(self._defaults())
        if self.fix_time_utc and self.fix_time_utc.tzinfo:
            self.__dict__.update(fix_time_utc=minute_utc(self.fix_time_utc))
        rules.require_encodable(vars(self))
        if not self.irregular:
            rules.require_allowed(outline_of(self))

    def _defaults(self) -> dict[str, object]:
        """The fields that follow from the others."""
        return {}


@dataclass(frozen=True, kw_only=True, repr=False)
class DistressCall(Call):
    """A call that carries distress information.

    `mode` is that of the traffic to follow: telephony, unless the casualty is a beacon, which has none.
    """

    casualty: Mmsi | None = field(default=None, init=False)
    casualty_unit: int = field(default=0, init=False)
    nature: Nature | None = Nature.UNDESIGNATED
    mode: Telecommand | None = None

    def _defaults(self) -> dict[str, object]:
        own = isinstance(self, DistressAlert | DistressCancel)
        casualty = self.sender if own else self.casualty
        beacon = self.nature is Nature.EPIRB or (
            self.nature is Nature.MAN_OVERBOARD and casualty is not None and casualty.kind is Kind.MOB
        )
        return {
            "casualty": casualty,
            "casualty_unit": self.sender_unit if own else self.casualty_unit,
            "mode": self.mode or (Telecommand.NONE if beacon and self._beacon_form else Telecommand.TELEPHONY),
        }

    @property
    def _beacon_form(self) -> bool:
        """Whether the tables have this call for a beacon."""
        return True


@dataclass(frozen=True, kw_only=True, repr=False)
class DistressAlert(DistressCall):
    """The sender is in grave and imminent danger."""

    kind = "distress_alert"


@dataclass(frozen=True, kw_only=True, repr=False)
class DistressCancel(DistressCall):
    """The sender takes back its own alert."""

    kind = "distress_cancel"


@dataclass(frozen=True, kw_only=True, repr=False)
class DistressAck(DistressCall):
    """Tells all ships that the casualty's alert was heard, and stops it repeating."""

    kind = "distress_ack"
    casualty: Mmsi | None = field()
    casualty_unit: int = 0


@dataclass(frozen=True, kw_only=True, repr=False)
class Relaying(DistressCall):
    """Addressed to a station, a group, an area or (None) all ships.

    `as_group` sends format 114 whatever the address, as the answer to a MOB device's group relay does.
    """

    to: Mmsi | Area | None = None
    to_unit: int = 0
    as_group: bool = False
    casualty: Mmsi | None = None
    casualty_unit: int = 0

    def _defaults(self) -> dict[str, object]:
        as_group = isinstance(self.to, Mmsi) and (self.as_group or (self.to.kind is Kind.GROUP and not self.irregular))
        return super()._defaults() | {"as_group": as_group}

    @property
    def _beacon_form(self) -> bool:
        return self.casualty in (self.sender, self.to) or self.nature is Nature.EPIRB


@dataclass(frozen=True, kw_only=True, repr=False)
class DistressRelay(Relaying):
    """Passes on another's distress. It asks for an acknowledgement if it goes to one station."""

    kind = "distress_relay"

    def _defaults(self) -> dict[str, object]:
        defaults = super()._defaults()
        to_one = isinstance(self.to, Mmsi) and not defaults["as_group"]
        return defaults | {"ack": Ack.REQUESTED if to_one else Ack.NONE}


@dataclass(frozen=True, kw_only=True, repr=False)
class DistressRelayAck(Relaying):
    """Answers a relay."""

    kind = "distress_relay_ack"
    ack: Ack = field(default=Ack.GIVEN, init=False)


@dataclass(frozen=True, kw_only=True, repr=False)
class GeneralCall(Call):
    """A call that is not about distress.

    `rx` and `tx` are where the called station is to receive and transmit; in an acknowledgement, where its
    sender will. A paired channel or a broadcast needs only `rx`.
    """

    category: Category | None = Category.ROUTINE
    telecommand: Telecommand | None = Telecommand.TELEPHONY
    telecommand2: Telecommand2 | None = Telecommand2.NONE
    rx: Working | None = None
    tx: Working | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class AllShipsCall(GeneralCall):
    """Announces an urgency or safety message to everyone, on VHF."""

    kind = "all_ships"
    category: Category | None = Category.SAFETY


@dataclass(frozen=True, kw_only=True, repr=False)
class AreaCall(GeneralCall):
    """Announces an urgency or safety message to the ships in an area, on MF/HF."""

    kind = "area"
    to: Area = field()
    category: Category | None = Category.SAFETY


@dataclass(frozen=True, kw_only=True, repr=False)
class GroupCall(GeneralCall):
    """A routine call to ships with a common interest."""

    kind = "group"
    to: Mmsi = field()
    to_unit: int = 0


@dataclass(frozen=True, kw_only=True, repr=False)
class IndividualCall(GeneralCall):
    """A call to one station, or its acknowledgement: voice, data, test, polling, position or ACS.

    `declined` marks a position reply that withholds the position.
    """

    kind = "individual"
    to: Mmsi = field()
    to_unit: int = 0
    ack: Ack = Ack.REQUESTED
    declined: bool = False


@dataclass(frozen=True, kw_only=True, repr=False)
class AutoServiceCall(GeneralCall):
    """A step of the automatic telephone service. `duration` is that of the finished conversation."""

    kind = "auto_service"
    to: Mmsi = field()
    to_unit: int = 0
    ack: Ack = Ack.REQUESTED
    number: str | None
    duration: timedelta | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class DamagedCall:
    """A call that must not be acted on. It cannot be answered, relayed or encoded.

    `symbols` has None for each one in doubt. `values` holds the fields that were read whole, under their
    names in `Call`, and `partial` the good digits of the others, with ? for the rest.
    """

    kind: str | None
    symbols: tuple[int | None, ...]
    values: Mapping[str, Named] = field(compare=False)
    partial: Mapping[str, str] = field(compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return "DAMAGED " + text.describe(self.kind, self.values, partial=self.partial, notes=self.notes)


TYPE_BY_KIND: dict[str, type[Call] | type[Atis]] = {
    kind.kind: kind
    for kind in (
        DistressAlert,
        DistressAck,
        DistressCancel,
        DistressRelay,
        DistressRelayAck,
        IndividualCall,
        GroupCall,
        AreaCall,
        AllShipsCall,
        AutoServiceCall,
        Atis,
    )
}


def format_of(call: Call) -> Format:
    """The format specifier (M.493-16 Annex 1, 4.1)."""
    if isinstance(call, DistressAlert):
        return Format.ALERT
    if isinstance(call, AutoServiceCall):
        return Format.AUTO_SERVICE
    if isinstance(call, GroupCall) or (isinstance(call, Relaying) and call.as_group):
        return Format.GROUP
    if isinstance(call.to, Mmsi):
        return Format.INDIVIDUAL
    return Format.AREA if call.to else Format.ALL_SHIPS


def message_of(call: GeneralCall) -> Message2:
    if isinstance(call, AutoServiceCall) and call.duration is not None:
        return Message2.DURATION
    if call.telecommand is Telecommand.POSITION and call.ack is Ack.GIVEN:
        return Message2.REPORT
    if call.position:
        return Message2.POSITION
    return Message2.WORKING if call.rx or call.tx else Message2.NONE


def outline_of(call: Call) -> rules.Outline:
    format = format_of(call)
    cells: Cells
    if isinstance(call, DistressCall):
        cells = ("to", format), ("nature", call.nature), ("mode", call.mode), ("ack", call.ack)
    elif isinstance(call, GeneralCall):
        cells = ("category", call.category), ("telecommand", call.telecommand), ("ack", call.ack)
        cells += ("telecommand2", call.telecommand2), ("message", message_of(call))
    else:
        raise InvalidCall("kind", f"{type(call).__name__} is no kind of call; use one of its subclasses")
    return rules.Outline(call.kind, format, (("kind", call.kind), *cells), vars(call))
