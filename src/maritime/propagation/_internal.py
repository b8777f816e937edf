"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.propagation import land
from maritime.propagation.circuits import DEFAULT_SSN, HIGHEST_SSN, Circuit, field_for_0_db
from maritime.propagation.geometry import GreatCircle, destination
from maritime.propagation.noise import DECILE, noise_at

__all__ = ["DECILE", "DEFAULT_SSN", "HIGHEST_SSN", "Circuit", "GreatCircle", "destination", "field_for_0_db", "land", "noise_at"]
