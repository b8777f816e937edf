"""Composing a relay, of a distress that was heard or of one that was seen (M.541-11 A3-1.4 and A4-1.3)."""

from dataclasses import replace

from maritime import dsc
from maritime.errors import Refused
from maritime.identity import Mmsi
from maritime.procedures.actions import Relay, Send
from maritime.procedures.station.distress.distressed import Distressed
from maritime.procedures.station.distress.incident import Incident
from maritime.procedures.station.frequencies import USUAL_DISTRESS_HZ, awaited_hz
from maritime.procedures.station.machine import Equipment
from maritime.procedures.station.names import State
from maritime.procedures.station.news import whole_minutes
from maritime.spectrum import Area, Band, Position
from maritime.spectrum._internal import TELEPHONY_BY_DISTRESS_HZ


def compose_relay(own: Equipment, action: Relay, known: Distressed | None) -> Send:
    if own.equipment not in (dsc.EquipmentClass.A, dsc.EquipmentClass.COAST):
        raise Refused(f"class {own.equipment} relays by voice", "M.541 A3-1.4.2")
    if known and known.state is State.CANCELLED:
        raise Refused(f"{known.party} has cancelled its alert; for a new distress, give its nature", "M.541 A3-1.7")
    frequency_hz = _frequency_hz(own, action, known)
    band = Band.of(frequency_hz)
    if known is None:
        call = dsc.DistressRelay(
            sender=own.mmsi,
            to=_address(own, action, band, action.position),
            casualty=action.casualty,
            nature=action.nature or dsc.Nature.UNDESIGNATED,
            position=action.position,
            fix_time_utc=action.fix_time_utc,
            band=band,
        )
        return Send(call, frequency_hz)

    heard = _as_relayable(known.latest.call)
    if own.is_coast:  # which may know better by other means (A4-1.3); a ship repeats what it heard
        heard = _updated(heard, action)
    to = _address(own, action, band, heard.position)
    bands = {band, *map(Band.of, _heard_hz(known))}
    if not own.is_coast and bands != {Band.HF} and not isinstance(to, Mmsi):
        raise Refused("a ship never relays an alert heard on VHF or MF to all ships", "M.541 A3-1.4.1")
    return Send(dsc.relay(heard, sender=own.mmsi, to=to, band=band), frequency_hz)


def contradicts(action: Relay, call: dsc.Call) -> bool:
    """Whether the operator typed something other than what is sent."""
    other_nature = isinstance(call, dsc.DistressCall) and action.nature not in (None, call.nature)
    return other_nature or whole_minutes(action.position) not in (None, whole_minutes(call.position))


def _updated(call: dsc.DistressCall, action: Relay) -> dsc.DistressCall:
    if action.position:
        call = replace(call, position=action.position, fix_time_utc=action.fix_time_utc, enhanced_position=True)
    return replace(call, nature=action.nature, mode=None) if action.nature else call


def _heard_hz(known: Distressed) -> list[int]:
    return list(known.alerts) if isinstance(known, Incident) and known.alerts else [known.latest.frequency_hz]


def _frequency_hz(own: Equipment, action: Relay, known: Distressed | None) -> int:
    """Any of the distress frequencies; by default, one on which the case was heard (M.493 Annex 4, 3.2.3.4)."""
    if chosen_hz := action.frequency_hz:
        if chosen_hz not in TELEPHONY_BY_DISTRESS_HZ:
            raise Refused(f"{chosen_hz:,} Hz is not a distress frequency", "M.541 A7-1")
        if action.band not in (None, Band.of(chosen_hz)):
            raise Refused(f"{chosen_hz:,} Hz is not in the band given; give one or the other", "M.541 A7-1")
        return chosen_hz
    if known is None:
        return USUAL_DISTRESS_HZ[action.band or own.bands[0]]
    if known.traffic_hz and action.band in (None, Band.of(known.traffic_hz)):
        return known.traffic_hz  # which keeps everyone on one voice frequency
    heard_hz = [hz for hz in _heard_hz(known) if action.band in (None, Band.of(hz))]
    return awaited_hz(heard_hz or [USUAL_DISTRESS_HZ[action.band or own.bands[0]]])


def _address(own: Equipment, action: Relay, band: Band, position: Position | None) -> Mmsi | Area | None:
    if action.to:
        return action.to
    if not (own.is_coast or action.all_ships):
        if own.home is None:
            raise Refused("name the coast station to relay to", "M.541 A3-1.4.1")
        return own.home
    if band is Band.VHF:
        return None
    if not (centre := position or own.position):
        raise Refused("with no position known, name the area to relay to", "M.541 A4-1.3")
    return Area.around(centre)


def _as_relayable(call: dsc.DistressCall) -> dsc.DistressCall:
    """An incident may be known only from its acknowledgement."""
    if isinstance(call, dsc.DistressAlert | dsc.DistressRelay):
        return call
    kept = {name: getattr(call, name) for name in ("casualty", "nature", "position", "fix_time_utc", "mode")}
    return dsc.DistressRelay(sender=call.sender, irregular=True, **kept)
