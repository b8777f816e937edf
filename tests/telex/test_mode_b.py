import re

import numpy as np
import pytest

from maritime import Band, modem, signals, telex

from support import ALERT, SHARED, fsk, needs_shared, run, run_json

# M.476 Table I, written out apart from the code under test. B is the higher tone.
UNITS = {"A": "BBBYYYB", "E": "YBBYBYB", "T": "YYBYBBB", "R": "BYBYBYB", "Y": "BBYBYBY", " ": "YYBBBYB"}
UNITS |= {"<": "YBYBBYB", ">": "YBBYBBY", "1": "YBBYYBB", "2": "BBBBYYY"}  # letters, figures, and the phasing signals
TEXT = "GALE 8 AT 50-12.3N 004-56.7W, VEERING (SOON) NORTHWEST. " * 6 + "END"
DATA = SHARED / "data/telex"


def printed(samples, rate=8000, **options):
    return "".join(each.text for each in telex.demodulate(samples, rate=rate, **options))


def noisy(audio, ebn0_db, seed=1):
    return signals.add_white_noise(
        np.pad(audio, 8000), ebn0_db=ebn0_db, baud=100, rate=8000, seed=seed, signal_power=1 / 8
    )


@pytest.mark.parametrize(("baud", "b_hz", "y_hz"), [(100, 1785, 1615), (99.1, 415, 585), (100.9, 2600, 2430)])
def test_it_finds_the_tones_the_sideband_and_the_rate(baud, b_hz, y_hz):
    direct = "1" * 20 + "<TREAT >ERTY <YEAR" + "2" * 12
    slots = [each for pair in zip(direct, "22" + direct.replace("1", "2"), strict=False) for each in pair]
    bits = [int(unit == "B") for each in slots for unit in UNITS[each]]
    assert printed(fsk(bits, baud=baud, one_hz=b_hz, zero_hz=y_hz)) == "TREAT 3456 YEAR"


def test_a_weak_signal_has_marks_and_hardly_a_guess():
    audio = telex.modulate(TEXT, rate=8000)
    assert printed(noisy(audio, 9)) == TEXT
    weak = printed(noisy(audio, 3))
    assert "*" in weak
    for figures in re.findall(r"(?<=AT )5\S-\S\S\.\SN", weak):
        assert all(got in (sent, "*") for got, sent in zip(figures, "50-12.3N", strict=True))


def test_a_lost_shift_turns_no_figure_into_a_letter():
    audio = telex.modulate("POSITION 1234567890 1234567890", rate=8000)
    for start in range(len(audio) - 7 * 8000, len(audio) - 5 * 8000, 2000):
        cut = np.r_[audio[:start], np.zeros(5000), audio[start + 5000 :]]
        assert not re.search("QW|WE|ER|RT|TY|YU|UI", printed(noisy(cut, 20)))


def test_it_starts_in_the_middle_and_takes_blocks_of_any_size():
    audio, receiver = telex.modulate(TEXT, rate=8000)[100_003:], telex.Receiver(rate=8000)
    found = [each for block in np.array_split(audio, 97) for each in receiver.feed(block)] + receiver.flush()
    assert found[0].text == printed(audio) and found[0].text.endswith(TEXT[-200:])


def test_a_selective_call():
    [heard] = telex.demodulate(telex.modulate("FOR YOU ALONE", to="364775427", rate=8000), rate=8000)
    assert (heard.to, heard.text) == ("364775427", "FOR YOU ALONE")


def test_a_wide_recording_yields_490_and_518_khz():
    one, other = (telex.modulate(each, rate=48_000, iq=True) for each in ("NATIONAL TEXT", "ENGLISH WORDS"))
    turn = np.exp(2j * np.pi * 14_000 / 48_000 * np.arange(len(one)))
    heard = telex.demodulate(one / turn + other * turn, rate=48_000, centre_hz=504_000)
    assert {each.frequency_hz: each.text for each in heard} == {490_000: "NATIONAL TEXT", 518_000: "ENGLISH WORDS"}


def test_noise_and_dsc_print_nothing():
    assert not printed(noisy(modem.modulate(ALERT, band=Band.HF, rate=8000, attempt=True), 15))


def test_the_commands(tmp_path):
    run("telex", "encode", "Café open", "-o", path := tmp_path / "a.wav")
    [record] = run_json("telex", "decode", path)
    assert (record["mode"], record["text"], record["error_rate"]) == ("b", "CAFE OPEN", 0)
    assert "telex decode" in run("decode", path).err
    assert "'#'" in run("telex", "encode", "#1", "-o", path, status=2).err
    assert "dummy" in run("telex", "send", "loop://?ptt=rts&frequency=2174.5k", "MAYDAY", status=2).err
    assert [each["code"] for each in run_json("telex", "explain", "qth? de ship")] == ["QTH?", "DE"]


@needs_shared
def test_off_air_recordings():
    [record] = run_json("telex", "decode", DATA / "navtex-mondolfo.flac")
    assert record["text"] == (DATA / "navtex-mondolfo.txt").read_text().strip() + "ENT"  # whose repeats are cut off
    assert run_json("navtex", "decode", DATA / "navtex-hamburg-start.flac")[0]["id"] == "SA97"
    [record] = run_json("telex", "decode", DATA / "mode-a-amateur.wav")
    assert record["mode"] == "a" and "DE W4KUM" in record["text"]
