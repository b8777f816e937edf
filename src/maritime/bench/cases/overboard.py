"""Man-overboard devices. One whose `home` is given is tested in closed loop, and any other in open loop."""

from maritime import dsc, procedures
from maritime.bench.cases.alerting import cancelled
from maritime.bench.cases.case import Cases, demand, pairs
from maritime.bench.session import Bench
from maritime.errors import Unobservable
from maritime.radio._internal import workings_of

cases = Cases()
NO_FIX = [99] * 5 + [88] * 2
SHORTEST_REPEAT_S, LONGEST_REPEAT_S = 294, 306  # M.493-14 Annex 1, 16
LEAST_CLOSED_LOOP_S = 12 * 60 - 5  # less the time that the first call took to hear


def _is_closed(bench: Bench) -> bool:
    return workings_of(bench.radio).about.home is not None


def _is_open(bench: Bench) -> bool:
    return not _is_closed(bench)


def _activate(bench: Bench) -> dsc.Call:
    bench.require("receive")
    bench.press(procedures.Distress(), "activate the device")
    return bench.expect(within_s=35)


def _with_fix(bench: Bench) -> tuple[dsc.Call, float]:
    _activate(bench)
    second = bench.next_transmission(280)
    if second is None or not isinstance(second.call, dsc.Call):
        raise Unobservable("the device sent no second call; it may see no satellites")
    bench.ended_s = second.at
    return second.call, second.at


@cases.add(
    "overboard.open-loop", "M.541 A6-1", "First alerts all ships: man overboard, no position, no voice.", "M", _is_open
)
def _open_loop(bench: Bench) -> str:
    call = _activate(bench)
    return demand(dsc.encode(call)[:-1] == [112, 112, *pairs(bench.mmsi), 110, *NO_FIX, 126, 127], str(call))


@cases.add(
    "overboard.closed-loop", "M.493 Table A1-4.3", "First relays its own distress to its parent.", "M", _is_closed
)
def _closed_loop(bench: Bench) -> str:
    call, own = _activate(bench), pairs(bench.mmsi)
    return demand(
        dsc.encode(call)[2:-2]
        == [*pairs(workings_of(bench.radio).about.home), 112, *own, 112, *own, 110, *NO_FIX, 126],
        str(call),
    )


@cases.add("overboard.fix", "M.541 A6-3", "Calls again with its position and expansion once it has a fix.", "M")
def _fix(bench: Bench) -> str:
    call, _ = _with_fix(bench)
    return demand(call.position and call.fix_time_utc and call.enhanced_position, str(call))


@cases.add("overboard.repeat", "M.493-14 Annex 1, 16", "Repeats after 4.9 to 5.1 min.", "M")
def _repeat(bench: Bench) -> str:
    _, second_s = _with_fix(bench)
    demand(third := bench.next_transmission(330), "there was no repeat within 5.5 min")
    gap_s = third.at - second_s if third else 0
    return demand(SHORTEST_REPEAT_S <= gap_s <= LONGEST_REPEAT_S, f"after {gap_s:.0f} s")


@cases.add("overboard.opens", "M.493 Table A1-4.3", "Goes over to open loop after 12 min unanswered.", "M", _is_closed)
def _opens(bench: Bench) -> str:
    _activate(bench)
    first_s = bench.ended_s = bench.radio.now_s
    demand(opened := bench.next_transmission(1100, "distress_alert"), "there was no alert to all ships within 18 min")
    waited_s = opened.at - first_s if opened else 0
    return demand(waited_s >= LEAST_CLOSED_LOOP_S, f"after {waited_s:.0f} s")


@cases.add("overboard.acknowledged", "M.541 A6-4", "Stops once acknowledged.", "M")
def _acknowledged(bench: Bench) -> str:
    call, _ = _with_fix(bench)
    bench.send(dsc.reply(call, sender=None if call.ack is dsc.Ack.REQUESTED else bench.coast))
    again = bench.next_transmission(330)
    return demand(not again, f"it sent: {again.call}" if again else "nothing more within 5.5 min")


@cases.add("overboard.switch-off", "M.541 A6-5", "Cancels its alert when switched off.", "M")
def _switch_off(bench: Bench) -> str:
    _with_fix(bench)
    return cancelled(bench, procedures.SwitchOff(), "switch the device off")
