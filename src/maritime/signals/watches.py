"""A watch on each lane of a stream."""

from collections.abc import Callable, Iterable
from typing import Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from maritime.signals.arrays import Samples
from maritime.signals.lanes import Lane, Splitter

Found = TypeVar("Found")


class Watch(Protocol[Found]):
    def hear(self, samples: Samples) -> list[Found]: ...
    def finish(self) -> list[Found]: ...


class Watches(Generic[Found]):
    """`new_watch` is given a lane, and the time at which its samples begin."""

    def __init__(self, splitter: Splitter, new_watch: Callable[[Lane, float], Watch[Found]]) -> None:
        self._splitter, self._new_watch = splitter, new_watch
        self._watches: dict[int, Watch[Found]] = {}

    def feed(self, samples: ArrayLike) -> list[Found]:
        return self._hear(self._splitter.feed_any(np.asarray(samples)))

    def flush(self) -> list[Found]:
        return self._hear(self._splitter.flush()) + [
            each for watch in self._watches.values() for each in watch.finish()
        ]

    def _hear(self, parts: Iterable[tuple[int, Samples]]) -> list[Found]:
        found = []
        for number, samples in parts:
            if number not in self._watches:
                self._watches[number] = self._new_watch(self._splitter.lanes[number], self._splitter.silence_s)
            found += self._watches[number].hear(samples)
        return found
