"""Symbols -> calls. Whatever was sent comes out, with a note for each thing that is odd about it."""

from dataclasses import fields
from functools import cache
from typing import cast

from maritime._support.untyped import Keywords
from maritime.dsc import permissions
from maritime.dsc.calls import TYPE_BY_KIND, Atis, Call, DamagedCall
from maritime.dsc.digits import marked_digits
from maritime.dsc.expansion import read_expansion
from maritime.dsc.symbols import END_SYMBOLS, J3E_TELEPHONY, Ack, Category, Format, Telecommand
from maritime.dsc.wire.encoding import write_call, write_expansion_of
from maritime.dsc.wire.fields import ELEMENT_SYMBOLS, read_position, write_position
from maritime.dsc.wire.framing import Heard, ecc_holds, error_check, require_symbols
from maritime.dsc.wire.layouts import ACKNOWLEDGEMENT, Layout, layout_to_read
from maritime.errors import InvalidCall
from maritime.spectrum import Band, VhfChannel

KIND_BY_FORMAT = {format: format.name.lower() for format in Format} | {Format.ALERT: "distress_alert"}
BAND_BY_MODE = {
    **dict.fromkeys((Telecommand.TELEPHONY.value, Telecommand.DUPLEX.value), Band.VHF),
    **dict.fromkeys((J3E_TELEPHONY, Telecommand.FEC.value, Telecommand.ARQ.value), Band.HF),
}
ESSENTIAL = frozenset({"sender", "to", "atis", "ack"})  # without these there is nothing to act on
DIGIT_FIELDS = frozenset(
    ["sender", "to", "casualty", "atis", "position", "fix_time_utc", "rx", "tx", "number", "duration"]
)


def decode(symbols: Heard, *, band: Band | str | None = None) -> Call | Atis | DamagedCall:
    """Read a call from its first format specifier on; an expansion may follow its ECC.

    None stands for a lost symbol. Without a `band`, the call's own content tells it where it can.
    """
    symbols = list(symbols)
    require_symbols("symbols", symbols, lost_allowed=True)
    layout = _layout(symbols)
    if layout is None:
        return DamagedCall(
            kind=None, symbols=tuple(symbols), values={}, partial={}, notes=("no known format specifier",)
        )
    heard = (symbols + [None] * layout.length)[: layout.length]
    if layout.format not in (Format.ALERT, Format.ALL_SHIPS):  # only these must be seen twice (4.2)
        heard[:2] = [int(layout.format)] * 2

    values, partial, notes = _read_fields(layout, heard)
    kind = _kind(layout.format, values)
    if damage := _damage(heard, values, layout):
        return DamagedCall(kind=kind, symbols=tuple(heard), values=values, partial=partial, notes=(damage, *notes))
    whole = tuple(cast("list[int]", heard))
    expansion = _apply_expansion(symbols[layout.length :], values, notes)
    return _build(kind, values, notes, whole, expansion, Band(band) if band else _band(layout, whole, values))


def call_length(symbols: Heard) -> int:
    """How many of the symbols belong to the call, rather than to its expansion."""
    layout = _layout(symbols)
    return layout.length if layout else 2


def _layout(symbols: Heard) -> Layout | None:
    specifiers = [symbol for symbol in set(symbols[:2]) if symbol is not None]
    if len(specifiers) != 1 or specifiers[0] not in KIND_BY_FORMAT:
        return None
    return layout_to_read(Format(specifiers[0]), symbols)


def _read_fields(layout: Layout, symbols: Heard) -> tuple[Keywords, dict[str, str], list[str]]:
    values: Keywords = {}
    partial: dict[str, str] = {}
    notes = []
    for field, place in layout.places:
        heard = cast("list[int]", symbols[place])  # unless one is lost
        try:
            if None not in heard:
                values |= field.read(heard)
                continue
        except ValueError as problem:
            shown = " ".join(f"{symbol:02d}" for symbol in heard)
            notes.append(f"{field.name.replace('_', ' ')} {shown} is unreadable: {problem}".replace("  ", " "))
        values[field.name] = None
        if field.name in DIGIT_FIELDS:
            partial[field.name] = marked_digits(heard)
    return values, partial, notes


def _kind(format: Format, values: Keywords) -> str | None:
    if "purpose" not in values:
        return KIND_BY_FORMAT[format]
    if values["purpose"] is None:
        return None
    if values["purpose"] == ACKNOWLEDGEMENT:  # 8.6
        cancels = values["sender"] is not None and values["sender"] == values["casualty"]
        return "distress_cancel" if cancels else "distress_ack"
    values["as_group"] = format is Format.GROUP
    return "distress_relay_ack" if values["ack"] is Ack.GIVEN else "distress_relay"


def _damage(symbols: Heard, values: Keywords, layout: Layout) -> str | None:
    lost = symbols.count(None)
    if lost == 1 and None not in symbols[:2]:
        # Filling the gap would use up the only check, so the value is no more than a hint.
        hint = error_check(filter(None, symbols[1:]))
        return f"symbol {symbols.index(None) + 1} is lost; if the rest are right, the ECC makes it {hint}"
    if lost:
        return f"{lost} symbol{'s are' if lost > 1 else ' is'} lost"
    if not ecc_holds(symbols):
        return "the ECC does not agree, so any symbol may be wrong"
    unread = [field.name for field in layout.fields if field.name in ESSENTIAL and values[field.name] is None]
    return f"'{unread[0]}' cannot be read" if unread else None


def _apply_expansion(tail: Heard, values: Keywords, notes: list[str]) -> tuple[int, ...]:
    """Add what follows the ECC to the values, and return its symbols. A bad one never spoils the call."""
    values["enhanced_position"] = False
    if not tail:
        return ()
    start = next((n for n, symbol in enumerate(tail) if symbol not in END_SYMBOLS), len(tail))
    if not set(tail[start:]) - {None}:
        return ()
    end = next((n + 2 for n in range(start, len(tail)) if tail[n] in END_SYMBOLS), len(tail) + 1)
    if end > len(tail) or not ecc_holds([None, *tail[start:end]]):
        notes.append("its expansion was damaged or cut off, and is ignored")
        return ()
    symbols = tuple(cast("list[int]", tail[start:end]))
    try:
        fractions, expansion = read_expansion(symbols[:-2])
        if fractions and values.get("position"):
            values["position"] = read_position(write_position(values["position"]), fractions)
            values["enhanced_position"] = True
    except ValueError as problem:
        notes.append(f"its expansion is unreadable, and is ignored: {problem}")
    else:
        values["expansion"] = expansion
    return symbols


def _band(layout: Layout, symbols: tuple[int, ...], values: Keywords) -> Band | None:
    if working := values.get("rx") or values.get("tx"):  # surer than the mode, which some MF/HF sets give wrongly
        return Band.VHF if isinstance(working, VhfChannel) else Band.HF
    for field, place in layout.places:
        if field.name in ("mode", "telecommand") and (band := BAND_BY_MODE.get(symbols[place.start])):
            return band
    if layout.format is Format.AUTO_SERVICE and not layout.irregular:
        message_symbols = sum(len(field.alphabets) for field in layout.fields[5:-2])
        return Band.VHF if message_symbols == ELEMENT_SYMBOLS else Band.HF
    return None


@cache
def _arguments(kind: str) -> frozenset[str]:
    return frozenset(field.name for field in fields(TYPE_BY_KIND[kind]) if field.init)


def _build(
    kind: str | None,
    values: Keywords,
    notes: list[str],
    symbols: tuple[int, ...],
    expansion: tuple[int, ...],
    band: Band | None,
) -> Call | Atis:
    call_type = TYPE_BY_KIND[str(kind)]
    if "mode" in values:
        values["mode"] = values["mode"] or Telecommand.TELEPHONY  # Annex 4, 3.2.3
    if "declined" in values:
        values["declined"] = bool(values["declined"])  # an unreadable refusal is none, and has its note
    if kind == "auto_service":
        values.setdefault("number", None)
    arguments = {name: value for name, value in values.items() if name in _arguments(call_type.kind)}
    call = call_type(**arguments, band=band, irregular=True)
    band = permissions.likeliest_band(call) if isinstance(call, Call) else Band.VHF
    reproduced = write_call(call, band) == symbols

    # The call is still private to this function, so it may be finished in place.
    if isinstance(call, Call):
        object.__setattr__(call, "ack", values["ack"])
        breach = permissions.first_breach(call, band)
        object.__setattr__(call, "irregular", breach is not None)
        notes += _oddities(call, breach, explained=bool(notes))
    else:
        object.__setattr__(call, "irregular", False)
    if not reproduced and not notes:
        notes.append(f"not coded as M.493-16 prescribes for {band.name}")
    is_unnamed = any(name in values and values[name] is None for name in ("category", "nature"))  # so not in a record
    if not reproduced or is_unnamed or write_expansion_of(call) != expansion:
        object.__setattr__(call, "verbatim", symbols + expansion)
    object.__setattr__(call, "notes", tuple(notes))
    return call


def _oddities(call: Call, breach: InvalidCall | None, *, explained: bool) -> list[str]:
    notes = list(permissions.remarks(call))
    if breach and call.category is Category.ACS and breach.field in ("category", "telecommand2"):
        notes.append("category 106 outside ACS: older equipment means ship's business")
    elif breach and not (explained and "unassigned" in breach.problem):
        notes.append(f"outside the call tables: {breach}".partition("; ")[0])  # without the remedy
    return notes
