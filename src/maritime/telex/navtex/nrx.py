"""The NRX sentence of IEC 61162-1, by which a NAVTEX receiver gives its messages to a plotter."""

import re
from datetime import datetime

from maritime.errors import InvalidValue
from maritime.protocols import Sentence
from maritime.telex.code import LOST
from maritime.telex.navtex.messages import NAVTEX_HZ, NavtexMessage, navtex_messages

FREQUENCIES_HZ = (None, *NAVTEX_HZ)  # by their index; 0 is "not received over the air"
LONGEST_SENTENCE, MOST_SENTENCES, FIELDS = 82, 999, 13


def sentences_of(message: NavtexMessage, *, sequence: int = 0, when: datetime | None = None) -> list[Sentence]:
    text = message.text.replace("\n", "\r\n")
    index = FREQUENCIES_HZ.index(message.frequency_hz) if message.frequency_hz in FREQUENCIES_HZ else 0
    date = f"{when:%H%M%S,%d,%m,%Y}".split(",") if when else [""] * 4
    identity = message.id if message.id and message.has_sound_id else ""
    rows = [
        [
            identity,
            str(index),
            *date,
            str(len(text)),
            str(text.count(LOST)),
            "A" if identity and message.complete else "V",
            "",
        ]
    ]
    for character in text:
        longer = Sentence("CRNRX", ("000", "000", "00", *rows[-1][:-1], rows[-1][-1] + character))
        if len(longer.to_bytes()) > LONGEST_SENTENCE:
            rows.append([""] * len(rows[0]))
        rows[-1][-1] += character
    if len(rows) > MOST_SENTENCES:
        raise InvalidValue(f"message {message.id} is too long for the {MOST_SENTENCES} sentences that NRX allows")
    return [
        Sentence("CRNRX", (f"{len(rows):03d}", f"{n:03d}", f"{sequence % 100:02d}", *row))
        for n, row in enumerate(rows, 1)
    ]


class Assembler:
    """A sentence that is missing leaves lost characters in its place."""

    def __init__(self) -> None:
        self._key: tuple[str, str] | None = None
        self._parts: dict[int, tuple[str, ...]] = {}

    def add(self, sentence: Sentence) -> list[NavtexMessage]:
        fields = sentence.fields
        if (
            sentence.type != "NRX"
            or len(fields) < FIELDS
            or not all(re.fullmatch("[0-9]{1,3}", each) for each in fields[:2])
        ):
            return []
        number, key = int(fields[1]), (fields[0], fields[2])
        done = self.flush() if key != self._key or number in self._parts else []
        self._key, self._parts[number] = key, fields
        return done + self.flush() if number >= int(fields[0]) else done

    def flush(self) -> list[NavtexMessage]:
        (parts, self._parts), total = (self._parts, {}), int(self._key[0]) if self._key else 0
        if not parts:
            return []
        text = "".join(
            ",".join(parts[n][FIELDS - 1 :]) if n in parts else LOST * 4 for n in range(1, max(total, 1) + 1)
        )
        first = parts.get(1, ("",) * FIELDS)
        inner = next((each for each in navtex_messages(text) if each.id), None)
        text = inner.text if inner else re.sub("\r+\n?", "\n", text).strip().removesuffix("NNNN").strip()
        hz = dict(zip("0123", FREQUENCIES_HZ, strict=True)).get(first[4])
        is_whole = len(parts) == total and first[FIELDS - 2] == "A"
        return [
            NavtexMessage(id=first[3] or (inner.id if inner else None), text=text, complete=is_whole, frequency_hz=hz)
        ]
