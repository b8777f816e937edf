"""Each bit of a burst as two complex numbers: its correlation with the tone of 0 and with the tone of 1.

Phases refer to the start of the bit. Everything after the detector works on these numbers.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from maritime.modem.fsk import HF, VHF, WORKING_RATE, Keying
from maritime.modem.receive.detector import Candidate
from maritime.signals import Audio, Flags, Floats, Indices, Phasors, Tape, filter_rows, low_pass

ROW_BITS = {VHF: 3, HF: 1}  # the fewest bits that are a whole number of samples
# (cut-off either side of the centre, transition), in Hz. Keeps out hum, and the next station on MF/HF.
PASSBAND_HZ = {VHF: (1500, 640), HF: (280, 160)}
# Phase jumps spread a VHF signal over all of the audio; taking it all in gains them 0.4 dB.
OPEN_PASSBAND_HZ = {VHF: (4000, 4000), HF: PASSBAND_HZ[HF]}


def row_samples(keying: Keying) -> int:
    """The correlators advance by this much at a time, and read as far either side of their bits."""
    return round(ROW_BITS[keying] * keying.bit_samples)


@cache
def _envelopes(keying: Keying, per_bit: int, wide: bool) -> tuple[Phasors, Floats]:
    """[sample, position, tone] correlators about a centre of 0 Hz, and each sample's time from each position."""
    row, row_bits = row_samples(keying), ROW_BITS[keying]
    samples = np.arange(-row, row * (3 if per_bit > 1 else 2))
    seconds = samples[:, None] / WORKING_RATE - np.arange(row_bits * per_bit) / (per_bit * keying.baud)
    within_bit = (np.arange(16) + 0.5) / (16 * keying.baud)
    tones = np.exp(-2j * np.pi * within_bit[:, None] * keying.tones_hz(0))
    passband_hz = (OPEN_PASSBAND_HZ if wide else PASSBAND_HZ)[keying]
    envelopes = low_pass(seconds[..., None] - within_bit, *passband_hz) @ tones / (16 * WORKING_RATE)
    return np.asarray(envelopes, complex), seconds


@lru_cache(maxsize=64)
def _kernel(keying: Keying, per_bit: int, wide: bool, centre_hz: float, inverted: bool) -> Floats:
    """[sample, (position, tone, part)]: the envelopes moved up to a centre, as real and imaginary parts."""
    envelopes, seconds = _envelopes(keying, per_bit, wide)
    mixer = np.exp(-2j * np.pi * centre_hz * seconds[:, :1]) * np.exp(
        -2j * np.pi * centre_hz * (seconds[0] - seconds[0, 0])
    )
    kernel = envelopes[..., :: -1 if inverted else 1] * mixer[..., None]
    return np.asarray(kernel, np.complex64).reshape(len(kernel), -1).view(np.float32)


def excerpt(tape: Tape, keying: Keying, start: float, bit_count: int) -> Audio:
    """The audio that the correlators need for some bits, from the sample nearest to `start`."""
    row = row_samples(keying)
    return tape.read(round(start) - row, (math.ceil(bit_count / ROW_BITS[keying]) + 2) * row).real


def correlate(audio: Audio, keying: Keying, candidate: Candidate, *, per_bit: int = 1, wide: bool = False) -> Phasors:
    """[position, tone] from an excerpt, at `per_bit` positions in each bit."""
    kernel = _kernel(keying, per_bit, wide, candidate.centre_hz, candidate.inverted)
    return filter_rows(audio, kernel, row_samples(keying)).view(np.complex64).reshape(-1, 2)


def advances(keying: Keying, candidate: Candidate) -> Floats:
    """How far each tone's phase turns in one bit, in radians."""
    tones_hz = keying.tones_hz(candidate.centre_hz, inverted=candidate.inverted)
    return np.array([2 * np.pi * tone_hz / keying.baud for tone_hz in tones_hz])


@cache
def white_noise(keying: Keying, *, inverted: bool = False, wide: bool = False) -> Phasors:
    """The covariance of the two correlators in white noise of unit density. The tones are not orthogonal."""
    pair = _envelopes(keying, 1, wide)[0][:, 0, :: -1 if inverted else 1]
    return np.asarray(pair.T @ pair.conj() * keying.bit_samples)


def measure(
    tones: Phasors, bits: Flags, counts: Indices, keying: Keying, candidates: Sequence[Candidate]
) -> tuple[Floats, Floats]:
    """Eb/N0 in dB, and the centre frequency, of bursts whose first `counts` bits are known.

    Only bits between two equal ones are used. There the tone is steady, so whatever the other correlator
    holds beyond a fixed share of it is noise.
    """
    steady = (bits[:, :-2] == bits[:, 1:-1]) & (bits[:, 2:] == bits[:, 1:-1])
    steady &= np.arange(2, bits.shape[1]) < counts[:, None]
    by_tone = np.stack([steady & ~bits[:, 1:-1], steady & bits[:, 1:-1]], axis=1).astype(np.float32)
    zero, one = tones[:, 1:-1, 0], tones[:, 1:-1, 1]
    products = [zero * zero.conj(), one * one.conj(), zero * one.conj()]
    products += [zero * tones[:, :-2, 0].conj(), one * tones[:, :-2, 1].conj()]
    sums = (by_tone @ np.stack(products, axis=-1).view(np.float32)).view(np.complex64).astype(complex)
    own, other = sums[:, [0, 1], [0, 1]].real + 1e-30, sums[:, [0, 1], [1, 0]].real
    (white, shared), _ = abs(white_noise(keying))
    share = abs(np.sinc(keying.shift_hz / keying.baud))
    noise = (other - abs(sums[..., 2]) ** 2 / own).sum(axis=1) / (white * (1 + share**2) - 2 * share * shared)
    total = own.sum(axis=1)
    ebn0_db = 10 * np.log10(np.maximum(total / np.maximum(noise, 1e-5 * total) - white, 0.1))

    expected = np.array([advances(keying, candidate) for candidate in candidates])
    turn = (sums[:, [0, 1], [3, 4]] * np.exp(-1j * expected)).sum(axis=1)
    continuous = abs(turn) > 0.3 * total  # a transmitter that jumps phase leaves nothing to measure
    errors_hz = np.where(continuous, np.angle(turn), 0) * keying.baud / (2 * np.pi)
    return ebn0_db, errors_hz + [candidate.centre_hz for candidate in candidates]
