"""One suite for every driver, against a device on a real pseudo-terminal that is written from the makers' examples."""

import os
import re
import socket
import subprocess
import threading
import time
import tty
from functools import reduce
from operator import xor

import can as python_can
import pytest

from maritime import Position
from maritime.errors import RadioError
from maritime.protocols import Problem, Report, call_sentences, can, to_pgn_129808
from maritime.radio import open_radio

from support import ALERT, TEST_CALL, needs_program

SERIAL = ["nmea", "fsi", "ic-m710", "ic-m700pro", "ic-m802", "ic-m803", "ngt1"]
IDS = {"ic-m710": "01", "ic-m700pro": "02", "ic-m802": "08", "ic-m803": "20"}
TUNERS = ["fsi", *IDS, pytest.param("rigctld", marks=needs_program("rigctld"))]


class Device:
    def __init__(self, driver, folder):
        self.driver, self.path, self.url = driver, folder / "tty", f"{driver}://{folder / 'tty'}"
        self.received, self.settings, self.answers = b"", {}, True
        self.plug()

    def plug(self):
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self.path.symlink_to(os.ttyname(self._far))
        self._plugged, self._thread = True, threading.Thread(target=self._serve)
        self._thread.start()

    def unplug(self):
        self._plugged = False
        self._thread.join()
        self.path.unlink()
        os.close(self._near)
        os.close(self._far)

    def _serve(self):
        done = len(self.received)
        while self._plugged:
            try:
                self.received += os.read(self._near, 4096)
            except BlockingIOError:
                time.sleep(0.005)
            *lines, rest = self.received[done:].split(b"\r\n")
            done = len(self.received) - len(rest)
            for line in lines if self.answers else ():
                self.write(line + b"\r\n")  # some cables echo
                self._answer(line.decode()[1:-3].split(","))

    def _answer(self, fields):
        if fields[:3] == ["PICOA", "90", IDS.get(self.driver)]:
            value = self.settings[fields[3]] = fields[4] if fields[4:] else self.settings[fields[3]]
            self._say(f"PICOA,{fields[2]},90,{fields[3]},{value}")
        elif fields[0] == "CCFSI" and fields[1]:
            self.settings["FSI"] = ",".join(fields[1:])
        elif fields[0] == "CCFSI":
            self._say(f"CTFSI,{self.settings['FSI']}")

    def _say(self, body):
        self.write(f"${body}*{reduce(xor, body.encode()):02X}\r\n".encode())

    def write(self, data):
        os.write(self._near, data)

    def report(self, call, upto=None):
        framed = can.ngt1_frame(can.Message(129808, 1, to_pgn_129808(call)))
        self.write(
            (framed if self.driver == "ngt1" else b"".join(each.to_bytes() for each in call_sentences(call)))[:upto]
        )


class Bus:
    url = "can://virtual/contract"

    def __init__(self):
        self._bus = python_can.Bus(interface="virtual", channel="contract")
        self.unplug = self._bus.shutdown

    def write(self, data):
        self._bus.send(python_can.Message(arbitration_id=0x11FB1001, data=data[:8]))

    def report(self, call, upto=None):
        for frame in can.fast_packets(to_pgn_129808(call))[: upto and upto // 7]:
            self.write(frame)


class Hamlib:
    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as spare:
            port = spare.getsockname()[1]
        self.url = f"rigctld://127.0.0.1:{port}"
        self._process = subprocess.Popen(["rigctld", "-m", "1", "-P", "RIG", "-T", "127.0.0.1", "-t", str(port)])
        for _ in range(200):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    return
            time.sleep(0.02)

    def unplug(self):
        self._process.kill()
        self._process.wait()


@pytest.fixture
def device(request, tmp_path):
    made = {"can": Bus, "rigctld": Hamlib}.get(request.param, lambda: Device(request.param, tmp_path))()
    yield made
    made.unplug()


def until(radio, wanted, seconds=10):
    heard, end_s = [], radio.now_s + seconds
    while not any(map(wanted, heard)) and radio.now_s < end_s:
        heard += radio.listen(0.1)
    return heard


def reports(radio):
    return [each for each in until(radio, lambda each: isinstance(each, Report)) if isinstance(each, Report)]


@pytest.mark.parametrize("device", [*SERIAL, "can"], indirect=True)
def test_noise_and_half_a_message_lose_no_later_call(device):
    with open_radio(device.url) as radio:
        device.write(bytes(range(128, 256)))
        device.report(TEST_CALL, upto=21)
        device.report(ALERT)
        assert [each.values["position"] for each in reports(radio)] == [ALERT.position]


@pytest.mark.parametrize("device", SERIAL, indirect=True)
def test_the_wrong_baud_rate_is_named(device):
    with open_radio(device.url) as radio:
        device.write(b"\x80\xf8\x00\xfe" * 400)
        assert "baud rate" in str(until(radio, lambda each: "baud" in str(each)))


@pytest.mark.parametrize("device", SERIAL, indirect=True)
def test_an_unplugged_port_is_reported_and_reopened(device):
    with open_radio(device.url) as radio:
        device.unplug()
        assert "lost" in str(until(radio, lambda each: isinstance(each, Problem)))
        device.plug()
        assert "is back" in str(until(radio, lambda each: "back" in str(each)))
        device.report(ALERT)
        assert reports(radio)


@pytest.mark.parametrize("device", TUNERS, indirect=True)
def test_tuning_puts_the_dial_1700_hz_low(device):
    with open_radio(f"{device.url}?frequency=2187.5") as radio:
        assert radio.dial_hz() == 2_185_800
        radio.tune(8_414_500)
        assert (radio.dial_hz(), radio.band) == (8_412_800, "hf")
    assert b"TRX" not in getattr(device, "received", b"")


@pytest.mark.parametrize("device", TUNERS[1:], indirect=True)
def test_keying_by_command(device):
    with open_radio(f"{device.url}?ptt=radio") as radio:
        radio._parts.ptt.key(True)
        radio._parts.ptt.key(False)
        radio.tune(2_187_500)
        radio.dial_hz()
    assert isinstance(device, Hamlib) or re.findall(b"TRX,(..)", device.received) == [b"TX", b"RX"]


@pytest.mark.parametrize("device", ["fsi", *IDS], indirect=True)
def test_a_silent_radio_times_out_and_calls_in_the_meantime_are_kept(device, monkeypatch):
    monkeypatch.setattr("maritime.radio.drivers.link.ANSWER_S", 0.05)
    device.answers = False
    with open_radio(device.url) as radio:
        device.report(ALERT)
        with pytest.raises(RadioError, match="does not answer"):
            radio.dial_hz()
        assert reports(radio)


@pytest.mark.parametrize("device", SERIAL[:-1], indirect=True)
def test_a_position_is_fed_once_a_second(device):
    with open_radio(device.url) as radio:
        radio.feed_position(Position(50.5, -1.25))
        until(radio, lambda each: device.received.count(b"RMC") > 1)
    assert b",A,5030.0000,N,00115.0000,W," in device.received


@pytest.mark.parametrize("device", [*SERIAL, "can", TUNERS[-1]], indirect=True)
def test_what_it_cannot_do_is_refused_and_nothing_is_sent(device):
    with open_radio(device.url) as radio:
        assert not radio.capabilities & {"transmit", "receive"}
        with pytest.raises(RadioError, match="`audio` and `ptt`"):
            radio.send(TEST_CALL)
    assert getattr(device, "received", b"") in (b"", can.NGT1_START_UP)
