"""A relay that wants a DSC answer: one to this station or its group, or a ship's to the coast."""

from maritime import dsc
from maritime.procedures.station.distress.distressed import HOLD_S, Distressed
from maritime.procedures.station.machine import ENDED, SAME, Equipment, Heard, Rule
from maritime.spectrum import Band


class RelayReceived(Distressed):
    """It stands apart from any `Incident` about the same distress (M.493 Annex 4, 3.2.3.6)."""

    NAME = "relay_received"
    ENGAGED = ("open", "acknowledged")

    def __init__(self, own: Equipment, first: Heard) -> None:
        super().__init__(own, first)
        self._caller = first

    def take_relay(self) -> None:
        self.keep()
        self._caller = self.heard
        working_it = (each for each in self.others_engaged() if isinstance(each, Distressed) and each.case == self.case)
        if self.is_ship() or not any(working_it):  # the coast stays with a casualty that it has heard
            self.follow(self.heard.frequency_hz)
        if self.lacks_prompt() and "answer_due" not in self.timers:
            self.start("answer_due", 0 if Band.of(self.heard.frequency_hz) is Band.VHF else HOLD_S)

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
        self.timers.pop("answer_due", None)

    TABLE = (
        Rule("idle cancelled", "relay", "open", "A4-1.4", (Distressed.begin_anew, Distressed.raise_alarm, take_relay)),
        Rule("open acknowledged", "relay", "open", "A4-1.4", (take_relay,)),
        Rule("open", "answer_due", SAME, "A1-3.4.3", (ask_for_ack,), when=may_answer),
        Rule("open", "answer_due", SAME, "A3-1.5", (Distressed.ask_for_voice_ack,)),
        Rule("open acknowledged", "acknowledge", "acknowledged", "A1-3.4.3", (send_ack, stop_asking)),
        Rule("open acknowledged", "cancel_heard", "cancelled", "A3-1.7.1", (stop_asking,)),
        Rule("open acknowledged cancelled", "dismiss", ENDED, "M.493 Annex 4, 3.2.3"),
        Rule("open acknowledged cancelled", "forget", ENDED, "M.493 Annex 4, 3.1.9"),
    )
