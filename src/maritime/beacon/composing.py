"""First-generation messages, from their fields."""

from bitstring import Bits

from maritime._support.untyped import Keywords
from maritime.beacon import codes, positions
from maritime.beacon.messages import Message, first_generation
from maritime.errors import InvalidValue
from maritime.identity import Mmsi
from maritime.identity._internal import beacon_layouts as layouts
from maritime.spectrum import Position

PROTOCOLS = tuple(
    dict.fromkeys(each.protocol for each in layouts.LAYOUTS if each.protocol not in ("spare", "second_generation"))
)
CALL_SIGN_LETTERS, CALL_SIGN_DIGITS = 4, 3


def compose(
    protocol: str,
    *,
    mmsi: Mmsi | None = None,
    call_sign: str | None = None,
    position: Position | None = None,
    long: bool | None = None,
    self_test: bool = True,
    **fields: int | str,
) -> Message:
    """`fields` are those that `Message.details` shows, and `mid`; the rest are zero.

    A user protocol's message is short unless it has a position, or is said to be `long`.
    """
    if protocol not in PROTOCOLS:
        raise InvalidValue(f"{protocol!r:.40} is not a protocol; they are {', '.join(PROTOCOLS)}")
    values: Keywords = _identity(protocol, mmsi, call_sign) | fields
    if "mid" not in values:
        raise InvalidValue("give an mmsi, or the mid of the beacon's country")
    layout = _layout(protocol, values)
    long = bool(layout.grid or position or "more" in values) if long is None else long
    tail = layout.second if long else layouts.SHORT_TAIL
    if (layout.grid and not long) or (position and "lat" not in layout.first | tail):
        raise InvalidValue("a location protocol needs a long message; and a position needs one whose protocol has room")
    if stray := values.keys() - layout.first.keys() - tail.keys():
        raise InvalidValue(f"a {'long' if long else 'short'} message has no {', '.join(sorted(stray))}")
    values = {"number": "0" if layout.first.get("number") == "t6" else 0} | layout.usual | values
    values |= layout.fixed | positions.fields_for(layout, position)
    bits = _checked(Bits(f"bool={long}") + layouts.write(layout.first, values), codes.FIRST)
    second = layouts.write(tail, values)
    return first_generation(bits + (_checked(second, codes.SECOND) if long else second), self_test)


def _checked(data: Bits, code: codes.Code) -> Bits:
    return data + Bits(f"u{code.checks}={code.check_bits(data.u)}")


def _identity(protocol: str, mmsi: Mmsi | None, call_sign: str | None) -> Keywords:
    if mmsi and call_sign:
        raise InvalidValue("a beacon carries an MMSI or a call sign, not both")
    if mmsi:
        mid, rest = int(mmsi.digits[:3]), mmsi.digits[3:]
        return {"mid": mid} | ({"characters": rest} if protocol == "maritime_user" else {"last_six": int(rest)})
    if call_sign and protocol == "call_sign_user":
        letters, digits = call_sign[:CALL_SIGN_LETTERS], call_sign[CALL_SIGN_LETTERS:]
        return {"characters": letters.ljust(CALL_SIGN_LETTERS), "decimals": digits.ljust(CALL_SIGN_DIGITS)}
    return {"characters": call_sign} if call_sign else {}


def _layout(protocol: str, values: Keywords) -> layouts.Layout:
    candidates = [each for each in layouts.LAYOUTS if each.protocol == protocol]
    for each in candidates:
        names = each.first | each.second | layouts.SHORT_TAIL
        if values.keys() <= names.keys() and all(
            values.get(name, value) == value for name, value in each.fixed.items()
        ):
            return each
    shown = dict.fromkeys(
        name
        for each in candidates
        for name in each.first | each.second
        if not name.startswith(("lat", "lon", "offset"))
    )
    raise InvalidValue(f"{protocol} has no layout with {', '.join(values)}; its fields are among {', '.join(shown)}")
