"""Calls <-> samples: the modulator, the receiver, and recordings."""

from typing import TYPE_CHECKING

from maritime._support import lazy
from maritime.modem import impairments
from maritime.modem.files import decode_files
from maritime.modem.modulator import modulate, modulate_bits
from maritime.modem.receive.receiver import Receiver, demodulate
from maritime.modem.reception import Reception

__all__ = [
    "Receiver",
    "Reception",
    "decode_files",
    "demodulate",
    "impairments",
    "measurement",
    "modulate",
    "modulate_bits",
]

if TYPE_CHECKING:
    from maritime.modem import measurement
else:
    __getattr__ = lazy.loader(__name__, __all__)
