"""The commands of signal generators, and a session through PyVISA."""

import re
from contextlib import suppress
from typing import NamedTuple, Protocol

from maritime._support import extras
from maritime.errors import RadioError

TIMEOUT_MS = 5000


class Commands(NamedTuple):
    """Each modulation is from the external input, where 1 V peak gives the amount that is set."""

    maker: str  # a pattern for the answer to *IDN?
    frequency: str
    level: str
    on: str
    off: str
    prepare: tuple[str, ...]
    phase_modulation: tuple[str, ...]
    frequency_modulation: tuple[str, ...]
    amplitude_modulation: tuple[str, ...]


DIALECTS = (
    Commands(  # as the maker's RsSmab driver sends them
        maker="Rohde|R&S",
        frequency="FREQ:CW {hz:.1f}",
        level="POW {dbm:.2f} dBm",
        on="OUTP ON",
        off="OUTP OFF",
        prepare=("AM:STAT OFF", "FM:STAT OFF", "PM:STAT OFF"),
        phase_modulation=("PM:SOUR EXT", "PM:DEV {radians:.3f}", "PM:STAT ON"),
        frequency_modulation=("FM:SOUR EXT", "FM:DEV {hz:.0f}", "FM:STAT ON"),
        amplitude_modulation=("AM:SOUR EXT", "AM:DEPT {percent:.0f}", "AM:STAT ON"),
    ),
    Commands(  # as PyMeasure sends them; PM and AM follow the form of FM
        maker="Keysight|Agilent|Hewlett",
        frequency=":FREQ {hz:.1f} Hz",
        level=":POW {dbm:.2f} dBm",
        on=":OUTPUT ON",
        off=":OUTPUT OFF",
        prepare=(":AM:STAT OFF", ":FM:STAT OFF", ":PM:STAT OFF", ":OUTPUT:MOD ON"),
        phase_modulation=(":PM:SOUR EXT1", ":PM:DEV {radians:.3f}", ":PM:STAT ON"),
        frequency_modulation=(":FM:SOUR EXT1", ":FM:DEV {hz:.0f}", ":FM:STAT ON"),
        amplitude_modulation=(":AM:SOUR EXT1", ":AM:DEPT {percent:.0f}", ":AM:STAT ON"),
    ),
)


def dialect_of(identity: str) -> Commands:
    for commands in DIALECTS:
        if re.search(commands.maker, identity, re.IGNORECASE):
            return commands
    raise RadioError(f"the generator calls itself {identity[:80]!r}; the commands known are those of R&S and Keysight")


class Session(Protocol):
    def write(self, command: str) -> None: ...
    def query(self, command: str) -> str: ...


class VisaSession:
    """The environment's PYVISA_LIBRARY chooses the VISA library, as PyVISA documents."""

    def __init__(self, resource: str) -> None:
        pyvisa = extras.load("pyvisa", extra="instruments")
        self._resource, self._faults = resource, (pyvisa.Error, OSError, ValueError)
        endings = {"read_termination": "\n", "write_termination": "\n"}
        try:
            self._manager = pyvisa.ResourceManager()
            self._device = self._manager.open_resource(resource, timeout=TIMEOUT_MS, **endings)
        except Exception as problem:  # its back ends raise the bare class
            raise RadioError(f"the generator {resource} cannot be opened: {problem}") from None

    def write(self, command: str) -> None:
        try:
            self._device.write(command)
        except self._faults as problem:
            raise self._lost(command, problem) from None

    def query(self, command: str) -> str:
        try:
            return str(self._device.query(command)).strip()
        except self._faults as problem:
            raise self._lost(command, problem) from None

    def _lost(self, command: str, problem: Exception) -> RadioError:
        return RadioError(
            f"the generator {self._resource} did not take {command!r} ({problem}); check its cable and its address"
        )

    def close(self) -> None:
        with suppress(*self._faults):
            self._device.close()
