"""What an installation consists of, from one URL or a TOML file. docs/radios.md lists the keys."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import parse_qsl, unquote

from maritime import dsc
from maritime._support import settings
from maritime._support.files import read_text
from maritime._support.settings import Table, flag, list_of, member_of, number, one_of, text
from maritime._support.untyped import Keywords, Record
from maritime.errors import InvalidValue
from maritime.identity import Mmsi
from maritime.protocols._internal import ICOM_IDS
from maritime.radio.drivers.catalogue import Driver
from maritime.radio.drivers.ptt import PttMethod
from maritime.radio.emulated.faults import Fault
from maritime.spectrum import Band
from maritime.spectrum._internal import CHANNEL_70_HZ, parse_frequency_hz

SERIAL_SCHEMES = ("socket", "rfc2217", "loop")
PYSERIAL_OPTIONS = ("ign_set_control", "poll_modem", "timeout", "logging")
TYPED_KEYS = (
    "baud",
    "rate",
    "level",
    "gpio",
    "lead_s",
    "tail_s",
    "seed",
    "distress_at",
    "version",
    "clock_ppm",
    "clock_uncertainty_ppm",
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Description:
    driver: Driver
    port: str = ""
    baud: int | None = None
    id: str | None = None
    control: str | None = None
    band: Band | None = None
    frequency_hz: int | None = None
    audio_in: str | None = None
    audio_out: str | None = None
    rate: int = 48_000
    level: float = 0.5
    ptt: PttMethod | None = None
    ptt_port: str | None = None
    gpio: int = 3
    lead_s: float = 0.3
    tail_s: float = 0.1
    dummy_load: bool = False
    clock_ppm: float = 0
    clock_uncertainty_ppm: float = 50  # of an ordinary sound card
    # Of the radio itself, for the bench and the emulators.
    mmsi: Mmsi | None = None
    equipment: dsc.EquipmentClass | None = None
    group: Mmsi | None = None
    home: Mmsi | None = None
    reports: str = "distress"
    faults: tuple[Fault, ...] = ()
    seed: int = 0
    distress_at_s: float | None = None

    @property
    def is_virtual(self) -> bool:
        return self.driver is Driver.VIRTUAL


def describe(source: str | os.PathLike[str]) -> Description:
    name = os.fspath(source)
    is_file = "://" not in name and (name.lower().endswith(".toml") or Path(name).is_file())
    try:
        return _read(Table.parse(read_text(name)) if is_file else Table(_url_values(name)))
    except InvalidValue as problem:
        raise InvalidValue(f"{name}: {problem}") from None


def _url_values(url: str) -> Record:
    address, _, query = url.partition("?")
    scheme, found, rest = address.partition("://")
    values: Record = {"driver": scheme, "port": unquote(rest)}
    if not found or scheme.lower() in SERIAL_SCHEMES:
        values = {"driver": "nmea", "port": address}
    for key, value in parse_qsl(query, keep_blank_values=True):
        if key in PYSERIAL_OPTIONS and "://" in values["port"]:
            values["port"] += ("&" if "?" in values["port"] else "?") + (f"{key}={value}" if value else key)
        elif key == "fault":
            values.setdefault(key, []).extend(value.split(","))
        elif key == "dummy_load":
            values[key] = {"true": True, "1": True, "false": False, "0": False}.get(value.lower(), value)
        else:
            is_number = key in TYPED_KEYS and re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]{1,9})?", value)
            values[key] = float(value) if is_number else value
    return values


def _read(table: Table) -> Description:
    driver, port = table.get("driver", member_of(Driver), Driver.NMEA), table.get("port", text, "")
    audio = table.get("audio", _device, (port or "default") if driver is Driver.AUDIO else None)
    values = table.given(
        baud=lambda value: round(number(50, 4e6)(value)),
        id=lambda value: f"{round(number(0, 89)(int(value))):02d}",
        control=text,
        band=Band,
        audio_in=_device,
        audio_out=_device,
        rate=lambda value: round(number(8000, 192_000)(value)),
        level=number(0.001, 1),
        ptt=member_of(PttMethod),
        ptt_port=text,
        gpio=lambda value: round(number(1, 8)(value)),
        lead_s=number(0, 2),
        tail_s=number(0, 2),
        dummy_load=flag,
        clock_ppm=number(-10_000, 10_000),
        clock_uncertainty_ppm=number(0, 10_000),
        mmsi=Mmsi,
        group=Mmsi,
        home=Mmsi,
        reports=one_of("all", "distress"),
        seed=lambda value: round(number(0, 1e9)(value)),
    )
    usual: Keywords = {"audio_in": audio, "audio_out": audio if "ptt" in values else None}
    if driver is Driver.VIRTUAL:
        usual |= {"reports": "all", "lead_s": 0, "tail_s": 0, "clock_uncertainty_ppm": 0}
    description = Description(
        driver=driver,
        port=port,
        frequency_hz=table.get("frequency", parse_frequency_hz, None),
        equipment=table.get("class", dsc.EquipmentClass, None),
        faults=table.get("fault", list_of(Fault), ()),
        distress_at_s=table.get("distress_at", settings.seconds, None),
        **usual | values,
    )
    table.finish()
    if not port and driver not in (Driver.AUDIO, Driver.RIGCTLD):
        raise InvalidValue("'port' is missing")
    if not description.is_virtual and (description.faults or description.distress_at_s is not None):
        raise InvalidValue("fault and distress_at are only for a virtual radio")
    return with_band(description)


def with_band(description: Description) -> Description:
    """The frequency settles the band; and VHF has only one frequency."""
    hz, band = description.frequency_hz, description.band
    if hz and band and Band.of(hz) is not band:
        raise InvalidValue(f"frequency: {hz:,} Hz is not in the {band.name} band")
    band = Band.of(hz) if hz else band or (Band.HF if description.driver in ICOM_IDS else None)
    return replace(description, band=band, frequency_hz=hz or (CHANNEL_70_HZ if band is Band.VHF else None))


def _device(value: object) -> str:
    return str(value) if type(value) is int else text(value)
