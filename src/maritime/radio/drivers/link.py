"""A radio on a serial line or a socket: what it reports, and its answers to questions."""

import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from maritime.errors import RadioError
from maritime.protocols import LogReader, Problem, Sentence
from maritime.protocols._internal import Item, can
from maritime.radio.parts import Clock, Wire

Answer = TypeVar("Answer")

ANSWER_S = 1.5
TRIES = 4  # an IC-M802 that is off takes up to 5 s to wake, and loses the first command
NGT1_REMINDER_S, MOST_SENTENCES = 20, 2000
TEXT = bytes(range(0x20, 0x7F)) + b"\r\n"


class Link:
    """What comes down a wire. Calls that arrive while an answer is awaited are kept for `poll`."""

    def __init__(self, wire: Wire, clock: Clock, *, ngt1: bool = False) -> None:
        self.wire, self._clock, self._reader = wire, clock, LogReader(ngt1=ngt1)
        self._kept: list[Item] = []
        self.sentences = deque[Sentence](maxlen=MOST_SENTENCES)  # the latest, that were about no call
        self.garbled_bytes = 0  # that no sentence would hold
        self._remind_s = clock.now_s if ngt1 else float("inf")
        self._lock = threading.RLock()

    def _read(self) -> list[Item]:
        with self._lock:
            if self._clock.now_s >= self._remind_s:
                self._remind_s = self._clock.now_s + NGT1_REMINDER_S
                with suppress(RadioError):  # the port reports its own loss
                    self.wire.write(can.NGT1_START_UP)
            data = self.wire.read()
            self.garbled_bytes += len(data.translate(None, TEXT))
            items = self._reader.feed(data, now_s=self._clock.now_s)
            return items + [Problem(text) for text in self.wire.problems()]

    def poll(self) -> list[Item]:
        items, self._kept = self._kept + self._read(), []
        self.sentences += [each for each in items if isinstance(each, Sentence)]
        return [each for each in items if not isinstance(each, Sentence)]

    def ask(self, request: Sentence, answer_of: Callable[[Sentence], Answer | None], *, tries: int = TRIES) -> Answer:
        self._kept += self._read()  # so that an old answer is not taken for this one's
        for _ in range(tries):
            self.wire.write(request.to_bytes())
            until_s = self._clock.now_s + ANSWER_S
            while True:
                items = self._read()
                self._kept += [each for each in items if not isinstance(each, Sentence)]
                for answer in (answer_of(each) for each in items if isinstance(each, Sentence)):
                    if answer is not None:
                        return answer
                if self._clock.now_s >= until_s:
                    break
                self._clock.sleep(0.01)
        asked = request.to_bytes().decode().strip()
        raise RadioError(f"the radio does not answer {asked}; check the cable, the baud rate and its ID")
