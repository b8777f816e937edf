"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.sim.scenario import script_of

__all__ = ["script_of"]
