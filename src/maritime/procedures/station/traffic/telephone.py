"""The automatic telephone service, by M.541-11 A2-2.3 and the calls of M.493-16 Tables A1-4.10."""

from dataclasses import replace
from datetime import timedelta

from maritime import dsc
from maritime._support.untyped import Keywords, Named
from maritime.identity import Mmsi
from maritime.procedures.actions import HangUp, Send
from maritime.procedures.outputs import Sound, Transmit
from maritime.procedures.station.frequencies import answering_hz, free_working, sending_hz
from maritime.procedures.station.machine import SAME, Heard, Procedure, Rule, refuse
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.procedures.station.traffic.answering import TURNAROUND_S, reply_to
from maritime.procedures.station.traffic.calling import SHIP_WAITS, Outgoing
from maritime.spectrum import Band
from maritime.spectrum._internal import PerBand

REPEAT_S = PerBand(vhf=5, mf_hf=25)  # A2-2.3.4
MOST_TRIES = 2
SETTING_UP_S, LONGEST_CALL_S = 60, 4 * 3600


class Telephone(Outgoing):
    NAME = "telephone"
    ENGAGED = (State.OFFERED, State.TALKING)

    heard: Heard[dsc.AutoServiceCall]
    call: dsc.AutoServiceCall
    party: Mmsi
    agreed: dsc.AutoServiceCall  # the reply that named the working channel
    _began_s: float

    def on_air(self, transmit: Transmit) -> None:
        if self.state is State.CALLING:
            self.start(Timer.NO_REPLY, transmit.duration_s + REPEAT_S.on(transmit.band))

    def may_repeat(self) -> bool:
        return self.tries < MOST_TRIES

    def repeat(self) -> None:
        self.tries += 1
        self.send(self.call, self.frequency_hz, automatic=True)

    def rest(self) -> None:
        self.start(Timer.RESTED, SHIP_WAITS.after_repeat_s)
        self.ask(f"No reply from {self.party}.")

    def _offer(self) -> Keywords | None:
        call = self.heard.call
        if not self.own.is_coast:
            return {"rx": call.rx, "tx": call.tx} if call.rx and not self.others_engaged() else None
        pair = free_working(self.heard.frequency_hz, self.own.busy, coast_to=self.party)
        return pair and ({"rx": pair[0]} if pair[0] == pair[1] else {"rx": pair[1], "tx": pair[0]})

    def cannot_serve(self) -> bool:
        return self._offer() is None

    def _reply(self, **options: Named) -> dsc.AutoServiceCall:
        answer = reply_to(self.heard.call, sender=self.own.mmsi, **options)
        self.send(answer, answering_hz(self.heard.call, self.heard.frequency_hz), after_s=TURNAROUND_S, automatic=True)
        return answer

    def decline(self) -> None:
        self._reply(unable=dsc.Telecommand2.BUSY)

    def accept(self) -> None:
        self.agreed = self._reply(**self._offer() or {})
        self.start(Timer.ABANDONED, SETTING_UP_S)

    def take_reply(self) -> None:
        self.drop_unsent()
        self.stop_timers()
        self.agreed = (
            self.heard.call if self.heard.call.rx or not self.call.rx else replace(self.heard.call, rx=self.call.rx)
        )
        self.start(Timer.ABANDONED, SETTING_UP_S)

    def has_no_channel(self) -> bool:
        return self.is_unable() or not (self.heard.call.rx or self.call.rx)

    def _on_working_channel(self, **changes: Named) -> None:
        agreed = self.agreed
        working = (agreed.tx or agreed.rx) if agreed.sender == self.own.mmsi else agreed.rx
        call = replace(agreed, sender=self.own.mmsi, to=self.party, verbatim=(), **changes)
        if working and (hz := sending_hz(working, coast=self.own.is_coast)):
            self.send(call, hz, after_s=TURNAROUND_S, automatic=True)

    def is_ship(self) -> bool:
        return not self.own.is_coast

    def begin(self) -> None:
        """On VHF the ship announces the start; on MF/HF it asks for a test of the signal."""
        on_vhf = Band.of(self.heard.frequency_hz) is Band.VHF
        self._on_working_channel(ack=dsc.Ack.NONE if on_vhf else dsc.Ack.REQUESTED)

    def is_on_working_channel(self) -> bool:
        return self.own.is_coast and self.heard.call.rx == self.agreed.rx

    def confirm(self) -> None:
        if self.heard.call.ack is dsc.Ack.REQUESTED:
            self._on_working_channel(ack=dsc.Ack.GIVEN)

    def connect(self) -> None:
        mine = (self.agreed.rx, self.agreed.tx)
        self.tune(*(mine if self.agreed.sender == self.own.mmsi else mine[::-1]), by_hand=True)
        self.sound(Sound.BRIEF)
        self._began_s = self.own.now_s
        self.start(Timer.ABANDONED, LONGEST_CALL_S)

    def ask_to_end(self) -> None:
        self._on_working_channel(telecommand=dsc.Telecommand.END_OF_CALL, ack=dsc.Ack.REQUESTED)
        self.start(Timer.ABANDONED, SETTING_UP_S)

    def _end(self, ack: dsc.Ack) -> None:
        duration = timedelta(seconds=round(self.own.now_s - self._began_s))
        self._on_working_channel(telecommand=dsc.Telecommand.END_OF_CALL, ack=ack, rx=None, tx=None, duration=duration)

    def give_duration(self) -> None:
        self._end(dsc.Ack.GIVEN)

    def cut_off(self) -> None:
        self._end(dsc.Ack.NONE)

    def report(self) -> None:
        self.sound(Sound.BRIEF)

    TABLE_CLAUSE = "M.493 Table A1-4.10"
    TABLE = (
        refuse([State.IDLE], Send, "A3-4.1.2",
               "routine calls keep off the distress frequencies", Outgoing.is_routine_on_distress_frequency),
        Rule([State.IDLE], Send, State.CALLING, "A2-2.3.1", (Outgoing.send_call,)),
        refuse([State.CALLING, State.RESTING, State.OFFERED, State.TALKING, State.ENDING], Send, "A2-2.3.4",
               "wait for this call to end, or 15 min if it failed"),
        Rule([State.CALLING], Timer.NO_REPLY, SAME, "A2-2.3.4", (repeat,), when=may_repeat),
        Rule([State.CALLING], Timer.NO_REPLY, State.RESTING, "A2-2.3.4", (rest,)),
        Rule([State.RESTING], Timer.RESTED, State.ENDED, "A2-2.3.4"),
        Rule([State.CALLING], Trigger.REPLY_HEARD, State.ENDED, "A2-2.3.5",
             (Procedure.drop_unsent, report), when=has_no_channel),
        Rule([State.CALLING], Trigger.REPLY_HEARD, State.TALKING, "A2-2.3.7",
             (take_reply, begin, connect), when=is_ship),
        Rule([State.CALLING], Trigger.REPLY_HEARD, State.OFFERED, "A2-2.1.4", (take_reply,)),
        Rule([State.OFFERED, State.TALKING], Trigger.CALL_HEARD, State.TALKING, TABLE_CLAUSE,
             (confirm, connect), when=is_on_working_channel),
        Rule([State.IDLE, State.OFFERED], Trigger.CALL_HEARD, State.ENDED, "A2-2.3.5", (decline,), when=cannot_serve),
        Rule([State.IDLE, State.TALKING], Trigger.CALL_HEARD, State.TALKING, "A2-2.2.4",
             (accept, begin, connect), when=is_ship),
        Rule([State.IDLE, State.OFFERED, State.TALKING], Trigger.CALL_HEARD, State.OFFERED, "A2-2.3.5", (accept,)),
        Rule([State.TALKING], HangUp, State.ENDING, TABLE_CLAUSE, (ask_to_end,), when=is_ship),
        Rule([State.TALKING], HangUp, State.ENDED, TABLE_CLAUSE, (cut_off,)),
        Rule([State.TALKING, State.ENDING], Trigger.END_HEARD, State.ENDED, TABLE_CLAUSE, (report,), when=is_ship),
        Rule([State.TALKING], Trigger.END_HEARD, State.ENDED, TABLE_CLAUSE, (give_duration,)),
        Rule([State.OFFERED, State.TALKING, State.ENDING], Timer.ABANDONED, State.ENDED, "M.493 Annex 4, 3.1"),
    )  # fmt: skip
