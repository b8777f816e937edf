"""Third-order products of the transmitters at one site, that fall on a distress or calling frequency."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from maritime.spectrum.bands import Band, PerBand
from maritime.spectrum.dsc_frequencies import ALL_DSC_HZ, TELEPHONY_BY_DISTRESS_HZ

SIDEBAND_CENTRE_HZ = 1400  # above its carrier, of a channel of telephony
THREE_SIGNAL_DB = 6  # by which a product of three signals exceeds one of two
WIDTHS_HZ = PerBand(vhf=16_000, mf_hf=500)
TELEPHONY_WIDTH_HZ = 2800


class Watched(NamedTuple):
    name: str
    centre_hz: float
    width_hz: float


WATCHED = (
    *(Watched("DSC", hz, WIDTHS_HZ.on(Band.of(hz))) for hz in ALL_DSC_HZ),
    *(
        Watched("distress telephony", hz, WIDTHS_HZ.vhf)
        if Band.of(hz) is Band.VHF
        else Watched("distress telephony", hz + SIDEBAND_CENTRE_HZ, TELEPHONY_WIDTH_HZ)
        for hz in TELEPHONY_BY_DISTRESS_HZ.values()
    ),
    *(Watched("NAVTEX", hz, WIDTHS_HZ.mf_hf) for hz in (490_000, 518_000, 4_209_500)),
    *(Watched("AIS", hz, WIDTHS_HZ.vhf) for hz in (161_975_000, 162_025_000)),
    Watched("homing", 121_500_000, WIDTHS_HZ.vhf),
)


class Carrier(NamedTuple):
    """`level_dbm` is at the receiver that it mixes in, if that is known."""

    name: str
    hz: float
    width_hz: float
    level_dbm: float | None


class Product(NamedTuple):
    terms: tuple[tuple[int, Carrier], ...]
    hz: float
    falls_on: Watched

    def __str__(self) -> str:
        signed = (f"{'-' if k < 0 else '+'} {'2 x ' if abs(k) > 1 else ''}{each.name}" for k, each in self.terms)
        return " ".join(signed).removeprefix("+ ")

    def level_dbm(self, rejection_db: float, front_end_hz: float) -> float | None:
        """The ITU's manual of spectrum management, 2.5, equations 26 and 27: `rejection_db` is its K."""
        total_dbm = THREE_SIGNAL_DB * (len(self.terms) - 2) - rejection_db
        for k, each in self.terms:
            if each.level_dbm is None:
                return None
            selectivity_db = 60 * math.log10(1 + (2 * (each.hz - self.falls_on.centre_hz) / front_end_hz) ** 2)
            total_dbm += abs(k) * (each.level_dbm - selectivity_db)
        return total_dbm


def products(carriers: Sequence[Carrier]) -> Iterator[Product]:
    """One falls on a channel if it is within it, give or take half the width of the widest of its signals."""
    for terms in _mixes(carriers):
        hz, width_hz = sum(k * each.hz for k, each in terms), max(each.width_hz for _, each in terms)
        for watched in WATCHED:
            if abs(abs(hz) - watched.centre_hz) < (watched.width_hz + width_hz) / 2:
                signed = sorted(((k if hz > 0 else -k, each) for k, each in terms), key=lambda term: -term[0])
                yield Product(tuple(signed), abs(hz), watched)


def _mixes(carriers: Sequence[Carrier]) -> Iterator[tuple[tuple[int, Carrier], ...]]:
    for one, other in permutations(carriers, 2):
        yield from (((2, one), (sign, other)) for sign in (1, -1))
    for three in combinations(carriers, 3):
        for signs in ((1, 1, 1), (1, 1, -1), (1, -1, 1), (-1, 1, 1)):
            yield tuple(zip(signs, three, strict=True))
