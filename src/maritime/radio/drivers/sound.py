"""Sound cards, and audio through a socket."""

import queue
import re
import threading
from contextlib import suppress

import numpy as np

from maritime._support import extras
from maritime._support.untyped import Foreign
from maritime.errors import MissingExtra, RadioError
from maritime.modem._internal import WORKING_RATE
from maritime.radio.drivers.ports import Port
from maritime.radio.parts import Block, Clock
from maritime.signals import Samples

BLOCK_S, QUEUED_S, LATENCY_S, RETRY_S = 0.02, 30, 0.15, 1.0


def sounddevice() -> Foreign:
    try:
        return extras.load("sounddevice", extra="audio")
    except OSError:
        raise MissingExtra("sound cards need the PortAudio library; on Debian: apt install libportaudio2") from None


class _SoundCard:
    def __init__(self, device: str, rate: int, direction: str) -> None:
        self.rate, self._library, self._direction = rate, sounddevice(), direction
        self._device = None if device == "default" else int(device) if device.isdecimal() else device
        self._faults = (self._library.PortAudioError, ValueError)
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    def _opened(self) -> Foreign:
        try:
            kind = getattr(self._library, f"{self._direction}Stream")
            return kind(samplerate=self.rate, device=self._chosen(), channels=1, dtype="int16", latency=LATENCY_S)
        except self._faults as problem:
            raise RadioError(f"the sound card cannot be opened: {problem}; `maritime devices` lists them") from None

    def _chosen(self) -> int | str | None:
        """Windows lists a card under each of its host APIs. The first, its default, converts any sample rate."""
        if not isinstance(self._device, str):
            return self._device
        words = ".*".join(map(re.escape, self._device.split()))
        named = [
            (number, card)
            for number, card in enumerate(self._library.query_devices())
            if card[f"max_{self._direction.lower()}_channels"] and re.search(words, card["name"], re.IGNORECASE)
        ]
        first_api = min((card["hostapi"] for _, card in named), default=None)
        numbers = [number for number, card in named if card["hostapi"] == first_api]
        exact = [number for number, card in named if number in numbers and card["name"] == self._device]
        chosen = exact or numbers
        return chosen[0] if len(chosen) == 1 else self._device  # the library then finds it, or says why not

    def stop(self) -> None:
        self._stopping.set()
        if self._thread:
            self._thread.join(1)


class Capture(_SoundCard):
    def __init__(self, device: str, rate: int, clock: Clock) -> None:
        super().__init__(device, rate, "Input")
        self._clock, self._blocks = clock, queue.Queue[Block](round(QUEUED_S / BLOCK_S))
        self._problems: list[str] = []
        self._thread = threading.Thread(target=self._run, args=[self._opened()], daemon=True)
        self._thread.start()

    def _run(self, stream: Foreign) -> None:
        while not self._stopping.is_set():
            try:
                with stream or self._opened() as stream:
                    self._copy(stream)
            except (*self._faults, RadioError) as problem:
                if stream:
                    self._problems.append(f"the sound card was lost ({problem}); trying to open it again")
                self._put(None)
                stream = None
                self._stopping.wait(RETRY_S)

    def _copy(self, stream: Foreign) -> None:
        while not self._stopping.is_set():
            samples, overflowed = stream.read(round(BLOCK_S * self.rate))
            if overflowed and not self._problems:
                self._problems.append("the sound card dropped samples")
            self._put(samples[:, 0] / np.float32(32768))

    def _put(self, samples: Samples | None) -> None:
        while not self._stopping.is_set():
            with suppress(queue.Full):
                return self._blocks.put((self._clock.now_s - BLOCK_S, samples), timeout=0.2)
        return None

    def poll(self) -> list[Block]:
        return [self._blocks.get() for _ in range(self._blocks.qsize())]

    def problems(self) -> list[str]:
        problems, self._problems = self._problems, []
        return problems


class Playback(_SoundCard):
    def __init__(self, device: str, rate: int) -> None:
        super().__init__(device, rate, "Output")
        self._failure: Exception | None = None
        self._opened().close()

    def play(self, samples: Samples) -> None:
        self._stopping, self._failure = threading.Event(), None
        self._thread = threading.Thread(target=self._run, args=[to_int16(samples), self._stopping], daemon=True)
        self._thread.start()

    def _run(self, samples: Samples, stopping: threading.Event) -> None:
        try:
            with self._opened() as stream:  # leaving waits for the card to empty
                for block in np.array_split(samples, 1 + len(samples) // round(BLOCK_S * self.rate)):
                    if stopping.is_set():
                        return
                    stream.write(block)
        except (*self._faults, RadioError) as problem:
            self._failure = problem

    def is_playing(self) -> bool:
        playing = bool(self._thread and self._thread.is_alive())
        if self._failure:
            raise RadioError(f"the sound card failed while sending: {self._failure}")
        return playing


class SocketAudio:
    """16-bit samples at 8 kHz, both ways, as the emulators offer them."""

    rate = WORKING_RATE

    def __init__(self, port: Port, clock: Clock) -> None:
        self._port, self._clock, self._odd_byte, self._ends_s = port, clock, b"", 0.0

    def poll(self) -> list[Block]:
        data = self._odd_byte + self._port.read()
        samples, self._odd_byte = from_int16(data), data[len(data) // 2 * 2 :]
        return [(self._clock.now_s - len(samples) / self.rate, samples)] if len(samples) else []

    def problems(self) -> list[str]:
        return self._port.problems()

    def play(self, samples: Samples) -> None:
        self._ends_s = self._clock.now_s + len(samples) / self.rate
        self._port.write(to_int16(samples).tobytes())

    def is_playing(self) -> bool:
        return self._clock.now_s < self._ends_s

    def stop(self) -> None:
        self._ends_s = 0


def to_int16(samples: Samples) -> Samples:
    return np.asarray(np.rint(np.clip(samples, -1, 1) * 32767), "<i2")


def from_int16(data: bytes) -> Samples:
    return np.asarray(np.frombuffer(data, "<i2", len(data) // 2) / np.float32(32768))
