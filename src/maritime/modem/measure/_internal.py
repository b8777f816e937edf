"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.modem.measure.transmission import combined, measure_tuned, spectrum_of

__all__ = ["combined", "measure_tuned", "spectrum_of"]
