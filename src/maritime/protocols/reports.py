"""A call as a radio reports it, which is less than the whole call."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from maritime._support.untyped import Keywords, Named, Record
from maritime.dsc import Ack, Category
from maritime.dsc._internal import KIND_BY_FORMAT, Format, fields, layouts, text, values_to_record
from maritime.identity import Kind, Mmsi

ACKNOWLEDGEMENT, RELAY = layouts.ACKNOWLEDGEMENT, layouts.RELAY
COMMANDS = {each.name: each for each in (layouts.CATEGORY, layouts.NATURE, layouts.MODE, layouts.TELECOMMAND)}
COMMANDS |= {each.name: each for each in (layouts.TELECOMMAND2, layouts.END)}


@dataclass(frozen=True, slots=True)
class Problem:
    """Something wrong with a line, a port or a sound card, after which reading goes on."""

    text: str
    line: int | None = None

    def __str__(self) -> str:
        return self.text if self.line is None else f"line {self.line}: {self.text}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """`values` has the fields that were reported, under their names in `dsc.Call`. The called party is seldom one.

    `addressed` is individual, group, area or all_ships. `t` is the Unix time, if the line was stamped with one.
    """

    kind: str
    addressed: str
    values: Mapping[str, Named]
    notes: tuple[str, ...] = ()
    line: int | None = field(default=None, compare=False)
    t: float | None = field(default=None, compare=False)
    # As they were reported, so that they can be passed on: the symbols of each field, and the pairs of the expansion.
    _symbols: Mapping[str, Sequence[int]] = field(default_factory=dict, compare=False, repr=False)
    _pairs: Sequence[tuple[int, str]] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        to = {"individual": "one station", "group": "a group", "area": "an area"}.get(self.addressed)
        return text.describe(self.kind, {"sender": None, "to": to, **self.values}, notes=self.notes)

    def to_record(self) -> Record:
        record = values_to_record(self.kind, self.values) | {"symbols": None, "addressed": self.addressed}
        optional = {"notes": list(self.notes) or None, "line": self.line, "t": self.t}
        return record | {"status": "ok", "reported": True} | {k: v for k, v in optional.items() if v is not None}


def as_reported(report: Report) -> tuple[dict[str, Sequence[int]], list[tuple[int, str]]]:
    """The symbols of each field, and the pairs of the expansion."""
    return dict(report._symbols), list(report._pairs)  # noqa: SLF001


class Draft:
    """Gathers a report from symbols, in the same way for NMEA 0183 and NMEA 2000. None stands for an empty field."""

    def __init__(self, specifier: int | None, category: int | None, address: Sequence[int] | None) -> None:
        if specifier not in KIND_BY_FORMAT or specifier == Format.ATIS:
            raise ValueError(f"its format specifier, {specifier}, is not one of DSC")
        self.format, self.notes = Format(specifier), list[str]()
        self.values: Keywords = {}
        self._symbols: dict[str, Sequence[int]] = {"format": [specifier], "address": address or ()}
        self.is_alert = self.format is Format.ALERT
        self.is_distress = self.is_alert or category == Category.DISTRESS.value
        self.command("category", Category.DISTRESS.value if self.is_alert else category)
        if address is None or len(address) != fields.ADDRESS_SYMBOLS:
            raise ValueError("its address is not ten digits")
        if self.format is Format.AREA:
            self.read(fields.AREA, address)
            return
        self.values |= layouts.SENDER.read(address)
        if self.format is Format.GROUP and self.values["sender"].kind is Kind.GROUP:
            self.values["to"], self.values["to_unit"] = self.values.pop("sender"), self.values.pop("sender_unit")

    def read(self, field: fields.Field, symbols: Sequence[int] | None) -> None:
        """A field that makes no sense is left unknown, with a note."""
        try:
            if symbols and len(symbols) != len(field.alphabets):
                raise ValueError("it has the wrong length")
            if symbols:
                self.values |= field.read(symbols)
                self._symbols[field.name] = symbols
        except ValueError as problem:
            self.notes.append(f"its {field.name.replace('fix_time_utc', 'time')} is unreadable: {problem}")

    def command(self, name: str, symbol: int | None) -> None:
        self.read(COMMANDS[name], None if symbol is None else [symbol])

    def distress(
        self, purpose: int | None, nature: int | None, mode: int | None, casualty: Sequence[int] | None
    ) -> str:
        """Take the distress information, and return the kind of call."""
        self.values["nature"] = None
        self.command("nature", nature)
        self.command("mode", mode)
        self.read(layouts.CASUALTY, casualty)
        if self.values.get("casualty") in (Mmsi("999999999"), Mmsi("000000000")):
            del self.values["casualty"], self.values["casualty_unit"]
        own = "casualty" in self.values and self.values["casualty"] == self.values.get("sender")
        if self.is_alert:
            if own:
                self.notes.append("taken for a cancel, as the alert names its own sender as casualty; confirm it")
            return "distress_cancel" if own else "distress_alert"
        self._symbols["purpose"] = [ACKNOWLEDGEMENT if purpose == ACKNOWLEDGEMENT else RELAY]
        if purpose == ACKNOWLEDGEMENT:
            return "distress_cancel" if own else "distress_ack"
        if purpose != RELAY:
            self.notes.append("it does not say whether it is a relay or an acknowledgement")
        return "distress_relay_ack" if self.values.get("ack") is Ack.GIVEN else "distress_relay"

    def report(self, kind: str | None, *, line: int | None = None, t: float | None = None) -> Report:
        addressed = {Format.ALERT: "all_ships", Format.AUTO_SERVICE: "individual"}.get(
            self.format, self.format.name.lower()
        )
        kind = kind or KIND_BY_FORMAT[self.format]
        return Report(
            kind=kind,
            addressed=addressed,
            values=self.values,
            notes=tuple(self.notes),
            line=line,
            t=t,
            _symbols=self._symbols,
        )
