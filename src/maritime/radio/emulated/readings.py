"""What an emulated radio's receiver gives its processor."""

from typing import NamedTuple, Protocol

from maritime import dsc
from maritime.modem._internal import best_guess
from maritime.radio.timed_receiver import TimedReceiver
from maritime.signals import Samples
from maritime.spectrum import Band


class Reading(NamedTuple):
    """`guess` has the likeliest symbols, even of a damaged call."""

    call: dsc.Call | dsc.Atis | dsc.DamagedCall
    guess: tuple[int, ...]
    band: Band
    is_corrected: bool
    ebn0_db: float = float("inf")


class Reader(Protocol):
    @property
    def busy(self) -> bool: ...

    def read(self, start_s: float, samples: Samples | None) -> list[Reading]:
        """None stands for a gap."""


class ModemReader(TimedReceiver):
    def read(self, start_s: float, samples: Samples | None) -> list[Reading]:
        return [
            Reading(each.call, best_guess(each), each.band, bool(each.corrected), each.ebn0_db)
            for each in self.hear(start_s, samples)
        ]
