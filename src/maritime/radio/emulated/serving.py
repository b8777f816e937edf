"""Emulated radios for other programs: on a pseudo-terminal or a loopback port, in real time."""

import os
import time
from contextlib import ExitStack, suppress
from dataclasses import replace
from typing import Protocol
from urllib.parse import urlencode

import numpy as np

from maritime.identity import Mmsi
from maritime.radio.description import Description
from maritime.radio.drivers.sound import from_int16, to_int16
from maritime.radio.drivers.tcp_server import Server
from maritime.radio.emulated import virtual
from maritime.radio.emulated.air import RATE, Air
from maritime.signals import Samples

TICK_S = 0.02


class Endpoint(Protocol):
    name: str

    def read(self) -> bytes: ...
    def write(self, data: bytes) -> None: ...
    def close(self) -> None: ...


class Terminal:
    """A pseudo-terminal. Its far end is held open too, so that programs can come and go."""

    def __init__(self) -> None:
        import tty  # which Windows lacks

        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self.name = os.ttyname(self._far)

    def read(self) -> bytes:
        with suppress(OSError):
            return os.read(self._near, 1 << 16)
        return b""

    def write(self, data: bytes) -> None:
        with suppress(OSError):  # nobody is reading
            os.write(self._near, data)

    def close(self) -> None:
        os.close(self._near)
        os.close(self._far)


class Served:
    """One radio, with its serial port and its audio."""

    def __init__(self, about: Description, air: Air, closers: ExitStack, *, tcp: bool) -> None:
        self.about, self.emulator, self._tap = virtual.emulated(about, air)
        self.port: Endpoint = Server() if tcp or not hasattr(os, "openpty") else Terminal()
        self._audio, self._odd_byte, self._count = Server(), b"", 0
        closers.callback(self.port.close)
        closers.callback(self._audio.close)

    @property
    def url(self) -> str:
        """For `open_radio`."""
        about, icom = self.about, self.about.port == "ic-m802"
        keys = {"audio": self._audio.name, "ptt": "radio" if icom else "none", "frequency": about.frequency_hz}
        keys |= {"dummy_load": "true", "mmsi": str(about.mmsi), "class": str(about.equipment), "reports": about.reports}
        keys |= {"group": str(about.group), "clock_uncertainty_ppm": 0}
        if not icom:
            keys["lead_s"] = 0  # it is a generator, with no VOX to trip
        return f"{'ic-m802' if icom else 'nmea'}://{self.port.name}?{urlencode(keys, safe=':/')}"

    def exchange(self) -> None:
        self.emulator.write(self.port.read())
        self.port.write(self.emulator.read())
        data = self._odd_byte + self._audio.read()
        self._odd_byte = data[len(data) // 2 * 2 :]
        if len(data) > 1:
            self._tap.play(from_int16(data))
        for start_s, samples in self._tap.poll():  # the socket has no gaps, so silence is filled in
            self._stream(np.zeros(max(0, round(start_s * RATE) - self._count)))
            self._stream(np.zeros(0) if samples is None else samples)

    def _stream(self, samples: Samples) -> None:
        self._count += len(samples)
        self._audio.write(to_int16(samples).tobytes())


class Emulation(ExitStack):
    """Some radios of one model on the same air. Their identities count up from the first."""

    def __init__(self, about: Description, *, count: int = 1, tcp: bool = False) -> None:
        super().__init__()
        self._air, self._began_s = Air(), time.monotonic()
        self.radios = [first := Served(about, self._air, self, tcp=tcp)]
        for number in range(1, count):
            mmsi = Mmsi(f"{int(str(first.about.mmsi)) + number:09d}")
            self.radios.append(Served(replace(about, mmsi=mmsi, distress_at_s=None), self._air, self, tcp=tcp))

    def tick(self) -> None:
        now_s = time.monotonic() - self._began_s
        while self._air.now_s < now_s:
            self._air.step(now_s)
        for radio in self.radios:
            radio.exchange()
        time.sleep(TICK_S)
