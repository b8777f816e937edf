"""Every driver: its name in URLs and radio files, and how its parts are made."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from maritime.protocols._internal import ICOM_IDS
from maritime.radio.drivers.can_bus import CanBus
from maritime.radio.drivers.fsi import FsiControl
from maritime.radio.drivers.icom import Icom
from maritime.radio.drivers.link import Link
from maritime.radio.drivers.ports import Port
from maritime.radio.drivers.rigctld import Rigctld
from maritime.radio.parts import Clock, Control, Ptt, Reports, Wire
from maritime.radio.stopping import before_stopping

NMEA_BAUD, NGT1_BAUD = 4800, 115_200
RIGCTLD_HOST, RIGCTLD_PORT = "127.0.0.1", 4532


class Driver(StrEnum):
    NMEA = "nmea"
    IC_M710 = "ic-m710"
    IC_M700PRO = "ic-m700pro"
    IC_M802 = "ic-m802"
    IC_M803 = "ic-m803"
    FSI = "fsi"
    RIGCTLD = "rigctld"
    NGT1 = "ngt1"
    CAN = "can"
    AUDIO = "audio"
    SOAPY = "soapy"  # this and the next are made in `radio.instruments`
    RTL_TCP = "rtl-tcp"
    VIRTUAL = "virtual"  # made in `radio.emulated`


class Wiring(NamedTuple):
    """What a driver is made from: the user's `port`, `baud` and `id`, and the means to open and close things."""

    port: str
    baud: int | None
    id: str | None
    open_port: Callable[[str, int], Port]
    clock: Clock
    closers: ExitStack


@dataclass(frozen=True, kw_only=True)
class Driven:
    """The parts that a driver offers. `ptt` keys the radio by command."""

    control: Control | None = None
    reports: Reports | None = None
    position: Wire | None = None
    ptt: Ptt | None = None


def _nmea_link(wiring: Wiring) -> Link:
    return Link(wiring.open_port(wiring.port, wiring.baud or NMEA_BAUD), wiring.clock)


def _nmea(wiring: Wiring) -> Driven:
    link = _nmea_link(wiring)
    return Driven(reports=link, position=link.wire)


def _fsi(wiring: Wiring) -> Driven:
    link = _nmea_link(wiring)
    return Driven(control=FsiControl(link), reports=link, position=link.wire)


def _icom(model: str, wiring: Wiring) -> Driven:
    link = _nmea_link(wiring)
    icom = Icom(link, model, wiring.id)
    wiring.closers.enter_context(before_stopping(icom.give_back))
    wiring.closers.callback(icom.release)
    return Driven(control=icom, reports=link, position=link.wire, ptt=icom)


def _rigctld(wiring: Wiring) -> Driven:
    address = wiring.port or RIGCTLD_HOST
    if ":" not in address:
        address = f"{address}:{RIGCTLD_PORT}"
    rig = Rigctld(wiring.open_port(f"socket://{address}", NMEA_BAUD), wiring.clock)
    return Driven(control=rig, ptt=rig)


def _ngt1(wiring: Wiring) -> Driven:
    return Driven(reports=Link(wiring.open_port(wiring.port, wiring.baud or NGT1_BAUD), wiring.clock, ngt1=True))


def _can(wiring: Wiring) -> Driven:
    interface, _, channel = wiring.port.partition("/")
    bus = CanBus(interface, channel, wiring.clock)
    wiring.closers.callback(bus.close)
    return Driven(reports=bus)


BUILDERS: dict[Driver, Callable[[Wiring], Driven]] = {
    Driver.NMEA: _nmea,
    **{Driver(model): partial(_icom, model) for model in ICOM_IDS},
    Driver.FSI: _fsi,
    Driver.RIGCTLD: _rigctld,
    Driver.NGT1: _ngt1,
    Driver.CAN: _can,
    Driver.AUDIO: lambda wiring: Driven(),
}
