"""Telling news from repetition: what a distress call says, and what a station has lately heard."""

from collections.abc import Hashable
from datetime import time
from typing import NamedTuple

from maritime import dsc
from maritime.identity import Kind, Mmsi
from maritime.spectrum import Position
from maritime.spectrum._internal import is_negative, split_angle

ECHO_S = 60  # the calls of one attempt share one sound
DUPLICATE_RELAY_S = 3600  # M.493 Annex 1, 12.1.8
MOST_REMEMBERED = 1000
MINUTES_PER_DAY = 24 * 60

WholeMinutes = tuple[tuple[bool, int, int], ...]


class Information(NamedTuple):
    """The distress information of M.493 Annex 4, 2.9. An expansion is no part of it, as it may be lost."""

    casualty: Mmsi | None
    nature: dsc.Nature | None
    position: WholeMinutes | None
    fix_time_utc: time | None
    mode: dsc.Telecommand | None


def whole_minutes(position: Position | None) -> WholeMinutes | None:
    if position is None:
        return None
    return tuple((is_negative(angle), *split_angle(angle)[:2]) for angle in (position.lat, position.lon))


def information(call: dsc.DistressCall) -> Information:
    return Information(call.casualty, call.nature, whole_minutes(call.position), call.fix_time_utc, call.mode)


def case_of(call: dsc.DistressCall) -> Hashable:
    """Equal for calls about one distress (M.493 Annex 4, 2.8). Only place and time tell unnamed casualties apart."""
    return (call.casualty, call.nature) if call.casualty else information(call)


def is_device(call: dsc.DistressCall) -> bool:
    return call.casualty is not None and call.casualty.kind is Kind.MOB


def is_older(new: dsc.DistressCall, old: dsc.DistressCall) -> bool:
    """An alert is the casualty's own last word; a relay may lag behind it."""
    if isinstance(new, dsc.DistressAlert) or not old.position:
        return False
    if not (new.position and new.fix_time_utc and old.fix_time_utc):
        return not new.position
    return _is_earlier(new.fix_time_utc, old.fix_time_utc)


def _is_earlier(one: time, other: time) -> bool:
    """Neither has a date, so the shorter way round the clock decides."""
    ahead_min = (60 * (one.hour - other.hour) + one.minute - other.minute) % MINUTES_PER_DAY
    return ahead_min > MINUTES_PER_DAY / 2


class Memory:
    """When things were last news."""

    def __init__(self) -> None:
        self._news_s: dict[Hashable, float] = {}  # the oldest first

    def is_repeat(self, key: Hashable, now_s: float, *, within_s: float) -> bool:
        """If it is not, it is remembered from now."""
        if now_s - self._news_s.get(key, float("-inf")) < within_s:
            return True
        self._news_s.pop(key, None)
        self._news_s[key] = now_s
        if len(self._news_s) > MOST_REMEMBERED:
            del self._news_s[next(iter(self._news_s))]
        return False

    def is_echo(self, call: dsc.Call, now_s: float) -> bool:
        """The same call again, on any frequency, while its sound is still going."""
        content = information(call) if isinstance(call, dsc.DistressCall) else call
        return self.is_repeat((call.kind, call.sender, call.to, content), now_s, within_s=ECHO_S)

    def is_duplicate_relay(self, call: dsc.Call, now_s: float) -> bool:
        """M.493 Annex 1, 12.1.8: to all ships or an area, from anyone, and identical."""
        if not isinstance(call, dsc.DistressRelay) or isinstance(call.to, Mmsi):
            return False
        return self.is_repeat(information(call), now_s, within_s=DUPLICATE_RELAY_S)
