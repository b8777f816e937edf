"""The TOML file of `maritime interference`, and what follows from it. docs/channels.md lists the keys."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import NamedTuple

from maritime._support.settings import Table, list_of, number, one_of, text
from maritime._support.untyped import Keywords, Parsed, Record
from maritime.errors import InvalidValue
from maritime.spectrum.bands import Band
from maritime.spectrum.interference import Curve, Site, assess
from maritime.spectrum.intermodulation import WIDTHS_HZ, Carrier, products
from maritime.spectrum.typed import parse_frequency_hz, parse_position

MOST_AT_A_SITE, MOST_PAIRS = 40, 10_000
SAME_MAST_KM = 0.01
DB = number(-300, 300)


class Radio(NamedTuple):
    name: str
    site: Site
    values: Keywords


class Place(NamedTuple):
    name: str
    transmitters: list[Radio]
    receivers: list[Radio]
    mixing: Keywords


def read_sites(content: str) -> list[Place]:
    top = Table.parse(content)
    tables = top.tables("site")
    top.finish()
    places = [_place(table, f"site {count}") for count, table in enumerate(tables, 1)]
    if not (senders := sum(len(each.transmitters) for each in places)):
        raise InvalidValue("it has no [[site]] with a [[site.transmitter]]")
    if senders * max(1, sum(len(each.receivers) for each in places)) > MOST_PAIRS:
        raise InvalidValue(f"it has more than the limit of {MOST_PAIRS:,} pairs of a transmitter and a receiver")
    return places


def _place(table: Table, usual_name: str) -> Place:
    name, position = table.get("name", text, usual_name), table.need("position", parse_position)
    mast: Keywords = {"position": position, "height_m": table.get("height_m", number(0.01, 10_000), 30)}
    mixing = table.given(isolation_db=DB, intermodulation_rejection_db=DB, front_end_hz=number(1, 1e10))
    senders, listeners = table.tables("transmitter"), table.tables("receiver")
    table.finish()
    with table.blame():
        if len(senders) > MOST_AT_A_SITE:
            raise InvalidValue(f"it has more than the limit of {MOST_AT_A_SITE} transmitters")
        transmitters = [_radio(each, mast, _power) for each in senders]
        return Place(name, transmitters, [_radio(each, mast, _tolerance) for each in listeners], mixing)


def _power(table: Table) -> Keywords:
    watts = table.get("power_w", number(1e-9, 1e7), 25)
    return {"power_dbm": table.get("power_dbm", DB, 10 * math.log10(1000 * watts))}


def _tolerance(table: Table) -> Keywords:
    given = table.given(rejection_db=_curve, obstruction_db=DB, ground=one_of("sea", "land"))
    return {"tolerated_dbm": table.get("tolerated_dbm", DB, -115)} | given


def _radio(table: Table, mast: Keywords, read_rest: Callable[[Table], Keywords]) -> Radio:
    mhz = table.get("mhz", number(0.01, 100_000), None) or table.need("frequency", parse_frequency_hz) / 1e6
    antenna = table.given(
        height_m=number(0.01, 10_000),
        bandwidth_hz=number(1, 1e9),
        azimuth_deg=number(0, 360),
        gain_dbi=_curve,
        cross_gain_dbi=_curve,
        polarisation=one_of("vertical", "horizontal"),
        feeder_db=DB,
        connectors_db=DB,
    )
    usual: Keywords = {"mhz": mhz, "bandwidth_hz": WIDTHS_HZ.on(Band.of(mhz * 1e6))}
    radio = Radio(table.get("name", text, f"{mhz:.10g}"), Site(**mast | usual | antenna), read_rest(table))
    table.finish()
    return radio


def _curve(value: Parsed) -> Curve:
    if not isinstance(value, list):
        return DB(value)
    points = list_of(list_of(number(-1e6, 1e6)))(value)
    if not points or {len(each) for each in points} != {2}:
        raise InvalidValue("give a number, or pairs such as [[0, 9], [180, -10]]")
    return [(each[0], DB(each[1])) for each in points]


def margins(places: list[Place]) -> Iterator[Record]:
    """Of each receiver against each transmitter. One that cannot be worked out says why, and stops no other."""
    senders = [(place, each) for place in places for each in place.transmitters]
    for there, victim in ((place, each) for place in places for each in place.receivers):
        for here, sender in senders:
            record = {
                "kind": "margin",
                "interferer": f"{here.name}: {sender.name}",
                "victim": f"{there.name}: {victim.name}",
            }
            try:
                if sender.site.position.distance_km(victim.site.position) < SAME_MAST_KM:
                    raise InvalidValue("they share a site, where the worksheet does not hold")
                yield record | asdict(assess(sender.site, victim.site, **sender.values, **victim.values))
            except InvalidValue as problem:
                yield record | {"margin_db": None, "note": str(problem)}


def mixing_products(place: Place) -> Iterator[Record]:
    """They have a level only where the site gives all three figures that it needs."""
    isolation_db, rejection_db, front_end_hz = map(
        place.mixing.get, ("isolation_db", "intermodulation_rejection_db", "front_end_hz")
    )
    carriers = [
        Carrier(
            name,
            site.mhz * 1e6,
            site.bandwidth_hz,
            None if isolation_db is None else values["power_dbm"] - isolation_db,
        )
        for name, site, values in place.transmitters
    ]
    for each in products(carriers):
        yield {
            "kind": "intermodulation",
            "site": place.name,
            "product": str(each),
            "mhz": round(each.hz / 1e6, 6),
            "falls_on": each.falls_on.name,
            "channel_mhz": each.falls_on.centre_hz / 1e6,
            "level_dbm": each.level_dbm(rejection_db, front_end_hz)
            if front_end_hz and rejection_db is not None
            else None,
        }
