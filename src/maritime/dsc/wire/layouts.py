"""The order of the fields in each call (M.493-16, Tables A1-4.1 to A1-4.10.2).

The encoder, the decoder and the receiver's expectations all come from these layouts.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate, pairwise, product
from operator import contains

from maritime.dsc.calls import Atis, AutoServiceCall, Call, DistressCall, GeneralCall, format_of, message_of
from maritime.dsc.rules import LONGEST_NUMBER
from maritime.dsc.symbols import END_SYMBOLS, NO_INFORMATION, Ack, Category, Format, Nature, Telecommand, Telecommand2
from maritime.dsc.tables import Message2
from maritime.dsc.wire import fields
from maritime.dsc.wire.fields import (
    Alphabet,
    Field,
    channel,
    command,
    fine_frequency,
    fixed,
    frequency,
    identity,
    unused,
)
from maritime.dsc.wire.framing import Heard, ecc_holds
from maritime.spectrum import Band, Frequency

ACKNOWLEDGEMENT, RELAY = 110, 112  # the one telecommand of distress acknowledgements and relays
POSITION_FOLLOWS = 55  # Table A1-6
LONGEST_CALL = 34  # symbols: the MF/HF automatic service, with 10 Hz frequencies and 16 digits
LONGEST_UNDEFINED_MESSAGE = 17  # as long as the longest defined one

Fields = tuple[Field, ...]

SENDER = identity("sender")
ADDRESS: dict[Format, Fields] = {
    Format.AREA: (fields.AREA,),
    Format.GROUP: (identity("to"),),
    Format.ALL_SHIPS: (),
    Format.INDIVIDUAL: (identity("to"),),
    Format.AUTO_SERVICE: (identity("to"),),
}
CATEGORY = command("category", Category, only=[c for c in Category if c is not Category.DISTRESS])
TELECOMMAND = command("telecommand", Telecommand)
TELECOMMAND2 = command("telecommand2", Telecommand2)
NATURE = command("nature", Nature)
MODE = command("mode", Telecommand, only=[Telecommand.TELEPHONY, Telecommand.FEC, Telecommand.NONE])
END = command("ack", Ack)
CASUALTY, UNKNOWN_CASUALTY = identity("casualty"), unused(5, "casualty")

# Message 2 (8.3.2). Forms that differ only in which symbols are likely are listed apart for the receiver.
TWO_ELEMENTS = (frequency("rx"), frequency("tx"))
TWO_FINE_ELEMENTS = (fine_frequency("rx"), fine_frequency("tx"))
CALLERS_POSITION = (fixed(POSITION_FOLLOWS), fields.POSITION)
MESSAGES: tuple[Fields, ...] = (
    (unused(6, "rx", "tx"),),
    (channel("rx"), unused(3, "tx")),
    (channel("rx"), channel("tx")),
    (frequency("rx"), unused(3, "tx")),
    TWO_ELEMENTS,
    TWO_FINE_ELEMENTS,
    (fine_frequency("rx"), unused(4, "tx")),
    CALLERS_POSITION,
    (CALLERS_POSITION[0], fields.UNKNOWN_POSITION),
)
REPORT = (fields.POSITION, unused(1), fields.TIME)
REFUSAL = (fixed(*[NO_INFORMATION] * 8, name="declined", declined=True),)
REPORTS: tuple[Fields, ...] = (REPORT, (fields.UNKNOWN_POSITION, *REPORT[1:]), REFUSAL)
VHF_SERVICE_MESSAGES: tuple[Fields, ...] = ((unused(3, "rx"),), (channel("rx"),))
NUMBERS = [fields.number(pairs) for pairs in range(1, LONGEST_NUMBER // 2 + 1)]
SHORT_DURATION, LONG_DURATION = (fields.DURATION,), (fields.DURATION, unused(3))  # on VHF, and on MF/HF


@dataclass(frozen=True, eq=False)
class Layout:
    """The fields between the two format specifiers and the ECC. Irregular layouts are in no table."""

    format: Format
    fields: Fields
    irregular: bool = False

    @cached_property
    def alphabets(self) -> tuple[Alphabet, ...]:
        return tuple(alphabet for field in self.fields for alphabet in field.alphabets)

    @cached_property
    def length(self) -> int:
        """The count of symbols, with both format specifiers and the ECC."""
        return len(self.alphabets) + 3

    @cached_property
    def places(self) -> list[tuple[Field, slice]]:
        """Where each field stands among the symbols."""
        edges = pairwise(accumulate((len(field.alphabets) for field in self.fields), initial=2))
        return [(field, slice(*edge)) for field, edge in zip(self.fields, edges, strict=True)]

    def misfit(self, symbols: Heard) -> tuple[bool, bool, int]:
        """Lower is better. A layout for distress is ruled out by any other category or telecommand."""
        strays = [
            name
            for name, usual, symbol in zip(self._names, self.alphabets, symbols[2:], strict=False)
            if symbol not in usual and symbol is not None
        ]
        return (
            "purpose" in self._names and not {"category", "purpose"}.isdisjoint(strays),
            self.irregular,
            len(strays),
        )

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(field.name for field in self.fields for _ in field.alphabets)


@cache
def _alert(position: Field) -> Layout:
    return Layout(Format.ALERT, (SENDER, NATURE, position, fields.TIME, MODE, END))


@cache
def _distress(format: Format, telecommand: int, casualty: Field, position: Field) -> Layout:
    category = fixed(Category.DISTRESS.value, name="category", category=Category.DISTRESS)
    purpose = fixed(telecommand, name="purpose", purpose=telecommand)
    head = (*ADDRESS[format], category, SENDER, purpose)
    return Layout(format, (*head, casualty, NATURE, position, fields.TIME, MODE, END))


@cache
def _general(
    format: Format, message: Fields, *, irregular: bool = False, reply_to: Telecommand | None = None
) -> Layout:
    first, end = TELECOMMAND, END
    if reply_to:
        first = command("telecommand", Telecommand, only=[reply_to])
        end = command("ack", Ack, only=[Ack.GIVEN, Ack.NONE])
    return Layout(format, (*ADDRESS[format], CATEGORY, SENDER, first, TELECOMMAND2, *message, end), irregular)


ATIS = Layout(Format.ATIS, (fields.ATIS_NUMBER, END))


@cache
def layouts_of(format: Format) -> tuple[Layout, ...]:
    """Every layout that a format specifier can begin, the irregular ones last."""
    positions = (fields.POSITION, fields.UNKNOWN_POSITION)
    if format is Format.ATIS:
        return (ATIS,)
    if format is Format.ALERT:
        return tuple(map(_alert, positions))
    if format is Format.AUTO_SERVICE:
        messages = (*VHF_SERVICE_MESSAGES, MESSAGES[0], *MESSAGES[3:])
        layouts = [  # first, so that a reply is read as a duration where a frequency would fit too
            _general(format, (*message, number), reply_to=Telecommand.END_OF_CALL)
            for message, number in product((SHORT_DURATION, LONG_DURATION), NUMBERS)
        ]
        layouts += [_general(format, (*message, number)) for message, number in product(messages, NUMBERS)]
    else:
        layouts = [_general(format, message) for message in MESSAGES]
        if format is Format.INDIVIDUAL:
            layouts += [_general(format, message, reply_to=Telecommand.POSITION) for message in REPORTS]
        forms = product((RELAY, ACKNOWLEDGEMENT), (CASUALTY, UNKNOWN_CASUALTY), positions)
        layouts += [_distress(format, *form) for form in forms if form[0] == RELAY or not ADDRESS[format]]
    undefined = (fields.undefined(count) for count in range(LONGEST_UNDEFINED_MESSAGE + 1))
    return (*layouts, *(_general(format, (message,), irregular=True) for message in undefined))


@cache
def layouts_by_length(format: Format) -> dict[int, list[Layout]]:
    by_length: dict[int, list[Layout]] = {}
    for layout in layouts_of(format):
        by_length.setdefault(layout.length, []).append(layout)
    return dict(sorted(by_length.items()))


def layout_to_read(format: Format, symbols: Heard) -> Layout:
    """The layout that best explains symbols, which may have gaps, stop short, or run on past the ECC."""
    by_length = layouts_by_length(format)
    for layout in by_length.get(len(symbols), ()):  # a perfect fit is the usual case, and needs no search
        if not layout.irregular and all(map(contains, layout.alphabets, symbols[2:])):
            return layout
    regular = [length for length, layouts in by_length.items() if not layouts[0].irregular]
    ended = [length for length in by_length if length - 2 < len(symbols) and symbols[length - 2] in END_SYMBOLS]
    # An end of sequence can also be a telecommand or an ECC, so the surest signs of the end come first.
    lengths = (
        [length for length in ended if ecc_holds(symbols[:length]) and length <= len(symbols)][:1]
        or [length for length in ended if length in regular][:1]
        or [length for length in regular if length == len(symbols)]
        or ended[:1]
        or [length for length in regular if length >= len(symbols)]
        or regular
    )
    layouts = [layout for length in lengths for layout in by_length[length]]
    return min(layouts, key=lambda layout: layout.misfit(symbols))


def layout_to_write(call: Call | Atis, band: Band) -> Layout:
    if isinstance(call, Atis):
        return ATIS
    if isinstance(call, GeneralCall):
        return _general(format_of(call), _message_to_write(call, band))
    assert isinstance(call, DistressCall)
    if format_of(call) is Format.ALERT:
        return _alert(fields.POSITION)
    telecommand = RELAY if "relay" in call.kind else ACKNOWLEDGEMENT
    return _distress(format_of(call), telecommand, CASUALTY if call.casualty else UNKNOWN_CASUALTY, fields.POSITION)


def _message_to_write(call: GeneralCall, band: Band) -> Fields:
    short = isinstance(call, AutoServiceCall) and band is Band.VHF
    message: Fields
    carried = message_of(call)
    if carried is Message2.REPORT:
        message = REFUSAL if getattr(call, "declined", False) else REPORT
    elif carried is Message2.POSITION:
        message = CALLERS_POSITION
    elif carried is Message2.DURATION:
        message = SHORT_DURATION if short else LONG_DURATION
    elif any(isinstance(working, Frequency) and working.hz % 100 for working in (call.rx, call.tx)):
        message = TWO_FINE_ELEMENTS
    else:
        message = TWO_ELEMENTS[: 1 if short else 2]
    return (*message, NUMBERS[0]) if isinstance(call, AutoServiceCall) else message
