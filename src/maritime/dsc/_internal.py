"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.dsc import text
from maritime.dsc.calls import TYPE_BY_KIND, GeneralCall
from maritime.dsc.digits import from_digits, to_digits
from maritime.dsc.expansion import DATA_SYMBOLS, REQUEST, read_expansion, split_fields
from maritime.dsc.permissions import first_breach, likeliest_band
from maritime.dsc.records import PARSERS, RECEPTION_KEYS, call_record, parse_time, values_to_record
from maritime.dsc.rules import DISTRESS_CHANNELS
from maritime.dsc.symbols import END_SYMBOLS, FIRST_COMMAND, NO_INFORMATION, Format
from maritime.dsc.wire import fields, layouts
from maritime.dsc.wire.codec import band_to_send
from maritime.dsc.wire.decoding import KIND_BY_FORMAT
from maritime.dsc.wire.encoding import write_expansion_of
from maritime.dsc.wire.fields import DIGITS, Alphabet
from maritime.dsc.wire.framing import (
    CHARACTERS,
    FIRST_SYMBOL_SLOT,
    LONG_DOTS,
    PHASING_BY_SLOT,
    REPEAT_SLOTS,
    SHORT_DOTS,
    call_slots,
    expansion_slots,
    slot_count,
)
from maritime.dsc.wire.layouts import LONGEST_CALL, POSITION_FOLLOWS, layout_to_write, layouts_of

__all__ = [
    "CHARACTERS",
    "DATA_SYMBOLS",
    "DIGITS",
    "DISTRESS_CHANNELS",
    "END_SYMBOLS",
    "FIRST_COMMAND",
    "FIRST_SYMBOL_SLOT",
    "KIND_BY_FORMAT",
    "LONGEST_CALL",
    "LONG_DOTS",
    "NO_INFORMATION",
    "PARSERS",
    "PHASING_BY_SLOT",
    "POSITION_FOLLOWS",
    "RECEPTION_KEYS",
    "REPEAT_SLOTS",
    "REQUEST",
    "SHORT_DOTS",
    "TYPE_BY_KIND",
    "Alphabet",
    "Format",
    "GeneralCall",
    "band_to_send",
    "call_record",
    "call_slots",
    "expansion_slots",
    "fields",
    "first_breach",
    "from_digits",
    "layout_to_write",
    "layouts",
    "layouts_of",
    "likeliest_band",
    "parse_time",
    "read_expansion",
    "slot_count",
    "split_fields",
    "text",
    "to_digits",
    "values_to_record",
    "write_expansion_of",
]
