"""Phase modulation through an input that modulates frequency."""

import numpy as np

from maritime.radio.parts import AudioOut
from maritime.signals import Samples

HIGHER_TONE_HZ = 2100  # of channel 70


class PreEmphasis:
    """Frequency is the rate of change of phase, so the audio is differentiated. The higher tone keeps its level."""

    def __init__(self, audio_out: AudioOut) -> None:
        self._audio_out, self.rate = audio_out, audio_out.rate

    def play(self, samples: Samples) -> None:
        size = 1 << (len(samples) + self.rate // 100).bit_length()
        slope = 1j * np.fft.rfftfreq(size, 1 / self.rate) / HIGHER_TONE_HZ
        self._audio_out.play(
            np.asarray(np.fft.irfft(np.fft.rfft(samples, size) * slope, size)[: len(samples)], np.float32)
        )

    def is_playing(self) -> bool:
        return self._audio_out.is_playing()

    def stop(self) -> None:
        self._audio_out.stop()
