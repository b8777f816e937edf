"""The bench on a radio that shares no signal code with the modem."""

import re
import time

import numpy as np
import pytest

from maritime import bench
from maritime.bench import threshold
from maritime.bench._internal import Status, plan, runner, state_of
from maritime.radio import open_radio
from maritime.radio._internal import workings_of
from maritime.radio.emulated.faults import SetUpFault
from maritime.radio.emulated.rf.framer import Framer

from operators import attended
from support import bits_of, run, run_json, with_ecc

NAMED_AS = {
    "loose-output": ("output", "no sign"),
    "quiet-output": ("output", "index|times the audio|so low"),
    "loud-output": ("output", "index|times the audio"),
    "loose-input": ("input", "nothing was heard"),
    "quiet-input": ("input", "too weak|nothing was heard"),
    "clipped-input": ("input", "clipped"),
    "dead-port": ("port", "said nothing"),
    "wrong-baud": ("port", "baud rate"),
    "no-feed": ("position", "no position"),
    "own-gnss": ("position", "not what it is fed"),
    "generator-error": ("instruments", "Hardware missing"),
}


def results(url, *only):
    with open_radio(f"virtual://{url}") as radio:
        return list(bench.run(bench.Bench(radio), only=only))


@pytest.mark.parametrize("fault", SetUpFault)
def test_each_fault_of_the_set_up_is_named_with_its_remedy(fault):
    with open_radio(f"virtual://class-d?rf=generator&set_up_fault={fault}") as radio:
        faults = [each for each in runner.check_set_up(bench.Bench(radio)) if each.status is Status.FAULT]
    check, words = NAMED_AS[fault]
    assert faults[0].check == check, faults
    assert re.search(words, faults[0].seen)
    assert faults[0].remedy


def test_a_loose_cable_is_status_2_and_fails_nothing():
    done = run("bench", "virtual://class-d?set_up_fault=loose-output", "--case", "reply", status=2)
    assert "Check the cable" in done.err
    assert not done.out


def test_the_delay_of_the_path_is_measured():
    records = run_json("bench", "virtual://class-d?rf=sdr", "--check-set-up")
    assert {each["status"] for each in records} == {"ok"}
    assert float(records[-1]["seen"].split()[0]) == pytest.approx(0.1, abs=0.03)


def test_a_cable_that_comes_loose_during_a_run_fails_nothing():
    with open_radio("virtual://class-d?rf=generator") as radio:
        found = bench.run(bench.Bench(radio), only=["receive.alert-f*"])
        assert next(found).verdict == "pass"
        workings_of(radio).parts.emulator.is_watching = False
        assert "did not take a known-good call" in (last := next(found)).seen
        assert last.verdict == "skip"


@pytest.mark.parametrize(
    ("fault", "case"),
    [
        ("off-carrier", "signal.carrier"),
        ("over-deviation", "signal.deviation"),
        ("overloads", "receiver.strong-signal"),
        ("wide-filter", "receiver.adjacent-channel"),
        ("narrow-filter", "receiver.tolerances"),
        ("deaf", "receiver.sensitivity"),
    ],
)
def test_faults_at_radio_frequency_are_caught(fault, case):
    (result,) = results(f"class-d?rf=sdr&fault={fault}", case)
    assert result.verdict == "fail", result.seen


def test_sensitivity_follows_from_the_noise_figure():
    """A textbook FM receiver needs about 17.5 dB Eb/N0, whichever way it is reached."""
    with open_radio("virtual://class-d?rf=generator&modulation=frequency&seed=3") as radio:
        (result,) = bench.run(bench.Bench(radio), only=["receiver.sensitivity"])
        noise_figure_db = workings_of(radio).parts.emulator.build.noise_figure_db
    dbm, microvolts = (each["value"] for each in result.evidence["figures"].values())
    assert dbm == pytest.approx(-174 + noise_figure_db + 10 * np.log10(1200) + 17.5, abs=1.5)
    assert microvolts == pytest.approx(2e6 * np.sqrt(50 * 1e-3 * 10 ** (dbm / 10)), rel=0.01)


def test_what_an_instrument_cannot_show_is_skipped():
    (weak, two) = results("class-d?rf=generator&path_loss_db=140", "receiver.strong-signal", "receiver.co-channel")
    assert (weak.verdict, two.verdict) == ("skip", "skip")


@pytest.mark.parametrize("scale_db", [0.3, 0.7, 1.2])
def test_the_search_finds_the_level_for_nine_in_ten(scale_db):
    chance, errors = np.random.default_rng(1), []
    for truth in chance.uniform(-125, -100, 6):

        def gets_through(level, truth=truth):
            return chance.random() < 1 / (1 + np.exp((truth - level) / scale_db) / 9)

        found = threshold.search(gets_through, -135, -90, within_db=0.55, most_calls=120).level_db
        errors.append(abs(found.value - truth) / found.uncertainty)
    assert np.median(errors) < 0.8
    assert max(errors) < 1.7


def test_m493_annex1_figure1_the_framer_takes_either_copy():
    symbols = with_ecc("120 23 20 1 23 40 108 0 23 29 99 90 118 126 126 126 126 126 126 126 117")
    slots = [0] * 2 * (len(symbols) + 8)
    slots[::2], slots[1::2] = [125] * 6 + symbols + [117] * 2, [*range(111, 103, -1), *symbols]
    slots[20] = slots[31] = "1010101010"
    bits, framer = bits_of(slots) * 2, Framer()
    found = [each for start in range(0, len(bits), 7) for each in framer(bits[start : start + 7])] + framer.flush()
    assert [each.symbols for each in found] == [symbols] * 2


def test_a_person_gets_at_most_40_prompts_and_none_for_the_first_half():
    with open_radio("virtual://class-d?reports=distress") as radio:
        rig, counts = attended(radio), []
        person = rig.panel
        for result in bench.run(rig):
            assert result.verdict != "fail", result
            counts.append((len(person.prompts), result.verdict))
    assert counts[-1][0] <= 40
    assert counts[60][0] == counts[0][0]
    assert [verdict for _, verdict in counts].count("pass") >= 97


def test_the_survey_is_short_and_sends_no_distress():
    with open_radio("virtual://class-d?rf=sdr&reports=distress") as radio:
        rig = attended(radio)
        state_of(rig).is_survey = True
        found = list(runner.results(rig, plan.cases_for(rig), runner.check_set_up(rig)))
        assert [each.verdict for each in found] == ["pass"] * 6
        assert radio.now_s < 120
    assert len(rig.panel.prompts) <= 8
    assert not rig.panel.is_disturbed


def test_the_survey_needs_an_identity_on_the_air():
    assert "--from" in run("bench", "loop://?mmsi=232001234&class=D&band=vhf", "--profile", "survey", status=2).err


def test_the_feed_goes_on_while_a_person_thinks():
    with open_radio("virtual://class-d", real_time=True) as radio:
        rig = bench.Bench(radio)
        rig._asked(lambda question: time.sleep(0.5), "?")
        assert radio.now_s > 0.3


def test_two_runs_are_compared(tmp_path):
    for name, url, status in (("old", "class-d?rf=sdr", 0), ("new", "class-d?fault=over-deviation", 1)):
        run("bench", f"virtual://{url}", "--case", "signal.deviation", "--log", tmp_path / name, status=status)
    verdict, index, _ = run_json("compare", tmp_path / "old", tmp_path / "new", status=1)
    assert (verdict["old"], verdict["new"]) == ("pass", "fail")
    assert (index["new"], index["significant"]) == (pytest.approx(2.7, abs=0.02), True)
