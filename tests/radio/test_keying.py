import signal
import subprocess
import sys
import time

import pytest
import serial

from maritime import dsc
from maritime.errors import RadioError
from maritime.radio import keying_guard, open_radio
from maritime.radio import radio as radio_module
from maritime.spectrum import VhfChannel

from support import ALERT, SHIP, TEST_CALL, run

LOOP = "loop://?ptt={}&band=vhf&lead_s=0&tail_s=0"


class Speaker:
    """Notes the state of the lines while it plays. The loop mirrors RTS on CTS, and DTR on DSR."""

    rate = 8000

    def __init__(self, radio, fault=None):
        self._serial, self._fault, self.seen = radio._parts.position._serial, fault, []
        radio._parts.audio_out = self

    @property
    def lines(self):
        return self._serial.cts, self._serial.dsr

    def play(self, samples):
        self.seen.append(self.lines)
        if isinstance(self._fault, BaseException):
            raise self._fault

    def is_playing(self):
        if self._fault == "hangs":
            time.sleep(1)
            self.seen.append(self.lines)
        return False

    def stop(self):
        pass


def test_both_lines_are_low_before_the_port_opens(monkeypatch):
    kind = type(serial.serial_for_url("loop://"))
    states, opened = [], kind.open
    monkeypatch.setattr(kind, "open", lambda port: (states.append((port.rts, port.dtr)), opened(port)))
    open_radio("loop://").close()
    assert states == [(False, False)]


@pytest.mark.parametrize(("line", "raised"), [("rts", (True, False)), ("dtr", (False, True))])
def test_only_the_chosen_line_is_raised_and_only_while_sending(line, raised):
    with open_radio(LOOP.format(line)) as radio:
        speaker = Speaker(radio)
        radio.send(TEST_CALL)
        assert (speaker.seen, speaker.lines) == ([raised], (False, False))


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), ZeroDivisionError()])
def test_ptt_drops_on_any_exception(fault):
    with open_radio(LOOP.format("rts")) as radio:
        speaker = Speaker(radio, fault)
        with pytest.raises(type(fault)):
            radio.send(TEST_CALL)
        assert speaker.lines == (False, False)


def test_the_watchdog_drops_ptt_while_the_audio_hangs(monkeypatch):
    monkeypatch.setattr(radio_module, "WATCHDOG_MARGIN_S", 0)
    with open_radio(LOOP.format("rts")) as radio:
        speaker = Speaker(radio, "hangs")
        with pytest.raises(RadioError, match="watchdog"):
            radio.send(TEST_CALL)
    assert speaker.seen == [(True, False), (False, False)]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_drops_a_cm108_ptt(number, tmp_path):
    (hidraw := tmp_path / "hidraw").touch()
    script = (
        "import signal, sys, time\nfrom maritime.radio import keying_guard\n"
        "from maritime.radio.drivers.ptt import Cm108Ptt\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\nsignal.signal(signal.SIGHUP, signal.SIG_DFL)\n"
        "with keying_guard.keyed(Cm108Ptt(sys.argv[1], 3), 60):\n print(flush=True)\n time.sleep(50)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, hidraw], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        process.stdout.readline()
        assert hidraw.read_bytes().hex(" ") == "00 00 04 04 00"
        process.send_signal(number)
    assert hidraw.read_bytes().hex(" ") == "00 00 00 04 00"


def test_a_ptt_that_will_not_drop_is_shouted_about():
    class Stuck:
        def key(self, on):
            if not on:
                raise RadioError("unplugged")

    with pytest.raises(RadioError, match="MAY STILL BE KEYED"), keying_guard.keyed(Stuck(), 1):
        pass


URGENT = dsc.AllShipsCall(sender=SHIP, category=dsc.Category.URGENCY, rx=VhfChannel(16))


@pytest.mark.parametrize("call", [ALERT, dsc.cancel(ALERT), URGENT, dsc.frame(TEST_CALL)])
def test_distress_urgency_and_raw_frames_need_a_dummy_load(call):
    with open_radio(LOOP.format("rts")) as radio:
        speaker = Speaker(radio)
        with pytest.raises(RadioError, match="dummy load"):
            radio.send(call)
        assert not speaker.seen
    with open_radio(LOOP.format("rts"), dummy_load=True) as radio:
        speaker = Speaker(radio)
        radio.send(call)
        assert speaker.seen


def test_the_commands_refuse_too(emulate):
    url = emulate("class-d")[1].replace("dummy_load=true", "dummy_load=false")
    assert "--dummy-load" in run("send", url, "distress_alert", "--from", "227005678", status=2).err
    done = run("station", url, "--mmsi", "227005678", stdin=b"distress\nyes\nwait 1\n")
    assert "--dummy-load" in done.err
    assert "sent" not in done.out


@pytest.mark.parametrize("frequency", ["406.025M", "121.5M", "243M"])
def test_nothing_transmits_on_a_beacons_frequency(frequency):
    with open_radio(f"loop://?ptt=rts&frequency={frequency}", dummy_load=True) as radio:
        speaker = Speaker(radio)
        with pytest.raises(RadioError, match="beacon"):
            radio.send_audio([0.0] * 1000)
    assert not speaker.seen
