"""The three maritime bands."""

from enum import StrEnum
from typing import Generic, NamedTuple, Self, TypeVar

from maritime.errors import InvalidValue
from maritime.spectrum.dsc_frequencies import HIGHEST_HF_HZ, HIGHEST_MF_HZ

Value = TypeVar("Value")


class Band(StrEnum):
    """MF and HF calls sound alike, so a receiver that has only audio reports both as HF."""

    VHF = "vhf"
    MF = "mf"
    HF = "hf"

    @classmethod
    def of(cls, frequency_hz: float) -> "Band":
        return cls.MF if frequency_hz < HIGHEST_MF_HZ else cls.HF if frequency_hz < HIGHEST_HF_HZ else cls.VHF

    @classmethod
    def _missing_(cls, value: object) -> Self:
        if isinstance(value, str) and value.upper() in cls.__members__:
            return cls[value.upper()]
        raise InvalidValue(f"{value!r} is not a band; give vhf, mf or hf")


class PerBand(NamedTuple, Generic[Value]):
    """Something that the standards set once for VHF, and once for MF and HF together."""

    vhf: Value
    mf_hf: Value

    def on(self, band: Band) -> Value:
        return self.vhf if band is Band.VHF else self.mf_hf


BAUD = PerBand(vhf=1200, mf_hf=100)  # of DSC: M.493-16 Annex 1, 1.3
