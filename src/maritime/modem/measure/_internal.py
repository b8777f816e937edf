"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.modem.measure.transmission import spectrum_of

__all__ = ["spectrum_of"]
