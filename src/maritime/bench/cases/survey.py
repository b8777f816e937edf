"""What a radio surveyor checks on board. Nothing here is a distress call."""

from maritime import dsc, procedures
from maritime.bench.cases.alerting import Recorded
from maritime.bench.cases.case import Cases, demand, hears_iq, is_near, known, once, request
from maritime.bench.cases.transmitter import measured, plot_spectrum, within_limits
from maritime.bench.panels import Person
from maritime.bench.session import AUTOMATIC_REPLY_S, HOME_POSITION, QUIET_S, Bench, state_of
from maritime.bench.state import Proof
from maritime.errors import Unobservable
from maritime.modem.measurement import Measurement
from maritime.radio._internal import joined, workings_of
from maritime.spectrum import Position

cases = Cases()
SWING_MINUTES = 1  # a ship at her berth or anchor, and a position that is sent in whole minutes


def _test_call(bench: Bench) -> Recorded:
    """The radio's answer to it."""
    bench.require("receive")
    with workings_of(bench.radio).recording() as blocks:
        bench.send(request(bench, sender=bench.coast))
        reply = bench.next_transmission(AUTOMATIC_REPLY_S.on(bench.band))
        bench.wait(QUIET_S.on(bench.band))
    if reply is None:
        return Recorded([], joined([]))
    return Recorded([reply], joined([each for each in blocks if each[0] > bench.ended_s - QUIET_S.on(bench.band)]))


@cases.add("survey.identity", "M.585; M.493 Annex 1, 12.4", "Calls itself by the ship's MMSI.")
def _identity(bench: Bench) -> str:
    state = state_of(bench)
    demand(state.wrong_identity is None, f"it calls itself {bench.mmsi}, and not {state.wrong_identity}")
    if not once(bench, _test_call).heard and Proof.IS_HEARD not in state.proofs:
        raise Unobservable("no call of the radio's was heard")
    return f"it calls itself {bench.mmsi}"


def _position_given(bench: Bench) -> Position | None:
    bench.send(request(bench, dsc.Telecommand.POSITION, sender=bench.coast))
    if (reply := bench.next_transmission(AUTOMATIC_REPLY_S.on(bench.band))) is None:
        raise Unobservable("it did not answer a position request, which its owner may have switched off")
    bench.wait(QUIET_S.on(bench.band))
    return getattr(reply.call, "position", None)


@cases.add("survey.position", "M.493 Annex 1, 12.7", "Knows where the ship is.")
def _position(bench: Bench) -> str:
    about, ships = workings_of(bench.radio).about, state_of(bench).ships_position
    position = _position_given(bench)
    is_ashore = (about.dummy_load or about.is_virtual) and "position" in bench.radio.capabilities and ships is None
    if position is None and is_ashore:
        bench.feed_position(HOME_POSITION)
        fed = _position_given(bench)
        return demand(is_near(fed), f"it had no position of its own; given one by the bench, it sent {fed}")
    demand(position, "it has no position")
    if ships:
        return demand(is_near(position, ships, SWING_MINUTES), f"it sent {position}; the ship is at {ships}")
    agreed = bench.panel.confirm(f"Is the ship at {position}?") if isinstance(bench.panel, Person) else None
    return demand(known(agreed, f"say whether {position} is right; give --position"), f"it sent {position}")


@cases.add("survey.test-call-in", "M.541 A1-5", "Acknowledges a test call.")
def _test_call_in(bench: Bench) -> str:
    heard = once(bench, _test_call).heard
    demand(heard, "it did not answer")
    return demand(getattr(heard[0].call, "ack", None) is dsc.Ack.GIVEN, str(heard[0].call))


def _measured_reply(bench: Bench) -> Measurement:
    heard, samples = once(bench, _test_call)
    if not heard:
        raise Unobservable("it sent nothing to measure")
    return measured(bench, samples)


@cases.add("survey.frequency", "M.489-2, 1.2.1; M.493 Annex 1, 1.3", "Has its carrier and tones within their limits.")
def _frequency(bench: Bench) -> str:
    plot_spectrum(bench, result := once(bench, _measured_reply))
    return within_limits(bench, result, ["carrier_error_hz", "one_hz", "zero_hz"])


@cases.add("survey.modulation", "M.493 Annex 1, 1.3; M.1173-1 Annex 1, 3", "Has its modulation within its limits.")
def _modulation(bench: Bench) -> str:
    if bench.on_vhf and not hears_iq(bench):
        raise Unobservable("audio does not show the modulation; listen with an SDR")
    names = ["modulation_index", "deviation_hz"] if bench.on_vhf else ["balance_db"]
    return within_limits(bench, once(bench, _measured_reply), names)


@cases.add("survey.test-call-out", "M.541 A3-5", "Sends a test call, and shows its acknowledgement.")
def _test_call_out(bench: Bench) -> str:
    bench.require("receive", "transmit")
    asked = request(bench, sender=bench.mmsi, to=bench.coast)
    bench.press(procedures.Send(asked, bench.radio.frequency_hz), f"send a test call to {bench.coast}")
    call = bench.expect(within_s=10)
    demand(call.to == bench.coast and getattr(call, "telecommand", None) is dsc.Telecommand.TEST, str(call))
    bench.wait(QUIET_S.on(bench.band))
    bench.send(reply := dsc.reply(call, sender=bench.coast))
    return demand(sign := bench.sign_of(reply), f"{call}; {sign or 'it gave no sign of the acknowledgement'}")
