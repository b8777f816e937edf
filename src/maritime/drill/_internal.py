"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.drill.exercise import Exercise, load

__all__ = ["Exercise", "load"]
