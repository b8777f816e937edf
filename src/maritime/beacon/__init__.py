"""Distress beacons: 406 MHz messages and bursts, and the homing signal on 121.5 MHz."""

from typing import TYPE_CHECKING

from maritime._support import lazy

__all__ = ["Burst", "Message", "Receiver", "compose", "demodulate", "modulate", "parse"]

if TYPE_CHECKING:
    from maritime.beacon.composing import compose
    from maritime.beacon.messages import Message, parse
    from maritime.beacon.modulator import modulate
    from maritime.beacon.receive.burst import Burst
    from maritime.beacon.receive.receiver import Receiver, demodulate
else:
    _HOMES = {
        "Burst": "receive.burst",
        "Message": "messages",
        "Receiver": "receive.receiver",
        "compose": "composing",
        "demodulate": "receive.receiver",
        "modulate": "modulator",
        "parse": "messages",
    }
    __getattr__ = lazy.loader(__name__, __all__, _HOMES)
