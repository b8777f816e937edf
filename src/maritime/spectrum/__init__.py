"""Bands, channels, positions, radio paths and emissions."""

from typing import TYPE_CHECKING

from maritime._support import lazy
from maritime.spectrum.bands import Band
from maritime.spectrum.channels import Frequency, HfChannel, VhfChannel
from maritime.spectrum.plans import Channel, channel, channels_at
from maritime.spectrum.positions import Area, Position

__all__ = [
    "Area",
    "Band",
    "Channel",
    "Frequency",
    "HfChannel",
    "Position",
    "VhfChannel",
    "channel",
    "channels_at",
    "emissions",
    "interference",
    "paths",
]

if TYPE_CHECKING:
    from maritime.spectrum import emissions, interference, paths
else:
    __getattr__ = lazy.loader(__name__, __all__)
