"""Where several tuners hear one burst, only the best of their receptions is passed on."""

from collections import deque

from maritime.modem.fsk import keying_of
from maritime.modem.reception import Reception, best_guess
from maritime.spectrum import Band
from maritime.spectrum._internal import PerBand

SPLATTER_HZ = 5000  # a strong station can be heard this far from its frequency
# After a call's end, while the other tuners finish with it. On VHF, the carrier's is the last.
SOUND_HELD_BITS, DAMAGED_HELD_BITS = 195, PerBand(vhf=1200, mf_hf=300)
USUAL_CALL_BITS = 640  # a damaged one may have been taken for shorter than it is
SAME_START_BITS, SLIPPED_BITS = 5, 65  # a burst too weak to read may have been placed some slots off
LEAST_TOLD_APART = 10  # symbols
LEAK_DB = 20  # a damaged copy this much weaker, on any frequency, has come through a filter
IQ_ADVANTAGE_DB = 1.5  # the first tuner keeps a call unless a later one is this much better


class Merger:
    def __init__(self) -> None:
        self._held: list[Reception] = []
        self._released: deque[Reception] = deque(maxlen=64)

    def merge(self, heard: list[Reception], now_s: float) -> list[Reception]:
        for new in heard:
            if any(_same_burst(old, new) and (old.ok or not new.ok) for old in self._released):
                continue
            if all(_is_better(new, old) for old in self._held if _same_burst(old, new)):
                self._held = [old for old in self._held if not _same_burst(old, new)] + [new]
        due = [each for each in self._held if now_s > _due_s(each)]
        self._held = [each for each in self._held if now_s <= _due_s(each)]
        self._released += due
        return due


def _is_better(new: Reception, old: Reception) -> bool:
    if new.band is Band.VHF and not (new.ok or old.ok):  # two ways of demodulating one signal, with one Eb/N0
        return _symbols_read(new) > _symbols_read(old)
    return (new.ok, new.ebn0_db - IQ_ADVANTAGE_DB) > (old.ok, old.ebn0_db)


def _symbols_read(heard: Reception) -> int:
    return sum(symbol is not None for symbol in getattr(heard.call, "symbols", ()))


def _due_s(heard: Reception) -> float:
    baud = keying_of(heard.band).baud
    if heard.ok:
        return heard.end + SOUND_HELD_BITS / baud
    return max(heard.end, heard.at + USUAL_CALL_BITS / baud) + DAMAGED_HELD_BITS.on(heard.band) / baud


def _same_burst(one: Reception, other: Reception) -> bool:
    apart_bits = abs(one.at - other.at) * keying_of(one.band).baud
    if apart_bits > SLIPPED_BITS or one.band is not other.band:
        return False
    if one.band is Band.VHF and one.frequency_hz == other.frequency_hz and (_is_vague(one) or _is_vague(other)):
        return True
    is_near = abs((one.frequency_hz or 0) - (other.frequency_hz or 0)) <= SPLATTER_HZ
    is_leak = one.ok != other.ok and abs(one.ebn0_db - other.ebn0_db) > LEAK_DB
    if apart_bits >= SAME_START_BITS or not (is_near or is_leak):
        return False
    if one.ok and other.ok:
        return best_guess(one) == best_guess(other)
    agreeing = sum(a == b for a, b in zip(best_guess(one), best_guess(other), strict=False))
    return agreeing > len(best_guess(one)) / 2 or (is_leak and (_is_vague(one) or _is_vague(other)))


def _is_vague(heard: Reception) -> bool:
    """Too little of it was read to tell it from another call."""
    return not heard.ok and _symbols_read(heard) <= LEAST_TOLD_APART
