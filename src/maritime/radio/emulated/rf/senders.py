"""What speaks for the bench, in software: an SDR, a signal generator, or a transceiver."""

import numpy as np
from scipy import signal

from maritime.radio.emulated.air import Air
from maritime.radio.emulated.rf.circuits import CENTRE_HZ, phasors
from maritime.radio.parts import Ptt
from maritime.signals import Iq, Samples
from maritime.spectrum import Band

SOUND_RATE = 48_000
CARRIER_S = 0.02


class Cable:
    """To the radio's socket. `last_dbm` is the level there of the latest signal."""

    def __init__(self, air: Air, frequency_hz: int, loss_db: float) -> None:
        self.air, self.frequency_hz, self._loss_db = air, frequency_hz, loss_db
        self._ends_s, self.last_dbm = 0.0, -np.inf

    def put(self, wave: Samples, dbm: float) -> None:
        self.last_dbm = dbm - self._loss_db + 20 * np.log10(np.abs(wave).max() + 1e-12)
        wave = np.asarray(wave * 10 ** ((dbm - self._loss_db) / 20), np.complex64)
        self._ends_s = self.air.put(self, self.frequency_hz, wave)

    def is_playing(self) -> bool:
        return self.air.now_s < self._ends_s - 1 / self.air.rate

    def stop(self) -> None:
        self.air.silence(self)


class EmulatedSdr:
    name = "the emulated SDR"

    def __init__(self, cable: Cable, full_scale_dbm: float) -> None:
        self._cable, self._full_scale_dbm, self._is_on = cable, full_scale_dbm, False
        self.is_playing, self.stop = cable.is_playing, cable.stop

    def tune(self, frequency_hz: int) -> None:
        self._cable.frequency_hz = frequency_hz

    def switch(self, on: bool) -> None:
        self._is_on = on

    def play(self, iq: Iq, rate: int) -> None:
        if self._is_on:
            self._cable.put(iq, self._full_scale_dbm)


class EmulatedTransceiver(Ptt):
    """With its sound card. `volts` is what full scale gives; 1 V peak gives the right modulation."""

    rate = SOUND_RATE

    def __init__(self, cable: Cable, volts: float, output_dbm: float) -> None:
        self._cable, self._volts, self._output_dbm, self._is_on = cable, volts, output_dbm, False
        self.is_playing, self.stop = cable.is_playing, cable.stop

    def key(self, on: bool) -> None:
        self._is_on = on

    def play(self, samples: Samples) -> None:
        rate = self._cable.air.rate
        volts = signal.resample_poly(np.clip(samples, -1, 1) * self._volts, rate, SOUND_RATE)
        if self._is_on:
            self._cable.put(self._modulated(np.pad(volts, (round(CARRIER_S * rate), 0)), rate), self._output_dbm)

    def _modulated(self, volts: Samples, rate: int) -> Samples:
        if Band.of(self._cable.frequency_hz) is Band.VHF:
            return phasors(2 * volts)
        return np.asarray(signal.hilbert(volts) * _carrier(-CENTRE_HZ, len(volts), rate))


class EmulatedGenerator(EmulatedTransceiver):
    """Takes the commands of an R&S generator."""

    def __init__(self, cable: Cable, volts: float, *, has_phase_modulation: bool) -> None:
        super().__init__(cable, volts, 0)
        self._has_phase_modulation = has_phase_modulation
        self._state: dict[str, str] = {}
        self._errors: list[str] = []

    def write(self, command: str) -> None:
        header, value, *_ = command.split()
        if command == "PM:STAT ON" and not self._has_phase_modulation:
            self._errors.append('-241,"Hardware missing"')
            return
        self._state[header] = value
        self._is_on, self._output_dbm = self._state.get("OUTP") == "ON", float(self._state.get("POW", -30))

    def query(self, command: str) -> str:
        if command == "*IDN?":
            return "R&S,emulated,0,0"
        return self._errors.pop(0) if self._errors else '0,"No error"'

    def _modulated(self, volts: Samples, rate: int) -> Samples:
        state = self._state
        wave = _carrier(float(state["FREQ:CW"]) - self._cable.frequency_hz, len(volts), rate)
        if state.get("PM:STAT") == "ON":
            wave = wave * phasors(float(state["PM:DEV"]) * volts)
        if state.get("FM:STAT") == "ON":
            wave = wave * phasors(2 * np.pi * float(state["FM:DEV"]) * np.cumsum(volts, dtype=float) / rate)
        if state.get("AM:STAT") == "ON":
            wave = wave * np.maximum(0, 1 + float(state["AM:DEPT"]) / 100 * volts)
        return wave


def _carrier(hz: float, count: int, rate: int) -> Samples:
    return phasors(2 * np.pi * (hz / rate * np.arange(count) % 1))
