"""Through the real SoapySDR library, and a server that speaks as rtl_tcp does."""

import shutil
import signal
import socket
import struct
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from maritime import beacon, modem

from support import COMMAND, SHIP, TEST_CALL, run, run_json

CALL = ["individual", "--from", "232001234", "--to", "002329999", "--telecommand", "test"]


@pytest.fixture(scope="module")
def plug_ins(tmp_path_factory):
    if not (shutil.which("g++") and Path("/usr/include/SoapySDR").is_dir()):
        pytest.skip("g++ or SoapySDR's headers are not installed")
    folder, source = tmp_path_factory.mktemp("soapy"), Path(__file__).with_name("loopback.cpp")
    subprocess.run(["g++", "-O1", "-shared", "-fPIC", source, "-lSoapySDR", "-o", folder / "libloop.so"], check=True)
    return folder


@pytest.fixture
def sdr(plug_ins, tmp_path, monkeypatch):
    monkeypatch.setenv("SOAPY_SDR_PLUGIN_PATH", str(plug_ins))
    monkeypatch.setenv("SOAPY_SDR_ROOT", str(tmp_path))  # so that no real device's module is loaded
    return f"soapy://driver=loopback,log={tmp_path / 'log'}", lambda: (tmp_path / "log").read_text().splitlines()


def test_a_call_goes_out_and_comes_back(sdr):
    url, log = sdr
    _, heard = run_json("send", f"{url}?tx_gain_db=20", *CALL, "--listen", 2)
    assert (heard["status"], heard["from"], heard["frequency"]) == ("ok", "232001234", 156_525_000)
    sent = [line for line in log() if line.startswith("tx")]
    assert sent == ["tx tune 156465000", "tx gain 20", "tx on 0", "tx off 0", "tx gain -10"]


def test_one_that_cannot_do_both_stops_listening_to_send(sdr):
    url, log = sdr
    assert "25 W can destroy" in run("send", f"{url},half=1", *CALL, "--listen", 0.5).err
    switched = [line[:-2] for line in log() if line.split()[1] in ("on", "off")]
    assert switched == ["rx on", "rx off", "tx on", "tx off", "rx on", "rx off"]


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["monitor", "{}", "--duration", "0.3"], 0),
        (["send", "{}", "distress_alert", "--from", "232001234"], 2),
        (["send", "{}?level_dbm=-30&path_loss_db=60&output_dbm=35", *CALL], 2),
    ],
    ids=["monitor", "no dummy load", "above the ceiling"],
)
def test_its_transmitter_is_left_alone(sdr, arguments, status):
    url, log = sdr
    run(*(each.format(url) for each in arguments), status=status)
    assert not [line for line in log() if line.startswith("tx")]


def test_its_output_goes_off_when_the_process_is_ended(sdr):
    url, log = sdr
    with subprocess.Popen([*COMMAND, "send", f"{url}?frequency=2187.5k", *CALL]) as process:
        while process.poll() is None:
            with suppress(FileNotFoundError):
                if "tx on 0" in log():
                    process.send_signal(signal.SIGTERM)
                    process.wait(10)
            time.sleep(0.05)
    assert process.returncode == 128 + signal.SIGTERM
    assert [line for line in log() if line.startswith("tx")][-2:] == ["tx off 0", "tx gain -10"]


def serve(listener, greeting, commands, make, on_hz):
    """Sends a signal over and over, as it seems from where it is tuned."""
    with suppress(OSError), listener.accept()[0] as client, client.makefile("rb") as incoming:
        client.sendall(greeting + struct.pack(">II", 5, 29))
        while 1 not in commands and (command := incoming.read(5)):
            commands.update([struct.unpack(">BI", command)])
        iq = np.pad(make(rate=commands.get(2, 48_000), iq=True), 100_001)
        iq = iq * np.exp(2j * np.pi * (on_hz - commands.get(1, 0)) / commands.get(2, 1) * np.arange(len(iq)))
        data = np.rint(iq.view(float) * 127 + 127.5).astype(np.uint8).tobytes()
        while True:
            for start in range(0, len(data), 19_201):
                client.sendall(data[start : start + 19_201])
                time.sleep(0.008)


def a_call(**form):
    return modem.modulate(TEST_CALL, **form)


@pytest.fixture
def rtl_tcp():
    with socket.create_server(("127.0.0.1", 0)) as listener:

        def start(greeting=b"RTL0", make=a_call, on_hz=156_525_400):
            threading.Thread(target=serve, args=[listener, greeting, commands := {}, make, on_hz], daemon=True).start()
            return f"rtl-tcp://127.0.0.1:{listener.getsockname()[1]}", commands

        yield start


def test_a_transmitter_is_measured_live_through_rtl_tcp(rtl_tcp):
    url, commands = rtl_tcp()
    (record,) = run_json("measure", f"{url}?rx_gain_db=19.7", "--live", 4)
    assert commands == {2: 960_000, 3: 1, 4: 197, 1: 156_285_000}
    assert record["carrier_error_hz"] == pytest.approx(400, abs=5)
    assert record["modulation_index"] == pytest.approx(2, abs=0.03)


def test_a_beacon_is_checked_through_rtl_tcp(rtl_tcp):
    message = beacon.compose("maritime_user", mmsi=SHIP)
    url, _ = rtl_tcp(make=lambda **form: beacon.modulate(message, **form), on_hz=406_037_000)
    results = run_json("beacon", "check", url, "--mmsi", SHIP, "--duration", 3)
    assert [each["verdict"] for each in results] == ["pass"] * 3
    assert abs(results[2]["evidence"]["figures"]["carrier_error_hz"]["value"]) < 5


def test_another_server_is_refused(rtl_tcp):
    assert "does not greet" in run("monitor", rtl_tcp(b"HTTP")[0], status=2).err
