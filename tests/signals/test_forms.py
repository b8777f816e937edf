"""Recordings as SDR programs save them decode with no options."""

from dataclasses import replace

import numpy as np
import pytest
import sigmf

from maritime import Mmsi, dsc, modem
from maritime.modem import impairments

from captures import auxi, chunk, int16, kiwi_wav, sdriq, wav
from support import ALERT, SHARED, TEST_CALL, needs_shared, run, run_json, with_ecc

CH70, MF, HF = 156_525_000, 2_187_500, 8_414_500


def iq(call=ALERT, band="vhf", rate=96_000, offset_hz=25_000):
    samples = np.pad(modem.modulate(call, band=band, rate=rate, iq=True), rate // 4)
    return impairments.mistune(samples, rate=rate, offset_hz=offset_hz).astype(np.complex64)


def audio(band):
    return np.pad(modem.modulate(ALERT, band=band, rate=8000), 2000)


def heard(path, **options):
    return [(each.call, each.frequency_hz, each.band) for _, each in modem.decode_files([path], **options)]


FILES = {
    "baseband_156500000Hz_12-00-00_15-01-2026.wav": (lambda: wav(96_000, 2, chunk(b"data", int16(iq()))), CH70),
    "SDRSharp_20260115_120000Z_156500kHz_IQ.wav": (lambda: wav(96_000, 2, chunk(b"data", int16(iq()))), CH70),
    "audio_2185800Hz_12-00-00_15-01-2026.wav": (lambda: wav(8000, 2, chunk(b"data", int16(audio("mf").repeat(2)))), MF),
    "gqrx_20260115_120000_156500000_96000_fc.raw": (lambda: iq().tobytes(), CH70),
    "gqrx_20260115_120000_8412800.wav": (lambda: wav(8000, 1, chunk(b"data", int16(audio("hf")))), HF),
    "20260115T120000Z_2187500_G4_iq.wav": (lambda: kiwi_wav(iq(band="mf", rate=12_000, offset_hz=0), 12_000), MF),
    "kiwi_2026-01-15T12_00_00Z_8412.80_iq.wav": (
        lambda: kiwi_wav(iq(band="hf", rate=12_000, offset_hz=1700), 12_000),
        HF,
    ),
    "rtl_fm.wav": (lambda: wav(8000, 1, auxi(CH70), chunk(b"data", int16(audio("vhf")))), CH70),
    "hdsdr.wav": (lambda: wav(96_000, 2, auxi(156_500_000), chunk(b"data", int16(iq()))), CH70),
    "16.sdriq": (lambda: sdriq(iq(), 96_000, 156.5e6), CH70),
    "sdrangel-renamed": (lambda: sdriq(iq(), 96_000, 156.5e6, bits=24), CH70),
    "g001_156.5M_96k.cs16": (lambda: int16(iq()), CH70),
}


@pytest.mark.parametrize("name", FILES)
def test_the_call_its_frequency_and_its_band_are_found(name, tmp_path):
    content, hz = FILES[name]
    (tmp_path / name).write_bytes(content())
    assert heard(tmp_path / name) == [(ALERT, hz, {CH70: "vhf", MF: "mf", HF: "hf"}[hz])]


@pytest.mark.parametrize("content", [FILES["16.sdriq"][0], FILES["20260115T120000Z_2187500_G4_iq.wav"][0]])
def test_the_same_from_a_pipe(content):
    assert [each["from"] for each in run_json("decode", "-", stdin=content())] == [str(ALERT.sender)]


def test_a_wrapped_size_that_lands_on_letters_loses_nothing(tmp_path):
    samples = bytes(400) + b"LIST\4\0\0\0" + int16(audio("vhf"))
    (path := tmp_path / "a.wav").write_bytes(wav(8000, 1, chunk(b"data", samples, size=400)))
    assert heard(path) == [(ALERT, None, "vhf")]


def test_a_chunk_after_the_samples_is_not_played(tmp_path):
    (path := tmp_path / "a.wav").write_bytes(
        wav(8000, 1, chunk(b"data", bytes(400)), chunk(b"junk", int16(audio("vhf"))))
    )
    assert heard(path) == []


def write_sigmf(folder, samples, captures, channels=1):
    samples.tofile(folder / "a.sigmf-data")
    about = {"core:datatype": "cf32_le", "core:sample_rate": 96_000, "core:num_channels": channels}
    recording = sigmf.SigMFFile(data_file=folder / "a.sigmf-data", global_info=about)
    for start, hz in captures:
        recording.add_capture(start, {"core:frequency": hz})
    recording.tofile(folder / "a.sigmf-meta")
    return recording


@pytest.mark.parametrize("compression", [None, "gz", "xz", "zip"])
def test_an_archive_that_the_sigmf_package_writes(compression, tmp_path):
    archive = write_sigmf(tmp_path, iq(), [(0, 156.5e6)]).archive(tmp_path / "b", compression=compression)
    assert heard(archive) == [(ALERT, CH70, "vhf")]


def test_each_capture_has_its_own_frequency_and_a_call_may_span_two_at_the_same(tmp_path):
    first, second = iq(), iq(TEST_CALL, "hf", offset_hz=14_500)
    write_sigmf(tmp_path, np.r_[first, second], [(0, 156.5e6), (len(first) // 2, 156.5e6), (len(first), 8.4e6)])
    assert heard(tmp_path / "a.sigmf-meta") == [(ALERT, CH70, "vhf"), (TEST_CALL, HF, "hf")]
    assert heard(tmp_path / "a.sigmf-data", frequencies_hz=[HF]) == [(TEST_CALL, HF, "hf")]
    assert run_json("decode", tmp_path / "a.sigmf-meta")[1]["at"] > len(first) / 96_000


def test_each_channel_of_sigmf_is_heard(tmp_path):
    other = replace(ALERT, sender=Mmsi("227000001"))
    write_sigmf(tmp_path, np.stack([iq(), iq(other)], axis=1), [(0, 156.5e6)], channels=2)
    assert {call for call, _, _ in heard(tmp_path / "a.sigmf-meta")} == {ALERT, other}


def test_the_sigmf_package_accepts_what_encode_writes(tmp_path):
    run("encode", "individual", "--from", "232001234", "--to", "002329999", "--iq", "-o", tmp_path / "a.sigmf-data")
    (recording := sigmf.fromfile(tmp_path / "a.sigmf-meta")).validate()
    assert len(modem.demodulate(recording.read_samples(), rate=recording.sample_rate)) == 1


def test_no_calls_says_what_the_file_was_taken_for_and_what_was_skipped(tmp_path):
    (path := tmp_path / "renamed.wav").write_bytes(wav(96_000, 2, chunk(b"data", int16(iq()))))
    assert "WAV audio or IQ at 96,000 Hz" in (error := run("decode", path).err)
    assert "--centre" in error
    (tmp_path / "notes.txt").write_text("Dear Sir\n")
    assert "text, but in no known form" in run("decode", tmp_path / "notes.txt", status=2).err


def test_a_frequency_in_a_call_settles_its_band():
    call = dsc.decode(with_ecc("120 23 20 1 23 40 100 22 70 5 67 80 100 126 2 4 50 2 4 50 117"))
    assert (call.band, "VHF" in str(call)) == ("hf", False)


SENDERS = {"baseband": "219277923", "gqrx": "002243257", "20260115T120000Z": "636858525", "watch.sigmf": "316329202"}


@needs_shared
def test_the_shared_captures(tmp_path):
    paths = [each for each in (SHARED / "data/faults/captures").iterdir() if each.suffix != ".md"]
    found = {each["source"]: each["from"] for each in run_json("decode", *paths)}
    assert found == {str(each): SENDERS.get(each.name.split("_")[0], "235999006") for each in paths}
