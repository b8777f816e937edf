"""What the air and the equipment do to a signal, for tests. The same seed gives the same result.

Each function takes audio or IQ and returns a new array of the same kind.
"""

from maritime.signals.impairments import add_impulses, add_noise, fade, mistune, skew_clock

__all__ = ["add_impulses", "add_noise", "fade", "mistune", "skew_clock"]
