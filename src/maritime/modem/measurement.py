"""A transmitter's signal against the limits of M.493-16, M.489-2 and M.1173-1."""

from maritime.modem.measure.transmission import Measurement, measure, measure_file
from maritime.signals import Quantity

__all__ = ["Measurement", "Quantity", "measure", "measure_file"]
