"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.telex import code
from maritime.telex.arq import CYCLE_S, State, spoiling, work
from maritime.telex.coast import CoastStation, ShipOperator, converse
from maritime.telex.modulator import keyed, link_audio, slots_of
from maritime.telex.navtex import nrx
from maritime.telex.navtex.messages import ALARM_SUBJECT, COMPULSORY, LONGEST_TEXT, broadcast_of, geojson_of
from maritime.telex.navtex.store import WORST_SHOWN, Store

__all__ = [
    "ALARM_SUBJECT",
    "COMPULSORY",
    "CYCLE_S",
    "LONGEST_TEXT",
    "WORST_SHOWN",
    "CoastStation",
    "ShipOperator",
    "State",
    "Store",
    "broadcast_of",
    "code",
    "converse",
    "geojson_of",
    "keyed",
    "link_audio",
    "nrx",
    "slots_of",
    "spoiling",
    "work",
]
