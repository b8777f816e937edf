"""From any recording to the narrow streams that a receiver works on."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from maritime.errors import InvalidValue
from maritime.signals.arrays import IQ_CHANNELS, MOST_CHANNELS, Channels, Samples
from maritime.signals.channelizer import Channel, Channelizer
from maritime.signals.filters import Resampler

LOWEST_RATE, HIGHEST_RATE, MOST_LANES = 2000, 20_000_000, 128
STEP_SAMPLES = 1 << 20
LOUDEST = 1e10  # beyond any sample format, and small enough to square


class Lane(NamedTuple):
    """`frequency_hz` is that of its centre, or of the dial for audio, if it is known."""

    rate: float
    is_iq: bool
    frequency_hz: float | None


class Plan(NamedTuple):
    """What a mode wants: the rate of a lane of IQ and of audio, and the frequencies to look for in a wide recording."""

    iq_rate: float
    audio_rate: float
    usual_hz: Sequence[float]


def may_be_iq(channels: Channels) -> bool:
    """Stereo audio has one signal, and IQ two of like strength."""
    strengths = np.linalg.eigvalsh(channels.T.astype(float) @ channels)
    return len(strengths) == IQ_CHANNELS and bool(strengths[0] > 0.15 * strengths[1])


def as_channels(samples: Samples) -> Channels:
    """From a row of real or complex numbers, or [sample, channel]."""
    if samples.dtype.kind not in "fiuc" or not 1 <= samples.ndim <= (1 if np.iscomplexobj(samples) else 2):
        raise InvalidValue("samples are a row of real or complex numbers, or real [sample, channel]")
    with np.errstate(over="ignore"):
        if np.iscomplexobj(samples):
            return np.ascontiguousarray(samples, np.complex64).view(np.float32).reshape(-1, IQ_CHANNELS)
        return np.asarray(samples[:, None] if samples.ndim == 1 else samples, np.float32)


def require_channel_count(count: int) -> None:
    if not 1 <= count <= MOST_CHANNELS:
        raise InvalidValue(f"{count} channels are beyond the limit of {MOST_CHANNELS}; give [sample, channel]")


class Splitter:
    """Unless `iq` says, two channels are judged by the first sound in them. Audio has a lane for each that differs."""

    def __init__(
        self, plan: Plan, rate: float, *, iq: bool | None, tuned_hz: float | None, frequencies_hz: Sequence[float] = ()
    ):
        if not LOWEST_RATE <= rate <= HIGHEST_RATE:
            raise InvalidValue(
                f"a sample rate of {rate:,} Hz is outside the limits of {LOWEST_RATE:,} to {HIGHEST_RATE:,} Hz"
            )
        self._plan, self._rate, self._iq, self._tuned_hz, self._asked_hz = plan, rate, iq, tuned_hz, frequencies_hz
        self.lanes: list[Lane] = []
        self.silence_s = 0.0  # that came before the first sample of each lane
        self._channelizer: Channelizer | None = None
        self._resamplers: dict[int, Resampler] = {}
        self._width = 1

    def feed_any(self, samples: Samples) -> Iterator[tuple[int, Samples]]:
        """As `feed`, for samples of any kind and length."""
        self._iq = True if np.iscomplexobj(samples) else self._iq
        block = as_channels(samples)
        require_channel_count(block.shape[1])
        if self.lanes and len(block) and block.shape[1] != self._width:
            raise InvalidValue(f"the stream began with {self._width} channels, and now has {block.shape[1]}")
        for first in range(0, len(block), STEP_SAMPLES):
            yield from self.feed(block[first : first + STEP_SAMPLES])

    def feed(self, block: Channels) -> Iterator[tuple[int, Samples]]:
        """The next samples of each lane, by its number."""
        block = np.nan_to_num(block, posinf=0, neginf=0).clip(-LOUDEST, LOUDEST)
        if not self.lanes:
            if not block.any():
                self.silence_s += len(block) / self._rate
                return
            self._begin(block)
        if self._channelizer:
            yield from enumerate(
                self._channelizer.feed(np.ascontiguousarray(block[:, :IQ_CHANNELS]).view(np.complex64)[:, 0])
            )
        for number, (channel, resampler) in enumerate(self._resamplers.items()):
            yield number, resampler.feed(np.ascontiguousarray(block[:, channel]))

    def flush(self) -> Iterator[tuple[int, Samples]]:
        return self.feed(np.zeros((round(0.1 * self._rate), self._width), np.float32))

    def _begin(self, block: Channels) -> None:
        self._width, plan, rate = block.shape[1], self._plan, self._rate
        if self._iq and self._width < IQ_CHANNELS:
            raise InvalidValue("IQ is complex, or has two channels, but these samples have one")
        if not (may_be_iq(block) if self._iq is None else self._iq):
            lane_rate = min(rate, plan.audio_rate)
            for channel in [0] if self._width > 1 and _is_alike(block) else range(self._width):
                self._resamplers[channel] = Resampler(rate, lane_rate, transition_hz=lane_rate / 8)
                self.lanes.append(Lane(self._resamplers[channel].rate, False, self._tuned_hz))
            return
        self._channelizer, lane_rate = Channelizer(rate), min(rate, plan.iq_rate)
        for offset_hz in self._offsets_hz():
            exact = self._channelizer.add(
                Channel(offset_hz, lane_rate, 0.9 * lane_rate if lane_rate < rate else rate, lane_rate / 10)
            )
            self.lanes.append(Lane(exact, True, self._tuned_hz and self._tuned_hz + offset_hz))

    def _offsets_hz(self) -> list[float]:
        if self._asked_hz and not self._tuned_hz:
            raise InvalidValue("to pick a frequency out of IQ, give its centre")
        offsets_hz = [each - (self._tuned_hz or np.inf) for each in self._asked_hz or self._plan.usual_hz]
        spanned = [each for each in offsets_hz if abs(each) < self._rate / 2]
        if self._asked_hz and (len(spanned) < len(offsets_hz) or len(spanned) > MOST_LANES):
            raise InvalidValue(
                f"give at most {MOST_LANES} frequencies, each within {self._rate / 2:,.0f} Hz of the centre"
            )
        return spanned or [0]


def _is_alike(block: Channels) -> bool:
    strengths = np.linalg.eigvalsh(gram := block.T.astype(float) @ block)
    return bool(strengths[-2] < 0.01 * strengths[-1] and gram[0, 0] > 0.1 * strengths[-1])
