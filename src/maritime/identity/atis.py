"""The ten-digit number that radios on European inland waterways send after each transmission."""

import re
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Self

from maritime.errors import InvalidMmsi
from maritime.identity.countries import countries_by_mid
from maritime.identity.mmsi import Mmsi, is_digits


@dataclass(frozen=True, slots=True)
class AtisNumber:
    """9, then either an MMSI or a MID with a coded call sign. The digits alone do not say which."""

    digits: str

    def __post_init__(self) -> None:
        if not is_digits(self.digits, 10):
            raise InvalidMmsi(f"{self.digits!r} is not an ATIS number, which is a string of 10 digits")

    def __str__(self) -> str:
        return self.digits

    @classmethod
    def from_mmsi(cls, mmsi: Mmsi) -> Self:
        return cls(f"9{mmsi}")

    @classmethod
    def from_call_sign(cls, call_sign: str, *, mid: int) -> Self:
        match = re.fullmatch(r"[A-Z0-9]([A-Z])([0-9]{4})", call_sign.strip().upper())
        if not match:
            raise InvalidMmsi(
                f"call sign {call_sign!r} is not two letters and four digits; use the ship's MMSI instead"
            )
        if mid not in countries_by_mid():
            raise InvalidMmsi(f"MID {mid!r} is not allocated to any country; give one such as 244")
        return cls(f"9{mid}{ord(match[1]) - ord('A') + 1:02d}{match[2]}")

    @property
    def mmsi(self) -> Mmsi | None:
        """The identity, if the number was made from one."""
        return Mmsi(self.digits[1:]) if self.digits[0] == "9" else None

    def call_sign(self, first_letter: str = "?") -> str | None:
        """The call sign, if the number was made from one. Its first letter is not sent."""
        letter = int(self.digits[4:6])
        if self.digits[0] != "9" or not 1 <= letter <= len(ascii_uppercase):
            return None
        return f"{first_letter}{ascii_uppercase[letter - 1]}{self.digits[6:]}"
