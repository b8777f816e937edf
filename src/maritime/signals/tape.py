"""The recent part of a stream."""

import numpy as np

from maritime.signals.arrays import Samples


class Tape:
    """The recent part of a stream, addressed by sample number. Outside it lies silence."""

    def __init__(self, dtype: type = np.float32) -> None:
        self._samples: Samples = np.zeros(0, dtype)
        self._first = self._needed_from = self.end = 0

    def append(self, samples: Samples) -> None:
        if self.end + len(samples) - self._first > len(self._samples):
            kept = self._samples[self._needed_from - self._first : self.end - self._first]
            self._samples = np.empty(2 * (len(kept) + len(samples)), kept.dtype)
            self._samples[: len(kept)], self._first = kept, self._needed_from
        self._samples[self.end - self._first :][: len(samples)] = samples
        self.end += len(samples)

    def forget_before(self, index: int) -> None:
        self._needed_from = max(self._needed_from, min(index, self.end))

    def read(self, start: int, count: int) -> Samples:
        first, last = max(start, self._first), min(start + count, self.end)
        present = self._samples[first - self._first : max(first, last) - self._first]
        if len(present) == count:
            return present
        padded = np.zeros(count, present.dtype)
        padded[first - start :][: len(present)] = present
        return padded
