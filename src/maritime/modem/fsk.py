"""The two signals of M.493-16 Annex 1, 1.3 and 1.4."""

from dataclasses import dataclass

from maritime.errors import InvalidValue
from maritime.spectrum import Band
from maritime.spectrum._internal import BAUD

WORKING_RATE = 8000  # the receiver resamples everything to this
CENTRE_HZ = 1700
LOWEST_RATE = 4800
HIGHEST_AUDIO_RATE = 768_000
HIGHEST_IQ_RATE = 20_000_000
MODULATION_INDEX = 2.0  # of the VHF carrier's phase


@dataclass(frozen=True, slots=True)
class Keying:
    band: Band
    baud: int
    shift_hz: int

    @property
    def bit_samples(self) -> float:
        return WORKING_RATE / self.baud

    def tones_hz(self, centre_hz: float = CENTRE_HZ, *, inverted: bool = False) -> tuple[float, float]:
        """The tones of bit 0 and bit 1. Bit 1 is the lower, unless the wrong sideband has swapped them."""
        half_hz = -self.shift_hz / 2 if inverted else self.shift_hz / 2
        return centre_hz + half_hz, centre_hz - half_hz


VHF = Keying(Band.VHF, baud=BAUD.vhf, shift_hz=800)
HF = Keying(Band.HF, baud=BAUD.mf_hf, shift_hz=170)


def keying_of(band: Band | str) -> Keying:
    return VHF if band is Band.VHF or Band(band) is Band.VHF else HF


def require_rate(rate: float, *, iq: bool = False) -> None:
    highest = HIGHEST_IQ_RATE if iq else HIGHEST_AUDIO_RATE
    if not LOWEST_RATE <= rate <= highest:
        raise InvalidValue(f"a sample rate of {rate:,} Hz is outside the limits of {LOWEST_RATE:,} to {highest:,} Hz")
