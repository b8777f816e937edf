"""Logs as gateways and plotters save them."""

import json
import subprocess
import time as clock
from datetime import time, timedelta, timezone

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maritime import dsc
from maritime.protocols import LogReader, Problem, Report, call_sentences, to_pgn_129808
from maritime.protocols.log_forms import log_form

from captures import LOG_WRITERS, NOON, sentence
from support import ALERT, COMMAND, SHIP, run, run_json

PAYLOAD = to_pgn_129808(ALERT)
DSC, DSE = (each.to_bytes() for each in call_sentences(ALERT))


def read(data, size=1 << 20):
    reader = log_form(data).reader()
    items = [item for start in range(0, len(data), size) for item in reader.feed(data[start : start + size])]
    return [each for each in items + reader.flush() if isinstance(each, Report | Problem)]


@pytest.mark.parametrize("name", LOG_WRITERS)
@pytest.mark.parametrize("size", [1, 7, 9999])
def test_each_form_in_blocks_of_any_size(name, size):
    (report,) = read(LOG_WRITERS[name](PAYLOAD), size)
    assert (report.kind, report.values["sender"], report.t) == ("distress_alert", SHIP, NOON if "*" in name else None)
    assert report.values["position"].distance_km(ALERT.position) < 0.001


@given(st.sampled_from(sorted(LOG_WRITERS)), st.data())
def test_a_log_that_is_cut_short_gives_no_other_sender_or_place(name, data):
    whole = LOG_WRITERS[name](PAYLOAD)
    reader = log_form(whole).reader()
    for item in reader.feed(whole[: data.draw(st.integers(0, len(whole)))]) + reader.flush():
        if isinstance(item, Report):
            assert (item.values["sender"], item.values["position"].distance_km(ALERT.position) < 2) == (SHIP, True)


def test_a_call_whose_last_frames_are_missing_is_reported():
    assert "a call is lost" in str(read(LOG_WRITERS["candump of old"](PAYLOAD)[:120]))


@pytest.mark.parametrize(
    ("before", "after", "t"),
    [
        ("2026-01-15T14:00:00.000+02:00 ", "", NOON),
        ("2026-01-15 06:30:00 -0530 ", "", NOON),
        ("2026/01/15 12:00:00,250 ", "", NOON + 0.25),
        ("20260115T120000Z,", "", NOON),
        ("2016-12-31T23:59:60Z ", "", 1_483_228_800),  # as POSIX counts a leap second
        ("2026-01-15 06:00:00 CST ", "", None),
        (f"{NOON}250,NMEA0183,COM3,CDDSC,", "", NOON + 0.25),
        ("", f",{NOON},{NOON + 1}", NOON),
        ("", f",s1234,r003669945,{NOON}", NOON),
        ("", " 2026-01-15T13:00:00+01", NOON),
    ],
)
def test_time_stamps(before, after, t):
    assert [each.t for each in read(before.encode() + DSC.strip() + after.encode() + b"\n")] == [t]


@pytest.mark.parametrize(
    ("text", "utc"), [("14:00+02:00", time(12)), ("00:30 +01", time(23, 30)), ("23:59:60", time(23, 59))]
)
def test_the_time_of_a_position_is_utc(text, utc):
    assert (
        dsc.from_record({"kind": "distress_alert", "from": str(SHIP), "lat": 1, "lon": 1, "time": text}).fix_time_utc
        == utc
    )


def test_a_time_with_a_zone_is_converted_in_python_too():
    local = time(14, tzinfo=timezone(timedelta(hours=2)))
    assert dsc.DistressAlert(sender=SHIP, position=ALERT.position, fix_time_utc=local).fix_time_utc == time(12)


@pytest.mark.parametrize("size", [100, 99_999])
def test_an_overlong_line_is_reported_and_its_call_is_kept(size):
    reader, data = LogReader(), DSC.strip() + b"x" * 5000 + b"\n" + DSC
    items = [item for start in range(0, len(data), size) for item in reader.feed(data[start : start + size])]
    lines = [(type(each), each.line) for each in items + reader.flush()]
    assert lines == [(Problem, 1), (Report, 1), (Report, 2)]


def test_a_slow_pipe_from_mid_sentence_is_a_log_and_an_alert_does_not_wait_for_ever():
    with subprocess.Popen(
        [*COMMAND, "decode", "-", "--json"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        data = b"0.0,150126,,,A*45\r\n" + DSC  # whose DSE never comes
        clock.sleep(1)
        for start in range(0, len(data), 8):
            process.stdin.write(data[start : start + 8])
            process.stdin.flush()
            clock.sleep(0.02)
        assert json.loads(process.stdout.readline())["from"] == str(SHIP)


def test_what_was_skipped_is_said():
    log = (sentence("GPZDA,120000.00,15,01,2026,00,00") * 2 + "hello\n0 129808 ?\n").encode()
    error = run("decode", "-", stdin=log).err
    assert ("NMEA 0183: 2" in error, "skipped 1 line" in error, "line 4: it seems" in error) == (True, True, True)
    assert len(run_json("decode", "-", stdin=log + DSC + DSE)) == 1
