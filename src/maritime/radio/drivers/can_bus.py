"""An NMEA 2000 bus, through python-can."""

import logging
from contextlib import suppress

from maritime._support import extras
from maritime._support.untyped import Foreign
from maritime.errors import RadioError
from maritime.protocols import LogReader, Problem
from maritime.protocols._internal import Item
from maritime.radio.parts import Clock


class CanBus:
    """Only listens, so it needs no address on the bus."""

    def __init__(self, interface: str, channel: str, clock: Clock) -> None:
        self._library = extras.load("can", extra="can")
        self._faults = (self._library.CanError, OSError, ValueError)
        self._settings = {"interface": interface, "channel": channel, "bitrate": 250_000, "ignore_config": True}
        self._reader, self._clock, self._retry_s = LogReader(), clock, 0.0
        logging.getLogger("can").addHandler(logging.NullHandler())  # it logs what it then raises
        self._bus: Foreign = self._opened()

    def _opened(self) -> Foreign:
        name = f"CAN {self._settings['interface']}/{self._settings['channel']}"
        try:
            return self._library.Bus(**self._settings)
        except self._faults as problem:
            raise RadioError(f"{name} cannot be opened: {problem}") from None
        except Exception as problem:  # without their makers' libraries, its back ends raise all sorts
            raise RadioError(f"{name} cannot be opened; is its maker's driver installed? ({problem})") from None

    def poll(self) -> list[Item]:
        items: list[Item] = []
        try:
            if self._bus is None and self._clock.now_s >= self._retry_s:
                self._retry_s = self._clock.now_s + 1
                self._bus = self._opened()
            for _ in range(1000):
                if self._bus is None or (frame := self._bus.recv(0)) is None:
                    break
                items += self._reader.can_frame(frame.arbitration_id, bytes(frame.data)) if frame.is_extended_id else []
        except (*self._faults, RadioError) as problem:
            if self._bus:
                items.append(Problem(f"the CAN bus was lost ({problem}); trying to open it again"))
            self.close()
        return items

    def close(self) -> None:
        bus, self._bus = self._bus, None
        with suppress(*self._faults):
            if bus:
                bus.shutdown()
