"""The analogue parts of an ordinary radio, as its block diagram has them."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import signal

Wave = NDArray[np.inexact]

THERMAL_DBM_PER_HZ = -174
DE_EMPHASIS_HZ, AUDIO_HZ = 212, (300, 3000)
SQUELCH_OVER_NOISE, SQUELCH_HZ = 1.6, 40
SETTLING_S, SETTLING_HZ = 0.004, 3000  # the synthesiser's time constant, and how far off it starts
CARRIER_S = 0.025  # before the first bit
CENTRE_HZ = 1700


class Mode(NamedTuple):
    """M.493 Annex 1, 1.3 and 1.4. Bit 1 has the lower tone."""

    is_fm: bool
    rate: int
    if_rate: int
    if_hz: float  # either side of the centre
    baud: int
    shift_hz: int


FM = Mode(is_fm=True, rate=96_000, if_rate=24_000, if_hz=7500, baud=1200, shift_hz=800)
SIDEBAND = Mode(is_fm=False, rate=12_000, if_rate=2000, if_hz=170, baud=100, shift_hz=170)


@dataclass(frozen=True, kw_only=True)
class Build:
    """What differs from one radio to the next."""

    noise_figure_db: float = 10
    filter_order: int = 10
    filter_scale: float = 1
    receiver_error_hz: float = 0
    carrier_error_hz: float = 0
    clock_ppm: float = 0
    index: float = 2
    overload_dbm: float = 10


@cache
def _butterworth(order: int, hz: float | tuple[float, float], rate: int) -> Wave:
    return np.asarray(
        signal.butter(order, hz, "bandpass" if isinstance(hz, tuple) else "lowpass", fs=rate, output="sos")
    )


class Filter:
    def __init__(self, order: int, hz: float | tuple[float, float], rate: int, dtype: type = float) -> None:
        self._sections = _butterworth(order, hz, rate)
        self._state: Wave = np.zeros((len(self._sections), 2), dtype)

    def __call__(self, wave: Wave) -> Wave:
        filtered, self._state = signal.sosfilt(self._sections, wave, zi=self._state)
        return np.asarray(filtered)


class Receiver:
    """From the socket to the audio; or, on sideband, to the IF. `is_open` is its squelch."""

    def __init__(self, mode: Mode, build: Build, chance: np.random.Generator) -> None:
        self._mode, self._build, self._chance = mode, build, chance
        self._density_mw = 10 ** ((THERMAL_DBM_PER_HZ + build.noise_figure_db) / 10)
        self._if_filter = Filter(build.filter_order, mode.if_hz * build.filter_scale, mode.rate, complex)
        self._level = Filter(1, SQUELCH_HZ * mode.baud / FM.baud, mode.if_rate)
        self._de_emphasis, self._audio = Filter(1, DE_EMPHASIS_HZ, FM.if_rate), Filter(2, AUDIO_HZ, FM.if_rate)
        self._count, self._last, self.is_open = 0, 0j, False

    def __call__(self, wave: Wave) -> Wave:
        mode, build = self._mode, self._build
        step, first, self._count = mode.rate // mode.if_rate, self._count, self._count + len(wave)
        if not len(wave):
            return np.zeros(0)
        noise = self._chance.standard_normal(2 * len(wave), np.float32).view(np.complex64)
        is_blocked = np.abs(wave) > 10 ** (build.overload_dbm / 20)
        wave = np.where(is_blocked, 0, wave) + noise * np.float32(np.sqrt(self._density_mw * mode.rate / 2))
        turns = (-2 * np.pi * build.receiver_error_hz / mode.rate * np.arange(first, self._count)) % (2 * np.pi)
        narrow = self._if_filter(wave * phasors(turns))[-first % step :: step]
        if not len(narrow):
            return np.zeros(0)
        noise_mw = self._density_mw * 2 * mode.if_hz * build.filter_scale
        is_open = self._level(np.minimum(np.abs(narrow) ** 2 / noise_mw, 10)) > SQUELCH_OVER_NOISE
        self.is_open = bool(is_open[-1])
        limited = narrow / np.abs(narrow)
        if not mode.is_fm:
            return np.asarray(limited * is_open)
        steps, self._last = np.angle(limited * np.r_[self._last, limited[:-1]].conj()), limited[-1]
        return np.asarray(self._audio(self._de_emphasis(steps)) * is_open)


def phasors(radians: Wave) -> Wave:
    """In single precision, which is several times quicker."""
    single = radians.astype(np.float32)
    return np.asarray(np.cos(single) + 1j * np.sin(single))


def transmit(bits: list[int], mode: Mode, build: Build, *, tone_error_hz: float = 0, clock_ppm: float = 0) -> Wave:
    """With an amplitude of 1, from the moment that the synthesiser is switched over."""
    speed = 1 + (build.clock_ppm + clock_ppm) * 1e-6
    seconds = np.arange(round((CARRIER_S + (len(bits) + 1) / mode.baud / speed) * mode.rate)) / mode.rate
    elapsed_bits = (seconds - CARRIER_S) * mode.baud * speed
    tones_hz = (CENTRE_HZ if mode.is_fm else 0) + tone_error_hz + mode.shift_hz * (0.5 - np.array([*bits, bits[-1]]))
    cycles = np.interp(elapsed_bits, np.arange(len(tones_hz) + 1), np.r_[0, np.cumsum(tones_hz / mode.baud)])
    carrier = build.carrier_error_hz * seconds - SETTLING_HZ * SETTLING_S * np.exp(-seconds / SETTLING_S)
    if mode.is_fm:
        envelope = np.clip(np.minimum(seconds, seconds[-1] - seconds) * 2000, 0, 1)
        return np.asarray(envelope * phasors(2 * np.pi * (carrier % 1) + build.index * np.sin(2 * np.pi * cycles)))
    envelope = np.clip(2 * np.minimum(elapsed_bits, elapsed_bits[-1] - elapsed_bits), 0, 1)
    return np.asarray(envelope * phasors(2 * np.pi * ((carrier + cycles) % 1)))
