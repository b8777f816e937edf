import json
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from maritime import modem
from maritime.errors import UnreadableFile
from maritime.modem import files, impairments

from support import ALERT, SHARED, TEST_CALL, needs_program, needs_shared, run_json


def audio(rate=8000, band="vhf"):
    return np.pad(modem.modulate(ALERT, band=band, rate=rate), rate // 4)


def outcomes(path, **options):
    return [getattr(outcome, "call", outcome) for _, outcome in modem.decode_files([path], **options)]


@pytest.mark.parametrize(
    ("suffix", "subtype", "rate"),
    [
        *(
            ("wav", subtype, 8000)
            for subtype in ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE", "ULAW", "ALAW", "IMA_ADPCM"]
        ),
        *(("wav", "PCM_16", rate) for rate in (11_025, 22_050, 44_100, 96_000, 192_000)),
        ("flac", "PCM_24", 48_000),
        ("ogg", "VORBIS", 44_100),
        ("mp3", "MPEG_LAYER_III", 44_100),
        ("aiff", "PCM_16", 8000),
    ],
)
def test_formats_and_rates(suffix, subtype, rate, tmp_path):
    soundfile.write(path := tmp_path / f"a.{suffix}", audio(rate), rate, subtype)
    assert outcomes(path) == [ALERT]
    assert outcomes(path.rename(tmp_path / "no-suffix")) == [ALERT]


@needs_program("sox")
@pytest.mark.parametrize("options", ["-b 24 -c 2 -r 44100", "-e mu-law", "-e gsm-full-rate"])
def test_files_that_sox_writes(options, tmp_path):
    soundfile.write(tmp_path / "in.wav", audio(band="hf"), 8000)
    subprocess.run(["sox", "in.wav", *options.split(), "out.wav"], cwd=tmp_path, check=True)
    assert outcomes(tmp_path / "out.wav") == [ALERT]


@pytest.mark.parametrize("size", [b"\0\0\0\0", b"\xff\xff\xff\xff", b"\0\x10\0\0"])
def test_a_header_that_was_never_finished(size, tmp_path):
    soundfile.write(path := tmp_path / "a.wav", audio(), 8000)
    data = path.read_bytes()
    path.write_bytes(data[:4] + size + data[8:40] + size + data[44:-1])
    assert outcomes(path) == [ALERT]


def test_sigmf_gives_the_rate_and_frequency(tmp_path):
    iq = impairments.mistune(modem.modulate(ALERT, rate=96_000, iq=True), rate=96_000, offset_hz=25_000)
    (iq.view(np.float32) * 30_000).astype(">i2").tofile(tmp_path / "a.sigmf-data")
    about = {"core:datatype": "ci16_be", "core:sample_rate": 96_000}
    (tmp_path / "a.sigmf-meta").write_text(json.dumps({"global": about, "captures": [{"core:frequency": 156.5e6}]}))
    ((_, heard),) = modem.decode_files([tmp_path / "a.sigmf-meta"])
    assert (heard.call, heard.frequency_hz) == (ALERT, 156_525_000)


@given(changes=st.dictionaries(st.integers(0, 47), st.integers(0, 255), max_size=3), length=st.integers(0, 400))
def test_any_damage_to_a_header_is_an_error_value(changes, length, tmp_path):
    soundfile.write(path := tmp_path / "a.wav", np.zeros(200), 8000)
    path.write_bytes(bytes(changes.get(place, byte) for place, byte in enumerate(path.read_bytes()))[:length])
    assert all(isinstance(outcome, UnreadableFile) for outcome in outcomes(path))


@pytest.fixture
def long_file(tmp_path):
    samples = np.zeros(8000 * 1000, np.float32)
    for start_s, call, band in ((3, ALERT, "vhf"), (595, ALERT, "hf"), (599.9, TEST_CALL, "vhf"), (990, ALERT, "hf")):
        burst = modem.modulate(call, band=band, rate=8000, amplitude=0.1)
        samples[int(start_s * 8000) + 80_000 * (call is TEST_CALL) :][: len(burst)] += burst
    soundfile.write(tmp_path / "long.wav", impairments.add_noise(samples, ebn0_db=12, band="vhf", rate=8000), 8000)
    return tmp_path / "long.wav"


def test_pieces_of_a_long_file_give_what_one_process_does(long_file):
    assert files.PIECE_S == 600  # which the second call lies across
    alone = [heard.to_record() for _, heard in modem.decode_files([long_file])]
    with ThreadPoolExecutor(2) as pool:
        assert [heard.to_record() for _, heard in modem.decode_files([long_file], executor=pool)] == alone
    assert len(alone) == 4
    assert run_json("decode", long_file, "--jobs", 2) == [record | {"source": str(long_file)} for record in alone]


def test_a_dask_cluster(long_file, scheduler):
    assert run_json("decode", long_file, "--scheduler", scheduler) == run_json("decode", long_file)


@needs_shared
def test_every_real_recording():
    folder = SHARED / "data/recordings"
    refined = 0
    for entry in map(json.loads, (folder / "expected.jsonl").read_text().splitlines()):
        records = [heard.to_record() for _, heard in modem.decode_files([folder / entry["file"]]) if heard.ok]
        refined += sum(record["lat"] is not None and "enhanced_position" not in record for record in records)
        for label in entry["calls"]:
            there = [record["symbols"] for record in records if abs(record["at"] - label["at"]) < 0.1]
            assert there == [label["symbols"]], entry["file"]
    assert refined >= 3
