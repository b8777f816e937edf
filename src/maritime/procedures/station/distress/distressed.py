"""What the procedures for another station's distress share: the newest information, the alarm and the telephone."""

from maritime import dsc
from maritime.procedures.actions import Acknowledge
from maritime.procedures.outputs import Prompt, Sound
from maritime.procedures.station.frequencies import distress_traffic
from maritime.procedures.station.machine import Equipment, Heard, Procedure
from maritime.procedures.station.names import State, Timer
from maritime.procedures.station.news import case_of, is_device, is_older
from maritime.procedures.station.transmitter import DISTRESS_RANK
from maritime.spectrum import Band

HOLD_S = 60  # A1-3.3.2; it also outlasts any one attempt
FORGET_S = 3600
ALARM_RANGE_KM, POLAR_DEG = 926, 70  # M.493 Annex 1, 12.1.6


class Distressed(Procedure):
    """A step that sounds nothing leaves the brief sound of M.493 Annex 1, 12.1.5 to `routing`."""

    heard: Heard[dsc.DistressCall]

    def __init__(self, own: Equipment, first: Heard[dsc.DistressCall]) -> None:
        super().__init__(own, first.call.casualty)
        self.rank, self.case, self.latest = DISTRESS_RANK, case_of(first.call), first
        self.traffic_hz: int | None = None  # the DSC frequency in whose band the telephone was set
        self.has_alarmed = self.has_answered = False
        self.voice_prompt: Prompt | None = None

    @property
    def is_engaged(self) -> bool:
        return super().is_engaged and self.traffic_hz is not None

    @property
    def is_communicating(self) -> bool:
        """A ship that only listens is not."""
        return self.is_engaged and (self.own.is_coast or self.has_answered)

    def is_ship(self) -> bool:
        return not self.own.is_coast

    def begin_anew(self) -> None:
        self.latest, self.traffic_hz = self.heard, None
        self.has_alarmed = self.has_answered = False
        self.stop_timers()

    def keep(self) -> None:
        if not is_older(self.heard.call, self.latest.call):
            self.latest = self.heard
        self.start(Timer.FORGET, FORGET_S)

    def raise_alarm(self) -> None:
        """Once for a case (M.493 Annex 1, 12.1.4), at the first call that warrants it."""
        if self.has_alarmed or self.heard.is_duplicate or self.is_distant():
            return
        self.has_alarmed = True
        if not self._joins_other_devices():
            self.sound(Sound.DISTRESS)

    def _joins_other_devices(self) -> bool:
        """Man-overboard devices make one event between them (M.493 Annex 4, 2.8), until it is answered."""
        others = (each for each in self.own.procedures.values() if isinstance(each, Distressed) and each is not self)
        return is_device(self.heard.call) and any(
            is_device(each.latest.call) and each.state in each.ENGAGED and each.state is not State.ACKNOWLEDGED
            for each in others
        )

    def is_distant(self) -> bool:
        """A call to this station or its area never is (M.493 Annex 1, 12.1.7)."""
        call, here = self.heard.call, self.own.position
        if self.own.is_coast or Band.of(self.heard.frequency_hz) is Band.VHF or call.to:
            return False
        if not (here and call.position):
            return False
        return abs(call.position.lat) <= POLAR_DEG and here.distance_km(call.position) > ALARM_RANGE_KM

    def follow(self, dsc_hz: int) -> None:
        """Set the telephone in the band of a DSC frequency, unless the casualty is far off or has no voice."""
        if dsc_hz != self.traffic_hz and self.heard.call.mode is not dsc.Telecommand.NONE and not self.is_distant():
            self.traffic_hz = dsc_hz
            self.tune(distress_traffic(dsc_hz))

    def ask_for_voice_ack(self) -> None:
        if self.traffic_hz is None:
            return
        channel = distress_traffic(self.traffic_hz)
        if self.own.telephone != channel:  # another procedure has had it since
            self.tune(channel)
        if self.party == self.own.mmsi:
            self.ask(f"{self.latest.call.sender} reports this station in distress. Answer by voice on {channel}.")
        else:
            self.ask(f"Acknowledge by voice on {channel}: RECEIVED MAYDAY.")
        self.voice_prompt = self.prompt

    def ask_to_acknowledge(self, text: str, *, stops_device: bool) -> None:
        """An acknowledgement silences a device, whose first call has no position (A6-3, A6-4)."""
        if not stops_device:
            self.ask(f"{text}.", Acknowledge(casualty=self.party))
        elif self.latest.call.position:
            self.ask(f"{text}. That will stop the device's calls.", Acknowledge(casualty=self.party))
        else:
            self.ask(f"{text} once it has sent a position. To do so now would stop the device's calls.")

    def lacks_prompt(self) -> bool:
        """Or its prompt was to wait for a position, which has come."""
        return self.prompt is None or (self.prompt.suggestion is None and self.latest.call.position is not None)

    def report(self) -> None:
        self.sound(Sound.BRIEF if self.is_distant() else Sound.DISTRESS_ACK)
