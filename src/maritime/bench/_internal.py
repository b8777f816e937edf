"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.bench import runner

__all__ = ["runner"]
