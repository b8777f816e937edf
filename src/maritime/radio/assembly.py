"""From a description to an open radio."""

import os
from contextlib import ExitStack
from dataclasses import replace

from maritime.errors import InvalidValue
from maritime.radio.description import Description, describe
from maritime.radio.drivers import sound
from maritime.radio.drivers.catalogue import BUILDERS, NMEA_BAUD, Driven, Wiring
from maritime.radio.drivers.icom import Icom
from maritime.radio.drivers.ports import Port
from maritime.radio.drivers.ptt import Cm108Ptt, LinePtt, NoPtt, PttMethod
from maritime.radio.emulated import virtual
from maritime.radio.instruments.attaching import attach
from maritime.radio.parts import Clock, Ptt
from maritime.radio.radio import Parts, Radio
from maritime.radio.stopping import before_stopping
from maritime.spectrum import Band


def open_radio(source: str | os.PathLike[str], *, dummy_load: bool = False, real_time: bool = False) -> Radio:
    """From a serial port, a URL or a TOML file. Nothing is transmitted, and a radio with a `frequency` is tuned.

    `dummy_load` states that nothing sent can reach the air. `real_time` slows a virtual radio to the wall clock.
    """
    return open_described(describe(source), dummy_load=dummy_load, real_time=real_time)


def open_described(about: Description, *, dummy_load: bool = False, real_time: bool = False) -> Radio:
    about = replace(about, dummy_load=about.dummy_load or dummy_load)
    with ExitStack() as closers:
        if about.rf:
            from maritime.radio.emulated.rf import assembly  # which loads SciPy

            about, parts = assembly.assemble(about, real_time=real_time)
        elif about.is_virtual:
            about, parts = virtual.assemble(about, real_time=real_time)
        else:
            parts = _Hardware(about, closers).assemble()
            closers.enter_context(before_stopping(parts.note_suspension))
        if about.frequency_hz and parts.control:
            Radio(about, Parts(parts.clock, parts.control), ExitStack()).tune(about.frequency_hz)
        if about.band is None and parts.control and parts.audio_out:
            about = replace(about, band=Band.of(parts.control.dial_hz()))
        return Radio(about, parts, closers.pop_all())


class _Hardware:
    def __init__(self, about: Description, closers: ExitStack) -> None:
        self._about, self._closers, self._clock = about, closers, Clock()
        self._icoms: list[Icom] = []
        self._ports: dict[str, Port] = {}
        self._command_ptt: Ptt | None = None

    def _port(self, url: str, baud: int = NMEA_BAUD) -> Port:
        """Parts that name the same port share it: opening it again would pulse its lines."""
        about, device = self._about, _device(url)
        if device not in self._ports:
            method = about.ptt if device == _device(about.ptt_port or about.port) else None
            idle_high = method.line if method and method.is_inverted else None
            self._ports[device] = Port(url, baud, self._clock, idle_high=idle_high)
            self._closers.callback(self._ports[device].close)
        return self._ports[device]

    def assemble(self) -> Parts:
        about = self._about
        driven = self._driven(about)
        parts = Parts(self._clock, driven.control, driven.reports, driven.position)
        if about.control:
            parts.control = self._driven(describe(about.control)).control
            if parts.control is None:
                raise InvalidValue(f"control: {about.control} is not a driver that can tune")
        parts.ptt, parts.icoms = self._ptt(about), self._icoms
        if about.audio_in and about.audio_in.startswith("socket://"):
            parts.audio_in = sound.SocketAudio(self._port(about.audio_in), self._clock)
        elif about.audio_in:
            parts.audio_in = capture = sound.Capture(about.audio_in, about.rate, self._clock)
            self._closers.callback(capture.stop)
        if about.audio_out and about.audio_out.startswith("socket://"):
            parts.audio_out = sound.SocketAudio(self._port(about.audio_out), self._clock)
        elif about.audio_out:
            parts.audio_out = sound.Playback(about.audio_out, about.rate)
        attach(about, parts, self._closers)
        return parts

    def _driven(self, about: Description) -> Driven:
        if about.driver not in BUILDERS:
            return Driven()
        driven = BUILDERS[about.driver](
            Wiring(about.port, about.baud, about.id, self._port, self._clock, self._closers)
        )
        self._command_ptt = driven.ptt or self._command_ptt
        if isinstance(driven.control, Icom):
            self._icoms.append(driven.control)
        return driven

    def _ptt(self, about: Description) -> Ptt | None:
        method = about.ptt
        if method is None:
            return None
        if method is PttMethod.NONE:
            return NoPtt()
        if method is PttMethod.RADIO:
            if self._command_ptt is None:
                raise InvalidValue("ptt: only an Icom or rigctld can be keyed by command; use rts, dtr or cm108")
            return self._command_ptt
        has_port = _device(about.port) in self._ports and method is not PttMethod.CM108
        device = about.ptt_port or (about.port if has_port else None)
        if device is None:
            raise InvalidValue(f"ptt: {method} needs its device in ptt_port")
        if method is PttMethod.CM108:
            return Cm108Ptt(device, about.gpio)
        return LinePtt(self._port(device), method.line, inverted=method.is_inverted)


def _device(url: str) -> str:
    """The same for each way of naming one port."""
    return url.partition("?")[0] if "://" in url else os.path.realpath(url)
