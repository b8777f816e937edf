"""Demodulates phase modulation against its recovered carrier.

What lies in quadrature with the carrier is sin(index * tone). At an index of 2 that is the tone, with two thirds of
the signal's power, and plain white noise: there is no threshold, as there is in a discriminator.
"""

from collections import deque

import numpy as np

from maritime.modem.fsk import WORKING_RATE
from maritime.modem.receive.fm.carrier import BINS, HOP, RATE, STEP_SAMPLES, WINDOW_STEPS, Line, find_carriers
from maritime.signals import Audio, Iq, Tape

STEP_AUDIO = STEP_SAMPLES * WORKING_RATE // RATE
SPAN_STEPS = 3  # the phase of each step is judged with one on either side
SPAN_SAMPLES, SPAN_AUDIO = SPAN_STEPS * STEP_SAMPLES, SPAN_STEPS * STEP_AUDIO
LATENCY_S = (WINDOW_STEPS + 1) * STEP_SAMPLES / RATE
SAME_CARRIER_HZ = 6
MOST_STEPS = 64  # at once, to stay in the processor's cache
TONES_HZ, AUDIO_HZ = (1000, 2400), 3400

_AROUND = np.fft.fftfreq(SPAN_AUDIO, 1 / SPAN_AUDIO).astype(int)
_BIN_HZ = RATE / SPAN_SAMPLES
_AWAY_HZ = abs(_AROUND) * _BIN_HZ
# [the tones alone, or all of the audio; bin]
_MASKS = np.array([(min(TONES_HZ) < _AWAY_HZ) & (max(TONES_HZ) > _AWAY_HZ), np.clip((AUDIO_HZ - _AWAY_HZ) / 400, 0, 1)])
_SECONDS = np.arange(SPAN_AUDIO) / WORKING_RATE
_WEIGHTS = np.hanning(SPAN_AUDIO)
_OWN = slice(STEP_AUDIO, 2 * STEP_AUDIO)


class SynchronousDemodulator:
    """From IQ on a tape, at RATE, to audio that is silent wherever there is no carrier.

    It works in whole steps, so the audio does not depend on how the IQ arrives.
    """

    def __init__(self, iq: Tape, half_width_hz: float) -> None:
        self._iq, self._half_width_hz = iq, half_width_hz
        self._step = 0
        self._lines = deque[Line | None](maxlen=WINDOW_STEPS)  # of the windows that hold the step
        self._phasor = 1 + 0j  # of the carrier, where the last step ended
        self.carriers_hz = Tape()  # of each step; NaN for none

    def advance(self) -> Audio:
        ready = (self._iq.end - (BINS - HOP)) // STEP_SAMPLES - WINDOW_STEPS + 1
        first, count = self._step, max(0, ready - self._step)
        audio, carriers_hz = np.zeros((count, STEP_AUDIO), np.float32), np.full(count, np.nan, np.float32)
        for start in range(0, count, MOST_STEPS):
            lines = find_carriers(self._iq, first + start, min(MOST_STEPS, count - start), self._half_width_hz)
            for index, line in enumerate(lines, start):
                self._lines.append(line)
                if any(self._lines):
                    carriers_hz[index], audio[index] = self._demodulated(first + index)
        self._step += count
        self.carriers_hz.append(carriers_hz)
        return audio.ravel()

    def _demodulated(self, step: int) -> tuple[float, Audio]:
        """Where one call follows another, the windows disagree, and the step itself decides."""
        spectrum = np.fft.fft(self._iq.read((step - 1) * STEP_SAMPLES, SPAN_SAMPLES))
        tried_hz: list[float] = []
        for line in sorted(filter(None, self._lines), reverse=True):
            if all(abs(line.carrier_hz - hz) > SAME_CARRIER_HZ for hz in tried_hz):
                tried_hz.append(line.carrier_hz)
        trials = [(hz, *_at_carrier(spectrum, hz)) for hz in tried_hz]
        carrier_hz, squared, baseband = max(trials, key=lambda trial: abs(trial[1]))
        phasor = np.exp(0.5j * np.angle(squared))
        begins, ends = phasor * np.exp(2j * np.pi * carrier_hz * _SECONDS[[_OWN.start, _OWN.stop]])
        sign = -1 if (begins * np.conj(self._phasor)).real < 0 else 1  # a square root has two
        self._phasor = sign * ends
        return carrier_hz, np.imag(baseband * np.conj(sign * phasor))


def _at_carrier(spectrum: Iq, carrier_hz: float) -> tuple[complex, Iq]:
    """The square of the carrier's phasor, and the middle step's samples with the carrier at 0 Hz."""
    nearest = round(carrier_hz / _BIN_HZ)
    tones, baseband = np.fft.ifft(spectrum.take(nearest + _AROUND, mode="wrap") * _MASKS) * np.exp(
        -2j * np.pi * (carrier_hz - nearest * _BIN_HZ) * _SECONDS
    )
    return complex(-np.square(tones) @ _WEIGHTS), baseband[_OWN] * (SPAN_AUDIO / SPAN_SAMPLES)
