"""A DSC radio in software: the real `Station` and modem, behind a serial port and an antenna."""

from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from random import Random
from typing import NamedTuple

from maritime import dsc
from maritime.dsc import EquipmentClass
from maritime.errors import InvalidValue, Refused
from maritime.identity import Mmsi
from maritime.procedures import Action, Alarm, Output, Prompt, Station, Transmit, Tune
from maritime.procedures._internal import equipment_of, is_addressed
from maritime.protocols import Fix, LogReader, Sentence
from maritime.radio.emulated.air import RATE, Air
from maritime.radio.emulated.faults import Fault
from maritime.radio.emulated.misbehaviour import Behaviour, Keying, audio_of
from maritime.radio.emulated.readings import ModemReader, Reader, Reading
from maritime.signals import Samples
from maritime.spectrum import Band


class Model(NamedTuple):
    equipment: EquipmentClass
    mmsi: Mmsi
    talker: str = "CD"


MODELS = {
    "class-a": Model(EquipmentClass.A, Mmsi("232001234"), "CV"),
    "class-d": Model(EquipmentClass.D, Mmsi("232001234")),
    "class-e": Model(EquipmentClass.E, Mmsi("232001234"), "CT"),
    "class-h": Model(EquipmentClass.H, Mmsi("823201234")),
    "class-m": Model(EquipmentClass.M, Mmsi("972011234")),
    "coast": Model(EquipmentClass.COAST, Mmsi("002329999")),
    "ic-m802": Model(EquipmentClass.E, Mmsi("232001234"), "CT"),
}
GROUP = Mmsi("023200001")
REMEMBERED = 1000
REACTION_S = 6  # of its operator


def model_named(name: str) -> Model:
    if name not in MODELS:
        raise InvalidValue(f"{name!r} is not a model; give one of {', '.join(MODELS)}, or virtual://navtex")
    return MODELS[name]


class Emulator:
    """`display` holds the calls shown, the alarms sounded and the channels taken, the latest last."""

    def __init__(
        self,
        air: Air,
        model: Model,
        *,
        group: Mmsi = GROUP,
        home: Mmsi | None = None,
        reports: str = "all",
        faults: Iterable[Fault] = (),
        seed: int = 0,
        operator: str | None = None,
    ) -> None:
        self.is_attended = operator == "attentive" if operator else model.equipment is EquipmentClass.COAST
        self.air, self.model, self._reports = air, model, reports
        self._group, self._home, self._faults, self._seeds = group, home, frozenset(faults), Random(seed)
        self.display = deque[dsc.Call | dsc.DamagedCall | Alarm | Tune](maxlen=REMEMBERED)
        self.is_watching = True
        self._reader, self._output = LogReader(), deque[bytes](maxlen=REMEMBERED)
        self.restart()
        air.residents.append(self)

    def restart(self) -> None:
        """As if its power were cut for a moment."""
        seed = self._seeds.getrandbits(32)
        self.station = Station(
            self.model.mmsi, equipment=self.model.equipment, groups=[self._group], home=self._home, seed=seed
        )
        self._behaviour = Behaviour(self._faults, self.station)
        self._receivers: dict[int, Reader] = {}
        self._reactions: list[tuple[float, Prompt]] = []
        self.air.silence(self)
        self.display.clear()

    def act(self, action: Action) -> None:
        """At the front panel."""
        self._carry_out(self.station.act(action, now_s=self.air.now_s))

    def write(self, data: bytes) -> None:
        for item in self._reader.feed(data):
            if isinstance(item, Fix) and item.position and (position := self._behaviour.position(item.position)):
                self._carry_out(self.station.fix(position, item.time_utc, now_s=self.air.now_s))
            elif isinstance(item, Sentence):
                self._output.extend(each.to_bytes() for each in self.obey(item))

    def obey(self, sentence: Sentence) -> list[Sentence]:
        """The answers to a command. A plain DSC radio takes none."""
        return []

    def read(self) -> bytes:
        return b"".join(self._output.popleft() for _ in range(len(self._output)))

    def problems(self) -> list[str]:
        return []

    @property
    def deadline_s(self) -> float | None:
        due_s = [self.station.deadline_s, *(each[0] for each in self._reactions)]
        return min((each for each in due_s if each is not None), default=None)

    def run(self, start_s: float, end_s: float) -> None:
        on_air_hz = {
            hz for hz in self.air.frequencies_hz(self) if Band.of(hz) in self.station.bands and self.is_watching
        }
        for hz in sorted(on_air_hz | self._receivers.keys()):
            if hz not in self._receivers:
                self._receivers[hz] = self._receiver_for(hz)
            samples = self.air.audio(self, hz, start_s, end_s) if hz in on_air_hz else None
            for reading in self._receivers[hz].read(start_s, samples):
                self._receive(reading, hz)
        self._receivers = {hz: self._receivers[hz] for hz in on_air_hz}
        while self._reactions and self._reactions[0][0] <= end_s:
            self._react(self._reactions.pop(0)[1])
        if (due_s := self.station.deadline_s) is not None and due_s <= end_s:
            busy_hz = self._behaviour.busy({hz for hz, receiver in self._receivers.items() if receiver.busy})
            self._carry_out(self.station.advance(end_s, busy=busy_hz))

    def _react(self, prompt: Prompt) -> None:
        if self.is_attended and prompt.suggestion and any(each is prompt for each in self.station.prompts):
            with suppress(Refused, InvalidValue):
                self.act(prompt.suggestion)

    def _receiver_for(self, hz: int) -> Reader:
        return ModemReader(RATE, Band.of(hz))

    def _signal_of(self, keying: Keying, hz: int) -> Samples:
        return audio_of(keying, Band.of(hz))

    def _receive(self, reading: Reading, hz: int) -> None:
        call, own = self._behaviour.received(reading), equipment_of(self.station)
        if call is None or isinstance(call, dsc.Atis):
            return
        if isinstance(call, dsc.DamagedCall):
            self.display.append(call)
        elif (
            self.station.concerns(call)
            and is_addressed(own, call.to)
            and dsc.must_receive(own.equipment, call, band=Band.of(hz))
        ):
            self.display.append(call)
            is_notable = isinstance(call, dsc.DistressCall) or call.position
            if self._reports == "all" or (self._reports == "distress" and is_notable):
                self._output.append(self._behaviour.report(call, Band.of(hz), self.model.talker))
        self._carry_out(self._behaviour.hear(call, now_s=self.air.now_s, frequency_hz=hz))

    def _carry_out(self, outputs: list[Output]) -> None:
        for output in outputs:
            if isinstance(output, Prompt) and self.is_attended:
                self._reactions.append((self.air.now_s + REACTION_S, output))
            elif isinstance(output, Alarm | Tune):
                self.display.append(output)
            elif isinstance(output, Transmit) and (keying := self._behaviour.keying(output)):
                self.air.put(self, output.frequency_hz, self._signal_of(keying, output.frequency_hz))
