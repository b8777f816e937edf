"""The automatic connection system (M.541-11 Annex 5)."""

from typing import Any

from maritime import dsc
from maritime.errors import Refused
from maritime.identity import Mmsi
from maritime.procedures.actions import Reply
from maritime.procedures.outputs import Transmit
from maritime.procedures.station.frequencies import free_working, is_coast, sending_hz
from maritime.procedures.station.machine import ENDED, SAME, Equipment, Heard, Procedure, Rule, refuse
from maritime.procedures.station.traffic.answering import LATEST_REPLY_S, TURNAROUND_S
from maritime.procedures.station.traffic.calling import FORGET_S
from maritime.spectrum import Band
from maritime.spectrum.dsc_frequencies import ACS_HZ

SCAN_CYCLE_S = 2  # A5-2.1
CALL_S = 9.5  # one call of the sequence, and the change of band


def acs_frequencies_hz(own: Equipment) -> list[int]:
    return [hz for hz in ACS_HZ if Band.of(hz) in own.bands]


class Connecting(Procedure):
    NAME = "acs_calling"
    ENGAGED = ("talking",)

    def send_sequence(self) -> None:
        own, to = self.own, self.action.to
        messages: dict[int, dict[str, Any]] = {}
        for hz in acs_frequencies_hz(own):
            if is_coast(to) and not own.is_coast:
                messages[hz] = {"position": own.position}
            elif pair := free_working(hz, own.busy, coast_to=to if own.is_coast else None):
                messages[hz] = {"rx": pair[0], "tx": pair[1]}
        if not messages:
            raise Refused("no MF/HF band of this station has a free working frequency", "M.541 A5-2.2.4")
        for done, (hz, message) in enumerate(messages.items(), 1):
            to_come = dsc.Telecommand2(dsc.Telecommand2.ACS_0.value + len(messages) - done)
            commands = {"category": dsc.Category.ACS, "telecommand": self.action.telecommand, "telecommand2": to_come}
            self.send(dsc.IndividualCall(sender=own.mmsi, to=to, band=Band.of(hz), **commands, **message), hz)

    def on_air(self, transmit: Transmit) -> None:
        if transmit.call._values["telecommand2"] is dsc.Telecommand2.ACS_0:
            self.start("sequence_over", transmit.duration_s)

    def wait(self) -> None:
        self.start("no_reply", LATEST_REPLY_S + CALL_S)

    def is_unable(self) -> bool:
        return self.heard.call.telecommand is dsc.Telecommand.UNABLE

    def report(self) -> None:
        self.drop_unsent()
        self.sound("brief")

    def follow_reply(self) -> None:
        self.tune(self.heard.call.tx, self.heard.call.rx, by_hand=True)
        self.start("forget", FORGET_S)

    TABLE = (
        Rule("idle talking", "connect", "sending", "A5-2.2.4", (send_sequence,)),
        refuse("sending waiting", "connect", "A5-2.2.5", "the last sequence to this station is still waiting for a reply"),
        Rule("sending", "sequence_over", "waiting", "A5-2.2.5", (wait,)),
        Rule("sending waiting", "reply_heard", ENDED, "A5-2.2.6.2", (report,), when=is_unable),
        Rule("sending waiting", "reply_heard", "talking", "A5-2.2.6.1", (report, follow_reply)),
        Rule("waiting", "no_reply", ENDED, "A5-2.2.7"),
        Rule("sending waiting talking", "dismiss", ENDED, "A5-2.2.7", (Procedure.drop_unsent,)),
        Rule("talking", "hang_up", ENDED, "A5-2.2.7"),
        Rule("talking", "forget", ENDED, "M.493 Annex 4, 3.1"),
    )  # fmt: skip


class Connected(Procedure):
    NAME = "acs_called"
    ENGAGED = ("talking",)

    def __init__(self, own: Equipment, party: Mmsi) -> None:
        super().__init__(own, party)
        self._best_first: list[Heard] = []

    def forget_calls(self) -> None:
        self.stop_timers()
        self._best_first = []

    def count_down(self) -> None:
        self._best_first = sorted([*self._best_first, self.heard], key=lambda heard: -heard.ebn0_db)[:2]
        self.start("counted_down", CALL_S * (self.heard.call.telecommand2.value - dsc.Telecommand2.ACS_0.value))

    def is_station_communicating(self) -> bool:
        return any(each.is_communicating for each in self.others_engaged())

    def lacks_mode(self) -> bool:
        return self.heard.call.telecommand is not dsc.Telecommand.TELEPHONY and not self.own.is_coast

    def _working(self) -> dict[str, Any] | None:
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

    def _reply(self, *, automatic: bool, **options: Any) -> None:
        call, hz, *_ = self._best_first[0]
        self.send(dsc.reply(call, sender=self.own.mmsi, **options), hz, after_s=TURNAROUND_S, automatic=automatic)

    def refuse_mode(self) -> None:
        self._reply(unable=dsc.Telecommand2.CANNOT_USE_MODE, automatic=True)

    def refuse_frequency(self) -> None:
        reason = dsc.Telecommand2.BUSY if self.own.is_coast else dsc.Telecommand2.CANNOT_USE_CHANNEL
        self._reply(unable=reason, position=self.own.position, automatic=True)

    def ring(self) -> None:
        self.sound("brief")
        self.start("too_late", LATEST_REPLY_S - CALL_S * len(ACS_HZ))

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
        self.start("forget", FORGET_S)

    TABLE = (
        Rule("idle held ringing talking", "call_heard", "counting", "A5-2.3.1", (forget_calls, count_down)),
        Rule("counting", "call_heard", SAME, "A5-2.3.2", (count_down,)),
        Rule("counting", "counted_down", "held", "A5-2.3.3", (ring,), when=is_station_communicating),
        Rule("counting", "counted_down", ENDED, "A5-2.3.4", (refuse_mode,), when=lacks_mode),
        Rule("counting", "counted_down", ENDED, "A5-2.4", (refuse_frequency,), when=lacks_frequency),
        Rule("counting", "counted_down", "ringing", "A5-2.4", (ring, ask_for_reply)),
        Rule("held", "hang_up", "ringing", "A5-2.3.3", (ask_for_reply,)),
        Rule("held ringing", "reply", ENDED, "A5-2.4", (reject,), when=is_rejected),
        Rule("held", "reply", ENDED, "A5-2.3.4", (refuse_mode,), when=lacks_mode),
        Rule("held ringing", "reply", ENDED, "A5-2.4", (refuse_frequency,), when=lacks_frequency),
        Rule("held ringing", "reply", "talking", "A5-2.3.5", (accept,)),
        Rule("held ringing", "too_late", ENDED, "A5-2.2.7"),
        Rule("held ringing talking", "dismiss", ENDED, "M.493 Annex 4, 3.1"),
        Rule("talking", "hang_up", ENDED, "A5-2.3.7"),
        Rule("talking", "forget", ENDED, "M.493 Annex 4, 3.1"),
    )
