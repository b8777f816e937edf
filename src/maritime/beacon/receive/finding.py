"""Finds bursts in a stretch of IQ by their carriers, and in audio by their synchronisation."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from maritime.beacon.modulator import CARRIER_S
from maritime.beacon.receive.slicing import BIT, LONG_BITS, RATE, SYNC_BITS, Sliced, matched, sliced, sync_fits
from maritime.signals import Audio, Floats, Iq, band_of

BEFORE_S, AFTER_S = 0.5, 0.75  # that must lie either side of the carriers that are looked for
OVER_NOISE, OVER_EARLIER, EARLIER_FRAMES = 17, 3.3, 3
MOST_CANDIDATES, SAME_BURST_S, SAME_BURST_HZ = 12, 0.56, 1300
MARGIN_S, BURST_S, WIDTH_HZ = 0.12, 0.54, 3000
PHASE_S = (0.3, 0.06)  # over which the carrier's phase is averaged: a steady one's, and one that wanders
LEAST_SYNC_ODDS, LEAST_SNR, LEAST_AUDIO_SNR, LEAST_LIKENESS = 7, 0.7, 3, 0.75
CLEAR_SYNC_ODDS, MOST_POWER_BEFORE = 9.3, 0.5  # which nine bursts in ten meet at 2 dB, where none can be read
SUREST_IQ, SUREST_AUDIO = 20, 13  # for any one bit; a discriminator's noise comes in clicks
MOST_KURTOSIS = 2.2  # of a bare discriminator's hiss, which is uniform


class Found(NamedTuple):
    at: float  # its first bit, in seconds from the start of the stretch
    offset_hz: float | None
    bits: Sliced
    baud: float

    @property
    def is_like_a_burst(self) -> bool:
        """For one that cannot be read. Other signals chance on its synchronisation, but are not quiet before it."""
        return self.bits.sync_odds >= CLEAR_SYNC_ODDS and self.bits.power_before <= MOST_POWER_BEFORE


def in_iq(iq: Iq, rate: float, from_s: float, until_s: float) -> Iterator[Found]:
    """Those whose carriers lie in a span, the strongest first."""
    from scipy import fft

    size = round(CARRIER_S * rate)
    if len(iq) < size:
        return
    frames = np.lib.stride_tricks.sliding_window_view(iq, size)[:: size // 2]
    power = abs(fft.fft(frames, fft.next_fast_len(3 * size // 2))) ** 2
    noise = np.median(power[:, ::4], axis=1, keepdims=True) / np.log(2) + 1e-30
    earlier = np.r_[np.zeros_like(power[:EARLIER_FRAMES]), power[:-EARLIER_FRAMES]]
    rows, bins = np.nonzero((power > OVER_NOISE * noise) & (power > OVER_EARLIER * earlier))
    times_s, offsets_hz, powers = (
        rows * (size // 2) / rate,
        fft.fftfreq(power.shape[1], 1 / rate)[bins],
        power[rows, bins],
    )
    for _ in range(MOST_CANDIDATES):
        if not len(powers):
            return
        at_s, offset_hz = float(times_s[powers.argmax()]), float(offsets_hz[powers.argmax()])
        found = _demodulated(iq, rate, at_s, offset_hz) if from_s <= at_s < until_s else None
        is_near = abs(offsets_hz - offset_hz) < SAME_BURST_HZ
        is_sideband = powers < powers.max() * (0.5 * SAME_BURST_HZ / np.maximum(abs(offsets_hz - offset_hz), 1)) ** 2
        is_other = (abs(times_s - at_s) > SAME_BURST_S) | ~(is_near | is_sideband)
        times_s, offsets_hz, powers = times_s[is_other], offsets_hz[is_other], powers[is_other]
        if found:
            yield found


def _demodulated(iq: Iq, rate: float, at_s: float, offset_hz: float) -> Found | None:
    """The carrier never goes, so it gives the phase, and the bits lie at right angles to it."""
    from scipy import fft, signal

    first = max(0, round((at_s - MARGIN_S) * rate))
    stretch = iq[first : round((at_s + BURST_S + MARGIN_S) * rate)]
    narrow, narrow_rate = band_of(
        stretch * np.exp(-2j * np.pi * offset_hz / rate * np.arange(len(stretch))), rate, -WIDTH_HZ, WIDTH_HZ, RATE
    )
    seconds = np.arange(int(len(narrow) / narrow_rate * RATE)) / RATE
    narrow = np.interp(seconds, np.arange(len(narrow)) / narrow_rate, narrow)
    hz = fft.fftfreq(8 * RATE, 1 / RATE)
    step_hz = float(hz[(abs(fft.fft(narrow, len(hz))) * (abs(hz) < 1 / CARRIER_S)).argmax()])
    narrow = narrow * np.exp(-2j * np.pi * step_hz * seconds)
    readings = []
    for span_s in PHASE_S:
        carrier = signal.fftconvolve(narrow, np.hanning(round(span_s * RATE)), "same")
        outputs = matched((narrow * carrier.conj()).imag / (abs(carrier) + 1e-30))
        fits = sync_fits(outputs[: round((2 * MARGIN_S + CARRIER_S) * RATE) + SYNC_BITS * BIT])[0]
        readings += [sliced(outputs, start, surest=SUREST_IQ) for start in _peaks(fits, 2)]
    best = max(readings, key=lambda each: min(each.sync_odds, 2 * LEAST_SYNC_ODDS) + 10 * np.log(each.snr + 1e-9))
    if best.sync_odds < LEAST_SYNC_ODDS or best.snr < LEAST_SNR:
        return None
    return Found(first / rate + best.start / RATE, offset_hz + step_hz, best, RATE / best.period)


def _peaks(values: Floats, count: int, apart: int = BIT // 3) -> list[int]:
    values, peaks = values.copy(), list[int]()
    while len(peaks) < count and values.any():
        peaks.append(top := int(values.argmax()))
        values[max(0, top - apart) : top + apart] = 0
    return peaks


def in_audio(audio: Audio, rate: float, from_s: float, until_s: float) -> Iterator[Found]:
    """A discriminator gives the steps of the phase; de-emphasis has summed them already. Both are tried."""
    from scipy import signal

    if rebuilt := list(_in_bare_discriminator(audio, rate, from_s, until_s)):
        yield from rebuilt
    narrow, narrow_rate = band_of(audio - audio.mean(), rate, 0, RATE / 2, 2 * RATE)
    steps = np.interp(
        np.arange(int(len(audio) / rate * RATE)) / RATE, np.arange(len(narrow)) / narrow_rate, narrow.real
    )
    readings = []
    for wave in (signal.lfilter([0.5, 0.5], [1, -0.99], steps), steps):
        outputs = matched(wave)
        fits, energies = sync_fits(outputs)
        likeness = fits / np.sqrt(SYNC_BITS * energies + 1e-30)
        starts = _peaks(np.where(likeness > LEAST_LIKENESS, fits, 0), MOST_CANDIDATES, SYNC_BITS * BIT // 2)
        readings += [
            sliced(outputs, each, surest=SUREST_AUDIO) for each in starts if from_s <= each / RATE - CARRIER_S < until_s
        ]
    taken = [each.at * RATE for each in rebuilt]
    for each in sorted(readings, key=lambda each: -each.snr):
        is_new = all(abs(each.start - other) > LONG_BITS * BIT for other in taken)
        if is_new and each.sync_odds > 2 * LEAST_SYNC_ODDS and each.snr > LEAST_AUDIO_SNR:
            taken.append(each.start)
            yield Found(each.start / RATE, None, each, RATE / each.period)


def _in_bare_discriminator(audio: Audio, rate: float, from_s: float, until_s: float) -> Iterator[Found]:
    """Its hiss spans half a turn either way, which gives the scale; and the sum of its steps is then the phase."""
    power = np.mean(np.square(audio, dtype=float))
    if (
        np.mean(np.square(np.square(audio, dtype=float))) < MOST_KURTOSIS * power**2
        and 2.5 * power < abs(audio).max() ** 2
    ):
        iq = np.exp(1j * np.pi * np.cumsum(audio / abs(audio).max(), dtype=float)).astype(np.complex64)
        yield from (each._replace(offset_hz=None) for each in in_iq(iq, rate, from_s, until_s))
