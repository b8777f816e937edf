"""How likely each of the 128 waveforms of seven units is, in each slot."""

import numpy as np

from maritime.signals import Floats, Likelihoods, Phasors
from maritime.telex.code import ALL_B, BAUD, SHIFT_HZ, SIGNALS, UNITS

WORDS = np.arange(ALL_B + 1)[:, None] >> np.arange(UNITS) & 1  # [word, unit]
CHOSEN = np.concatenate([1 - WORDS.T, WORDS.T]).astype(np.float32)  # [tone and unit, word]
VALID = np.array([SIGNALS, [each ^ ALL_B for each in SIGNALS]])  # [polarity, signal]
STEADY_SLOTS, FADING_SLOTS = 45, 5  # over which a level is judged
LEAST_EBN0, MOST_EBN0 = 0.7, 30  # the second keeps a small fault of the model from becoming a certainty
NEIGHBOURS, MEMORY, SUREST_PHASE = 4, 0.75, 40
GARBLED = 0.001
LEAST_SHARE = 0.002  # of each model, in every slot


def kernels(offset_hz: Floats | float, late_bits: Floats | float, baud: float = BAUD) -> Phasors:
    """[..., tone and unit, word], which undoes the turning of a continuous phase."""
    tones_hz = SHIFT_HZ * (WORDS - 0.5)
    cycles = (np.cumsum(tones_hz, axis=1) - tones_hz).T / baud + np.multiply.outer(
        offset_hz, np.arange(UNITS)[:, None] / baud
    )
    cycles = cycles - np.multiply.outer(late_bits, tones_hz.T / baud)
    return np.asarray(np.tile(np.exp(-2j * np.pi * cycles), (2, 1)) * CHOSEN, np.complex64)


def by_slot(bits: Phasors) -> Phasors:
    """From [tone, bit] to [slot, tone and unit]."""
    count = bits.shape[1] // UNITS
    return bits[:, : count * UNITS].reshape(2, count, UNITS).transpose(1, 0, 2).reshape(count, 2 * UNITS)


def log_sum(values: Likelihoods, axis: int = -1) -> Likelihoods:
    top = values.max(axis, keepdims=True)
    return np.asarray(np.log(np.exp(values - top).sum(axis)) + top.squeeze(axis))


def _from_neighbours(matches: Phasors, logs: Likelihoods) -> Phasors:
    """The phase that the slots either side foretell. Every signal has four B, so each turns it by the same angle."""
    valid = VALID.ravel()
    phasors = np.sum(np.exp(logs[:, valid] - log_sum(logs[:, valid])[:, None]) * matches[:, valid], axis=1)
    apart = np.arange(-NEIGHBOURS, NEIGHBOURS + 1)
    taps = MEMORY ** abs(apart) * (apart != 0) * np.exp(1j * apart * np.angle(np.vdot(phasors[:-1], phasors[1:])))
    foretold = np.convolve(phasors, taps)[NEIGHBOURS:-NEIGHBOURS]
    return np.asarray(foretold / np.hypot(1, abs(foretold) / SUREST_PHASE))


def garbling(slots: Phasors) -> Floats:
    """The chance that each slot is like no model. It grows fast as its tones stray further than those of the rest."""
    sizes = abs(slots).reshape(-1, 2, UNITS)
    misfits = np.mean(sizes.min(axis=1) ** 2, axis=1) + 2 * np.var(sizes.max(axis=1), axis=1) + 1e-20
    return np.asarray(GARBLED * np.clip(misfits / np.quantile(misfits, 0.75), 1, 3) ** 6)


def weigh(slots: Phasors, baud: float) -> Likelihoods:
    """[slot, word] as logarithms, under four models of the channel, each in the share that the slots bear out.

    The phase may run on from signal to signal, or only through each one. Each tone may keep its own, as under two
    paths. Or no phase is kept from one unit to the next.
    """
    from scipy.ndimage import uniform_filter1d
    from scipy.special import i0e

    def log_i0(x: Floats) -> Floats:
        return np.asarray(np.log(i0e(x)) + x)

    energies = (abs(slots) ** 2).reshape(-1, 2, UNITS)
    weaker, total = energies.min(axis=1).mean(axis=1), energies.sum(axis=1).mean(axis=1)
    usual = 1.2 * np.average(weaker, weights=np.minimum(total, np.quantile(total, 0.9)) + 1e-20)
    noise = np.maximum(np.maximum(usual, weaker / 2), total / MOST_EBN0) + 1e-20
    steady = np.maximum(uniform_filter1d(total, STEADY_SLOTS, mode="nearest") - 2 * usual, LEAST_EBN0 * usual) / noise
    by_tone = uniform_filter1d(2 * (energies.mean(axis=2) - usual), FADING_SLOTS, axis=0, mode="nearest")
    fading = np.maximum(by_tone, LEAST_EBN0 * usual / 2) / noise[:, None]
    scaled, kernel = slots / np.sqrt(noise)[:, None], kernels(0.0, 0.0, baud)
    matches = 2 * np.sqrt(steady)[:, None] * (scaled @ kernel)
    coherent = log_i0(abs(matches)) - UNITS * steady[:, None]
    foretold = _from_neighbours(matches, coherent)[:, None]
    running = log_i0(abs(matches + foretold)) - log_i0(abs(foretold)) - UNITS * steady[:, None]
    levels = np.repeat(fading, UNITS, axis=1)
    counts, halves = CHOSEN.reshape(2, UNITS, -1).sum(axis=1), (slice(UNITS), slice(UNITS, None))
    by_tones = sum(
        abs(scaled[:, half] @ kernel[half]) ** 2 * (level := fading[:, [tone]]) / (1 + level * counts[tone])
        - np.log1p(level * counts[tone])
        for tone, half in enumerate(halves)
    )
    by_units = (log_i0(2 * np.sqrt(levels) * abs(scaled)) - levels) @ CHOSEN
    models = np.array([running, coherent, by_tones, by_units])
    evidence, shares = log_sum(models[..., VALID.ravel()]), np.full((len(models), 1), 1 / len(models))
    for _ in range(4):
        weighted = evidence + np.log(shares)
        shares = np.exp(weighted - log_sum(weighted, 0)).mean(axis=1, keepdims=True) + LEAST_SHARE
    return log_sum(models + np.log(shares)[..., None], 0)
