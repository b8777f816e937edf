"""Finds the carrier of a phase-modulated signal that is far too weak for a discriminator.

A tone that modulates the phase puts a sideband on each side of the carrier, and their phases mirror each other. So
the product of the two is a steady line at twice the carrier's frequency, whatever the bits are. The carrier itself
would not do: it has a twentieth of the power, and none at an index of 2.4.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from maritime.signals import Floats, Indices, Phasors, Tape

RATE = 24_000
BINS, HOP = 96, 48  # of a frame: bins of 250 Hz, 500 times a second
BIN_HZ, FRAME_RATE = RATE / BINS, RATE / HOP
STEP_FRAMES, WINDOW_STEPS = 32, 4  # a line is looked for in 256 ms, every 64 ms
STEP_SAMPLES = STEP_FRAMES * HOP
APART_BINS = range(9, 19)  # the two sidebands of 1125 to 2250 Hz
SIDEBAND_BINS = range(4, 10)  # from the carrier
# Both sidebands must stand this far above the floor to be worth a search. A call at 0 dB gives 1.25.
LEAST_RISE = 1.14
# Of a line's power over that of noise, which passes in one search of 100. A call at 1 dB gives about 18.
LEAST_LINE = 12.0

_TAPER = np.sin(np.pi * (np.arange(BINS) + 0.5) / BINS)
# [sample, bin], lowest frequency first. For so few bins a product is quicker than an FFT of each frame.
_TRANSFORM = np.asarray(
    _TAPER[:, None] * np.exp(-2j * np.pi * np.outer(np.arange(BINS), np.arange(BINS) - BINS // 2) / BINS), np.complex64
)
_LINE_BINS = 2 * STEP_FRAMES * WINDOW_STEPS
_FROM_CENTRE = np.arange(BINS)[:, None] - np.arange(BINS)
_SIDES = np.asarray([np.isin(sign * _FROM_CENTRE, SIDEBAND_BINS) / len(SIDEBAND_BINS) for sign in (1, -1)], np.float32)


class Line(NamedTuple):
    power: float
    carrier_hz: float


def find_carriers(tape: Tape, first_step: int, count: int, half_width_hz: float) -> list[Line | None]:
    """For each of `count` windows of WINDOW_STEPS, a step apart: the carrier in it, if there is one."""
    frame_count = (count + WINDOW_STEPS - 1) * STEP_FRAMES
    iq = np.asarray(tape.read(first_step * STEP_SAMPLES, frame_count * HOP + BINS - HOP), np.complex64)
    frames = sliding_window_view(iq, BINS)[::HOP].reshape(-1, STEP_FRAMES, BINS)
    lines: list[Line | None] = [None] * count
    rises = _sideband_rises(frames, half_width_hz)
    products: dict[int, Phasors] = {}
    for window in np.flatnonzero(rises.max(axis=1) > LEAST_RISE).tolist():
        steps = range(window, window + WINDOW_STEPS)
        products = {step: products[step] if step in products else _mirrored(frames[step]) for step in steps}
        is_likely = rises[window] > max(LEAST_RISE, 1 + 0.3 * (rises[window].max() - 1))
        centres = np.flatnonzero(np.convolve(is_likely.repeat(2), np.ones(7), "same"))
        lines[window] = _strongest_line(np.concatenate([each[centres] for each in products.values()], axis=1), centres)
    return lines


def _sideband_rises(frames: Phasors, half_width_hz: float) -> Floats:
    """[window, bin]: the weaker sideband of a carrier there, over the floor. It is all that idle IQ costs."""
    parts = (frames[:, ::2].reshape(-1, BINS) @ _TRANSFORM).view(np.float32).reshape(len(frames), -1, 2 * BINS)
    by_step = np.einsum("sfb,sfb->sb", parts, parts)
    power = sliding_window_view(by_step[:, ::2] + by_step[:, 1::2], WINDOW_STEPS, axis=0).sum(axis=2)
    passed = power[:, abs(np.arange(BINS) - BINS // 2) * BIN_HZ < half_width_hz]
    floor = np.sort(passed, axis=1)[:, passed.shape[1] // 2, None]
    return np.asarray((power @ _SIDES).min(axis=0) / (floor + np.float32(1e-30)))


def _mirrored(frames: Phasors) -> Phasors:
    """[centre, frame]: the products of the bins on either side of each centre. Centres are half a bin apart."""
    spectra = (_TRANSFORM.T @ frames.T).astype(complex)
    products = np.zeros((2 * BINS, len(frames)), complex)
    for apart in APART_BINS:
        products[apart : 2 * BINS - apart : 2] += spectra[apart:] * spectra[:-apart]
    return products


def _strongest_line(products: Phasors, centres: Indices) -> Line | None:
    """Frames tell a line's frequency only to within their own rate, and its centre tells the rest."""
    power = np.square(abs(np.fft.fft(products, _LINE_BINS)))
    doubled_hz = (centres[:, None] - BINS) * BIN_HZ
    off_hz = (np.fft.fftfreq(_LINE_BINS, 1 / FRAME_RATE) - doubled_hz + FRAME_RATE / 2) % FRAME_RATE - FRAME_RATE / 2
    is_line = (abs(off_hz) <= BIN_HZ / 2) & (power > LEAST_LINE * power.mean(axis=1, keepdims=True))
    if not is_line.any():
        return None
    best = np.unravel_index(np.where(is_line, power, 0).argmax(), power.shape)
    return Line(float(power[best]), float((doubled_hz + off_hz)[best] / 2))
