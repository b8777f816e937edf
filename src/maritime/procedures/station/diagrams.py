"""The manual's page of state diagrams, made from the transition tables."""

from maritime.procedures.station.ageing import Ageing
from maritime.procedures.station.distress.alerting import Alerting
from maritime.procedures.station.distress.incident import Incident
from maritime.procedures.station.distress.overboard import Overboard
from maritime.procedures.station.distress.relay_received import RelayReceived
from maritime.procedures.station.machine import Cause, Procedure
from maritime.procedures.station.names import State
from maritime.procedures.station.traffic.acs import Connected, Connecting
from maritime.procedures.station.traffic.answering import Answering
from maritime.procedures.station.traffic.calling import Calling
from maritime.procedures.station.traffic.telephone import Telephone

TITLES: dict[type[Procedure], str] = {
    Alerting: "Sending distress",
    Overboard: "A man-overboard device",
    Incident: "Receiving distress",
    RelayReceived: "Receiving a relay that wants an answer",
    Calling: "Calling",
    Answering: "Being called",
    Telephone: "The automatic telephone service",
    Connecting: "Calling by ACS",
    Connected: "Being called by ACS",
    Ageing: "The age of the position",
}
INTRODUCTION = """# State diagrams

`tools/diagrams` makes this page from the tables in `maritime.procedures`. Clauses are those of M.541-11 unless
they say otherwise. Where one event has several arrows, conditions in the table choose between them."""


def _name(cause: Cause) -> str:
    return cause.name if isinstance(cause, type) else str(cause)


def diagram(procedure: type[Procedure]) -> str:
    """The table's changes of state, for Mermaid."""
    labels: dict[tuple[str, str], list[str]] = {}
    for rule in procedure.TABLE:
        if rule.then:
            for state in rule.states:
                ends = ("[*]" if state is State.IDLE else state, "[*]" if rule.then is State.ENDED else str(rule.then))
                labels.setdefault(ends, []).append(f"{_name(rule.cause)} ({rule.clause})")
    lines = (f"    {start} --> {end}: {'<br>'.join(dict.fromkeys(words))}" for (start, end), words in labels.items())
    return "\n".join(["stateDiagram-v2", *lines])


def page() -> str:
    parts = [INTRODUCTION]
    for procedure, title in TITLES.items():
        parts += [f"## {title} (`{procedure.NAME}`)", f"```mermaid\n{diagram(procedure)}\n```"]
        if refusals := [
            f"| {_name(rule.cause)} | {rule.refusal} | {rule.clause} |" for rule in procedure.TABLE if rule.refusal
        ]:
            parts.append("\n".join(["| Refused | Because | Clause |", "|---|---|---|", *refusals]))
    return "\n\n".join(parts)


if __name__ == "__main__":
    print(page())
