"""A surveyor's check of a 406 MHz beacon, from one self-test burst."""

import re
from collections.abc import Iterator
from pathlib import Path

from maritime.beacon import Burst
from maritime.bench.runner import Result
from maritime.identity import Beacon, Mmsi
from maritime.signals import Quantity, Verdict

CODING = "C/S T.001 Annex A"
HEX_ID = re.compile("[0-9A-F]{15}([0-9A-F]{8})?")
Outcome = tuple[Verdict, str]


def names(*, with_registry: bool) -> list[str]:
    return [
        f"beacon.{each}"
        for each in ("self-test", "identity", "registry", "signal")
        if with_registry or each != "registry"
    ]


def results(
    burst: Burst | None, quantities: dict[str, Quantity], mmsi: Mmsi, registry: Path | None
) -> Iterator[Result]:
    def result(name: str, clause: str, expected: str, outcome: Outcome) -> Result:
        figures = {"figures": {key: each.to_record() for key, each in quantities.items()}} if name == "signal" else {}
        return Result(
            case=f"beacon.{name}",
            clause=clause,
            verdict=outcome[0],
            expected=expected,
            seen=outcome[1],
            evidence=figures,
        )

    yield result("self-test", "C/S T.001, 4.5.4", "Sends a sound self-test burst.", _self_test(burst))
    if burst is None or (beacon := burst.message.beacon) is None:
        return
    yield result("identity", CODING, "Carries the ship's MMSI.", _identity(beacon, mmsi))
    if registry:
        yield result("registry", CODING, "Is registered to the ship.", _registered(beacon, mmsi, registry))
    yield result("signal", "C/S T.001, 2.2 and 2.3", "Keeps its signal within the limits.", _signal(quantities))


def _self_test(burst: Burst | None) -> Outcome:
    if burst and burst.message.self_test is False:
        return Verdict.FAIL, f"THIS IS NO SELF-TEST. Switch the beacon off, and tell the rescue centre. {burst.message}"
    if burst is None or not burst.message.ok:
        return Verdict.SKIP, f"{burst.message if burst else 'no burst was heard'}; try again, nearer to the receiver"
    return Verdict.PASS, str(burst.message)


def _identity(beacon: Beacon, mmsi: Mmsi) -> Outcome:
    if beacon.mmsi:
        return (
            Verdict.PASS if beacon.mmsi == mmsi else Verdict.FAIL,
            f"{beacon} carries {beacon.mmsi}; the ship is {mmsi}",
        )
    return (
        Verdict.SKIP,
        f"{beacon} carries {beacon.call_sign or 'a serial number'} and no MMSI, so only a registry ties it to a ship",
    )


def _registered(beacon: Beacon, mmsi: Mmsi, path: Path) -> Outcome:
    from maritime.registry._internal import sources

    rows = []
    with sources.opened(path, encoding=None) as tables:
        for number, cells in (record for table in tables for record in table.records()):
            bare = [re.sub(r"[\s'-]|\.0$", "", each).upper() for each in cells]
            if any(each.startswith(beacon.hex_id) for each in bare) or mmsi.digits in bare:
                rows.append((number, mmsi.digits in bare, [each for each in bare if HEX_ID.fullmatch(each)]))
    for number, is_ships, hex_ids in rows:
        if is_ships and beacon.hex_id in hex_ids:
            return Verdict.PASS, f"row {number} has both {mmsi} and {beacon}"
    seen = [
        f"row {n} gives the ship {', '.join(ids) or 'no beacon'}" if is_ships else f"row {n} gives {beacon} to another"
        for n, is_ships, ids in rows
    ]
    return Verdict.FAIL, "; ".join(seen[:5]) or f"it has neither {mmsi} nor {beacon}"


def _signal(quantities: dict[str, Quantity]) -> Outcome:
    for verdict, outcome in ((Verdict.FAIL, Verdict.FAIL), (Verdict.UNDECIDED, Verdict.SKIP)):
        if found := [
            f"{name} {each} ({each.note or each.limits})"
            for name, each in quantities.items()
            if each.verdict is verdict
        ]:
            return outcome, "; ".join(found)
    return (
        (Verdict.PASS, f"within limits: {', '.join(quantities)}")
        if quantities
        else (Verdict.SKIP, "no sound burst to measure")
    )
