"""A man-overboard device (M.541-11 Annex 6). The timings are those of M.493-14, 16."""

from maritime import dsc
from maritime._support.untyped import Keywords
from maritime.procedures.actions import Cancel, Distress, SwitchOff
from maritime.procedures.outputs import Sound
from maritime.procedures.station.distress.alerting import OwnDistress
from maritime.procedures.station.machine import SAME, Procedure, Rule
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.spectrum._internal import CHANNEL_70_HZ

ARMING_S = 5  # in which to switch off unheard; up to 30 s is allowed
CLOSED_LOOP_S, BRISK_S = 12 * 60, 30 * 60
BRISK_REPEAT_S, SLOW_REPEAT_S, JITTER_S = 300, 600, 5


class Overboard(OwnDistress):
    NAME = "overboard"

    def arm(self) -> None:
        self._located = False  # the receiver has not yet found its satellites (A6-3)
        self.start(Timer.ARMED, ARMING_S)

    def has_parent(self) -> bool:
        return self.own.home is not None

    def is_first_fix(self) -> bool:
        return not self._located

    def locate(self) -> None:
        self._located = True

    def time_closed_loop(self) -> None:
        self.start(Timer.UNANSWERED, CLOSED_LOOP_S)

    def time_open_loop(self) -> None:
        self.start(Timer.SLOW_DOWN, BRISK_S)

    def call_parent(self) -> None:
        call = dsc.DistressRelay(to=self.own.home, casualty=self.own.mmsi, **self._information())
        self._send(call, BRISK_REPEAT_S)

    def call_everyone(self) -> None:
        self._send(
            dsc.DistressAlert(**self._information()),
            BRISK_REPEAT_S if Timer.SLOW_DOWN in self.timers else SLOW_REPEAT_S,
        )

    def _information(self) -> Keywords:
        fix = {"position": self.own.position, "fix_time_utc": self.own.fix_time_utc} if self._located else {}
        return {"sender": self.own.mmsi, "nature": dsc.Nature.MAN_OVERBOARD, **fix}

    def _send(self, call: dsc.Call, repeat_s: float) -> None:
        self.send(call, CHANNEL_70_HZ, automatic=True)
        self.start(Timer.REPEAT_DUE, repeat_s + self.own.chance.uniform(-JITTER_S, JITTER_S))

    def answers_own_relay(self) -> bool:
        """The answer to a ship's relay of this distress must not silence the device."""
        return self.has_parent() and self.heard.call.to == self.own.mmsi

    def tell_wearer(self) -> None:
        self.sound(Sound.DISTRESS_ACK)

    stop, cancels = OwnDistress.stop_alerting, OwnDistress.send_cancels
    TABLE = (
        Rule([State.IDLE, State.ACKNOWLEDGED, State.CANCELLED], Distress, State.ARMING, "A6-1", (arm,)),
        Rule([State.ARMING], Timer.ARMED, State.CLOSED_LOOP, "A6-1", (time_closed_loop, call_parent), when=has_parent),
        Rule([State.ARMING], Timer.ARMED, State.OPEN_LOOP, "A6-1", (time_open_loop, call_everyone)),
        Rule([State.CLOSED_LOOP], Trigger.FIX, SAME, "A6-3", (locate, call_parent), when=is_first_fix),
        Rule([State.OPEN_LOOP], Trigger.FIX, SAME, "A6-3", (locate, call_everyone), when=is_first_fix),
        Rule([State.CLOSED_LOOP], Timer.REPEAT_DUE, State.CLOSED_LOOP, "M.493-14 Annex 1, 16", (call_parent,)),
        Rule([State.OPEN_LOOP], Timer.REPEAT_DUE, State.OPEN_LOOP, "M.493-14 Annex 1, 16", (call_everyone,)),
        Rule([State.CLOSED_LOOP], Timer.UNANSWERED, State.OPEN_LOOP, "M.493 Table A1-4.3",
             (time_open_loop, call_everyone)),
        Rule([State.CLOSED_LOOP, State.OPEN_LOOP], Trigger.RELAY_ACK_HEARD, State.ACKNOWLEDGED, "M.493 Annex 1, 16.3",
             (stop, tell_wearer), when=answers_own_relay),
        Rule([State.CLOSED_LOOP, State.OPEN_LOOP], Trigger.ACK_HEARD, State.ACKNOWLEDGED, "A6-4", (stop, tell_wearer)),
        Rule([State.ARMING], Cancel, State.CANCELLED, "A6-5", (Procedure.stop_timers,)),
        Rule([State.CLOSED_LOOP, State.OPEN_LOOP, State.ACKNOWLEDGED], Cancel, State.CANCELLED, "A6-5",
             (stop, cancels)),
        Rule([State.ARMING, State.CLOSED_LOOP, State.OPEN_LOOP], SwitchOff, State.CANCELLED, "A6-5", (stop, cancels)),
    )  # fmt: skip
