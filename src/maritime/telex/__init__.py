"""Narrow-band direct printing, modes A and B, and NAVTEX."""

from typing import TYPE_CHECKING

from maritime._support import lazy

__all__ = ["Link", "NavtexMessage", "Receiver", "Transmission", "demodulate", "explain", "modulate", "navtex_messages"]

if TYPE_CHECKING:
    from maritime.telex.abbreviations import explain
    from maritime.telex.arq import Link
    from maritime.telex.modulator import modulate
    from maritime.telex.navtex.messages import NavtexMessage, navtex_messages
    from maritime.telex.receive.receiver import Receiver, demodulate
    from maritime.telex.transmission import Transmission
else:
    _HOMES = {
        "Link": "arq",
        "NavtexMessage": "navtex.messages",
        "Receiver": "receive.receiver",
        "Transmission": "transmission",
        "demodulate": "receive.receiver",
        "explain": "abbreviations",
        "modulate": "modulator",
        "navtex_messages": "navtex.messages",
    }
    __getattr__ = lazy.loader(__name__, __all__, _HOMES)
