"""Sends calls on, as NMEA sentences or Signal K deltas, to a chart plotter or a Signal K server."""

import re
import socket
import time
from collections.abc import Iterable
from contextlib import ExitStack

from maritime.errors import InvalidValue
from maritime.protocols import Sentence, datagram
from maritime.radio.drivers.tcp_server import Server

LOOPBACK = "127.0.0.1"
HIGHEST_PORT = 65_535


def _address(text: str) -> tuple[str, int]:
    host, _, port = text.rpartition(":")
    if not (re.fullmatch("[0-9]{1,5}", port) and int(port) <= HIGHEST_PORT):
        raise InvalidValue(f"{text!r} is not PORT or HOST:PORT")
    return host or LOOPBACK, int(port)


class Forwarder(ExitStack):
    """`udp` is where to send, and `tcp` where to listen. Both are on loopback unless they name a host."""

    def __init__(self, *, udp: str | None, tcp: str | None, iec_450: bool = False) -> None:
        super().__init__()
        self._target, self._iec_450, self._count = udp and _address(udp), iec_450, 1
        self._socket = self.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        self.server = Server(*_address(tcp)) if tcp else None
        if self.server:
            self.callback(self.server.close)

    def wait_for_client(self, seconds: float) -> bool:
        until_s = time.monotonic() + seconds
        while self.server and not self.server.has_clients():
            if time.monotonic() > until_s:
                return False
            time.sleep(0.05)
        return True

    def send(self, sentences: Iterable[Sentence]) -> None:
        for sentence in sentences:
            self.write(sentence.to_bytes(), datagram([sentence], first_number=self._count) if self._iec_450 else None)
            self._count += 1

    def write(self, line: bytes, as_datagram: bytes | None = None) -> None:
        if self.server:
            self.server.write(line)
        if self._target:
            self._socket.sendto(as_datagram or line, self._target)
