"""The radio signal again, from a bare discriminator's output.

Each sample of that is the step of phase since the last, on some scale. Noise makes steps of every size up to half a
turn either way, and no further, which both tells such audio from any other and gives the scale. Adding the steps up
then gives the signal as a limiter would, at the cost of half a decibel.
"""

from collections import deque

import numpy as np

from maritime.signals import Audio, Iq

LOWEST_RATE = 16_000
FRAME_S = 0.25
EDGE, LEAST_AT_EDGE = 0.97, 8  # this many samples of a frame lie so near to each of its extremes
MOST_LIKENESS, LAGS = 0.7, (1, 2, 3, 4)  # of a sample to those before it; any tone, or a hum that clips, has more
REMEMBERED_FRAMES = 16
SAME_SCALE = 0.03
FIRST_TRIES, LATER_ONE_IN = 16, 8  # frames that are examined, in audio that has never looked like this


class Rebuilder:
    """`is_bare` becomes true, for good, once the audio has looked like a discriminator's."""

    def __init__(self, rate: float) -> None:
        self._size = round(FRAME_S * rate)
        self._frames = self._failures = 0
        self._extremes = deque[tuple[float, float] | None](maxlen=REMEMBERED_FRAMES)
        self._phase = self._zero = 0.0
        self._unread: Audio = np.zeros(0, np.float32)
        self.is_bare = False
        self.skipped = 0  # samples before that

    def feed(self, audio: Audio) -> Iq:
        """Nothing until it `is_bare`; from then on, a sample for each, with silence where the scale is lost."""
        parts: list[Iq] = [np.zeros(0, np.complex64)]
        wanted = -len(self._unread) % self._size
        if len(audio) < wanted:
            self._unread = np.concatenate([self._unread, audio])
            return parts[0]
        beyond = wanted + (len(audio) - wanted) // self._size * self._size
        frames = [np.concatenate([self._unread, audio[:wanted]])] if wanted else []
        frames += list(audio[wanted:beyond].reshape(-1, self._size))
        self._unread = audio[beyond:].copy()
        for frame in frames:
            self._examine(frame)
            if self.is_bare:
                parts.append(self._rebuilt(frame))
            else:
                self.skipped += len(frame)
        return np.concatenate(parts)

    def _examine(self, frame: Audio) -> None:
        self._frames += 1
        if self.is_bare or self._failures < FIRST_TRIES or self._frames % LATER_ONE_IN == 0:
            self._extremes.append(extremes := _half_turns(frame))
            self.is_bare |= extremes is not None
            if extremes is None and frame.any():  # a squelch's silence says nothing
                self._failures += 1

    def _rebuilt(self, frame: Audio) -> Iq:
        known = [each for each in self._extremes if each]
        if not known:
            return np.zeros(len(frame), np.complex64)
        turn = known[-1][1] - known[-1][0]
        lows, highs = np.array([each for each in known if np.allclose(each, known[-1], 0, SAME_SCALE * turn / 2)]).T
        middle = (highs.max() + lows.min()) / 2
        if abs(middle - self._zero) > SAME_SCALE * turn / 2:  # any change of it is a jump of frequency, so seldom
            self._zero = middle
        steps = (frame.astype(float) - self._zero) * (2 * np.pi / (highs.max() - lows.min()))
        phases = (self._phase + np.cumsum(steps)) % (2 * np.pi)
        self._phase, phases = float(phases[-1]), phases.astype(np.float32)
        return np.asarray(np.cos(phases) + 1j * np.sin(phases), np.complex64)


def _half_turns(frame: Audio) -> tuple[float, float] | None:
    """The values of half a turn each way, if the frame has the hard edges of a discriminator's noise."""
    low, high = float(frame.min()), float(frame.max())
    margin = (1 - EDGE) * (high - low) / 2
    if min(np.count_nonzero(frame < low + margin), np.count_nonzero(frame > high - margin)) < LEAST_AT_EDGE:
        return None
    centred = frame - frame.mean()
    likeness = max(abs(centred[lag:] @ centred[:-lag]) for lag in LAGS)
    return (low, high) if likeness < MOST_LIKENESS * (centred @ centred) else None
