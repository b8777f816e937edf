"""Where several tuners hear one burst, only the best of their receptions is passed on."""

from collections import deque

from maritime.modem.fsk import keying_of
from maritime.modem.reception import Reception, best_guess
from maritime.spectrum import Band
from maritime.spectrum._internal import PerBand

SPLATTER_HZ = 5000  # a strong station can be heard this far from its frequency
# After a call's end, while the other tuners finish with it. On VHF, the carrier's is the last.
SOUND_HELD_BITS, DAMAGED_HELD_BITS = 195, PerBand(vhf=1200, mf_hf=300)
SAME_START_BITS, SLIPPED_BITS = 5, 65  # a burst too weak to read may have been placed some slots off
LEAST_TOLD_APART = 10  # symbols that were read, for damaged calls on one channel to count as different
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
            rival = next((old for old in self._held if _same_burst(old, new)), None)
            if rival is None:
                self._held.append(new)
            elif _is_better(new, rival):
                self._held[self._held.index(rival)] = new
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
    return heard.end + (SOUND_HELD_BITS if heard.ok else DAMAGED_HELD_BITS.on(heard.band)) / keying_of(heard.band).baud


def _same_burst(one: Reception, other: Reception) -> bool:
    apart_bits = abs(one.at - other.at) * keying_of(one.band).baud
    if apart_bits > SLIPPED_BITS:
        return False
    is_one_channel = one.band is other.band is Band.VHF and one.frequency_hz == other.frequency_hz
    if (
        is_one_channel
        and not (one.ok and other.ok)
        and not (_symbols_read(one) + _symbols_read(other) > LEAST_TOLD_APART)
    ):
        return True
    is_near = abs((one.frequency_hz or 0) - (other.frequency_hz or 0)) <= SPLATTER_HZ
    is_leak = one.ok != other.ok and abs(one.ebn0_db - other.ebn0_db) > LEAK_DB
    if one.band is not other.band or not (is_near or is_leak):
        return False
    agreeing = sum(a == b for a, b in zip(best_guess(one), best_guess(other), strict=False))
    alike = best_guess(one) == best_guess(other) if one.ok and other.ok else agreeing > len(best_guess(one)) / 2
    return alike and apart_bits < SAME_START_BITS
