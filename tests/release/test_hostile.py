"""Too much, nothing at all, and the ground giving way: no traceback, and no half-written file."""

import gzip
import signal
import struct
import subprocess
import sys
import time
import zipfile

import numpy as np
import pytest
import soundfile

from maritime import modem
from maritime.cli import COMMANDS

from support import ALERT, COMMAND, run, run_json

resource = pytest.importorskip("resource")
MEMORY_CAP = 1 << 30
STATION = '[[station]]\nmmsi = "232{:06d}"\nposition = [50, -3]\n'
SITE = "[[site]]\nposition = [50, -3]\n"
TRANSMITTER, RECEIVER = (f"[[site.{each}]]\nmhz = 156.8\n" for each in ("transmitter", "receiver"))


def limited(limit, amount, *arguments, cwd):
    def set_limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(limit, (amount, amount))

    done = subprocess.run(
        [*COMMAND, *arguments], cwd=cwd, capture_output=True, text=True, preexec_fn=set_limit, timeout=60
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def wav(rate, channels):
    header = struct.pack("<4sI4s4sIHHIIHH", b"RIFF", 0, b"WAVE", b"fmt ", 16, 1, channels, rate, 0, 2 * channels, 16)
    return header + b"data\xff\xff\xff\xff" + bytes(4000)


def endless_line(path):
    with gzip.open(path, "wb", compresslevel=1) as file:
        file.writelines([b"232001234 " * 100_000] * 100)


def swollen_sheet(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", "")
        with archive.open("xl/worksheets/sheet1.xml", "w") as file:
            file.writelines([bytes(1 << 20)] * 520)


def sparse(path):
    with path.open("wb") as file:
        file.truncate(4 << 30)


def endless_text(path):
    sparse(path)
    with path.open("r+b") as file:
        file.write(b"ZCZC EA39\nTEST\nNNNN\n" * 10_000)


TOO_MUCH = {
    "sample rate": ("decode in", lambda path: path.write_bytes(wav(2_000_000_000, 1)), "rate"),
    "channels": ("decode in", lambda path: path.write_bytes(wav(8000, 1000)), "channel"),
    "raw rate": ("decode in --rate 900M --format cu8", lambda path: path.write_bytes(bytes(1000)), "rate"),
    "written rate": ("encode distress_alert --from 232001234 --rate 900M -o out.wav", lambda path: None, "rate"),
    "stations": (
        "simulate in",
        lambda path: path.write_text("duration = 1\n" + "".join(map(STATION.format, range(10_001)))),
        "10,000",
    ),
    "nesting": ("simulate in", lambda path: path.write_text("duration = " + "[" * 100_000), "TOML"),
    "log size": ("check in", sparse, "limit"),
    "line length": ("registry check in", endless_line, "limit"),
    "spreadsheet": ("registry check in", swollen_sheet, "limit"),
    "NAVTEX text": ("navtex decode in", endless_text, "limit"),
    "telex rate": ("telex decode in", lambda path: path.write_bytes(wav(2_000_000_000, 1)), "rate"),
    "telex length": ("telex encode --file in -o out.wav", lambda path: path.write_text("RY" * 20_000_000), "limit"),
    "NAVTEX length": (
        "navtex encode --id EA39 --file in -o out.wav",
        lambda path: path.write_text("RY" * 20_000_000),
        "limit",
    ),
    "beacon rate": ("beacon decode in --rate 900M --format cu8", lambda path: path.write_bytes(bytes(1000)), "rate"),
    "beacon channels": ("beacon measure in", lambda path: path.write_bytes(wav(8000, 1000)), "channel"),
    "hex": (f"beacon decode --hex {'F' * 100_000}", lambda path: None, "digits"),
    "site file size": ("interference in", sparse, "limit"),
    "transmitters": ("interference in", lambda path: path.write_text(SITE + TRANSMITTER * 41), "limit"),
    "pairs": ("interference in", lambda path: path.write_text((SITE + TRANSMITTER + RECEIVER) * 101), "limit"),
    "drill": (
        "drill in",
        lambda path: path.write_text("duration = 1\n" + "".join(map(STATION.format, range(201)))),
        "200",
    ),
    "bench log": ("compare in in", sparse, "limit"),
    "SigMF metadata": ("decode in.sigmf-meta", lambda path: sparse(path.with_suffix(".sigmf-meta")), "limit"),
    "columns": ("registry check in", lambda path: path.write_text(("232001234," * 5000 + "\n") * 3), "limit"),
}


@pytest.mark.parametrize("name", TOO_MUCH)
def test_beyond_a_limit_it_is_refused_under_a_memory_cap(name, tmp_path):
    command, write, word = TOO_MUCH[name]
    write(tmp_path / "in")
    done = limited(resource.RLIMIT_DATA, MEMORY_CAP, *command.split(), cwd=tmp_path)
    assert (done.returncode, word in done.stderr) == (2, True), done.stderr


READERS = [
    "decode",
    "measure",
    "simulate",
    "check",
    "registry check",
    "encode --from-json",
    "path --heights 9 9 --profile",
    "monitor",
    "telex decode",
    "beacon decode",
    "beacon measure",
    "interference",
    "coverage",
    "drill",
]


@pytest.mark.parametrize("command", READERS)
def test_empty_missing_and_garbled_files(command, tmp_path):
    (tmp_path / "empty.toml").touch()
    (tmp_path / "garbled.toml").write_bytes(np.random.default_rng(0).bytes(3000))
    for name in ("empty.toml", "garbled.toml", "missing.toml", "."):
        done = run(*command.split(), name, cwd=tmp_path, status=2)
        assert (done.out + done.err).strip()


def test_nan_samples_lose_no_call(tmp_path):
    samples = np.r_[np.full(999, np.nan), modem.modulate(ALERT), np.inf, np.zeros(999)]
    soundfile.write(tmp_path / "in.wav", samples, 48_000, "FLOAT")
    assert [each["status"] for each in run_json("decode", tmp_path / "in.wav")] == ["ok"]
    assert run_json("measure", tmp_path / "in.wav")[0]["one_hz"] == pytest.approx(1300, abs=1)


@pytest.fixture
def listing(tmp_path):
    (tmp_path / "list.csv").write_text("mmsi\n" + "".join(f"{2_320_001 + n % 9000}\n" for n in range(60_000)))


@pytest.mark.parametrize(
    "command", ["simulate crowded --json -v", "registry check list.csv --json", "channel --plan hf"]
)
def test_a_closed_pipe_is_quiet(command, tmp_path, listing):
    with subprocess.Popen(
        [*COMMAND, *command.split()], cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize(
    "command",
    [
        "encode distress_alert --from 232001234 -o old.wav",
        "simulate yacht --report old.html",
        "bench virtual://class-d --case reply.test --report old.html",
        "path --heights 10 100 --plot old.png",
        "registry check list.csv -o old.xlsx",
        "registry check list.csv -o old.csv",
        "registry fix list.csv -o old.csv",
    ],
)
def test_a_full_disk_leaves_the_old_file(command, tmp_path, listing):
    (old := tmp_path / command.split()[-1]).write_text("old")
    done = limited(resource.RLIMIT_FSIZE, 2000, *command.split(), cwd=tmp_path)
    assert (done.returncode, old.read_text()) == (2, "old")
    assert {each.name for each in tmp_path.iterdir()} == {old.name, "list.csv"}


def test_ctrl_c_leaves_nothing_half_written(tmp_path, listing):
    command = [*COMMAND, "registry", "check", "list.csv", "-o", "out.xlsx"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE) as process:
        while process.poll() is None and not list(tmp_path.glob(".writing-*/*")):
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)
    assert [each.name for each in tmp_path.iterdir()] == ["list.csv"]


def after(prelude, *arguments):
    program = f"import sys\n{prelude}\nfrom maritime.cli import main\nmain()"
    return subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True, text=True)


@pytest.mark.parametrize("command", ["--help", "mmsi 232001234", "registry check --help"])
def test_these_start_without_numpy(command):
    done = after("sys.modules.update(numpy=None, scipy=None, polars=None)", *command.split())
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    "command",
    [
        "demo",
        "devices",
        "bench virtual://class-d?rf=sdr --case reply.test",
        "reach --from 42,-35 --to 50,-5",
        "telex call",
        "beacon decode --hex 56E6804002202009655250",
        *(f"{name} --help" for name in COMMANDS),
    ],
)
def test_these_need_nothing_that_windows_lacks(command):
    """pyserial picks its own back end, so it is loaded first."""
    prelude = "import serial.tools.list_ports\n"
    prelude += "sys.modules.update(dict.fromkeys('fcntl grp pty pwd resource termios tty'.split()))\n"
    prelude += "import signal\nfor name in 'HUP QUIT TSTP TTIN TTOU CONT PIPE ALRM USR1 USR2'.split():\n"
    prelude += "    delattr(signal, f'SIG{name}')"
    done = after(prelude, *command.split())
    assert done.returncode == 0, done.stderr
