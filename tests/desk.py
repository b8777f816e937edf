"""A station at a desk, for the tests of procedures."""

from datetime import time

import pytest

from maritime.errors import Refused
from maritime.procedures import Alarm, Station, Transmit, Tune

from support import ALERT, COAST, OTHER_SHIP, SHIP

CH70, MF, HF, HF12 = 156_525_000, 2_187_500, 8_414_500, 12_577_000
SIX = [MF, 4_207_500, 6_312_000, HF, HF12, 16_804_500]


class Desk:
    """A station with a clock, which keeps everything that it put out."""

    def __init__(self, mmsi=SHIP, equipment="D", position=ALERT.position, seed=1, **options):
        self.station = Station(mmsi, equipment=equipment, seed=seed, **options)
        self.now, self.outputs, self.busy = 0, [], set()
        if position:
            self.fix(position)

    def _keep(self, outputs):
        self.outputs += [(self.now, each) for each in outputs]
        return self

    def fix(self, position, utc=time(8, 29)):
        return self._keep(self.station.fix(position, utc, now_s=self.now))

    def act(self, action):
        return self._keep(self.station.act(action, now_s=self.now)).wait(0)

    def hear(self, call, hz=CH70, **options):
        return self._keep(self.station.hear(call, now_s=self.now, frequency_hz=hz, **options)).wait(0)

    def wait(self, seconds):
        end = self.now + seconds
        while (due := self.station.deadline_s) is not None and due <= end:
            self.now = max(self.now, due)
            self._keep(self.station.advance(self.now, busy=self.busy))
        self.now = end
        return self

    def all(self, kind):
        return [each for _, each in self.outputs if isinstance(each, kind)]

    @property
    def times(self):
        return [t for t, each in self.outputs if isinstance(each, Transmit)]

    @property
    def calls(self):
        return [each.call for each in self.all(Transmit)]

    @property
    def frequencies(self):
        return [each.frequency_hz for each in self.all(Transmit)]

    @property
    def sounds(self):
        return [each.sound for each in self.all(Alarm)]

    @property
    def telephone(self):
        return next((each.rx for each in reversed(self.all(Tune))), None)

    def refuses(self, action, clause):
        with pytest.raises(Refused, match=clause):
            self.act(action)
        return self


def coast(**options):
    return Desk(COAST, "coast", **options)


def ship(equipment="A", **options):
    return Desk(OTHER_SHIP, equipment, home=COAST, **options)
