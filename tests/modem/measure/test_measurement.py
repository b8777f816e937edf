"""Signals come from the plain keyer in `support`, whose tones and rate are known exactly."""

import numpy as np
import pytest
import soundfile

from maritime import dsc, modem
from maritime.modem import impairments
from maritime.modem.measurement import measure, measure_file

from support import ALERT, SHARED, TEST_CALL, fsk, needs_shared, run, run_json

NOMINAL = {"vhf": (1200, 1300, 2100, 48_000), "hf": (100, 1615, 1785, 8000)}


def attempt(band, *, ppm=0, one_off_hz=0, zero_off_hz=0, ebn0_db=30, seed=0):
    baud, one_hz, zero_hz, rate = NOMINAL[band]
    bits = dsc.frame(dsc.DistressAlert(sender=ALERT.sender), band=band).bits * 5 + [0]
    tones = {"one_hz": one_hz + one_off_hz, "zero_hz": zero_hz + zero_off_hz}
    signal = fsk(bits, baud=baud * (1 + ppm * 1e-6), rate=rate, **tones)
    return impairments.add_noise(signal, ebn0_db=ebn0_db, band=band, rate=rate, seed=seed), rate


@pytest.mark.parametrize("band", NOMINAL)
@pytest.mark.parametrize(
    ("ppm", "one_off_hz", "zero_off_hz", "failing"),
    [(12, 3.3, -6.1, set()), (-70, 0, 0, {"baud"}), (0, -14, 2, {"one_hz"}), (900, 0, 25, {"baud", "zero_hz"})],
)
def test_tones_to_a_hertz_and_rate_to_15_ppm(band, ppm, one_off_hz, zero_off_hz, failing):
    samples, rate = attempt(band, ppm=ppm, one_off_hz=one_off_hz, zero_off_hz=zero_off_hz)
    found, (baud, one_hz, zero_hz, _) = measure(samples, rate=rate).quantities, NOMINAL[band]
    assert found["one_hz"].value == pytest.approx(one_hz + one_off_hz, abs=1)
    assert found["zero_hz"].value == pytest.approx(zero_hz + zero_off_hz, abs=1)
    assert (found["baud"].value / baud - 1) * 1e6 == pytest.approx(ppm, abs=15)
    assert found["dots"].value == (20 if band == "vhf" else 200)
    assert {name for name, each in found.items() if each.verdict not in ("pass", "skip")} == failing


def test_the_uncertainty_covers_the_truth():
    runs = [measure(attempt("vhf", ppm=10, ebn0_db=12, seed=seed)[0], rate=48_000).quantities for seed in range(12)]
    for name, truth in {"one_hz": 1300, "zero_hz": 2100, "baud": 1200.012}.items():
        assert sum(abs(each[name].value - truth) <= each[name].uncertainty for each in runs) >= 10, name


def test_one_noisy_call_cannot_decide_the_rate():
    noisy = impairments.add_noise(np.pad(modem.modulate(TEST_CALL), 9000), ebn0_db=10, band="vhf", rate=48_000)
    result = measure(noisy, rate=48_000)
    assert (result.verdict, result.quantities["baud"].verdict) == ("undecided", "undecided")


def test_the_recorders_clock_is_allowed_for():
    samples, rate = attempt("vhf", ppm=-100, one_off_hz=-0.13, zero_off_hz=-0.21)  # as a card 100 ppm fast has it
    assert measure(samples, rate=rate).verdict == "fail"
    assert measure(samples, rate=rate, clock_ppm=100).verdict == "pass"
    assert measure(samples, rate=rate, clock_ppm=100, clock_uncertainty_ppm=50).verdict == "undecided"


def test_gaps_and_balance():
    bits = dsc.frame(dsc.DistressAlert(sender=ALERT.sender)).bits
    one = fsk([*bits, bits[-1]], baud=1200, one_hz=1300, zero_hz=2100, rate=48_000, pad_s=0.05)
    spectrum = np.fft.rfft(samples := np.tile(one, 5))
    tilted = np.fft.irfft(spectrum * np.minimum(np.fft.rfftfreq(len(samples), 1 / 48_000) / 2000, 2))
    found = measure(impairments.add_noise(tilted, ebn0_db=35, band="vhf", rate=48_000), rate=48_000).quantities
    assert (found["gap_s"].value, found["gap_s"].verdict) == (pytest.approx(0.1, abs=0.002), "fail")
    assert found["balance_db"].value == pytest.approx(20 * np.log10(2100 / 1300), abs=0.4)


@pytest.mark.parametrize(("index", "error_hz", "verdict"), [(2, 400, "pass"), (1.5, 0, "fail"), (2, -2200, "fail")])
def test_fm_from_iq(index, error_hz, verdict):
    audio, rate = attempt("vhf", ebn0_db=90)
    iq = np.exp(1j * (index * audio / 0.3 + 2 * np.pi * error_hz / rate * np.arange(len(audio))))
    result = measure(impairments.add_noise(iq, ebn0_db=45, band="vhf", rate=rate), rate=rate)
    found = {name: each.value for name, each in result.quantities.items()}
    assert found["carrier_error_hz"] == pytest.approx(error_hz, abs=5)
    assert found["modulation_index"] == pytest.approx(index, abs=0.05)
    assert found["deviation_hz"] == pytest.approx(index * 2100, rel=0.03)
    assert found["bandwidth_99_hz"] == pytest.approx(2 * (index + 1) * 2100, rel=0.2)  # Carson's rule
    assert result.verdict == verdict


def test_ssb_from_iq():
    iq = np.pad(modem.modulate(ALERT, band="hf", rate=12_000, iq=True, attempt=True), 6000)
    iq = iq * np.exp(2j * np.pi * 17 / 12_000 * np.arange(len(iq)))
    found = measure(impairments.add_noise(iq, ebn0_db=50, band="hf", rate=12_000), rate=12_000).quantities
    assert (found["carrier_error_hz"].value, found["carrier_error_hz"].verdict) == (pytest.approx(17, abs=0.5), "fail")
    assert found["bandwidth_99_hz"].value == pytest.approx(304, rel=0.2)  # SM.1138's necessary bandwidth


def test_the_command(tmp_path):
    soundfile.write(tmp_path / "in.wav", *attempt("vhf", one_off_hz=30))
    (record,) = run_json("measure", tmp_path / "in.wav", "--plot", tmp_path / "eye.png", status=1)
    assert (round(record["one_hz"]), round(record["zero_hz"]), record["verdict"]) == (1330, 2100, "fail")
    assert (tmp_path / "eye.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("band", ["vhf", "hf"])
def test_a_stereo_file_is_told_to_be_iq_or_audio(band, tmp_path):
    run("encode", "distress_alert", "--from", ALERT.sender, "--band", band, "--iq", "-o", tmp_path / "iq.wav")
    assert measure_file(tmp_path / "iq.wav").quantities["carrier_error_hz"].value == pytest.approx(0, abs=5)
    audio = np.pad(modem.modulate(ALERT, band=band), 9000)
    soundfile.write(tmp_path / "audio.wav", np.c_[audio, -audio], 48_000)
    assert "carrier_error_hz" not in measure_file(tmp_path / "audio.wav").quantities


def test_live_and_silence():
    (record,) = run_json("measure", "virtual://class-d?distress_at=1", "--live", "6")
    assert (record["verdict"], record["calls"]) == ("pass", 5)
    assert "undecided" in run("measure", "virtual://class-d", "--live", "2").out


@needs_shared
def test_real_transmitters_are_near_their_tones():
    for path in sorted((SHARED / "data/recordings/ch70").glob("*.mp3"))[::8]:
        if found := measure_file(path).quantities:
            assert found["one_hz"].value == pytest.approx(1300, abs=25), path
            assert found["baud"].value == pytest.approx(1200, abs=2), path
