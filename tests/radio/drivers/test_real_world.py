"""Ports, daemons and sound cards as they really behave."""

import os
import socket
import subprocess
import termios
import threading
import time
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pytest
import serial
from serial import rfc2217

from maritime import modem
from maritime.errors import RadioError
from maritime.protocols import Report, call_sentences
from maritime.radio import open_radio
from maritime.radio.drivers import sound
from maritime.radio.drivers.ports import Port
from maritime.radio.parts import Clock

from support import ALERT, COMMAND, TEST_CALL, needs_program, run

CALL = ["individual", "--from", "232001234", "--to", "002329999", "--telecommand", "test"]


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield SimpleNamespace(accept=server.accept, address=f"127.0.0.1:{server.getsockname()[1]}")


@pytest.mark.parametrize("line", ["rts", "dtr", "-rts"])
def test_a_port_with_no_lines_is_refused_for_ptt(line, listener):
    near, far = os.openpty()
    for port in (f"socket://{listener.address}", os.ttyname(far)):
        done = run("send", f"{port}?ptt={line}&band=vhf&audio_out=socket://{listener.address}", *CALL, status=2)
        assert (done.out, line[-3:].upper() in done.err, "KEYED" in done.err) == ("", True, False)
    os.close(near), os.close(far)


def test_a_line_that_keys_when_low_is_high_before_the_port_opens(monkeypatch):
    kind = type(serial.serial_for_url("loop://"))
    states, opened = [], kind.open
    monkeypatch.setattr(kind, "open", lambda port: (states.append((port.rts, port.dtr)), opened(port)))
    with open_radio("loop://?ptt=-dtr") as radio:
        port = radio._parts.position._serial
        radio._parts.ptt.key(True)
        assert (states, port.dtr) == ([(False, True)], False)


def test_such_a_line_stays_high_after_the_port_closes():
    near, far = os.openpty()
    settings = termios.tcgetattr(far)
    settings[2] |= termios.HUPCL
    termios.tcsetattr(far, termios.TCSANOW, settings)
    Port(os.ttyname(far), 4800, Clock(), idle_high="rts").close()
    assert not termios.tcgetattr(far)[2] & termios.HUPCL
    os.close(near), os.close(far)


@pytest.mark.parametrize("band", ["vhf", "hf"])
def test_a_radio_on_vox_is_keyed_by_the_lead_and_loses_none_of_the_call(band):
    played = []
    with open_radio(f"loop://?ptt=none&band={band}&lead_s=0.4&tail_s=0") as radio:
        radio._parts.audio_out = SimpleNamespace(rate=8000, play=played.append, is_playing=bool, stop=bool)
        radio.send(TEST_CALL)
    assert np.abs(played[0][:3200].reshape(-1, 80)).max(axis=1).min() > 0.4
    assert len(played[0]) == 3200 + len(modem.modulate(TEST_CALL, band=band, rate=8000))
    assert [each.call for each in modem.demodulate(played[0], rate=8000)] == [TEST_CALL]


@contextmanager
def rigctld(*options):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    with subprocess.Popen(["rigctld", "-m", "1", "-T", "127.0.0.1", "-t", str(port), *options]) as process:
        try:
            for _ in range(200):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield f"127.0.0.1:{port}"
        finally:
            process.kill()


def rigctl(address, *words):
    return subprocess.run(["rigctl", "-m", "2", "-r", address, *words], capture_output=True, text=True).stdout.split()


@needs_program("rigctld")
def test_rigctld_that_wants_a_vfo_is_tuned_and_keyed(listener):
    with rigctld("--vfo", "-P", "RIG") as address:
        url = f"rigctld://{address}?frequency=156.525M&ptt=radio&audio_out=socket://{listener.address}"
        assert "sent" in run("send", url, *CALL).out
        with open_radio(f"rigctld://{address}") as radio:
            assert radio.dial_hz() == 156_525_000


@needs_program("rigctld")
def test_rigctld_with_no_ptt_is_refused_without_a_false_alarm(listener):
    with rigctld() as address:
        url = f"rigctld://{address}?band=vhf&ptt=radio&audio_out=socket://{listener.address}"
        done = run("send", url, *CALL, status=2)
    assert ("-P RIG" in done.err, "KEYED" in done.err) == (True, False)


@needs_program("rigctld")
@pytest.mark.parametrize(("before", "after"), [("PKTUSB", "PKTUSB"), ("PKTLSB", "PKTUSB"), ("AM", "USB")])
def test_tuning_keeps_a_data_mode(before, after):
    with rigctld() as address:
        rigctl(address, "M", before, "1800")
        open_radio(f"rigctld://{address}?frequency=8414.5k").close()
        mode, width_hz = rigctl(address, "m")
    assert mode == after
    assert before != after or width_hz == "1800"


def test_rfc2217_delivers_at_once_and_takes_pyserials_options(listener):
    clients = []

    def serve():
        clients.append(client := listener.accept()[0])
        manager = rfc2217.PortManager(serial.serial_for_url("loop://"), SimpleNamespace(write=client.sendall))
        while data := client.recv(999):
            list(manager.filter(data))

    threading.Thread(target=serve, daemon=True).start()
    with open_radio(f"rfc2217://{listener.address}?ign_set_control&timeout=9&baud=38400") as radio:
        clients[0].sendall(b"\r\n" * 1000 + b"".join(each.to_bytes() for each in call_sentences(ALERT)))
        time.sleep(1)
        assert [type(each) for each in radio.listen(0)] == [Report]  # one poll takes all that has come


@pytest.mark.parametrize("interface", ["kvaser", "vector", "ixxat"])
def test_a_can_adapter_without_its_driver_is_one_line(interface):
    assert run("monitor", f"can://{interface}/0", "--duration", "0", status=2).err.count("\n") == 1


def test_one_sound_card_under_several_host_apis_is_not_ambiguous(monkeypatch):
    names = [("Speakers (USB Audio CODEC)", 0), ("Speakers (Realtek)", 0), ("Speakers (USB Audio CODEC)", 1)]
    cards = [{"name": name, "hostapi": api, "max_output_channels": 2} for name, api in names]

    def stream(*, device, **settings):
        if not isinstance(device, int):
            raise ValueError("Multiple output devices found")
        opened.append(device)
        return SimpleNamespace(close=bool)

    library = SimpleNamespace(PortAudioError=OSError, query_devices=lambda: cards, OutputStream=stream)
    monkeypatch.setattr(sound, "sounddevice", lambda: library)
    opened = []
    sound.Playback("usb codec", 8000)
    assert opened == [0]
    with pytest.raises(RadioError, match="Multiple"):
        sound.Playback("Speakers", 8000)


@pytest.mark.parametrize(("workers", "words"), [(0, "no workers"), (1, "lost")])
def test_a_dask_cluster_that_cannot_work_is_one_line(workers, words):
    from distributed import LocalCluster

    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=workers, threads_per_worker=1, **options) as cluster:
        command = [*COMMAND, "simulate", "yacht", "--runs", "5000", "--json", "--scheduler", cluster.scheduler_address]
        environment = os.environ | {"PYTHONUNBUFFERED": "1"}
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=environment)
        process.stdout.readline()
    error = process.communicate(timeout=90)[1]
    assert (process.returncode, words in error, error.count("\n")) == (2, True, 1), error
