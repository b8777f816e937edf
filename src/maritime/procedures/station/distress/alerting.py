"""Sending one's own distress alert."""

from maritime import dsc
from maritime.errors import Refused
from maritime.procedures.actions import Cancel, Dismiss, Distress, Pause, Resend, SwitchOff
from maritime.procedures.outputs import Sound, Transmit
from maritime.procedures.station.frequencies import USUAL_DISTRESS_HZ, acknowledged_hz, awaited_hz, distress_traffic
from maritime.procedures.station.machine import SAME, Equipment, Procedure, Rule, refuse
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.procedures.station.transmitter import ALERT_RANK
from maritime.spectrum import Band
from maritime.spectrum._internal import CHANNEL_70_HZ, TELEPHONY_BY_DISTRESS_HZ, PerBand

REPEAT_S = (210, 270)  # A1-3.1.3.1
# Kept in hand at both ends of that, as a busy channel or transmitter can hold up an attempt.
SLACK_S = PerBand(vhf=2.5, mf_hf=13.0)


class OwnDistress(Procedure):
    """What a ship's alert and a man-overboard device's have in common."""

    def __init__(self, own: Equipment) -> None:
        super().__init__(own, own.mmsi)
        self.rank = ALERT_RANK
        self._last_by_hz: dict[int, dsc.Call] = {}

    def on_air(self, transmit: Transmit) -> None:
        if isinstance(transmit.call, dsc.DistressCancel):
            self._last_by_hz.pop(transmit.frequency_hz, None)
        else:
            self._last_by_hz[transmit.frequency_hz] = transmit.call

    def stop_alerting(self) -> None:
        self.drop_unsent()
        self.stop_timers()

    def send_cancels(self) -> None:
        for hz, sent in self._last_by_hz.items():
            kept = {name: getattr(sent, name) for name in ("nature", "position", "fix_time_utc")}
            self.send(dsc.DistressCancel(sender=self.own.mmsi, **kept), hz)
        if self._last_by_hz:
            channels = ", ".join(str(distress_traffic(hz)) for hz in self._last_by_hz)
            self.ask(f"Cancel the alert by voice, and then listen, on {channels}.")


class Alerting(OwnDistress):
    NAME = "alerting"
    ENGAGED = (State.ALERTING, State.PAUSED, State.ACKNOWLEDGED)

    action: Distress
    _traffic_hz: int  # the DSC frequency in whose band the traffic is

    def compose(self) -> None:
        usable_hz = [hz for hz in TELEPHONY_BY_DISTRESS_HZ if Band.of(hz) in self.own.bands]
        chosen_hz = list(dict.fromkeys(self.action.frequencies_hz)) or usable_hz
        if strays := set(chosen_hz) - set(usable_hz):
            raise Refused(f"{strays.pop():,} Hz is not a distress frequency of this station", "M.541 A7-1")
        lower_hz = [hz for hz in chosen_hz if hz != CHANNEL_70_HZ]
        if len(lower_hz) > 1 and (set(USUAL_DISTRESS_HZ.values()) & set(usable_hz)) - {CHANNEL_70_HZ, *lower_hz}:
            raise Refused("a multi-frequency attempt includes 2187.5 and 8414.5 kHz", "M.493 Annex 1, 11.1")
        self.own.require_allowed(self._alert(self.action.nature), chosen_hz[0])
        self._nature, self._frequencies_hz, self._multi = self.action.nature, chosen_hz, len(lower_hz) > 1
        self.own.automatic |= {"position"}  # M.493 Annex 1, 15

    def _alert(self, nature: dsc.Nature) -> dsc.DistressAlert:
        own = self.own
        return dsc.DistressAlert(sender=own.mmsi, nature=nature, position=own.position, fix_time_utc=own.fix_time_utc)

    def send_attempt(self, *, automatic: bool = False) -> None:
        self.drop_unsent()
        for hz in self._frequencies_hz:
            self.send(
                self._alert(self._nature), hz, attempt=hz == CHANNEL_70_HZ or not self._multi, automatic=automatic
            )
        slack_s = max(SLACK_S.on(Band.of(hz)) for hz in self._frequencies_hz)
        self.start(Timer.REPEAT_DUE, self.own.chance.uniform(REPEAT_S[0] + slack_s, REPEAT_S[1] - slack_s))

    def repeat_attempt(self) -> None:
        self.send_attempt(automatic=True)

    def prepare_traffic(self) -> None:
        self.tune(distress_traffic(awaited_hz(self._frequencies_hz)))

    def begin_traffic(self) -> None:
        self.sound(Sound.DISTRESS_ACK)
        self.move_traffic()

    def is_better_band(self) -> bool:
        return acknowledged_hz([self._traffic_hz, self.heard.frequency_hz]) != self._traffic_hz

    def call_attention(self) -> None:
        self.sound(Sound.BRIEF)

    def move_traffic(self) -> None:
        self._traffic_hz = self.heard.frequency_hz
        self.tune(channel := distress_traffic(self._traffic_hz))
        self.ask(f"{self.heard.call.sender} has acknowledged. Give the MAYDAY call and message on {channel}.")

    def ask_to_cancel_again(self) -> None:
        if not self.heard.is_echo:
            self.tune(channel := distress_traffic(self.heard.frequency_hz))
            self.ask(f"{self.heard.call.sender} takes the alert to be real. Cancel it by voice on {channel}.")

    stop, cancels = OwnDistress.stop_alerting, OwnDistress.send_cancels
    TABLE = (
        Rule([State.IDLE, State.ALERTING, State.PAUSED, State.ACKNOWLEDGED, State.CANCELLED], Distress, State.ALERTING,
             "A1-3.1.3", (compose, send_attempt, prepare_traffic)),
        Rule([State.ALERTING], Timer.REPEAT_DUE, State.ALERTING, "A1-3.1.3.1", (repeat_attempt,)),
        Rule([State.ALERTING, State.PAUSED], Resend, State.ALERTING, "A1-3.1.3.1", (send_attempt,)),
        Rule([State.ALERTING], Pause, State.PAUSED, "M.493 Annex 4, 3.2.4", (Procedure.stop_timers,)),
        Rule([State.ALERTING, State.PAUSED], Trigger.ACK_HEARD, State.ACKNOWLEDGED, "A1-3.3.5", (stop, begin_traffic)),
        Rule([State.ACKNOWLEDGED], Trigger.ACK_HEARD, SAME, "A3-6.1.2",
             (call_attention, move_traffic), when=is_better_band),
        Rule([State.CANCELLED], Trigger.ACK_HEARD, SAME, "A3-1.7.2", (ask_to_cancel_again,)),
        Rule([State.CANCELLED], Trigger.RELAY, SAME, "A3-1.7.2", (ask_to_cancel_again,)),
        Rule([State.ALERTING, State.PAUSED, State.ACKNOWLEDGED], Cancel, State.CANCELLED, "A3-1.7", (stop, cancels)),
        Rule([State.ALERTING, State.PAUSED], SwitchOff, State.CANCELLED, "M.493 Annex 1, 12.12", (stop, cancels)),
        refuse([State.ALERTING, State.PAUSED], Dismiss, "M.493 Annex 4, 3.2.4",
               "an unacknowledged alert can only be cancelled"),
        Rule([State.ACKNOWLEDGED, State.CANCELLED], Dismiss, State.ENDED, "M.493 Annex 4, 3.2.4"),
    )  # fmt: skip
