"""Every ordering of events for a casualty, a ship and a coast station.

Once sent, a call may reach either other station at any time, any number of times, or never. An operator may try
any action at any time. States that differ only in how long their timers have left are taken as one.
"""

from copy import copy
from random import Random

import pytest

from maritime import procedures as do
from maritime.errors import Refused
from maritime.procedures import Notice, Station, Transmit
from maritime.procedures.station.distress.alerting import Alerting
from maritime.procedures.station.distress.incident import Incident
from maritime.procedures.station.machine import Equipment, Procedure
from maritime.procedures.station.names import State, Timer, Trigger
from maritime.procedures.station.transmitter import Transmitter, Waiting
from maritime.spectrum.bands import PerBand

from support import ALERT, COAST, OTHER_SHIP, SHIP

ANSWERS = [do.Acknowledge(), do.Relay(), do.Relay(all_ships=True), do.Dismiss(party=SHIP)]
ACTIONS = {
    SHIP: [do.Distress(), do.Pause(), do.Resend(), do.Cancel(), do.Dismiss()],
    OTHER_SHIP: ANSWERS,
    COAST: ANSWERS,
}
# From M.493-16 Tables A1-4.1 to A1-4.4.
SENDERS = {"distress_ack": {"A", "coast"}, "distress_relay": {"A", "coast"}}


class Midway(Random):
    def uniform(self, low, high):
        return (low + high) / 2


class Watched:
    """A station, and what an observer remembers of it."""

    def __init__(self, mmsi, equipment, band, hz):
        self.station = Station(mmsi, equipment=equipment, bands=[band], home=COAST)
        self.station._own.chance, self.station._own.position = Midway(), ALERT.position
        self.station._ageing.state = State.FRESH
        self.equipment, self.hz, self.now = equipment, hz, 0
        self.owes_alerts = self.asked_to_ack = self.asked_to_relay = self.is_relayed = False

    def take(self, step):
        """The calls that a step sends."""
        if step == "wait":
            self.now = max(self.now, self.station.deadline_s or 0)
            outputs = self.station.advance(self.now)
        elif isinstance(step, do.Action):
            outputs = self._act(step)
        else:
            known = any(isinstance(each, Incident) for each in self.station._own.procedures.values())
            outputs = self.station.hear(step, now_s=self.now, frequency_hz=self.hz)
            self.owes_alerts &= step.kind != "distress_ack"
            self.is_relayed |= known and step.kind == "distress_relay" and step.sender != self.station.mmsi
        while any(each.queue for each in self.station._own.transmitters):
            self.now = max(self.now, self.station.deadline_s)
            outputs = outputs + self.station.advance(self.now)
        for each in outputs:
            self._judge(each)
        self._judge_state()
        return [each.call for each in outputs if isinstance(each, Transmit)]

    def _act(self, action):
        try:
            outputs = self.station.act(action, now_s=self.now)
        except Refused:
            return []
        self.owes_alerts = action.name in ("distress", "resend") or (self.owes_alerts and action.name == "dismiss")
        self.asked_to_ack |= action.name == "acknowledge"
        self.asked_to_relay |= action.name == "relay"
        self.is_relayed |= action.name == "relay"
        return outputs

    def _judge(self, output):
        if isinstance(output, Notice) and output.procedure == "incident" and output.state in ("fresh", "ended"):
            self.is_relayed = False
        if not isinstance(output, Transmit):
            return
        kind = output.call.kind
        assert self.equipment in SENDERS.get(kind, {self.equipment}), "a class sent what it may not"
        assert kind != "distress_ack" or self.equipment == "coast" or output.band != "hf", (
            "a class sent what it may not"
        )
        if kind.endswith("ack"):
            assert self.asked_to_ack, "acknowledged automatically"
            self.asked_to_ack = any(each.state == "answering" for each in self.station._own.procedures.values())
        if kind == "distress_relay":
            assert self.asked_to_relay, "relay storm: relayed unasked"
            assert self.equipment == "coast" or output.call.to or output.band == "hf", "relay storm: to all ships"
            self.asked_to_relay = False

    def _judge_state(self):
        suggestions = [each.suggestion for each in self.station.prompts]
        assert not (self.is_relayed and any(isinstance(each, do.Relay) for each in suggestions)), "relay storm"
        if self.owes_alerts:
            alone, outputs = clone(self.station, {}), []
            while alone.deadline_s is not None and alone.deadline_s <= self.now + 270:
                outputs += alone.advance(alone.deadline_s)
            assert any(isinstance(each, Transmit) for each in outputs), "an unacknowledged alert went silent"

    def key(self):
        procedures = [
            (each.NAME, each.state, tuple(sorted(each.timers)), bool(each.prompt), bool(getattr(each, "alerts", None)))
            for each in self.station._own.procedures.values()
        ]
        return tuple(sorted(procedures)), self.owes_alerts, self.asked_to_ack, self.is_relayed


def clone(value, seen):
    """Much quicker than deepcopy, as calls are left shared."""
    if isinstance(value, dict):
        return {key: clone(each, seen) for key, each in value.items()}
    if isinstance(value, PerBand):
        return PerBand(*clone(list(value), seen))
    if type(value) in (list, tuple):
        return type(value)(clone(each, seen) for each in value)
    if isinstance(value, Watched | Station | Equipment | Procedure | Transmitter | Waiting) and id(value) not in seen:
        seen[id(value)] = copy(value)
        seen[id(value)].__dict__ = clone(vars(value), seen)
    return seen.get(id(value), value)


def search(casualty, ship, band, hz):
    """The count of states reached, and the kinds of call sent.

    Stations affect each other only through calls, so giving every state of each station every call that any can
    send, until nothing new turns up, covers all the orderings without listing them.
    """
    roles = ((SHIP, casualty), (OTHER_SHIP, ship), (COAST, "coast"))
    states = {(mmsi, None): Watched(mmsi, equipment, band, hz) for mmsi, equipment in roles}
    calls, tried = {}, set()
    while untried := [
        (key, step) for key in states for step in ("wait", *ACTIONS[key[0]], *calls) if (key, step) not in tried
    ]:
        for key, step in untried:
            tried.add((key, step))
            after = clone(states[key], {})
            calls |= dict.fromkeys(after.take(step))
            states.setdefault((key[0], after.key()), after)
    return len(states), {call.kind for call in calls}


VHF, MF, HF = ("vhf", 156_525_000), ("mf", 2_187_500), ("hf", 8_414_500)


@pytest.mark.parametrize("stations", [("D", "A", *VHF), ("H", "D", *VHF), ("E", "A", *MF), ("A", "A", *HF)])
def test_no_ordering_breaks_an_invariant(stations):
    count, kinds = search(*stations)
    assert count > 50
    assert kinds >= {"distress_alert", "distress_ack", "distress_cancel", "distress_relay"}


def without(procedure, event):
    return tuple(rule for rule in procedure.TABLE if rule.cause != event)


@pytest.mark.parametrize(
    ("procedure", "event", "words"),
    [
        (Alerting, Timer.REPEAT_DUE, "went silent"),
        (Incident, Trigger.RELAYED_BY_US, "relay storm"),
        (Incident, Trigger.RELAY, "relay storm"),
    ],
)
def test_removing_a_rule_is_caught(procedure, event, words, monkeypatch):
    monkeypatch.setattr(procedure, "TABLE", without(procedure, event))
    with pytest.raises(AssertionError, match=words):
        search("D", "A", *VHF)


def test_an_automatic_acknowledgement_is_caught(monkeypatch):
    eager = [
        rule._replace(steps=(Incident.send_acks,)) if rule.cause is Timer.ANSWER_DUE else rule
        for rule in Incident.TABLE
    ]
    monkeypatch.setattr(Incident, "TABLE", eager)
    with pytest.raises(AssertionError, match="automatically"):
        search("D", "A", *VHF)


def test_removing_the_limits_of_a_class_is_caught(monkeypatch):
    monkeypatch.setattr(Incident, "TABLE", [rule for rule in Incident.TABLE if rule.when is not Incident.is_small_set])
    monkeypatch.setattr(Equipment, "may_send", lambda *_: True)
    with pytest.raises(AssertionError, match="may not"):
        search("D", "D", *VHF)
