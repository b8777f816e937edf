"""The ways of getting audio out of channel 70: a discriminator, and for what that cannot read, the carrier."""

import numpy as np

from maritime.dsc._internal import Format
from maritime.modem.fsk import VHF, WORKING_RATE
from maritime.modem.receive.decision import Decision
from maritime.modem.receive.fm import levels, rebuilding
from maritime.modem.receive.fm.carrier import RATE, STEP_SAMPLES
from maritime.modem.receive.fm.synchronous import LATENCY_S, STEP_AUDIO, SynchronousDemodulator
from maritime.modem.receive.tuner import AUDIO_TRANSITION_HZ, Placing, Tuner
from maritime.signals import CACHED_SAMPLES, Audio, Channel, Iq, Resampler, Samples, Tape

TRANSITION_HZ = 2400  # so the sidebands are passed of a signal 8 kHz off, as it is from a dongle 50 ppm out
DISCRIMINATED_HZ = 19_000  # a channel 70 signal, up to 3 kHz off
KEPT_SAMPLES = 3 * RATE
MEASURED_SAMPLES = 6144  # less than the shortest burst
# The tone's share of the power, against the carrier: at an index of 2, and the least from 1.2 to 3.
USUAL_LOSS_DB, MOST_LOSS_DB = 1.8, 6.5
LIMITER_LOSS_DB = 0.5
CLEAN_DB = 15  # above it, distortion sets the audio's figure rather than noise


def fm_channel(offset_hz: float) -> Channel:
    return Channel(offset_hz, RATE, RATE, TRANSITION_HZ)


class _IqTuner(Tuner):
    """`rate` is that of the channel, and `source_rate` that of the stream that it was cut from.

    `iq` is the tape of the tuner before it, where the two share a channel.
    """

    keyings = (VHF,)

    def __init__(self, rate: float, source_rate: float, frequency_hz: int | None, iq: Tape | None = None) -> None:
        self.rate, self.frequency_hz = rate * WORKING_RATE / RATE, frequency_hz
        self._half_width_hz = (min(RATE, source_rate) - TRANSITION_HZ) / 2
        self.iq, self._fills_tape = iq or Tape(np.complex64), iq is None

    def _keep(self, iq: Samples) -> None:
        if self._fills_tape:
            self.iq.forget_before(self.iq.end - KEPT_SAMPLES)
            self.iq.append(iq)

    def _burst(self, decision: Decision) -> Iq:
        return np.asarray(self.iq.read(round(decision.start * RATE / WORKING_RATE), MEASURED_SAMPLES), np.complex64)


class DiscriminatorTuner(_IqTuner):
    """The cheap way, which needs 12 dB but minds nothing that a transmitter does."""

    def __init__(self, rate: float, source_rate: float, frequency_hz: int | None) -> None:
        super().__init__(rate, source_rate, frequency_hz)
        self._narrower = Resampler(RATE, RATE, transition_hz=4000, width_hz=DISCRIMINATED_HZ, dtype=np.complex64)
        self._to_audio = Resampler(RATE, WORKING_RATE, transition_hz=AUDIO_TRANSITION_HZ)
        self._last: Samples = np.zeros(1, np.complex64)

    def audio(self, samples: Samples) -> Audio:
        self._keep(samples)
        iq = np.concatenate([self._last, self._narrower.feed(samples)])
        self._last = iq[-1:]
        pieces = range(0, len(iq), CACHED_SAMPLES // 4)
        steps = [_weighted_steps(iq[start : start + CACHED_SAMPLES // 4 + 1]) for start in pieces]
        return self._to_audio.feed(np.concatenate(steps))

    def place(self, decision: Decision) -> Placing | None:
        offset_hz = levels.centre_hz(iq := self._burst(decision))
        return Placing(offset_hz, levels.ebn0_db(iq, offset_hz, self._half_width_hz))


def _weighted_steps(iq: Samples) -> Audio:
    """Of phase. Weighting by amplitude mutes the clicks that an ordinary discriminator makes on weak signals."""
    turns = iq[1:] * iq[:-1].conj()
    return np.asarray(_angle(turns.real.copy(), turns.imag.copy()) * np.sqrt(np.abs(turns)))


def _angle(x: Audio, y: Audio) -> Audio:
    """To 0.001 rad, by a polynomial about the diagonal. `np.arctan2` takes three times as long."""
    across, up = np.abs(x), np.abs(y)
    slope = (across - up) / (across + up + np.float32(1e-37))
    squared = slope * slope
    from_axis = np.pi / 4 + slope * (0.995354 + squared * (squared * 0.079331 - 0.288679))
    return np.asarray(np.copysign(np.pi / 2 - np.copysign(from_axis, x), y))


class CarrierTuner(_IqTuner):
    """`mirrored` is for a recording whose I and Q may be swapped, and whose channel is then on the other side."""

    latency_s, is_second_try = LATENCY_S, True
    caution = 6.0  # as the recovered carrier wanders, and sometimes slips: `tools/benchmark wrong_calls_fm`

    def __init__(
        self,
        rate: float,
        source_rate: float,
        frequency_hz: int | None,
        iq: Tape | None = None,
        *,
        mirrored: bool = False,
    ) -> None:
        super().__init__(rate, source_rate, frequency_hz, iq)
        self._demodulator, self.mirrored = SynchronousDemodulator(self.iq, self._half_width_hz), mirrored

    def audio(self, samples: Samples) -> Audio:
        carriers_hz = self._demodulator.carriers_hz
        carriers_hz.forget_before(carriers_hz.end - KEPT_SAMPLES // STEP_SAMPLES)
        self._keep(samples.conj() if self.mirrored else samples)
        return self._demodulator.advance()

    def _carrier_hz(self, decision: Decision) -> float:
        steps_hz = self._demodulator.carriers_hz.read(int(decision.start // STEP_AUDIO) + 1, 4)
        found_hz = np.sort(steps_hz[np.isfinite(steps_hz)])
        return float(found_hz[len(found_hz) // 2]) if len(found_hz) else 0.0

    def place(self, decision: Decision) -> Placing | None:
        if self.mirrored and decision.likeliest[0] == Format.ATIS:  # which is sent on any channel but 70
            return None
        offset_hz = self._carrier_hz(decision)
        ebn0_db = levels.ebn0_db(self._burst(decision), offset_hz, self._half_width_hz)
        # The audio bounds it, where a recording has been filtered and has no noise beside the signal.
        return Placing(
            offset_hz, min(ebn0_db, decision.ebn0_db + MOST_LOSS_DB) if decision.ebn0_db < CLEAN_DB else ebn0_db
        )


class RebuiltCarrierTuner(CarrierTuner):
    """For audio that turns out to be a bare discriminator's. Any other costs next to nothing."""

    from_iq = False

    def __init__(self, rate: float) -> None:
        self._resampler = Resampler(rate, RATE, transition_hz=TRANSITION_HZ, dtype=np.complex64)
        super().__init__(self._resampler.rate, rate, None)
        self._source_rate, self._rebuilder = rate, rebuilding.Rebuilder(rate)
        self.is_awake, self.latency_s = False, LATENCY_S + rebuilding.FRAME_S

    def audio(self, samples: Samples) -> Audio:
        iq = self._rebuilder.feed(samples.real)
        self.is_awake, self.origin_s = self._rebuilder.is_bare, self._rebuilder.skipped / self._source_rate
        return super().audio(self._resampler.feed(iq)) if self.is_awake else iq.real

    def place(self, decision: Decision) -> Placing | None:
        return Placing(self._carrier_hz(decision), decision.ebn0_db + USUAL_LOSS_DB + LIMITER_LOSS_DB)
