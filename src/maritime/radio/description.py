"""What an installation consists of, from one URL or a TOML file. docs/radios.md lists the keys."""

import os
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import parse_qsl, unquote

from maritime import dsc
from maritime._support import settings
from maritime._support.files import is_text, read_text
from maritime._support.settings import Table, flag, list_of, member_of, number, one_of, text
from maritime._support.untyped import Keywords, Record
from maritime.errors import InvalidValue
from maritime.identity import Mmsi
from maritime.protocols._internal import ICOM_IDS
from maritime.radio.drivers.catalogue import Driver
from maritime.radio.drivers.ptt import PttMethod
from maritime.radio.emulated.faults import RF_FAULTS, Fault, Route, SetUpFault
from maritime.radio.instruments.source import Instruments, Modulation
from maritime.spectrum import Band
from maritime.spectrum._internal import CHANNEL_70_HZ, parse_frequency_hz, parse_rate

LOOKED_AT_BYTES = 4096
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
    "path_loss_db",
    "level_dbm",
    "max_level_dbm",
    "level_uncertainty_db",
    "output_dbm",
    "dynamic_range_db",
    "rx_gain_db",
    "tx_gain_db",
)
SDR_DRIVERS = (Driver.SOAPY, Driver.RTL_TCP)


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
    instruments: Instruments = field(default_factory=Instruments)
    # Of the radio itself, for the bench and the emulators.
    mmsi: Mmsi | None = None
    equipment: dsc.EquipmentClass | None = None
    group: Mmsi | None = None
    home: Mmsi | None = None
    reports: str = "distress"
    faults: tuple[Fault, ...] = ()
    seed: int = 0
    distress_at_s: float | None = None
    rf: Route | None = None
    set_up_fault: SetUpFault | None = None
    untidy: bool = False
    operator: str | None = None

    @property
    def is_virtual(self) -> bool:
        return self.driver is Driver.VIRTUAL

    @property
    def hears_iq(self) -> bool:
        return self.rf in (Route.SDR, Route.GENERATOR) or bool(self.instruments.sdr and not self.audio_in)


def describe(source: str | os.PathLike[str]) -> Description:
    name = os.fspath(source)
    is_file = "://" not in name and (name.lower().endswith(".toml") or Path(name).is_file())
    if is_file and not name.lower().endswith(".toml") and not _begins_as_text(Path(name)):
        raise InvalidValue(f"{name} describes no radio; if it is a recording, use `maritime decode`")
    try:
        return _read(Table.parse(read_text(name)) if is_file else Table(_url_values(name)))
    except InvalidValue as problem:
        raise InvalidValue(f"{name}: {problem}") from None


def _begins_as_text(path: Path) -> bool:
    with path.open("rb") as file:
        return is_text(file.read(LOOKED_AT_BYTES))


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
        elif key in ("dummy_load", "untidy"):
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
        reports=one_of("all", "distress", "none"),
        rf=member_of(Route),
        set_up_fault=member_of(SetUpFault),
        untidy=flag,
        operator=one_of("attentive", "absent"),
        seed=lambda value: round(number(0, 1e9)(value)),
    )
    instruments = _instruments(table, f"{driver}://{port}" if driver in SDR_DRIVERS else None)
    sends_audio = "ptt" in values or instruments.generator
    usual: Keywords = {"audio_in": None if instruments.sdr else audio, "audio_out": audio if sends_audio else None}
    if instruments.generator or (instruments.sdr and not sends_audio):
        usual |= {"lead_s": 0.1 if instruments.generator else 0, "tail_s": 0}
    if driver is Driver.VIRTUAL:
        usual |= {"reports": "all", "lead_s": 0, "tail_s": 0, "clock_uncertainty_ppm": 0}
    description = Description(
        driver=driver,
        port=port,
        instruments=instruments,
        frequency_hz=table.get("frequency", parse_frequency_hz, None),
        equipment=table.get("class", dsc.EquipmentClass, None),
        faults=table.get("fault", list_of(Fault), ()),
        distress_at_s=table.get("distress_at", settings.seconds, None),
        **usual | values,
    )
    table.finish()
    if not port and driver not in (Driver.AUDIO, Driver.RIGCTLD, *SDR_DRIVERS):
        raise InvalidValue("'port' is missing")
    if not description.is_virtual and (description.faults or description.distress_at_s is not None):
        raise InvalidValue("fault and distress_at are only for a virtual radio")
    needs_rf = description.set_up_fault or description.untidy or RF_FAULTS.intersection(description.faults)
    if not description.is_virtual and (needs_rf or description.rf):
        raise InvalidValue("rf, set_up_fault and untidy are only for a virtual radio")
    return with_band(replace(description, rf=description.rf or (Route.SDR if needs_rf else None)))


def _instruments(table: Table, own_sdr: str | None) -> Instruments:
    values = table.given(
        sdr=_sdr,
        generator=text,
        path_loss_db=number(0, 200),
        modulation=member_of(Modulation),
        level_dbm=number(-170, 20),
        max_level_dbm=number(-120, 20),
        level_uncertainty_db=number(0, 20),
        output_dbm=number(-100, 40),
        dynamic_range_db=number(0, 120),
        sdr_rate=lambda value: number(16_000, 20e6)(parse_rate(str(value))),
        rx_gain_db=number(-100, 120),
        tx_gain_db=number(-100, 120),
        rx_antenna=text,
        tx_antenna=text,
    )
    usual: Keywords = {"sdr": own_sdr}
    return Instruments(**usual | values)


def _sdr(value: object) -> str:
    if not text(value).startswith(tuple(f"{each}://" for each in SDR_DRIVERS)):
        raise InvalidValue(f"{value!r} is not soapy://ARGUMENTS or rtl-tcp://HOST:PORT")
    return text(value)


def with_band(description: Description) -> Description:
    """The frequency settles the band; and VHF has only one frequency."""
    hz, band = description.frequency_hz, description.band
    if hz and band and Band.of(hz) is not band:
        raise InvalidValue(f"frequency: {hz:,} Hz is not in the {band.name} band")
    band = Band.of(hz) if hz else band or (Band.HF if description.driver in ICOM_IDS else None)
    band = band or (Band.VHF if description.instruments.sdr or description.instruments.generator else None)
    return replace(description, band=band, frequency_hz=hz or (CHANNEL_70_HZ if band is Band.VHF else None))


def _device(value: object) -> str:
    return str(value) if type(value) is int else text(value)
