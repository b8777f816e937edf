"""Which frequency a station calls, answers and talks on (M.541-11 A2-1, A3-4.1, A5-2.5 and Annex 7)."""

from collections.abc import Container, Iterable
from functools import cache

from maritime import dsc
from maritime.identity import Kind, Mmsi
from maritime.spectrum import Band, Frequency, VhfChannel
from maritime.spectrum._internal import (
    CHANNEL_70_HZ,
    COAST_BY_SHIP_HZ,
    MF_INTERSHIP_HZ,
    TELEPHONY_BY_DISTRESS_HZ,
    Working,
    plans,
)

SHIP_BY_COAST_HZ = {coast_hz: ship_hz for ship_hz, coast_hz in COAST_BY_SHIP_HZ.items()}
USUAL_DISTRESS_HZ = {Band.VHF: CHANNEL_70_HZ, Band.MF: 2_187_500, Band.HF: 8_414_500}
USUAL_SHIP_HZ = {Band.MF: 2_189_500, Band.HF: 8_415_000}
COAST_VHF_CHANNELS, INTERSHIP_VHF_CHANNELS = (67, 73, 69), (6, 8, 72, 77)
MF_WORKING_HZ = (2_045_000, 2_048_000)


def is_coast(party: object) -> bool:
    return isinstance(party, Mmsi) and party.kind is Kind.COAST


def calling_hz(call: dsc.Call, band: Band) -> int:
    if band is Band.VHF or call.category is not dsc.Category.ROUTINE:
        return USUAL_DISTRESS_HZ[band]
    if is_coast(call.sender):
        return COAST_BY_SHIP_HZ[USUAL_SHIP_HZ[band]]
    return MF_INTERSHIP_HZ if band is Band.MF and not is_coast(call.to) else USUAL_SHIP_HZ[band]


def answering_hz(call: dsc.Call, heard_hz: int) -> int:
    """Between a ship and the coast, the other frequency of the pair."""
    pairs = SHIP_BY_COAST_HZ if is_coast(call.sender) else COAST_BY_SHIP_HZ if is_coast(call.to) else {}
    return pairs.get(heard_hz, heard_hz)


def awaited_hz(alerted_hz: Iterable[int]) -> int:
    """Of an attempt's frequencies, the one in whose band the casualty waits: 8 MHz first (A3-6.1.2, A3-6.1.4)."""
    return min(alerted_hz, key=lambda hz: (hz != USUAL_DISTRESS_HZ[Band.HF], Band.of(hz) is not Band.VHF, hz))


def acknowledged_hz(answered_hz: Iterable[int]) -> int:
    """Of the frequencies that worked both ways, the one for the traffic. Every station must choose alike."""
    return min(answered_hz, key=lambda hz: (Band.of(hz) is not Band.VHF, hz != USUAL_DISTRESS_HZ[Band.HF], hz))


def distress_traffic(dsc_hz: int) -> Working:
    if Band.of(dsc_hz) is Band.VHF:
        return VhfChannel(16)
    return Frequency(TELEPHONY_BY_DISTRESS_HZ[min(TELEPHONY_BY_DISTRESS_HZ, key=lambda hz: abs(hz - dsc_hz))])


def sending_hz(working: Working, *, coast: bool) -> int | None:
    if isinstance(working, Frequency):
        return working.hz
    channel = plans.all_channels().get(("vhf" if isinstance(working, VhfChannel) else "hf", str(working.number)))
    return None if channel is None else channel.coast_hz if coast else channel.ship_hz


@cache
def _hf_channels(mhz: int, *, duplex: bool) -> list[plans.Channel]:
    channels = (each for each in plans.all_channels().values() if each.plan == "hf" and each.ship_hz // 10**6 == mhz)
    return [each for each in channels if each.use == (None if duplex else "simplex telephony")]


def free_working(dsc_hz: int, busy: Container[int], *, coast_to: Mmsi | None = None) -> tuple[Working, Working] | None:
    """Where a ship could receive and transmit, in the band of a DSC frequency. The coast offers a duplex
    channel, odd or even as the identity of the ship `coast_to` is (A5-2.5.4).
    """
    pairs: list[tuple[Working, Working]]
    if Band.of(dsc_hz) is Band.VHF:
        pairs = [(VhfChannel(number),) * 2 for number in (COAST_VHF_CHANNELS if coast_to else INTERSHIP_VHF_CHANNELS)]
    elif Band.of(dsc_hz) is Band.MF:
        pairs = [(Frequency(hz),) * 2 for hz in MF_WORKING_HZ]
    else:
        channels = _hf_channels(
            min(plans.HF_BANDS, key=lambda mhz: abs(mhz + 0.5 - dsc_hz / 1e6)), duplex=bool(coast_to)
        )
        if coast_to:
            channels = [each for each in channels if int(each.name) % 2 == int(coast_to.digits) % 2]
        pairs = [(Frequency(each.coast_hz), Frequency(each.ship_hz)) for each in channels]
    return next((pair for pair in pairs if not any(sending_hz(each, coast=False) in busy for each in pair)), None)
