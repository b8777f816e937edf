import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from maritime import Mmsi, Position, dsc
from maritime.errors import InvalidValue
from maritime.modem import Reception
from maritime.procedures import Acknowledge, Distress, Station
from maritime.protocols import Report
from maritime.radio import LiveStation, open_radio
from maritime.radio.description import describe

from support import ALERT, COAST, COMMAND, SHIP, needs_program, run, run_json

WHERE = dsc.IndividualCall(sender=COAST, to=SHIP, category=dsc.Category.SAFETY, telecommand=dsc.Telecommand.POSITION)


@needs_program("rigctl")
def test_hamlib_tunes_the_emulated_m802_and_reads_it_back(emulate):
    port, _ = emulate("ic-m802")

    def rigctl(*words):
        return subprocess.run(
            ["rigctl", "-m", "30002", "-r", port, *words], capture_output=True, text=True, timeout=30
        ).stdout

    assert rigctl("F", "8414500") == rigctl("M", "RTTY", "0") == rigctl("T", "1") == ""
    assert [rigctl(word).split()[0] for word in "fmt"] == ["8414500", "RTTY", "1"]
    assert "rejected" in rigctl("F", "29999999")
    with open_radio(f"fsi://{port}") as radio:
        assert radio.dial_hz() == 8_414_500


@pytest.mark.parametrize("where", ["virtual", "pty", "tcp"])
@pytest.mark.parametrize("model", ["class-d", "class-a"])
def test_it_takes_a_gnss_feed_reports_calls_and_answers_through_audio(model, where, emulate):
    url = f"virtual://{model}" if where == "virtual" else emulate(model, *["--tcp"] * (where == "tcp"))[1]
    with open_radio(url) as radio:
        radio.feed_position(Position(-33.5, 151.25))
        radio.send(WHERE)
        heard, end_s = [], radio.now_s + 10
        while not any(isinstance(each, Reception) for each in heard) and radio.now_s < end_s:
            heard += radio.listen(0.5)
    assert [type(each) for each in heard] == [Report, Reception]
    assert heard[1].call.position == Position(-33.5, 151.25)


def test_an_m802_sends_nothing_unless_it_is_keyed():
    test = dsc.IndividualCall(sender=SHIP, to=COAST, category=dsc.Category.SAFETY, telecommand=dsc.Telecommand.TEST)
    with open_radio("virtual://ic-m802") as radio:
        radio.send(test)
        assert radio.listen(30)[0].call == dsc.reply(test)
        radio._parts.ptt = type("Unwired", (), {"key": lambda *_: None})()
        radio.send(test)
        assert radio.listen(30) == []


def test_two_stations_complete_an_alert_through_serial_control_ptt_and_audio(emulate):
    """In real time, on MF; the coast does not wait its minute."""
    _, ship_url, _, coast_url = emulate("ic-m802", count=2)

    def keep_watch(url, station, first, on_fifth_alert):
        with open_radio(url) as radio:
            live, kinds = LiveStation(station, radio), []
            events = live.act(first) if first else []
            while "distress_ack" not in kinds and radio.now_s < 90:
                events += live.run(0.5)
                kinds = [each.call.kind for each in events if each.call]
                if len(kinds) == 5 and on_fifth_alert:
                    events, on_fifth_alert = events + live.act(on_fifth_alert), None
            return [(each.event, each.call.kind) for each in events if each.call]

    with ThreadPoolExecutor(2) as pool:
        coast = pool.submit(keep_watch, coast_url, Station(COAST, equipment="coast"), None, Acknowledge(insist=True))
        ship = pool.submit(keep_watch, ship_url, Station(SHIP, equipment="E"), Distress(), None)
    assert ship.result() == [("sent", "distress_alert")] * 5 + [("received", "distress_ack")]
    assert coast.result() == [("received", "distress_alert")] * 5 + [("sent", "distress_ack")]


def test_station_in_the_terminal_and_its_log(tmp_path):
    script = b"nonsense\nwait 10\nyes\nwait 10 min\n"
    done = run("station", "virtual://class-d?distress_at=2", "--mmsi", COAST, "--log", tmp_path / "log", stdin=script)
    assert (done.out.count("DISTRESS ALERT"), done.out.count("DISTRESS ACKNOWLEDGEMENT")) == (5, 1)
    assert "nonsense" in done.err
    assert "No breaches in 6 calls" in run("check", tmp_path / "log").out


def test_an_alert_takes_two_actions_and_quitting_cancels_it():
    events = run_json(
        "station", "virtual://class-a", "--mmsi", "227005678", stdin=b"distress\nwait 9\nyes\ndistress\nyes\nwait 9\n"
    )
    assert [each["call"]["kind"] for each in events if each["event"] == "sent"] == ["distress_alert"] * 5 + [
        "distress_cancel"
    ]


def test_the_monitors_log_survives_a_crash(emulate, tmp_path):
    (log := tmp_path / "log").write_text('{"kind": "torn')
    port, _ = emulate("class-d")
    url = emulate("class-d?distress_at=4")[1]
    with subprocess.Popen([*COMMAND, "monitor", url, "--log", log], stdout=subprocess.PIPE) as process:
        assert b"DISTRESS ALERT from 232001234" in process.stdout.readline()
        process.kill()
    assert json.loads(log.read_text().splitlines()[1])["from"] == "232001234"
    assert run("monitor", port, "--duration", 0.2).out == ""


def test_a_call_goes_out_and_comes_back_through_portaudio(tmp_path):
    """ALSA's file plug-in stands in for the sound card."""
    if "not listed" in run("devices").err:
        pytest.skip("PortAudio is not installed")
    raw = tmp_path / "air.raw"
    (tmp_path / ".asoundrc").write_text(
        f'pcm.out {{ type file; slave.pcm "null"; file "{raw}"; format "raw" }}\n'
        f'pcm.in {{ type file; slave.pcm "null"; file "/dev/null"; infile "{raw}"; format "raw" }}\n'
    )
    (tmp_path / "tx.toml").write_text('driver = "nmea"\nport = "loop://"\nptt = "rts"\naudio_out = "out"\nband = "vhf"')

    def maritime(*arguments):
        done = subprocess.run(
            [*COMMAND, *arguments],
            env=os.environ | {"HOME": str(tmp_path)},
            cwd=tmp_path,
            capture_output=True,
            timeout=60,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    (tmp_path / "call.json").write_text(json.dumps(dsc.to_record(ALERT)))
    maritime("send", "tx.toml", "--from-json", "call.json", "--dummy-load")
    np.pad(np.fromfile(raw, "<i2"), 48_000).tofile(raw)
    assert (
        json.loads(maritime("monitor", "audio://in", "--duration", "2", "--json").splitlines()[0])["lat"]
        == ALERT.position.lat
    )


def test_a_url_and_a_file_say_the_same(tmp_path):
    (tmp_path / "a.toml").write_text(
        'driver = "ic-m802"\nport = "COM3"\nbaud = 9600\naudio = "USB Audio"\nptt = "rts"\nmmsi = "002329999"'
    )
    about = describe("ic-m802://COM3?baud=9600&audio=USB%20Audio&ptt=rts&mmsi=002329999")
    assert about == describe(tmp_path / "a.toml")
    assert (about.baud, about.audio_out, about.mmsi) == (9600, "USB Audio", Mmsi("002329999"))


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("/no/such/port", "cannot be opened: no such file"),
        ("icom://x", "driver: 'icom' is not known"),
        ("virtual://class-z", "class-a, class-d"),
        ("virtual://class-d?fault=sulks", "no-repeat"),
        ("loop://?bard=1", "did you mean 'baud'"),
        ("loop://?ptt=radio", "only an Icom"),
    ],
)
def test_a_mistake_is_named(url, words):
    assert words in run("monitor", url, status=2).err


@given(
    st.sampled_from(
        ["baud", "id", "band", "frequency", "level", "ptt", "mmsi", "class", "fault", "dummy_load", "distress_at"]
    ),
    st.text(max_size=8),
)
def test_any_setting_is_refused_or_read(key, value):
    try:
        assert describe(f"virtual://class-d?{key}={value}").driver == "virtual"
    except InvalidValue as refusal:
        assert "virtual://" in str(refusal)
