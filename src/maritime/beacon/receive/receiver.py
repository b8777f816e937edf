"""A stream of any kind, to bursts."""

from collections import deque
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from maritime.beacon.modulator import DEVIATION_RAD
from maritime.beacon.receive import finding
from maritime.beacon.receive.burst import Burst
from maritime.beacon.receive.deciding import decided, fits
from maritime.beacon.receive.finding import AFTER_S, BEFORE_S, SAME_BURST_HZ, Found
from maritime.beacon.receive.slicing import ONES, SYNC_BITS
from maritime.signals import Lane, Plan, Samples, Splitter, Tape, Watches

BAND_CENTRE_HZ, BAND_RATE = 406_050_000, 96_000  # which holds every channel
WIDEST_WHOLE_RATE = 256_000
STEP_S, SAME_START_S = 2, 0.2
MOST_REPEATS, REPEATS_S, STEADY_HZ = 8, 600, 100


def plan_for(rate: float) -> Plan:
    """IQ that is not too wide is searched whole; of any wider, the band is cut out."""
    is_whole = rate <= WIDEST_WHOLE_RATE
    return Plan(
        iq_rate=rate if is_whole else BAND_RATE, audio_rate=BAND_RATE, usual_hz=() if is_whole else (BAND_CENTRE_HZ,)
    )


class Receiver:
    """Finds first-generation bursts in IQ, on every channel; or in a receiver's audio, of either polarity.

    Blocks may be of any size. The arguments are those of `telex.Receiver`.
    """

    def __init__(
        self,
        *,
        rate: float,
        iq: bool | None = None,
        centre_hz: float | None = None,
        frequencies_hz: Sequence[float] = (),
    ) -> None:
        splitter = Splitter(plan_for(rate), rate, iq=iq, tuned_hz=centre_hz, frequencies_hz=frequencies_hz)
        self._watches, self._recent = Watches(splitter, _Watch), deque[Burst](maxlen=100)

    def feed(self, samples: ArrayLike) -> list[Burst]:
        """Take the next block, and return the bursts that it completes."""
        return self._new(self._watches.feed(samples))

    def flush(self) -> list[Burst]:
        """End the stream."""
        return self._new(self._watches.flush())

    def _new(self, bursts: list[Burst]) -> list[Burst]:
        """One burst may be found in two lanes, or in two steps."""
        kept = []
        for each in sorted(bursts, key=lambda each: -each.confidence):
            if not any(_is_same(each, other) for other in self._recent):
                self._recent.append(each)
                kept.append(each)
        return sorted(kept, key=lambda each: each.at)


def _is_same(burst: Burst, other: Burst) -> bool:
    apart_hz = abs((burst.frequency_hz or burst.offset_hz or 0) - (other.frequency_hz or other.offset_hz or 0))
    is_alike = apart_hz < SAME_BURST_HZ or (burst.message.ok and burst.message == other.message)
    return abs(burst.at - other.at) < SAME_START_S and is_alike and (other.message.ok or not burst.message.ok)


class _Watch:
    def __init__(self, lane: Lane, origin_s: float) -> None:
        self._lane, self._origin_s, self._tape = lane, origin_s, Tape(np.complex64 if lane.is_iq else np.float32)
        self._done_s = -BEFORE_S
        self._unread = deque[Found](maxlen=4 * MOST_REPEATS)

    def hear(self, samples: Samples) -> list[Burst]:
        self._tape.append(samples)
        bursts = []
        while self._tape.end >= (self._done_s + STEP_S + AFTER_S) * self._lane.rate:
            bursts += self._step()
        return bursts

    def finish(self) -> list[Burst]:
        return self.hear(np.zeros(round((STEP_S + AFTER_S) * self._lane.rate), np.float32))

    def _step(self) -> list[Burst]:
        rate, start_s = self._lane.rate, self._done_s - BEFORE_S
        samples = self._tape.read(round(start_s * rate), round((BEFORE_S + STEP_S + AFTER_S) * rate))
        if not samples.any():
            found = []
        elif self._lane.is_iq:
            found = list(finding.in_iq(np.asarray(samples, np.complex64), rate, BEFORE_S, BEFORE_S + STEP_S))
        else:
            found = list(finding.in_audio(samples.real, rate, BEFORE_S, BEFORE_S + STEP_S))
        self._done_s += STEP_S
        self._tape.forget_before(round((self._done_s - BEFORE_S) * rate))
        read = [(each, self._read(each._replace(at=self._origin_s + start_s + each.at))) for each in found]
        return [burst for each, burst in read if burst.message.beacon or each.is_like_a_burst]

    def _read(self, found: Found) -> Burst:
        """Bursts that cannot be read alone are added together, if each of them bears the result out."""
        (message, confidence), repeats = decided(found.bits.ratios, long_odds=found.bits.long_odds), 1
        if not message.ok:
            group = [*self._repeats_of(found), found]
            self._unread.append(found)
            ratios = np.sum([each.bits.ratios for each in group], axis=0)
            joint, joint_confidence = decided(ratios, long_odds=sum(each.bits.long_odds for each in group))
            if len(group) > 1 and joint.hex and all(fits(each.bits.ratios, joint.hex) for each in group):
                message, confidence, repeats = joint, joint_confidence, len(group)
                self._unread = deque(
                    (each for each in self._unread if not any(each is one for one in group)), self._unread.maxlen
                )
        tuned_hz = self._lane.frequency_hz
        return Burst(
            message=message,
            at=found.at,
            baud=found.baud,
            ebn0_db=float(10 * np.log10(found.bits.snr / 2 / np.sin(DEVIATION_RAD) ** 2)),
            confidence=confidence,
            offset_hz=found.offset_hz,
            frequency_hz=round(tuned_hz + found.offset_hz) if tuned_hz and found.offset_hz is not None else None,
            inverted=found.bits.is_inverted,
            repeats=repeats,
        )

    def _repeats_of(self, found: Found) -> list[Found]:
        return [
            each
            for each in self._unread
            if SAME_START_S < found.at - each.at < REPEATS_S
            and abs((each.offset_hz or 0) - (found.offset_hz or 0)) < STEADY_HZ
            and each.bits.ratios[SYNC_BITS:] @ found.bits.ratios[SYNC_BITS:] > 0
            and each.bits.ratios[ONES:SYNC_BITS] @ found.bits.ratios[ONES:SYNC_BITS] > 0
        ][1 - MOST_REPEATS :]


def demodulate(
    samples: ArrayLike,
    *,
    rate: float,
    iq: bool | None = None,
    centre_hz: float | None = None,
    frequencies_hz: Sequence[float] = (),
) -> list[Burst]:
    """Every burst in a whole recording, in order. The arguments are those of `Receiver`."""
    receiver = Receiver(rate=rate, iq=iq, centre_hz=centre_hz, frequencies_hz=frequencies_hz)
    return receiver.feed(samples) + receiver.flush()
