"""A run of samples at one rate and one tuning."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from maritime._support.streams import Source
from maritime.signals.arrays import Channels

BLOCK_S, BLOCK_SAMPLES = 120, 1 << 21


class Reader(Protocol):
    @property
    def length(self) -> int | None:
        """In samples; None for what can only be read from the start, once."""

    def blocks(self, start: int, stop: int | None, size: int) -> Iterator[Channels]: ...


@dataclass(frozen=True, kw_only=True)
class Recording:
    """`iq` is None where two channels may be either. `tuned_hz` is the centre of IQ, or the dial of audio.

    A file that was retuned holds several, and `start_s` places each within it.
    """

    form: str
    rate: float
    channels: int
    reader: Reader
    iq: bool | None = None
    tuned_hz: float | None = None
    start_s: float = 0

    @property
    def is_lossy(self) -> bool:
        return any(each in self.form.upper() for each in ("MP3", "OGG", "OPUS", "VORBIS"))

    @property
    def length(self) -> int | None:
        return self.reader.length

    def blocks(self, start: int = 0, stop: int | None = None) -> Iterator[Channels]:
        return self.reader.blocks(start, stop, min(BLOCK_SAMPLES, int(BLOCK_S * self.rate)))


class Request(NamedTuple):
    """What a form is given to read. `rate` and `format` are the user's, for samples with no header."""

    source: Source
    closers: ExitStack
    rate: float | None = None
    format: str | None = None
