"""Breaches by a casualty: the shape and timing of its attempts (M.541-11 A1-3.1), and a device's calls (Annex 6)."""

from itertools import pairwise, zip_longest

from maritime.procedures.checker.logs import ALERT_S, LONGEST_S, Logged, Timeline
from maritime.procedures.checker.story import (
    CASE_S,
    EARLIEST_REPEAT_S,
    INSTANT_S,
    LATEST_REPEAT_S,
    TOLERANCE_S,
    Findings,
    Problems,
    Story,
)
from maritime.spectrum import Band
from maritime.spectrum._internal import PerBand

WITHIN_ATTEMPT_S = PerBand(vhf=5, mf_hf=40)  # the longest gap that is no new attempt
LONGEST_ATTEMPT_S = 70
ALERTS_ON_ONE_FREQUENCY, MOST_FREQUENCIES = 5, 6
IN_EVERY_MULTIPLE_ATTEMPT_HZ = (2_187_500, 8_414_500)  # M.493 Annex 1, 11.1
CROSSING_S = 12  # an attempt that begins this soon after an acknowledgement has crossed with it
NEW_DISTRESS_S = 600  # an alert this long after the last is taken for a new one
STOPS = ("distress_ack", "distress_cancel")
BY_HAND = ("distress", "resend", "pause", "switch_off", "fault")
CLOSED_LOOP_S, LONGEST_SILENCE_S = 720, 606  # of a device
REACTIVATION_S = 900  # a device that calls this long after it was stopped has been set off again


def attempts(log: Timeline, alerts: list[Logged], story: Story) -> Findings:
    """`alerts` are from one transmitter: that for VHF, or that for MF/HF."""
    grouped = _grouped(alerts)
    for attempt, following in zip_longest(grouped, grouped[1:]):
        first, next_s = attempt[0], following[0].t if following else log.end_s
        stop = _stop_heard(log, first, story, next_s)
        yield from ((first.t, first.sender, *problem) for problem in _shape(log, attempt, stop))
        if log.happened(first.sender, BY_HAND, first.t + INSTANT_S, next_s):
            continue
        gap_s = next_s - first.t
        if stop and stop.t + CROSSING_S < next_s:
            if following and gap_s < NEW_DISTRESS_S and following[0]["nature"] == first["nature"]:
                yield next_s, first.sender, "A1-3.3.5", f"the alert went on after its {stop['kind'].split('_')[1]}"
        elif following and gap_s < EARLIEST_REPEAT_S - TOLERANCE_S:
            if first.channel in (each.channel for each in following):
                yield next_s, first.sender, "A1-3.1.3.1", f"repeated after {gap_s:.0f} s, not 210 to 270 s"
        elif gap_s > LATEST_REPEAT_S + TOLERANCE_S and not _moved_on(first, story):
            text = "an unacknowledged alert was not repeated within 270 s"
            yield first.t + LATEST_REPEAT_S, first.sender, "A1-3.1.3.1", text


def _grouped(alerts: list[Logged]) -> list[list[Logged]]:
    grouped: list[list[Logged]] = []
    for alert in alerts:
        if not grouped or alert.t - grouped[-1][-1].t > WITHIN_ATTEMPT_S.on(alert.band):
            grouped.append([])
        grouped[-1].append(alert)
    return grouped


def _stop_heard(log: Timeline, alert: Logged, story: Story, until_s: float) -> Logged | None:
    """The first cancel, or the first acknowledgement that the casualty had."""
    stops = story.of(*STOPS, after_s=alert.t, until_s=until_s)
    return next((call for call in stops if call.sender == alert.sender or log.reached(call, alert.sender)), None)


def _moved_on(first: Logged, story: Story) -> bool:
    """The next attempt may be on the other transmitter."""
    until_s = first.t + LATEST_REPEAT_S + TOLERANCE_S
    return bool(story.of("distress_alert", after_s=first.t + LONGEST_ATTEMPT_S, until_s=until_s))


def _shape(log: Timeline, attempt: list[Logged], stop: Logged | None) -> Problems:
    first, channels = attempt[0], [call.channel for call in attempt]
    over_s = attempt[-1].t + 2 * ALERT_S.on(first.band) + TOLERANCE_S  # by when one more alert would have ended
    if log.happened(first.sender, BY_HAND, first.t + INSTANT_S, over_s):
        return
    is_whole = log.follows(first.sender) and (stop.t if stop else log.end_s) >= over_s
    if len(set(channels)) == 1:
        most = ALERTS_ON_ONE_FREQUENCY if first.frequency_hz else MOST_FREQUENCIES
        if len(attempt) > most or (is_whole and len(attempt) < ALERTS_ON_ONE_FREQUENCY):
            yield "A1-3.1.3.1", f"an attempt of {len(attempt)} alerts, not 5"
    elif all(channels.count(each) == ALERTS_ON_ONE_FREQUENCY for each in set(channels)):
        return  # single-frequency attempts, one straight after another
    elif len(attempt) > MOST_FREQUENCIES:
        yield "A1-3.1.3.2", f"a multi-frequency attempt of {len(attempt)} alerts; the most is 6"
    elif is_whole:
        missing_hz = [hz for hz in IN_EVERY_MULTIPLE_ATTEMPT_HZ if hz not in channels and Band.of(hz) in first.bands]
        if missing_hz:
            missing = " or ".join(f"{hz / 1000} kHz" for hz in missing_hz)
            yield "M.493 Annex 1, 11.1", f"a multi-frequency attempt without {missing}"


def device(log: Timeline, own: list[Logged], story: Story) -> Findings:
    incident = [own[0]]
    for call in own[1:]:
        if _is_reactivation(log, incident, call, story):
            yield from _incident(log, incident, story, call.t - INSTANT_S)
            incident = []
        incident.append(call)
    yield from _incident(log, incident, story, log.end_s)


def _is_reactivation(log: Timeline, incident: list[Logged], call: Logged, story: Story) -> bool:
    last = incident[-1]
    if call.t - last.t > CASE_S or log.happened(call.sender, ["distress"], last.t, call.t):
        return True
    answers = _answers(log, incident[0], story, after_s=last.t, until_s=call.t)
    if answers and call["lat"] is None:  # as only an incident's first calls have no position (A6-3)
        return last["lat"] is not None or answers[0]["kind"] == "distress_cancel"
    return call.t - last.t > REACTIVATION_S and bool(answers or story.before(last, "distress_ack"))


def _answers(log: Timeline, first: Logged, story: Story, *, after_s: float, until_s: float) -> list[Logged]:
    """What stops a device: its cancel, an acknowledgement, or the answer to its own relay (M.493 Annex 1, 16.3)."""
    return [
        call
        for call in story.of(*STOPS, "distress_relay_ack", after_s=after_s, until_s=until_s)
        if call.sender == first.sender
        or ((call["kind"] == "distress_ack" or call["to"] == first.sender) and log.reached(call, first.sender))
    ]


def _incident(log: Timeline, own: list[Logged], story: Story, until_s: float) -> Findings:
    first = own[0]
    answers = _answers(log, first, story, after_s=first.t, until_s=until_s)
    stopped_s = answers[0].t if answers else float("inf")
    interrupted = log.happened(first.sender, ("fault", "switch_off"), first.t, until_s)
    for call in own:
        if call["nature"] != "man_overboard" or call["mode"] not in (None, "none"):
            yield call.t, call.sender, "A6-1", "a man-overboard device sends that nature, and offers no voice"
        if call.t > stopped_s + LONGEST_S[True] + TOLERANCE_S and not interrupted:
            yield call.t, call.sender, "A6-4", "the device went on after it was acknowledged or cancelled"
        if call["kind"] == "distress_relay" and first.t + CLOSED_LOOP_S + TOLERANCE_S < call.t < stopped_s:
            yield call.t, call.sender, "M.493 Table A1-4.3", "still in closed loop after 12 min unanswered"
    for before_s, after_s in pairwise([*(call.t for call in own if call.t < stopped_s), min(stopped_s, until_s)]):
        if after_s - before_s > LONGEST_SILENCE_S + TOLERANCE_S and not interrupted:
            yield before_s + LONGEST_SILENCE_S, first.sender, "A6-4", "the device fell silent unacknowledged"
