"""Another station's distress: one procedure, however many alerts and relays tell of it."""

from maritime import dsc
from maritime.procedures.actions import Acknowledge, Dismiss, Relay
from maritime.procedures.station.distress.distressed import FORGET_S, HOLD_S, Distressed
from maritime.procedures.station.frequencies import acknowledged_hz, awaited_hz, is_coast
from maritime.procedures.station.machine import SAME, Equipment, Heard, Procedure, Rule, refuse
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.procedures.station.news import information, is_device, is_older
from maritime.spectrum import Band

RELAY_AFTER_S = 300  # A1-3.4.2 and A3-1.4.2
IN_FLIGHT_S = 12  # an alert on MF/HF that ends this soon after an acknowledgement had begun before it


class Incident(Distressed):
    NAME = "incident"
    ENGAGED = (State.FRESH, State.OPEN, State.PERSISTING, State.RELAYED, State.ANSWERING, State.ACKNOWLEDGED)

    action: Acknowledge

    def __init__(self, own: Equipment, first: Heard[dsc.DistressCall]) -> None:
        super().__init__(own, first)
        self.alerts: dict[int, dsc.DistressCall] = {}  # by frequency
        self._attempt_hz: set[int] = set()
        self._acknowledged_hz: set[int] = set()
        self._was_relayed = self._coast_knows = False

    # Alerts

    def begin_anew(self) -> None:
        super().begin_anew()
        self.alerts, self._attempt_hz, self._acknowledged_hz = {}, set(), set()
        self._was_relayed = self._coast_knows = False

    def reopen(self) -> None:
        """The alert goes on, so the casualty has missed its acknowledgement; unless the two crossed."""
        self.alerts = {}
        if Timer.IN_FLIGHT not in self.timers:
            self._acknowledged_hz, self._coast_knows = set(), False

    def keep_alert(self) -> None:
        self.keep()
        hz = self.heard.frequency_hz
        if Band.of(hz) is not Band.VHF and all(Band.of(each) is Band.VHF for each in self.alerts):
            self.start(Timer.MAY_ANSWER, HOLD_S)
        self.alerts[hz] = self.heard.call
        if self.own.is_coast and self._is_on_vhf():
            self.start(Timer.ANSWER_DUE, 0)
        elif self.own.is_coast:
            self.start(Timer.ANSWER_DUE, self.remaining_s(Timer.MAY_ANSWER))

    def follow_attempt(self) -> None:
        """The band of an earlier attempt is left only once this one has ended without it."""
        if Timer.ATTEMPT_ENDED not in self.timers:
            self._attempt_hz = set()
        self.start(Timer.ATTEMPT_ENDED, HOLD_S)
        self._attempt_hz.add(hz := self.heard.frequency_hz)
        if not self._acknowledged_hz:
            self._move_to(awaited_hz([hz, self.traffic_hz or hz]))

    def join_casualty(self) -> None:
        if not (self._acknowledged_hz or self._coast_knows):
            self._move_to(awaited_hz(self._attempt_hz))

    def _move_to(self, dsc_hz: int) -> None:
        """A prompt to speak moves with the telephone."""
        before_hz = self.traffic_hz
        self.follow(dsc_hz)
        if self.traffic_hz != before_hz and self.prompt and self.prompt is self.voice_prompt:
            self.ask_for_voice_ack()

    def start_waiting(self) -> None:
        self.start(Timer.ATTEMPT_OVER, HOLD_S)
        self.start(Timer.UNANSWERED, RELAY_AFTER_S)

    def is_straggler(self) -> bool:
        return self.is_ship() and Timer.QUIET in self.timers

    def keep_straggler(self) -> None:
        self.keep()
        self.alerts[self.heard.frequency_hz] = self.heard.call

    def _is_on_vhf(self) -> bool:
        return any(Band.of(hz) is Band.VHF for hz in self.alerts)

    # Relays

    def follow_relay(self) -> None:
        """It is answered in its own band (A3-1.5, A3-6.1.6); but a ship's takes nobody from traffic under way."""
        self._was_relayed = True
        self._coast_knows |= is_coast(self.heard.call.sender)
        may_lead = is_coast(self.heard.call.sender) or not self._coast_knows
        if self.traffic_hz is None or (self.is_ship() and may_lead):
            self.follow(self.heard.frequency_hz)

    def is_asked_already(self) -> bool:
        return self.heard.is_duplicate and self.prompt is not None and self.traffic_hz == self.heard.frequency_hz

    def is_first_word_from_coast(self) -> bool:
        return not self._coast_knows and is_coast(self.heard.call.sender)

    # Acknowledgements that are heard

    def follow_ack(self) -> None:
        """On MF/HF one comes on each band in turn, and tuning by itself has ceased (M.493 Annex 4, 3.2.3.5)."""
        self._coast_knows = True
        self._acknowledged_hz.add(self.heard.frequency_hz)
        if self.traffic_hz is None or Band.of(self.heard.frequency_hz) is Band.VHF:
            self.join_traffic()
        if Timer.ACKS_OVER not in self.timers:
            self.start(Timer.ACKS_OVER, HOLD_S)

    def join_traffic(self) -> None:
        """A3-6.1.4: after a minute in a band with no traffic, go to where it is."""
        self._move_to(acknowledged_hz(self._acknowledged_hz))

    def settle(self) -> None:
        self.stop_timers()
        self.start(Timer.QUIET, HOLD_S)  # an attempt that was under way may still be heard
        self.start(Timer.FORGET, FORGET_S)

    def is_newer_than_cancel(self) -> bool:
        """So the casualty has alerted again, unheard."""
        new, old = self.heard.call, self.latest.call
        return information(new) != information(old) and not is_older(new, old)

    # Prompts

    def ask_for_ack(self) -> None:
        self.ask_to_acknowledge(
            f"Tell the rescue centre, and acknowledge {self.party}", stops_device=is_device(self.latest.call)
        )

    def owes_voice_ack(self) -> bool:
        """A ship does, for a relay and for an alert on VHF or MF (A3-1.2, A3-1.5, A3-6.1.4)."""
        return self.is_ship() and (self._was_relayed or not self.is_only_on_hf())

    def ask_for_relay(self) -> None:
        silence = f"No coast station has answered {self.party} in 5 min."
        if self.own.equipment is dsc.EquipmentClass.A:
            self.ask(f"{silence} Relay to one.", Relay(casualty=self.party))
        else:
            self.ask(f"{silence} Relay to one by voice.")

    # The operator's acknowledgement

    def is_only_relayed(self) -> bool:
        return not self.alerts

    def is_small_set(self) -> bool:
        return self.is_ship() and self.own.equipment is not dsc.EquipmentClass.A

    def is_only_on_hf(self) -> bool:
        return self.is_ship() and all(Band.of(hz) is Band.HF for hz in self.alerts)

    def should_leave_to_coast(self) -> bool:
        return self.is_ship() and not (is_device(self.latest.call) or self.action.insist)

    def is_too_soon(self) -> bool:
        return Timer.MAY_ANSWER in self.timers and not (self._is_on_vhf() or self.action.insist)

    def is_unconfirmed(self) -> bool:
        return not self.action.insist

    def send_acks(self) -> None:
        for hz, alert in self.alerts.items():  # A4-6.1.1
            if self.own.is_coast or Band.of(hz) is not Band.HF:
                wait_s = 0 if Band.of(hz) is Band.VHF or self.action.insist else self.remaining_s(Timer.MAY_ANSWER)
                self.send(dsc.reply(alert, sender=self.own.mmsi), hz, after_s=wait_s)
                self._acknowledged_hz.add(hz)
        self.has_answered = self._coast_knows = True
        self.join_traffic()
        self.settle()
        self.start(Timer.IN_FLIGHT, IN_FLIGHT_S)

    keep, alarm, report, ask_voice = (
        Distressed.keep,
        Distressed.raise_alarm,
        Distressed.report,
        Distressed.ask_for_voice_ack,
    )
    is_ship, drop_unsent = Distressed.is_ship, Procedure.drop_unsent
    UNANSWERED = (State.FRESH, State.OPEN, State.PERSISTING)
    LIVE = (*UNANSWERED, State.RELAYED)
    TABLE = (
        Rule([State.IDLE, State.CANCELLED], Trigger.ALERT, State.FRESH, "A4-1.1",
             (begin_anew, keep_alert, alarm, follow_attempt, start_waiting)),
        Rule([State.OPEN], Trigger.ALERT, State.PERSISTING, "A3-1.2", (keep_alert, alarm, follow_attempt)),
        Rule([*LIVE, State.ANSWERING], Trigger.ALERT, SAME, "M.493 Annex 1, 12.1.4",
             (keep_alert, alarm, follow_attempt)),
        Rule([State.ACKNOWLEDGED], Trigger.ALERT, SAME, "A1-3.3.5", (keep_straggler, alarm), when=is_straggler),
        Rule([State.ACKNOWLEDGED], Trigger.ALERT, State.FRESH, "A1-3.3.5",
             (reopen, keep_alert, alarm, follow_attempt, start_waiting)),
        Rule([*LIVE, State.ANSWERING], Timer.ATTEMPT_ENDED, SAME, "A3-6.1.4", (join_casualty,)),
        Rule([State.FRESH], Timer.ATTEMPT_OVER, State.OPEN, "A1-3.3.4", (ask_voice,), when=owes_voice_ack),
        Rule([State.FRESH], Timer.ATTEMPT_OVER, State.OPEN, "A3-6.1.4", when=is_ship),
        Rule(LIVE, Timer.ANSWER_DUE, SAME, "A1-3.3.2", (ask_for_ack,), when=Distressed.lacks_prompt),
        Rule([State.OPEN, State.PERSISTING], Timer.UNANSWERED, State.PERSISTING, "A1-3.4.2", (ask_for_relay,)),

        Rule([State.IDLE, State.CANCELLED], Trigger.RELAY, State.RELAYED, "A3-1.5",
             (begin_anew, keep, alarm, follow_relay, ask_voice), when=is_ship),
        Rule([State.IDLE, State.CANCELLED], Trigger.RELAY, State.RELAYED, "A4-1.4",
             (begin_anew, keep, alarm, follow_relay)),
        Rule(UNANSWERED, Trigger.RELAY, State.RELAYED, "A3-1.5", (keep, alarm, follow_relay, ask_voice), when=is_ship),
        Rule([State.RELAYED, State.ACKNOWLEDGED], Trigger.RELAY, SAME, "M.493 Annex 1, 12.1.8",
             (keep,), when=is_asked_already),
        Rule([State.RELAYED, State.ANSWERING, State.ACKNOWLEDGED], Trigger.RELAY, SAME, "A3-1.5",
             (keep, alarm, follow_relay, ask_voice), when=is_ship),
        Rule([*LIVE, State.ANSWERING, State.ACKNOWLEDGED], Trigger.RELAY, SAME, "M.493 Annex 1, 12.1.4", (keep, alarm)),
        Rule(UNANSWERED, Trigger.RELAY_OVERHEARD, State.RELAYED, "A1-3.4.2", when=is_ship),
        Rule(UNANSWERED, Trigger.RELAYED_BY_US, State.RELAYED, "A3-1.4.1", when=is_ship),
        Rule([State.IDLE], Trigger.RELAY_ACK_HEARD, State.RELAYED, "M.493 Annex 1, 12.1.2",
             (keep, report, follow_relay)),
        Rule(UNANSWERED, Trigger.RELAY_ACK_HEARD, State.RELAYED, "A1-3.4.3",
             (keep, report, follow_relay, ask_voice), when=is_ship),
        Rule(LIVE, Trigger.RELAY_ACK_HEARD, SAME, "M.493 Annex 1, 12.1.2",
             (keep, report, follow_relay), when=is_first_word_from_coast),

        Rule([State.IDLE], Trigger.ACK_HEARD, State.ACKNOWLEDGED, "A1-3.3.3", (keep, report, settle, follow_ack)),
        Rule([State.CANCELLED], Trigger.ACK_HEARD, State.ACKNOWLEDGED, "A1-3.3.3",
             (begin_anew, report, settle, follow_ack), when=is_newer_than_cancel),
        Rule([*LIVE, State.ANSWERING], Trigger.ACK_HEARD, State.ACKNOWLEDGED, "A3-1.2",
             (drop_unsent, keep, report, settle, follow_ack, ask_voice), when=owes_voice_ack),
        Rule([*LIVE, State.ANSWERING], Trigger.ACK_HEARD, State.ACKNOWLEDGED, "A1-3.3.1",
             (drop_unsent, keep, report, settle, follow_ack)),
        Rule([State.ACKNOWLEDGED], Trigger.ACK_HEARD, SAME, "A4-6.1.1", (keep, follow_ack)),
        Rule([State.ACKNOWLEDGED], Timer.ACKS_OVER, SAME, "A3-6.1.4", (join_traffic,)),
        Rule([State.IDLE, *LIVE, State.ANSWERING, State.ACKNOWLEDGED], Trigger.CANCEL_HEARD, State.CANCELLED,
             "A3-1.7.1", (drop_unsent, keep, report, settle)),

        refuse([*LIVE, State.ACKNOWLEDGED], Acknowledge, "A3-1.2",
               "this class acknowledges only by voice", is_small_set),
        refuse([*LIVE, State.ACKNOWLEDGED], Acknowledge, "A1-3.4.3",
               "no alert was heard; answer by voice", is_only_relayed),
        refuse([*LIVE, State.ACKNOWLEDGED], Acknowledge, "A3-6.1.4", "a ship never acknowledges on HF", is_only_on_hf),
        refuse([State.FRESH, State.OPEN], Acknowledge, "A3-1.2",
               "a ship waits until the alert goes on and the coast asks; or insist", should_leave_to_coast),
        refuse([State.ACKNOWLEDGED], Acknowledge, "A1-3.3.3",
               "it has been acknowledged; insist to do so again", is_unconfirmed),
        refuse([State.CANCELLED], Acknowledge, "A3-1.7", "the alert was cancelled"),
        Rule(LIVE, Acknowledge, State.ANSWERING, "A1-3.3.2", when=is_too_soon),
        Rule([State.ANSWERING], Timer.MAY_ANSWER, State.ACKNOWLEDGED, "A1-3.3.2", (send_acks,)),
        Rule([*LIVE, State.ACKNOWLEDGED], Acknowledge, State.ACKNOWLEDGED, "A1-3.3", (send_acks,)),

        Rule([*LIVE, State.ACKNOWLEDGED, State.CANCELLED], Dismiss, State.ENDED, "M.493 Annex 4, 3.2.3"),
        Rule([*LIVE, State.ACKNOWLEDGED, State.CANCELLED], Timer.FORGET, State.ENDED, "M.493 Annex 4, 3.1.9"),
    )  # fmt: skip
