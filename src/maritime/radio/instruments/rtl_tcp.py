"""An RTL-SDR behind the rtl_tcp server."""

import socket
import struct
from enum import IntEnum

import numpy as np

from maritime.errors import RadioError
from maritime.radio.instruments.source import Instruments
from maritime.signals import Iq

USUAL_HOST, USUAL_PORT, USUAL_RATE = "127.0.0.1", 1234, 960_000
MAGIC, HEADER_BYTES = b"RTL0", 12
PATIENCE_S = 3
ZERO = 127.5


class Command(IntEnum):
    FREQUENCY = 1
    RATE = 2
    MANUAL_GAIN = 3
    GAIN = 4  # in tenths of a dB


class RtlTcp:
    def __init__(self, address: str, about: Instruments) -> None:
        host, colon, port = address.rstrip("/").rpartition(":")
        if not colon:
            host, port = port, str(USUAL_PORT)
        if not (port.isascii() and port.isdecimal() and len(port) <= len("65535")):
            raise RadioError(f"rtl-tcp://{address} is not rtl-tcp://HOST:PORT")
        self._address, self._gain_db = (host.strip("[]") or USUAL_HOST, int(port)), about.rx_gain_db
        self.name, self.rate = f"rtl_tcp at {self._address[0]}:{port}", about.sdr_rate or USUAL_RATE
        self._open()

    def _open(self) -> None:
        self._odd_byte = header = b""
        try:
            self._socket = socket.create_connection(self._address, PATIENCE_S)
        except (OSError, OverflowError, UnicodeError) as problem:
            raise RadioError(f"{self.name} cannot be reached: {problem}; is rtl_tcp running?") from None
        try:
            while len(header) < HEADER_BYTES:
                header += self._receive(HEADER_BYTES - len(header))
            if not header.startswith(MAGIC):
                raise RadioError("it does not greet as rtl_tcp does")
            self._send(Command.RATE, self.rate)
            self._send(Command.MANUAL_GAIN, self._gain_db is not None)
            if self._gain_db is not None:
                self._send(Command.GAIN, 10 * self._gain_db)
        except RadioError as problem:
            self.close()
            raise RadioError(f"{self.name}: {problem}") from None

    def _send(self, command: Command, value: float) -> None:
        try:
            self._socket.sendall(struct.pack(">BI", command, round(value) % 2**32))
        except OSError as problem:
            raise RadioError(f"{self.name} cannot be written to: {problem}") from None

    def _receive(self, most: int) -> bytes:
        try:
            if data := self._socket.recv(most):
                return data
        except OSError as problem:
            raise RadioError(str(problem)) from None
        raise RadioError("it closed the connection")

    def tune(self, centre_hz: float) -> None:
        self._send(Command.FREQUENCY, centre_hz)

    def read(self) -> Iq:
        data = self._odd_byte + self._receive(1 << 18)
        whole = len(data) // 2 * 2
        self._odd_byte = data[whole:]
        return ((np.frombuffer(data, np.uint8, whole).astype(np.float32) - ZERO) / ZERO).view(np.complex64)

    def reopen(self) -> None:
        self.close()
        self._open()

    def close(self) -> None:
        self._socket.close()
