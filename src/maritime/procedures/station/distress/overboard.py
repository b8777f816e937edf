"""A man-overboard device (M.541-11 Annex 6). The timings are those of M.493-14, 16."""

from typing import Any

from maritime import dsc
from maritime.procedures.station.distress.alerting import OwnDistress
from maritime.procedures.station.machine import SAME, Procedure, Rule
from maritime.spectrum.dsc_frequencies import CHANNEL_70_HZ

ARMING_S = 5  # in which to switch off unheard; up to 30 s is allowed
CLOSED_LOOP_S, BRISK_S = 12 * 60, 30 * 60
BRISK_REPEAT_S, SLOW_REPEAT_S, JITTER_S = 300, 600, 5


class Overboard(OwnDistress):
    NAME = "overboard"

    def arm(self) -> None:
        self._located = False  # the receiver has not yet found its satellites (A6-3)
        self.start("armed", ARMING_S)

    def has_parent(self) -> bool:
        return self.own.home is not None

    def is_first_fix(self) -> bool:
        return not self._located

    def locate(self) -> None:
        self._located = True

    def time_closed_loop(self) -> None:
        self.start("unanswered", CLOSED_LOOP_S)

    def time_open_loop(self) -> None:
        self.start("slow_down", BRISK_S)

    def call_parent(self) -> None:
        call = dsc.DistressRelay(to=self.own.home, casualty=self.own.mmsi, **self._information())
        self._send(call, BRISK_REPEAT_S)

    def call_everyone(self) -> None:
        self._send(
            dsc.DistressAlert(**self._information()), BRISK_REPEAT_S if "slow_down" in self.timers else SLOW_REPEAT_S
        )

    def _information(self) -> dict[str, Any]:
        fix = {"position": self.own.position, "fix_time_utc": self.own.fix_time_utc} if self._located else {}
        return {"sender": self.own.mmsi, "nature": dsc.Nature.MAN_OVERBOARD, **fix}

    def _send(self, call: dsc.Call, repeat_s: float) -> None:
        self.send(call, CHANNEL_70_HZ, automatic=True)
        self.start("repeat_due", repeat_s + self.own.chance.uniform(-JITTER_S, JITTER_S))

    def answers_own_relay(self) -> bool:
        """The answer to a ship's relay of this distress must not silence the device."""
        return self.has_parent() and self.heard.call.to == self.own.mmsi

    def tell_wearer(self) -> None:
        self.sound("distress_ack")

    stop, cancels = OwnDistress.stop_alerting, OwnDistress.send_cancels
    TABLE = (
        Rule("idle acknowledged cancelled", "distress", "arming", "A6-1", (arm,)),
        Rule("arming", "armed", "closed_loop", "A6-1", (time_closed_loop, call_parent), when=has_parent),
        Rule("arming", "armed", "open_loop", "A6-1", (time_open_loop, call_everyone)),
        Rule("closed_loop", "fix", SAME, "A6-3", (locate, call_parent), when=is_first_fix),
        Rule("open_loop", "fix", SAME, "A6-3", (locate, call_everyone), when=is_first_fix),
        Rule("closed_loop", "repeat_due", "closed_loop", "M.493-14 Annex 1, 16", (call_parent,)),
        Rule("open_loop", "repeat_due", "open_loop", "M.493-14 Annex 1, 16", (call_everyone,)),
        Rule("closed_loop", "unanswered", "open_loop", "M.493 Table A1-4.3", (time_open_loop, call_everyone)),
        Rule("closed_loop open_loop", "relay_ack_heard", "acknowledged", "M.493 Annex 1, 16.3", (stop, tell_wearer), when=answers_own_relay),
        Rule("closed_loop open_loop", "ack_heard", "acknowledged", "A6-4", (stop, tell_wearer)),
        Rule("arming", "cancel", "cancelled", "A6-5", (Procedure.stop_timers,)),
        Rule("closed_loop open_loop acknowledged", "cancel", "cancelled", "A6-5", (stop, cancels)),
        Rule("arming closed_loop open_loop", "switch_off", "cancelled", "A6-5", (stop, cancels)),
    )  # fmt: skip
