"""Breaches of the distress procedures: M.541-11 Annexes 1, 3, 4 and 6."""

from collections import defaultdict

from maritime.procedures.checker.alerts import attempts, device
from maritime.procedures.checker.logs import ALERT_S, LONGEST_S, Logged, Timeline
from maritime.procedures.checker.story import (
    DISTRESS_HZ,
    EARLIEST_REPEAT_S,
    INSTANT_S,
    TOLERANCE_S,
    Findings,
    Problems,
    Story,
    repeats,
)
from maritime.spectrum import Band

EARLIEST_ACK_S, LATEST_ACK_S = 60, 140  # on MF/HF, A1-3.3.2
REFLEX_S = 1  # no operator acknowledges sooner
ATTEMPT_S = 60
ROUND_S = 120  # in which a station acknowledges or cancels on each of its frequencies
CANCELLING_S = 600
CRIES = ("distress_alert", "distress_relay")  # what a casualty calls for help with


def findings(log: Timeline, calls: list[Logged]) -> Findings:
    stories: dict[str | None, Story] = defaultdict(Story)
    for call in calls:
        if call["kind"].startswith("distress"):
            stories[call.about].add(call)
            if call.frequency_hz and call.frequency_hz not in DISTRESS_HZ:
                yield call.t, call.sender, "A7-1", "a distress call off the distress frequencies"
    for casualty, story in stories.items():
        own = [call for call in story.calls if call.sender == casualty and call["kind"] in CRIES]
        if own and own[0].equipment == "M":
            yield from device(log, own, story)
        else:
            for on_vhf in (True, False):
                alerts = [call for call in own if call.on_vhf == on_vhf and call["kind"] == "distress_alert"]
                yield from attempts(log, alerts, story)
        for call in story.calls:
            for check in CHECKS_BY_KIND.get(call["kind"], ()):
                yield from ((call.t, call.sender, *problem) for problem in check(log, call, story))


def _who_acknowledges(log: Timeline, ack: Logged, story: Story) -> Problems:
    alerts = story.before(ack, "distress_alert")
    here = [call for call in alerts if call.channel == ack.channel]
    if ack.automatic or (here and 0 < ack.t - here[-1].t < REFLEX_S and ack.automatic is None):
        yield "A1-3.3", "a distress alert was acknowledged automatically"
    if ack.from_coast:
        return
    if ack.band is Band.HF and ack.frequency_hz:
        yield "A3-6.1.4", "a ship acknowledged an alert on HF"
    elif alerts and ack["nature"] != "man_overboard" and ack.t - alerts[0].t < EARLIEST_REPEAT_S:
        yield "A3-1.2", "a ship acknowledged by DSC before the alert was repeated"
    if not alerts and log.follows(ack.sender):
        yield "A3-1.2", "a ship acknowledged an alert that it had not heard"


def _how_acknowledged(log: Timeline, ack: Logged, story: Story) -> Problems:
    alerts = story.before(ack, "distress_alert")
    here = [call for call in alerts if call.channel == ack.channel]
    if alerts and not here:
        yield "A1-3.3", "acknowledged on a frequency on which the alert was not sent"
    if here and not any(repeats(ack, alert) for alert in here):
        yield "A4-1.2", "the acknowledgement does not repeat the alert's nature, position and time"
    if here and not ack.on_vhf:
        first = next(call for call in alerts if not call.on_vhf)
        soonest_s, latest_s = (ack.t - call.t - ALERT_S[False] for call in (first, here[-1]))
        if soonest_s < EARLIEST_ACK_S - TOLERANCE_S:
            yield "A1-3.3.2", f"acknowledged on MF/HF after {max(soonest_s, 0):.0f} s, not at least 60 s"
        elif latest_s > LATEST_ACK_S + TOLERANCE_S and ack.from_coast:
            yield "A1-3.3.2", f"acknowledged on MF/HF after {latest_s:.0f} s, not within 140 s"


def _every_band_acknowledged(log: Timeline, ack: Logged, story: Story) -> Problems:
    """Only the coast station's own log shows where it received the alert."""
    if not (ack.from_coast and ack.about) or ack.on_vhf:
        return
    earlier = story.before(ack, "distress_ack", within_s=ROUND_S)
    received = log.received(ack.sender, ack.about, ack.t - LATEST_ACK_S - 2 * ATTEMPT_S, ack.t - ALERT_S[False])
    alerts = [call for call in received if call["kind"] == "distress_alert" and not call.on_vhf]
    if not alerts or any(call.sender == ack.sender and not call.on_vhf for call in earlier):
        return
    owed = {call.channel for call in alerts if alerts[-1].t - call.t < ATTEMPT_S}
    later = story.of("distress_ack", "distress_cancel", after_s=ack.t, until_s=ack.t + ROUND_S)
    if any(call.sender != ack.sender and log.reached(call, ack.sender) for call in later):
        return  # the case was settled meanwhile
    missed = owed - {call.channel for call in (ack, *later) if call.sender == ack.sender}
    done_by_s = ack.t + len(owed) * LONGEST_S[False]
    if missed and log.end_s > done_by_s and not log.happened(ack.sender, ("fault", "switch_off"), ack.t, done_by_s):
        yield "A4-6.1.1", f"not acknowledged on {len(missed)} of the {len(owed)} frequencies that the alert came on"


def _relay(log: Timeline, relay: Logged, story: Story) -> Problems:
    if relay.equipment == "M":
        return
    if relay.automatic:
        yield "A1-3.4", "a distress was relayed automatically"
    heard = [call for call in story.standing(relay, "distress_alert") if log.reached(call, relay.sender)]
    if relay.from_coast or not heard:  # so it is on behalf of another (A3-1.4.2), or from other sources (A4-1.3)
        return
    if not relay["to"] and any(call.band is not Band.HF for call in heard):
        yield "A3-1.4.1", "a ship relayed a VHF or MF alert to all ships"
    from_others = [call for call in story.standing(relay, "distress_relay") if call.sender != relay.sender]
    sources = [*heard, *from_others, *story.standing(relay, "distress_ack")]
    if not any(repeats(relay, call) for call in sources) and not _may_follow_unlogged_alert(log, relay, heard[-1]):
        yield "A3-1.4.1", "the relay does not repeat the alert's nature, position and time"


def _may_follow_unlogged_alert(log: Timeline, relay: Logged, alert: Logged) -> bool:
    """A repeat of the alert has a new position and time, and the log's keeper may have missed it."""
    if log.follows(alert.sender) or log.follows(relay.sender) or relay.t - alert.t < EARLIEST_REPEAT_S - ATTEMPT_S:
        return False
    return repeats(relay, alert, ("nature",)) and not repeats(relay, alert, ("time",))


def _relay_acknowledgement(log: Timeline, ack: Logged, story: Story) -> Problems:
    if ack.automatic:
        yield "A1-3.3", "a distress relay was acknowledged automatically"
    relays = [call for call in story.before(ack, "distress_relay") if ack["to"] in (None, call.sender)]
    if relays and not ack.from_coast and not any(call["to"] for call in relays):
        yield "A1-3.4.3", "a ship acknowledged by DSC a relay to many stations"
    may_be_another = ack.about is None and ack["to"] is None  # unnamed casualties share a story
    if relays and not may_be_another and not any(repeats(ack, call) for call in relays):
        yield "M.493 Annex 4, 3.2.3.4", "the acknowledgement does not repeat the relay's nature, position and time"


def _cancel(log: Timeline, cancel: Logged, story: Story) -> Problems:
    if story.before(cancel, "distress_cancel", within_s=ROUND_S) or not log.follows(cancel.sender):
        return
    used = {call.channel for call in story.standing(cancel, "distress_alert")}
    done = story.of("distress_cancel", after_s=cancel.t - INSTANT_S, until_s=cancel.t + CANCELLING_S)
    missed = used - {call.channel for call in done}
    if missed and log.end_s > cancel.t + 2 * TOLERANCE_S:
        yield "A3-1.7.1", f"the alert was not cancelled on {len(missed)} of its frequencies"


CHECKS_BY_KIND = {
    "distress_ack": (_who_acknowledges, _how_acknowledged, _every_band_acknowledged),
    "distress_relay": (_relay,),
    "distress_relay_ack": (_relay_acknowledgement,),
    "distress_cancel": (_cancel,),
}
