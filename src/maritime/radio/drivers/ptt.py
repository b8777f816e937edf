"""Push-to-talk by a wire."""

from enum import StrEnum
from pathlib import Path

from maritime.errors import RadioError
from maritime.radio.drivers.ports import Port
from maritime.radio.parts import Ptt


class PttMethod(StrEnum):
    RTS = "rts"
    DTR = "dtr"
    INVERTED_RTS = "-rts"
    INVERTED_DTR = "-dtr"
    CM108 = "cm108"
    RADIO = "radio"  # by the driver's own command
    NONE = "none"

    @property
    def is_inverted(self) -> bool:
        return self.startswith("-")

    @property
    def line(self) -> str:
        return self.removeprefix("-")


class LinePtt(Ptt):
    """RTS or DTR: raised to transmit, or lowered if `inverted`."""

    def __init__(self, port: Port, line: str, *, inverted: bool = False) -> None:
        self._port, self._line, self._inverted = port, line, inverted
        self.key(False)  # a port without the line is refused now, and not halfway through a call

    def key(self, on: bool) -> None:
        self._port.set_line(self._line, on != self._inverted)


class Cm108Ptt(Ptt):
    """A GPIO pin of a CM108 sound chip, through its hidraw device."""

    def __init__(self, device: str, gpio: int) -> None:
        self._device, self._mask = Path(device), 1 << (gpio - 1)
        self.key(False)

    def key(self, on: bool) -> None:
        levels = self._mask if on else 0
        try:
            with self._device.open("r+b", buffering=0) as file:
                file.write(bytes([0, 0, levels, self._mask, 0]))
        except OSError as problem:
            raise RadioError(f"{self._device}: {problem.strerror}; a udev rule may be needed to reach it") from None


class NoPtt(Ptt):
    """For a signal generator, or a radio that keys on sound."""

    def key(self, on: bool) -> None:
        pass
