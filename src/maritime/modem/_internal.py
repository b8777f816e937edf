"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.modem.files import Progress, Settings, decode_with, listen
from maritime.modem.fsk import WORKING_RATE, keying_of
from maritime.modem.modulator import MOST_SAMPLES, transmission_bits
from maritime.modem.reception import best_guess, came_from_iq
from maritime.modem.spectrogram import draw

__all__ = [
    "MOST_SAMPLES",
    "WORKING_RATE",
    "Progress",
    "Settings",
    "best_guess",
    "came_from_iq",
    "decode_with",
    "draw",
    "keying_of",
    "listen",
    "transmission_bits",
]
