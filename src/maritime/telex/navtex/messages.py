"""Messages out of printed text, and broadcasts out of messages (M.540; the IMO's NAVTEX Manual)."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from maritime._support.untyped import Record
from maritime.errors import InvalidValue
from maritime.telex import code
from maritime.telex.modulator import require_sendable, slots_of
from maritime.telex.navtex.positions import Place, places_in

SUBJECTS = {
    "A": "navigational warning",
    "B": "meteorological warning",
    "C": "ice report",
    "D": "search and rescue, piracy or tsunami",
    "E": "forecast",
    "F": "pilots and VTS",
    "G": "AIS",
    "H": "LORAN",
    "J": "GNSS",
    "K": "other aids",
    "L": "navigational warning",
    **dict.fromkeys("VWXY", "special service"),
    "Z": "no messages on hand",
}
NAVTEX_HZ = (490_000, 518_000, 4_209_500)
COMPULSORY, ALARM_SUBJECT = "ABDL", "D"  # a receiver may not refuse the first
PHASING_S, BETWEEN_S, SLOT_S = 10, 5, 600
LONGEST_TEXT = 100_000
_START = re.compile(r"(?:ZCZC|\*CZC|Z\*ZC|ZC\*C|ZCZ\*)(?:\*(?=[A-Z0-9*]{4}))?[ \t]*([A-Z0-9*]{0,4})[ \t]*")
_END = re.compile(r"NNNN|(?:^|(?<=\s))(?:NNN|[N*]{4}(?<!\*\*\*\*))(?=\s|$)")
_ID = re.compile("[A-Z]{2}[0-9]{2}")


@dataclass(frozen=True, slots=True, kw_only=True)
class NavtexMessage:
    """`id` is as it came, such as EE39; it is None for text whose start was missed. `copies` counts those combined."""

    id: str | None
    text: str
    complete: bool
    copies: int = 1
    at: float | None = None
    frequency_hz: int | None = None
    source: str | None = None

    @property
    def has_sound_id(self) -> bool:
        return bool(_ID.fullmatch(self.id or ""))

    @property
    def station(self) -> str | None:
        return self.id[0] if self.id and self.id[0].isalpha() else None

    @property
    def subject(self) -> str | None:
        return self.id[1] if self.id and self.id[1:2].isalpha() else None

    @property
    def serial(self) -> int | None:
        return int(self.id[2:]) if self.id and re.fullmatch("..[0-9]{2}", self.id) else None

    @property
    def error_rate(self) -> float:
        return self.text.count(code.LOST) / max(len(self.text), 1)

    @property
    def positions(self) -> list[Place]:
        """Each has `text`, `lat`, `lon` and `sound`."""
        return places_in(self.text)

    def to_record(self) -> Record:
        record = {
            name: getattr(self, name) for name in ("id", "station", "subject", "serial", "text", "complete", "copies")
        }
        return record | {
            "error_rate": round(self.error_rate, 4),
            "positions": [
                {"text": each.text, "lat": each.lat, "lon": each.lon, "sound": each.sound} for each in self.positions
            ],
            "at": self.at and round(self.at, 2),
            "frequency": self.frequency_hz,
            "source": self.source,
        }

    def __str__(self) -> str:
        if self.id is None:
            return "A message whose start was missed"
        return f"{self.id or '****'}: {SUBJECTS.get(self.subject or '', 'subject unknown')}"


def navtex_messages(text: str) -> list[NavtexMessage]:
    """Those in printed or stored text. Text that ends as a message does is kept, even without its start."""
    before, *parts = _START.split(re.sub("\r+\n?", "\n", text).upper())
    messages = []
    for identity, part in zip([None, *parts[::2]], [before, *parts[1::2]], strict=True):
        *ended, rest = _END.split(part)
        for number, body in enumerate(ended or ([] if identity is None else [rest])):
            body = "\n".join(line.rstrip() for line in body[:LONGEST_TEXT].strip().split("\n"))
            name = None if number else identity
            if name is not None or len(body.strip("*\n ")) > len("NNNN"):
                messages.append(NavtexMessage(id=name, text=body, complete=bool(ended) and name is not None))
    return messages


def broadcast_of(messages: Sequence[tuple[str, str]]) -> list[int]:
    """The slots for some (identity, text)."""
    require_sendable(text for _, text in messages)
    texts = []
    for identity, text in messages:
        if not re.fullmatch("[A-X][A-Z][0-9]{2}", identity.upper()):
            raise InvalidValue(f"{identity[:20]!r} is not a station from A to X, a subject and a serial, such as EA39")
        if not (body := code.plain(text).strip()) or re.search("ZCZC|NNNN", body):
            raise InvalidValue("a message needs a text, without ZCZC or NNNN in it")
        texts.append(f"ZCZC {identity.upper()}\n{body}\nNNNN\n\n")
    slots = slots_of(texts, phasing_s=PHASING_S, between_s=BETWEEN_S)
    if len(slots) * code.SIGNAL_S > SLOT_S:
        raise InvalidValue(f"that takes {len(slots) * code.SIGNAL_S:.0f} s, and a station's slot is {SLOT_S} s")
    return slots


def geojson_of(messages: Iterable[NavtexMessage]) -> Record:
    """A position that is in doubt has no geometry."""
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [place.lon, place.lat]} if place.sound else None,
            "properties": {"id": each.id, "position": place.text, "sound": place.sound, "text": each.text[:2000]},
        }
        for each in messages
        for place in each.positions
    ]
    return {"type": "FeatureCollection", "features": features}
