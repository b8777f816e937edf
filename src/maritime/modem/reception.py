"""A call as it was received."""

from dataclasses import dataclass, field

from maritime import dsc
from maritime._support.untyped import Record
from maritime.dsc._internal import call_record
from maritime.spectrum import Band


@dataclass(frozen=True, slots=True, kw_only=True)
class Reception:
    """`at` and `end` are seconds from the start of the stream: to the start of phasing, and to the last bit.

    `confidence` is the probability that the receiver's best reading is right in every symbol. `offset_hz` is
    from 1700 Hz in audio, and from the channel in IQ. `corrected` counts the symbols that had a wrong bit in
    either copy, and `repeats` the alerts that were added together to read this one.
    """

    call: dsc.Call | dsc.Atis | dsc.DamagedCall
    at: float
    end: float
    band: Band
    confidence: float
    ebn0_db: float
    offset_hz: float
    inverted: bool
    corrected: int
    repeats: int
    frequency_hz: int | None = None
    _from_iq: bool = field(default=False, repr=False)
    _mirrored: bool = field(default=False, repr=False)
    _symbols: tuple[int, ...] = field(repr=False)  # the best reading, which is a guess unless `ok`

    @property
    def ok(self) -> bool:
        """Whether the call is fit to act on."""
        return not isinstance(self.call, dsc.DamagedCall)

    def to_record(self) -> Record:
        record = call_record(self.call, self._symbols)
        record |= {
            "at": round(self.at, 4),
            "band": str(self.band),
            "status": "ok" if self.ok else "damaged",
            "confidence": round(1 - max(float(f"{1 - self.confidence:.1e}"), 1e-6), 6),  # two digits of doubt
            "ebn0": round(self.ebn0_db, 1),
            "offset_hz": round(self.offset_hz, 1),
            "inverted": self.inverted,
            "corrected": self.corrected,
            "repeats": self.repeats,
        }
        return record | {"frequency": self.frequency_hz} if self.frequency_hz else record


def best_guess(heard: Reception) -> tuple[int, ...]:
    """The likeliest symbols. Unless the call is `ok`, they must never be shown as what was sent."""
    return heard._symbols  # noqa: SLF001


def came_from_iq(heard: Reception) -> bool:
    return heard._from_iq  # noqa: SLF001


def was_mirrored(heard: Reception) -> bool:
    """Whether it was found with I and Q swapped, on the other side of the recording's centre."""
    return heard._mirrored  # noqa: SLF001
