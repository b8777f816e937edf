import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pynmeagps import NMEAReader

from maritime import telex
from maritime.telex.navtex import nrx
from maritime.telex.navtex.store import Store

from support import SHARED, needs_shared, run, run_json

WARNING = "ZCZC EA39\r\nWRECK IN 50-12.3N 004-56.7W. KEEP CLEAR OF THE GUARD VESSEL\r\nNNNN\r\n"


def message(text, identity="EA39"):
    return telex.NavtexMessage(id=identity, text=text, complete=True)


@pytest.mark.parametrize(
    "text",
    ["50-12.3N 004-56.7W", "50 12.3N 4 56.7W", "5012.3N 00456.7W", "50-12,3N 004-56,7W", "50-12-18N 004-56-42W"],
)
def test_styles_of_position(text):
    [place] = message(f"BUOY 12 IN {text} UNLIT").positions
    assert place.sound and (place.lat, place.lon) == pytest.approx((50.205, -4.945))


@given(st.integers(0, 17))
def test_a_position_with_a_lost_character_is_never_sound_and_wrong(place):
    text = "50-12.3N 004-56.7W"
    for each in message(f"IN {text[:place]}*{text[place + 1 :]} UNLIT").positions:
        assert not each.sound or (each.lat, each.lon) == pytest.approx((50.205, -4.945))


def test_repeats_make_a_better_copy_and_only_sound_positions_are_plotted(tmp_path):
    copies = WARNING.replace("12.3", "1*.3") + WARNING.replace("CLEAR", "CL**R") + WARNING.replace("EA39", "EA40")
    (path := tmp_path / "log.txt").write_text(copies + WARNING.replace("EA39", "EA41").replace("56", "5*"))
    records = run_json("navtex", "decode", path, "--geojson", tmp_path / "a.geojson")
    assert [(each["id"], each["copies"]) for each in records] == [("EA39", 2), ("EA40", 1), ("EA41", 1)]
    assert records[0]["text"] == records[1]["text"]
    places = [each["geometry"] for each in json.loads((tmp_path / "a.geojson").read_text())["features"]]
    assert places[0]["coordinates"] == pytest.approx([-4.945, 50.205]) and places[2] is None


def test_what_a_receiver_may_refuse():
    store = Store(stations="E", subjects="E")
    wanted = [
        each for each in ("EA01", "EB01", "EC01", "ED01", "EE01", "EL01", "KA01") if store.wants(message("X", each))
    ]
    assert wanted == ["EA01", "EB01", "ED01", "EE01", "EL01"]
    assert [store.prints(message("X"), 3600 * hours) for hours in (0, 59, 73)] == [True, False, True]


@given(st.text("AB 19,.*\n(/", min_size=1, max_size=400).map(lambda text: f"X{text}X"))
def test_nrx_sentences_come_back_and_another_program_takes_them(text):
    sentences, assembler = nrx.sentences_of(message(text)), nrx.Assembler()
    assert [each.text for sentence in sentences for each in assembler.add(sentence)] == [text]
    for each in sentences:
        assert len(each.to_bytes()) <= 82 and NMEAReader.parse(each.to_bytes()).msgID == "NRX"


def test_a_broadcast_from_text_to_audio_to_sentences(tmp_path):
    run("navtex", "encode", "-", "-o", path := tmp_path / "a.wav", stdin=WARNING.encode())
    [record] = run_json("navtex", "decode", "-", stdin=run("navtex", "decode", path, "--nmea").stdout)
    assert (record["id"], record["station"], record["subject"], record["complete"]) == ("EA39", "E", "A", True)
    assert "dummy" in run("navtex", "send", "loop://?ptt=rts&frequency=518k", "--id", "EA39", "TEST", status=2).err


def test_the_bench_passes_a_sound_receiver():
    assert {each["verdict"] for each in run_json("bench", "virtual://navtex")} == {"pass"}


@pytest.mark.parametrize(
    ("fault", "case"),
    {
        "no-selection": "station",
        "refuses-warnings": "compulsory",
        "prints-repeats": "repeat",
        "any-header": "header",
        "keeps-bad-copy": "better-copy",
        "hides-errors": "marks",
        "no-alarm": "alarm",
        "deaf": "sensitivity",
    }.items(),
)
def test_the_bench_catches_each_fault(fault, case):
    [result] = run_json("bench", f"virtual://navtex?fault={fault}", "--case", f"navtex.{case}", status=1)
    assert result["verdict"] == "fail"


@needs_shared
def test_messages_as_people_stored_them():
    records = run_json("navtex", "decode", SHARED / "data/telex/navtex-texts.jsonl", "--all")
    places = [place for each in records for place in each["positions"]]
    assert len(records) >= 118 and records[0]["id"] == "JA39"
    assert sum(each["sound"] for each in places) > 260
    assert not any("*" in each["text"].lstrip("*") for each in places if each["sound"])
