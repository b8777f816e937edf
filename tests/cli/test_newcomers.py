"""What people type before they have read the manual."""

import json
import os
import subprocess
from contextlib import suppress
from importlib import metadata

import pytest

from maritime._support import extras

from support import COMMAND, run, run_json


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    (root := tmp_path_factory.mktemp("recordings")).joinpath("may").mkdir()
    run("encode", "distress_alert", "--from", "232001234", "-o", "may/alert.sigmf-meta", "--iq", cwd=root)
    run("navtex", "encode", "--id", "EA39", "TEST", "--rate", 8000, "-o", "navtex.wav", cwd=root)
    run("beacon", "encode", "--mmsi", "232001234", "-o", "may/beacon.wav", cwd=root)
    for name in (".DS_Store", "may/Thumbs.db"):
        (root / name).write_bytes(b"\0\1")
    (root / "radio.toml").write_text('driver = "virtual"\nport = "class-d"')
    os.mkfifo(root / "pipe")
    (root / "may/again").symlink_to(root)
    return root


@pytest.mark.parametrize(
    ("command", "source"),
    [
        ("decode", "may/alert.sigmf-meta"),
        ("telex decode", "navtex.wav"),
        ("navtex decode", "navtex.wav"),
        ("beacon decode", "may/beacon.wav"),
    ],
)
def test_a_folder_stands_for_its_files_and_opens_no_radio_or_pipe(folder, command, source):
    done = run(*command.split(), ".", "--json", cwd=folder)
    assert {json.loads(line)["source"] for line in done.out.splitlines()} == {source}
    assert done.err.count("passed over") == 3
    assert "sigmf-data" not in done.err


def test_a_folder_with_nothing_in_it(tmp_path):
    assert "no files" in run("decode", tmp_path, status=2).err


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        ("decod", "Did you mean 'decode'?"),
        ("registry fleet.xlsx", "check"),
        ("navtex broadcast.wav", "decode, encode, send"),
        ("simulate", "yacht"),
        ("drill", "sinking"),
        ("bench", "virtual://class-d"),
        ("decode rtl-tcp://127.0.0.1", "maritime monitor"),
        ("monitor navtex.wav", "maritime decode"),
        ("measure virtual://class-d", "--duration"),
        ("beacon decode 56E6804002202009655250", "--hex"),
    ],
)
def test_a_natural_mistake_gets_the_next_step(folder, command, advice):
    assert advice in run(*command.split(), status=2, cwd=folder).err


def test_cases_are_listed_before_the_radio_is_joined():
    listed = run_json("bench", "nmea://absent?mmsi=232001234&class=D&band=vhf&sdr=soapy://driver=absent", "--list")
    assert listed == run_json("bench", "virtual://class-d?rf=sdr", "--list")


@pytest.mark.parametrize(
    ("origin", "command"),
    [
        (None, 'pip install ".[plot]"'),
        ({"url": "file:///source", "dir_info": {}}, 'pip install ".[plot]"'),
        ({"url": "file:///m.whl", "archive_info": {}}, 'pip install "maritime[plot] @ file:///m.whl"'),
        (
            {"url": "https://example.org/m", "vcs_info": {"vcs": "git", "requested_revision": "v1", "commit_id": "0"}},
            'pip install "maritime[plot] @ git+https://example.org/m@v1"',
        ),
    ],
)
def test_an_extra_is_installed_from_where_the_package_came(origin, command, tmp_path, monkeypatch):
    """The records are those of PEP 610."""
    if origin:
        (tmp_path / "direct_url.json").write_text(json.dumps(origin))
    monkeypatch.setattr(metadata, "distribution", lambda name: metadata.PathDistribution(tmp_path))
    assert extras.how_to_install("plot").endswith(command)


@pytest.mark.parametrize(
    ("command", "title"),
    [
        ("decode .", "Decoding"),
        ("navtex decode navtex.wav", "Decoding"),
        ("simulate yacht --json", "Simulating"),
        ("simulate yacht --runs 2", "Running"),
        ("coverage yacht --grid 4", "Mapping"),
    ],
)
def test_long_work_shows_progress_on_a_terminal_and_apart_from_its_results(folder, command, title):
    near, far = os.openpty()
    with subprocess.Popen(
        [*COMMAND, *command.split()], cwd=folder, stdout=subprocess.PIPE, stderr=far, env=os.environ | {"TERM": "xterm"}
    ) as process:
        os.close(far)
        shown = b""
        with suppress(OSError), os.fdopen(near, "rb", buffering=0) as terminal:
            while more := terminal.read(4096):
                shown += more
        assert title.encode() in shown
        assert process.stdout.read().decode() == run(*command.split(), cwd=folder).out
