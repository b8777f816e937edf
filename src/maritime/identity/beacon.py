"""The 15-digit hex ID of a 406 MHz beacon: bits 26 to 85 of its message (Cospas-Sarsat C/S T.001, Annex A)."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from maritime._support.untyped import Keywords
from maritime.errors import InvalidValue
from maritime.identity.forms import MMSI_DIGITS
from maritime.identity.mmsi import Mmsi, is_digits

if TYPE_CHECKING:
    from bitstring import Bits

USER_PROTOCOLS = (  # by bits 37 to 39
    "orbitography",
    "aviation_user",
    "maritime_user",
    "serial_user",
    "national_user",
    "second_generation",
    "call_sign_user",
    "test_user",
)
LOCATION_PROTOCOLS = {  # by bits 37 to 40
    0b0010: "standard_location_mmsi",
    0b1100: "ship_security",
    0b1101: "return_link",
    0b1001: "distress_tracking",
    **dict.fromkeys((0b0011, 0b0101), "standard_location_aviation"),
    **dict.fromkeys((0b0100, 0b0110, 0b0111), "standard_location_serial"),
    **dict.fromkeys((0b1000, 0b1010, 0b1011), "national_location"),
    **dict.fromkeys((0b1110, 0b1111), "test_location"),
}
# The modified Baudot code is the telegraph alphabet, after a bit that is 1 for letters.
_FIGURES, _LETTERS = "?5?9??????4?80??3????6?/-2??71??", "?T?O HNM?LRGIPCVEZDBSYFXAWJ?UQK?"
_CHARACTERS = _FIGURES + _LETTERS
_DECIMAL_CHARACTERS = "0123456789 ?????"
RETURN_LINK_HAS_MMSI = 0b1111  # in place of the maker's number

# The fields of each layout from bit 26 on, in bitstring's notation.
_USER = {"is_user": "bool", "mid": "u10", "protocol": "u3"}
_LOCATION = {"is_user": "bool", "mid": "u10", "protocol": "u4"}
LAYOUTS = {
    "maritime_user": _USER | {"characters": "bits36", "number": "bits6"},
    "call_sign_user": _USER | {"characters": "bits24", "decimals": "bits12", "number": "bits6"},
    "standard_location_mmsi": _LOCATION | {"last_six": "u20", "number": "u4"},
    "ship_security": _LOCATION | {"last_six": "u20"},
    "return_link": _LOCATION | {"beacon_type": "u2", "marker": "u4", "last_six": "u20"},
}


def _text(bits: "Bits", alphabet: str = _CHARACTERS) -> str:
    width = (len(alphabet) - 1).bit_length()
    return "".join(alphabet[character.u] for character in bits.cut(width))


@dataclass(frozen=True, slots=True)
class Beacon:
    """`mmsi` and `call_sign` are None where the protocol carries something else, such as a serial number."""

    hex_id: str

    def __post_init__(self) -> None:
        if not (isinstance(self.hex_id, str) and re.fullmatch("[0-9A-Fa-f]{15}", self.hex_id)):
            raise InvalidValue(f"{self.hex_id!r:.40} is not a beacon's hex ID, which is 15 of 0 to 9 and A to F")
        object.__setattr__(self, "hex_id", self.hex_id.upper())

    def __str__(self) -> str:
        return self.hex_id

    def _read(self, layout: dict[str, str]) -> Keywords:
        from bitstring import Bits

        return dict(zip(layout, Bits(f"0x{self.hex_id}").unpack(", ".join(layout.values())), strict=True))

    @property
    def mid(self) -> int:
        return int(self._read(_USER)["mid"])

    @property
    def protocol(self) -> str:
        if (fields := self._read(_USER))["is_user"]:
            return USER_PROTOCOLS[int(fields["protocol"])]
        return LOCATION_PROTOCOLS.get(self._read(_LOCATION)["protocol"], "spare")

    @property
    def mmsi(self) -> Mmsi | None:
        """The country code is its MID, and only the last six digits are coded."""
        protocol = self.protocol
        fields = self._read(LAYOUTS.get(protocol, _USER))
        if protocol == "maritime_user":
            last_six = _text(fields["characters"])
        elif "last_six" in fields and (protocol != "return_link" or fields["marker"] == RETURN_LINK_HAS_MMSI):
            last_six = f"{fields['last_six']:06d}"
        else:
            return None
        return Mmsi(digits) if is_digits(digits := f"{fields['mid']:03d}{last_six}", MMSI_DIGITS) else None

    @property
    def call_sign(self) -> str | None:
        protocol = self.protocol
        fields = self._read(LAYOUTS.get(protocol, _USER))
        if protocol == "call_sign_user":
            return (_text(fields["characters"]) + _text(fields["decimals"], _DECIMAL_CHARACTERS)).strip()
        return _text(fields["characters"]).strip() if protocol == "maritime_user" and not self.mmsi else None

    @property
    def number(self) -> str | None:
        """Which of the vessel's beacons this is."""
        fields = self._read(LAYOUTS.get(self.protocol, _USER))
        if "number" not in fields:
            return None
        return _text(fields["number"]) if fields["is_user"] else str(fields["number"])
