"""The forms that nine digits can take (ITU-R M.585-9, Annexes 1 and 2)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache

MMSI_DIGITS, MID_DIGITS, MAKER_DIGITS = 9, 3, 2
ALL_COAST_STATIONS = "009990000"  # Annex 1, section 2.8; VHF only
MID_FIRST_DIGITS = "234567"  # the ITU's six regions


class Kind(StrEnum):
    """What an identity stands for."""

    SHIP = "ship"
    GROUP = "group"
    COAST = "coast"
    SAR_AIRCRAFT = "sar_aircraft"
    AID_TO_NAVIGATION = "aid_to_navigation"
    CRAFT = "craft"
    HANDHELD = "handheld"
    SART = "sart"
    MOB = "mob"
    EPIRB = "epirb"
    AMRD = "amrd"


@dataclass(frozen=True, slots=True)
class Form:
    """A prefix, then a MID or a maker's number where the form has one, then a serial number."""

    kind: Kind
    title: str
    prefix: str
    clause: str
    has_mid: bool = False
    has_maker: bool = False
    subtypes: Mapping[str, str] = field(default_factory=dict)  # optional, by the serial's first digit
    all_zeros_subtype: str | None = None

    @property
    def serial_start(self) -> int:
        return len(self.prefix) + (MID_DIGITS if self.has_mid else MAKER_DIGITS if self.has_maker else 0)

    @property
    def pattern(self) -> str:
        return (f"{self.prefix}MID" if self.has_mid else self.prefix).ljust(MMSI_DIGITS, "X")

    def fits(self, digits: str) -> bool:
        return digits.startswith(self.prefix) and (not self.has_mid or digits[len(self.prefix)] in MID_FIRST_DIGITS)


FORMS = (
    Form(Kind.SHIP, "ship", "", "Annex 1, section 1.1", has_mid=True),
    Form(Kind.GROUP, "group of ships", "0", "Annex 1, section 1.4", has_mid=True),
    Form(
        Kind.COAST,
        "coast station",
        "00",
        "Annex 1, section 2",
        has_mid=True,
        subtypes={"1": "coast", "2": "port", "3": "pilot", "4": "ais_repeater", "5": "ais_base"},
        all_zeros_subtype="all_in_country",
    ),
    Form(
        Kind.SAR_AIRCRAFT,
        "search and rescue aircraft",
        "111",
        "Annex 1, section 3",
        has_mid=True,
        subtypes={"1": "fixed_wing", "5": "helicopter"},
        all_zeros_subtype="all_in_country",
    ),
    Form(
        Kind.AID_TO_NAVIGATION,
        "aid to navigation",
        "99",
        "Annex 1, section 4",
        has_mid=True,
        subtypes={"1": "physical", "6": "virtual", "8": "mobile"},
    ),
    Form(Kind.CRAFT, "craft of a parent ship", "98", "Annex 1, section 5", has_mid=True),
    Form(Kind.HANDHELD, "handheld radio", "8", "Annex 2, section 1", has_mid=True),
    Form(Kind.SART, "AIS search and rescue transmitter", "970", "Annex 2, section 2.1", has_maker=True),
    Form(Kind.MOB, "man-overboard device", "972", "Annex 2, section 2.2", has_maker=True),
    Form(Kind.EPIRB, "EPIRB with AIS", "974", "Annex 2, section 2.3", has_maker=True),
    Form(Kind.AMRD, "autonomous maritime radio device", "979", "Annex 2, section 2.4.2"),
    Form(Kind.COAST, "all VHF coast stations", ALL_COAST_STATIONS, "Annex 1, section 2.8"),
)
FORM_BY_KIND = {form.kind: form for form in FORMS if form.prefix != ALL_COAST_STATIONS}


def form_of(digits: str) -> Form | None:
    return FORMS[-1] if digits == ALL_COAST_STATIONS else _form_beginning(digits[:4])


@cache
def _form_beginning(first_four: str) -> Form | None:
    return next((form for form in FORMS if form.fits(first_four)), None)


def why_no_form(digits: str) -> str:
    """Name the rule that digits of no form come closest to meeting."""
    started = [form for form in FORMS if form.prefix and digits.startswith(form.prefix)]
    if not started:
        return f"fits no form of M.585-9: no identity begins with {digits[:3]}"
    form = max(started, key=lambda form: len(form.prefix))
    mid = digits[len(form.prefix) :][:3]
    return (
        f"fits no form of M.585-9: in {form.pattern} ({form.title}, {form.clause}) "
        f"the MID would be {mid}, but a MID begins with 2 to 7"
    )
