"""Real signals, sent to the real command, whose Icom is a pseudo-terminal that this test plays."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
import tty
from contextlib import suppress
from pathlib import Path

import pytest

from maritime.protocols import Sentence

from support import COMMAND

CALL = ["individual", "--from", "232001234", "--to", "002329999", "--telecommand", "test"]


class Icom:
    """Agrees to every setting, and keeps a list of them."""

    def __init__(self):
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        self._audio = socket.create_server(("127.0.0.1", 0))
        self.url = f"ic-m802://{os.ttyname(self._far)}?frequency=2187.5k&ptt=radio"
        self.url += f"&audio_out=socket://127.0.0.1:{self._audio.getsockname()[1]}"
        self.history = []
        threading.Thread(target=self._serve, daemon=True).start()
        threading.Thread(target=self._swallow_audio, daemon=True).start()

    def _serve(self):
        with suppress(OSError), open(self._near, "rb", buffering=0, closefd=False) as lines:
            for line in lines:
                _, _, _, *setting = line.decode().partition("*")[0].split(",")
                self.history.append(tuple(setting))
                os.write(self._near, Sentence("PICOA", ("08", "90", *setting)).to_bytes())

    def _swallow_audio(self):
        with suppress(OSError), self._audio.accept()[0] as client:
            while client.recv(1 << 20):
                pass

    def wait_for(self, **settings):
        until(lambda: settings.items() <= dict(self.history).items())

    def close(self):
        self._audio.close()
        os.close(self._far)


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def icom():
    yield (radio := Icom())
    radio.close()


@pytest.fixture
def start():
    processes = []

    def as_a_shell_would():
        os.setpgrp()
        for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGHUP, signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU):
            signal.signal(number, signal.SIG_DFL)

    def started(*command):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        processes.append(subprocess.Popen(command, preexec_fn=as_a_shell_would, **pipes))
        return processes[-1]

    yield started
    for process in processes:
        process.kill()
        process.communicate()


def is_suspended(process):
    return Path(f"/proc/{process.pid}/stat").read_text().rpartition(") ")[2].startswith("T")


ENDING = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGALRM", "SIGXCPU"]


@pytest.mark.parametrize("name", ENDING)
def test_a_signal_that_ends_a_transmission_unkeys_and_returns_the_radio(name, icom, start):
    process = start(*COMMAND, "send", icom.url, *CALL)
    icom.wait_for(TRX="TX")
    process.send_signal(getattr(signal, name))
    assert process.communicate(timeout=30) == ("", "")
    icom.wait_for(TRX="RX", REMOTE="OFF")


@pytest.mark.parametrize("name", ["SIGTSTP", "SIGTTIN", "SIGTTOU"])
def test_a_suspended_process_is_not_keyed_and_does_not_claim_to_have_sent(name, icom, start):
    process = start(*COMMAND, "send", icom.url, *CALL)
    icom.wait_for(TRX="TX")
    process.send_signal(getattr(signal, name))
    until(lambda: is_suspended(process))
    icom.wait_for(TRX="RX", REMOTE="OFF")
    process.send_signal(signal.SIGCONT)
    out, err = process.communicate(timeout=30)
    assert (process.returncode, out, "cut short" in err) == (2, "", True)
    assert icom.history.count(("TRX", "TX")) == 1


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_while_listening_gives_an_icom_its_watch_back(name, icom, start):
    process = start(*COMMAND, "monitor", icom.url)
    icom.wait_for(REMOTE="ON", MODE="USB")
    process.send_signal(getattr(signal, name))
    assert process.wait(30) == 128 + getattr(signal, name)
    icom.wait_for(REMOTE="OFF")


def test_an_icom_keeps_its_own_watch_while_we_are_suspended_and_is_then_tuned_again(icom, start):
    process = start(*COMMAND, "monitor", icom.url)
    icom.wait_for(MODE="USB")
    time.sleep(0.5)
    process.send_signal(signal.SIGTSTP)
    until(lambda: is_suspended(process))
    icom.wait_for(REMOTE="OFF")
    icom.history.clear()
    process.send_signal(signal.SIGCONT)
    icom.wait_for(REMOTE="ON", TXF="2.185800")
    assert "may have been missed" in process.stderr.readline()


def test_a_program_that_ends_while_a_thread_is_sending_leaves_nothing_keyed(icom, start):
    script = (
        "import sys, threading, time\nfrom maritime import radio\n"
        "rig = radio.open_radio(sys.argv[1], dummy_load=True)\n"
        "threading.Thread(target=rig.send_audio, args=[[0] * 80_000], daemon=True).start()\ntime.sleep(1)"
    )
    assert start(sys.executable, "-c", script, icom.url).wait(30) == 0
    icom.wait_for(TRX="RX", REMOTE="OFF")
    assert ("TRX", "TX") in icom.history
