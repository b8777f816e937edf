"""The forms in which gateways and loggers write NMEA 2000 as text: how each is recognised, and how it is read."""

import base64
import re
from collections.abc import Callable
from typing import NamedTuple

from maritime.protocols.can import FRAME_BYTES, NGT1_HEAD_BYTES, pgn_of

_HEX = rb"[0-9A-Fa-f]"
_CAN_ID = rb"(?P<id>%b{8})" % _HEX
_FRAME = rb"(?P<data>(?: +%b{2}\b){0,8})" % _HEX


class LineForm(NamedTuple):
    """The pattern's groups are `data`, and either a CAN `id`, or a `pgn` in `base` with perhaps a `source`.

    `decode` gives one frame of a fast packet, or a whole message. A `length` group is held against it.
    """

    name: str
    pattern: re.Pattern[bytes]
    base: int = 16
    decode: Callable[[bytes], bytes] = lambda text: bytes.fromhex(text.replace(b",", b" ").decode())
    either_way_round: bool = False

    def pgn(self, found: re.Match[bytes]) -> int:
        parts = found.groupdict()
        if "id" in parts:
            return pgn_of(int(parts["id"], 16))
        if "pgn_bytes" in parts:
            return int.from_bytes(bytes.fromhex(parts["pgn_bytes"].decode()), "little")
        return int(parts["pgn"], self.base)

    def source(self, found: re.Match[bytes]) -> int:
        parts = found.groupdict()
        return int(parts["id"][-2:], 16) if "id" in parts else int(parts.get("source", b"0"), self.base)

    def data(self, found: re.Match[bytes]) -> bytes:
        """Raises ValueError if it is damaged."""
        data, stated = self.decode(found["data"]), found.groupdict().get("length")
        if stated and int(stated) != len(data):
            raise ValueError(f"it has {len(data)} bytes, not {int(stated)}")
        return data


def _opencpn_payload(text: bytes) -> bytes:
    """It keeps a message as an NGT-1 frames it; but from other gateways, with a false length and checksum."""
    message = bytes.fromhex(text.decode())
    payload, stated = message[NGT1_HEAD_BYTES:], message[NGT1_HEAD_BYTES - 1]
    if len(payload) < stated or stated <= FRAME_BYTES:
        raise ValueError(f"it has {len(payload)} bytes, not {stated}")
    return payload[:stated]


def _form(name: str, pattern: bytes, **options: object) -> LineForm:
    return LineForm(name, re.compile(pattern), **options)  # type: ignore[arg-type]


# These are whole sentences, whose checksum has been verified.
SENTENCE_FORMS = (
    _form("$PCDIN", rb"PCDIN,(?P<pgn>%b{6}),%b{1,8},(?P<source>%b{2}),(?P<data>[^,]*)$" % ((_HEX,) * 3)),
    # A MiniPlex sends the bytes last first, and other makers do not.
    _form(
        "$MXPGN",
        rb"..PGN,(?P<pgn>%b{6}),%b{2}(?P<source>%b{2}),(?P<data>[^,]*)$" % ((_HEX,) * 3),
        either_way_round=True,
    ),
)
LINE_FORMS = (
    _form(
        "canboat",
        rb",[0-7],(?P<pgn>[0-9]{4,6}),(?P<source>[0-9]{1,3}),[0-9]{1,3},"
        rb"(?P<length>[0-9]{1,3}),(?P<data>[0-9A-Fa-f, ]+)",
        base=10,
    ),
    _form("candump", rb"(?:\b|<0x)%b>? +\[0?(?P<length>[0-8])\]%b" % (_CAN_ID, _FRAME)),
    _form("candump", rb"\b%b#(?P<data>%b*)" % (_CAN_ID, _HEX)),
    _form("Yacht Devices", rb"(?:\b[RT]|can[0-9]) +%b(?= %b{2}\b)%b" % (_CAN_ID, _HEX, _FRAME)),
    _form(
        "Actisense N2K ASCII",
        rb"\bA[0-9]{6}(?:\.[0-9]+)? (?P<source>%b{2})%b{3} (?P<pgn>%b{5}) (?P<data>\S*)" % ((_HEX,) * 3),
    ),
    _form(
        "iKonvert",
        rb"!PDGY,(?P<pgn>[0-9]{1,6}),(?:[0-7],[0-9]{1,3},)?[0-9]{1,3},(?:[0-9.]+,)?(?P<data>[A-Za-z0-9+/=]+)\s*$",
        base=10,
        decode=lambda text: base64.b64decode(text, validate=True),
    ),
    _form(
        "OpenCPN",
        rb'(?:^|[,;\t]) *"?(?P<data>93(?: ?%b{2}){2}(?P<pgn_bytes>(?: ?%b{2}){3})(?: ?%b{2}){7,})' % ((_HEX,) * 3),
        decode=_opencpn_payload,
    ),
    _form("OpenCPN", rb"PGN: (?P<pgn>[0-9]{1,6}) \[(?P<data>[0-9A-Fa-f ]*)\]", base=10),
)


def recognise(text: bytes, forms: tuple[LineForm, ...] = LINE_FORMS) -> tuple[LineForm, re.Match[bytes]] | None:
    return next(((form, found) for form in forms if (found := form.pattern.search(text))), None)
