"""A transmission as it was received."""

from dataclasses import dataclass

from maritime._support.untyped import Record
from maritime.telex.code import LOST


@dataclass(frozen=True, slots=True, kw_only=True)
class Transmission:
    """`mode` is a or b. `at` and `end` are seconds from the start of the stream. A doubtful character is `*`.

    `centre_hz` is within the audio, or from the channel in IQ. `to` is the identity that was called, if one was.
    """

    mode: str
    at: float
    end: float
    text: str
    centre_hz: float
    inverted: bool
    to: str | None = None
    frequency_hz: int | None = None

    @property
    def error_rate(self) -> float:
        return self.text.count(LOST) / max(len(self.text), 1)

    def to_record(self) -> Record:
        return {
            "mode": self.mode,
            "at": round(self.at, 2),
            "text": self.text,
            "error_rate": round(self.error_rate, 4),
            "to": self.to,
            "centre_hz": round(self.centre_hz, 1),
            "inverted": self.inverted,
            "frequency": self.frequency_hz,
        }
