"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.spectrum import plans
from maritime.spectrum.bands import BAUD, PerBand
from maritime.spectrum.channels import Working
from maritime.spectrum.dsc_frequencies import (
    ACS_HZ,
    ALL_DSC_HZ,
    CHANNEL_70_HZ,
    COAST_BY_SHIP_HZ,
    MF_INTERSHIP_HZ,
    TELEPHONY_BY_DISTRESS_HZ,
)
from maritime.spectrum.plans import DIAL_OFFSET_HZ, dial_offset_hz, format_hz
from maritime.spectrum.positions import STEPS_PER_DEGREE, STEPS_PER_MINUTE, hemisphere, is_negative, split_angle
from maritime.spectrum.typed import parse_frequency_hz, parse_numbers, parse_position, parse_rate

__all__ = [
    "ACS_HZ",
    "ALL_DSC_HZ",
    "BAUD",
    "CHANNEL_70_HZ",
    "COAST_BY_SHIP_HZ",
    "DIAL_OFFSET_HZ",
    "MF_INTERSHIP_HZ",
    "STEPS_PER_DEGREE",
    "STEPS_PER_MINUTE",
    "TELEPHONY_BY_DISTRESS_HZ",
    "PerBand",
    "Working",
    "dial_offset_hz",
    "format_hz",
    "hemisphere",
    "is_negative",
    "parse_frequency_hz",
    "parse_numbers",
    "parse_position",
    "parse_rate",
    "plans",
    "split_angle",
]
