"""Samples -> receptions."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from maritime.errors import InvalidValue
from maritime.modem.fsk import HIGHEST_AUDIO_RATE, require_rate
from maritime.modem.receive.front_ends import AudioFrontEnd, FrontEnd, IqFrontEnd
from maritime.modem.receive.listener import Listener
from maritime.modem.receive.merging import Merger
from maritime.modem.reception import Reception
from maritime.signals import IQ_CHANNELS, Audio, Channels, Samples, require_channel_count
from maritime.spectrum import Band

STEP_S, STEP_SAMPLES = 120, 1 << 21  # the most that is worked on at once, which bounds the memory
LOUDEST = 1e10  # beyond any sample format, and small enough to square


class Receiver:
    """Finds calls in a stream. Blocks may be of any size, and give the same calls.

    Samples are audio, as one row of numbers or as [sample, channel]; or IQ, as complex numbers. Two channels
    are tried both as audio and as IQ, unless `iq` says which. Without a `band`, both are watched.
    `frequencies_hz` picks channels out of IQ that was recorded around `centre_hz`.
    """

    def __init__(
        self,
        *,
        rate: float,
        band: Band | str | None = None,
        iq: bool | None = None,
        centre_hz: float | None = None,
        frequencies_hz: Sequence[float] = (),
    ) -> None:
        require_rate(rate, iq=iq is not False)
        self._rate, self._band = rate, Band(band) if band else None
        self._iq = True if iq is None and (centre_hz is not None or frequencies_hz) else iq
        self._tuning = centre_hz, tuple(frequencies_hz)
        self._front_ends: list[FrontEnd] = []
        self._listeners: list[Listener] = []
        self._merger = Merger()
        self._channel_count = self._sample_count = 0
        self._flushed = False

    def feed(self, samples: ArrayLike) -> list[Reception]:
        """Take the next block, and return the calls that it completes."""
        if self._flushed:
            raise InvalidValue("this receiver was flushed, which ends its stream; make a new one")
        block = self._as_channels(np.asarray(samples))
        step = min(STEP_SAMPLES, int(STEP_S * self._rate))
        receptions = []
        for first in range(0, len(block), step):
            part = _finite(block[first : first + step])
            self._sample_count += len(part)
            heard = [each for listener, audio in self._tuned(part) for each in listener.hear(audio)]
            if sum(listener.tuner.is_awake for listener in self._listeners) > 1:
                heard = self._merger.merge(heard, self._sample_count / self._rate)
            receptions += sorted(heard, key=lambda reception: reception.end)
        return receptions

    def flush(self) -> list[Reception]:
        """End the stream, and return the calls still in hand. One that was cut off comes out damaged."""
        if self._flushed:
            return []
        self._flushed = True
        latency_s = max((each.latency_s for each in self._front_ends), default=0)
        latency_s += max((each.tuner.latency_s for each in self._listeners if each.tuner.is_awake), default=0)
        silence = np.zeros((int(self._rate * latency_s), self._channel_count), np.float32)
        heard = [each for listener, audio in self._tuned(silence) for each in listener.finish(audio)]
        return sorted(self._merger.merge(heard, np.inf), key=lambda reception: reception.end)

    @property
    def busy(self) -> bool:
        """Whether DSC tones are on the air now, for listen-before-transmit."""
        return any(watch.busy for listener in self._listeners for watch in listener.watches)

    def _tuned(self, block: Channels) -> list[tuple[Listener, Audio]]:
        audios = (audio for front_end in self._front_ends for audio in front_end.take(block))
        return [pair for pair in zip(self._listeners, audios, strict=True) if pair[0].tuner.is_awake]

    def _as_channels(self, samples: Samples) -> Channels:
        """[sample, channel] as float32, with I and Q as two channels."""
        is_complex = np.iscomplexobj(samples)
        if samples.dtype.kind not in "fiuc" or not 1 <= samples.ndim <= (1 if is_complex else 2):
            raise InvalidValue("samples are a row of real or complex numbers, or real [sample, channel]")
        with np.errstate(over="ignore"):
            values = np.ascontiguousarray(samples, np.complex64 if is_complex else np.float32)
        block = values.view(np.float32)
        if samples.ndim == 1:
            block = block.reshape(-1, IQ_CHANNELS if is_complex else 1)
        if len(block) and not self._listeners:
            self._channel_count = block.shape[1]
            self._front_ends = self._front_ends_for(is_complex or self._iq)
            for front_end in self._front_ends:
                first_try = None
                for tuner in front_end.tuners:
                    self._listeners.append(Listener(tuner, self._band, first_try if tuner.is_second_try else None))
                    first_try = first_try if tuner.is_second_try else self._listeners[-1]
        if len(block) and block.shape[1] != self._channel_count:
            raise InvalidValue(f"the stream began with {self._channel_count} channels, and now has {block.shape[1]}")
        return block

    def _front_ends_for(self, iq: bool | None) -> list[FrontEnd]:
        count = self._channel_count
        require_channel_count(count)
        if iq and count % 2:
            raise InvalidValue(f"IQ is complex, or has two channels for each antenna, but these samples have {count}")
        if iq is None and count == IQ_CHANNELS and self._rate > HIGHEST_AUDIO_RATE:
            iq = True
        require_rate(self._rate, iq=bool(iq))
        front_ends: list[FrontEnd] = (
            [] if iq else [AudioFrontEnd(self._rate, self._band, each) for each in range(count)]
        )
        if iq or (iq is None and count == IQ_CHANNELS):
            front_ends += [IqFrontEnd(self._rate, self._band, *self._tuning, each) for each in range(0, count, 2)]
        return front_ends


def demodulate(
    samples: ArrayLike,
    *,
    rate: float,
    band: Band | str | None = None,
    iq: bool | None = None,
    centre_hz: float | None = None,
    frequencies_hz: Sequence[float] = (),
) -> list[Reception]:
    """Every call in a whole recording, in order. The arguments are those of `Receiver`."""
    receiver = Receiver(rate=rate, band=band, iq=iq, centre_hz=centre_hz, frequencies_hz=frequencies_hz)
    return sorted(receiver.feed(samples) + receiver.flush(), key=lambda reception: reception.at)


def _finite(block: Channels) -> Channels:
    with np.errstate(all="ignore"):
        if np.vdot(block, block) < LOUDEST**2:
            return block
    return np.nan_to_num(block, posinf=0, neginf=0).clip(-LOUDEST, LOUDEST)
