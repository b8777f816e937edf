import numpy as np
import pytest

from maritime import Band, dsc, modem
from maritime.errors import InvalidValue
from maritime.modem import impairments

from support import ALERT, TEST_CALL, fsk


def fm(call, rate, offset_hz):
    """Phase modulation with an index of 2, made without the modulator."""
    audio = fsk(dsc.frame(call).bits, baud=1200, one_hz=1300, zero_hz=2100, rate=rate, pad_s=0.1) / 0.3
    return np.exp(1j * (2 * audio + 2 * np.pi * offset_hz / rate * np.arange(len(audio))))


@pytest.mark.parametrize("rate", [24_000, 48_000, 250_000])
@pytest.mark.parametrize("offset_hz", [-3000, 0, 3000])
def test_channel_70_off_tune(rate, offset_hz):
    iq = impairments.add_noise(fm(ALERT, rate, offset_hz), ebn0_db=20, band="vhf", rate=rate)  # 8 dB in the channel
    (heard,) = modem.demodulate(iq, rate=rate)
    assert (heard.call, heard.band) == (ALERT, Band.VHF)
    assert heard.offset_hz == pytest.approx(offset_hz, abs=300)


@pytest.mark.parametrize("offset_hz", [-1700, 0, 1400, 1700, 4000])
@pytest.mark.parametrize("stereo", [False, True])
def test_hf_near_the_centre(offset_hz, stereo):
    iq = np.pad(modem.modulate(ALERT, band="hf", rate=12_000, iq=True), 5000)
    iq = impairments.add_noise(
        impairments.mistune(iq, rate=12_000, offset_hz=offset_hz), ebn0_db=12, band="hf", rate=12_000
    )
    (heard,) = modem.demodulate(np.stack([iq.real, iq.imag], axis=1) if stereo else iq, rate=12_000)
    assert (heard.call, heard.inverted) == (ALERT, False)
    assert heard.offset_hz == pytest.approx(offset_hz, abs=2)
    assert heard.ebn0_db == pytest.approx(12, abs=1)


@pytest.mark.parametrize("named_hz", [(), (2_187_500, 2_177_000)])
def test_several_frequencies_in_one_recording(named_hz):
    rate, centre_hz = 48_000, 2_180_000
    iq = np.zeros(10 * rate, complex)
    for call, hz in ((ALERT, 2_187_510), (TEST_CALL, 2_177_000)):
        burst = impairments.mistune(
            modem.modulate(call, band="hf", rate=rate, iq=True), rate=rate, offset_hz=hz - centre_hz
        )
        iq[: len(burst)] += burst
    iq = impairments.add_noise(iq, ebn0_db=70, band="hf", rate=rate)
    heard = modem.demodulate(iq, rate=rate, centre_hz=centre_hz, frequencies_hz=named_hz)
    found = [(each.call, each.frequency_hz, each.band, round(each.offset_hz)) for each in heard]
    assert found == [(TEST_CALL, 2_177_000, Band.MF, 0), (ALERT, 2_187_500, Band.MF, 10)]


def test_a_frequency_outside_the_recording_is_refused():
    with pytest.raises(InvalidValue, match="outside the recording"):
        modem.demodulate(np.zeros(9, complex), rate=48_000, centre_hz=156e6, frequencies_hz=[156_525_000])
