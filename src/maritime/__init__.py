"""Maritime radio: Digital Selective Calling, identities and a modem.

The subpackages (`dsc`, `modem`, ...) load when first used, so that importing this one stays quick.
"""

from typing import TYPE_CHECKING

from maritime import errors
from maritime._support import lazy
from maritime.errors import MaritimeError
from maritime.identity import Mmsi
from maritime.spectrum import Area, Band, Position

__all__ = [
    "Area",
    "Band",
    "MaritimeError",
    "Mmsi",
    "Position",
    "beacon",
    "bench",
    "dsc",
    "errors",
    "identity",
    "modem",
    "procedures",
    "propagation",
    "protocols",
    "radio",
    "registry",
    "sim",
    "spectrum",
    "telex",
]

if TYPE_CHECKING:
    import maritime.beacon as beacon
    import maritime.bench as bench
    import maritime.dsc as dsc
    import maritime.identity as identity
    import maritime.modem as modem
    import maritime.procedures as procedures
    import maritime.propagation as propagation
    import maritime.protocols as protocols
    import maritime.radio as radio
    import maritime.registry as registry
    import maritime.sim as sim
    import maritime.spectrum as spectrum
    import maritime.telex as telex
else:
    __getattr__ = lazy.loader(__name__, __all__)
