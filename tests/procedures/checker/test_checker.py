import json
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maritime import Area, Mmsi, Position, dsc, sim
from maritime.errors import InvalidValue
from maritime.procedures import check
from maritime.spectrum import Frequency, VhfChannel

from support import ALERT, COAST, OTHER_SHIP, SHARED, SHIP, TEST_CALL, needs_shared, run, run_json

CH70, MF, HF = 156_525_000, 2_187_500, 8_414_500
ACK, SHIPS_ACK = (dsc.reply(ALERT, sender=sender) for sender in (COAST, OTHER_SHIP))
VOICE = dsc.IndividualCall(sender=SHIP, to=OTHER_SHIP, rx=VhfChannel(72))
SHORE = dsc.IndividualCall(sender=COAST, to=SHIP, rx=Frequency(8_719_000))
ACS = replace(VOICE, category=dsc.Category.ACS, rx=Frequency(4_146_000), telecommand2=dsc.Telecommand2.ACS_3)
MOB = dsc.DistressAlert(sender=Mmsi("972011234"), nature=dsc.Nature.MAN_OVERBOARD)
CLOSED = dsc.DistressRelay(sender=MOB.sender, casualty=MOB.sender, to=SHIP, nature=MOB.nature)
WARNING = dsc.AllShipsCall(sender=OTHER_SHIP, rx=VhfChannel(6))


def sent(t, call, hz=CH70, **more):
    record = dsc.to_record(call, band="vhf" if hz == CH70 else "hf")
    return [{"t": t, "station": record["from"], "event": "sent", "frequency": hz, "call": record} | more]


def attempt(t, hz=CH70, count=5):
    return [each for n in range(count) for each in sent(t + n * (0.45 if hz == CH70 else 7.2), ALERT, hz)]


BREACHES = {
    "four alerts": (attempt(0, count=4) + sent(30, ACK), "A1-3.1.3.1"),
    "repeat too soon": (attempt(0) + attempt(120) + sent(130, ACK), "A1-3.1.3.1"),
    "repeat too late": (attempt(0) + attempt(300) + sent(310, ACK), "A1-3.1.3.1"),
    "silence": (attempt(0) + sent(400, TEST_CALL), "A1-3.1.3.1"),
    "seven calls": ([each for n in range(7) for each in sent(9 * n, ALERT, (MF, HF)[n % 2])], "A1-3.1.3.2"),
    "goes on": (attempt(0) + sent(20, ACK) + attempt(240), "A1-3.3.5"),
    "automatic": (attempt(0) + sent(20, ACK, automatic=True), "A1-3.3"),
    "instant": (attempt(0) + sent(2.4, ACK), "A1-3.3"),
    "too soon on MF": (attempt(0, MF) + sent(50, ACK, MF), "A1-3.3.2"),
    "too late on MF": (attempt(0, MF) + sent(200, ACK, MF), "A1-3.3.2"),
    "other frequency": (attempt(0, MF) + sent(100, ACK, HF), "A1-3.3"),
    "other content": (attempt(0) + sent(20, replace(ACK, nature=dsc.Nature.FIRE)), "A4-1.2"),
    "ship is first": (attempt(0) + sent(20, SHIPS_ACK), "A3-1.2"),
    "ship on HF": (attempt(0, HF) + attempt(240, HF) + sent(300, SHIPS_ACK, HF), "A3-6.1.4"),
    "class D": (attempt(0) + attempt(240) + sent(260, SHIPS_ACK, **{"class": "D"}), "M.493 Table A1-4"),
    "relay to all": (attempt(0) + sent(30, dsc.relay(ALERT, sender=OTHER_SHIP)), "A3-1.4.1"),
    "relay to an area": (
        attempt(0, MF) + sent(99, dsc.relay(ALERT, sender=OTHER_SHIP, to=Area(1, 1, 1, 1)), MF),
        "A3-1.4.1",
    ),
    "automatic relay": (sent(0, dsc.relay(ALERT, sender=COAST), automatic=True), "A1-3.4"),
    "broadcast relay answered": (
        sent(0, relay := dsc.relay(ALERT, sender=COAST)) + sent(9, dsc.reply(relay, sender=OTHER_SHIP)),
        "A1-3.4.3",
    ),
    "half cancelled": (
        sent(0, ALERT, MF) + sent(9, ALERT, HF) + sent(20, dsc.cancel(ALERT), MF) + sent(99, VOICE),
        "A3-1.7.1",
    ),
    "off frequency": (attempt(0, 2_177_000), "A7-1"),
    "routine on distress": (sent(0, SHORE, HF), "A3-4.1.2"),
    "no channel": (sent(0, replace(VOICE, rx=None)), "A2-2.4"),
    "ship repeats": (sent(0, VOICE) + sent(200, VOICE), "A2-2.3.4"),
    "ship repeats twice": (sent(0, VOICE) + sent(300, VOICE) + sent(900, VOICE), "A2-2.3.4"),
    "coast repeats": ([each for t in (0, 50, 100) for each in sent(t, SHORE, 8_436_500)], "A4-4.3"),
    "late reply": (sent(0, VOICE) + sent(290, dsc.reply(VOICE)), "A2-2.2.3"),
    "other category": (sent(0, VOICE) + sent(9, replace(dsc.reply(VOICE), category=dsc.Category.SAFETY)), "A2-2.2.2"),
    "unpaired": (sent(0, SHORE, 8_436_500) + sent(20, dsc.reply(SHORE), 8_416_000), "A2-1.1"),
    "announcement answered": (
        sent(0, WARNING) + sent(9, replace(VOICE, category=WARNING.category, ack=dsc.Ack.GIVEN)),
        "A3-2.2",
    ),
    "no countdown": (sent(0, ACS, 4_177_500) + sent(9, ACS, 6_268_000), "A5-2.2.3"),
    "device goes on": (sent(0, MOB) + sent(20, dsc.reply(MOB, sender=COAST)) + sent(300, MOB), "A6-4"),
    "stays closed": ([each for t in (0, 300, 600, 900) for each in sent(t, CLOSED)], "M.493 Table A1-4.3"),
}


@pytest.mark.parametrize("name", BREACHES)
def test_each_seeded_breach_is_found(name):
    log, clause = BREACHES[name]
    assert clause in [each.clause.removeprefix("M.541 ") for each in check(log)]


@cache
def example_log(name, seed):
    return [event.to_record() for event in sim.simulate(sim.load(name), seed=seed)]


@pytest.mark.parametrize("name", sim.examples())
@pytest.mark.parametrize("seed", range(4))
def test_the_examples_have_no_breach(name, seed):
    assert check(example_log(name, seed)) == []


def test_an_acknowledgement_that_the_casualty_missed_is_no_reason_to_stop():
    heard_by_coast = [attempt(0)[0] | {"t": 0.45, "station": str(COAST), "event": "received"}]
    assert check(attempt(0) + heard_by_coast + sent(20, ACK) + attempt(240)) == []


def test_a_log_from_the_decoder_may_miss_alerts_and_have_bad_lines(tmp_path):
    records = [each["call"] | {"at": each["t"], "status": "ok"} for each in attempt(0, count=2) + sent(20, SHIPS_ACK)]
    (tmp_path / "log").write_text("\n".join([json.dumps(records[0]), "{oops", *map(json.dumps, records[1:])]))
    assert "line 2" in run("check", tmp_path / "log", status=1).err
    assert [(each["t"], each["station"], each["clause"]) for each in run_json("check", tmp_path / "log", status=1)] == [
        (20, "227005678", "M.541 A3-1.2")
    ]


@given(st.data())
def test_any_damage_to_a_log_is_refused_or_checked(data):
    log = json.loads(json.dumps(example_log(data.draw(st.sampled_from(sim.examples())), 0)))
    entry = data.draw(st.sampled_from([each for entry in log if "call" in entry for each in (entry, entry["call"])]))
    entry[data.draw(st.sampled_from(sorted(entry)))] = data.draw(
        st.sampled_from([None, 0, -1e99, "x", [], {}, [1], True])
    )
    try:
        assert all(each.clause.startswith("M.") for each in check(log))
    except InvalidValue as refusal:
        assert str(refusal)


def test_a_remark_in_a_log_is_no_breach():
    assert check([dsc.to_record(TEST_CALL) | {"t": 0, "remarks": "heard faintly"}]) == []


def received(t, call, hz, station=COAST):
    return [sent(t, call, hz)[0] | {"station": str(station), "event": "received"}]


def still_logging(t, station):
    return [{"t": t, "station": str(station), "event": "tuned"}]


def overheard(*logs):
    return [each["call"] | {"t": each["t"], "frequency": each["frequency"]} for log in logs for each in log]


ELSEWHERE = replace(ALERT, position=Position(49, -5))
TO_COAST = dsc.relay(ALERT, sender=OTHER_SHIP, to=COAST)
TESTED = replace(TEST_CALL, sender=COAST, to=SHIP)
FOUND = replace(MOB, position=ALERT.position)
FOUND_ACK = dsc.reply(FOUND, sender=COAST)
URGENT = dsc.AreaCall(sender=SHIP, to=Area(55, -9, 9, 9), category=dsc.Category.URGENCY, rx=Frequency(2_182_000))
ON_TWO_BANDS = received(9, ALERT, MF) + received(19, ALERT, HF) + sent(80, ACK, HF) + still_logging(200, COAST)
# Each has one breach, by the station and under the clause given.
SINGLE_BREACHES = {
    "a band unanswered": (ON_TWO_BANDS, COAST, "A4-6.1.1"),
    "relay differs": (
        overheard(sent(0, ALERT), sent(50, dsc.relay(ELSEWHERE, sender=OTHER_SHIP, to=COAST))),
        OTHER_SHIP,
        "A3-1.4.1",
    ),
    "relay's answer differs": (
        sent(0, TO_COAST) + sent(9, replace(dsc.reply(TO_COAST), nature=dsc.Nature.FIRE)),
        COAST,
        "M.493 Annex 4, 3.2.3.4",
    ),
    "no 8 MHz": (sent(0, ALERT, MF) + sent(9, ALERT, 6_312_000) + still_logging(99, SHIP), SHIP, "M.493 Annex 1, 11.1"),
    "no MF": (sent(0, ALERT, HF) + sent(9, ALERT, 6_312_000) + still_logging(99, SHIP), SHIP, "M.493 Annex 1, 11.1"),
    "slow automatic reply": (sent(0, TESTED) + sent(6, dsc.reply(TESTED), automatic=True), SHIP, "A2-2.2.4"),
    "slow on MF": (received(0, TESTED, MF, SHIP) + sent(32, dsc.reply(TESTED), MF, automatic=True), SHIP, "A2-2.2.4"),
    "hasty reply": (sent(0, VOICE) + sent(3, dsc.reply(VOICE), automatic=False), OTHER_SHIP, "A2-2.2.3"),
    "urgency off frequency": (sent(0, URGENT, 2_177_000), SHIP, "A1-4.1"),
    "second time overboard": (
        overheard(*(sent(t, FOUND) + sent(t + 30, FOUND_ACK) for t in (0, 5000)), sent(5300, FOUND)),
        MOB.sender,
        "A6-4",
    ),
}
NO_BREACHES = {
    "each band answered": ON_TWO_BANDS + sent(91, ACK, MF),
    "a minute by the coast's own log": received(7.2, ALERT, MF) + sent(68, ACK, MF),
    "relay long after a cancel": overheard(
        sent(0, ALERT), sent(9, dsc.cancel(ALERT)), sent(90_000, dsc.relay(ELSEWHERE, sender=OTHER_SHIP))
    ),
    "relay soon after a cancel": overheard(
        sent(0, ALERT), sent(9, dsc.cancel(ALERT)), sent(600, dsc.relay(ELSEWHERE, sender=OTHER_SHIP))
    ),
    "a set with no MF": sent(0, ALERT, HF, bands=["hf"]) + sent(9, ALERT, 6_312_000) + still_logging(99, SHIP),
    "bands that a listener missed": overheard(sent(0, ALERT, MF), sent(9, ALERT, 6_312_000), sent(99, TEST_CALL)),
    "reply held by a busy channel": sent(0, TESTED)
    + [each for t in range(1, 6) for each in sent(t, replace(WARNING, sender=Mmsi.ship(227, t)))]
    + sent(6, dsc.reply(TESTED), automatic=True),
    "quick reply of unknown kind": sent(0, VOICE) + sent(2, dsc.reply(VOICE)),
    "device set off again": overheard(sent(0, FOUND), sent(30, FOUND_ACK), sent(400, MOB)),
}


@pytest.mark.parametrize("name", SINGLE_BREACHES)
def test_the_right_station_is_named(name):
    log, station, clause = SINGLE_BREACHES[name]
    assert [(each.station, each.clause.removeprefix("M.541 ")) for each in check(log)] == [(str(station), clause)]


@pytest.mark.parametrize("name", NO_BREACHES)
def test_nobody_is_accused(name):
    assert check(NO_BREACHES[name]) == []


def checked(records, status):
    return run("check", "-", stdin="\n".join(map(json.dumps, records)).encode(), status=status)


def test_times_in_different_recordings_are_not_compared():
    records = [dsc.to_record(VOICE) | {"source": name, "at": 0.3} for name in ("a.mp3", "b.mp3", "c.mp3")]
    assert checked(records, 0).out == "No breaches in 3 calls.\n"
    assert [each.source for each in check([*records, records[1] | {"at": 9}])] == ["b.mp3"]


@pytest.mark.parametrize(
    "change", [{"event": "Sent"}, {"call": {"kind": "distress_ack"}}, {"call": {"kind": "ack", "from": "232001234"}}]
)
def test_a_record_that_cannot_be_used_is_named_by_its_line(change):
    done = checked([*sent(0, VOICE), sent(9, SHIPS_ACK)[0] | change], 2)
    assert ("line 2" in done.err, "1 record could not be read" in done.out) == (True, True)


@pytest.mark.parametrize("records", [[], ["words"], [{"t": 0, "kind": None, "status": "damaged"}]])
def test_a_log_with_nothing_to_check_is_not_called_clean(records):
    done = checked(records, 2)
    assert (done.out, "no call that can be checked" in done.err) == ("", True)


@needs_shared
def test_every_call_of_the_real_recordings_is_counted_and_none_is_timed_against_another_file():
    records = run_json("decode", *sorted((SHARED / "data/recordings/ch70").glob("*.mp3")))
    out = checked(records, 1).out
    assert f" in {len(records)} calls" in out
    assert " after " not in out
