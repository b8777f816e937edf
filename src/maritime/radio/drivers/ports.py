"""A serial port that keys nothing as it opens, and comes back after being unplugged."""

import sys
import threading
from contextlib import suppress

import serial

from maritime.errors import RadioError
from maritime.radio.parts import Clock

RETRY_S, WRITE_TIMEOUT_S = 1.0, 2.0
LARGEST_READ = 1 << 16
FAULTS = (serial.SerialException, OSError)


class Port:
    """`idle_high` names a line, rts or dtr, that keys a transmitter when it is low."""

    def __init__(self, url: str, baud: int, clock: Clock, *, idle_high: str | None = None) -> None:
        self.url, self._baud, self._clock, self._idle_high = url, baud, clock, idle_high
        self._problems: list[str] = []
        self._lock, self._retry_s = threading.RLock(), 0.0  # the watchdog writes from its own thread
        try:
            self._serial: serial.Serial | None = self._opened()
        except (*FAULTS, ValueError, KeyError) as problem:  # the last from a URL's options
            raise RadioError(f"{url} cannot be opened: {_cause(problem)}; `maritime devices` lists the ports") from None

    def _opened(self) -> serial.Serial:
        port = serial.serial_for_url(self.url, self._baud, timeout=0, do_not_open=True)
        if not self.url.lower().startswith("rfc2217"):  # which refuses the setting, and has a time-out of its own
            port.write_timeout = WRITE_TIMEOUT_S
        port.rts, port.dtr = self._idle_high == "rts", self._idle_high == "dtr"  # either may key a transmitter
        port.open()
        if self._idle_high:
            _keep_lines_after_closing(port)
        return port

    def _present(self) -> serial.Serial | None:
        if self._serial is None and self._clock.now_s >= self._retry_s:
            self._retry_s = self._clock.now_s + RETRY_S
            with suppress(*FAULTS):
                self._serial = self._opened()
                self._problems.append(f"{self.url} is back")
        return self._serial

    def _lose(self, problem: Exception) -> None:
        self._problems.append(f"{self.url} was lost ({_cause(problem)}); trying to open it again")
        self.close()

    def read(self) -> bytes:
        """All that has come. Some kinds of port give only a byte at a time."""
        data = bytearray()
        with self._lock:
            try:
                while len(data) < LARGEST_READ and (port := self._present()) and (part := port.read(4096)):
                    data += part
            except FAULTS as problem:
                self._lose(problem)
        return bytes(data)

    def write(self, data: bytes) -> None:
        with self._lock:
            try:
                self._required().write(data)
            except FAULTS as problem:
                self._lose(problem)
                raise RadioError(f"{self.url} cannot be written to: {_cause(problem)}") from None

    def set_line(self, name: str, raised: bool) -> None:
        if self.url.lower().startswith("socket://"):  # pyserial would pretend
            raise RadioError(f"{self.url} has no {name.upper()} line to key with; use rfc2217://, or another ptt")
        try:
            setattr(self._required(), name, raised)
        except FAULTS as problem:
            raise RadioError(f"{name.upper()} of {self.url} cannot be set: {_cause(problem)}") from None

    def _required(self) -> serial.Serial:
        if port := self._present():
            return port
        raise RadioError(f"{self.url} is unplugged")

    def problems(self) -> list[str]:
        problems, self._problems = self._problems, []
        return problems

    def close(self) -> None:
        port, self._serial = self._serial, None
        with suppress(*FAULTS):
            if port:
                port.close()


def _keep_lines_after_closing(port: serial.Serial) -> None:
    """Unix lowers both as a port closes, unless it is told not to hang up."""
    if sys.platform != "win32" and getattr(port, "fd", None) is not None:
        import termios

        settings = termios.tcgetattr(port.fileno())
        settings[2] &= ~termios.HUPCL  # the control flags
        termios.tcsetattr(port.fileno(), termios.TCSANOW, settings)


def _cause(problem: Exception) -> str:
    return str(getattr(problem.__context__, "strerror", None) or problem).lower()
