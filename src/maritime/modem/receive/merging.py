"""Where several tuners hear one burst, only the best of their receptions is passed on."""

from collections import deque

from maritime.modem.fsk import keying_of
from maritime.modem.reception import Reception, best_guess

SPLATTER_HZ = 5000  # a strong station can be heard this far from its frequency
SOUND_HELD_BITS, DAMAGED_HELD_BITS = 195, 300  # after a call's end, while the other tuners finish with it
LEAK_DB = 20  # a damaged copy this much weaker, on any frequency, has come through a filter


class Merger:
    IQ_ADVANTAGE_DB = 1.5  # the first tuner keeps a call unless a later one is this much better

    def __init__(self) -> None:
        self._held: list[Reception] = []
        self._released: deque[Reception] = deque(maxlen=64)

    def merge(self, heard: list[Reception], now_s: float) -> list[Reception]:
        for new in heard:
            if any(_same_burst(old, new) and (old.ok or not new.ok) for old in self._released):
                continue
            rival = next((old for old in self._held if _same_burst(old, new)), None)
            if rival is None:
                self._held.append(new)
            elif (new.ok, new.ebn0_db - self.IQ_ADVANTAGE_DB) > (rival.ok, rival.ebn0_db):
                self._held[self._held.index(rival)] = new
        due = [each for each in self._held if now_s > _due_s(each)]
        self._held = [each for each in self._held if each not in due]
        self._released += due
        return due


def _due_s(heard: Reception) -> float:
    return heard.end + (SOUND_HELD_BITS if heard.ok else DAMAGED_HELD_BITS) / keying_of(heard.band).baud


def _same_burst(one: Reception, other: Reception) -> bool:
    is_near = abs((one.frequency_hz or 0) - (other.frequency_hz or 0)) <= SPLATTER_HZ
    is_leak = one.ok != other.ok and abs(one.ebn0_db - other.ebn0_db) > LEAK_DB
    if one.band is not other.band or not (is_near or is_leak):
        return False
    agreeing = sum(a == b for a, b in zip(best_guess(one), best_guess(other), strict=False))
    alike = best_guess(one) == best_guess(other) if one.ok and other.ok else agreeing > len(best_guess(one)) / 2
    return alike and abs(one.at - other.at) < 5 / keying_of(one.band).baud
