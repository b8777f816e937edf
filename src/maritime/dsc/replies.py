"""Calls made from other calls: replies, relays and cancellations (M.493-16 Annex 1, 8.3.1, 8.4 and 8.6)."""

from dataclasses import replace
from datetime import time, timedelta

from maritime._support.untyped import Keywords
from maritime.dsc.calls import (
    AutoServiceCall,
    Call,
    DamagedCall,
    DistressAck,
    DistressAlert,
    DistressCall,
    DistressCancel,
    DistressRelay,
    DistressRelayAck,
    IndividualCall,
)
from maritime.dsc.symbols import Ack, Category, Nature, Telecommand, Telecommand2
from maritime.errors import InvalidCall
from maritime.identity import Mmsi
from maritime.spectrum import Area, Band, Position
from maritime.spectrum._internal import Working


def reply(
    call: Call,
    *,
    sender: Mmsi | None = None,
    unable: Telecommand2 | None = None,
    telecommand: Telecommand | None = None,
    rx: Working | None = None,
    tx: Working | None = None,
    position: Position | None = None,
    fix_time_utc: time | None = None,
    declined: bool = False,
    duration: timedelta | None = None,
    all_ships: bool = False,
) -> Call:
    """The acknowledgement of a call. `sender` is needed unless the call was addressed to one station.

    With no options it agrees to what was proposed. `telecommand`, `rx` and `tx` propose something else, and
    `unable` refuses with a reason. A position request takes `position` and `fix_time_utc`, or `declined`.
    `all_ships` acknowledges a relay to everyone, as only a coast station may.
    """
    _require_sound(call)
    if sender is None:
        if not isinstance(call.to, Mmsi) or call.ack is not Ack.REQUESTED:
            if not isinstance(call, DistressAlert | DistressRelay):
                raise _unanswerable(call)
            raise InvalidCall("sender", "the call was not addressed to one station; say who is answering")
        sender = call.to
    parties: Keywords = {"sender": sender, "sender_unit": call.to_unit if sender == call.to else 0}
    if isinstance(call, DistressAlert):
        return DistressAck(**parties, **_distress_information(call))
    if not all_ships:
        parties |= {"to": call.sender, "to_unit": call.sender_unit}
    if isinstance(call, DistressRelay):
        return DistressRelayAck(**parties, as_group=call.as_group, **_distress_information(call, voice=all_ships))
    if not isinstance(call, IndividualCall | AutoServiceCall) or call.ack is not Ack.REQUESTED:
        raise _unanswerable(call)

    telecommand = Telecommand.UNABLE if unable else telecommand or call.telecommand
    if telecommand is Telecommand.DUPLEX and isinstance(call, IndividualCall):
        telecommand = Telecommand.TELEPHONY
    own_message = telecommand in (Telecommand.TEST, Telecommand.POLLING, Telecommand.POSITION, Telecommand.END_OF_CALL)
    if not (rx or tx or own_message or (unable and call.category is Category.ACS)):
        rx, tx = call.rx, call.tx
        if not (rx or tx or unable):
            raise InvalidCall("rx", "the call proposed no frequency or channel, so the reply must name one")
    extras: Keywords = {"duration": duration} if isinstance(call, AutoServiceCall) else {"declined": declined}
    return replace(
        call,
        **parties,
        **extras,
        ack=Ack.GIVEN,
        telecommand=telecommand,
        telecommand2=unable or Telecommand2.NONE,
        rx=rx,
        tx=tx,
        position=position,
        fix_time_utc=fix_time_utc,
        enhanced_position=True,
        expansion=None,
        notes=(),
        verbatim=(),
    )


def relay(
    call: DistressCall, *, sender: Mmsi, to: Mmsi | Area | None = None, band: Band | None = None
) -> DistressRelay:
    """Pass on the distress of an alert or relay to a station, an area, or (None) all ships."""
    _require_sound(call)
    if not isinstance(call, DistressAlert | DistressRelay):
        raise InvalidCall("call", f"only an alert or a relay can be relayed, and this is a {call.kind}")
    information = _distress_information(call, voice=True)
    information["band"] = band
    return DistressRelay(sender=sender, to=to, **information)


def cancel(alert: DistressAlert) -> DistressCancel:
    """Take back an alert that was sent by mistake."""
    _require_sound(alert)
    if not isinstance(alert, DistressAlert):
        raise InvalidCall("call", f"only an alert can be cancelled, and this is a {alert.kind}")
    information = _distress_information(alert)
    del information["casualty"], information["casualty_unit"]
    return DistressCancel(sender=alert.sender, sender_unit=alert.sender_unit, **information)


def _require_sound(call: object) -> None:
    if isinstance(call, DamagedCall):
        raise InvalidCall("call", "a damaged call is never answered or relayed; wait for its repeat")
    if not isinstance(call, Call):
        raise InvalidCall("call", f"{call!r} is not a DSC call")


def _unanswerable(call: Call) -> InvalidCall:
    return InvalidCall("ack", f"this {call.kind} call does not ask for an acknowledgement")


def _distress_information(call: DistressCall, *, voice: bool = False) -> Keywords:
    """What answers and relays repeat. With `voice`, a ship or coast station speaks for a MOB device."""
    names = ("casualty", "casualty_unit", "nature", "position", "fix_time_utc", "mode", "enhanced_position", "band")
    information = {name: getattr(call, name) for name in names}
    if voice and call.mode is Telecommand.NONE and call.nature is Nature.MAN_OVERBOARD:
        information["mode"] = Telecommand.TELEPHONY
    # Distress from older equipment is still answered, in its own terms.
    older = call.nature in (None, Nature.EPIRB) or call.mode not in (Telecommand.TELEPHONY, Telecommand.NONE)
    return information | {"irregular": older or (call.irregular and isinstance(call, DistressAlert))}
