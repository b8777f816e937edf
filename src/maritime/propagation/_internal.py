"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.propagation import land
from maritime.propagation.circuits import DEFAULT_SSN, HIGHEST_SSN, MONOPOLE_GAIN, Circuit, field_for_0_db
from maritime.propagation.geometry import GreatCircle, Point, destination
from maritime.propagation.maps import Spread
from maritime.propagation.noise import DECILE, noise_at

__all__ = [
    "DECILE",
    "DEFAULT_SSN",
    "HIGHEST_SSN",
    "MONOPOLE_GAIN",
    "Circuit",
    "GreatCircle",
    "Point",
    "Spread",
    "destination",
    "field_for_0_db",
    "land",
    "noise_at",
]
