"""How likely each slot is under each of the 128 symbols.

Several accounts of the channel compete for every slot, and the burst itself decides their weights:

- steady: the phase runs on through the character, with a fixed gain for each tone. Worth 4 dB in plain noise.
- fading: the same, but each tone has a fresh gain in each character, as with multipath.
- jumping: a fixed level, but a fresh phase in each bit.
- scattered: nothing at all carries over from one bit to the next, and a click may drown any one.
- lost: the slot holds only noise, however loud or quiet, or bits that are no character.

Gains and the noise's covariance are fitted to the burst, so de-emphasis and coloured noise need no setting.
"""

import math
from dataclasses import dataclass

import numpy as np

from maritime.modem.receive.sync import BITS, carrier_phases
from maritime.signals import Floats, Indices, Likelihoods, Phasors, Symbols

WRONG_SYMBOL = 0.004  # chance that a slot plainly holds another symbol, say from a second station
NOISE_FLOOR = 1e-3  # no fit is trusted to be better than this, relative to the signal
CLICK = 0.02  # chance that one bit is drowned, as by the click of an FM receiver
_ONE_HOT = np.stack([1 - BITS, BITS], axis=-1).astype(np.float32)  # [symbol, bit, tone]
_TONE_COUNTS = _ONE_HOT.sum(axis=1)


@dataclass(frozen=True, slots=True)
class Evidence:
    """`ratios[slot, symbol]` compares the symbol with "no part of this call".

    `trust` is, for each slot that was given a symbol, the chance that it holds that symbol.
    """

    ratios: Likelihoods
    trust: Floats


def weigh(
    heard: Phasors, slots: Indices, symbols: Symbols, trust: Floats, advances: Floats, white: Phasors
) -> Evidence:
    """The evidence of every slot in `heard[slot, bit, tone]`, after fitting to some whose symbols are given."""
    fit = _Fit(heard, slots, symbols, trust, advances, white)
    by_bit = np.stack([fit.jumping(), fit.scattered()])
    models = np.stack([fit.steady(), fit.fading(), *(by_bit.reshape(2, -1, 20) @ _ONE_HOT.reshape(128, 20).T)])
    any_bits = np.logaddexp(by_bit[..., 0], by_bit[..., 1]).sum(axis=2).max(axis=0) - 10 * math.log(2)
    others = np.stack([fit.noise_only(), any_bits])
    top = np.maximum(models.max(axis=0).max(axis=1), others.max(axis=0))
    models, others = np.exp(np.maximum(models - top[:, None], -60)), np.exp(np.maximum(others - top, -60))

    accounts = np.concatenate([models[:, slots, symbols], others[:, slots]])
    weights = np.ones(len(accounts))
    for _ in range(4):  # expectation-maximisation
        weights = weights * (accounts @ (1 / (weights @ accounts))) + 0.15
    weights /= weights.sum()

    held = (weights[:-2].astype(np.float32) @ models.reshape(len(models), -1)).reshape(-1, 128).astype(float)
    any_symbol = held.mean(axis=1)
    floor = weights[-2:] @ others + WRONG_SYMBOL * any_symbol
    background = 0.5 * others[0] + 0.25 * others[1] + 0.25 * any_symbol / weights[:-2].sum()
    return Evidence(
        ratios=(held + floor[:, None]) / background[:, None],
        trust=held[slots, symbols] / (held[slots, symbols] + floor[slots]) + 1e-6,
    )


class _Fit:
    """Each account's log-likelihoods, on one scale: [slot, symbol], or [slot, bit, value] for those by bit."""

    def __init__(
        self, heard: Phasors, slots: Indices, symbols: Symbols, trust: Floats, advances: Floats, white: Phasors
    ) -> None:
        power = np.square(np.abs(heard[slots])).mean(axis=(1, 2)) @ trust / trust.sum()
        self._heard = heard * np.float32(1 / math.sqrt(power + 1e-30))
        self._white, self._trust, self._bits = white, trust, BITS[symbols]
        self._masks = _ONE_HOT[symbols] * trust[:, None, None].astype(np.float32)  # [slot, bit, tone sent]
        unwind = carrier_phases(advances).conj()
        self._waveforms = unwind[..., None] * _ONE_HOT
        self._unwound = self._heard[slots] * unwind[symbols][..., None]
        self._sums = np.einsum("sbt,sbt->st", self._unwound, _ONE_HOT[symbols])
        self._counts = _TONE_COUNTS[symbols]
        self._by_value = [_covariance(self._unwound, self._masks[..., value]) for value in (0, 1)]
        zero, one = self._heard[..., 0].ravel(), self._heard[..., 1].ravel()
        cross = zero.conj() * one
        self._products = np.stack([np.square(np.abs(zero)), np.square(np.abs(one)), cross.real, cross.imag], axis=1)

    def steady(self) -> Likelihoods:
        """Each character is matched whole. Averaging over its unknown phase gives the Bessel function."""
        between = (self._sums[:, 1] * self._sums[:, 0].conj()) @ self._trust
        phases = np.exp(1j * np.angle(self._sums @ [1, np.exp(-1j * np.angle(between))]))
        outputs, energies, as_noise = self._matched(np.repeat(phases[:, None], 10, axis=1), spent=1 / 40)
        size = np.abs(outputs.reshape(-1, 20) @ self._waveforms.reshape(128, 20).T)
        return np.asarray(_log_bessel(2 * size) - _TONE_COUNTS @ energies + as_noise)

    def fading(self) -> Likelihoods:
        """Each tone of a character is matched apart. Averaging over a Rayleigh gain gives its square."""
        gains = self._sums / self._counts
        gains /= np.sqrt(self._trust @ (abs(gains) ** 2 * self._counts) / (self._trust @ self._counts)) + 1e-30
        outputs, energies, total = self._matched(np.where(self._bits, gains[:, 1:], gains[:, :1]), spent=1 / 10)
        for tone in (0, 1):
            spread = 1 + _TONE_COUNTS[:, tone] * energies[tone]
            size = np.abs(outputs[..., tone] @ self._waveforms[..., tone].T)
            total = total + (np.square(size) / spread - np.log(spread))
        return total

    def jumping(self) -> Likelihoods:
        """Only the size of each bit counts. A tone has one direction among the two correlators; across it is noise."""
        across = [np.linalg.det(fit).real / fit[value, value].real for value, fit in enumerate(self._by_value)]
        noise = np.mean(across) * self._white[0, 0].real / np.linalg.det(self._white).real
        own = noise * self._white[0, 0].real
        snrs = np.array(
            [max(fit[value, value].real / own - 1, 0.1) for value, fit in enumerate(self._by_value)], np.float32
        )
        sizes = np.abs(self._heard) * (2 * np.sqrt(snrs / np.float32(own)))
        return np.asarray(_log_bessel(sizes) - snrs + self._as_noise(noise * self._white)[..., None])

    def scattered(self) -> Likelihoods:
        """Each bit is Gaussian, with the covariance that bits of its value were seen to have."""
        unharmed = np.stack([self._as_noise(fit) for fit in self._by_value], axis=-1) + math.log(1 - CLICK)
        return np.asarray(np.logaddexp(unharmed, self._as_noise(1.5 * self._white)[..., None] + math.log(CLICK)))

    def noise_only(self) -> Likelihoods:
        """White noise of any level: the level is integrated out, taking a few powers of e as equally likely."""
        log_determinant = math.log(np.linalg.det(self._white).real)
        power = np.maximum(-(self._as_noise(self._white) + log_determinant).sum(axis=1), 1e-4)
        return np.asarray(math.lgamma(20) - 20 * np.log(power) - 10 * log_determinant - math.log(3))

    def _as_noise(self, covariance: Phasors) -> Likelihoods:
        """[slot, bit]: the log-likelihood of each pair of tones as Gaussian noise."""
        (a, b), (_, d) = covariance.tolist()
        determinant = (a * d).real - abs(b) ** 2
        form = np.array([-d.real, -a.real, 2 * b.real, -2 * b.imag], np.float32) / np.float32(determinant)
        return np.reshape(self._products @ form - math.log(determinant), (-1, 10))

    def _matched(self, gains: Phasors, *, spent: float) -> tuple[Phasors, Floats, Likelihoods]:
        """Fit `unwound = gains * response[bit] + noise`; `spent` is the share of the noise that went into gains.

        Returns the matched filter's output for [slot, bit, tone], each tone's energy, and [slot, 1] as noise.
        """
        weighted = (self._masks * gains.conj()[..., None]).reshape(-1, 2).T
        response = weighted @ self._unwound.reshape(-1, 2) / (abs(weighted @ gains.ravel())[:, None] + 1e-9)
        residue = self._unwound - gains[..., None] * response[self._bits]
        covariance = _covariance(residue, self._masks[..., 0] + self._masks[..., 1]) / (1 - spent)
        filters = response.conj() @ np.linalg.inv(covariance)
        outputs = (self._heard.reshape(-1, 2) @ filters.T.astype(np.complex64)).reshape(self._heard.shape)
        energies = (filters * response).sum(axis=1).real.astype(np.float32)
        return outputs, energies, self._as_noise(covariance).sum(axis=1, keepdims=True)


def _covariance(vectors: Phasors, weights: Floats) -> Phasors:
    """[tone, tone], of `vectors[slot, bit, tone]`."""
    flat = vectors.reshape(-1, 2)
    return np.asarray((flat.T * weights.ravel()) @ flat.conj() / (weights.sum() + 1e-9) + NOISE_FLOOR * np.eye(2))


def _log_bessel(size: Floats) -> Floats:
    """log I0, to within 0.06. SciPy's exact `i0e` is many times slower: `tools/benchmark loops`."""
    size = np.sqrt(np.square(size) + 1.0)
    return np.asarray(size - 0.5 * np.log(2 * math.pi * size + 1.1))
