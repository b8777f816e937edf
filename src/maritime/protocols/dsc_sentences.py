"""The DSC and DSE sentences, in both directions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from maritime import dsc
from maritime.dsc._internal import (
    FIRST_COMMAND,
    NO_INFORMATION,
    POSITION_FOLLOWS,
    Format,
    band_to_send,
    fields,
    from_digits,
    layout_to_write,
    read_expansion,
    split_fields,
    to_digits,
    write_expansion_of,
)
from maritime.errors import InvalidCall
from maritime.identity._internal import MMSI_DIGITS, is_digits
from maritime.protocols.reports import Draft, Report, as_reported
from maritime.protocols.sentences import Sentence
from maritime.spectrum import Area, Band

SYMBOL_BY_LETTER = {"R": 117, "B": 122, "S": 127}
LETTER_BY_SYMBOL = {symbol: letter for letter, symbol in SYMBOL_BY_LETTER.items()}
DSE_ROOM = 52  # characters for pairs of code and data, in a sentence of 82
SYMBOL_DIGITS, POSITION_DIGITS, TIME_DIGITS = 3, 10, 4
DSC_FIELDS = 11  # of which the last, that says whether a DSE sentence follows, is often left off
OLDER_DSC_FIELDS = (7, 8)  # in a layout that has the address first, and no position
DSE_HEAD_FIELDS = 4  # before the pairs of code and data


def _symbol(text: str) -> int | None:
    """Two digits are the symbol less 100. A few sources write all three."""
    if not text:
        return None
    if not is_digits(text) or len(text) > SYMBOL_DIGITS:
        raise ValueError(f"{text[:20]!r} is not a symbol")
    return int(text) if len(text) == SYMBOL_DIGITS else FIRST_COMMAND + int(text)


def _digits(text: str) -> list[int] | None:
    if text and not (is_digits(text) and len(text) % 2 == 0):
        return [NO_INFORMATION] * max(1, len(text) // 2)  # which no field of digits accepts
    return from_digits(text) or None


def _address(text: str) -> list[int] | None:
    return _digits(f"{text}0" if len(text) == MMSI_DIGITS else text)


def read_dsc(given: Sequence[str], *, line: int | None = None, t: float | None = None) -> tuple[Report, bool]:
    """The report, and whether a DSE sentence is to follow. Raises ValueError if it is not a call at all."""
    if len(given) in OLDER_DSC_FIELDS and len(given[0]) >= MMSI_DIGITS:
        address, specifier, category, nature, first, second, end = given[:7]
        given = (specifier, address, category, nature if specifier == "12" else first, second, "", "", "", nature, end)
    if len(given) < DSC_FIELDS - 1:
        raise ValueError(f"it has {len(given)} fields, not {DSC_FIELDS}")
    specifier, address, category, first, second, place, when, casualty, nature, end, expands = (*given, "")[:DSC_FIELDS]
    draft, kind = Draft(_symbol(specifier), _symbol(category), _address(address)), None
    draft.command("ack", SYMBOL_BY_LETTER.get(end.upper()))
    if draft.is_distress:
        purpose = _symbol(first)
        kind = draft.distress(
            purpose, purpose if draft.is_alert else _symbol(nature), _symbol(second), _address(casualty)
        )
    else:
        draft.command("telecommand", _symbol(first))
        draft.command("telecommand2", _symbol(second))
    if len(unmarked := place.removeprefix(str(POSITION_FOLLOWS))) == POSITION_DIGITS:
        place = unmarked
    if draft.is_distress or len(place) == POSITION_DIGITS:
        draft.read(fields.POSITION, _digits(place))
    elif place:
        _read_working(draft, _digits(place) or [])
    if when and draft.format is Format.AUTO_SERVICE:
        draft.values["number"] = when if is_digits(when) else None
    elif draft.is_distress or len(when) == TIME_DIGITS:
        draft.read(fields.TIME, _digits(when))
    return draft.report(kind, line=line, t=t), expands.upper() == "E"


def _read_working(draft: Draft, symbols: list[int]) -> None:
    is_fine = f"{symbols[0]:02d}".startswith("4")  # M.493 Table A1-5
    element = fields.fine_frequency if is_fine else fields.frequency
    length = fields.FINE_ELEMENT_SYMBOLS if is_fine else fields.ELEMENT_SYMBOLS
    draft.read(element("rx"), symbols[:length])
    draft.read(element("tx"), symbols[length:])


def expanded(report: Report, pairs: Sequence[tuple[int, str]], *, refine: bool = True) -> Report:
    """With what pairs of M.821 specifier and digits add. A bad pair never spoils the call."""
    values, notes, symbols, sound = dict(report.values), report.notes, list[int](), list[tuple[int, str]]()
    for specifier, data in pairs:
        try:
            part = [specifier, *([100 + int(data[1:])] if data[:1] == "C" else _digits(data) or [NO_INFORMATION])]
            if part[1] == NO_INFORMATION and data not in ("", "C26"):
                raise ValueError("it is not digits")
            fractions, _ = read_expansion(part)
            if fractions and values.get("position") and refine:
                values["position"] = fields.read_position(fields.write_position(values["position"]), fractions)
                values["enhanced_position"] = True
            symbols += part
            sound.append((specifier, data))
        except ValueError as problem:
            notes += (f"its expansion {specifier} is unreadable, and is ignored: {problem}",)
    return replace(report, values=values | {"expansion": read_expansion(symbols)[1]}, notes=notes, _pairs=sound)


def read_dse(given: Sequence[str]) -> tuple[str, bool, list[tuple[int, str]]]:
    """The nine digits that it belongs to, whether it is the last of its series, and its pairs."""
    if len(given) < DSE_HEAD_FIELDS:
        raise ValueError(f"it has {len(given)} fields, not at least 6")
    pairs = [(_symbol(code) or 0, data) for code, data in zip(given[4::2], given[5::2], strict=False) if code]
    return given[3][:9], given[0].lstrip("0") == given[1].lstrip("0"), pairs


def reported_fields(call: dsc.Call, band: Band | str | None) -> tuple[dict[str, list[int]], list[tuple[int, str]]]:
    """The call's symbols by field, with its one address; and the pairs of its expansion."""
    if not isinstance(call, dsc.Call):
        raise InvalidCall("call", "only a sound DSC call is reported")
    band = band_to_send(call, band)
    layout, values = layout_to_write(call, band), vars(call)
    symbols = {field.name: list(field.write(values, band)) for field in layout.fields}
    symbols = {name: each for name, each in symbols.items() if len(each) == 1 or set(each) != {NO_INFORMATION}}
    symbols |= {"format": [int(layout.format)], "address": symbols["to" if isinstance(call.to, Area) else "sender"]}
    pairs = [
        (field.value, to_digits(data) if data[0] < FIRST_COMMAND else f"C{data[0] - FIRST_COMMAND}")
        for field, data in split_fields(write_expansion_of(call)[:-2])
        if max(data) < FIRST_COMMAND or len(data) == 1
    ]
    return symbols, pairs


def call_sentences(call: dsc.Call, *, band: Band | str | None = None, talker: str = "CD") -> list[Sentence]:
    """What a radio puts out on receiving the call: a DSC sentence, then any DSE sentences."""
    symbols, pairs = reported_fields(call, band)
    return _sentences(symbols | {"ack": [call.ack.value]}, pairs, getattr(call, "number", None), talker)


def report_sentences(report: Report) -> list[Sentence]:
    """What a radio reported, in NMEA 0183 or NMEA 2000, as a DSC sentence and any DSE sentences."""
    values, (symbols, pairs) = report.values, as_reported(report)
    pairs = [pair for pair in pairs if pair[0] != dsc.ExpansionField.POSITION.value]
    position = values.get("position")
    if position or report.kind.startswith("distress"):
        symbols["position"] = fields.write_position(position)
        symbols["fix_time_utc"] = fields.TIME.write({"fix_time_utc": values.get("fix_time_utc")}, Band.VHF)
        symbols |= {"rx": (), "tx": ()}  # the sentence has one field for them all
    if position and values.get("enhanced_position"):
        pairs.insert(0, (dsc.ExpansionField.POSITION.value, to_digits(fields.write_fractions(position))))
    return _sentences(symbols, pairs, values.get("number"), "CD")


def _sentences(
    symbols: Mapping[str, Sequence[int]], pairs: Sequence[tuple[int, str]], number: str | None, talker: str
) -> list[Sentence]:
    def code(*names: str) -> str:
        return next((f"{symbols[name][0] - 100:02d}" for name in names if name in symbols), "")

    def digits(*names: str) -> str:
        given = (symbols.get(name, []) for name in names)
        return "".join(to_digits(each) for each in given if fields.DIGITS.issuperset(each))

    is_alert, end = symbols["format"][0] == Format.ALERT, symbols.get("ack", [dsc.Ack.NONE.value])[0]
    body = (
        *(code("format"), digits("address"), code("category") or ("12" if "nature" in symbols else "")),
        *(code("telecommand", "purpose", "nature"), code("telecommand2", "mode")),
        *(digits("position", "rx", "tx"), number or digits("fix_time_utc")),
        *(digits("casualty"), "" if is_alert else code("nature")),
        *(LETTER_BY_SYMBOL[end], "E" if pairs else ""),
    )
    groups: list[list[str]] = []
    for specifier, data in pairs:
        if not groups or len(",".join([*groups[-1], "00", data])) > DSE_ROOM:
            groups.append([])
        groups[-1] += [f"{specifier - 100:02d}", data]
    heads = ((str(len(groups)), str(number), "A", digits("address")) for number in range(1, len(groups) + 1))
    return [
        Sentence(f"{talker}DSC", body),
        *(Sentence(f"{talker}DSE", (*head, *group)) for head, group in zip(heads, groups, strict=True)),
    ]
