"""Through PyVISA, to a server that keeps a transcript."""

import socket
import threading
from contextlib import suppress

import numpy as np
import pytest

from maritime.errors import RadioError
from maritime.radio import open_radio
from maritime.radio.drivers.tcp_server import Server

from support import ALERT, TEST_CALL

RS, KEYSIGHT = "Rohde&Schwarz,SMA100B,1419.8888K02/0,4.70", "Agilent Technologies, E8257D, US1, C.06"


@pytest.fixture
def generator(monkeypatch):
    monkeypatch.setenv("PYVISA_LIBRARY", "@py")
    listener, audio = socket.create_server(("127.0.0.1", 0)), Server()

    def serve(identity, refused, transcript):
        errors = ['-113,"Undefined header"']
        with suppress(OSError), listener.accept()[0] as client, client.makefile() as lines:
            for line in map(str.strip, lines):
                if line.endswith("?"):
                    answer = identity if line == "*IDN?" else errors.pop() if errors else '+0,"No error"'
                    client.sendall(f"{answer}\n".encode())
                else:
                    transcript.append(line)
                    errors += ['-222,"Data out of range"'] if refused and refused in line else []

    def start(identity, keys="", refused=None):
        threading.Thread(target=serve, args=[identity, refused, transcript := []], daemon=True).start()
        resource = f"TCPIP::127.0.0.1::{listener.getsockname()[1]}::SOCKET"
        return f"loop://?generator={resource}&audio_out={audio.name}&path_loss_db=70{keys}", transcript, audio

    yield start
    listener.close()
    audio.close()


def test_rohde_and_schwarz(generator):
    url, transcript, _ = generator(RS)
    with open_radio(url) as radio:
        assert "Undefined header" in radio._parts.warnings[0]
        radio.send(TEST_CALL)
        assert transcript == [
            *("OUTP OFF", "AM:STAT OFF", "FM:STAT OFF", "PM:STAT OFF", "FREQ:CW 156525000.0", "POW -15.00 dBm"),
            *("PM:SOUR EXT", "PM:DEV 2.000", "PM:STAT ON", "OUTP ON", "OUTP OFF"),
        ]


def test_an_fm_input_gets_pre_emphasis_so_that_both_tones_have_an_index_of_2(generator):
    url, transcript, audio = generator(KEYSIGHT, "&modulation=frequency&dummy_load=true")
    with open_radio(url) as radio:
        for tone_hz in (1300, 2100):
            radio.send_audio(0.5 * np.sin(2 * np.pi * tone_hz / 8000 * np.arange(1600)))
            volts = np.frombuffer(audio.read(), "<i2")[400:1200] / 32767 / 0.5
            assert np.sqrt(2) * volts.std() * 4200 / tone_hz == pytest.approx(2, abs=0.02)
        assert transcript[-6:] == [":FM:DEV 4200", ":FM:STAT ON", *[":OUTPUT ON", ":OUTPUT OFF"] * 2]


@pytest.mark.parametrize(
    ("keys", "refused", "call", "words"),
    [
        ("", "POW", TEST_CALL, "Data out of range"),
        ("&level_dbm=-60", None, TEST_CALL, "ceiling"),
        ("", None, ALERT, "dummy load"),
    ],
)
def test_the_output_stays_off(generator, keys, refused, call, words):
    url, transcript, _ = generator(RS, keys, refused)
    with open_radio(url) as radio, pytest.raises(RadioError, match=words):
        radio.send(call)
    assert "OUTP ON" not in transcript


def test_an_unknown_instrument_is_sent_no_command(generator):
    url, transcript, _ = generator("ACME,power supply,1,1")
    with pytest.raises(RadioError, match="ACME"):
        open_radio(url)
    assert transcript == []
