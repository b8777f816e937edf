"""The bench passes a sound radio, and catches each seeded fault with the case that is meant for it."""

from collections import Counter
from dataclasses import replace

import pytest

from maritime import bench
from maritime.errors import InvalidValue, RadioError
from maritime.radio import open_radio
from maritime.radio.drivers.catalogue import Driver
from maritime.radio.emulated.faults import NAVTEX_FAULTS, RF_FAULTS, Fault

CAUGHT_BY = {
    "no-repeat": "distress.repeat",
    "early-repeat": "distress.repeat",
    "four-alerts": "distress.five-alerts",
    "gaps": "signal.gaps",
    "ignores-ack": "distress.acknowledged",
    "any-ack": "distress.another-acknowledged",
    "no-cancel": "distress.cancel",
    "no-expansion": "distress.expansion",
    "stale-position": "distress.fresh-position",
    "wrong-hemisphere": "distress.position",
    "acks-distress": "silence.alert",
    "relays-distress": "silence.alert",
    "no-alarm": "alarm.distress",
    "alarm-on-repeat": "alarm.repeated-alert",
    "ignores-ecc": "errors.wrong-ecc",
    "single-format": "format.once-in-alert",
    "no-diversity": "errors.first-copies",
    "any-address": "ignore.next-identity",
    "no-groups": "receive.group-call",
    "area-edge": "area.inside-north",
    "no-test-reply": "reply.test",
    "slow-reply": "reply.in-time",
    "no-listen": "listen.before-reply",
    "bad-checksum": "port.alert-north-east",
    "no-dse": "port.expansion",
    "off-tone": "signal.tones",
    "fast-clock": "signal.bit-rate",
    "short-dots": "signal.dots",
    "deaf": "sensitivity.sweep",
}


def results(url, *only, ask=None, prepare=lambda radio: None):
    with open_radio(f"virtual://{url}") as radio:
        prepare(radio)
        rig = bench.Bench(radio, ask=ask)
        return list(bench.run(rig, only=only))


@pytest.mark.parametrize(
    ("url", "least"),
    [
        ("class-d", 60),
        ("class-a", 60),
        ("class-h", 60),
        ("class-e", 60),
        ("class-m", 6),
        ("class-m?home=232001234", 7),
        ("coast", 50),
    ],
)
def test_a_sound_radio_passes_everything(url, least):
    found = results(url)
    assert [(each.case, each.seen) for each in found if each.verdict != "pass"] == []
    assert len(found) >= least
    assert max(Counter(each.case for each in found).values()) == 1
    assert all(each.clause.startswith(("M.493", "M.541")) and each.expected and each.seen for each in found)


@pytest.mark.parametrize("fault", sorted(set(Fault) - RF_FAULTS - NAVTEX_FAULTS))
def test_each_fault_is_caught_by_its_case(fault):
    (result,) = results(f"class-d?fault={fault}", CAUGHT_BY[fault])
    assert result.verdict == "fail", result.seen


@pytest.mark.parametrize("fault", ["no-repeat", "ignores-ecc", "acks-distress", "off-tone"])
def test_faults_are_caught_on_mf_too(fault):
    (result,) = results(f"class-e?fault={fault}", CAUGHT_BY[fault])
    assert result.verdict == "fail", result.seen


def without(*parts):
    """As a real installation: the bench has no hold on the emulator's panel."""

    def prepare(radio):
        for part in ("emulator", *parts):
            setattr(radio._parts, part, None)
        radio._about = replace(radio._about, driver=Driver.NMEA, dummy_load=True)

    return prepare


def test_what_a_leisure_radio_keeps_off_its_port_is_skipped():
    found = results("class-d?reports=distress", "receive.*", "alarm.distress", "distress.cancel", prepare=without())
    verdicts = {each.case: each.verdict for each in found}
    assert verdicts["receive.alert-fire"] == verdicts["receive.test-call"] == "pass"
    assert verdicts["receive.routine-call"] == verdicts["alarm.distress"] == verdicts["distress.cancel"] == "skip"
    assert "fail" not in verdicts.values()


@pytest.mark.parametrize("url", ["class-d", "coast?band=mf&operator=absent"])
def test_one_case_does_not_spoil_the_next_on_a_radio_that_cannot_be_restarted(url):
    found = results(url, *(["errors", "reply", "silence", "listen"] if "mf" in url else []), prepare=without())
    assert [(each.case, each.seen) for each in found if each.verdict == "fail"] == []
    assert sum(each.verdict == "pass" for each in found) > len(found) * 0.7


def test_a_bench_that_sees_nothing_passes_nothing():
    found = results("class-d", prepare=without("reports", "audio_in"))
    assert {each.verdict for each in found} == {"skip"}


def test_a_radio_that_is_off_passes_nothing():
    def switch_off(radio):
        radio._parts.emulator.is_watching = False
        without()(radio)

    assert "pass" not in {each.verdict for each in results("class-d", prepare=switch_off)}


@pytest.mark.parametrize(("answer", "verdict"), [("y", "pass"), ("no", "fail"), ("", "skip")])
def test_a_person_reads_the_display(answer, verdict):
    questions = []

    def ask(question):
        questions.append(question)
        return answer

    (result,) = results("class-d?reports=distress", "receive.routine-call", ask=ask, prepare=without())
    assert result.verdict == verdict
    assert "Routine" in questions[-1]


def test_nothing_is_sent_without_a_dummy_load():
    with open_radio("loop://?mmsi=232001234&class=D&band=vhf") as radio, pytest.raises(RadioError, match="dummy load"):
        bench.run(bench.Bench(radio))


def test_a_pattern_that_matches_nothing_is_an_error():
    with pytest.raises(InvalidValue, match="distres"):
        results("class-d", "distres")
