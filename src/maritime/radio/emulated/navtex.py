"""An emulated NAVTEX receiver, which gives its messages as NRX sentences and takes its selection by NRM."""

from collections.abc import Iterable
from dataclasses import replace
from string import ascii_uppercase

import numpy as np

from maritime import telex
from maritime.protocols import LogReader, Sentence
from maritime.radio.emulated.air import RATE, Air
from maritime.radio.emulated.faults import Fault
from maritime.signals import Samples
from maritime.telex._internal import ALARM_SUBJECT, Store, code, nrx

DEAFNESS = 5
NRM_FIELDS = 4


class NavtexReceiver:
    def __init__(self, air: Air, frequency_hz: int, faults: Iterable[Fault]) -> None:
        self._air, self._frequency_hz, self._faults = air, frequency_hz, frozenset(faults)
        self._store, self._reader, self._output, self._count = Store(), LogReader(), b"", 0
        self._heard: list[Samples] = []
        self.deadline_s: float | None = None
        air.residents.append(self)

    def write(self, data: bytes) -> None:
        for each in self._reader.feed(data):
            is_mask = isinstance(each, Sentence) and each.type == "NRM" and len(each.fields) >= NRM_FIELDS
            if isinstance(each, Sentence) and is_mask and Fault.NO_SELECTION not in self._faults:
                self._store.stations, self._store.subjects = map(_letters, each.fields[2:NRM_FIELDS])

    def read(self) -> bytes:
        output, self._output = self._output, b""
        return output

    def problems(self) -> list[str]:
        return []

    def run(self, start_s: float, end_s: float) -> None:
        audio = self._air.audio(self, self._frequency_hz, start_s, end_s)
        if audio is not None and audio.any():
            self._heard.append(audio)
        elif self._heard and end_s > start_s:
            audio, self._heard = np.concatenate(self._heard), []
            self._print(audio)

    def _print(self, audio: Samples) -> None:
        if Fault.DEAF in self._faults:  # it multiplies what noise there is, which it finds above the tones
            hiss = np.median(abs(np.fft.rfft(audio))[-len(audio) // 4 : -len(audio) // 6]) / np.sqrt(len(audio))
            audio = audio + DEAFNESS * hiss * np.random.default_rng(self._count).standard_normal(len(audio))
        for transmission in telex.demodulate(audio, rate=RATE):
            for message in telex.navtex_messages(transmission.text):
                if self._takes(message):
                    self._report(replace(message, frequency_hz=self._frequency_hz))

    def _takes(self, message: telex.NavtexMessage) -> bool:
        faults, store = self._faults, self._store
        if Fault.REFUSES_WARNINGS in faults and message.subject not in set(store.subjects or ascii_uppercase):
            return False
        if Fault.ANY_HEADER in faults and not message.has_sound_id:
            return True
        if Fault.PRINTS_REPEATS in faults:
            return message.has_sound_id and store.wants(message)
        clean = replace(message, text=message.text.replace(code.LOST, " "))
        return store.prints(clean if Fault.KEEPS_BAD_COPY in faults else message, self._air.now_s)

    def _report(self, message: telex.NavtexMessage) -> None:
        if Fault.HIDES_ERRORS in self._faults:
            message = replace(message, text=message.text.replace(code.LOST, "E"))
        self._count += 1
        sentences = nrx.sentences_of(message, sequence=self._count)
        if message.subject == ALARM_SUBJECT and Fault.NO_ALARM not in self._faults:
            sentences.append(Sentence("CRALR", ("", "003", "A", "V", "NAVTEX: Search and rescue information")))
        self._output += b"".join(each.to_bytes() for each in sentences)


def _letters(mask: str) -> str | None:
    try:
        return "".join(letter for place, letter in enumerate(ascii_uppercase) if int(mask, 16) >> place & 1)
    except ValueError:
        return None
