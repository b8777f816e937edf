"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.radio.assembly import open_described
from maritime.radio.description import Description, describe, with_band
from maritime.radio.drivers.link import Link
from maritime.radio.drivers.sound import sounddevice
from maritime.radio.emulated.emulator import Emulator
from maritime.radio.emulated.serving import Emulation
from maritime.radio.forwarding import Forwarder
from maritime.radio.instruments.source import SDR_SAFE_DBM, Interferer, Setting, Source, hazard
from maritime.radio.keying_guard import StillKeyed
from maritime.radio.parts import Block, joined
from maritime.radio.radio import broadcast, workings_of

__all__ = [
    "SDR_SAFE_DBM",
    "Block",
    "Description",
    "Emulation",
    "Emulator",
    "Forwarder",
    "Interferer",
    "Link",
    "Setting",
    "Source",
    "StillKeyed",
    "broadcast",
    "describe",
    "hazard",
    "joined",
    "open_described",
    "sounddevice",
    "with_band",
    "workings_of",
]
