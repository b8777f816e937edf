"""Puts the instruments of a description among a radio's parts."""

from collections.abc import Sequence
from contextlib import ExitStack, suppress

from maritime.errors import InvalidValue, RadioError
from maritime.radio.description import Description
from maritime.radio.instruments.emphasis import PreEmphasis
from maritime.radio.instruments.generator import Generator
from maritime.radio.instruments.iq_capture import IqCapture
from maritime.radio.instruments.rtl_tcp import RtlTcp
from maritime.radio.instruments.scpi import VisaSession
from maritime.radio.instruments.sdr_source import SdrSource
from maritime.radio.instruments.soapy import Device, SoapyIn, SoapyOut
from maritime.radio.instruments.source import Modulation, Source
from maritime.radio.parts import Control
from maritime.radio.radio import Parts
from maritime.radio.stopping import before_stopping
from maritime.spectrum import Band


class Together:
    """Several things that are tuned as one."""

    def __init__(self, controls: Sequence[Control]) -> None:
        self._controls = controls

    def tune(self, dial_hz: int) -> None:
        for control in self._controls:
            control.tune(dial_hz)

    def dial_hz(self) -> int:
        return self._controls[0].dial_hz()


def attach(about: Description, parts: Parts, closers: ExitStack) -> None:
    """An SDR receives unless a sound card does, and sends unless a generator or a keyed transceiver does."""
    instruments = about.instruments
    if (instruments.sdr or instruments.generator) and not about.frequency_hz:
        raise InvalidValue("an instrument must be tuned: give `frequency`, or band=vhf")
    if instruments.generator:
        _attach_generator(instruments.generator, about, parts, closers)
    elif parts.audio_out and instruments.modulation is Modulation.FREQUENCY and about.band is Band.VHF:
        parts.audio_out = PreEmphasis(parts.audio_out)
    scheme, _, address = (instruments.sdr or "").partition("://")
    if scheme == "rtl-tcp":
        closers.callback((server := RtlTcp(address, instruments)).close)
        _listen_with(IqCapture(server, parts.clock), parts, closers)
    elif scheme == "soapy":
        closers.callback((device := Device(address, instruments)).close)
        if device.can_receive and not parts.audio_in:
            _listen_with(IqCapture(SoapyIn(device), parts.clock), parts, closers)
        if device.can_transmit and not parts.audio_out:
            send_with(SdrSource(SoapyOut(device), instruments, about.level), parts)


def _attach_generator(resource: str, about: Description, parts: Parts, closers: ExitStack) -> None:
    if parts.audio_out is None:
        raise InvalidValue("a generator is modulated by a sound card: name it in `audio` or `audio_out`")
    closers.callback((session := VisaSession(resource)).close)
    generator = Generator(session, parts.audio_out, about.instruments)

    def switch_off() -> None:
        with suppress(RadioError):  # the guard has reported it, if it may have been on
            generator.drop()

    closers.enter_context(before_stopping(generator.drop))
    closers.callback(switch_off)
    parts.warnings += [f"{generator.name} had this error waiting: {each}" for each in generator.earlier_errors]
    send_with(generator, parts)


def send_with(source: Source, parts: Parts) -> None:
    parts.source = parts.audio_out = parts.ptt = source
    _tune_too(source, parts)


def _listen_with(capture: IqCapture, parts: Parts, closers: ExitStack) -> None:
    closers.callback(capture.stop)
    parts.audio_in = capture
    _tune_too(capture, parts)


def _tune_too(control: Control, parts: Parts) -> None:
    parts.control = Together([parts.control, control]) if parts.control else control
