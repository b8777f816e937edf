"""A burst as it was received."""

from dataclasses import dataclass

from maritime._support.untyped import Record
from maritime.beacon.messages import Message


@dataclass(frozen=True, slots=True, kw_only=True)
class Burst:
    """`at` is the start of its first bit, in seconds. `confidence` is the probability that all its bits are right.

    `offset_hz` is its carrier's, from the centre of IQ. `repeats` counts the bursts that were added to read it.
    """

    message: Message
    at: float
    baud: float
    ebn0_db: float
    confidence: float
    offset_hz: float | None = None
    frequency_hz: int | None = None
    inverted: bool = False
    repeats: int = 1

    def to_record(self) -> Record:
        return self.message.to_record() | {
            "at": round(self.at, 3),
            "ebn0": round(self.ebn0_db, 1),
            "confidence": round(min(self.confidence, 0.999999), 6),
            "offset_hz": self.offset_hz and round(self.offset_hz, 1),
            "frequency": self.frequency_hz,
            "inverted": self.inverted,
            "repeats": self.repeats,
        }
