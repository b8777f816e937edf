"""Weighs a burst from an FM receiver's speaker sample by sample, where its noise is clicks rather than hiss.

Below its threshold a discriminator slips whole turns. Between slips its output is nearly clean, and within one the
tone is mostly gone, so a correlator that trusts all samples alike wastes the good ones. The tone's phase also runs on
from each character to the next, which lets neighbours vouch for each other.
"""

from typing import NamedTuple

import numpy as np

from maritime.modem.fsk import VHF, WORKING_RATE
from maritime.modem.receive.sync import BITS
from maritime.signals import Audio, Floats, Indices, Likelihoods, Phasors, Symbols

PHASES = 12  # of the tone at the start of a bit: both tones turn by whole twelfths in one
TURNS = np.array(VHF.tones_hz()) / VHF.baud  # in a bit, of bit 0 and bit 1
TONES_HZ = (1100, 2300)
FITTING_ROUNDS = 6
STAYS, SLIDES, JUMPS = 0.75, 0.12, 0.001  # chances for the phase from one character to the next

_STEPS = np.rint(TURNS * PHASES).astype(int)[BITS]  # [symbol, bit]
_BEFORE, _ADVANCES = _STEPS.cumsum(axis=1) - _STEPS, _STEPS.sum(axis=1) % PHASES
_PHASES = np.arange(PHASES)
_AFTER = (_PHASES + _ADVANCES[:, None]) % PHASES  # [symbol, phase at its start]
_APART = abs((_PHASES[:, None] - _PHASES + PHASES // 2) % PHASES - PHASES // 2)
_DRIFT = np.select([_APART == 0, _APART == 1], [STAYS, SLIDES], JUMPS)


class _Mixture(NamedTuple):
    """[clean, within a click]: how often a sample is so, how much of the tone it holds, and its noise."""

    shares: Floats
    gains: Floats
    variances: Floats

    def densities(self, audio: Floats, tone: Floats) -> Likelihoods:
        """[clean or within a click, ...]"""
        return np.stack(
            [
                share / variance**0.5 * np.exp(np.square(audio - gain * tone) * (-0.5 / variance))
                for share, gain, variance in zip(*(each.tolist() for each in self), strict=True)
            ]
        )


def symbol_chances(audio: Audio, bit_times: Floats, slot_count: int, guess: Symbols, turn: float) -> Likelihoods:
    """[slot, symbol], summing to 1 in each slot.

    `bit_times` places each sample, in bits from the first slot. `guess` has a symbol for each of the first slots, and
    serves only to fit the tones' gains and the noise. `turn` is how many radians more the tones turn in a bit.
    """
    within = (bit_times >= 0) & (bit_times < 10 * slot_count)
    steps = np.diff(audio, prepend=audio[0])[within]  # which undoes the de-emphasis, and makes each click brief
    steps, bit_times = steps / (steps.std() + np.float32(1e-30)), bit_times[within]
    bits = bit_times.astype(int)
    phasors = np.exp(1j * (2 * np.pi * TURNS * (bit_times - bits)[:, None] + turn * bit_times[:, None]))

    known = bits < 10 * len(guess)
    gains, expected = _fit_tones(steps[known], phasors[known], bits[known], guess)
    mixture = _fit_noise(steps[known], expected)
    tones = np.real((gains * phasors)[..., None] * np.exp(2j * np.pi * _PHASES / PHASES)).astype(np.float32)
    by_sample = np.log(mixture.densities(steps[:, None, None], tones).sum(axis=0) + np.float32(1e-3))
    by_bit = np.add.reduceat(by_sample, np.searchsorted(bits, np.arange(10 * slot_count)))
    by_bit = by_bit.reshape(slot_count, 10, 2, PHASES) * _independence(steps[known] - expected)
    by_symbol = np.sum(
        [by_bit[:, bit, BITS[:, bit, None], (_BEFORE[:, bit, None] + _PHASES) % PHASES] for bit in range(10)], axis=0
    )
    return _chained(np.exp(np.maximum(by_symbol - by_symbol.max(axis=(1, 2), keepdims=True), -60)))


def _fit_tones(steps: Floats, phasors: Phasors, bits: Indices, guess: Symbols) -> tuple[Phasors, Floats]:
    """Each tone's complex gain, and the samples that the guess foretells, with a phase fitted to each slot."""
    slots, sent = bits // 10, BITS[guess].ravel()[bits]
    own = phasors[np.arange(len(bits)), sent] * np.exp(2j * np.pi * _BEFORE[guess].ravel()[bits] / PHASES)
    sums = np.zeros((len(guess), 2), complex)  # [slot, tone]
    np.add.at(sums, (slots, sent), steps * own.conj())
    between = np.exp(1j * np.angle(np.vdot(sums[:, 0], sums[:, 1])))
    slot_phasors = np.exp(1j * np.angle(sums[:, 0] + sums[:, 1] / between))
    gains = 2 * (slot_phasors.conj() @ sums) / np.bincount(sent, minlength=2)
    return gains, np.real(gains[sent] * slot_phasors[slots] * own)


def _fit_noise(steps: Floats, expected: Floats) -> _Mixture:
    """By expectation-maximisation. Where there are no clicks, the two parts come out alike."""
    noise = np.mean(np.square(steps - expected)) + 1e-3
    mixture = _Mixture(np.array([0.6, 0.4]), np.array([1.3, 0.5]), np.array([0.25, 1.6]) * noise)
    for _ in range(FITTING_ROUNDS):
        weights = mixture.densities(steps, expected) + 1e-30
        weights /= weights.sum(axis=0)
        gains = weights @ (steps * expected) / (weights @ np.square(expected) + 1e-30)
        variances = (weights * np.square(steps - gains[:, None] * expected)).sum(axis=1) / weights.sum(axis=1)
        mixture = _Mixture(weights.mean(axis=1), gains, np.maximum(variances, 0.1 * noise))
    return mixture


def _independence(noise: Floats) -> float:
    """What each sample is worth, as filters make neighbours alike: all noise against that among the tones."""
    power, hz = np.square(abs(np.fft.rfft(noise))), np.fft.rfftfreq(len(noise), 1 / WORKING_RATE)
    return min(1.0, float(power.mean() / (power[(hz > min(TONES_HZ)) & (hz < max(TONES_HZ))].mean() + 1e-30)))


def _chained(likelihoods: Likelihoods) -> Likelihoods:
    """From [slot, symbol, phase] to [slot, symbol], with the phase followed forwards and backwards."""
    moves = np.zeros((len(likelihoods), PHASES, PHASES))  # [slot, phase at its start, at its end]
    for advance in set(_ADVANCES.tolist()):
        moves[:, _PHASES, (_PHASES + advance) % PHASES] = likelihoods[:, advance == _ADVANCES].sum(axis=1)
    starts, ends = np.ones((2, len(moves), PHASES))
    for slot in range(1, len(moves)):
        start, end = starts[slot - 1] @ moves[slot - 1] @ _DRIFT, _DRIFT @ moves[-slot] @ ends[-slot]
        starts[slot], ends[-slot - 1] = start / start.sum(), end / end.sum()
    chances = (likelihoods * starts[:, None] * ends[:, _AFTER]).sum(axis=2)
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))
