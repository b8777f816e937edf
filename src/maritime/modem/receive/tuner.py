"""Ways of getting 8 kHz audio out of a stream. Those for channel 70 at radio frequency are in `fm`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maritime.modem.fsk import CENTRE_HZ, HF, WORKING_RATE, Keying
from maritime.modem.receive.decision import Decision
from maritime.signals import Audio, Channel, Oscillator, Resampler, Samples

AUDIO_TRANSITION_HZ = 1200  # passes 3400 Hz


class Placing(NamedTuple):
    offset_hz: float  # from the channel
    ebn0_db: float


class Tuner:
    keyings: Sequence[Keying]
    rate: float  # of its audio, exactly
    frequency_hz: int | None = None
    from_iq = True
    mirrored = False  # it takes I and Q to be swapped
    latency_s = 0.0  # by which its audio lags the stream
    origin_s = 0.0  # in the stream, of its first sample
    caution = 1.0  # multiplies the odds against each call that is read from it
    is_awake = True  # or else it has given no audio yet
    is_second_try = False  # at what the tuner before it hears, and only for what that one could not read

    def audio(self, samples: Samples) -> Audio:
        raise NotImplementedError

    def place(self, decision: Decision) -> Placing | None:
        """None if the burst belongs to another tuner."""
        return Placing(decision.centre_hz - CENTRE_HZ, decision.ebn0_db)


class AudioTuner(Tuner):
    """Takes one channel of audio as it is."""

    from_iq = False

    def __init__(self, rate: float, keyings: Sequence[Keying]) -> None:
        self._to_audio = Resampler(rate, WORKING_RATE, transition_hz=AUDIO_TRANSITION_HZ)
        self.keyings, self.rate = keyings, self._to_audio.rate

    def audio(self, samples: Samples) -> Audio:
        return self._to_audio.feed(samples.real)


def sideband_channel(offset_hz: float) -> Channel:
    return Channel(offset_hz, WORKING_RATE, width_hz=3400, transition_hz=400)


class SidebandTuner(Tuner):
    """Puts an MF/HF frequency at 1700 Hz. It keeps only bursts nearer to that than to its `neighbours_hz`.

    `mirrored` is for a recording whose I and Q may be swapped, and whose channel is then on the other side.
    """

    keyings = (HF,)

    def __init__(
        self,
        rate: float,
        offset_hz: float,
        frequency_hz: int | None,
        neighbours_hz: Sequence[float],
        *,
        named: bool = True,
        mirrored: bool = False,
    ) -> None:
        self._to_audio_band = Oscillator(CENTRE_HZ / rate)
        self._offset_hz, self._neighbours_hz, self._named, self.mirrored = offset_hz, neighbours_hz, named, mirrored
        self.rate, self.frequency_hz = rate, frequency_hz

    def audio(self, samples: Samples) -> Audio:
        iq = samples.conj() if self.mirrored else samples
        return np.real(iq * self._to_audio_band.next(len(iq)))

    def place(self, decision: Decision) -> Placing | None:
        heard_hz = self._offset_hz + decision.centre_hz - CENTRE_HZ
        if min(self._neighbours_hz, key=lambda other_hz: abs(other_hz - heard_hz)) != self._offset_hz:
            return None
        if self.mirrored and decision.inverted:  # the right way up in the recording, so truly on the other side
            return None
        return Placing(heard_hz - self._offset_hz if self._named else heard_hz, decision.ebn0_db)
