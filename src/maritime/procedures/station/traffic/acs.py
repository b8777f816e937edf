"""The automatic connection system (M.541-11 Annex 5)."""

from maritime import dsc
from maritime._support.untyped import Keywords, Named
from maritime.errors import Refused
from maritime.identity import Mmsi
from maritime.procedures.actions import Connect, Dismiss, HangUp, Reply
from maritime.procedures.outputs import Sound, Transmit
from maritime.procedures.station.frequencies import free_working, is_coast, sending_hz
from maritime.procedures.station.machine import SAME, Equipment, Heard, Procedure, Rule, refuse
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.procedures.station.traffic.answering import LATEST_REPLY_S, TURNAROUND_S
from maritime.procedures.station.traffic.calling import FORGET_S
from maritime.spectrum import Band
from maritime.spectrum._internal import ACS_HZ

SCAN_CYCLE_S = 2  # A5-2.1
CALL_S = 9.5  # one call of the sequence, and the change of band


def acs_frequencies_hz(own: Equipment) -> list[int]:
    return [hz for hz in ACS_HZ if Band.of(hz) in own.bands]


class Connecting(Procedure):
    NAME = "acs_calling"
    ENGAGED = (State.TALKING,)

    heard: Heard[dsc.IndividualCall]
    action: Connect

    def send_sequence(self) -> None:
        own, to = self.own, self.action.to
        messages: dict[int, Keywords] = {}
        for hz in acs_frequencies_hz(own):
            if is_coast(to) and not own.is_coast:
                messages[hz] = {"position": own.position}
            elif pair := free_working(hz, own.busy, coast_to=to if own.is_coast else None):
                messages[hz] = {"rx": pair[0], "tx": pair[1]}
        if not messages:
            raise Refused("no MF/HF band of this station has a free working frequency", "M.541 A5-2.2.4")
        for done, (hz, message) in enumerate(messages.items(), 1):
            to_come = dsc.Telecommand2(dsc.Telecommand2.ACS_0.value + len(messages) - done)
            commands: Keywords = {
                "category": dsc.Category.ACS,
                "telecommand": self.action.telecommand,
                "telecommand2": to_come,
            }
            self.send(dsc.IndividualCall(sender=own.mmsi, to=to, band=Band.of(hz), **commands, **message), hz)

    def on_air(self, transmit: Transmit) -> None:
        if getattr(transmit.call, "telecommand2", None) is dsc.Telecommand2.ACS_0:
            self.start(Timer.SEQUENCE_OVER, transmit.duration_s)

    def wait(self) -> None:
        self.start(Timer.NO_REPLY, LATEST_REPLY_S + CALL_S)

    def is_unable(self) -> bool:
        return self.heard.call.telecommand is dsc.Telecommand.UNABLE

    def report(self) -> None:
        self.drop_unsent()
        self.sound(Sound.BRIEF)

    def follow_reply(self) -> None:
        self.tune(self.heard.call.tx, self.heard.call.rx, by_hand=True)
        self.start(Timer.FORGET, FORGET_S)

    TABLE = (
        Rule([State.IDLE, State.TALKING], Connect, State.SENDING, "A5-2.2.4", (send_sequence,)),
        refuse([State.SENDING, State.WAITING], Connect, "A5-2.2.5",
               "the last sequence to this station is still waiting for a reply"),
        Rule([State.SENDING], Timer.SEQUENCE_OVER, State.WAITING, "A5-2.2.5", (wait,)),
        Rule([State.SENDING, State.WAITING], Trigger.REPLY_HEARD, State.ENDED, "A5-2.2.6.2", (report,), when=is_unable),
        Rule([State.SENDING, State.WAITING], Trigger.REPLY_HEARD, State.TALKING, "A5-2.2.6.1", (report, follow_reply)),
        Rule([State.WAITING], Timer.NO_REPLY, State.ENDED, "A5-2.2.7"),
        Rule([State.SENDING, State.WAITING, State.TALKING], Dismiss, State.ENDED, "A5-2.2.7", (Procedure.drop_unsent,)),
        Rule([State.TALKING], HangUp, State.ENDED, "A5-2.2.7"),
        Rule([State.TALKING], Timer.FORGET, State.ENDED, "M.493 Annex 4, 3.1"),
    )  # fmt: skip


class Connected(Procedure):
    NAME = "acs_called"
    ENGAGED = (State.TALKING,)

    heard: Heard[dsc.IndividualCall]
    action: Reply

    def __init__(self, own: Equipment, party: Mmsi) -> None:
        super().__init__(own, party)
        self._best_first: list[Heard[dsc.IndividualCall]] = []

    def forget_calls(self) -> None:
        self.stop_timers()
        self._best_first = []

    def count_down(self) -> None:
        self._best_first = sorted([*self._best_first, self.heard], key=lambda heard: -heard.ebn0_db)[:2]
        last = dsc.Telecommand2.ACS_0
        to_come = (self.heard.call.telecommand2 or last).value - last.value
        self.start(Timer.COUNTED_DOWN, CALL_S * to_come)

    def is_station_communicating(self) -> bool:
        return any(each.is_communicating for each in self.others_engaged())

    def lacks_mode(self) -> bool:
        return self.heard.call.telecommand is not dsc.Telecommand.TELEPHONY and not self.own.is_coast

    def _working(self) -> Keywords | None:
        """A5-2.4. Only a coast station searches on MF, and a ship never changes what the coast proposed."""
        own = self.own
        for call, hz, *_ in self._best_first:
            if call.rx and not own.is_coast and sending_hz(call.rx, coast=True) not in own.busy:
                return {"rx": call.rx, "tx": call.tx}
            if own.is_coast or (Band.of(hz) is Band.HF and not is_coast(self.party)):
                pair = free_working(hz, own.busy, coast_to=self.party if own.is_coast else None)
                if pair or Band.of(hz) is Band.HF:
                    return pair and {"rx": pair[1], "tx": pair[0]}
        return None

    def lacks_frequency(self) -> bool:
        return self._working() is None

    def _reply(self, *, automatic: bool, **options: Named) -> None:
        call, hz, *_ = self._best_first[0]
        self.send(dsc.reply(call, sender=self.own.mmsi, **options), hz, after_s=TURNAROUND_S, automatic=automatic)

    def refuse_mode(self) -> None:
        self._reply(unable=dsc.Telecommand2.CANNOT_USE_MODE, automatic=True)

    def refuse_frequency(self) -> None:
        reason = dsc.Telecommand2.BUSY if self.own.is_coast else dsc.Telecommand2.CANNOT_USE_CHANNEL
        self._reply(unable=reason, position=self.own.position, automatic=True)

    def ring(self) -> None:
        self.sound(Sound.BRIEF)
        self.start(Timer.TOO_LATE, LATEST_REPLY_S - CALL_S * len(ACS_HZ))

    def ask_for_reply(self) -> None:
        self.ask(f"Accept the ACS call from {self.party}.", Reply(to=self.party))

    def is_rejected(self) -> bool:
        return self.action.unable is not None

    def reject(self) -> None:
        self._reply(unable=self.action.unable, position=self.own.position, automatic=False)

    def accept(self) -> None:
        working = self._working() or {}
        self._reply(**working, automatic=False)
        self.tune(working["rx"], working["tx"], by_hand=True)
        self.start(Timer.FORGET, FORGET_S)

    TABLE = (
        Rule([State.IDLE, State.HELD, State.RINGING, State.TALKING], Trigger.CALL_HEARD, State.COUNTING, "A5-2.3.1",
             (forget_calls, count_down)),
        Rule([State.COUNTING], Trigger.CALL_HEARD, SAME, "A5-2.3.2", (count_down,)),
        Rule([State.COUNTING], Timer.COUNTED_DOWN, State.HELD, "A5-2.3.3", (ring,), when=is_station_communicating),
        Rule([State.COUNTING], Timer.COUNTED_DOWN, State.ENDED, "A5-2.3.4", (refuse_mode,), when=lacks_mode),
        Rule([State.COUNTING], Timer.COUNTED_DOWN, State.ENDED, "A5-2.4", (refuse_frequency,), when=lacks_frequency),
        Rule([State.COUNTING], Timer.COUNTED_DOWN, State.RINGING, "A5-2.4", (ring, ask_for_reply)),
        Rule([State.HELD], HangUp, State.RINGING, "A5-2.3.3", (ask_for_reply,)),
        Rule([State.HELD, State.RINGING], Reply, State.ENDED, "A5-2.4", (reject,), when=is_rejected),
        Rule([State.HELD], Reply, State.ENDED, "A5-2.3.4", (refuse_mode,), when=lacks_mode),
        Rule([State.HELD, State.RINGING], Reply, State.ENDED, "A5-2.4", (refuse_frequency,), when=lacks_frequency),
        Rule([State.HELD, State.RINGING], Reply, State.TALKING, "A5-2.3.5", (accept,)),
        Rule([State.HELD, State.RINGING], Timer.TOO_LATE, State.ENDED, "A5-2.2.7"),
        Rule([State.HELD, State.RINGING, State.TALKING], Dismiss, State.ENDED, "M.493 Annex 4, 3.1"),
        Rule([State.TALKING], HangUp, State.ENDED, "A5-2.3.7"),
        Rule([State.TALKING], Timer.FORGET, State.ENDED, "M.493 Annex 4, 3.1"),
    )  # fmt: skip
