"""A 406 MHz message of either generation, from its bits."""

import re
from dataclasses import dataclass, field

from bitstring import Bits

from maritime._support.untyped import Keywords, Record
from maritime.beacon import codes, positions
from maritime.errors import InvalidValue
from maritime.identity import Beacon
from maritime.identity._internal import beacon_layouts as layouts
from maritime.spectrum import Position

NORMAL_SYNC, SELF_TEST_SYNC = "FFFE2F", "FFFED0"  # bits 1 to 24
# Counted from bit 25.
FIRST_DATA_END, FIRST_END, SHORT_END, LONG_END = 61, 82, 88, 120
SECOND_GENERATION_BITS, SECOND_GENERATION_DIGITS, FRACTION = 202, (51, 63), 1 << 15
CANCELLED = {"lat_sign": 1, "lat": 0b11111010}  # an ELT(DT)'s: T.001, A3.3.8.5
CANCELLING_FIELD = 0b1111  # T.018, Table 3.9
NOT_DETAILS = re.compile(
    "(offset_)?(lat|lon)(_.*)?|is_user|marker|spare|ones|has_mmsi|last_six|characters|decimals|mid|mmsi"
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Message:
    """`hex` runs from bit 25; it is None unless all of it is sound. `self_test` is None where that is not known.

    With a `problem`, the identity may still be sound, and the position is then at best `coarse`.
    """

    hex: str | None = None
    beacon: Beacon | None = None
    self_test: bool | None = None
    position: Position | None = None
    coarse: bool = False
    details: Record = field(default_factory=dict)
    problem: str | None = None

    @property
    def ok(self) -> bool:
        return self.problem is None

    def to_record(self) -> Record:
        beacon, position = self.beacon, self.position
        return {
            "status": "ok" if self.ok else "damaged",
            "hex": self.hex,
            "hex_id": beacon and beacon.hex_id,
            "self_test": self.self_test,
            "protocol": beacon and beacon.protocol,
            "mid": beacon and beacon.mid,
            "mmsi": beacon and beacon.mmsi and str(beacon.mmsi),
            "call_sign": beacon and beacon.call_sign,
            "lat": position and round(position.lat, 6),
            "lon": position and round(position.lon, 6),
            "coarse": self.coarse,
            "details": self.details,
            "problem": self.problem,
        }

    def __str__(self) -> str:
        kind = {True: "Self-test", False: "DISTRESS ALERT", None: "Message"}[self.self_test]
        if self.beacon is None:
            return f"Possibly a {kind.lower()}, DAMAGED: {self.problem}"
        beacon = self.beacon
        if self.details.get("is_cancellation"):
            kind = f"{'Self-test' if self.self_test else 'Message'}, a CANCELLATION,"
        elif self.self_test is False and (beacon.protocol.startswith(("test", "orbit")) or self.details.get("is_test")):
            kind = "Test-coded transmission"
        who = f"MMSI {beacon.mmsi}" if beacon.mmsi else beacon.call_sign or f"MID {beacon.mid}"
        where = f"{'roughly ' if self.coarse else ''}{self.position}" if self.position else "no position"
        damage = f"; DAMAGED: {self.problem}" if self.problem else ""
        return f"{kind} from {beacon} ({beacon.protocol.replace('_', ' ')}, {who}): {where}{damage}"


def parse(text: str) -> Message:
    """From hex: 22 or 30 digits of the first generation, with or without the six of its synchronisation; or 51 or 63
    of the second. Nothing is corrected, so a code that does not check makes it damaged.
    """
    digits = re.sub(r"[\s:-]", "", text[:500]).upper().removeprefix("0X")
    if not re.fullmatch("[0-9A-F]+", digits):
        raise InvalidValue(f"{text!r:.40} is not hex")
    if len(digits) in SECOND_GENERATION_DIGITS:
        return _second_generation(Bits(f"0x{digits}"))
    self_test = None
    if 4 * (len(digits) - len(NORMAL_SYNC)) in (SHORT_END, LONG_END):
        sync, digits = digits[: len(NORMAL_SYNC)], digits[len(NORMAL_SYNC) :]
        if sync not in (NORMAL_SYNC, SELF_TEST_SYNC):
            raise InvalidValue(f"a message of that length begins with {NORMAL_SYNC} or {SELF_TEST_SYNC}, not {sync}")
        self_test = sync == SELF_TEST_SYNC
    if 4 * len(digits) not in (SHORT_END, LONG_END):
        raise InvalidValue(
            f"a message has 22, 28, 30, 36, 51 or 63 digits, not {len(digits)}; `maritime mmsi` reads hex IDs"
        )
    return first_generation(Bits(f"0x{digits}"), self_test)


def first_generation(bits: Bits, self_test: bool | None, *, doubt: str | None = None) -> Message:
    """From bit 25 on. `doubt` says what is unsure in the bits after the first code."""
    if codes.FIRST.remainder(bits[:FIRST_END].u):
        return Message(self_test=self_test, problem="its first error check fails")
    layout, values = layouts.layout_of(bits[1:FIRST_DATA_END])
    is_long, has_second = bits[0], bits[0] and len(bits) == LONG_END
    if not is_long:
        bits = bits[:SHORT_END]
    elif not has_second and self_test is False:
        doubt = doubt or "it stops after its first field"
    elif has_second and layout.protocol != "orbitography" and codes.SECOND.remainder(bits[FIRST_END:].u):
        doubt = doubt or "its second error check fails"
    if not doubt and (has_second or not is_long):
        values |= layouts.read(layout.second if is_long else layouts.SHORT_TAIL, bits[FIRST_END:])
        if values.get("freshness") == 0:  # the offsets give way to the operator
            values |= layouts.read(layouts.TRACKING_OPERATOR, bits[FIRST_END:]) | {"has_offset": False}
    position, is_fine = positions.position_in(layout, values)
    if layout.protocol == "distress_tracking" and CANCELLED.items() <= values.items():
        values["is_cancellation"] = True
    return Message(
        hex=None if doubt else bits.hex.upper(),
        beacon=Beacon(_hex_id(bits[1:FIRST_DATA_END], layout)),
        self_test=self_test,
        position=position,
        coarse=bool(position and not is_fine),
        details=_details(values),
        problem=doubt and f"its identity is sound, but {doubt}",
    )


def _hex_id(first: Bits, layout: layouts.Layout) -> str:
    """A location protocol's has the default in place of its position, which is its last fields."""
    position = {name: each for name, each in layout.first.items() if name.startswith(("lat", "lon"))}
    unknown = layouts.write(position, positions.fields_for(layout, None))
    return str((first[: len(first) - len(unknown)] + unknown).hex)


def _details(values: Keywords) -> Record:
    return {
        name: each.strip() if isinstance(each, str) else each
        for name, each in values.items()
        if not NOT_DETAILS.fullmatch(name)
    }


def _second_generation(padded: Bits) -> Message:
    """Two bits fill out its hex: ground stations put them first, and T.018 also shows them last."""
    is_checked = len(padded) > SECOND_GENERATION_BITS + 2
    readings = [padded[2:], padded[:-2]]
    if is_checked:
        readings = [each for each in readings if not codes.SECOND_GENERATION.remainder(each.u)]
    for bits in readings:
        values = layouts.read(layouts.SECOND_HEAD, bits)
        vessel = bits[layouts.width(layouts.SECOND_HEAD) :]
        values |= layouts.read(layouts.SECOND_VESSELS.get(values["id_type"], {"data": "u44"}), vessel)
        values |= layouts.read(layouts.SECOND_TAIL, vessel[44:])
        values["is_cancellation"] = values["ones"] == 0 and values["rotating_field"] == CANCELLING_FIELD
        if not (is_checked or values["is_cancellation"] or values["ones"] == (1 << 14) - 1):
            continue
        if values["rotating_field"] == 0:
            values |= layouts.read(layouts.SECOND_OBJECTIVES, vessel[44 + layouts.width(layouts.SECOND_TAIL) :])
        lat, lon = ((-1 if values[f"{name}_sign"] else 1) * values[name] / FRACTION for name in ("lat", "lon"))
        identity = layouts.write(layouts.SECOND_ID, values | {"one": 1, "code": 0b101}) + vessel[:44]
        return Message(
            hex=padded.hex.upper(),
            beacon=Beacon(identity.hex),
            position=Position(lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 else None,  # noqa: PLR2004
            details=_details(values) | {"is_checked": is_checked},
        )
    return Message(problem="its error check fails" if is_checked else "its fixed bits are wrong")
