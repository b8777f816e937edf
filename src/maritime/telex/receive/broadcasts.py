"""Joins pairs into transmissions of mode B, and says where each begins and ends."""

import numpy as np

from maritime.signals import Floats, Likelihoods
from maritime.telex import code
from maritime.telex.receive.locking import best_run
from maritime.telex.receive.printing import printed
from maritime.telex.transmission import Transmission

PAIR_S = 2 * code.SIGNAL_S
LEAST_SCORE = 45  # the logarithm of the odds for a whole transmission
LONGEST_FADE_S, MOST_PAIRS = 12, 10_000
ENDING_ALPHAS, ALPHA = 3, code.SIGNALS.index(code.ALPHA)
SURE_SCORE = 2
JAMMED_PAIRS, JAMMED_SCORE = 5, -2  # copies that keep disagreeing belong to some other signal
NOTHING = np.zeros((2, len(code.SIGNALS)))


class Broadcasts:
    def __init__(self) -> None:
        self._logs: list[Likelihoods] = []
        self._scores: list[float] = []
        self._start_s = self._centre_hz = 0.0
        self._alphas = 0
        self.latest_s = self._heard_s = -np.inf

    def add(self, t: float, logs: Likelihoods, score: float, centre_hz: float) -> list[Transmission]:
        """A pair that was missed is a lost character, so that a gap shows."""
        is_elsewhere = abs(centre_hz - self._centre_hz) > code.SHIFT_HZ / 2
        done = self.finish() if is_elsewhere or len(self._logs) >= MOST_PAIRS else self.wait(t)
        if not self._logs:
            self._start_s, self._heard_s = t, t
        for _ in range(round((t - self.latest_s) / PAIR_S) - 1 if self._logs else 0):
            self._logs.append(NOTHING)
            self._scores.append(0)
        self._logs.append(logs)
        self._scores.append(score)
        if len(self._scores) >= JAMMED_PAIRS and max(self._scores[-JAMMED_PAIRS:]) < JAMMED_SCORE:
            self._logs[-JAMMED_PAIRS:] = [NOTHING] * JAMMED_PAIRS
        self.latest_s, self._centre_hz = t, centre_hz
        self._heard_s = t if score > SURE_SCORE else self._heard_s
        self._alphas = self._alphas + 1 if score > SURE_SCORE and logs.max(axis=0).argmax() == ALPHA else 0
        return done + self.finish() if self._alphas >= ENDING_ALPHAS else done

    def wait(self, t: float) -> list[Transmission]:
        return self.finish() if t - self._heard_s > LONGEST_FADE_S else []

    def finish(self) -> list[Transmission]:
        logs, scores = np.array(self._logs), np.array(self._scores)
        self._logs, self._scores, self._alphas = [], [], 0
        return self._transmissions(logs, scores, self._start_s)

    def _transmissions(self, logs: Likelihoods, scores: Floats, start_s: float) -> list[Transmission]:
        if not len(scores) or scores[run := best_run(scores)].sum() < LEAST_SCORE:
            return []
        text, to, is_inverted = printed(logs[run])
        at, end = start_s + run.start * PAIR_S, start_s + run.stop * PAIR_S
        found = Transmission(
            mode="b", at=at, end=end, text=text, centre_hz=self._centre_hz, inverted=is_inverted, to=to
        )
        return [
            *self._transmissions(logs[: run.start], scores[: run.start], start_s),
            *([found] if text.strip("*\n ") else []),
            *self._transmissions(logs[run.stop :], scores[run.stop :], end),
        ]
