"""Calls as Signal K deltas, and which sentences a chart plotter can be trusted with."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import NamedTuple

from maritime import dsc
from maritime._support.untyped import Parsed, Record
from maritime.identity import Mmsi
from maritime.protocols.reports import Report

OWN_VESSEL = "vessels.self"
NAME_BY_NATURE = {dsc.Nature.MAN_OVERBOARD: "mob", dsc.Nature.ABANDONING: "abandon"}  # the others are named alike
LATEST_TIME_S = 253_402_300_799  # the end of the year 9999


class Severity(NamedTuple):
    state: str
    method: tuple[str, ...]


EMERGENCY, SEEN_TO = Severity("emergency", ("visual", "sound")), Severity("alarm", ("visual",))
SEVERITY_BY_KIND = {
    "distress_alert": EMERGENCY,
    "distress_relay": EMERGENCY,
    "distress_ack": SEEN_TO,
    "distress_relay_ack": SEEN_TO,
    "distress_cancel": Severity("normal", ()),
}
SEVERITY_BY_CATEGORY = {
    dsc.Category.URGENCY: Severity("alarm", ("visual", "sound")),
    dsc.Category.SAFETY: Severity("warn", ("visual",)),
}


def _values(call: dsc.Call | Report) -> Mapping[str, Parsed]:
    return call.values if isinstance(call, Report) else vars(call)


def suits_plotters(call: dsc.Call | Report) -> bool:
    """Whether Signal K's parser and OpenCPN both read its sentence rightly: only a sender's own, known position.

    The first makes an emergency of an acknowledgement or a cancel, puts a relay's at the station that relays, and
    plots an unknown position. The second takes a working channel for a position.
    """
    return call.kind in ("distress_alert", "individual") and _values(call).get("position") is not None


def deltas(call: dsc.Call | Report, *, t: float | None = None) -> list[Record]:
    """One for the vessel that the call is about, and one that tells one's own crew. `t` is when it was heard."""
    values, severity = _values(call), SEVERITY_BY_KIND.get(call.kind)
    is_relayed = severity and call.kind not in ("distress_alert", "distress_cancel")
    vessel = values.get("casualty" if is_relayed else "sender")
    about: dict[str, object] = {}
    if position := values.get("position"):
        about["navigation.position"] = {"latitude": position.lat, "longitude": position.lon}
    if severity:
        nature = values.get("nature") or dsc.Nature.UNDESIGNATED
        about[f"notifications.{NAME_BY_NATURE.get(nature, str(nature))}"] = _notification(call, severity)
        subject = f"distress.{vessel or _unnamed(values)}"
    else:
        is_announcement = str(values.get("telecommand")) not in ("test", "position", "polling")
        severity = SEVERITY_BY_CATEGORY.get(values.get("category")) if is_announcement else None  # type: ignore[arg-type]
        subject = f"{values.get('category')}.{vessel or 'unknown'}"
    found = [_delta(_context(vessel), about, t)] if vessel and about else []
    if severity:
        found.append(_delta(OWN_VESSEL, {f"notifications.dsc.{subject}": _notification(call, severity)}, t))
    return found


def _unnamed(values: Mapping[str, Parsed]) -> str:
    """A name that differs between casualties, so that one does not replace another."""
    position, fix_time = values.get("position"), values.get("fix_time_utc")
    place = f"{round((position.lat + 90) * 60):05d}{round((position.lon + 180) * 60):05d}" if position else ""
    return f"unknown{place}{f'{fix_time:%H%M}' if fix_time else ''}"


def _context(vessel: Mmsi) -> str:
    return f"{'sar' if vessel.digits.startswith('97') else 'vessels'}.urn:mrn:imo:mmsi:{vessel}"


def _notification(call: dsc.Call | Report, severity: Severity) -> dict[str, object]:
    return {"state": severity.state, "method": list(severity.method), "message": str(call)}


def _delta(context: str, values: Mapping[str, object], t: float | None) -> Record:
    update: Record = {"source": {"label": "maritime", "type": "DSC"}}
    if t is not None and 0 <= t <= LATEST_TIME_S:
        update["timestamp"] = datetime.fromtimestamp(t, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
    update["values"] = [{"path": path, "value": value} for path, value in values.items()]
    return {"context": context, "updates": [update]}
