"""The receiver on what real receivers deliver. Sensitivity itself is measured by tools/benchmark."""

import subprocess
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st

from maritime import Band, Mmsi, Position, dsc, modem
from maritime.errors import InvalidValue
from maritime.identity import AtisNumber
from maritime.modem import impairments

from support import ALERT, COAST, OTHER_SHIP, SHIP, TEST_CALL, bits_of, fsk, needs_program, with_ecc

RATE = 8000
BAUD = {Band.VHF: 1200, Band.HF: 100}
both_bands = pytest.mark.parametrize("band", [Band.VHF, Band.HF])


def noisy(signal, band, ebn0_db, seed=0, rate=RATE):
    return impairments.add_noise(signal, ebn0_db=ebn0_db, band=band, rate=rate, seed=seed)


def on_air(call, band, ebn0_db=15, seed=0, **options):
    return noisy(np.pad(modem.modulate(call, band=band, rate=RATE, **options), RATE // 2), band, ebn0_db, seed)


def keyed(slots, band=Band.VHF, ebn0_db=20):
    return noisy(np.pad(modem.modulate_bits(bits_of(slots), band=band, rate=RATE), RATE // 2), band, ebn0_db)


def calls(samples, rate=RATE, **options):
    return [reception.call for reception in modem.demodulate(samples, rate=rate, **options)]


def hf_at(call, centre_hz, sign=1):
    return fsk(dsc.frame(call, band="hf").bits, baud=100, one_hz=centre_hz - 85 * sign, zero_hz=centre_hz + 85 * sign)


@both_bands
@pytest.mark.parametrize("ebn0_db", [6, 10, 20])
def test_reports_band_time_and_quality(band, ebn0_db):
    (heard,) = modem.demodulate(on_air(ALERT, band, ebn0_db), rate=RATE)
    assert (heard.call, heard.band, heard.ok) == (ALERT, band, True)
    assert heard.at == pytest.approx(0.5 + (20 / 1200 if band is Band.VHF else 2), abs=0.2 / BAUD[band])
    assert heard.ebn0_db == pytest.approx(ebn0_db, abs=1.3)
    assert abs(heard.offset_hz) < BAUD[band] / 60
    assert heard.corrected in {6: range(4, 19), 10: range(12), 20: [0]}[ebn0_db]


@both_bands
@settings(max_examples=5)
@given(size=st.integers(37, 9000), ebn0_db=st.sampled_from([2, 5, 16]), rate=st.sampled_from([8000, 11_025]))
def test_blocks_of_any_size_give_the_same_calls(band, size, ebn0_db, rate):
    sent = [modem.modulate(call, band=band, rate=rate) for call in (ALERT, TEST_CALL, ALERT)]
    audio = noisy(np.pad(np.concatenate(sent), 999), band, ebn0_db, rate=rate)
    receiver = modem.Receiver(rate=rate)
    pieces = [each for start in range(0, len(audio), size) for each in receiver.feed(audio[start : start + size])]
    whole = [each.to_record() for each in modem.demodulate(audio, rate=rate)]
    assert len(whole) == 3
    assert [each.to_record() for each in pieces + receiver.flush()] == whole


@pytest.mark.parametrize(("band", "limit_s"), [(Band.VHF, 0.2), (Band.HF, 2.5)])
@pytest.mark.parametrize("ebn0_db", [5, 20])
@pytest.mark.parametrize(
    "call", [replace(ALERT, position=None), TEST_CALL, dsc.relay(ALERT, sender=OTHER_SHIP, to=COAST)]
)
def test_a_call_is_reported_soon_after_its_last_bit(band, limit_s, ebn0_db, call):
    burst = modem.modulate(call, band=band, rate=RATE)
    audio = noisy(np.pad(burst, (500, 4 * RATE)), band, ebn0_db)
    receiver, step = modem.Receiver(rate=RATE), 40 if band is Band.VHF else 400
    fed = next(end for end in range(step, len(audio), step) if receiver.feed(audio[end - step : end]))
    assert (fed - 500 - len(burst)) / RATE < limit_s


@pytest.mark.parametrize("centre_hz", [390, 811, 1700, 2475, 3310])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("ebn0_db", [6, 50])
def test_hf_tones_anywhere_in_either_sideband(centre_hz, sign, ebn0_db):
    (heard,) = modem.demodulate(noisy(hf_at(ALERT, centre_hz, sign), Band.HF, ebn0_db), rate=RATE)
    assert (heard.call, heard.inverted) == (ALERT, sign < 0)
    assert heard.offset_hz == pytest.approx(centre_hz - 1700, abs=2)


@pytest.mark.parametrize(
    ("apart_hz", "stronger_db", "later_s"), [(500, 0, 0), (350, 6, 1.3), (500, 20, 0.5), (1500, 30, 0)]
)
def test_two_stations_in_one_passband(apart_hz, stronger_db, later_s):
    audio = noisy(np.pad(hf_at(TEST_CALL, 1200), (round(later_s * RATE), 5 * RATE)), Band.HF, 12)
    strong = hf_at(ALERT, 1200 + apart_hz) * 10 ** (stronger_db / 20)
    audio[: len(strong)] += strong
    heard = calls(audio)
    assert len(heard) == 2
    assert set(heard) == {ALERT, TEST_CALL}


@both_bands
@pytest.mark.parametrize("ppm", [-200, 200, 2000])
def test_a_clock_that_is_off(band, ppm):
    relay = dsc.relay(ALERT, sender=OTHER_SHIP, to=COAST)
    audio = impairments.skew_clock(np.pad(modem.modulate(relay, band=band, rate=RATE), 2000), ppm=ppm)
    assert calls(noisy(audio, band, 5 if abs(ppm) < 1000 else 10)) == [relay]


@pytest.mark.parametrize(("per_second", "length_s", "level_db"), [(20, 0.001, 30), (3, 0.02, 20), (0.5, 0.15, 20)])
@pytest.mark.parametrize("seed", range(3))
def test_static_crashes(per_second, length_s, level_db, seed):
    crashes = {"per_second": per_second, "length_s": length_s, "level_db": level_db, "seed": seed}
    assert calls(impairments.add_impulses(on_air(ALERT, Band.HF, 10), rate=RATE, **crashes)) == [ALERT]


@pytest.mark.parametrize(
    ("band", "carrier_hz"),
    [(Band.HF, hz) for hz in (1000, 1500, 1615, 1660, 1700, 1790)] + [(Band.VHF, 1000), (Band.VHF, 2100)],
)
@pytest.mark.parametrize("stronger_db", [0, 10, 20])
def test_a_steady_carrier(band, carrier_hz, stronger_db):
    audio = on_air(ALERT, band, 12)
    audio += 0.5 * 10 ** (stronger_db / 20) * np.sin(2 * np.pi * carrier_hz / RATE * np.arange(len(audio)))
    assert calls(audio) == [ALERT]


@pytest.mark.parametrize("seed", range(4))
def test_fading(seed):
    faded = impairments.fade(np.pad(modem.modulate(TEST_CALL, band="hf", rate=RATE), RATE), rate=RATE, seed=seed)
    assert calls(impairments.add_noise(faded, ebn0_db=14, band="hf", rate=RATE, signal_power=0.125)) == [TEST_CALL]


@both_bands
def test_a_transmitter_that_jumps_phase(band):
    bits, chance = np.array(dsc.frame(TEST_CALL, band=band).bits), np.random.default_rng(0)
    seconds = np.arange(len(bits) * RATE // BAUD[band]) / RATE
    bit = (seconds * BAUD[band]).astype(int)
    tones_hz = 1700 + (1 - 2 * bits[bit]) * (400 if band is Band.VHF else 85)
    audio = np.pad(np.sin(2 * np.pi * (tones_hz * seconds + chance.random(len(bits))[bit])), 2000)
    assert calls(noisy(audio, band, 11)) == [TEST_CALL]


@both_bands
def test_an_attempt_too_weak_for_one_alert_is_read_from_all_five(band):
    heard = modem.demodulate(on_air(replace(ALERT, enhanced_position=False), band, -1, attempt=True), rate=RATE)
    assert not heard[0].ok
    assert heard[-1].repeats > 2
    assert {dsc.encode(each.call, band=band) == dsc.encode(ALERT, band=band) for each in heard if each.ok} == {True}


def test_different_alerts_one_period_apart_are_not_mixed():
    other = dsc.DistressAlert(sender=OTHER_SHIP, position=Position(-12.5, 130.25), enhanced_position=False)
    first = modem.modulate(replace(ALERT, enhanced_position=False), rate=RATE)[:3600]
    audio = np.pad(np.concatenate([first * 4, modem.modulate(other, rate=RATE)]), 2000)
    _, weak = modem.demodulate(
        impairments.add_noise(audio, ebn0_db=1, band="vhf", rate=RATE, signal_power=0.125), rate=RATE
    )
    assert weak.repeats == 1
    assert weak.to_record()["from"] != str(SHIP)


def test_a_strong_attempt_is_five_alerts_and_only_the_last_is_refined():
    heard = modem.demodulate(on_air(ALERT, Band.VHF, attempt=True), rate=RATE)
    assert np.diff([each.at for each in heard]) == pytest.approx([0.45] * 4, abs=0.001)
    assert [each.call.position == ALERT.position for each in heard] == [False] * 4 + [True]


@pytest.mark.parametrize(
    "filter_taps", [[1, -0.95], 0.9 ** np.arange(60)], ids=["raw discriminator", "de-emphasised twice"]
)
@pytest.mark.parametrize("ebn0_db", [6, 30])
def test_vhf_with_a_tilt(filter_taps, ebn0_db):
    assert calls(np.convolve(on_air(ALERT, Band.VHF, ebn0_db), filter_taps)) == [ALERT]


@pytest.mark.parametrize(
    ("before", "clipped_slots"),
    [*product(["silence", "nothing"], [0, 4, 8, 10, 11]), *product(["hiss"], [0, 4, 8, 10])],
)
@pytest.mark.parametrize("call", [ALERT, TEST_CALL])
def test_a_start_clipped_by_squelch(clipped_slots, before, call):
    audio, opens = on_air(call, Band.VHF, 16), 4000 + round((20 + 10 * clipped_slots) * RATE / 1200)
    audio[:opens] = np.random.default_rng(1).normal(0, 0.7 * (before == "hiss"), opens)
    assert calls(audio[opens:] if before == "nothing" else audio) == [call]


@both_bands
def test_a_call_cut_short_is_damaged(band):
    (heard,) = modem.demodulate(modem.modulate(TEST_CALL, band=band, rate=RATE)[: 420 * RATE // BAUD[band]], rate=RATE)
    record = heard.to_record()
    assert (record["status"], record["from"], record["to"], record["ack"]) == ("damaged", str(SHIP), str(COAST), None)


@both_bands
def test_errors_in_one_copy_are_corrected(band):
    slots = dsc.frame(TEST_CALL).slots
    slots[18], slots[29], slots[34] = "1111111111", "0000000000", 77
    (heard,) = modem.demodulate(keyed(slots, band), rate=RATE)
    assert (heard.call, heard.corrected) == (TEST_CALL, 3)


@pytest.mark.parametrize("ebn0_db", [7, 12, 40])
@pytest.mark.parametrize("index", [4, 10, 22])
def test_a_symbol_wrong_in_both_copies_is_never_ok(index, ebn0_db):
    symbols = dsc.encode(TEST_CALL)
    symbols[index] ^= 9
    (heard,) = modem.demodulate(on_air(dsc.Frame(symbols), Band.VHF, ebn0_db), rate=RATE)
    assert not heard.ok


def test_a_digit_pair_lost_in_both_copies_is_not_guessed_from_the_ecc():
    slots = dsc.frame(ALERT).slots
    slots[12 + 2 * 11] = slots[17 + 2 * 11] = "1111111111"
    (heard,) = modem.demodulate(keyed(slots, ebn0_db=30), rate=RATE)
    record = heard.to_record()
    assert (record["status"], record["lat"], record["partial"]) == ("damaged", None, {"position": "150270??31"})


@pytest.mark.parametrize(("call", "ok"), [(ALERT, False), (TEST_CALL, True)])
def test_m493_annex1_4_2_an_alert_needs_its_format_specifier_twice(call, ok):
    slots = dsc.frame(call).slots
    slots[14] = slots[17] = slots[19] = "1111111111"
    assert [each.ok for each in modem.demodulate(keyed(slots), rate=RATE)] == [ok]


@pytest.mark.parametrize(
    "text",
    [
        "120 22 70 05 67 83 100 23 20 01 23 40 126 126 90 87 49 90 82 25 117",
        "120 22 70 05 67 80 108 23 20 01 23 40 118 126 126 126 05 126 126 126 122",
        "116 108 00 23 29 99 90 111 115 90 00 16 127",
        "112 23 20 01 23 40 111 09 99 99 99 99 25 61 113 127",
    ],
)
@pytest.mark.parametrize("ebn0_db", [7, 20])
def test_priors_do_not_invent(text, ebn0_db):
    (heard,) = modem.demodulate(on_air(dsc.Frame(with_ecc(text)), Band.VHF, ebn0_db), rate=RATE)
    assert (heard.to_record()["symbols"], heard.ok) == (with_ecc(text), True)
    assert heard.call.notes


@pytest.mark.parametrize("ebn0_db", [7, 20])
def test_a_long_expansion_and_atis(ebn0_db):
    call = replace(ALERT, expansion=dsc.Expansion(name="SEA BREEZE", speed_kn=4.5, persons_on_board=3))
    atis = dsc.Atis(atis=AtisNumber("9244038075"))
    assert calls(np.concatenate([on_air(each, Band.VHF, ebn0_db) for each in (call, atis)])) == [call, atis]


def test_a_spoilt_expansion_leaves_the_call_to_the_minute():
    slots = dsc.frame(ALERT).slots
    slots[54] = slots[59] = slots[56] = slots[61] = "1111111111"
    (call,) = calls(keyed(slots))
    assert (call.position, call.enhanced_position) == (Position(50.45, -3.516667), False)
    assert "expansion" in call.notes[0]


def test_an_expansion_straight_after_the_ecc():
    frame = dsc.frame(ALERT)
    dx = [125] * 6 + [*frame.symbols, *frame.expansion, 127, 127]
    rx = [*range(111, 103, -1), *frame.symbols, *frame.expansion]
    assert calls(keyed([slot for pair in zip(dx, rx, strict=True) for slot in pair])) == [ALERT]


def test_a_stronger_station_taking_over_is_read_and_the_first_is_not_trusted():
    audio = on_air(TEST_CALL, Band.VHF, 20, amplitude=0.1)
    alert = modem.modulate(ALERT, rate=RATE)
    audio[6200 : 6200 + len(alert)] += alert
    first, second = modem.demodulate(audio, rate=RATE)
    assert (first.ok, second.call) == (False, ALERT)


def test_nothing_is_invented_from_noise_carriers_or_telex():
    chance = np.random.default_rng(3)
    telex = fsk(chance.integers(2, size=6000), baud=100, one_hz=1615, zero_hz=1785)
    packet = fsk(chance.integers(2, size=40_000), baud=1200, one_hz=1300, zero_hz=2100)
    dots = fsk([0, 1] * 1000, baud=100, one_hz=1615, zero_hz=1785)
    audio = np.concatenate([telex, packet, dots, np.sin(np.arange(80_000)), np.zeros(400_000)])
    assert calls(audio) == []
    assert calls(audio + chance.normal(0, 0.2, len(audio))) == []


@needs_program("espeak-ng")
def test_nothing_is_invented_from_speech(tmp_path):
    words = "Mayday relay, all stations, this is the coastguard. One two five, one one one, over. " * 8
    subprocess.run(["espeak-ng", "-w", tmp_path / "speech.wav", words], check=True)
    assert calls(*soundfile.read(tmp_path / "speech.wav")) == []


@pytest.mark.parametrize(
    "spoil", [lambda x: x * 1e-6, lambda x: np.sign(x), lambda x: x * 1e-3 + 0.5, lambda x: x * 2e9]
)
@both_bands
def test_quiet_clipped_offset_or_huge_samples(spoil, band):
    assert calls(spoil(on_air(ALERT, band, 30))) == [ALERT]


def test_samples_that_are_not_numbers_cost_only_themselves():
    audio = on_air(ALERT, Band.VHF)
    audio[[10, 2000, 6000]] = np.nan, 1e38, np.inf
    assert calls(audio) == [ALERT]


@both_bands
@pytest.mark.parametrize("gains", [(1, 0), (0, 1), (1, -1), (1, 1)])
def test_stereo_gives_each_call_once(band, gains):
    audio = on_air(ALERT, band)
    (heard,) = modem.demodulate(np.outer(audio, gains), rate=RATE)
    assert heard.call == ALERT
    assert abs(heard.offset_hz) < 20


def test_stereo_with_a_radio_on_each_side():
    left, right = on_air(ALERT, Band.VHF), on_air(TEST_CALL, Band.VHF)
    assert set(calls(np.stack([left[: len(right)], right], axis=1))) == {ALERT, TEST_CALL}


@both_bands
def test_busy_follows_the_tones(band):
    bit = RATE / BAUD[band]
    burst = modem.modulate(TEST_CALL, band=band, rate=RATE)
    audio = noisy(np.pad(burst, round(300 * bit)), band, 14)
    receiver, busy = modem.Receiver(rate=RATE), {}
    for bits in range(20, int(len(audio) / bit), 20):
        receiver.feed(audio[round((bits - 20) * bit) : round(bits * bit)])
        busy[bits - 300] = receiver.busy
    assert not any(state for bits, state in busy.items() if bits <= 0 or bits > 700)
    assert all(state for bits, state in busy.items() if 100 <= bits <= 640)


@pytest.mark.parametrize(
    ("samples", "options", "words"),
    [
        (np.zeros(9), {"rate": 100}, "sample rate"),
        (np.zeros((2, 900)), {"rate": RATE}, "channels"),
        (np.zeros(9), {"rate": RATE, "iq": True}, "two channels"),
        (["a"], {"rate": RATE}, "numbers"),
        (np.zeros(9), {"rate": RATE, "band": "uhf"}, "not a band"),
    ],
)
def test_mistakes_are_named(samples, options, words):
    with pytest.raises(InvalidValue, match=words):
        modem.demodulate(samples, **options)


def test_the_keying_sideband_of_a_strong_damaged_call_is_not_a_sound_call():
    frame = dsc.frame(replace(TEST_CALL, sender=Mmsi("227990009")), band="hf")
    bits = frame.bits
    for slot in (32, 37, 36, 41):  # two like symbols, so the ECC holds for any two others
        bits[frame.dots + 10 * slot : frame.dots + 10 * slot + 10] = [1, 0] * 5
    (heard,) = modem.demodulate(np.pad(modem.modulate_bits(bits, band="hf", rate=RATE), RATE), rate=RATE)
    assert not heard.ok
    assert abs(heard.offset_hz) < 5
