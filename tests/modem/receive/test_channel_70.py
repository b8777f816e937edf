"""Channel 70 with its noise at radio frequency. The signals are made here, without the modulator or `fm_channel`."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from maritime import Position, dsc, modem
from maritime.errors import InvalidValue
from maritime.modem import impairments

from support import ALERT, TEST_CALL

CHANNEL_70_HZ = 156_525_000


def on_air(bits, ebn0_db, *, rate=24_000, indices=(2, 2), offset_hz=0, settling_hz=0, jumps=False, seed=0):
    """Phase modulation (M.493-16 Annex 1, 1.3) between two half seconds of noise. `indices` are for bits 0 and 1."""
    chance = np.random.default_rng(seed)
    seconds = np.arange(round(len(bits) * rate / 1200)) / rate
    places = (seconds * 1200).astype(int)
    sent = np.array(bits)[places]
    tone = 2 * np.pi * np.cumsum(np.where(sent, 1300, 2100)) / rate
    tone += chance.uniform(0, 2 * np.pi, len(bits))[places] if jumps else 0
    carrier = 2 * np.pi * np.cumsum(offset_hz + settling_hz * np.exp(-seconds / 0.03)) / rate + chance.uniform(0, 7)
    iq = np.pad(np.exp(1j * (carrier + np.array(indices)[sent] * np.cos(tone))), rate // 2)
    variance = rate / 1200 / 10 ** (ebn0_db / 10)
    return iq + np.sqrt(variance / 2) * chance.standard_normal(2 * len(iq)).view(complex)


def alert(ebn0_db, **options):
    return on_air(dsc.frame(ALERT).bits, ebn0_db, **options)


def count_right(make, *, rate=24_000, tries=10):
    """Each must give one reception, and none may be wrong."""
    heard = [modem.demodulate(make(seed), rate=rate) for seed in range(tries)]
    assert all(len(each) <= 1 for each in heard)
    calls = [each.call for receptions in heard for each in receptions if each.ok]
    assert {(call.sender, call.nature) for call in calls} <= {(ALERT.sender, ALERT.nature)}
    return len(calls)


def discriminated(iq):
    return np.angle(iq[1:] * iq[:-1].conj())


def test_iq_at_6_db():
    def make(seed):
        return alert(6, indices=(1.8 + seed / 25,) * 2, offset_hz=440 * seed - 2000, seed=seed)

    assert count_right(make) >= 9


@pytest.mark.parametrize(("rate", "scale"), [(24_000, 2**14 / np.pi), (48_000, -0.003), (44_100, 0.2)])
def test_a_bare_discriminator_at_7_db_on_any_scale(rate, scale):
    def make(seed):
        iq = alert(7, rate=rate, offset_hz=440 * (seed % 10) - 2000, seed=seed)
        narrowed = signal.lfilter(signal.firwin(63, 11_000, fs=rate), 1, iq) if rate > 24_000 else iq
        return scale * (discriminated(narrowed) + 0.1)

    assert count_right(make, rate=rate, tries=20) >= 18


def test_a_speaker_at_16_db():
    def make(seed):
        narrowed = signal.lfilter(signal.firwin(49, 7500, fs=24_000), 1, alert(16, offset_hz=1500, seed=seed))
        de_emphasised = signal.lfilter([1], [1, -0.95], discriminated(narrowed))
        return signal.lfilter(*signal.butter(2, (300, 3000), "bandpass", fs=24_000), de_emphasised)

    assert count_right(make, tries=20) == 20


def test_five_repeats_at_2_db():
    bits = dsc.Frame(dsc.frame(ALERT).symbols).bits * 5
    for seed in range(3):
        heard = modem.demodulate(on_air(bits, 2, offset_hz=-1234, seed=seed), rate=24_000)
        assert {each.call.sender for each in heard if each.ok} == {ALERT.sender}


@pytest.mark.parametrize(
    ("ebn0_db", "options"),
    [
        (8, {"indices": (1.2, 1.2)}),
        (11, {"indices": (3, 3)}),
        (8, {"indices": (2.4, 2.4)}),  # which leaves no carrier
        (10, {"indices": (2.8, 1.4)}),
        (15, {"indices": (4, 2)}),
        (14, {"settling_hz": 1500}),
        (14, {"jumps": True}),
    ],
)
def test_transmitters_that_are_not_ideal(ebn0_db, options):
    assert count_right(lambda seed: alert(ebn0_db, seed=seed, **options), tries=6) >= 5


@pytest.mark.parametrize("ebn0_db", [7, 14, 25])
@pytest.mark.parametrize(("error_hz", "swapped"), [(7826, False), (-7826, True), (0, True), (500, False)])
def test_a_dongle_50_ppm_out_with_i_and_q_swapped(error_hz, swapped, ebn0_db):
    iq = alert(ebn0_db, rate=250_000, offset_hz=60_000 + error_hz)
    iq = iq.imag + 1j * iq.real if swapped else iq
    (heard,) = modem.demodulate(iq, rate=250_000, centre_hz=CHANNEL_70_HZ - 60_000)
    assert (heard.call.sender, heard.frequency_hz) == (ALERT.sender, CHANNEL_70_HZ)
    assert heard.offset_hz == pytest.approx(error_hz, abs=100)
    assert heard.ebn0_db == pytest.approx(ebn0_db, abs=1.5)


def test_a_weak_call_beside_a_strong_station_and_the_dongles_own_spike():
    iq = alert(7, rate=96_000, offset_hz=900)
    seconds = np.arange(len(iq)) / 96_000
    iq += 30 * np.exp(1j * (2 * np.pi * 25_000 * seconds + 3 * np.sin(2 * np.pi * 800 * seconds))) + 0.5
    (heard,) = modem.demodulate(iq, rate=96_000, centre_hz=CHANNEL_70_HZ)
    assert heard.ok


def test_a_weak_call_straight_after_a_strong_one_on_another_carrier():
    strong = on_air(dsc.frame(TEST_CALL).bits, 30, offset_hz=-1500)[:-11_500] * 10 ** (22 / 20)
    heard = modem.demodulate(np.r_[strong, alert(8, offset_hz=1500)[11_500:]], rate=24_000)
    assert [(each.ok, each.call.kind) for each in heard] == [(True, "individual"), (True, "distress_alert")]


@pytest.mark.parametrize("ebn0_db", [3, 6, 12, 25])
@pytest.mark.parametrize("prepare", [np.asarray, discriminated])
def test_blocks_of_any_size_give_the_same_calls(prepare, ebn0_db):
    samples = prepare(np.concatenate([alert(ebn0_db, offset_hz=700, seed=seed) for seed in range(2)]))
    receiver = modem.Receiver(rate=24_000)
    streamed = [each for part in np.array_split(samples, 157) for each in receiver.feed(part)] + receiver.flush()
    whole = modem.demodulate(samples, rate=24_000)
    assert len(whole) == 2
    assert [each.call for each in streamed] == [each.call for each in whole]


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("rate", [192_000, 1_024_000])
def test_the_dsc_frequencies_of_a_wide_band(rate, swapped):
    seconds = np.arange(9 * rate) / rate
    iq = np.zeros(len(seconds), np.complex64)
    for call, hz in ((ALERT, 8_414_500), (TEST_CALL, 8_436_500)):
        bits = np.array([*dsc.Frame(dsc.frame(call, band="hf").symbols).bits, *[0] * 900])
        tones_hz = hz - 8_400_000 + np.where(bits[(seconds * 100).astype(int)], -85, 85)
        iq += np.exp(2j * np.pi * (np.cumsum(tones_hz / rate) % 1).astype(np.float32))
    heard = modem.demodulate(iq.conj() if swapped else iq, rate=rate, centre_hz=8_400_000)
    found = {(each.call.kind, each.frequency_hz, round(each.offset_hz / 5)) for each in heard}
    assert found == {("distress_alert", 8_414_500, 0), ("individual", 8_436_500, 0)}


def test_the_generator_has_the_index_the_offset_and_the_noise_that_it_is_given():
    tone = np.pad(np.sin(2 * np.pi * 1000 * (np.arange(240_000) + 0.5) / 24_000), (0, 240_000))
    iq = impairments.fm_channel(tone, rate=24_000, ebn0_db=10, index=2, offset_hz=300)
    lines = abs(np.fft.fft(iq[:240_000])[[3000, 13_000, 23_000]]) / 240_000
    assert lines == pytest.approx([0.224, 0.577, 0.353], abs=0.015)  # the Bessel functions of 2
    assert iq[240_000:].var() == pytest.approx(24_000 / 1200 / 10, rel=0.02)


@pytest.mark.parametrize("output", ["iq", "discriminator", "speaker"])
def test_each_output_of_the_generator_decodes(output):
    audio = np.pad(modem.modulate(TEST_CALL, rate=24_000), 12_000)
    samples = impairments.fm_channel(audio, rate=24_000, ebn0_db=17, offset_hz=-900, output=output)
    assert [each.call for each in modem.demodulate(samples, rate=24_000)] == [TEST_CALL]


@pytest.mark.parametrize(
    ("change", "words"), [({"output": "ear"}, "not one of"), ({"rate": 8000}, "16,000"), ({"audio": [0.0]}, "silent")]
)
def test_the_generator_refuses_what_it_cannot_do(change, words):
    with pytest.raises(InvalidValue, match=words):
        impairments.fm_channel(**{"audio": [1.0, -1.0], "rate": 24_000, "ebn0_db": 9} | change)


def test_phasing_alone_after_an_attempt_is_no_sixth_alert():
    bits = dsc.Frame(dsc.frame(ALERT).symbols).bits
    heard = modem.demodulate(on_air(bits * 5 + bits[:140], 3), rate=24_000)
    assert any(each.ok for each in heard)
    assert [each.at for each in heard if each.ok and each.at > 0.5 + 5 * len(bits) / 1200] == []


def test_an_expansion_costs_its_call_nothing():
    for seed in range(12):
        call = replace(ALERT, position=Position(50.1234 + seed / 7, -3.5678 - seed / 11))
        (heard,) = modem.demodulate(on_air(dsc.frame(call).bits, 7, seed=seed), rate=24_000)
        assert heard.ok
        assert heard.confidence > 0.9999


def test_a_recording_with_i_and_q_swapped_is_measured_on_its_own_side(tmp_path):
    alert(40, rate=96_000, offset_hz=25_300).conj().astype(np.complex64).tofile(path := tmp_path / "a.cf32")
    found = modem.measurement.measure_file(path, rate=96_000, centre_hz=CHANNEL_70_HZ - 25_000).quantities
    assert found["carrier_error_hz"].value == pytest.approx(300, abs=10)
    assert found["modulation_index"].value == pytest.approx(2, abs=0.05)
