"""Samples -> receptions."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from maritime import dsc
from maritime.errors import InvalidValue
from maritime.modem.fsk import HIGHEST_AUDIO_RATE, VHF, WORKING_RATE, keying_of, require_rate
from maritime.modem.receive.decision import Decision
from maritime.modem.receive.merging import Merger
from maritime.modem.receive.tuners import HISTORY_S, Tuner, audio_tuners, iq_tuners
from maritime.modem.receive.watch import Watch
from maritime.modem.reception import Reception
from maritime.signals import IQ_CHANNELS, Audio, Channels, Samples, Tape
from maritime.spectrum import Band

MOST_CHANNELS = 8
STEP_S, STEP_SAMPLES = 60, 1 << 21  # the most that is worked on at once, which bounds the memory
RECENT_VHF_CALLS = 20  # more than fit in the time that the MF/HF watch lags by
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
        self._listeners: list[_Listener] = []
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
            heard = [each for listener in self._listeners for each in listener.hear(listener.tuner.take(part))]
            if len(self._listeners) > 1:
                heard = self._merger.merge(heard, self._sample_count / self._rate)
            receptions += sorted(heard, key=lambda reception: reception.end)
        return receptions

    def flush(self) -> list[Reception]:
        """End the stream, and return the calls still in hand. One that was cut off comes out damaged."""
        if self._flushed:
            return []
        self._flushed = True
        silence = np.zeros((int(self._rate / 50), self._channel_count), np.float32)  # to empty the filters
        heard = [each for listener in self._listeners for each in listener.finish(listener.tuner.take(silence))]
        return sorted(self._merger.merge(heard, np.inf), key=lambda reception: reception.end)

    @property
    def busy(self) -> bool:
        """Whether DSC tones are on the air now, for listen-before-transmit."""
        return any(watch.busy for listener in self._listeners for watch in listener.watches)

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
            self._listeners = [_Listener(tuner, self._band) for tuner in self._tuners(is_complex or self._iq)]
        if len(block) and block.shape[1] != self._channel_count:
            raise InvalidValue(f"the stream began with {self._channel_count} channels, and now has {block.shape[1]}")
        return block

    def _tuners(self, iq: bool | None) -> list[Tuner]:
        count = self._channel_count
        if not 1 <= count <= MOST_CHANNELS:
            raise InvalidValue(f"{count} channels are beyond the limit of {MOST_CHANNELS}; give [sample, channel]")
        if iq and count % 2:
            raise InvalidValue(f"IQ is complex, or has two channels for each antenna, but these samples have {count}")
        if iq is None and count == IQ_CHANNELS and self._rate > HIGHEST_AUDIO_RATE:
            iq = True
        require_rate(self._rate, iq=bool(iq))
        tuners = [] if iq else audio_tuners(self._rate, self._band, count)
        if iq or (iq is None and count == IQ_CHANNELS):
            for channel in range(0, count, 2):
                tuners += iq_tuners(self._rate, self._band, *self._tuning, channel)
        return tuners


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


class _Listener:
    """One tuner, and a watch on each band that its audio may hold."""

    def __init__(self, tuner: Tuner, band: Band | None) -> None:
        self.tuner, self._band, self._tape = tuner, band, Tape()
        self.watches = [Watch(self._tape, keying) for keying in tuner.keyings]
        self._vhf_spans: list[tuple[float, float]] = []

    def hear(self, audio: Audio) -> list[Reception]:
        self._tape.forget_before(self._tape.end - HISTORY_S * WORKING_RATE)
        self._tape.append(audio)
        found = []
        for watch in self.watches:  # VHF first: its calls are over long before the MF/HF watch looks there
            decisions = watch.advance(() if watch.keying is VHF else self._vhf_spans)
            found += [self._reception(decision, watch.keying.band) for decision in decisions]
            if watch.keying is VHF:
                spans = [
                    (each.start, each.start + 10 * each.slots * VHF.bit_samples) for each in decisions if each.sure
                ]
                self._vhf_spans = self._vhf_spans[-RECENT_VHF_CALLS:] + spans if spans else self._vhf_spans
        return [reception for reception in found if reception]

    def finish(self, audio: Audio) -> list[Reception]:
        receptions, end = self.hear(audio), self._tape.end
        while behind := [watch.keying for watch in self.watches if not watch.is_done_with(end)]:
            self.watches = [watch for watch in self.watches if watch.keying in behind]
            receptions += self.hear(np.zeros(round(400 * min(keying.bit_samples for keying in behind)), np.float32))
        return receptions

    def _reception(self, decision: Decision, band: Band) -> Reception | None:
        offset_hz, frequency_hz = self.tuner.offset_hz(decision), self.tuner.frequency_hz
        if offset_hz is None:
            return None
        if band is Band.HF and Band.MF in (self._band, frequency_hz and Band.of(frequency_hz)):
            band = Band.MF
        at = decision.start / self.tuner.rate
        return Reception(
            call=dsc.decode(decision.symbols + decision.expansion, band=band),
            at=at,
            end=at + 10 * decision.slots / keying_of(band).baud,
            band=band,
            confidence=decision.confidence,
            ebn0_db=decision.ebn0_db,
            offset_hz=offset_hz,
            inverted=decision.inverted,
            corrected=decision.corrected,
            repeats=decision.repeats,
            frequency_hz=frequency_hz,
            _from_iq=type(self.tuner) is not Tuner,
            _symbols=decision.likeliest,
        )
