"""The timing, tones and levels of a transmission whose bits are known, each with its uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from maritime.modem.fsk import VHF, Keying
from maritime.signals import Bits, Estimate, Floats, Indices, Iq, Phasors, regress

FINE_RATE = 24_000
BLOCK_BITS = 50  # errors are taken to be independent from one such block to the next
PROBE_BITS = 0.15
MOST_JUMP_RAD = 0.7
MOST_DOUBT_BITS = 0.3  # in the place of the second call, for the calls to be timed together
LEAST_DOT_LEVEL = 0.3  # of the call's own


@dataclass(frozen=True)
class Known:
    """One call: its bits from phasing on, and about when they began."""

    bits: Bits
    start_s: float


class Fit:
    """`signal` is complex, with the tones at positive frequencies. Pairs are for bit 0, then bit 1."""

    def __init__(self, signal: Iq, rate: float, keying: Keying, calls: Sequence[Known], tones_hz: tuple[float, float]):
        self._signal, self._seconds = signal, np.arange(len(signal)) / rate
        self._bits = np.concatenate([call.bits for call in calls])
        self._call = np.repeat(np.arange(len(calls)), [len(call.bits) for call in calls])
        self._place = np.concatenate([np.arange(len(call.bits)) for call in calls])
        self._block = np.cumsum(self._place % BLOCK_BITS == 0) - 1
        self.lengths = np.array([len(call.bits) for call in calls])
        self.starts_s, self.bit_s = np.array([call.start_s for call in calls]), 1 / keying.baud
        self._tune(np.array(tones_hz))
        self._search_timing(keying)
        for _ in range(5):
            self._retime()
            self._retune()
        self._join_calls()
        self._retune()

    def _tune(self, tones_hz: Floats) -> None:
        """Keep running sums of the signal against each tone, so that any window is one subtraction."""
        self._tones_hz = tones_hz
        turned = self._signal * np.exp(-2j * np.pi * tones_hz[:, None] * self._seconds)
        self._sums = (np.cumsum(turned, axis=1) - turned / 2) * self._seconds[1]

    def correlations(self, middles_s: Floats, width_bits: float = 1) -> Phasors:
        """[tone, time], with the phase at the middle of each window."""
        half_s = width_bits * self.bit_s / 2
        ends = [[np.interp(middles_s + side, self._seconds, sums) for sums in self._sums] for side in (-half_s, half_s)]
        return np.asarray(
            np.diff(ends, axis=0)[0] / (2 * half_s) * np.exp(2j * np.pi * self._tones_hz[:, None] * middles_s)
        )

    @property
    def _begins_s(self) -> Floats:
        return np.asarray(self.starts_s[self._call] + self._place * self.bit_s)

    def _own(self, width_bits: float = 1) -> Phasors:
        """[bit]: the correlation with the tone that was sent."""
        return np.choose(self._bits, self.correlations(self._begins_s + self.bit_s / 2, width_bits))

    def _search_timing(self, keying: Keying) -> None:
        """A poor clock can put the last bit beyond the reach of the edge detector."""

        def contrast(ppm: int) -> float:
            self.bit_s = (1 + ppm * 1e-6) / keying.baud
            levels = abs(self.correlations(self._begins_s + self.bit_s / 2))
            return float((levels[1] - levels[0]) @ (2 * self._bits - 1))

        contrast(max(range(-4000, 4001, 250), key=contrast))

    def _edge_errors_s(self) -> tuple[Indices, Floats]:
        """Which bits begin with a change of tone, and how late each change comes."""
        own = abs(self._own())
        levels = np.array([[own[self._bits == bit].mean()] for bit in (0, 1)])
        edges = np.flatnonzero((np.diff(self._bits, prepend=0) != 0) & (self._place > 0))
        beat_bits = 1 / float(np.ptp(self._tones_hz) * self.bit_s)
        width_bits = min(1.0, beat_bits)  # any wider, and the tones' beat flattens it

        def old_over_new(shift_bits: float) -> Floats:
            sizes = abs(self.correlations(self._begins_s[edges] + shift_bits * self.bit_s, width_bits)) / levels
            return np.asarray((sizes[0] - sizes[1]) * (2 * self._bits[edges] - 1))

        slope = (old_over_new(-PROBE_BITS) - old_over_new(PROBE_BITS)).mean() / (2 * PROBE_BITS)
        return edges, old_over_new(0) / max(slope, 0.1) * self.bit_s

    def _retime(self) -> None:
        """A line through the lateness of the edges: its slope corrects the rate, and its height each start."""
        edges, errors_s = self._edge_errors_s()
        columns = np.column_stack([self._place[edges], np.eye(len(self.starts_s))[self._call[edges]]])
        steps, spreads = regress(np.c_[columns, self._contexts(edges, centred=True)], errors_s, self._block[edges])
        self.bit_s += steps[0]
        self.starts_s += steps[1 : columns.shape[1]]
        self.baud = Estimate(1 / self.bit_s, spreads[0] / self.bit_s**2)
        self.start_spread_s = float(spreads[1 : columns.shape[1]].max())

    def _join_calls(self) -> None:
        """Calls that follow on by whole bits share one clock, and time it much better together."""
        offsets = (self.starts_s - self.starts_s[0]) / self.bit_s
        doubt = 0.05 + 2 * offsets * self.baud.uncertainty * self.bit_s
        if len(offsets) == 1 or doubt[1] > MOST_DOUBT_BITS or np.any(abs(offsets - np.rint(offsets)) > doubt):
            return
        self.starts_s = self.starts_s[0] + np.rint(offsets) * self.bit_s
        for _ in range(2):
            edges, errors_s = self._edge_errors_s()
            along = np.rint(offsets)[self._call[edges]] + self._place[edges]
            columns = np.column_stack([along, np.ones(len(edges)), self._contexts(edges, centred=True)])
            steps, spreads = regress(columns, errors_s, self._block[edges])
            self.bit_s += steps[0]
            self.starts_s = self.starts_s[0] + steps[1] + np.rint(offsets) * self.bit_s
        self.baud = Estimate(1 / self.bit_s, spreads[0] / self.bit_s**2)

    def _contexts(self, which: Indices, *, centred: bool = False) -> Floats:
        """A column for each pattern of neighbouring bits, to take up what filters do to it."""
        pattern = sum(np.roll(self._bits, shift) << (shift + 1) for shift in (-1, 0, 1, 2))
        columns = np.eye(16)[np.asarray(pattern)[which]]
        return np.asarray(columns - columns.mean(axis=0) if centred else columns)

    def _retune(self) -> None:
        """How far the phase turns from bit to bit, beyond what the tones so far explain, corrects them."""
        own, cycles = self._own(), self._tones_hz[self._bits] * self.bit_s
        turns = np.angle(own[1:] * own[:-1].conj() * np.exp(-1j * np.pi * (cycles[1:] + cycles[:-1])))
        within, same = np.diff(self._block) == 0, np.diff(self._bits) == 0
        rising = within & (np.diff(self._bits) > 0)
        self.is_continuous = bool(abs(np.exp(1j * turns[rising]).mean()) > np.cos(MOST_JUMP_RAD))
        if self.is_continuous:  # the phase then counts every cycle, of each tone
            elapsed = np.cumsum(np.eye(2)[self._bits], axis=0) - np.eye(2)[self._bits] / 2
            table = np.column_stack([np.r_[0, np.cumsum(turns * within)], elapsed, self._contexts(np.arange(len(own)))])
            means = np.add.reduceat(table, np.flatnonzero(np.r_[True, ~within])) / np.bincount(self._block)[:, None]
            table -= means[self._block]
            steps, spreads = regress(table[:, 1:], table[:, 0], self._block)
        else:
            pairs = np.flatnonzero(same & within)
            steps, spreads = regress(np.eye(2)[self._bits[pairs]], turns[pairs], self._block[pairs])
        self._tune(self._tones_hz + steps[:2] / (2 * np.pi * self.bit_s))
        spreads_hz = np.hypot(spreads[:2] / (2 * np.pi * self.bit_s), 0.02)
        self.tones_hz = [Estimate(*pair) for pair in zip(self._tones_hz.tolist(), spreads_hz.tolist(), strict=True)]

    @property
    def amplitudes(self) -> list[Estimate]:
        """From the bits in the middle of runs, where filters have settled."""
        steady = np.flatnonzero((np.roll(self._bits, 1) == self._bits) & (np.roll(self._bits, -1) == self._bits))
        means, spreads = regress(np.eye(2)[self._bits[steady]], abs(self._own())[steady], self._block[steady])
        return [
            Estimate(mean, float(np.hypot(spread, 0.003 * mean)))
            for mean, spread in zip(means.tolist(), spreads, strict=True)
        ]

    def dots_before(self, call: int, most: int) -> int:
        """How many bits alternate, at about full strength, up to a call's phasing."""
        middles_s = self.starts_s[call] - (np.arange(most) + 0.5) * self.bit_s
        levels = abs(self.correlations(middles_s)) / np.array([[each.value] for each in self.amplitudes])
        sound = (levels.max(axis=0) > LEAST_DOT_LEVEL) & np.r_[True, np.diff(levels.argmax(axis=0)) != 0][:most]
        return int(np.argmin(np.r_[sound, False]))

    def eye(self, count: int = 300) -> Floats:
        """[trace, time]: the lower tone less the higher, across two bits."""
        levels = abs(
            self.correlations((self._begins_s[1:count, None] + np.linspace(-0.5, 1.5, 41) * self.bit_s).ravel())
        )
        return np.reshape((levels[1] - levels[0]) / np.mean([each.value for each in self.amplitudes]), (-1, 41))


def audio_band_hz(keying: Keying, centre_hz: float) -> tuple[float, float]:
    return (150, 3950) if keying is VHF else (centre_hz - 500, centre_hz + 500)
