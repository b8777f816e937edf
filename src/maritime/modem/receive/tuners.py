"""Ways of getting 8 kHz audio out of a stream: one of its channels, or a frequency within its IQ."""

from collections.abc import Sequence

import numpy as np

from maritime.errors import InvalidValue
from maritime.modem.fsk import CENTRE_HZ, HF, VHF, WORKING_RATE, Keying, keying_of
from maritime.modem.modulator import LOWEST_FM_RATE
from maritime.modem.receive.decision import Decision
from maritime.signals import Audio, Channels, Mixer, Oscillator, Resampler, Tape
from maritime.spectrum import Band
from maritime.spectrum._internal import ALL_DSC_HZ

AUDIO_TRANSITION_HZ = 1200  # passes 3400 Hz
FM_RATE = 24_000
FM_WIDTH_HZ = 19_000  # a channel 70 signal, up to 3 kHz off
SIDEBAND_STEP_HZ = 2800  # a sideband tuner hears a little more than this
MOST_FREQUENCIES = 128
HISTORY_S = 80  # a distress attempt on MF/HF, with time to spare


class Tuner:
    """Takes one channel of audio as it is."""

    frequency_hz: int | None = None
    channels = slice(0, 2)  # of the stream

    def __init__(self, rate: float, keyings: Sequence[Keying], channel: int = 0) -> None:
        self._to_audio = Resampler(rate, WORKING_RATE, transition_hz=AUDIO_TRANSITION_HZ)
        self.channels = slice(channel, channel + 1)
        self.keyings, self.rate = keyings, self._to_audio.rate

    def take(self, block: Channels) -> Audio:
        return self.audio(block[:, self.channels])

    def audio(self, block: Channels) -> Audio:
        return self._to_audio.feed(block[:, 0])

    def offset_hz(self, decision: Decision) -> float | None:
        """How far off tune a burst was, or None if it belongs to another tuner."""
        return decision.centre_hz - CENTRE_HZ


class FmTuner(Tuner):
    """Demodulates a VHF channel."""

    def __init__(self, rate: float, offset_hz: float, frequency_hz: int | None) -> None:
        narrower = Resampler(rate, FM_RATE, transition_hz=4000, width_hz=FM_WIDTH_HZ, dtype=np.complex64)
        super().__init__(narrower.rate, [VHF])
        self._mixer, self._fm_rate = Mixer(rate, offset_hz, narrower), narrower.rate
        self._iq = Tape(np.complex64)
        self.frequency_hz = frequency_hz

    def audio(self, block: Channels) -> Audio:
        first = self._iq.end
        self._iq.forget_before(first - 3 * FM_RATE)
        self._iq.append(self._mixer.feed(block))
        iq = self._iq.read(first - 1, self._iq.end - first + 1)
        turns = iq[1:] * iq[:-1].conj()
        # Weighting by amplitude mutes the clicks that an ordinary discriminator makes on weak signals.
        return self._to_audio.feed(np.angle(turns) * np.sqrt(np.abs(turns)))

    def offset_hz(self, decision: Decision) -> float | None:
        """The frequency about which the spectrum is symmetrical. Unlike its mean, noise does not pull that."""
        iq = self._iq.read(round(decision.start * self._fm_rate / self.rate), 8192)
        spectrum = np.fft.fftshift(abs(np.fft.fft(iq)))
        detail = spectrum - np.convolve(spectrum, np.ones(129) / 129, "same")
        symmetry = np.fft.irfft(np.fft.rfft(detail, 2 * len(iq)) ** 2)
        return float((symmetry.argmax() - len(iq)) / 2 * self._fm_rate / len(iq))


class SidebandTuner(Tuner):
    """Puts an MF/HF frequency at 1700 Hz. It keeps only bursts nearer to that than to its `neighbours_hz`."""

    def __init__(
        self, rate: float, offset_hz: float, frequency_hz: int | None, neighbours_hz: Sequence[float], *, named: bool
    ) -> None:
        narrower = Resampler(rate, WORKING_RATE, transition_hz=400, width_hz=3400, dtype=np.complex64)
        self._mixer = Mixer(rate, offset_hz, narrower)
        self._to_audio_band = Oscillator(CENTRE_HZ / narrower.rate)
        self._offset_hz, self._neighbours_hz, self._named = offset_hz, neighbours_hz, named
        self.keyings, self.rate, self.frequency_hz = [HF], narrower.rate, frequency_hz

    def audio(self, block: Channels) -> Audio:
        iq = self._mixer.feed(block)
        return np.real(iq * self._to_audio_band.next(len(iq)))

    def offset_hz(self, decision: Decision) -> float | None:
        heard_hz = self._offset_hz + decision.centre_hz - CENTRE_HZ
        if min(self._neighbours_hz, key=lambda other_hz: abs(other_hz - heard_hz)) != self._offset_hz:
            return None
        return heard_hz - self._offset_hz if self._named else heard_hz


def audio_tuners(rate: float, band: Band | None, channel_count: int) -> list[Tuner]:
    return [Tuner(rate, [keying_of(band)] if band else [VHF, HF], channel) for channel in range(channel_count)]


def iq_tuners(
    rate: float, band: Band | None, centre_hz: float | None, frequencies_hz: Sequence[float], first_channel: int
) -> list[Tuner]:
    tuners = _for_frequencies(rate, band, centre_hz, frequencies_hz)
    for tuner in tuners:
        tuner.channels = slice(first_channel, first_channel + 2)
    return tuners


def _for_frequencies(
    rate: float, band: Band | None, centre_hz: float | None, frequencies_hz: Sequence[float]
) -> list[Tuner]:
    """For the frequencies named; or else the DSC frequencies within reach; or else whatever is near the centre."""
    if len(frequencies_hz) > MOST_FREQUENCIES:
        raise InvalidValue(f"{len(frequencies_hz)} frequencies are too many; the limit is {MOST_FREQUENCIES}")
    if frequencies_hz and centre_hz is None:
        raise InvalidValue("to pick frequencies out of IQ, give the centre frequency that it was recorded at")
    if centre_hz is None:
        return _near_centre(rate, band, None)
    for hz in frequencies_hz:
        if not abs(hz - centre_hz) < rate / 2:
            span = f"{centre_hz - rate / 2:,.0f} to {centre_hz + rate / 2:,.0f} Hz"
            raise InvalidValue(f"{hz:,.0f} Hz is outside the recording, which spans {span}")
    wanted_hz = sorted(set(frequencies_hz)) or [hz for hz in ALL_DSC_HZ if abs(hz - centre_hz) < rate / 2]
    offsets_hz = [hz - centre_hz for hz in wanted_hz]
    tuners: list[Tuner] = [
        FmTuner(rate, offset_hz, round(hz))
        if (band or Band.of(hz)) is Band.VHF
        else SidebandTuner(rate, offset_hz, round(hz), offsets_hz, named=True)
        for hz, offset_hz in zip(wanted_hz, offsets_hz, strict=True)
    ]
    if not frequencies_hz and all(abs(offset_hz) > 2 * SIDEBAND_STEP_HZ for offset_hz in offsets_hz):
        tuners += _near_centre(rate, band or Band.of(centre_hz), round(centre_hz))
    return tuners


def _near_centre(rate: float, band: Band | None, centre_hz: int | None) -> list[Tuner]:
    tuners: list[Tuner] = []
    if band is Band.VHF or (band is None and rate >= LOWEST_FM_RATE):
        tuners.append(FmTuner(rate, 0, centre_hz))
    if band is not Band.VHF:  # the centre may be the signal's, or a dial frequency on either side of it
        offsets_hz = [hz for hz in (0, SIDEBAND_STEP_HZ, -SIDEBAND_STEP_HZ) if abs(hz) < rate / 2]
        tuners += [SidebandTuner(rate, offset_hz, centre_hz, offsets_hz, named=False) for offset_hz in offsets_hz]
    return tuners
