"""Scenarios, and their TOML files. docs/simulating.md lists the keys."""

import math
import os
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time
from pathlib import Path
from typing import NamedTuple

from maritime import dsc
from maritime._support import settings
from maritime._support.files import read_text
from maritime._support.settings import Table, list_of, number
from maritime._support.untyped import Parsed
from maritime.errors import InvalidValue
from maritime.identity import Kind, Mmsi
from maritime.procedures import Action, Station
from maritime.procedures._internal import read_action
from maritime.propagation import COAST, SHIP, Surroundings, Terminal
from maritime.propagation._internal import DEFAULT_SSN, HIGHEST_SSN
from maritime.sim import operators
from maritime.sim.criteria import Criteria
from maritime.spectrum import Band, Position
from maritime.spectrum._internal import parse_frequency_hz, parse_position

EXAMPLES = Path(__file__).with_name("examples")
MOST_STATIONS, LONGEST_S = 10_000, 366 * 86_400
CLASS_BY_KIND: dict[Kind | None, str] = {Kind.COAST: "coast", Kind.MOB: "M", Kind.HANDHELD: "H"}  # or else D
# Antenna height in metres and VHF power in watts.
RIGS = {"A": (25, 25), "D": (10, 25), "E": (10, 25), "H": (1.5, 5), "M": (0.2, 0.5), "coast": (100, 50)}
CONVENTION_SHIP = Terminal(power_w=250)  # class A on MF/HF
DEFAULT_START = datetime(2025, 3, 21, 12, tzinfo=UTC)  # noon at an equinox
MOST_SITES, SHORTEST_REPEAT_S, LONGEST_TELEX = 50, 1, 10_000


@dataclass(frozen=True, slots=True, kw_only=True)
class Site:
    """Where a station has antennas. Its own position is its first."""

    position: Position
    bands: tuple[Band, ...]
    height_m: float
    power_w: float
    sensitivity_dbm: float
    mf_hf: Terminal
    name: str = ""
    receives: bool = True
    transmits: bool = True


@dataclass(frozen=True, slots=True, kw_only=True)
class Participant:
    mmsi: Mmsi
    equipment: dsc.EquipmentClass
    bands: tuple[Band, ...]
    sites: tuple[Site, ...]
    name: str = ""
    operator: str = "attentive"
    reaction_s: tuple[float, float] = (5, 20)
    speed_kn: float = 0
    course_deg: float = 0
    gnss: bool = True
    groups: tuple[Mmsi, ...] = ()
    home: Mmsi | None = None
    automatic: tuple[str, ...] = ("test", "polling", "position")

    @property
    def position(self) -> Position:
        return self.sites[0].position

    @property
    def is_coast(self) -> bool:
        return self.equipment is dsc.EquipmentClass.COAST

    def station(self, seed: str | None = None) -> Station:
        return Station(
            self.mmsi,
            equipment=self.equipment,
            bands=self.bands,
            groups=self.groups,
            home=self.home,
            automatic=self.automatic,
            seed=seed,
        )


class Cue(NamedTuple):
    at_s: float
    station: Mmsi
    action: Action
    every_s: float | None = None
    situation: str = ""  # what a trainee is told in its place
    is_by_mistake: bool = False  # so that it happens to a trainee too
    telex: str = ""  # that follows a call which asks for it


class Link(NamedTuple):
    """Sets the signal between two stations, in place of the model."""

    between: frozenset[Mmsi]
    ebn0_db: float
    bands: tuple[Band, ...]
    frequencies_hz: tuple[int, ...]


class Outage(NamedTuple):
    """One station neither sends nor hears; or two do not hear each other."""

    stations: frozenset[Mmsi]
    at_s: float
    until_s: float


class Script(NamedTuple):
    """Who takes part in a scenario, and what is to happen."""

    participants: tuple[Participant, ...]
    cues: tuple[Cue, ...]
    links: tuple[Link, ...]
    faults: tuple[Outage, ...]
    start: datetime
    ssn: float
    rescue_s: float | None
    criteria: Criteria
    briefing: str


@dataclass(frozen=True, kw_only=True)
class Scenario:
    title: str
    duration_s: float
    _script: Script


def script_of(scenario: Scenario) -> Script:
    return scenario._script  # noqa: SLF001


def examples() -> list[str]:
    """The names that `load` takes besides paths."""
    return sorted(path.stem for path in EXAMPLES.glob("*.toml"))


def load(source: str | os.PathLike[str]) -> Scenario:
    """From a file, or one of the `examples`."""
    name = os.fspath(source)
    if name != "-" and not Path(name).is_file() and name in examples():
        source = EXAMPLES / f"{name}.toml"
    elif name != "-" and not Path(name).exists():
        raise InvalidValue(f"{name}: no such file; the examples are {', '.join(examples())}")
    try:
        scenario = parse(read_text(source))
    except InvalidValue as problem:
        raise InvalidValue(f"{name}: {problem}") from None
    return replace(scenario, title=scenario.title or Path(name).stem)


def parse(text: str) -> Scenario:
    top = Table.parse(text)
    title = top.get("title", settings.text, "")
    duration_s = top.need("duration", lambda value: number(1e-3, LONGEST_S)(settings.seconds(value)))
    station_tables, action_tables, link_tables, fault_tables = map(top.tables, ("station", "action", "link", "fault"))
    setting = (
        top.get("start", _start, DEFAULT_START),
        top.get("ssn", number(0, HIGHEST_SSN), DEFAULT_SSN),
        top.get("rescue", settings.seconds, None),
        top.get("coverage", lambda values: Criteria.read(Table(values)), Criteria()),
        top.get("briefing", settings.text, ""),
    )
    top.finish()
    if not 1 <= len(station_tables) <= MOST_STATIONS:
        raise InvalidValue(
            f"a scenario has from 1 to {MOST_STATIONS:,} [[station]] tables, not {len(station_tables):,}"
        )
    participants: dict[Mmsi, Participant] = {}
    stations: dict[Mmsi, Station] = {}
    for table in station_tables:
        participant = _participant(table)
        with table.blame():
            if participant.mmsi in participants:
                raise InvalidValue(f"mmsi: {participant.mmsi} is used twice")
            participants[participant.mmsi], stations[participant.mmsi] = participant, participant.station()

    def known(value: Parsed) -> Mmsi:
        if Mmsi(value) not in stations:
            raise InvalidValue(f"no [[station]] has the mmsi {value}")
        return Mmsi(value)

    def pair(value: object) -> frozenset[Mmsi]:
        if len(ends := frozenset(list_of(known)(value))) != 2:  # noqa: PLR2004
            raise InvalidValue("give two different stations")
        return ends

    cues = [_cue(table, duration_s, stations[table.need("station", known)]) for table in action_tables]
    links = [
        Link(
            table.need("between", pair),
            table.get("ebn0_db", number(-200, 200), 20),
            table.get("bands", list_of(Band), ()),
            table.get("frequency", list_of(parse_frequency_hz), ()),
        )
        for table in link_tables
    ]
    faults = [
        Outage(
            table.need("between", pair) if "between" in table.rest else frozenset({table.need("station", known)}),
            table.get("at", settings.seconds, 0),
            table.get("until", settings.seconds, math.inf),
        )
        for table in fault_tables
    ]
    for table in (*link_tables, *fault_tables):
        table.finish()
    script = Script(tuple(participants.values()), tuple(cues), tuple(links), tuple(faults), *setting)
    return Scenario(title=title, duration_s=duration_s, _script=script)


def _cue(table: Table, duration_s: float, station: Station) -> Cue:
    at_s = table.need("at", lambda value: number(0, duration_s)(settings.seconds(value)))
    every_s = table.get("every", lambda value: number(SHORTEST_REPEAT_S, LONGEST_S)(settings.seconds(value)), None)
    situation, is_by_mistake = table.get("situation", settings.text, ""), table.get("by_mistake", settings.flag, False)
    telex = table.get("telex", _telex, "")
    action = read_action(table, station)
    if telex and getattr(getattr(action, "call", None), "telecommand", None) not in (
        dsc.Telecommand.FEC,
        dsc.Telecommand.ARQ,
    ):
        with table.blame("telex"):
            raise InvalidValue('it follows only a call whose telecommand is "fec" or "arq"')
    return Cue(at_s, station.mmsi, action, every_s, situation, is_by_mistake, telex)


def _telex(value: object) -> str:
    from maritime.telex._internal import code

    if len(text := code.plain(settings.text(value))) > LONGEST_TELEX or "+?" in text or code.WHO_ARE_YOU in text:
        raise InvalidValue(f"give at most {LONGEST_TELEX:,} characters, and no +?, which would hand the link over")
    return text


def _participant(table: Table) -> Participant:
    mmsi = table.need("mmsi", Mmsi)
    equipment = table.get("class", dsc.EquipmentClass, dsc.EquipmentClass(CLASS_BY_KIND.get(mmsi.kind, "D")))
    sites = [_site(table, usual_site(equipment))]
    for each in table.tables("site"):
        with table.blame():
            if equipment is not dsc.EquipmentClass.COAST or len(sites) > MOST_SITES:
                raise InvalidValue(f"only a coast station has further sites, and at most {MOST_SITES}")
            sites.append(_site(each, replace(sites[0], name="", receives=True, transmits=True)))
            each.finish()
    participant = Participant(
        mmsi=mmsi,
        equipment=equipment,
        bands=tuple(dict.fromkeys(band for each in sites for band in each.bands)),
        sites=tuple(sites),
        name=sites[0].name,
        reaction_s=table.get("reaction", _span, (5, 20)),
        **table.given(
            operator=settings.one_of(*operators.BY_NAME),
            speed_kn=number(0, 1000),
            course_deg=number(0, 360),
            gnss=settings.flag,
            groups=list_of(Mmsi),
            home=Mmsi,
            automatic=list_of(settings.text),
        ),
    )
    table.finish()
    return participant


def usual_site(equipment: dsc.EquipmentClass) -> Site:
    height_m, power_w = RIGS[equipment]
    return Site(
        position=Position(0, 0),
        bands=(Band.MF, Band.HF) if equipment is dsc.EquipmentClass.E else (Band.VHF,),
        height_m=height_m,
        power_w=power_w,
        sensitivity_dbm=-107,
        mf_hf={"coast": COAST, "A": CONVENTION_SHIP}.get(equipment, SHIP),
    )


def _site(table: Table, usual: Site) -> Site:
    mf_hf = replace(
        usual.mf_hf,
        power_w=table.get("mf_hf_power_w", number(0.001, 100_000), usual.mf_hf.power_w),
        efficiency=table.get("efficiency", number(0.001, 1), usual.mf_hf.efficiency),
        surroundings=table.get("noise", settings.member_of(Surroundings), usual.mf_hf.surroundings),
    )
    given = table.given(
        name=settings.text,
        bands=list_of(Band),
        height_m=number(0.01, 10_000),
        power_w=number(0.001, 10_000),
        sensitivity_dbm=number(-150, 0),
        receives=settings.flag,
        transmits=settings.flag,
    )
    return replace(usual, position=table.need("position", parse_position), mf_hf=mf_hf, **given)


def _start(value: object) -> datetime:
    """One with no offset is in UTC."""
    if isinstance(value, str):
        value = datetime.fromisoformat(value)
    if not isinstance(value, date) or not 1900 <= value.year <= 2200:  # noqa: PLR2004
        raise InvalidValue("give a date and time from 1900 to 2200, such as 2026-06-21T18:00:00Z")
    when = value if isinstance(value, datetime) else datetime.combine(value, time())
    return when.astimezone(UTC) if when.tzinfo else when.replace(tzinfo=UTC)


def _span(value: object) -> tuple[float, float]:
    ends = list_of(settings.seconds)(value)
    if len(ends) not in (1, 2):
        raise InvalidValue("give a time, or the shortest and the longest, such as [5, 20]")
    return min(ends), max(ends)
