"""The channel plans: names <-> frequencies. docs/channels.md gives the sources, and what is unconfirmed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from maritime.errors import InvalidValue
from maritime.spectrum import dsc_frequencies as dsc

PLANS = ("vhf", "hf", "vhf-12.5", "vhf-6.25", "uhf", "dsc")  # a shared number goes to the first that has it
DIAL_OFFSET_HZ = 1700  # the centre of the DSC tones in upper sideband
DUPLEX_SPLIT_HZ = 4_600_000
FIRST_INTERLEAVED = 60  # channels from this number on lie between those below it (Appendix 18)
NARROWED_HUNDREDS = 4  # M.1084-5 Annex 4, 4
UNCONFIRMED_HF_MHZ = 25

VHF_NUMBERS = (*range(1, 29), *range(60, 89))
VHF_SIMPLEX = frozenset({6, *range(8, 18), *range(67, 78), 87, 88})
VHF_DATA = (24, 25, 26, 84, 85, 86)
VHF_USES = {
    **dict.fromkeys((8, 72, 77), "preferred between ships"),
    **dict.fromkeys((15, 17), "on-board communications, at 1 W"),
    **dict.fromkeys((75, 76), "navigation only, at 1 W, to protect channel 16"),
    **{half + number: "data (VDES), not voice" for number in VHF_DATA for half in (0, 1000, 2000)},
    **{number: f"split since 2019 into 10{number} and 20{number}" for number in (27, 28)},
    **dict.fromkeys((2019, 2020, 2078, 2079), "coast stations only"),
    6: "between ships, and search and rescue",
    13: "bridge-to-bridge safety of navigation",
    16: "distress, safety and calling",
    70: "DSC only: distress, safety and calling",
    2006: "experiments and autonomous devices",
    2027: "ASM 1 (data)",
    2028: "ASM 2 (data)",
    2087: "AIS 1",
    2088: "AIS 2",
}
VHF_HALVES_UNCONFIRMED = frozenset({6, 19, 20, 78, 79, *VHF_DATA})
ALIASES = {"AIS1": "2087", "AIS2": "2088", "ASM1": "2027", "ASM2": "2028", "87A": "87", "88A": "88"}
GUARD_BANDS = {"210": 70, "270": 70, "275": 16, "216": 16}  # M.1084-5 Annex 4, 1

# MHz: channels, first ship and coast carriers, calling channel, first simplex carrier and their count; kHz.
HF_BANDS = {
    4: (27, 4065, 4357, 421, 4146, 2),
    6: (8, 6200, 6501, 606, 6224, 3),
    8: (32, 8195, 8719, 821, 8294, 2),
    12: (41, 12230, 13077, 1221, 12353, 5),
    16: (56, 16360, 17242, 1621, 16528, 7),
    18: (15, 18780, 19755, 1806, 18825, 7),
    22: (53, 22000, 22696, 2221, 22159, 7),
    25: (10, 25070, 26145, 2510, 25100, 7),
}
HF_STEP_KHZ = 3


@dataclass(frozen=True, slots=True)
class Channel:
    """`ship_hz` and `coast_hz` are where each transmits: the carrier for telephony, the centre for DSC.

    A DSC frequency has the `telephony_hz` that follows a distress call on it, and on MF/HF the upper-sideband
    dial settings. `confirmed` is false where some of this rests on no published source.
    """

    name: str
    plan: str
    ship_hz: int
    coast_hz: int
    use: str | None = None
    telephony_hz: int | None = None
    confirmed: bool = True

    @property
    def ship_dial_hz(self) -> int | None:
        return self.ship_hz - DIAL_OFFSET_HZ if self.plan == "dsc" else None

    @property
    def coast_dial_hz(self) -> int | None:
        return self.coast_hz - DIAL_OFFSET_HZ if self.plan == "dsc" else None

    @property
    def frequencies(self) -> str:
        """As a list of channels prints them: the ship's, then the coast's if it differs."""
        sides = [format_hz(hz).split() for hz in dict.fromkeys((self.ship_hz, self.coast_hz))]
        return f"{'/'.join(number for number, _ in sides)} {sides[0][1]}"


def format_hz(hz: float) -> str:
    if hz < dsc.HIGHEST_HF_HZ:
        return f"{hz / 1e3:.3f}"[:-2] + f"{hz / 1e3:.3f}"[-2:].rstrip("0") + " kHz"
    return f"{hz / 1e6:.6f}"[:-3] + f"{hz / 1e6:.6f}"[-3:].rstrip("0") + " MHz"


def _vhf_ship_hz(number: int) -> int:
    if number < FIRST_INTERLEAVED:
        return 156_000_000 + 50_000 * number
    return 156_025_000 + 50_000 * (number - FIRST_INTERLEAVED)


def _vhf() -> Iterator[Channel]:
    for number in VHF_NUMBERS:
        ship_hz = _vhf_ship_hz(number)
        coast_hz = ship_hz if number in VHF_SIMPLEX else ship_hz + DUPLEX_SPLIT_HZ
        partner_hz = dsc.TELEPHONY_BY_DISTRESS_HZ.get(ship_hz)
        yield Channel(str(number), "vhf", ship_hz, coast_hz, VHF_USES.get(number), partner_hz, number not in VHF_DATA)
    for number in VHF_NUMBERS:  # M.1084-5 Annex 4, 3
        for half, hz in (
            (1000 + number, _vhf_ship_hz(number)),
            (2000 + number, _vhf_ship_hz(number) + DUPLEX_SPLIT_HZ),
        ):
            if number not in VHF_SIMPLEX or half in (2006, 1087, 1088, 2087, 2088):
                yield Channel(
                    str(half), "vhf", hz, hz, VHF_USES.get(half), confirmed=number not in VHF_HALVES_UNCONFIRMED
                )


def _interleaved() -> Iterator[Channel]:
    """M.1084-5 Annex 4, 1, 2 and 4: the hundreds count quarters of 25 kHz, and 400 narrows the channel itself."""
    for hundreds, plan in ((2, "vhf-12.5"), (4, "vhf-12.5"), (1, "vhf-6.25"), (3, "vhf-6.25")):
        is_narrowed = hundreds == NARROWED_HUNDREDS
        for number in VHF_NUMBERS if is_narrowed else VHF_NUMBERS[:-1]:
            name, ship_hz = str(100 * hundreds + number), _vhf_ship_hz(number) + 6250 * (hundreds % 4)
            simplex = number in VHF_SIMPLEX if is_narrowed else _vhf_ship_hz(67) <= ship_hz < _vhf_ship_hz(18)
            use = f"guard band of channel {GUARD_BANDS[name]}" if name in GUARD_BANDS else None
            yield Channel(name, plan, ship_hz, ship_hz if simplex else ship_hz + DUPLEX_SPLIT_HZ, use)


def _uhf() -> Iterator[Channel]:
    """M.1174-4 Annex 1, 15: 25, 12.5 and 6.25 kHz channels in each of two groups, 10 MHz apart."""
    for group, first_hz in ((1, 457_525_000), (2, 467_525_000)):
        by_number = {3 * group - 2 + n: first_hz + 25_000 * n for n in range(3)}
        by_number |= {10 * group + 1 + n: first_hz + 12_500 * n for n in range(5)}
        by_number |= {100 * group + n // 2 * 10 + n % 2 + 1: first_hz - 15_625 + 6250 * n for n in range(1, 13)}
        yield from (Channel(str(number), "uhf", hz, hz, "on board, at 2 W") for number, hz in by_number.items())


def _hf() -> Iterator[Channel]:
    distress = "distress and safety telephony"
    yield Channel("2182.0", "hf", 2_182_000, 2_182_000, f"{distress}, and calling")
    yield Channel("833", "hf", 8_291_000, 8_291_000, distress)
    for mhz, (count, ship_khz, coast_khz, calling, simplex_khz, simplex_count) in HF_BANDS.items():
        for step in range(count):
            ship_hz, coast_hz = (1000 * (khz + HF_STEP_KHZ * step) for khz in (ship_khz, coast_khz))
            use = "calling" if 100 * mhz + step + 1 == calling else None
            if ship_hz in dsc.TELEPHONY_BY_DISTRESS_HZ.values():
                use = f"calling; the ship's frequency is also for {distress}"
            yield Channel(str(100 * mhz + step + 1), "hf", ship_hz, coast_hz, use, confirmed=mhz != UNCONFIRMED_HF_MHZ)
        for khz in range(simplex_khz, simplex_khz + HF_STEP_KHZ * simplex_count, HF_STEP_KHZ):
            yield Channel(f"{khz}.0", "hf", 1000 * khz, 1000 * khz, "simplex telephony")


def _dsc() -> Iterator[Channel]:
    """M.541-11 Annex 7. These have no numbers, so each is named for the ship's frequency in kHz."""
    for hz, telephony_hz in dsc.TELEPHONY_BY_DISTRESS_HZ.items():
        if hz != dsc.CHANNEL_70_HZ:
            yield Channel(f"{hz / 1000}", "dsc", hz, hz, "DSC: distress, urgency and safety", telephony_hz)
    yield Channel("2177.0", "dsc", dsc.MF_INTERSHIP_HZ, dsc.MF_INTERSHIP_HZ, "DSC: routine, between ships")
    for hz, coast_hz in dsc.COAST_BY_SHIP_HZ.items():
        yield Channel(f"{hz / 1000}", "dsc", hz, coast_hz, "DSC: routine calling")
    for hz in dsc.ACS_HZ:
        yield Channel(f"{hz / 1000}", "dsc", hz, hz, "DSC: automatic connection system", confirmed=False)


@cache
def all_channels() -> dict[tuple[str, str], Channel]:
    channels = sorted((*_vhf(), *_hf(), *_interleaved(), *_uhf(), *_dsc()), key=lambda each: PLANS.index(each.plan))
    return {(each.plan, each.name): each for each in channels}


def _plans(plan: str | None) -> tuple[str, ...]:
    if plan is not None and plan not in PLANS:
        raise InvalidValue(f"{plan!r} is not a plan; give one of {', '.join(PLANS)}")
    return (plan,) if plan else PLANS


def channel(name: str | int, *, plan: str | None = None) -> Channel:
    """The channel with a name such as 16, "06", "22A", 1022, "AIS 1" or 821."""
    key = re.sub(r"^(CH(ANNEL)?\.?)?0*", "", str(name).upper().replace(" ", ""))
    key = ALIASES.get(key, key)
    if half := re.fullmatch("([0-9]{1,2})([AB])", key):  # the North American names of the two halves
        key = f"{'AB'.index(half[2]) + 1}0{half[1]:0>2}"
    for each in _plans(plan):
        if found := all_channels().get((each, key)):
            return found
    raise InvalidValue(f"there is no channel {str(name)[:20]!r} in {f'the {plan} plan' if plan else 'any plan'}")


def channels_at(frequency_hz: float, *, plan: str | None = None) -> list[Channel]:
    """The channels on which either side sends on a frequency; failing those, the ones with that dial setting."""
    channels, hz = [each for each in all_channels().values() if each.plan in _plans(plan)], round(frequency_hz)
    return [each for each in channels if hz in (each.ship_hz, each.coast_hz)] or [
        each for each in channels if hz in (each.ship_dial_hz, each.coast_dial_hz)
    ]


def dial_offset_hz(frequency_hz: float) -> int:
    """How far the dial stands below a DSC frequency. FM is tuned to the channel itself."""
    return 0 if frequency_hz >= dsc.HIGHEST_HF_HZ else DIAL_OFFSET_HZ
