"""Calls -> symbols."""

from maritime.dsc.calls import Atis, Call, GeneralCall, message_of
from maritime.dsc.expansion import ExpansionField, write_expansion
from maritime.dsc.symbols import Ack, Category
from maritime.dsc.tables import Message2
from maritime.dsc.wire.fields import write_fractions
from maritime.dsc.wire.framing import LONG_DOTS, SHORT_DOTS, error_check
from maritime.dsc.wire.layouts import layout_to_write
from maritime.identity import Kind, Mmsi
from maritime.spectrum import Band


def write_call(call: Call | Atis, band: Band) -> tuple[int, ...]:
    """The symbols that the call's fields give, from the first format specifier to the ECC."""
    layout = layout_to_write(call, band)
    values = {"ack": Ack.NONE} | vars(call)
    content = [int(layout.format)]
    for field in layout.fields:
        content += field.write(values, band)
    return (content[0], *content, error_check(content))


def write_expansion_of(call: Call | Atis) -> tuple[int, ...]:
    """The expansion with its end of sequence and ECC, or nothing if the call has no use for one."""
    if isinstance(call, Atis):
        return ()
    content = write_expansion(call.expansion) if call.expansion else []
    refinable = not isinstance(call, GeneralCall) or message_of(call) is Message2.REPORT  # Table A1-4.11
    if call.position and call.enhanced_position and refinable and content[:1] != [ExpansionField.POSITION.value]:
        content = [ExpansionField.POSITION.value, *write_fractions(call.position), *content]
    return (*content, call.ack.value, error_check([*content, call.ack.value])) if content else ()


def dot_count(call: Call | Atis, band: Band) -> int:
    """The long pattern lets a ship's scanning receiver stop on the frequency (M.493-16 Annex 1, 3.4)."""
    if band is Band.VHF or isinstance(call, Atis):
        return SHORT_DOTS
    if call.category is Category.ACS:
        return LONG_DOTS
    if isinstance(call.to, Mmsi) and (call.ack is Ack.GIVEN or call.to.kind is Kind.COAST):
        return SHORT_DOTS
    return LONG_DOTS
