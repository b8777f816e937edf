"""The hex ID of a 406 MHz beacon: 15 digits of C/S T.001 Annex A, or 23 of T.018 for the second generation."""

import re
from dataclasses import dataclass

from maritime._support.untyped import Keywords
from maritime.errors import InvalidValue
from maritime.identity import beacon_layouts as layouts
from maritime.identity.forms import MMSI_DIGITS
from maritime.identity.mmsi import Mmsi, is_digits

FIRST_DIGITS, SECOND_GENERATION = 15, "second_generation"
NO_MMSI = 111_111  # T.018, Table 3.1


@dataclass(frozen=True, slots=True)
class Beacon:
    """`mmsi` and `call_sign` are None where the protocol carries something else, such as a serial number."""

    hex_id: str

    def __post_init__(self) -> None:
        if not (isinstance(self.hex_id, str) and re.fullmatch("[0-9A-Fa-f]{15}([0-9A-Fa-f]{8})?", self.hex_id)):
            raise InvalidValue(f"{self.hex_id!r:.40} is not a beacon's hex ID, which is 15 or 23 of 0 to 9 and A to F")
        object.__setattr__(self, "hex_id", self.hex_id.upper())
        if len(self.hex_id) > FIRST_DIGITS and self.protocol != SECOND_GENERATION:
            raise InvalidValue(f"{self.hex_id} lacks the fixed bits of a 23-digit hex ID (C/S T.018, Table 3.11)")

    def __str__(self) -> str:
        return self.hex_id

    def _read(self) -> tuple[str, Keywords]:
        from bitstring import Bits

        bits = Bits(f"0x{self.hex_id}")
        layout, fields = layouts.layout_of(bits[: 4 * FIRST_DIGITS])
        if len(self.hex_id) > FIRST_DIGITS and layout.protocol == SECOND_GENERATION:
            fields |= layouts.read(
                layouts.SECOND_VESSELS.get(fields["id_type"], {"data": "u44"}), bits[layouts.width(layouts.SECOND_ID) :]
            )
        return layout.protocol, fields

    @property
    def mid(self) -> int:
        return int(self._read()[1]["mid"])

    @property
    def protocol(self) -> str:
        return self._read()[0]

    @property
    def mmsi(self) -> Mmsi | None:
        """In the first generation the country code is its MID, and only the last six digits are coded."""
        protocol, fields = self._read()
        if protocol == "maritime_user":
            digits = f"{fields['mid']:03d}{fields['characters']}"
        elif "last_six" in fields:
            digits = f"{fields['mid']:03d}{fields['last_six']:06d}"
        else:
            digits = "" if fields.get("mmsi", NO_MMSI) == NO_MMSI else f"{fields['mmsi']:09d}"
        return Mmsi(digits) if is_digits(digits, MMSI_DIGITS) else None

    @property
    def call_sign(self) -> str | None:
        fields = self._read()[1]
        written = fields.get("call_sign") or fields.get("characters", "") + fields.get("decimals", "")
        return None if self.mmsi else str(written).strip() or None

    @property
    def number(self) -> str | None:
        """Which of the vessel's beacons this is."""
        return None if (number := self._read()[1].get("number")) is None else str(number)
