"""A receiver for audio that comes with times, and may have gaps."""

from dataclasses import replace

from maritime import modem
from maritime.signals import Samples
from maritime.spectrum import Band


class TimedReceiver:
    def __init__(self, rate: int, band: Band | None) -> None:
        self._rate, self._band = rate, band
        self._receiver: modem.Receiver | None = None
        self._origin_s, self._count = 0.0, 0

    @property
    def busy(self) -> bool:
        return bool(self._receiver and self._receiver.busy)

    def hear(self, start_s: float, samples: Samples | None) -> list[modem.Reception]:
        """The receptions have their `at` and `end` on the clock of `start_s`. None stands for a gap."""
        if samples is None:
            heard, self._receiver, self._count = self._receiver.flush() if self._receiver else [], None, 0
        else:
            self._receiver = self._receiver or modem.Receiver(rate=self._rate, band=self._band)
            self._origin_s, self._count = start_s - self._count / self._rate, self._count + len(samples)
            heard = self._receiver.feed(samples)
        return [replace(each, at=each.at + self._origin_s, end=each.end + self._origin_s) for each in heard]
