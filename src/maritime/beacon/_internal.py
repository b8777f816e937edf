"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.beacon.measure.streams import Measured, measure_stream

__all__ = ["Measured", "measure_stream"]
