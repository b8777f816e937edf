"""Which procedure a call or an action belongs to."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import cast

from maritime import dsc
from maritime.errors import InvalidCall, Refused
from maritime.identity import Kind, Mmsi
from maritime.procedures import actions
from maritime.procedures.outputs import Alarm, Prompt, Sound
from maritime.procedures.station.distress.alerting import Alerting, OwnDistress
from maritime.procedures.station.distress.distressed import Distressed
from maritime.procedures.station.distress.incident import Incident
from maritime.procedures.station.distress.overboard import Overboard
from maritime.procedures.station.distress.relay_received import RelayReceived
from maritime.procedures.station.distress.relaying import compose_relay, contradicts
from maritime.procedures.station.frequencies import is_coast
from maritime.procedures.station.machine import Equipment, Heard, Procedure
from maritime.procedures.station.names import State, Trigger
from maritime.procedures.station.news import case_of
from maritime.procedures.station.traffic.acs import Connected, Connecting
from maritime.procedures.station.traffic.answering import Answering
from maritime.procedures.station.traffic.calling import WITHOUT_TRAFFIC, Calling
from maritime.procedures.station.traffic.telephone import Telephone
from maritime.spectrum import Area, Band

TRIGGER_BY_KIND = {
    "distress_alert": Trigger.ALERT,
    "distress_relay": Trigger.RELAY,
    "distress_ack": Trigger.ACK_HEARD,
    "distress_relay_ack": Trigger.RELAY_ACK_HEARD,
    "distress_cancel": Trigger.CANCEL_HEARD,
}
COUNTDOWN = frozenset(dsc.Telecommand2(symbol) for symbol in range(120, 126))


def is_addressed(own: Equipment, to: Mmsi | Area | None) -> bool:
    if isinstance(to, Area):
        return own.position is None or own.position in to  # M.493 Annex 1, 12.1
    if to is None or to == own.mmsi or to in own.groups:
        return True
    return (
        own.is_coast
        and to.kind is Kind.COAST
        and (to.subtype, to.mid) in (("all", None), ("all_in_country", own.mmsi.mid))
    )


def _opened(own: Equipment, key: object, make: Callable[[], Procedure]) -> Procedure:
    own.procedures[key] = own.procedures.pop(key) if key in own.procedures else make()
    return own.procedures[key]


def _latest_first(own: Equipment, kinds: type | tuple[type, ...], party: Mmsi | None = None) -> Iterator[Procedure]:
    procedures = reversed(list(own.procedures.values()))
    return (each for each in procedures if isinstance(each, kinds) and party in (None, each.party))


def route_call(own: Equipment, heard: Heard[dsc.Call]) -> None:
    call = heard.call
    if not is_addressed(own, call.to):
        if isinstance(call, dsc.DistressCall):
            for each in _about(own, call):
                each.fire(Trigger.RELAY_OVERHEARD)
        return
    if own.equipment is dsc.EquipmentClass.M:
        _route_own_distress(own, heard)
        return
    heard = heard._replace(
        is_echo=own.memory.is_echo(call, own.now_s), is_duplicate=own.memory.is_duplicate_relay(call, own.now_s)
    )
    if isinstance(call, dsc.DistressCall):
        _route_distress(own, cast("Heard[dsc.DistressCall]", heard))
        _make_heard(own, heard)
    elif call.ack is dsc.Ack.GIVEN and not isinstance(call, dsc.AutoServiceCall):
        _route_reply(own, heard)
        _make_heard(own, heard)  # even if its procedure is over (M.493 Annex 4, 3.2.2.3)
    elif _is_for_class(own, heard):
        _route_general(own, heard)


def _make_heard(own: Equipment, heard: Heard[dsc.Call]) -> None:
    """Whatever the tables do, a call that sounds no alarm sounds briefly (M.493 Annex 1, 12.1.5)."""
    if not (heard.is_echo or any(isinstance(each, Alarm) for each in own.outputs)):
        own.outputs.insert(0, Alarm(sound=Sound.BRIEF, call=heard.call))


def _is_for_class(own: Equipment, heard: Heard[dsc.Call]) -> bool:
    """Calls outside the tables are shown too: a watch must not miss one for being old-fashioned."""
    return heard.call.irregular or dsc.must_receive(own.equipment, heard.call, band=Band.of(heard.frequency_hz))


def _about(own: Equipment, call: dsc.DistressCall) -> list[Distressed]:
    """The procedures for a call's casualty, whatever the nature of its distress."""
    distressed = (each for each in own.procedures.values() if isinstance(each, Distressed))
    if call.casualty is None:
        return [each for each in distressed if each.case == case_of(call)]
    return [each for each in distressed if each.party == call.casualty]


def _route_own_distress(own: Equipment, heard: Heard[dsc.Call]) -> bool:
    call, alerting = heard.call, own.procedures.get(OwnDistress)
    if alerting is None or not isinstance(call, dsc.DistressCall) or call.casualty != own.mmsi:
        return False
    alerting.hear(TRIGGER_BY_KIND[call.kind], heard)
    return True


def _route_distress(own: Equipment, heard: Heard[dsc.DistressCall]) -> None:
    call, trigger = heard.call, TRIGGER_BY_KIND[heard.call.kind]
    if isinstance(call, dsc.DistressRelayAck) and _route_reply(own, heard):
        return
    if isinstance(call, dsc.DistressRelay) and _wants_dsc_answer(own, call):
        _opened(own, (case_of(call), call.sender), lambda: RelayReceived(own, heard)).hear(trigger, heard)
    elif _route_own_distress(own, heard):
        return
    elif isinstance(call, dsc.DistressAck | dsc.DistressCancel):
        if not any(isinstance(each, Incident) for each in _about(own, call)):
            _opened(own, case_of(call), lambda: Incident(own, heard))
        for each in _about(own, call):
            each.hear(trigger, heard)
    else:
        _opened(own, case_of(call), lambda: Incident(own, heard)).hear(trigger, heard)


def _wants_dsc_answer(own: Equipment, relay: dsc.DistressRelay) -> bool:
    """A1-3.4.3."""
    return isinstance(relay.to, Mmsi) or (own.is_coast and not is_coast(relay.sender))


def _route_reply(own: Equipment, heard: Heard[dsc.Call]) -> bool:
    reply = heard.call
    for each in _latest_first(own, (Calling, Connecting)):
        if isinstance(each, Calling) and _answers(reply, each.call):
            return each.hear(Trigger.REPLY_HEARD, heard)
        if isinstance(each, Connecting) and (each.party, dsc.Category.ACS) == (reply.sender, reply.category):
            return each.hear(Trigger.REPLY_HEARD, heard)
    return False


def _answers(reply: dsc.Call, call: dsc.Call) -> bool:
    if isinstance(reply, dsc.DistressCall) or isinstance(call, dsc.DistressCall):
        return _subject(reply) == _subject(call)
    to_any_coast = isinstance(call.to, Mmsi) and call.to.subtype in ("all", "all_in_country") and is_coast(reply.sender)
    return (call.to == reply.sender or to_any_coast) and _subject(reply) == _subject(call)


def _subject(call: dsc.Call) -> object:
    """Calls on different subjects to one station are separate procedures."""
    if isinstance(call, dsc.DistressCall):
        return case_of(call)
    telecommand = getattr(call, "telecommand", None)
    return telecommand if telecommand in WITHOUT_TRAFFIC else None


def _route_general(own: Equipment, heard: Heard[dsc.Call]) -> None:
    call = heard.call
    if isinstance(call, dsc.AutoServiceCall):
        trigger = Trigger.REPLY_HEARD if call.ack is dsc.Ack.GIVEN else Trigger.CALL_HEARD
        telephone = _opened(own, (Telephone, call.sender), lambda: Telephone(own, call.sender))
        with suppress(InvalidCall, Refused):  # a call outside the tables may have no reply that is within them
            telephone.hear(Trigger.END_HEARD if call.telecommand is dsc.Telecommand.END_OF_CALL else trigger, heard)
    elif call.category is dsc.Category.ACS and getattr(call, "telecommand2", None) in COUNTDOWN and not call.irregular:
        _opened(own, (Connected, call.sender), lambda: Connected(own, call.sender)).hear(Trigger.CALL_HEARD, heard)
    else:
        key = Answering, call.sender, call.kind, call.category, _subject(call)
        _opened(own, key, lambda: Answering(own, call.sender)).hear(Trigger.CALL_HEARD, heard)


def route_action(own: Equipment, action: actions.Action) -> None:
    if isinstance(action, actions.Relay):
        _relay(own, action)
    elif isinstance(action, actions.Say):
        if action.phrase is actions.Phrase.SEELONCE_FEENEE:
            release(own, action.casualty, even_unanswered=True)
    elif isinstance(action, actions.SwitchOff | actions.HangUp):
        for each in list(own.procedures.values()):
            each.perform(action)
    elif not any(each.perform(action) for each in _candidates(own, action)):
        raise Refused(f"nothing is under way that '{action.name}' applies to", "M.493 Annex 4, 3.1")


def release(own: Equipment, casualty: Mmsi | None, *, even_unanswered: bool) -> None:
    """At the end of a case. A station's own alert goes on until it is acknowledged or cancelled."""
    for key, each in list(own.procedures.items()):
        is_own = isinstance(each, OwnDistress)
        is_about_it = casualty == own.mmsi if is_own else isinstance(each, Distressed) and each.party == casualty
        may_end = each.state in (State.ACKNOWLEDGED, State.CANCELLED) or (even_unanswered and not is_own)
        if is_about_it and may_end and not each.perform(actions.Dismiss(party=casualty)):
            del own.procedures[key]


def _candidates(own: Equipment, action: actions.Action) -> list[Procedure]:
    match action:
        case actions.Distress():
            return [_opened(own, OwnDistress, lambda: (Overboard if own.equipment == "M" else Alerting)(own))]
        case actions.Connect(to=to):
            return [_opened(own, (Connecting, to), lambda: Connecting(own, to))]
        case actions.Send(call=call):
            return [_outgoing(own, call)]
        case actions.Acknowledge(casualty=casualty):
            return _prompting_first(_latest_first(own, Distressed, casualty), action)
        case actions.Reply(to=caller):
            return _prompting_first(_latest_first(own, (Answering, Connected), caller), action)
        case actions.Dismiss(party=party):
            return list(_latest_first(own, Procedure, party))
    return list(_latest_first(own, OwnDistress))


def _prompting_first(procedures: Iterator[Procedure], action: actions.Action) -> list[Procedure]:
    """A prompt's own suggestion goes to its own procedure, as nothing else tells unnamed casualties apart."""

    def order(procedure: Procedure) -> tuple[bool, bool]:
        suggestion = procedure.prompt and procedure.prompt.suggestion
        return suggestion is not action, suggestion is None

    return sorted(procedures, key=order)


def _outgoing(own: Equipment, call: dsc.Call) -> Procedure:
    if not isinstance(call, dsc.Call) or call.sender != own.mmsi:
        raise Refused(f"a station sends only whole calls, under its own identity of {own.mmsi}", "M.493 Annex 1, 12.4")
    if isinstance(call, dsc.DistressCall) or call.category is dsc.Category.ACS or call.ack is dsc.Ack.GIVEN:
        raise Refused("distress, ACS and replies each have an action of their own", "M.493 Annex 4, 3.1")
    party = call.to if isinstance(call.to, Mmsi) else None
    if isinstance(call, dsc.AutoServiceCall):
        return _opened(own, (Telephone, party), lambda: Telephone(own, party))
    return _opened(own, (Calling, call.to, call.category, _subject(call)), lambda: Calling(own, party))


def _relay(own: Equipment, action: actions.Relay) -> None:
    heard_of = [each for each in _latest_first(own, Distressed, action.casualty) if isinstance(each, Distressed)]
    heard_of.sort(key=lambda each: each.state is State.CANCELLED)
    described = action.nature or action.position
    if not (described or heard_of or action.casualty):
        raise Refused("no distress has been heard; give its nature or position", "M.541 A3-1.4.2")
    known = heard_of[0] if heard_of else None
    if known and described and (action.casualty is None or known.state is State.CANCELLED):
        known = None  # it is another distress
    send = compose_relay(own, action, known)
    _opened(own, (Calling, send.call.to, _subject(send.call)), lambda: Calling(own)).perform(send)
    if known:
        known.fire(Trigger.RELAYED_BY_US)
    if contradicts(action, send.call):
        text = "The relay repeats the alert as it was heard. Give your own information by voice."
        own.outputs.append(Prompt(text=text, clause="M.541 A3-1.4.1"))
