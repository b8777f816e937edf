"""A stream of any kind, to transmissions in either mode."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from maritime.signals import Lane, Plan, Samples, Splitter, Tape, Watches
from maritime.telex.navtex.messages import NAVTEX_HZ
from maritime.telex.receive.broadcasts import PAIR_S, Broadcasts
from maritime.telex.receive.listening import Links, cycles_in
from maritime.telex.receive.locking import pairs_in
from maritime.telex.receive.tones import RATE, Window
from maritime.telex.transmission import Transmission

SAFETY_INFORMATION_HZ = (4_210_000, 6_314_000, 8_416_500, 12_579_000, 16_806_500, 19_680_500, 22_376_000, 26_100_500)
PLAN = Plan(iq_rate=8000, audio_rate=8000, usual_hz=(*NAVTEX_HZ, *SAFETY_INFORMATION_HZ[1:]))
WINDOW_S, HOP_S = 12, 9  # each window is locked by itself, and its middle is kept
MARGIN_S = (WINDOW_S - HOP_S) / 2
SAME_SIGNAL_HZ = 60


class Receiver:
    """Finds the tones, the sideband and the rate by itself. Blocks may be of any size.

    Samples are audio, as one row or as [sample, channel]; or IQ, as complex numbers. Of IQ around a known
    `centre_hz`, the NAVTEX and HF safety frequencies are watched, or `frequencies_hz`; and otherwise its middle.
    """

    def __init__(
        self,
        *,
        rate: float,
        iq: bool | None = None,
        centre_hz: float | None = None,
        frequencies_hz: Sequence[float] = (),
    ) -> None:
        splitter = Splitter(PLAN, rate, iq=iq, tuned_hz=centre_hz, frequencies_hz=frequencies_hz)
        self._watches = Watches(splitter, _Watch)

    def feed(self, samples: ArrayLike) -> list[Transmission]:
        """Take the next block, and return the transmissions that it completes."""
        return self._watches.feed(samples)

    def flush(self) -> list[Transmission]:
        """End the stream."""
        return self._watches.flush()


class _Watch:
    """One lane, in which it follows one signal at a time."""

    def __init__(self, lane: Lane, origin_s: float) -> None:
        self._lane, self._origin_s, self._tape = lane, origin_s, Tape(np.complex64 if lane.is_iq else np.float32)
        self._broadcasts, self._links = Broadcasts(), Links()
        self._start_s, self._centre_hz = 0.0, np.inf

    def hear(self, samples: Samples) -> list[Transmission]:
        self._tape.append(samples)
        found = []
        while self._tape.end >= (self._start_s + WINDOW_S) * self._lane.rate:
            found += self._window(self._start_s + WINDOW_S - MARGIN_S)
        return self._placed(found)

    def finish(self) -> list[Transmission]:
        return self._placed([*self._window(np.inf), *self._broadcasts.finish(), *self._links.finish()])

    def _placed(self, found: list[Transmission]) -> list[Transmission]:
        hz = round(self._lane.frequency_hz) if self._lane.frequency_hz and self._lane.is_iq else None
        return [
            replace(each, at=max(each.at + self._origin_s, 0.0), end=each.end + self._origin_s, frequency_hz=hz)
            for each in found
        ]

    def _window(self, until_s: float) -> list[Transmission]:
        rate = self._lane.rate
        first = round(self._start_s * rate)
        samples = self._tape.read(first, max(0, min(round(WINDOW_S * rate), self._tape.end - first)))
        self._start_s += HOP_S
        found: list[Transmission] = []
        if samples.any():
            window = Window(samples, rate, WINDOW_S)
            for centre_hz in sorted(window.candidates_hz(), key=lambda hz: abs(hz - self._centre_hz) > SAME_SIGNAL_HZ):
                if self._read(window, centre_hz, first / rate, until_s, found):
                    self._centre_hz = centre_hz
                    break
        self._tape.forget_before(round(self._start_s * rate))
        return found + self._broadcasts.wait(until_s) + self._links.wait(until_s)

    def _read(
        self, window: Window, centre_hz: float, origin_s: float, until_s: float, found: list[Transmission]
    ) -> bool:
        """Whether either mode is there."""
        iq, from_s = window.around(centre_hz), origin_s + MARGIN_S - PAIR_S if origin_s else -1
        runs = pairs_in(iq)
        for run in runs:
            for t, logs, score in zip(
                (origin_s + run.starts / RATE).tolist(), run.logs, run.scores.tolist(), strict=True
            ):
                if max(from_s, self._broadcasts.latest_s + PAIR_S / 2) < t < until_s:
                    found += self._broadcasts.add(t, logs, score, centre_hz + run.offset_hz)
        if runs:
            return True
        cycles, is_inverted = cycles_in(iq)
        for cycle in cycles:
            if max(from_s, self._links.latest_s + PAIR_S) < (t := origin_s + cycle.start / RATE) < until_s:
                found += self._links.add(cycle._replace(start=t), centre_hz, is_inverted)
        return bool(cycles)


def demodulate(
    samples: ArrayLike,
    *,
    rate: float,
    iq: bool | None = None,
    centre_hz: float | None = None,
    frequencies_hz: Sequence[float] = (),
) -> list[Transmission]:
    """Every transmission in a whole recording, in order. The arguments are those of `Receiver`."""
    receiver = Receiver(rate=rate, iq=iq, centre_hz=centre_hz, frequencies_hz=frequencies_hz)
    return sorted(receiver.feed(samples) + receiver.flush(), key=lambda each: each.at)
