"""The BCH codes of C/S T.001 Annex B and T.018 Appendix B, and decoding them from soft decisions."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from maritime.signals import Bits, Floats, Indices, Likelihoods

CAUTION = 4  # multiplies the odds against a word, for what the model of the channel leaves out


class Decoded(NamedTuple):
    bits: Bits
    doubt: float  # the probability that it is wrong


class Code:
    def __init__(self, generator: int, length: int) -> None:
        self._generator, self.length, self.checks = generator, length, generator.bit_length() - 1

    def remainder(self, word: int) -> int:
        while word.bit_length() > self.checks:
            word ^= self._generator << word.bit_length() - self.checks - 1
        return word

    def check_bits(self, data: int) -> int:
        return self.remainder(data << self.checks)

    @cached_property
    def _columns(self) -> Indices:
        """The syndrome of an error in each bit."""
        return np.array([self.remainder(1 << place) for place in reversed(range(self.length))])

    def decode(self, ratios: Likelihoods, *, chance_of_none: float) -> Decoded:
        """From the logarithms of the odds for a 1. `chance_of_none` is that of what was sent being no word of the code.

        Every pattern of errors in the weakest bits is tried, with at most one more elsewhere. What lies beyond those
        is taken to fit the code by chance.
        """
        hard, costs, half = (ratios > 0).astype(int), abs(ratios), self.checks // 2 + 1
        order = np.argsort(costs)
        left, right = (_subsets(self._columns[each], costs[each]) for each in (order[:half], order[half : 2 * half]))
        strong = order[2 * half :]
        syndrome = np.bitwise_xor.reduce(self._columns * hard)
        wanted = (syndrome ^ np.r_[0, self._columns[strong]][:, None] ^ left[0]).ravel()
        hits, rights = _matches(wanted, right[0])
        if not len(hits):
            return Decoded(hard, 1)
        extras, lefts = np.divmod(hits, 1 << half)
        chances = np.exp(
            -np.r_[0, costs[strong]][extras] - left[1][lefts] - right[1][rights] - np.logaddexp(0, -costs).sum()
        )
        odds = np.exp(-costs[strong])
        beyond = max(0, 1 - (1 + odds.sum()) / np.prod(1 + odds))
        best = int(chances.argmax())
        against = CAUTION * (np.delete(chances, best).sum() + (beyond + chance_of_none) / 2**self.checks)
        flips = (
            int(lefts[best])
            | int(rights[best]) << half
            | (1 << 2 * half + int(extras[best]) - 1 if extras[best] else 0)
        )
        hard[[place for number, place in enumerate(order) if flips >> number & 1]] ^= 1
        return Decoded(hard, float(against / (against + chances[best])))


def _matches(wanted: Indices, held: Indices) -> tuple[Indices, Indices]:
    """The places in each of every pair that is equal. Few are, so a table sifts them first."""
    found, ranked = np.flatnonzero(np.isin(wanted, held, kind="table")), np.argsort(held)
    firsts, lasts = (np.searchsorted(held[ranked], wanted[found], side) for side in ("left", "right"))
    pairs = np.repeat(np.arange(len(found)), lasts - firsts)
    return found[pairs], ranked[firsts[pairs] + np.arange(len(pairs)) - np.searchsorted(pairs, pairs)]


def _subsets(columns: Indices, costs: Floats) -> tuple[Indices, Floats]:
    """The syndrome and the cost of each, numbered by its bits."""
    syndromes, totals = np.zeros(1, int), np.zeros(1)
    for column, cost in zip(columns, costs, strict=True):
        syndromes, totals = np.append(syndromes, syndromes ^ column), np.append(totals, totals + cost)
    return syndromes, totals


FIRST = Code(0b1001101101100111100011, 82)  # bits 25 to 106
SECOND = Code(0b1010100111001, 38)  # bits 107 to 144
SECOND_GENERATION = Code(0b1110001111110101110000101110111110011110010010111, 250)
