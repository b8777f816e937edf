"""Reading TOML that people type, with errors that name the key and the fix."""

import math
import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from enum import StrEnum
from typing import TypeVar

from maritime._support.untyped import Keywords, Parsed
from maritime.errors import InvalidValue

Value = TypeVar("Value")
Member = TypeVar("Member", bound=StrEnum)
Default = TypeVar("Default")
FORMAT_VERSION = 1
SECONDS_BY_UNIT = {"": 1, "s": 1, "sec": 1, "second": 1, "m": 60, "min": 60, "minute": 60, "h": 3600, "hour": 3600}
SECONDS_BY_UNIT |= {"d": 86_400, "day": 86_400}


def require_version(version: object) -> None:
    if not isinstance(version, int | float):
        raise InvalidValue(f"a format version is a number, not {version!r:.40}")
    if version != FORMAT_VERSION:
        raise InvalidValue(f"this release reads format version {FORMAT_VERSION}, not {version!r}; upgrade maritime")


class Table:
    """Take each key that is known, then `finish` to refuse the rest."""

    def __init__(self, values: object, where: str = "") -> None:
        if not isinstance(values, dict):
            raise InvalidValue(f"{where} must be a table of keys and values")
        self.rest, self._where = dict(values), where
        self._known: list[str] = []

    @classmethod
    def parse(cls, text: str) -> "Table":
        try:
            table = cls(tomllib.loads(text))
        except (ValueError, RecursionError) as problem:
            raise InvalidValue(f"it is not valid TOML: {problem}") from None
        table.get("version", require_version, None)
        return table

    @contextmanager
    def blame(self, key: str = "") -> Iterator[None]:
        try:
            yield
        except (ValueError, TypeError, OverflowError) as problem:
            raise InvalidValue(": ".join(filter(None, (self._where, key, str(problem))))) from None

    def get(self, key: str, read: Callable[[Parsed], Value], default: Default) -> Value | Default:
        self._known.append(key)
        with self.blame(key):
            return read(self.rest.pop(key)) if key in self.rest else default

    def need(self, key: str, read: Callable[[Parsed], Value]) -> Value:
        if key not in self.rest:
            near = get_close_matches(key, self.rest, 1)
            with self.blame():
                raise InvalidValue(f"'{key}' is missing" + (f"; is {near[0]!r} meant for it?" if near else ""))
        self._known.append(key)
        with self.blame(key):
            return read(self.rest.pop(key))

    def given(self, **readers: Callable[[Parsed], object]) -> Keywords:
        """Those of some keys that are there."""
        values = {key: self.get(key, read, None) for key, read in readers.items()}
        return {key: value for key, value in values.items() if value is not None}

    def tables(self, key: str) -> list["Table"]:
        entries = self.get(key, lambda value: value if isinstance(value, list) else [value], [])
        return [Table(entry, f"{key} {number}") for number, entry in enumerate(entries, 1)]

    def finish(self) -> None:
        for key in self.rest:
            near = get_close_matches(key, self._known, 1)
            with self.blame(repr(key[:40])):
                raise InvalidValue(f"did you mean '{near[0]}'?" if near else f"the keys are {', '.join(self._known)}")


def number(lowest: float, highest: float) -> Callable[[object], float]:
    def read(value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float) or not lowest <= value <= highest:
            raise InvalidValue(f"{value!r} is not a number from {lowest:g} to {highest:g}")
        return value

    return read


def seconds(value: object) -> float:
    """From a number, or from text such as "30 min" or "1 h 30 min"."""
    if not isinstance(value, str):
        return number(0, 1e9)(value)
    part = r"([0-9]{1,9}(?:\.[0-9]+)?) ?([a-z]*) ?"
    parts = re.findall(part, value.lower()) if re.fullmatch(f"(?>{part}){{1,4}}", value.strip().lower()) else []
    total = sum(float(count) * SECONDS_BY_UNIT.get(unit.removesuffix("s") or unit, math.nan) for count, unit in parts)
    if not parts or math.isnan(total):
        raise InvalidValue(f'{value[:40]!r} is not a time such as 90, "30 min" or "2 h"')
    return total


def one_of(*choices: str) -> Callable[[object], str]:
    def read(value: object) -> str:
        if value not in choices:
            near = get_close_matches(str(value), choices, 1)
            hint = f"did you mean '{near[0]}'?" if near else f"give one of {', '.join(choices)}"
            raise InvalidValue(f"{value!r} is not known; {hint}")
        return str(value)

    return read


def member_of(kind: type[Member]) -> Callable[[object], Member]:
    return lambda value: kind(one_of(*kind)(value))


def list_of(read: Callable[[Parsed], Value]) -> Callable[[object], tuple[Value, ...]]:
    return lambda value: tuple(map(read, value if isinstance(value, list) else [value]))


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise InvalidValue(f"{value!r} is not true or false")
    return value


def text(value: object) -> str:
    if not isinstance(value, str):
        raise InvalidValue(f"{value!r} is not text; put it in quotes")
    return value
