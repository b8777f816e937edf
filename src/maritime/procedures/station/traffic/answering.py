"""Urgency, safety and routine calls from others."""

from typing import TypeVar, cast

from maritime import dsc
from maritime._support.untyped import Keywords, Named
from maritime.dsc._internal import DISTRESS_CHANNELS, GeneralCall
from maritime.errors import InvalidCall
from maritime.procedures.actions import Dismiss, HangUp, Reply
from maritime.procedures.outputs import Sound
from maritime.procedures.station.frequencies import answering_hz, free_working
from maritime.procedures.station.machine import SAME, Heard, Procedure, Rule, refuse
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.procedures.station.traffic.calling import FORGET_S, WITHOUT_TRAFFIC
from maritime.procedures.station.transmitter import rank_of
from maritime.spectrum import Band

TURNAROUND_S = 0.8  # for the caller to go back to receiving; A2-2.2.4 allows 3 s
EARLIEST_REPLY_S, LATEST_REPLY_S = 5, 270  # A2-2.2.3

General = TypeVar("General", bound=GeneralCall)


def reply_to(call: General, **options: Named) -> General:
    """Unlike that to an alert, the reply to such a call is of its own kind."""
    return cast(General, dsc.reply(call, **options))


class Answering(Procedure):
    NAME = "answering"
    ENGAGED = (State.TALKING, State.LISTENING)

    heard: Heard[GeneralCall]
    action: Reply

    @property
    def is_communicating(self) -> bool:
        return self.state is State.TALKING

    def is_echoed_announcement(self) -> bool:
        return self.is_announcement() and self.heard.is_echo

    def is_announcement(self) -> bool:
        return self.heard.call.ack is not dsc.Ack.REQUESTED

    def has_no_traffic(self) -> bool:
        return self.heard.call.telecommand in WITHOUT_TRAFFIC

    def is_automatic(self) -> bool:
        return str(self.heard.call.telecommand) in self.own.automatic and not self.cannot_be_answered()

    def is_automatic_and_complete(self) -> bool:
        return self.has_no_traffic() and self.is_automatic()

    def _answer(self, choice: Reply) -> GeneralCall:
        call, own = self.heard.call, self.own
        options: Keywords = {"unable": choice.unable, "rx": choice.rx, "tx": choice.tx}
        if call.telecommand is dsc.Telecommand.POSITION and not choice.unable:
            options = {"position": own.position, "fix_time_utc": own.fix_time_utc}
        elif self.has_no_traffic():
            options = {"declined": call.telecommand is dsc.Telecommand.POSITION}
        elif not (choice.rx or choice.tx or choice.unable or self._proposal_is_usable()):  # A2-2.2.5
            pair = free_working(self.heard.frequency_hz, own.busy, coast_to=call.sender if own.is_coast else None)
            options = {"rx": pair[1], "tx": pair[0]} if pair else {"unable": dsc.Telecommand2.BUSY}
        return reply_to(call, sender=own.mmsi, **options)

    def _proposal_is_usable(self) -> bool:
        call = self.heard.call
        return bool(call.rx) and not (call.category is dsc.Category.ROUTINE and {call.rx, call.tx} & DISTRESS_CHANNELS)

    def _send(self, answer: GeneralCall, after_s: float, *, automatic: bool) -> None:
        self.send(answer, answering_hz(self.heard.call, self.heard.frequency_hz), after_s=after_s, automatic=automatic)
        if answer.telecommand not in (dsc.Telecommand.UNABLE, *WITHOUT_TRAFFIC):
            self.tune(answer.rx, answer.tx, by_hand=not automatic)

    def reply_at_once(self) -> None:
        self.drop_unsent()
        self._send(self._answer(Reply()), TURNAROUND_S, automatic=True)

    def reply_by_hand(self) -> None:
        self._send(self._answer(self.action), self.remaining_s(Timer.MAY_REPLY), automatic=False)

    def cannot_be_answered(self) -> bool:
        """As when the call is outside the tables, and so would its reply be."""
        try:
            return not self.own.may_send(self._answer(Reply()), Band.of(self.heard.frequency_hz))
        except InvalidCall:
            return True

    def ring(self) -> None:
        self.rank = rank_of(self.heard.call)
        self.sound(Sound.URGENCY if self.heard.call.category is dsc.Category.URGENCY else Sound.BRIEF)
        self.start(Timer.FORGET, FORGET_S)

    def listen(self) -> None:
        self.tune(self.heard.call.rx, self.heard.call.tx)

    def ask_for_reply(self) -> None:
        self.start(Timer.MAY_REPLY, EARLIEST_REPLY_S)
        self.start(Timer.TOO_LATE, LATEST_REPLY_S)
        self.ask(f"Reply to {self.party}.", Reply(to=self.party))

    def ends_with_reply(self) -> bool:
        return self.has_no_traffic() or self.action.unable is not None

    ANY = (State.IDLE, State.RINGING, State.MISSED, State.TALKING, State.LISTENING)
    TABLE = (
        Rule([State.LISTENING], Trigger.CALL_HEARD, SAME, "A3-3.2", (listen,), when=is_echoed_announcement),
        Rule(ANY, Trigger.CALL_HEARD, State.LISTENING, "A3-2.2", (ring, listen), when=is_announcement),
        Rule(ANY, Trigger.CALL_HEARD, State.ENDED, "A1-5", (reply_at_once,), when=is_automatic_and_complete),
        Rule(ANY, Trigger.CALL_HEARD, State.TALKING, "A2-2.2.4", (ring, reply_at_once), when=is_automatic),
        Rule(ANY, Trigger.CALL_HEARD, State.MISSED, "A2-2.2.1", (ring,), when=cannot_be_answered),
        Rule(ANY, Trigger.CALL_HEARD, State.RINGING, "A2-2.2.2", (ring, ask_for_reply)),
        Rule([State.RINGING], Reply, State.ENDED, "A2-2.2.6", (reply_by_hand,), when=ends_with_reply),
        Rule([State.RINGING], Reply, State.TALKING, "A2-2.2.5", (reply_by_hand,)),
        Rule([State.RINGING], Timer.TOO_LATE, State.MISSED, "A2-2.2.3"),
        refuse([State.MISSED], Reply, "A2-2.2.3", "this call can no longer be acknowledged; call the station instead"),
        refuse([State.LISTENING], Reply, "A3-2.2", "a call to many stations is not acknowledged"),
        Rule([State.TALKING, State.LISTENING], HangUp, State.ENDED, "A2-2.2.7"),
        Rule([State.MISSED, State.TALKING, State.LISTENING], Timer.FORGET, State.ENDED, "M.493 Annex 4, 3.1"),
        Rule([State.RINGING, State.MISSED, State.TALKING, State.LISTENING], Dismiss, State.ENDED, "M.493 Annex 4, 3.1"),
    )  # fmt: skip
