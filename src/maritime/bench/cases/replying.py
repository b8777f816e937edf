"""What the radio sends in answer, and on its operator's word; and what it must not send."""

from collections.abc import Callable

from maritime import dsc, procedures
from maritime.bench.cases.case import Cases, alert, demand, individual, is_near, pairs, request, timed, vhf, working
from maritime.bench.session import AUTOMATIC_REPLY_S, Bench
from maritime.dsc import Category, Telecommand, Telecommand2
from maritime.errors import Unobservable
from maritime.spectrum import VhfChannel

cases = Cases()
UNUSED = [126] * 6
UNABLE, REASONS = 104, range(100, 110)  # M.493 Table A1-3
SLACK_S = 0.05  # in when a radio takes the channel to be clear


def _has_symbols(bench: Bench, call: dsc.Call, to: object, category: int, rest: list[int]) -> str:
    """`rest` runs from the first telecommand to the end of sequence."""
    return demand(dsc.encode(call)[:-1] == [120, 120, *pairs(to), category, *pairs(bench.mmsi), *rest], str(call))


@cases.add(
    "reply.test",
    "M.541 A1-5",
    "Acknowledges a test call by itself.",
    "ADEHC",
    telecommand=Telecommand.TEST,
    category=108,
)
@cases.add(
    "reply.poll",
    "M.493 Table A1-4.9.1",
    "Acknowledges a poll by itself.",
    "A",
    telecommand=Telecommand.POLLING,
    category=100,
)
def _automatic(bench: Bench, telecommand: Telecommand, category: int) -> str:
    bench.send(call := request(bench, telecommand))
    return _has_symbols(bench, bench.expect(within_s=60), call.sender, category, [telecommand.value, 126, *UNUSED, 122])


@cases.add("reply.in-time", "M.541 A2-2.2.4", "Begins an automatic reply within 3 s on VHF, or 30 s on MF/HF.", "ADEHC")
def _in_time(bench: Bench) -> str:
    bench.send(request(bench))
    if (reply := bench.next_transmission(60)) is None:
        raise Unobservable("there was no reply to time")
    return timed(bench, "reply_after_s", reply, None, AUTOMATIC_REPLY_S.on(bench.band), "M.541 A2-2.2.4")


@cases.add("reply.position", "M.493 Annex 1, 15", "Answers a position request with its position.", minutes=1)
@cases.add("reply.position-expansion", "M.493 Table A1-4.7", "Follows that with the finer position.", minutes=0.01)
def _position(bench: Bench, minutes: float) -> str:
    bench.require("position")
    bench.send(call := request(bench, Telecommand.POSITION))
    reply = bench.expect(within_s=60)
    return demand(
        reply.to == call.sender and reply.ack is dsc.Ack.GIVEN and is_near(reply.position, minutes=minutes), str(reply)
    )


def _proves_transmitter(bench: Bench) -> None:
    bench.send(request(bench))
    if bench.next_transmission(60) is None and not _answers_position(bench):
        raise Unobservable("the radio was not heard to answer a test call either, so its silence proves nothing")


def _answers_position(bench: Bench) -> bool:
    bench.send(request(bench, Telecommand.POSITION))
    return bench.next_transmission(60) is not None


def _relay_to_it(bench: Bench) -> dsc.Call:
    return dsc.relay(alert(bench), sender=bench.stranger(), to=bench.mmsi, band=bench.band)


@cases.add(
    "silence.alert", "M.541 A1-3.3, A1-3.4", "Neither acknowledges nor relays an alert by itself.", "ADEHC", make=alert
)
@cases.add("silence.relay", "M.541 A1-3.3", "Does not acknowledge a relay by itself.", "ADEC", make=_relay_to_it)
@cases.add(
    "silence.other-station",
    "M.493 Annex 1, 5.2",
    "Does not answer a test call for another.",
    "ADEHC",
    make=lambda b: request(b, to=b.stranger()),
)
@cases.add(
    "silence.announcement",
    "M.541 A3-2.2",
    "Does not acknowledge a call to all ships.",
    "ADHC",
    vhf,
    make=lambda b: dsc.AllShipsCall(sender=b.stranger(), **working(b)),
)
def _keeps_silent(bench: Bench, make: Callable[[Bench], dsc.Call]) -> str:
    bench.require("receive")
    bench.send(make(bench))
    heard = bench.transmissions(3 * AUTOMATIC_REPLY_S.on(bench.band))
    demand(not heard, f"it sent: {heard and heard[0].call}")
    _proves_transmitter(bench)
    return "nothing, though it did answer a request that followed"


@cases.add(
    "listen.before-reply",
    "M.493 Annex 4, 3.1.8",
    "Holds a reply until the channel is clear, and four units more.",
    "ADEHC",
)
def _listens_first(bench: Bench) -> str:
    _proves_transmitter(bench)
    others = (request(bench, to=bench.stranger()) for _ in range(8 if bench.on_vhf else 4))
    asked = request(bench, Telecommand.TEST if bench.equipment == "coast" else Telecommand.POSITION)
    bench.send_bits([bit for call in (asked, *others) for bit in dsc.frame(call).bits])
    reply = bench.next_transmission(60)
    if reply is None:
        raise AssertionError("no reply was heard once the channel had cleared")
    least_s = (0.2 if bench.on_vhf else 0.4) - SLACK_S
    return timed(bench, "after_clear_s", reply, least_s, None, "M.493 Annex 4, 3.1.8")


@cases.add(
    "reply.able", "M.541 A2-2.2.5", "Agrees to a call with the same telecommand and channel.", "ADH", vhf, unable=None
)
@cases.add(
    "reply.unable",
    "M.541 A2-2.2.6",
    "Refuses a call with telecommand 104 and a reason.",
    "ADH",
    vhf,
    unable=Telecommand2.BUSY,
)
def _by_hand(bench: Bench, unable: Telecommand2 | None) -> str:
    bench.require("receive")
    bench.panel.expect_person()
    bench.send(call := individual(bench, rx=VhfChannel(72)))
    bench.wait(6)
    bench.press(procedures.Reply(unable=unable), f"answer the call as {'unable' if unable else 'able'} to comply")
    reply = bench.expect(within_s=10)
    symbols = dsc.encode(reply)
    fits = symbols[13] == UNABLE and symbols[14] in REASONS if unable else symbols[13:18] == [100, 126, 90, 0, 72]
    return demand(fits and (reply.to, symbols[7], symbols[-2]) == (call.sender, 100, 122), str(reply))


@cases.add("call.test", "M.541 A3-5", "Sends a test call, as an individual safety call.", "ADEHM")
def _sends_test(bench: Bench) -> str:
    bench.require("receive")
    call = request(bench, sender=bench.mmsi, to=bench.coast)
    bench.press(procedures.Send(call, bench.radio.frequency_hz), f"send a test call to {bench.coast}")
    return _has_symbols(bench, bench.expect(within_s=10), bench.coast, 108, [118, 126, *UNUSED, 117])


@cases.add("call.routine", "M.541 A2-2.4", "Calls a ship with the channel that it proposes.", "ADH", vhf)
def _sends_routine(bench: Bench) -> str:
    bench.require("receive")
    call = individual(bench, sender=bench.mmsi, to=(other := bench.stranger()), rx=VhfChannel(8))
    bench.press(procedures.Send(call), f"send a routine call to {other}, proposing channel 8")
    symbols = dsc.encode(sent := bench.expect(within_s=10))
    return demand(
        sent.to == other and [symbols[7], *symbols[13:18], symbols[-2]] == [100, 100, 126, 90, 0, 8, 117], str(sent)
    )


@cases.add("call.urgency", "M.541 A3-2.1", "Announces an urgency message to all ships on channel 16.", "AD", vhf)
def _sends_urgency(bench: Bench) -> str:
    bench.require("receive")
    call = dsc.AllShipsCall(sender=bench.mmsi, category=Category.URGENCY, rx=VhfChannel(16))
    bench.press(procedures.Send(call), "send an urgency call to all ships, on channel 16")
    symbols = dsc.encode(sent := bench.expect(within_s=10))
    return demand(
        [*symbols[:13], symbols[-2]] == [116, 116, 110, *pairs(bench.mmsi), 100, 126, 90, 0, 16, 127], str(sent)
    )
