"""The air among emulated radios. Silence costs nothing, so minutes of it pass in an instant."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from maritime.modem._internal import WORKING_RATE
from maritime.signals import Samples
from maritime.spectrum import Band
from maritime.spectrum._internal import PerBand

RATE = WORKING_RATE
# The silence that a receiver needs after a signal, and the longest step while there is one.
TAIL_S, STEP_S = PerBand(vhf=0.25, mf_hf=2.5), PerBand(vhf=0.15, mf_hf=1.0)
DIAL_TOLERANCE_HZ = 50


class Resident(Protocol):
    @property
    def deadline_s(self) -> float | None: ...
    def run(self, start_s: float, end_s: float) -> None: ...


@dataclass(frozen=True, slots=True)
class Signal:
    source: object
    frequency_hz: int
    first: int  # in samples
    samples: Samples
    rate: int

    @property
    def band(self) -> Band:
        return Band.of(self.frequency_hz)

    @property
    def on_vhf(self) -> bool:
        return self.band is Band.VHF

    @property
    def end_s(self) -> float:
        return (self.first + len(self.samples)) / self.rate


class Air:
    """It carries audio; or, with a complex `dtype`, the radio signal around each frequency."""

    def __init__(self, rate: int = RATE, dtype: type = np.float32) -> None:
        self.now_s, self.rate, self._dtype = 0.0, rate, dtype
        self.residents: list[Resident] = []
        self._signals: list[Signal] = []

    def put(self, source: object, frequency_hz: int, samples: Samples) -> float:
        """Send after whatever the source is still sending on that band, and return when it will end."""
        vhf = Band.of(frequency_hz) is Band.VHF
        start_s = max(
            [self.now_s, *(each.end_s for each in self._signals if (each.source, each.on_vhf) == (source, vhf))]
        )
        self._signals.append(Signal(source, frequency_hz, round(start_s * self.rate), samples, self.rate))
        return self._signals[-1].end_s

    def silence(self, source: object) -> None:
        """Cut short whatever the source is sending."""
        now = round(self.now_s * self.rate)
        self._signals = [
            replace(each, samples=each.samples[: max(0, now - each.first)]) if each.source is source else each
            for each in self._signals
        ]

    def frequencies_hz(self, listener: object) -> set[int]:
        return {each.frequency_hz for each in self._signals if each.source is not listener}

    def audio(
        self, listener: object, frequency_hz: int, start_s: float, end_s: float, *, duplex: bool = False
    ) -> Samples | None:
        """What is heard on a frequency; None if nothing is on it. Unless `duplex`, one's own signal blots it out."""
        near = [each for each in self._signals if abs(each.frequency_hz - frequency_hz) <= DIAL_TOLERANCE_HZ]
        if all(each.source is listener for each in near):
            return None
        audio: Samples = np.zeros(round(end_s * self.rate) - (first := round(start_s * self.rate)), self._dtype)
        for each, place, part in _overlaps(near, first, len(audio)):
            if each.source is not listener:
                audio[place] = audio[place] + (part if np.iscomplexobj(audio) else part.real)
        for each, place, _ in _overlaps(self._signals, first, len(audio)):
            if each.source is listener and each.on_vhf == near[0].on_vhf and not duplex:
                audio[place] = 0
        return audio

    def own_audio(self, source: object, start_s: float, end_s: float) -> Samples:
        audio: Samples = np.zeros(round(end_s * self.rate) - (first := round(start_s * self.rate)), self._dtype)
        for _, place, part in _overlaps([each for each in self._signals if each.source is source], first, len(audio)):
            audio[place] = audio[place] + part
        return audio

    def step(self, limit_s: float) -> None:
        """Move on, no further than the limit, and no further than the next thing that can happen."""
        deadlines_s = (each.deadline_s for each in self.residents)
        steps_s = (self.now_s + STEP_S.on(each.band) for each in self._signals)
        start_s = self.now_s
        self.now_s = max(start_s, min([limit_s, *steps_s, *(each for each in deadlines_s if each is not None)]))
        self._signals = [each for each in self._signals if each.end_s + TAIL_S.on(each.band) > start_s]
        for resident in self.residents:
            resident.run(start_s, self.now_s)


def _overlaps(signals: list[Signal], first: int, count: int) -> Iterator[tuple[Signal, slice, Samples]]:
    for each in signals:
        part = each.samples[max(0, first - each.first) : max(0, first + count - each.first)]
        yield each, slice(begin := max(0, each.first - first), begin + len(part)), part
