import numpy as np
import pytest
import soundfile
from scipy import signal

from maritime import Mmsi, Position, beacon, modem

from support import SHARED, needs_shared, run, run_json

SENT, OTHER = "FFFED090127B92922BC02B4968F50450220B", "FFFE2FA0D205F260850F3DC9E0B70B6E4FD7"
RATE = 48_000


def burst(digits=SENT, rate=RATE, baud=400, carrier_s=0.16, rad=1.1, rise_s=150e-6, late_s=0, off_hz=0):
    """T.001, 2.2 and 2.3, apart from the modulator. Its edges are straight."""
    bits = np.array([int(bit) for bit in f"{int(digits, 16):b}"])
    levels = rad * np.r_[0, np.c_[2 * bits - 1, 1 - 2 * bits].ravel()]
    edges_s = carrier_s + np.arange(2 * len(bits)) / (2 * baud) + late_s * (np.diff(levels) < 0)
    corners_s = np.c_[edges_s - rise_s / 1.6, edges_s + rise_s / 1.6].ravel()
    seconds = np.arange(round((carrier_s + len(bits) / baud) * rate)) / rate
    phase = np.interp(seconds, corners_s, np.c_[levels[:-1], levels[1:]].ravel())
    return np.pad(np.exp(1j * phase + 2j * np.pi * off_hz * seconds), rate // 4)


def noisy(iq, ebn0_db, seed=0, rate=RATE):
    noise = np.random.default_rng(seed).standard_normal(2 * len(iq)).view(complex)
    return (iq + noise * np.sqrt(rate / 400 / 10 ** (ebn0_db / 10) / 2)).astype(np.complex64)


def measured(folder, iq, *options, status=0):
    (noisy(iq, 45) / 4).tofile(path := folder / "beacon.cf32")
    return run_json("beacon", "measure", path, "--rate", RATE, *options, status=status)[0]


def failed(record):
    return {name for name, each in record["checks"].items() if each["verdict"] == "fail"}


def test_weak_bursts_off_tune_are_right_or_not_ok():
    counts = {}
    for ebn0_db in (3, 8):
        iq = np.concatenate([burst(rate=12_000, baud=396 + n / 2.5, off_hz=300 * n - 3000) for n in range(20)])
        parts = np.split(noisy(iq, ebn0_db, rate=12_000)[: len(iq) // 20 * 20], 20)
        good = [each.message for part in parts for each in beacon.demodulate(part, rate=12_000) if each.message.ok]
        assert all(each.hex == SENT[6:] and each.self_test for each in good)
        counts[ebn0_db] = len(good)
    assert counts[8] >= 18 > counts[3]


def test_a_self_test_is_taken_to_stop_at_bit_112_only_if_it_surely_does():
    """T.001, 4.5.4, lets a long one stop there."""

    def good(second_field_level, ebn0_db):
        iq = burst(rate=12_000)
        iq[round((0.25 + 0.44) * 12_000) :] *= second_field_level
        heard = [beacon.demodulate(noisy(iq, ebn0_db, seed, 12_000), rate=12_000) for seed in range(20)]
        return [each.message.hex for [each] in heard if each.message.ok]

    assert good(0, 11) == [SENT[6:28]] * 20
    assert set(good(0.6, 8)) == {SENT[6:]}


def test_repeats_combine_and_a_neighbour_is_not_mixed_in():
    pause = np.zeros(49 * 8000)
    iq = np.concatenate([*[burst(OTHER, 8000), pause] * 4, burst(SENT, 8000)])
    heard = [each for each in beacon.demodulate(noisy(iq, 3.5, rate=8000), rate=8000) if each.message.ok]
    assert any(each.repeats > 1 for each in heard)
    assert all(each.message.hex == (OTHER if each.at < 195 else SENT)[6:] for each in heard)


@pytest.mark.parametrize("digits", [SENT, SENT[:28]], ids=["whole", "hiss after bit 112"])
@pytest.mark.parametrize("polarity", [1, -1])
def test_a_receivers_audio(polarity, digits):
    iq = signal.lfilter(*signal.butter(4, 7000, fs=RATE), noisy(burst(digits, off_hz=500), 26))
    [heard] = beacon.demodulate(polarity * np.angle(iq[1:] * iq[:-1].conj()) / 4, rate=RATE)
    assert heard.message.hex == digits[6:]


def test_other_signals_are_not_taken_for_bursts_and_a_weak_burst_is():
    chance = np.random.default_rng(0)
    keyed = modem.modulate_bits(chance.integers(2, size=12_000).tolist(), band="vhf", rate=12_000)
    assert beacon.demodulate(noisy(np.exp(4j * keyed), 20, rate=12_000), rate=12_000) == []
    weak = beacon.demodulate(noisy(np.tile(burst(rate=12_000), 10), 2, rate=12_000), rate=12_000)
    assert len(weak) >= 8


@needs_shared
def test_an_off_air_navtex_broadcast_holds_no_burst():
    path = SHARED / "data/telex/navtex-hamburg-start.flac"
    assert run("beacon", "decode", path).out == ""
    assert "beacon" not in run("decode", path).err


def test_a_burst_on_the_right_of_a_stereo_recording_is_measured(tmp_path):
    iq = noisy(burst(), 45)
    other = np.random.default_rng(0).standard_normal(len(iq) - 1) / 20
    soundfile.write(path := tmp_path / "two.wav", np.c_[other, np.angle(iq[1:] * iq[:-1].conj()) / 4], RATE)
    assert run_json("beacon", "measure", path, "--audio")[0]["hex"] == SENT[6:]


def test_every_channel_of_a_wide_recording():
    iq = burst(rate=240_000, off_hz=-25_000) + burst(OTHER, 240_000, off_hz=-10_000)
    heard = beacon.demodulate(noisy(iq, 20, rate=240_000), rate=240_000, centre_hz=406_050_000)
    assert sorted((round(each.frequency_hz, -3), each.message.hex) for each in heard) == [
        (406_025_000, SENT[6:]),
        (406_040_000, OTHER[6:]),
    ]


@needs_shared
@pytest.mark.parametrize(
    ("name", "digits"),
    [
        ("test-by-radio.wav", "8E3E0425A72AC0626AE5B716C2DB8E"),
        ("national-location.wav", "901A0A804AE001769AC9B4028AA140"),
        ("serial-user.wav", "DDD6AF7252000C8C236CA570017151"),
        ("standard-location-40k.cf32", "8E3301E240298056CF99F61503780B"),
    ],
)
def test_other_peoples_recordings(name, digits):
    options = ["--rate", 40_000] if name.endswith("cf32") else []
    assert {each["hex"] for each in run_json("beacon", "decode", SHARED / "data/beacons" / name, *options)} == {digits}


def test_a_sound_burst_passes(tmp_path):
    record = measured(tmp_path, burst(), "--centre", "406.04M")
    assert record["verdict"] == "pass"
    assert (record["baud"], record["advance_rad"], record["rise_us"]) == pytest.approx((400, 1.1, 150), rel=0.06)


@pytest.mark.parametrize(
    ("fault", "quantity"),
    [
        ({"baud": 406}, "baud"),
        ({"carrier_s": 0.165}, "preamble_s"),
        ({"carrier_s": 0.18}, "length_s"),
        ({"rad": 1.27}, "advance_rad"),
        ({"rad": 0.93}, "delay_rad"),
        ({"rise_s": 330e-6}, "rise_us"),
        ({"late_s": 100e-6}, "asymmetry"),
        ({"off_hz": 6000}, "carrier_error_hz"),
    ],
)
def test_each_fault_of_a_burst_is_caught(tmp_path, fault, quantity):
    assert quantity in failed(measured(tmp_path, burst(**fault), "--centre", "406.04M", status=1))


def test_a_spur_and_a_short_period_are_caught(tmp_path):
    spur = abs(burst()) * 0.1 * np.exp(2j * np.pi * 14_000 / RATE * np.arange(len(burst())))
    assert failed(measured(tmp_path, burst() + spur, status=1)) == {"spectrum_over_limit_db"}
    twice = np.concatenate([burst(OTHER), np.zeros(44 * RATE), burst(OTHER)])
    assert failed(measured(tmp_path, twice, status=1)) == {"repetition_s"}


def homing(high_hz=1500, low_hz=400, sweeps=3, depth=0.95, duty=0.45, wobble_rad=0):
    seconds = np.arange(4 * RATE) / RATE
    cycles = np.cumsum(high_hz - (high_hz - low_hz) * (seconds * sweeps % 1)) / RATE
    envelope = np.where(cycles % 1 < duty, 1, (1 - depth) / (1 + depth))
    return envelope * np.exp(2j * np.pi * 700 * seconds + 1j * wobble_rad * np.sin(2 * np.pi * 150 * seconds))


@pytest.mark.parametrize(
    ("fault", "quantities"),
    [
        ({}, set()),
        ({"high_hz": 1750}, {"sweep_highest_hz"}),
        ({"low_hz": 230}, {"sweep_lowest_hz"}),
        ({"low_hz": 950}, {"sweep_span_hz"}),
        ({"sweeps": 5}, {"sweeps_per_s"}),
        ({"depth": 0.7}, {"depth"}),
        ({"duty": 0.29}, {"duty_cycle"}),
        ({"wobble_rad": 1.2}, {"carrier_share"}),
    ],
)
def test_a_homing_signal(tmp_path, fault, quantities):
    record = measured(tmp_path, homing(**fault), status=int(bool(fault)))
    assert (record["signal"], failed(record)) == ("homing", quantities)
    assert fault or record["verdict"] == "pass"


def test_a_surveyors_check(tmp_path):
    path, listing = tmp_path / "epirb.wav", tmp_path / "list.csv"
    assert "Never transmit" in run("beacon", "encode", "--hex", SENT[6:], "--iq", "-o", path).err
    listing.write_text("MMSI,Hex ID\n257506153,2024F72524FFBFF\n")
    results = run_json("beacon", "check", path, "--mmsi", "257506153", "--registry", listing)
    assert [each["verdict"] for each in results] == ["pass"] * 4
    results = run_json("beacon", "check", path, "--mmsi", "232001234", "--registry", listing, status=1)
    assert [each["case"] for each in results if each["verdict"] == "fail"] == ["beacon.identity", "beacon.registry"]
    options = ["--beacon", path, "--navtex", "virtual://navtex", "--report", tmp_path / "survey.html"]
    run("bench", "virtual://class-d?mmsi=257506153", "--profile", "survey", *options)
    assert all(each in options[-1].read_text() for each in ("beacon.identity", "navtex.message"))


def test_it_is_a_self_test_unless_told_in_so_many_words(tmp_path):
    message = beacon.compose("ship_security", mmsi=Mmsi("232001234"), position=Position(1, 2), self_test=False)
    soundfile.write(path := tmp_path / "a.wav", beacon.modulate(message, iq=False), RATE)
    assert run_json("beacon", "decode", path)[0]["self_test"] is True
    assert "beacon decode" in run("decode", path).err
    run("beacon", "encode", "--hex", OTHER, "-o", path)
    assert "Self-test" in run("beacon", "decode", path).out
    run("beacon", "encode", "--hex", OTHER, "-o", path, "--real-distress-alert")
    assert "DISTRESS ALERT" in run("beacon", "decode", path).out
