import subprocess

import numpy as np
import pytest
import soundfile

from maritime import dsc, modem
from maritime.errors import InvalidCall, InvalidValue
from maritime.modem import impairments

from support import ALERT, TEST_CALL, needs_program

SIGNALS = {"vhf": (1200, 1300, 2100), "hf": (100, 1615, 1785)}  # M.493-16 Annex 1, 1.3 and 1.4


@needs_program("minimodem")
@pytest.mark.parametrize(("band", "rate"), [("vhf", 48_000), ("hf", 8000)])
def test_minimodem_reads_the_bits(band, rate, tmp_path):
    baud, one_hz, zero_hz = SIGNALS[band]
    frame = dsc.frame(ALERT, band=band)
    soundfile.write(tmp_path / "a.wav", modem.modulate_bits(frame.bits + [1, 0] * 40, band=band, rate=rate), rate)
    options = f"--rx -q -M {one_hz} -S {zero_hz} --startbits 0 --stopbits 0 --binary-raw 32 -c 0.5 {baud}"
    heard = subprocess.run(["minimodem", "-f", tmp_path / "a.wav", *options.split()], capture_output=True, text=True)
    assert "".join(map(str, frame.bits[frame.dots :])) in heard.stdout.replace("\n", "")


@pytest.mark.parametrize("band", SIGNALS)
@pytest.mark.parametrize("rate", [8000, 11_025, 44_100, 47_999, 192_000])
def test_every_bit_is_the_right_tone_at_the_right_time(band, rate):
    baud, one_hz, zero_hz = SIGNALS[band]
    bits = np.array(dsc.frame(TEST_CALL, band=band).bits)
    audio = modem.modulate(TEST_CALL, band=band, rate=rate, amplitude=1)
    seconds = np.arange(np.ceil(rate / baud), len(bits) * rate // baud) / rate
    bit, tones_hz = (seconds * baud).astype(int), np.where(bits, one_hz, zero_hz)
    cycles = (np.cumsum(tones_hz) - tones_hz)[bit] / baud + tones_hz[bit] * (seconds - bit / baud)
    assert abs(audio[np.rint(seconds * rate).astype(int)] - np.sin(2 * np.pi * cycles)).max() < 1e-5


@pytest.mark.parametrize("band", SIGNALS)
def test_no_clicks_even_between_the_alerts_of_an_attempt(band):
    audio = np.pad(modem.modulate(ALERT, band=band, rate=48_000, attempt=True, amplitude=1), 3)
    assert abs(np.diff(audio, 2)).max() < 1.6 * (2 * np.pi * 2100 / 48_000) ** 2
    bits = 5 * (540 if band == "vhf" else 720) + 180
    assert len(audio) / 48_000 * SIGNALS[band][0] == pytest.approx(bits + 1, abs=0.6)


def test_vhf_iq_has_a_modulation_index_of_2():
    assert abs(np.angle(modem.modulate(ALERT, iq=True)[100:-100])).max() == pytest.approx(2, abs=0.001)


def test_refusals():
    with pytest.raises(InvalidCall, match="only a distress alert"):
        modem.modulate(TEST_CALL, attempt=True)
    with pytest.raises(InvalidCall, match="never sent on"):
        modem.modulate(dsc.decode([112, 112, 23, None]))
    with pytest.raises(InvalidValue, match="sample rate"):
        modem.modulate(ALERT, rate=3000)


def test_noise_has_the_stated_eb_n0_and_follows_its_seed():
    tone = np.pad(np.cos(np.arange(200_000)), 50_000)
    noisy = impairments.add_noise(tone, ebn0_db=7, band="hf", rate=8000, seed=4)
    assert 0.5 * 8000 / (2 * 100 * np.var(noisy - tone)) == pytest.approx(10**0.7, rel=0.01)
    assert (noisy == impairments.add_noise(tone, ebn0_db=7, band="hf", rate=8000, seed=4)).all()


def test_fading_is_rayleigh_with_the_stated_spread():
    gains = impairments.fade(np.ones(400_000, complex), rate=100, delay_s=0, spread_hz=1)
    spectrum, hz = abs(np.fft.fft(gains)) ** 2, np.fft.fftfreq(len(gains), 0.01)
    assert np.mean(abs(gains) ** 2) == pytest.approx(1, rel=0.05)
    assert np.mean(abs(gains) ** 2 < 0.1) == pytest.approx(1 - np.exp(-0.1), rel=0.1)
    assert 2 * np.sqrt(np.average(hz**2, weights=spectrum * (abs(hz) < 5))) == pytest.approx(1, rel=0.05)


def test_mistuning_and_clock_error_move_a_tone():
    tone = np.cos(2 * np.pi * 1000 / 8000 * np.arange(80_000))
    moved = (impairments.mistune(tone, rate=8000, offset_hz=37), impairments.skew_clock(tone, ppm=2000))
    assert [abs(np.fft.rfft(each, 80_000)).argmax() / 10 for each in moved] == [1037, 1002]
