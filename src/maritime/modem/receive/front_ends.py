"""Which tuners a stream needs: for one channel of its audio, or for the frequencies within its IQ."""

from collections.abc import Sequence

import numpy as np

from maritime.errors import InvalidValue
from maritime.modem.fsk import HF, VHF, keying_of
from maritime.modem.modulator import LOWEST_FM_RATE
from maritime.modem.receive.fm.tuners import CarrierTuner, DiscriminatorTuner, RebuiltCarrierTuner, fm_channel
from maritime.modem.receive.tuner import AudioTuner, SidebandTuner, Tuner, sideband_channel
from maritime.signals import IQ_CHANNELS, Audio, Channelizer, Channels
from maritime.spectrum import Band
from maritime.spectrum._internal import ALL_DSC_HZ

SIDEBAND_STEP_HZ = 2800  # a sideband tuner hears a little more than this
MOST_FREQUENCIES = 128
FILTERS_S = 0.02  # of silence, to empty the filters
# A channel this near the centre lies within reach of its own mirror image.
FM_OWN_MIRROR_HZ, SIDEBAND_OWN_MIRROR_HZ = 250, 100


class AudioFrontEnd:
    latency_s = FILTERS_S

    def __init__(self, rate: float, band: Band | None, channel: int) -> None:
        self._channel = channel
        self.tuners: list[Tuner] = [AudioTuner(rate, [keying_of(band)] if band else [VHF, HF])]
        if band in (None, Band.VHF) and rate >= LOWEST_FM_RATE:
            self.tuners.append(RebuiltCarrierTuner(rate))

    def take(self, block: Channels) -> list[Audio]:
        """The next audio of each tuner."""
        return [tuner.audio(block[:, self._channel]) for tuner in self.tuners]


class IqFrontEnd:
    """For the frequencies named; or else the DSC frequencies within reach; or else whatever is near the centre."""

    def __init__(
        self, rate: float, band: Band | None, centre_hz: float | None, frequencies_hz: Sequence[float], channel: int
    ) -> None:
        self._rate, self._channels, self._channelizer = rate, slice(channel, channel + IQ_CHANNELS), Channelizer(rate)
        self._by_channel: list[list[Tuner]] = []
        if len(frequencies_hz) > MOST_FREQUENCIES:
            raise InvalidValue(f"{len(frequencies_hz)} frequencies are too many; the limit is {MOST_FREQUENCIES}")
        if centre_hz is not None:
            self._add_frequencies(band, centre_hz, frequencies_hz)
        elif frequencies_hz:
            raise InvalidValue("to pick frequencies out of IQ, give the centre frequency that it was recorded at")
        else:
            self._add_centre(band, None)
        self.tuners = [tuner for tuners in self._by_channel for tuner in tuners]
        self.latency_s = self._channelizer.latency_s

    def take(self, block: Channels) -> list[Audio]:
        """The next audio of each tuner."""
        channels = self._channelizer.feed(np.ascontiguousarray(block[:, self._channels]).view(np.complex64)[:, 0])
        return [tuner.audio(iq) for iq, tuners in zip(channels, self._by_channel, strict=True) for tuner in tuners]

    def _add_frequencies(self, band: Band | None, centre_hz: float, frequencies_hz: Sequence[float]) -> None:
        reach_hz = self._rate / 2
        for hz in frequencies_hz:
            if not abs(hz - centre_hz) < reach_hz:
                span = f"{centre_hz - reach_hz:,.0f} to {centre_hz + reach_hz:,.0f} Hz"
                raise InvalidValue(f"{hz:,.0f} Hz is outside the recording, which spans {span}")
        wanted_hz = sorted(set(frequencies_hz)) or [hz for hz in ALL_DSC_HZ if abs(hz - centre_hz) < reach_hz]
        offsets_hz = [hz - centre_hz for hz in wanted_hz]
        for hz, offset_hz in zip(wanted_hz, offsets_hz, strict=True):
            if (band or Band.of(hz)) is Band.VHF:
                self._add_fm(offset_hz, round(hz))
            else:
                self._add_sideband(offset_hz, round(hz), offsets_hz)
        if not frequencies_hz and all(abs(offset_hz) > 2 * SIDEBAND_STEP_HZ for offset_hz in offsets_hz):
            self._add_centre(band or Band.of(centre_hz), round(centre_hz))

    def _add_centre(self, band: Band | None, centre_hz: int | None) -> None:
        if band is Band.VHF or (band is None and self._rate >= LOWEST_FM_RATE):
            self._add_fm(0, centre_hz)
        if band is not Band.VHF:  # the centre may be the signal's, or a dial frequency on either side of it
            offsets_hz = [hz for hz in (0, SIDEBAND_STEP_HZ, -SIDEBAND_STEP_HZ) if abs(hz) < self._rate / 2]
            for offset_hz in offsets_hz:
                rate = self._channelizer.add(sideband_channel(offset_hz))
                self._by_channel.append([SidebandTuner(rate, offset_hz, centre_hz, offsets_hz, named=False)])

    def _add_fm(self, offset_hz: float, frequency_hz: int | None) -> None:
        rates = self._channelizer.add(fm_channel(offset_hz)), self._rate
        discriminator = DiscriminatorTuner(*rates, frequency_hz)
        self._by_channel.append([discriminator, CarrierTuner(*rates, frequency_hz, discriminator.iq)])
        if abs(offset_hz) > FM_OWN_MIRROR_HZ:
            self._channelizer.add(fm_channel(-offset_hz))
            self._by_channel.append([CarrierTuner(*rates, frequency_hz, mirrored=True)])

    def _add_sideband(self, offset_hz: float, frequency_hz: int, neighbours_hz: Sequence[float]) -> None:
        rate = self._channelizer.add(sideband_channel(offset_hz))
        self._by_channel.append([SidebandTuner(rate, offset_hz, frequency_hz, neighbours_hz)])
        if abs(offset_hz) > SIDEBAND_OWN_MIRROR_HZ:
            self._channelizer.add(sideband_channel(-offset_hz))
            self._by_channel.append([SidebandTuner(rate, offset_hz, frequency_hz, neighbours_hz, mirrored=True)])


FrontEnd = AudioFrontEnd | IqFrontEnd
