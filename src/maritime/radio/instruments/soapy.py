"""Any SDR that SoapySDR drives, receiving and transmitting."""

import threading
import time
from ctypes import byref, c_int, c_longlong, c_size_t, c_void_p

import numpy as np

from maritime.errors import RadioError
from maritime.radio.instruments.iq_capture import Overflow, clearance_hz
from maritime.radio.instruments.soapy_library import END_OF_BURST, Code, Direction, call, last_error
from maritime.radio.instruments.source import Instruments
from maritime.signals import Iq, Oscillator, Resampler

USUAL_RATE, LOWEST_RATE, HIGHEST_RATE = 960_000, 16_000, 20e6
BLOCK_S, PATIENCE_US = 0.02, 100_000
LONGEST_SILENCE_S = 3  # of a stream that is still there
DRAIN_S = 0.1  # of silence after a signal, which pushes it through the device's buffers


class Device:
    """Nothing of its transmitter is touched until something is to be sent."""

    def __init__(self, arguments: str, about: Instruments) -> None:
        self.name, self.about, self._arguments = f"the SDR {arguments}".strip(), about, arguments
        self._streams: dict[Direction, int] = {}
        self._active: set[Direction] = set()
        self.turn = threading.RLock()  # for one that cannot send and listen at once
        self.is_listening, self.is_sending = True, False
        self.open()
        self.can_receive = bool(call("getNumChannels", self._handle, Direction.RX))
        self.can_transmit = bool(call("getNumChannels", self._handle, Direction.TX))
        self.is_full_duplex = bool(call("getFullDuplex", self._handle, Direction.RX, 0))

    def open(self) -> None:
        self._handle = call("makeStrArgs", self._arguments.encode(errors="replace"))
        if not self._handle:
            raise RadioError(f"{self.name} cannot be opened: {last_error()}; `SoapySDRUtil --find` lists them")

    @property
    def handle(self) -> int:
        if not self._handle:
            raise RadioError(f"{self.name} is not open")
        return int(self._handle)

    def set(self, name: str, direction: Direction, *values: object) -> None:
        if call(f"set{name}", self.handle, direction, 0, *values):
            raise RadioError(f"{self.name} refused {name} {values[0]}: {last_error()}")

    def prepare(self, direction: Direction, antenna: str | None) -> float:
        """Returns the rate that it has taken."""
        if antenna:
            self.set("Antenna", direction, antenna.encode())
        self.set("SampleRate", direction, self.about.sdr_rate or self._modest_rate(direction))
        rate = float(call("getSampleRate", self.handle, direction, 0))
        if not LOWEST_RATE <= rate <= HIGHEST_RATE:
            raise RadioError(f"{self.name} runs at {rate:,.0f} Hz; give an `sdr_rate` from 16k to 20M that it has")
        return rate

    def _modest_rate(self, direction: Direction) -> float:
        count = c_size_t()
        ranges = call("getSampleRateRange", self.handle, direction, 0, byref(count))
        nearest = [min(max(USUAL_RATE, ranges[n].minimum), ranges[n].maximum) for n in range(count.value)]
        return float(min((each for each in nearest if each >= USUAL_RATE), default=max(nearest, default=USUAL_RATE)))

    def lowest_gain_db(self, direction: Direction) -> float:
        return float(call("getGainRange", self.handle, direction, 0).minimum)

    def started(self, direction: Direction) -> int:
        """Its stream, running."""
        if direction not in self._streams:
            if not (stream := call("setupStream", self.handle, direction, b"CF32", byref(c_size_t(0)), 1, None)):
                raise RadioError(f"{self.name} gives no stream: {last_error()}")
            self._streams[direction] = stream
        if direction not in self._active:
            self._active.add(direction)  # first, so that it is stopped even if this is interrupted
            if call("activateStream", self.handle, self._streams[direction], 0, 0, 0):
                raise RadioError(f"{self.name} would not start: {last_error()}")
        return self._streams[direction]

    def halt(self, direction: Direction) -> None:
        if direction in self._active:
            self._active.discard(direction)
            if call("deactivateStream", self.handle, self._streams[direction], 0, 0):
                raise RadioError(f"{self.name} would not stop: {last_error()}")

    def close(self) -> None:
        handle, self._handle = self._handle, None
        for direction, stream in self._streams.items():
            if direction in self._active:
                call("deactivateStream", handle, stream, 0, 0)
            call("closeStream", handle, stream)
        self._streams, self._active = {}, set()
        if handle:
            call("unmake", handle)


class SoapyIn:
    def __init__(self, device: Device) -> None:
        self._device, self.name = device, device.name
        self._prepare()

    def _prepare(self) -> None:
        device, gain_db = self._device, self._device.about.rx_gain_db
        self.rate, self._heard_s = device.prepare(Direction.RX, device.about.rx_antenna), np.inf
        if gain_db is not None:
            device.set("GainMode", Direction.RX, False)
            device.set("Gain", Direction.RX, gain_db)

    def tune(self, centre_hz: float) -> None:
        self._device.set("Frequency", Direction.RX, centre_hz, None)

    def read(self) -> Iq | None:
        device, iq = self._device, np.empty(round(BLOCK_S * self.rate), np.complex64)
        if not device.is_listening:
            time.sleep(BLOCK_S / 4)
        with device.turn:
            if not device.is_listening:
                self._heard_s = np.inf
                return None
            where = device.handle, device.started(Direction.RX), byref(c_void_p(iq.ctypes.data))
            count = call("readStream", *where, len(iq), byref(c_int()), byref(c_longlong()), PATIENCE_US)
        self._heard_s = time.monotonic() if count > 0 else min(self._heard_s, time.monotonic())
        if count == Code.OVERFLOW:
            raise Overflow
        if count < Code.TIMEOUT or time.monotonic() - self._heard_s > LONGEST_SILENCE_S:
            raise RadioError(last_error() or f"its stream gave error {count}")
        return iq[: max(count, 0)]

    def reopen(self) -> None:
        with self._device.turn:
            if self._device.is_sending:
                raise RadioError("it is sending")
            self._device.close()
            self._device.open()
            self._prepare()


class SoapyOut:
    def __init__(self, device: Device) -> None:
        self._device, self.name = device, device.name
        self._frequency_hz, self._rate, self._stream = 0, 0.0, 0
        self._stopping, self._failure = threading.Event(), ""
        self._thread: threading.Thread | None = None

    def tune(self, frequency_hz: int) -> None:
        self._frequency_hz = frequency_hz

    def switch(self, on: bool) -> None:
        device = self._device
        if not on:
            self._switch_off()
            return
        device.is_sending, device.is_listening = True, device.is_full_duplex
        with device.turn:
            if not device.is_full_duplex:
                device.halt(Direction.RX)
            self._rate = device.prepare(Direction.TX, device.about.tx_antenna)
            device.set("Frequency", Direction.TX, self._frequency_hz - clearance_hz(self._rate), None)
            gain_db = device.about.tx_gain_db
            device.set("Gain", Direction.TX, device.lowest_gain_db(Direction.TX) if gain_db is None else gain_db)

    def _switch_off(self) -> None:
        device = self._device
        if device.is_sending:
            self.stop()
            try:
                device.halt(Direction.TX)
                device.set("Gain", Direction.TX, device.lowest_gain_db(Direction.TX))  # its oscillator may leak
            finally:
                device.is_sending, device.is_listening = False, True

    def play(self, iq: Iq, rate: int) -> None:
        resampler = Resampler(rate, self._rate, transition_hz=min(rate, self._rate) / 6, dtype=np.complex64)
        resampler.feed(np.zeros(rate // 100, np.complex64))  # which designs its filter before the stream is waiting
        self._stopping, self._failure = threading.Event(), ""
        self._stream = self._device.started(Direction.TX)
        padded = np.pad(iq, (0, round(DRAIN_S * rate)))
        self._thread = threading.Thread(target=self._run, args=[padded, rate, resampler], daemon=True)
        self._thread.start()

    def _run(self, iq: Iq, rate: int, resampler: Resampler) -> None:
        oscillator, step = Oscillator(clearance_hz(self._rate) / self._rate), round(BLOCK_S * rate)
        ends_s = time.monotonic() + len(iq) / rate
        for first in range(0, len(iq), step):
            block = resampler.feed(iq[first : first + step])
            self._write(np.asarray(block * oscillator.next(len(block)), np.complex64), first + step >= len(iq))
            if self._stopping.is_set():
                return
        self._stopping.wait(ends_s - time.monotonic())  # a deep buffer takes it all at once

    def _write(self, iq: Iq, is_last: bool) -> None:
        while len(iq) and not self._stopping.is_set():
            where = self._device.handle, self._stream, byref(c_void_p(iq.ctypes.data))
            count = call("writeStream", *where, len(iq), byref(c_int(END_OF_BURST if is_last else 0)), 0, PATIENCE_US)
            if count < Code.TIMEOUT:
                self._failure = last_error() or f"its stream gave error {count}"
                self._stopping.set()
            iq = iq[max(count, 0) :]

    def is_playing(self) -> bool:
        playing = bool(self._thread and self._thread.is_alive())
        if self._failure:
            raise RadioError(f"{self.name} failed while sending: {self._failure}")
        return playing

    def stop(self) -> None:
        self._stopping.set()
        if self._thread:
            self._thread.join(1)
