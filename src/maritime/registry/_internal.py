"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.registry import annotating, checking, sources, table, writing
from maritime.registry.codes import CODES
from maritime.registry.report import examples_of, frames_of

__all__ = ["CODES", "annotating", "checking", "examples_of", "frames_of", "sources", "table", "writing"]
