"""Calls to others, and the wait for their replies: urgency, safety, routine, and relays."""

from typing import NamedTuple

from maritime import dsc
from maritime.dsc._internal import GeneralCall, first_breach, likeliest_band
from maritime.identity import Mmsi
from maritime.procedures.actions import Dismiss, HangUp, Send
from maritime.procedures.outputs import Sound
from maritime.procedures.station.frequencies import calling_hz, distress_traffic, is_coast
from maritime.procedures.station.machine import Procedure, Rule, refuse
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.procedures.station.transmitter import DISTRESS_RANK, URGENCY_RANK, rank_of
from maritime.spectrum import Band, Frequency
from maritime.spectrum._internal import CHANNEL_70_HZ, TELEPHONY_BY_DISTRESS_HZ


class Waits(NamedTuple):
    """For a reply."""

    after_first_s: float
    after_repeat_s: float


SHIP_WAITS, COAST_WAITS = Waits(300, 900), Waits(45, 600)  # A3-4.3 and A4-4.3
FORGET_S = 1800
REPLY_SOUNDS: dict[int, Sound] = {DISTRESS_RANK: Sound.DISTRESS_ACK, URGENCY_RANK: Sound.URGENCY_ACK}
WITHOUT_TRAFFIC = (dsc.Telecommand.TEST, dsc.Telecommand.POLLING, dsc.Telecommand.POSITION)


class Outgoing(Procedure):
    """What the procedures that begin with the operator's `Send` have in common."""

    action: Send
    tries = 0

    def chosen_hz(self) -> int:
        call, rx = self.action.call, getattr(self.action.call, "rx", None)
        named = call.band or (Band.of(rx.hz) if isinstance(rx, Frequency) else None)
        band = named or next((band for band in self.own.bands if not first_breach(call, band)), likeliest_band(call))
        return int(self.action.frequency_hz or calling_hz(call, band))

    def is_routine_on_distress_frequency(self) -> bool:
        return self.is_routine() and self.chosen_hz() in TELEPHONY_BY_DISTRESS_HZ.keys() - {CHANNEL_70_HZ}

    def is_routine(self) -> bool:
        return self.action.call.category is dsc.Category.ROUTINE

    def send_call(self) -> None:
        self.send(self.action.call, self.chosen_hz())
        self.call, self.frequency_hz = self.action.call, self.chosen_hz()
        self.rank, self.tries = rank_of(self.call), self.tries + 1
        self.stop_timers()

    def linger(self) -> None:
        self.stop_timers()
        self.start(Timer.FORGET, FORGET_S)

    def is_unable(self) -> bool:
        return getattr(self.heard.call, "telecommand", None) is dsc.Telecommand.UNABLE


class Calling(Outgoing):
    NAME = "calling"
    ENGAGED = (State.TALKING,)

    def lacks_channel(self) -> bool:
        call = self.action.call
        if not isinstance(call, GeneralCall) or call.telecommand in WITHOUT_TRAFFIC:
            return False
        return not (call.rx or call.tx or (is_coast(call.to) and not self.own.is_coast))

    def is_urgent_off_distress_frequencies(self) -> bool:
        """A test or a position request announces no message, and may go anywhere."""
        call = self.action.call
        announces = call.category is dsc.Category.URGENCY or (
            call.category is dsc.Category.SAFETY and getattr(call, "telecommand", None) not in WITHOUT_TRAFFIC
        )
        return announces and self.chosen_hz() not in TELEPHONY_BY_DISTRESS_HZ

    def expects_reply(self) -> bool:
        ships_relay = isinstance(self.call, dsc.DistressRelay) and not self.own.is_coast  # A4-1.4
        return self.call.ack is dsc.Ack.REQUESTED or ships_relay

    def time_reply(self) -> None:
        if isinstance(self.call, dsc.DistressRelay):
            self.tune(distress_traffic(self.frequency_hz), by_hand=True)
        waits = COAST_WAITS if self.own.is_coast else SHIP_WAITS
        is_repeat = self.tries % 2 == 0 if self.own.is_coast else self.tries > 1
        self.start(Timer.NO_REPLY, waits.after_repeat_s if is_repeat else waits.after_first_s)

    def announce(self) -> None:
        if isinstance(self.call, dsc.DistressRelay):
            self.tune(distress_traffic(self.frequency_hz), by_hand=True)
        elif isinstance(self.call, GeneralCall):
            self.tune(self.call.tx, self.call.rx, by_hand=True)

    def report_silence(self) -> None:
        to = self.call.to if isinstance(self.call.to, Mmsi) else "the coast"
        self.ask(f"No reply from {to}. The call may be repeated now.")

    def report_reply(self) -> None:
        self.drop_unsent()
        self.sound(REPLY_SOUNDS.get(self.rank, Sound.BRIEF))

    def names_channel(self) -> bool:
        return getattr(self.heard.call, "telecommand", WITHOUT_TRAFFIC[0]) not in WITHOUT_TRAFFIC

    def follow_reply(self) -> None:
        if isinstance(reply := self.heard.call, GeneralCall):
            self.tune(reply.tx, reply.rx, by_hand=True)

    send_call, linger = Outgoing.send_call, Outgoing.linger
    READY = (State.IDLE, State.QUEUED, State.WAITING, State.UNANSWERED, State.TALKING)
    AWAITING = (State.QUEUED, State.WAITING, State.UNANSWERED)
    TABLE = (
        refuse(READY, Send, "A3-4.1.2",
               "routine calls keep off the distress frequencies", Outgoing.is_routine_on_distress_frequency),
        refuse(READY, Send, "A1-4.1",
               "urgency and safety are announced on the distress frequencies", is_urgent_off_distress_frequencies),
        refuse(READY, Send, "A2-2.4",
               "propose a working channel; only a ship calling the coast does not", lacks_channel),
        refuse([State.QUEUED, State.WAITING], Send, "A2-2.3.4",
               "too soon to repeat: a ship waits 5 min and then 15, the coast 45 s and then 10 min",
               Outgoing.is_routine),
        Rule(READY, Send, State.QUEUED, "A2-2.3.3", (send_call,)),
        Rule([State.QUEUED], Trigger.SENT, State.WAITING, "A2-2.1.3.1", (time_reply,), when=expects_reply),
        Rule([State.QUEUED], Trigger.SENT, State.ENDED, "A1-4.1", (announce,)),
        Rule([State.WAITING], Timer.NO_REPLY, State.UNANSWERED, "A3-4.3", (report_silence, linger)),
        Rule(AWAITING, Trigger.REPLY_HEARD, State.ENDED, "A3-4.5", (report_reply,), when=Outgoing.is_unable),
        Rule(AWAITING, Trigger.REPLY_HEARD, State.TALKING, "A2-2.3.7",
             (report_reply, follow_reply, linger), when=names_channel),
        Rule(AWAITING, Trigger.REPLY_HEARD, State.ENDED, "A1-5", (report_reply,)),
        Rule([State.TALKING], HangUp, State.ENDED, "A2-2.2.7"),
        Rule([State.UNANSWERED, State.TALKING], Timer.FORGET, State.ENDED, "M.493 Annex 4, 3.1"),
        Rule([State.UNANSWERED, State.TALKING], Dismiss, State.ENDED, "M.493 Annex 4, 3.1"),
    )  # fmt: skip
