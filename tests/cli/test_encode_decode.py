import json
import select
import subprocess

import numpy as np
import pytest

from maritime import dsc, modem

from support import ALERT, COMMAND, TEST_CALL, run, run_json, with_ecc

OPTIONS = ["distress_alert", "--from", "232001234", "--nature", "fire", "--position", "50.45,-3.5", "--time", "08:29"]


@pytest.mark.parametrize(("band", "mode"), [("vhf", 100), ("hf", 109)])
def test_options_to_audio_to_record(band, mode, tmp_path):
    run("encode", *OPTIONS, "--band", band, "-o", "a.wav", cwd=tmp_path)
    (record,) = run_json("decode", "a.wav", "--plot", "a.png", cwd=tmp_path)
    assert record["symbols"] == with_ecc(f"112 23 20 01 23 40 100 15 02 70 03 30 08 29 {mode} 127")
    assert (record["source"], record["band"], record["status"]) == ("a.wav", band, "ok")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_a_bad_record_or_file_does_not_stop_the_rest(tmp_path):
    lines = [json.dumps(dsc.to_record(ALERT)), "{broken", json.dumps(dsc.to_record(TEST_CALL))]
    (tmp_path / "calls.jsonl").write_text("\r\n".join(lines), encoding="utf-16")
    assert "line 2" in run("encode", "--from-json", "calls.jsonl", "-o", "a.flac", cwd=tmp_path, status=2).err
    (tmp_path / "empty.wav").touch()
    done = run("decode", "missing.wav", "empty.wav", "a.flac", cwd=tmp_path, status=2)
    assert done.err.splitlines() == [
        "maritime: missing.wav: no such file or directory",
        "maritime: empty.wav: it is empty",
    ]
    assert len(done.out.splitlines()) == 2


def test_a_refused_call_leaves_the_old_file(tmp_path):
    (tmp_path / "a.wav").write_text("old")
    assert "nature" in run("encode", *OPTIONS, "--nature", "bored", "-o", tmp_path / "a.wav", status=2).err
    assert (tmp_path / "a.wav").read_text() == "old"


def test_a_call_on_standard_input_is_printed_before_the_stream_ends():
    samples = (np.pad(modem.modulate(ALERT, rate=8000), 2000) * 30_000).astype("<i2")
    command = [*COMMAND, "decode", "-", "--rate", "8000"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(samples.tobytes())
        assert select.select([process.stdout], [], [], 30)[0]
        assert b"DISTRESS ALERT from 232001234" in process.stdout.readline()


def test_what_rtl_sdr_pipes_needs_no_options(tmp_path):
    run("encode", *OPTIONS, "--rate", "2.048M", "-o", tmp_path / "a.cu8")
    assert "fire" in run("decode", "-", stdin=(tmp_path / "a.cu8").read_bytes()).out


def test_what_rtl_fm_pipes_needs_only_its_rate():
    audio = np.pad(modem.modulate(TEST_CALL, rate=24_000), 12_000)
    half_turns = modem.impairments.fm_channel(audio, rate=24_000, ebn0_db=8, output="discriminator")
    (record,) = run_json("decode", "-", "--rate", "24k", stdin=(half_turns * 2**14).astype("<i2").tobytes())
    assert (record["status"], record["telecommand"]) == ("ok", "test")


def test_symbols_with_gaps():
    (record,) = run_json("decode", "--symbols", "120 120 56 30 4 20 0 108 0 26 30 78 0 118 126 68 ? ? 126 ? 126 122 94")
    assert (record["status"], record["to"]) == ("damaged", "563004200")


def test_a_file_name_cannot_drive_the_terminal():
    assert "\x1b" not in run("decode", "\x1b[2J.wav", status=2).err


def test_mmsi():
    good, lost = run_json("mmsi", "002320011", "2320011", status=1)
    assert (good["valid"], good["kind"], good["mid"], good["problem"]) == (True, "coast", 232, None)
    assert (lost["valid"], lost["suggestion"]) == (False, "002320011")
    assert "restored" in run("mmsi", "--repair", "2320011").out


def test_demo():
    assert "DISTRESS ACKNOWLEDGEMENT" in run("demo").out
