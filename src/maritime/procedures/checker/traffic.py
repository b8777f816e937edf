"""Breaches in what is not distress (M.541-11 Annexes 2 to 5), and calls that their senders may not send."""

from collections import defaultdict, deque

from maritime import dsc
from maritime.errors import InvalidCall
from maritime.procedures.checker.logs import MOST_COMPARED, Logged, between
from maritime.procedures.checker.story import DISTRESS_HZ, TOLERANCE_S, Findings, Problems
from maritime.spectrum import Band
from maritime.spectrum._internal import COAST_BY_SHIP_HZ, PerBand

NOT_THE_CALL = ("symbols", "verbatim", "irregular", "band", "event", "station", "class")
UNANSWERED_S = 1800  # for which a call is remembered
ACS_SEQUENCE_S, ANNOUNCEMENT_S = 60, 300
SHIP_WAITS_S, COAST_WAITS_S = (300, 900), (45, 600)  # before a first repeat, and a later one: A2-2.3.4, A4-4.3
EARLIEST_BY_HAND_S, LATEST_REPLY_S = 5, 270  # A2-2.2.3
LATEST_AUTOMATIC_S = PerBand(vhf=3, mf_hf=30)  # A2-2.2.4
REPLY_TOLERANCE_S = 0.5  # both times are from one station's own log


def findings(calls: list[Logged]) -> Findings:
    # The calls that are unanswered, by caller and called.
    requests: dict[tuple[str, str | None], deque[Logged]] = defaultdict(lambda: deque(maxlen=MOST_COMPARED))
    announcements: dict[str, Logged] = {}
    for call in calls:
        problems = [*_outside_the_tables(call), *_frequency(call)]
        if call["kind"] in ("all_ships", "area", "group"):
            announcements[call.sender] = call
        elif call["kind"] == "individual" and call["ack"] == "given":
            problems += _reply(call, requests[call["to"], call.sender], announcements.get(call["to"]), calls)
        elif call["kind"] == "individual":
            problems += _request(call, requests[call.sender, call["to"]])
        yield from ((call.t, call.sender, *problem) for problem in problems)


def _frequency(call: Logged) -> Problems:
    if call.frequency_hz is None:
        return
    is_for_distress = call.frequency_hz in DISTRESS_HZ
    if call["category"] == "routine" and is_for_distress and not call.on_vhf:
        yield "A3-4.1.2", "a routine call on a distress and safety frequency"
    announces = call["category"] == "urgency" or (call["category"] == "safety" and _subject(call) == "traffic")
    if announces and call["ack"] != "given" and not is_for_distress:
        yield "A1-4.1", f"{call['category']} traffic was announced off the distress and safety frequencies"


def _outside_the_tables(call: Logged) -> Problems:
    if call["reported"]:  # a radio's report leaves out too much to judge
        return
    # A log of audio calls MF "hf" too, so the sender is given the benefit of the doubt.
    band = Band.MF if call.band is Band.HF and not call.frequency_hz else call.band
    try:
        value = dsc.from_record({key: each for key, each in call.record.items() if key not in NOT_THE_CALL}, band=band)
    except InvalidCall as refusal:
        yield "M.493 Table A1-4", f"outside the call tables: {str(refusal).partition('; ')[0]}"
        return
    classes = [call.equipment] if call.equipment else ["A", "D", "E", "H"]
    if isinstance(value, dsc.Call) and not any(dsc.may_send(each, value, band=band) for each in classes):
        sender = f"class {call.equipment}" if call.equipment else "a ship"
        yield "M.493 Table A1-4", f"{sender} may not send this {call['kind']} on {band.name}"


def _subject(call: Logged) -> str:
    return str(call["telecommand"]) if call["telecommand"] in ("test", "polling", "position") else "traffic"


def _request(call: Logged, unanswered: deque[Logged]) -> Problems:
    while unanswered and call.t - unanswered[0].t >= UNANSWERED_S:
        unanswered.popleft()
    earlier = [each for each in unanswered if (each["category"], _subject(each)) == (call["category"], _subject(call))]
    unanswered.append(call)
    if call["category"] == "acs":
        last = earlier[-1]["telecommand2"] if earlier and call.t - earlier[-1].t < ACS_SEQUENCE_S else "acs_0"
        if last != "acs_0" and str(last) <= str(call["telecommand2"]):
            yield "A5-2.2.3", "the ACS sequence does not count down"
        return
    to_coast = str(call["to"]).startswith("00") and not call.from_coast
    if _subject(call) == "traffic" and "rx" in call.record and not (call["rx"] or call["tx"] or to_coast):
        yield "A2-1.4.3" if call.from_coast else "A2-2.4", "the call proposes no working channel"
    if earlier and call["category"] == "routine":
        clause, least_s = _least_wait(call, earlier)
        if call.t - earlier[-1].t < least_s - TOLERANCE_S:
            yield clause, f"repeated after {call.t - earlier[-1].t:.0f} s, not at least {least_s} s"


def _least_wait(call: Logged, earlier: list[Logged]) -> tuple[str, int]:
    if not call.from_coast:
        return "A2-2.3.4", SHIP_WAITS_S[0] if len(earlier) == 1 else SHIP_WAITS_S[1]
    within_pair_s, between_pairs_s = COAST_WAITS_S
    ends_a_pair = len(earlier) == 1 or earlier[-1].t - earlier[-2].t > between_pairs_s - TOLERANCE_S
    return "A4-4.3", within_pair_s if ends_a_pair else between_pairs_s


def _reply(reply: Logged, unanswered: deque[Logged], announcement: Logged | None, calls: list[Logged]) -> Problems:
    requests = [each for each in unanswered if _subject(each) == _subject(reply)]
    for each in requests:
        unanswered.remove(each)
    requests = [each for each in requests if reply.t - each.t < UNANSWERED_S]
    if not requests:
        is_recent = announcement and reply.t - announcement.t < ANNOUNCEMENT_S
        if announcement and is_recent and announcement["category"] == reply["category"]:
            yield "A3-2.2", "a call to many stations was acknowledged"
        return
    alike = [each for each in requests if each["category"] == reply["category"]]
    if not alike:
        yield "A2-2.2.2", "the reply's category is not that of the call"
    yield from _reply_time(reply, alike or requests, calls)
    request = (alike or requests)[-1]
    between_ships = not (reply.from_coast or request.from_coast)
    if reply["category"] == "routine" and reply.frequency_hz and request.frequency_hz and not between_ships:
        ship, coast = (request, reply) if reply.from_coast else (reply, request)
        if COAST_BY_SHIP_HZ.get(ship.frequency_hz or 0, coast.frequency_hz) != coast.frequency_hz:
            yield "A2-1.1", "acknowledged on a frequency that is not paired with the call's"


def _reply_time(reply: Logged, requests: list[Logged], calls: list[Logged]) -> Problems:
    """Where the call was repeated, the reply may be to any of them."""
    least_s, most_s = reply.t - requests[-1].latest_end_s, reply.t - requests[0].earliest_end_s
    limit_s = LATEST_AUTOMATIC_S.on(reply.band)
    must_wait = reply.automatic is False and reply["category"] == "routine"  # A2-1.4.1
    if least_s > LATEST_REPLY_S + TOLERANCE_S:
        yield "A2-2.2.3", f"acknowledged after {least_s:.0f} s, not within 270 s"
    elif reply.automatic and not reply.from_coast and reply["category"] != "acs":
        if reply.t - _first_chance_s(reply, requests[-1], calls) > limit_s + REPLY_TOLERANCE_S:
            yield "A2-2.2.4", f"an automatic reply began after {least_s:.0f} s, not within {limit_s} s"
    elif must_wait and most_s < EARLIEST_BY_HAND_S - REPLY_TOLERANCE_S:
        clause = "A2-2.3.5" if reply.from_coast else "A2-2.2.3"
        yield clause, f"acknowledged by hand after {max(most_s, 0):.0f} s, not at least 5 s"


def _first_chance_s(reply: Logged, request: Logged, calls: list[Logged]) -> float:
    """A reply waits for its channel to clear, and for its own transmitter (M.493 Annex 4, 3.1.8)."""
    free_s = request.latest_end_s
    for other in between(calls, request.t, reply.t):
        in_the_way = other.channel == reply.channel or (other.sender, other.on_vhf) == (reply.sender, reply.on_vhf)
        if in_the_way and other is not reply and other.t <= free_s + LATEST_AUTOMATIC_S.on(reply.band):
            free_s = max(free_s, other.latest_end_s)
    return free_s
