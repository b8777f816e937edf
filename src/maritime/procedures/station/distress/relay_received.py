"""A relay that wants a DSC answer: one to this station or its group, or a ship's to the coast."""

from maritime import dsc
from maritime.procedures.actions import Acknowledge, Dismiss
from maritime.procedures.station.distress.distressed import HOLD_S, Distressed
from maritime.procedures.station.machine import SAME, Equipment, Heard, Rule
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.spectrum import Band


class RelayReceived(Distressed):
    """It stands apart from any `Incident` about the same distress (M.493 Annex 4, 3.2.3.6)."""

    NAME = "relay_received"
    ENGAGED = (State.OPEN, State.ACKNOWLEDGED)

    def __init__(self, own: Equipment, first: Heard[dsc.DistressCall]) -> None:
        super().__init__(own, first)
        self._caller = first

    def take_relay(self) -> None:
        self.keep()
        self._caller = self.heard
        working_it = (each for each in self.others_engaged() if isinstance(each, Distressed) and each.case == self.case)
        if self.is_ship() or not any(working_it):  # the coast stays with a casualty that it has heard
            self.follow(self.heard.frequency_hz)
        if self.lacks_prompt() and Timer.ANSWER_DUE not in self.timers:
            self.start(Timer.ANSWER_DUE, 0 if Band.of(self.heard.frequency_hz) is Band.VHF else HOLD_S)

    def may_answer(self) -> bool:
        return self.own.may_send(self._answer(), Band.of(self._caller.frequency_hz))

    def ask_for_ack(self) -> None:
        caller = self._caller.call.sender
        self.ask_to_acknowledge(f"Acknowledge the relay from {caller}", stops_device=caller == self.party)

    def _answer(self) -> dsc.Call:
        return dsc.reply(self._caller.call, sender=self.own.mmsi)

    def send_ack(self) -> None:
        self.send(self._answer(), self._caller.frequency_hz)
        self.has_answered = True

    def stop_asking(self) -> None:
        self.timers.pop(Timer.ANSWER_DUE, None)

    TABLE = (
        Rule([State.IDLE, State.CANCELLED], Trigger.RELAY, State.OPEN, "A4-1.4",
             (Distressed.begin_anew, Distressed.raise_alarm, take_relay)),
        Rule([State.OPEN, State.ACKNOWLEDGED], Trigger.RELAY, State.OPEN, "A4-1.4", (take_relay,)),
        Rule([State.OPEN], Timer.ANSWER_DUE, SAME, "A1-3.4.3", (ask_for_ack,), when=may_answer),
        Rule([State.OPEN], Timer.ANSWER_DUE, SAME, "A3-1.5", (Distressed.ask_for_voice_ack,)),
        Rule([State.OPEN, State.ACKNOWLEDGED], Acknowledge, State.ACKNOWLEDGED, "A1-3.4.3", (send_ack, stop_asking)),
        Rule([State.OPEN, State.ACKNOWLEDGED], Trigger.CANCEL_HEARD, State.CANCELLED, "A3-1.7.1", (stop_asking,)),
        Rule([State.OPEN, State.ACKNOWLEDGED, State.CANCELLED], Dismiss, State.ENDED, "M.493 Annex 4, 3.2.3"),
        Rule([State.OPEN, State.ACKNOWLEDGED, State.CANCELLED], Timer.FORGET, State.ENDED, "M.493 Annex 4, 3.1.9"),
    )  # fmt: skip
