"""Emulated radios in this process, in virtual time."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from maritime.errors import InvalidValue
from maritime.procedures import Distress, Station
from maritime.procedures._internal import USUAL_DISTRESS_HZ
from maritime.radio.description import Description
from maritime.radio.drivers.icom import Icom
from maritime.radio.drivers.link import Link
from maritime.radio.drivers.ptt import NoPtt
from maritime.radio.emulated.air import RATE, Air
from maritime.radio.emulated.emulator import GROUP, MODELS, Emulator, model_named
from maritime.radio.emulated.m802 import M802
from maritime.radio.parts import Block, Clock
from maritime.radio.radio import Parts
from maritime.signals import Samples
from maritime.spectrum import Band
from maritime.spectrum._internal import dial_offset_hz

NAVTEX_HZ = 518_000


class VirtualClock(Clock):
    def __init__(self, air: Air, *, real_time: bool = False) -> None:
        self._air, self.is_real = air, real_time

    @property
    def now_s(self) -> float:
        return self._air.now_s

    def sleep(self, seconds: float) -> None:
        start_s = self.now_s
        self._air.step(start_s + min(seconds, 0.1 if self.is_real else 3600))
        if self.is_real:
            time.sleep(self.now_s - start_s)


class Tap:
    """Audio to and from the air, as a signal generator and a test receiver on the same frequency give it."""

    rate = RATE

    def __init__(self, air: Air, frequency_hz: int) -> None:
        self._air, self._frequency_hz, self._ends_s = air, frequency_hz, 0.0
        self._blocks = deque[Block](maxlen=10_000)
        self.deadline_s: float | None = None
        air.residents.append(self)

    def _heard(self, start_s: float, end_s: float) -> Samples | None:
        return self._air.audio(self, self._frequency_hz, start_s, end_s, duplex=True)

    def run(self, start_s: float, end_s: float) -> None:
        if end_s > start_s:
            self._blocks.append((start_s, self._heard(start_s, end_s)))

    def poll(self) -> list[Block]:
        return [self._blocks.popleft() for _ in range(len(self._blocks))]

    def problems(self) -> list[str]:
        return []

    def play(self, samples: Samples) -> None:
        self._ends_s = self._air.put(self, self._frequency_hz, samples)

    def is_playing(self) -> bool:
        return self._air.now_s < self._ends_s - 1 / RATE

    def stop(self) -> None:
        self._air.silence(self)

    def tune(self, dial_hz: int) -> None:
        self._frequency_hz = dial_hz + dial_offset_hz(dial_hz)

    def dial_hz(self) -> int:
        return self._frequency_hz - dial_offset_hz(self._frequency_hz)


class AccessorySocket(Tap):
    """The audio sockets of a transceiver: they reach the air where it is tuned, and only while it is keyed."""

    def __init__(self, radio: M802) -> None:
        super().__init__(radio.air, 0)
        self._radio = radio

    def _heard(self, start_s: float, end_s: float) -> Samples | None:
        hz = self._radio.dsc_hz("RXF")
        return self._air.audio(self._radio, hz, start_s, end_s) if hz else None

    def play(self, samples: Samples) -> None:
        hz = self._radio.dsc_hz("TXF")
        self._ends_s = self._air.now_s + len(samples) / RATE
        if hz and self._radio.settings["TRX"] == "TX":
            self._air.put(self._radio, hz, np.asarray(samples))


class _Button:
    """Presses the distress button at a set time."""

    def __init__(self, emulator: Emulator, at_s: float) -> None:
        self._emulator = emulator
        self.deadline_s: float | None = at_s

    def run(self, start_s: float, end_s: float) -> None:
        if self.deadline_s is not None and end_s >= self.deadline_s:
            self.deadline_s = None
            self._emulator.act(Distress())


def completed(about: Description) -> Description:
    """With what its model settles."""
    model = model_named(about.port)
    band = about.band or Station(model.mmsi, equipment=model.equipment).bands[0]
    return replace(
        about,
        band=band,
        frequency_hz=about.frequency_hz or USUAL_DISTRESS_HZ[band],
        mmsi=about.mmsi or model.mmsi,
        equipment=model.equipment,
        group=about.group or GROUP,
    )


def emulator_of(kind: Callable[..., Emulator], about: Description, air: Air, **options: object) -> Emulator:
    model = model_named(about.port)
    options |= {name: getattr(about, name) for name in ("group", "home", "reports", "faults", "seed", "operator")}
    emulator = kind(air, model._replace(mmsi=about.mmsi or model.mmsi), **options)
    if about.distress_at_s is not None:
        air.residents.append(_Button(emulator, about.distress_at_s))
    return emulator


def emulated(about: Description, air: Air) -> tuple[Description, Emulator, Tap]:
    """The emulator that `about.port` names, its audio, and the description with what the model settles."""
    if about.rf:
        raise InvalidValue("a radio at radio frequency runs only in this process, as virtual://")
    about = completed(about)
    emulator = emulator_of(M802 if about.port == "ic-m802" else Emulator, about, air)
    return (
        about,
        emulator,
        AccessorySocket(emulator) if isinstance(emulator, M802) else Tap(air, about.frequency_hz or 0),
    )


def _navtex(about: Description, air: Air, clock: Clock) -> tuple[Description, Parts]:
    from maritime.radio.emulated.navtex import NavtexReceiver

    hz = about.frequency_hz or NAVTEX_HZ
    receiver, tap = NavtexReceiver(air, hz, about.faults), Tap(air, hz)
    return replace(about, band=Band.of(hz), frequency_hz=hz), Parts(
        clock, tap, Link(receiver, clock), receiver, None, tap, NoPtt()
    )


def assemble(about: Description, *, real_time: bool = False) -> tuple[Description, Parts]:
    air = Air()
    if about.port == "navtex":
        return _navtex(about, air, VirtualClock(air, real_time=real_time))
    about, emulator, tap = emulated(about, air)
    clock = VirtualClock(air, real_time=real_time)
    link = Link(emulator, clock)
    if isinstance(emulator, M802):
        Emulator(air, MODELS["coast"])  # somebody to call
        icom = Icom(link, about.port)
        return about, Parts(clock, icom, link, emulator, tap, tap, icom)
    return about, Parts(clock, tap, link, emulator, tap, tap, NoPtt(), emulator)
