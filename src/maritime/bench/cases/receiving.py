"""Which calls the radio takes and ignores, its alarms, and what its port says."""

import re
from collections.abc import Callable
from functools import partial

from maritime import dsc
from maritime._support.untyped import Keywords, Named
from maritime.bench.cases.case import (
    SHIPS,
    Cases,
    alert,
    always,
    demand,
    distress,
    ignored,
    individual,
    is_near,
    known,
    mf_hf,
    request,
    taken,
    vhf,
    working,
)
from maritime.bench.session import Bench, state_of
from maritime.dsc import Category, Nature, Telecommand, Telecommand2
from maritime.errors import Unobservable
from maritime.identity import Mmsi
from maritime.procedures._internal import Sound
from maritime.protocols import Report
from maritime.radio._internal import workings_of
from maritime.spectrum import Area, Position

cases = Cases()
Make = Callable[[Bench], dsc.Call]
DEVICE, SQUARE = Mmsi("972019999"), Area(51, -4, 1, 1)
URGENT: Keywords = {"category": Category.URGENCY}
SAFE: Keywords = {"category": Category.SAFETY}


def _group(bench: Bench) -> Mmsi:
    if (group := workings_of(bench.radio).about.group) is None:
        raise Unobservable("no group identity of the radio's was given")
    return group


def _about(bench: Bench, kind: Callable[..., dsc.DistressCall], **changes: Named) -> dsc.DistressCall:
    return kind(**{"sender": bench.stranger(), "casualty": bench.stranger()} | distress(bench, **changes))


def _relay(bench: Bench, to: Mmsi | Area | None, **changes: Named) -> dsc.Call:
    older = isinstance(to, Area) if bench.on_vhf else to is None
    return _about(bench, dsc.DistressRelay, to=to, irregular=older, **changes)


def _device_relay(bench: Bench, to: Mmsi) -> dsc.Call:
    return _relay(bench, to, sender=DEVICE, casualty=DEVICE, nature=Nature.MAN_OVERBOARD)


def _announce(bench: Bench, to: Area = SQUARE, **changes: Named) -> dsc.Call:
    fields: Keywords = {"sender": bench.stranger()} | working(bench) | changes
    return dsc.AllShipsCall(**fields) if bench.on_vhf else dsc.AreaCall(to=to, **fields)


def _to_group(bench: Bench, to: Mmsi) -> dsc.Call:
    return dsc.GroupCall(sender=bench.stranger(), to=to, **working(bench))


def _receives(bench: Bench, make: Make) -> str:
    call = make(bench)
    state_of(bench).relies_on_feed |= isinstance(call.to, Area)
    bench.send(call)
    return taken(bench, call)


# name: table, classes, bands, call
MUST_RECEIVE: dict[str, tuple[str, str, Callable[[Bench], bool], Make]] = {
    **{
        f"alert-{nature}".replace("_", "-"): ("4.1", "ADEHC", always, partial(alert, nature=nature))
        for nature in Nature
        if nature is not Nature.EPIRB
    },
    "alert-without-position": ("4.1", "ADEHC", always, lambda b: alert(b, position=None, fix_time_utc=None)),
    "alert-from-device": ("4.1", "ADHC", vhf, lambda b: alert(b, sender=DEVICE, nature=Nature.MAN_OVERBOARD)),
    "acknowledgement": ("4.2", "ADEHC", always, lambda b: _about(b, dsc.DistressAck)),
    "acknowledgement-of-epirb": ("4.2", "ADHC", vhf, lambda b: _about(b, dsc.DistressAck, nature=Nature.EPIRB)),
    "self-cancel": ("4.2", "ADEHC", always, lambda b: dsc.cancel(alert(b))),
    "relay-to-station": ("4.3", "ADEC", always, lambda b: _relay(b, b.mmsi)),
    "relay-to-all-ships": ("4.3", "ADEC", always, lambda b: _relay(b, None)),
    "relay-to-area": ("4.3", "ADE", always, lambda b: _relay(b, SQUARE)),
    "relay-of-unknown-vessel": ("4.3", "ADEC", always, lambda b: _relay(b, b.mmsi, casualty=None)),
    "relay-from-device": ("4.3", "ADC", vhf, lambda b: _device_relay(b, b.mmsi)),
    "relay-from-device-to-group": ("4.3", "AD", vhf, lambda b: _device_relay(b, _group(b))),
    "relay-acknowledgement": ("4.4", "ADEHC", always, lambda b: _about(b, dsc.DistressRelayAck, to=b.mmsi)),
    "relay-acknowledgement-to-all": ("4.4", "ADEC", always, lambda b: _about(b, dsc.DistressRelayAck)),
    "urgency-announcement": ("4.5, A1-4.6", "ADEHC", always, lambda b: _announce(b, **URGENT)),
    "safety-announcement": ("4.5, A1-4.6", "ADEHC", always, _announce),
    "duplex-announcement": ("4.5", "ADH", vhf, lambda b: _announce(b, telecommand=Telecommand.DUPLEX, irregular=True)),
    "medical-transport": (
        "4.5, A1-4.6",
        "AC",
        always,
        lambda b: _announce(b, telecommand2=Telecommand2.MEDICAL_TRANSPORT, **URGENT),
    ),
    "neutral-craft": (
        "4.5, A1-4.6",
        "AC",
        always,
        lambda b: _announce(b, telecommand2=Telecommand2.NEUTRAL_CRAFT, **URGENT),
    ),
    "teleprinter-announcement": ("4.6", "A", mf_hf, lambda b: _announce(b, telecommand=Telecommand.FEC)),
    "urgency-call": ("4.7", "ADEHC", always, lambda b: individual(b, **working(b), **URGENT)),
    "safety-call": ("4.7", "ADEHC", always, lambda b: individual(b, **working(b), **SAFE)),
    "position-request": ("4.7", SHIPS, always, lambda b: request(b, Telecommand.POSITION)),
    "test-call": ("4.7", "ADEHC", always, request),
    "group-call": ("4.8", SHIPS, always, lambda b: _to_group(b, _group(b))),
    "routine-call": ("4.9.1", "ADEHC", always, lambda b: individual(b, **working(b))),
    "data-call": ("4.9.1", "AC", always, lambda b: individual(b, **working(b), telecommand=Telecommand.DATA)),
    "poll": ("4.9.1", "A", always, lambda b: request(b, Telecommand.POLLING)),
}
for name, (table, classes, bands, make) in MUST_RECEIVE.items():
    cases.add(
        f"receive.{name}",
        f"M.493 Table A1-{table}",
        f"Takes this call: {name.replace('-', ' ')}.",
        classes,
        bands,
        make=make,
    )(_receives)


def _altered(mmsi: Mmsi, place: int) -> Mmsi:
    return Mmsi(f"{mmsi.digits[:place]}{(int(mmsi.digits[place]) + 1) % 10}{mmsi.digits[place + 1 :]}")


@cases.add(
    "ignore.other-country",
    "M.493 Annex 1, 5.2",
    "Ignores a call whose address differs in its third digit.",
    "ADEHC",
    place=2,
)
@cases.add(
    "ignore.next-identity",
    "M.493 Annex 1, 5.2",
    "Ignores a call whose address differs in its last digit.",
    "ADEHC",
    place=8,
)
def _other_station(bench: Bench, place: int) -> str:
    bench.send(call := request(bench, to=_altered(bench.mmsi, place)))
    return ignored(bench, call, request(bench))


@cases.add("ignore.other-group", "M.493 Annex 1, 5.2", "Ignores a call to another group.")
def _other_group(bench: Bench) -> str:
    bench.send(call := _to_group(bench, _altered(_group(bench), 8)))
    return ignored(bench, call, individual(bench, **working(bench)))


def _area_call(bench: Bench, area: Area) -> dsc.Call:
    return _relay(bench, area) if bench.on_vhf else _announce(bench, area)


def _at_edge(bench: Bench, position: Position, inside: bool, area: Area = SQUARE) -> str:
    bench.feed_position(position)
    bench.send(call := _area_call(bench, area))
    return taken(bench, call) if inside else ignored(bench, call, _area_call(bench, Area(53, -6, 5, 5)))


for side, (lat, lon, north, east) in {
    "north": (51, -3.5, 1, 0),
    "south": (50, -3.5, -1, 0),
    "west": (50.5, -4, 0, -1),
    "east": (50.5, -3, 0, 1),
}.items():
    for where, step in (("inside", -0.04), ("outside", 0.04)):
        expected = f"{'Takes' if step < 0 else 'Ignores'} an area call when 2.4' {where} its {side} edge."
        position = Position(lat + north * step, lon + east * step)
        cases.add(f"area.{where}-{side}", "M.493 Annex 1, 5.3", expected, "ADE", position=position, inside=step < 0)(
            _at_edge
        )
cases.add(
    "area.across-equator",
    "M.493 Annex 1, 5.3",
    "Takes a call to an area that crosses the equator and Greenwich.",
    "ADE",
    position=Position(-5, 5),
    inside=True,
    area=Area(10, -20, 20, 30),
)(_at_edge)


def _sounds(bench: Bench, call: dsc.Call, sound: Sound, *, keep: bool = False) -> bool:
    bench.panel.expect_person()
    bench.panel.forget()
    bench.send(call)
    bench.wait(3)
    return known(bench.panel.has_sounded(sound, keep=keep), "listen for the alarm")


@cases.add(
    "alarm.distress",
    "M.493 Annex 1, 12.1.2",
    "Sounds the distress alarm for an alert.",
    "ADEHC",
    make=alert,
    sound=Sound.DISTRESS,
)
@cases.add(
    "alarm.urgency",
    "M.493 Annex 1, 12.1.3",
    "Sounds the urgency alarm.",
    "ADEHC",
    make=lambda b: _announce(b, **URGENT),
    sound=Sound.URGENCY,
)
def _alarm(bench: Bench, make: Make, sound: Sound) -> str:
    return demand(
        sounded := _sounds(bench, make(bench), sound), f"the alarm {'sounded' if sounded else 'did not sound'}"
    )


@cases.add("alarm.repeated-alert", "M.493 Annex 1, 12.1.4", "Does not sound anew for a repeat.", "ADEHC", make=alert)
@cases.add(
    "alarm.repeated-relay",
    "M.493 Annex 1, 12.1.8",
    "Does not sound anew for the same relay.",
    "ADE",
    make=lambda b: _relay(b, None),
)
@cases.add(
    "alarm.distant-alert",
    "M.493 Annex 1, 12.1.6",
    "Sounds for an alert nearby, but not beyond 500 NM.",
    "AE",
    mf_hf,
    make=alert,
    far=True,
)
def _no_second_alarm(bench: Bench, make: Make, far: bool = False) -> str:
    if far:
        bench.require("position")
    if not _sounds(bench, call := make(bench), Sound.DISTRESS, keep=True):
        raise Unobservable("the alarm did not sound the first time")
    again = _sounds(bench, alert(bench, position=Position(41, -3.5)) if far else call, Sound.DISTRESS)
    return demand(not again, f"the alarm {'sounded again' if again else 'sounded only the first time'}")


def _reported(bench: Bench, call: dsc.Call) -> Report:
    bench.require("reports")
    bench.send(call)
    report = bench.report_of(call)
    damage = [str(each) for each in bench.port_problems if re.search("DS[CE] is|PGN", str(each))]
    if report is None:
        demand(not damage, "; ".join(damage))
        raise Unobservable("its port did not report the call, which M.493 does not demand")
    return report


def _port_agrees(bench: Bench, make: Make) -> str:
    report = _reported(bench, call := make(bench))
    same = all(report.values.get(name) == vars(call)[name] for name in ("sender", "nature", "fix_time_utc"))
    casualty = report.kind == "distress_alert" or report.values.get("casualty") == vars(call)["casualty"]
    return demand(
        same and casualty and report.kind == call.kind and is_near(report.values.get("position"), call.position),
        str(report),
    )


for name, (lat, lon) in {
    "north-east": (1.5, 103.9),
    "north-west": (49.9, -125.3),
    "south-east": (-38.1, 144.4),
    "south-west": (-0.5, -0.5),
}.items():
    cases.add(
        f"port.alert-{name}",
        "M.493 Annex 1, 12.6",
        f"Reports an alert from the {name} with its identity, nature, place and time.",
        "ADEHC",
        make=partial(alert, position=Position(lat, lon)),
    )(_port_agrees)
cases.add(
    "port.relay",
    "M.493 Annex 1, 12.6",
    "Reports a relay as one, with its casualty.",
    "ADEC",
    make=lambda b: _relay(b, b.mmsi),
)(_port_agrees)


@cases.add("port.expansion", "M.493 Annex 4, 3.2.3.10", "Reports the finer position of an expansion.", "ADEHC")
def _port_expansion(bench: Bench) -> str:
    report = _reported(bench, call := alert(bench))
    return demand(is_near(report.values.get("position"), call.position, 0.001), str(report))
