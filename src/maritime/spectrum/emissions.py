"""Emission designators (Radio Regulations, Appendix 1) and necessary bandwidths (ITU-R SM.1138-3)."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import Self

from maritime.errors import InvalidValue

__all__ = ["MARITIME", "Emission", "am_hz", "fm_hz", "fsk_hz", "keyed_hz", "pulse_hz", "ssb_hz"]

UNITS = "HKMG"
OTHER = {"W": "a combination", "X": "other"}
SYMBOLS = {
    "modulation": {
        "N": "unmodulated carrier",
        "A": "double sideband",
        "H": "single sideband, full carrier",
        "R": "single sideband, reduced carrier",
        "J": "single sideband, suppressed carrier",
        "B": "independent sidebands",
        "C": "vestigial sideband",
        "F": "frequency modulation",
        "G": "phase modulation",
        "D": "amplitude and angle modulation",
        "P": "unmodulated pulses",
        "K": "pulses modulated in amplitude",
        "L": "pulses modulated in width",
        "M": "pulses modulated in position",
        "Q": "pulses with angle modulation",
        "V": "pulses modulated in several ways",
        **OTHER,
    },
    "signal": {
        "0": "no modulating signal",
        "1": "one digital channel, without a subcarrier",
        "2": "one digital channel, on a subcarrier",
        "3": "one analogue channel",
        "7": "several digital channels",
        "8": "several analogue channels",
        "9": "digital and analogue channels together",
        "X": "other",
    },
    "information": {
        "N": "none",
        "A": "telegraphy, read by ear",
        "B": "telegraphy, read by machine",
        "C": "facsimile",
        "D": "data",
        "E": "telephony",
        "F": "television",
        **OTHER,
    },
    "details": {
        "A": "two-state code, with elements that vary in number or length",
        "B": "two-state code of equal elements, without error correction",
        "C": "two-state code of equal elements, with error correction",
        "D": "four-state code",
        "E": "multi-state code, a state for each element",
        "F": "multi-state code, a state or combination for each character",
        "G": "broadcast sound, mono",
        "H": "broadcast sound, stereo",
        "J": "commercial-quality sound",
        "K": "commercial-quality sound, inverted or band-split",
        "L": "commercial-quality sound, with a level-control signal",
        "M": "monochrome",
        "N": "colour",
        **OTHER,
    },
    "multiplexing": {"N": "none", "C": "code division", "F": "frequency division", "T": "time division", **OTHER},
}

BASIC_SYMBOLS, BANDWIDTH_CHARACTERS = 3, 4  # Appendix 1, sections II and I; two more symbols are optional
NARROWEST_HZ, TOO_WIDE_HZ = 0.001, 999.5e9  # what four characters can write


@dataclass(frozen=True, slots=True)
class Emission:
    """Three to five symbols such as "F1BCN", and a bandwidth if it is known. `str` gives the designator."""

    symbols: str
    bandwidth_hz: float | None = None

    def __post_init__(self) -> None:
        if not BASIC_SYMBOLS <= len(self.symbols) <= len(SYMBOLS):
            raise InvalidValue(f"{self.symbols[:20]!r} is not a class of emission, such as J3E or F1BCN")
        for index, (symbol, (part, meanings)) in enumerate(zip(self.symbols, SYMBOLS.items(), strict=False)):
            if symbol not in meanings and (symbol != "-" or index < BASIC_SYMBOLS):
                raise InvalidValue(f"{symbol!r} is no symbol for the {part}; give one of {''.join(meanings)}")
        if self.bandwidth_hz is not None and not NARROWEST_HZ <= self.bandwidth_hz < TOO_WIDE_HZ:
            raise InvalidValue(f"a bandwidth of {self.bandwidth_hz} Hz is outside the range of 0.001 Hz to 999 GHz")

    @classmethod
    def parse(cls, designator: str) -> Self:
        text = "".join(designator.upper().split())
        if len(text) < BANDWIDTH_CHARACTERS + BASIC_SYMBOLS:
            return cls(text)
        if not (match := re.fullmatch("(?=.{4}$)([1-9][0-9]*|(?=H))([HKMG])([0-9]*)", text[:4])):
            raise InvalidValue(f"{text[:4]!r} is not a bandwidth: three digits, with H, K, M or G as the point")
        return cls(text[4:], float(f"0{match[1]}.{match[3]}e{3 * UNITS.index(match[2])}"))

    def __str__(self) -> str:
        if self.bandwidth_hz is None:
            return self.symbols
        exact = Decimal(f"{self.bandwidth_hz:.12g}")
        rounded = exact.quantize(Decimal(1).scaleb(max(exact.adjusted() - 2, -3)), ROUND_HALF_UP)
        unit = max(rounded.adjusted(), 0) // 3
        return f"{rounded.scaleb(-3 * unit):.3f}".lstrip("0").replace(".", UNITS[unit])[:4] + self.symbols

    def explain(self) -> dict[str, str]:
        parts = zip(self.symbols, SYMBOLS.items(), strict=False)
        return {part: meanings[symbol] for symbol, (part, meanings) in parts if symbol != "-"}


def keyed_hz(*, baud: float, tone_hz: float = 0, fading: bool = True) -> float:
    """On-off keying of a carrier (A1A) or of a tone (A2A): BK + 2M."""
    return baud * (5 if fading else 3) + 2 * tone_hz


def am_hz(*, highest_hz: float) -> float:
    """Double sideband (A3E): 2M."""
    return 2 * highest_hz


def ssb_hz(*, highest_hz: float, lowest_hz: float = 0) -> float:
    """M; less the lowest audio frequency where the carrier is suppressed (J3E)."""
    return highest_hz - lowest_hz


def fm_hz(*, highest_hz: float, deviation_hz: float, k: float = 1) -> float:
    """F3E and G3E: 2M + 2DK."""
    return 2 * highest_hz + 2 * deviation_hz * k


def fsk_hz(*, baud: float, shift_hz: float, k: float = 1.2) -> float:
    """F1B and J2B; and facsimile, with elements a second as `baud` and a `k` of 1.1."""
    return fm_hz(highest_hz=baud / 2, deviation_hz=shift_hz / 2, k=k)


def pulse_hz(*, pulse_s: float, k: float = 1.5) -> float:
    """Radar (P0N): 2K/t."""
    return 2 * k / pulse_s


MARITIME = {
    "dsc": Emission("F1BCN", fsk_hz(baud=100, shift_hz=170)),
    "dsc-ssb": Emission("J2BCN", fsk_hz(baud=100, shift_hz=170)),
    "dsc-vhf": Emission("G2BCN", fm_hz(highest_hz=3000, deviation_hz=5000)),  # the channel's, M.489-2, 1.1.2
    "telex": Emission("F1BCN", fsk_hz(baud=100, shift_hz=170)),
    "vhf-voice": Emission("G3EJN", fm_hz(highest_hz=3000, deviation_hz=5000)),
    "ssb-voice": Emission("J3EJN", ssb_hz(highest_hz=3000, lowest_hz=300)),
    "fax": Emission("F3C", fsk_hz(baud=1100, shift_hz=800, k=1.1)),
}
