"""What a release has let users store must open, whole, in every later one. The samples are never edited."""

import json
import re
import shutil
import subprocess
import sys

import pytest

from maritime import dsc, sim
from maritime.errors import InvalidValue
from maritime.radio.description import describe

from support import ALERT, run, run_json
from surface import SAMPLES


def test_a_scenario_with_every_key():
    events = list(sim.simulate(sim.load(SAMPLES / "scenario-1.toml")))
    assert sum(each.event in ("action", "refused") for each in events) == 15
    assert {"distress_alert", "distress_cancel", "distress_relay_ack", "area", "auto_service"} <= {
        each.call.kind for each in events if each.event == "sent"
    }


def test_a_radio_with_every_key():
    about = describe(SAMPLES / "radio-1.toml")
    assert (about.frequency_hz, about.audio_in, about.gpio, about.clock_ppm, about.equipment) == (
        8_414_500,
        "2",
        4,
        12,
        "E",
    )
    assert len(run_json("monitor", SAMPLES / "virtual-1.toml", "--duration", "5 min")) == 5


@pytest.mark.parametrize(("name", "calls"), [("monitor", 5), ("station", 2), ("events", 6)])
def test_call_logs(name, calls):
    done = run("check", SAMPLES / f"{name}-1.jsonl")
    assert (done.out, done.err) == (f"No breaches in {calls} calls.\n", "")


def test_logged_calls_can_be_sent_again():
    records = map(json.loads, (SAMPLES / "monitor-1.jsonl").read_text().splitlines())
    assert {dsc.from_record(each).sender for each in records} == {ALERT.sender}


def test_bench_results(tmp_path):
    log = shutil.copy(SAMPLES / "bench-1.jsonl", tmp_path)
    done = run("bench", "virtual://class-d", "--case", "reply.test", "--log", log, "--resume", status=1)
    assert done.out == "1 passed, 1 failed, 0 skipped\n"


def test_a_scenario_with_the_keys_of_propagation_speech_telex_and_coverage():
    events = run_json("simulate", path := SAMPLES / "scenario-mf-hf-1.toml")
    assert [each["text"] for each in events if each["event"] == "printed"] == ["ETA 2100"]
    assert sum(each.get("do") == "position" for each in events) == 2
    assert "seelonce_feenee" in {each.get("phrase") for each in events}
    assert "with a chance of 80%" in run("coverage", path, "--grid", 4, "--hour", 0).out


def test_radios_with_the_keys_of_instruments_and_emulators():
    instruments = describe(SAMPLES / "instruments-1.toml").instruments
    assert (instruments.path_loss_db, instruments.sdr_rate, instruments.modulation) == (76, 2.4e6, "frequency")
    findings = run_json("bench", SAMPLES / "virtual-rf-1.toml", "--check-set-up", status=2)
    assert [each["check"] for each in findings if each["status"] == "fault"] == ["port"]


def test_a_file_of_sites():
    [first, _] = [
        each for each in run_json("interference", SAMPLES / "sites-1.toml", status=1) if each["kind"] == "margin"
    ]
    assert (first["victim"], round(first["km"])) == ("Harbour: 156.525", 11)


def test_a_drills_log():
    [case] = run_json("check", SAMPLES / "drill-1.jsonl", "--cases")
    assert (case["casualty"], case["nature"], case["outcome"]) == ("232001234", "sinking", "closed")
    assert run("check", SAMPLES / "drill-1.jsonl").out == "No breaches in 6 calls.\n"


def test_a_surveys_log():
    done = run("compare", SAMPLES / "bench-1.jsonl", SAMPLES / "survey-1.jsonl")
    assert (done.out.count("not run -> pass"), "passed over" in done.err) == (11, False)


def test_navtex_records(tmp_path):
    [stored] = map(json.loads, (path := SAMPLES / "navtex-1.jsonl").read_text().splitlines())
    [read] = run_json("navtex", "decode", path)
    assert all(read[key] == stored[key] for key in ("id", "text", "complete", "positions"))
    (later := tmp_path / "later").write_text(json.dumps(stored | {"version": 2}))
    assert "upgrade" in run("navtex", "decode", later).err


@pytest.mark.parametrize(
    "page", (SAMPLES / "manual-examples-1.md").read_text("utf-8").split("\n## ")[1:], ids=lambda page: page.split()[0]
)
def test_the_first_manuals_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, blocks = {}, re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert blocks
    for block in blocks:
        if block.startswith("# test_"):
            (tmp_path / "test_mine.py").write_text(block)
            subprocess.run([sys.executable, "-m", "pytest", "-q", "--radio", "virtual://class-d"], check=True)
        else:
            exec(compile(block, "the manual", "exec", dont_inherit=True), names)


def test_no_version_means_1_and_a_later_one_is_refused(tmp_path):
    text = (SAMPLES / "scenario-1.toml").read_text()
    assert sim.parse(text.replace("version = 1", "")) == sim.parse(text)
    with pytest.raises(InvalidValue, match="upgrade"):
        sim.parse(text.replace("version = 1", "version = 2"))
    (log := tmp_path / "log").write_text(
        (SAMPLES / "monitor-1.jsonl").read_text().replace('"version": 1', '"version": 2')
    )
    assert "upgrade" in run("check", log, status=2).err
