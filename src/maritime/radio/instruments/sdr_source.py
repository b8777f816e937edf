"""Audio to the radio signal itself, for an SDR to send."""

import math
from importlib import import_module
from typing import Protocol

import numpy as np

from maritime.errors import RadioError
from maritime.radio.instruments.source import SDR_SAFE_DBM, Instruments, Source
from maritime.radio.parts import NotKeyed
from maritime.signals import Floats, Iq, Samples
from maritime.spectrum import Band
from maritime.spectrum._internal import DIAL_OFFSET_HZ, PerBand, dial_offset_hz

IQ_RATE = PerBand(vhf=96_000, mf_hf=12_000)  # wide enough for the next channel
AUDIO_RATE = 48_000
RAMP_S, CARRIER_S = 0.002, 0.02  # the second opens a squelch before the first dot
UNWANTED_TONE_HZ, UNWANTED_DEVIATION_HZ = 400, 3000  # the usual unwanted signal in tests of FM receivers
UNCALIBRATED_DBM = -17  # stands for full scale, so that the usual output is 3 dB below it


class IqOut(Protocol):
    name: str

    def tune(self, frequency_hz: int) -> None: ...
    def switch(self, on: bool) -> None: ...
    def play(self, iq: Iq, rate: int) -> None: ...
    def is_playing(self) -> bool: ...
    def stop(self) -> None: ...


class SdrSource(Source):
    """Its gain stays where `output_dbm` was measured, and the samples set the level."""

    safe_input_dbm = SDR_SAFE_DBM
    rate = AUDIO_RATE

    def __init__(self, iq_out: IqOut, about: Instruments, audio_level: float) -> None:
        super().__init__(about)
        import_module("scipy.signal")  # now, and not while it is keyed
        self._iq_out, self._audio_level, self.name, self._dial_hz = iq_out, audio_level, iq_out.name, 0
        self._full_scale_dbm = UNCALIBRATED_DBM if about.output_dbm is None else about.output_dbm

    @property
    def output_range_dbm(self) -> tuple[float, float]:
        return self._full_scale_dbm - self.about.dynamic_range_db, min(self._full_scale_dbm, self.about.max_level_dbm)

    def why_uncalibrated(self) -> str | None:
        unmeasured = "give `output_dbm`, which is what the SDR sends at full scale with its `tx_gain_db`"
        return super().why_uncalibrated() or (unmeasured if self.about.output_dbm is None else None)

    def tune(self, dial_hz: int) -> None:
        self._dial_hz = dial_hz
        self._iq_out.tune(dial_hz + dial_offset_hz(dial_hz))

    def dial_hz(self) -> int:
        return self._dial_hz

    def key(self, on: bool) -> None:
        if on:
            try:
                self.output_dbm()
            except RadioError as problem:
                raise NotKeyed(str(problem)) from None
        self._iq_out.switch(on)

    def play(self, samples: Samples) -> None:
        from scipy import signal

        band, setting = Band.of(self._dial_hz), self.setting
        rate = IQ_RATE.on(band)
        audio = signal.resample_poly(samples / self._audio_level, rate, AUDIO_RATE)
        audio = np.pad(audio, (round(CARRIER_S * rate), round(RAMP_S * rate)))
        turns = 2 * np.pi * np.arange(len(audio)) / rate
        if band is Band.VHF:
            iq = np.exp(1j * (setting.modulation_index * audio + setting.offset_hz * turns))
        else:
            iq = signal.hilbert(audio) * np.exp(1j * (setting.offset_hz - DIAL_OFFSET_HZ) * turns)
        if setting.interferer:
            iq += 10 ** (setting.interferer.over_db / 20) * _unwanted(setting.interferer.offset_hz, turns, band)
        iq *= 10 ** ((self.output_dbm() - self._full_scale_dbm) / 20) * _ramps(len(iq), rate)
        ceiling = 10 ** ((self.output_range_dbm[1] - self._full_scale_dbm) / 20)
        self._iq_out.play((iq / np.maximum(1, abs(iq) / ceiling)).astype(np.complex64), rate)

    def is_playing(self) -> bool:
        return self._iq_out.is_playing()

    def stop(self) -> None:
        self._iq_out.stop()


def _unwanted(offset_hz: float, turns: Floats, band: Band) -> Iq:
    index = UNWANTED_DEVIATION_HZ / UNWANTED_TONE_HZ if band is Band.VHF else 0
    return np.exp(1j * (offset_hz * turns + index * np.sin(UNWANTED_TONE_HZ * turns)))


def _ramps(count: int, rate: int) -> Floats:
    from_edge = np.minimum(np.arange(count), np.arange(count)[::-1]) / (RAMP_S * rate)
    return np.asarray(np.sin(math.pi / 2 * np.minimum(from_edge, 1)) ** 2)
