"""A damaged call is never answered or relayed, but one about distress is heard (M.493-16 Annex 4, 3.1.7)."""

from maritime import dsc
from maritime.procedures.outputs import Alarm, Sound
from maritime.procedures.station import routing
from maritime.procedures.station.distress.distressed import Distressed
from maritime.procedures.station.machine import Equipment
from maritime.procedures.station.news import ECHO_S, whole_minutes

FORMAT_SPECIFIERS = 2  # M.493 Annex 1, 4.2: an alert or a call to all ships needs both


def announce(own: Equipment, call: dsc.DamagedCall) -> None:
    if own.equipment is dsc.EquipmentClass.M or not str(call.kind).startswith("distress"):
        return
    if None in call.symbols[:FORMAT_SPECIFIERS] or not routing.is_addressed(own, call.values.get("to")):
        return
    casualty = call.values.get("sender" if call.kind == "distress_alert" else "casualty")
    live = [each for each in own.procedures.values() if isinstance(each, Distressed) and each.state in each.ENGAGED]
    if any(_is_echo(own, call, each) for each in live):
        return
    if own.memory.is_repeat(("damaged", call.kind, casualty), own.now_s, within_s=ECHO_S):
        return
    is_known = casualty is not None and any(each.party == casualty for each in live)
    asks_for_help = call.kind in ("distress_alert", "distress_relay")
    sound = Sound.DISTRESS if asks_for_help and not is_known else Sound.BRIEF
    own.outputs.append(Alarm(sound=sound, call=call))


def _is_echo(own: Equipment, call: dsc.DamagedCall, procedure: Distressed) -> bool:
    """Identical, as far as it was read (Annex 4, 2.15), to a call that has just been heard."""
    whole, values = procedure.heard.call, call.values
    if own.now_s - procedure.heard_s >= ECHO_S or whole.kind != call.kind:
        return False
    if "position" in values and whole_minutes(values["position"]) != whole_minutes(whole.position):
        return False
    return all(values[name] == getattr(whole, name) for name in ("sender", "casualty", "nature") if name in values)
