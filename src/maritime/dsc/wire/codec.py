"""Calls <-> symbols <-> bits."""

from collections.abc import Sequence

from maritime.dsc import rules
from maritime.dsc.calls import Atis, Call, DamagedCall, outline_of
from maritime.dsc.expansion import ExpansionField
from maritime.dsc.permissions import likeliest_band
from maritime.dsc.wire.decoding import call_length, decode
from maritime.dsc.wire.encoding import dot_count, write_call, write_expansion_of
from maritime.dsc.wire.framing import FIRST_SYMBOL_SLOT, MOST_SYMBOLS, Frame, merge_copies, slot_count, slots_of
from maritime.errors import InvalidCall
from maritime.spectrum import Band

AnyCall = Call | Atis | DamagedCall


def band_to_send(call: AnyCall | Frame, band: Band | str | None) -> Band:
    """The band asked for; or else the first on which the call may go, VHF before HF."""
    if band:
        return Band(band)
    return likeliest_band(call) if isinstance(call, Call) else Band.VHF


def frame(call: Call | Atis, *, band: Band | str | None = None) -> Frame:
    """The call as it goes on the air. Raises `InvalidCall` if the tables forbid it on that band."""
    if not isinstance(call, Call | Atis):
        damaged = isinstance(call, DamagedCall)
        raise InvalidCall("call", "a call with errors is never sent on" if damaged else f"{call!r} is not a call")
    band = band_to_send(call, band)
    if isinstance(call, Atis) and band is not Band.VHF and not call.irregular:
        raise InvalidCall("band", "ATIS is sent only on VHF")
    if isinstance(call, Call) and not call.irregular:
        rules.allowed_rows(outline_of(call), band)
    symbols, expansion = _verbatim(call, band) or (write_call(call, band), write_expansion_of(call))
    return Frame(symbols, expansion, dot_count(call, band))


def encode(call: Call | Atis, *, band: Band | str | None = None) -> list[int]:
    """The call's symbols, from the first format specifier to the ECC. `frame` has the expansion too."""
    return list(frame(call, band=band).symbols)


def _verbatim(call: Call | Atis, band: Band) -> tuple[tuple[int, ...], tuple[int, ...]] | None:
    """The symbols as they were heard, unless the call has been changed or moved to another band since."""
    if not call.verbatim or (call.band and (call.band is Band.VHF) != (band is Band.VHF)):
        return None
    heard = decode(call.verbatim, band=band)
    if heard != call or getattr(heard, "enhanced_position", None) != getattr(call, "enhanced_position", None):
        return None
    length = call_length(call.verbatim)
    return call.verbatim[:length], call.verbatim[length:]


def decode_bits(bits: Sequence[int], *, band: Band | str | None = None) -> AnyCall | None:
    """Read one call from bits that are already decided, or None if they hold no phasing.

    For audio, `maritime.modem` does far better than any bit slicer could.
    """
    slots = slots_of(bits)
    if slots is None:
        return None
    symbols = merge_copies(slots[FIRST_SYMBOL_SLOT:])
    length = call_length(symbols)
    expansion = merge_copies(slots[slot_count(length) :])[: MOST_SYMBOLS - length]
    expands = any(expansion[:1] == [field.value] for field in ExpansionField)
    return decode(symbols[:length] + (expansion if expands else []), band=band)
