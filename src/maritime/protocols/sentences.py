"""NMEA 0183 framing: sentences, tag blocks and IEC 61162-450 datagrams."""

import re
from collections.abc import Iterable, Mapping
from functools import reduce
from operator import xor
from typing import NamedTuple

from maritime.errors import InvalidValue

MOST_DIGITS_IN_SECONDS = 11  # of a Unix time
DATAGRAM_HEADER, LARGEST_DATAGRAM = b"UdPbC\0", 1472
_RESERVED = re.compile(r"[^ -}]|[$!*,\\^]")
# A sentence may follow a tag block, a time stamp or the wreck of another sentence.
SENTENCE = re.compile(rb"(?:\\([^\\$!*]*)\*([0-9A-Fa-f]{2})\\)?[$!]([A-Z][A-Z0-9]{4,5},[^$!*]*)(?:\*([0-9A-Fa-f]{2}))?")


def checksum(data: bytes) -> int:
    return reduce(xor, data, 0)


class Sentence(NamedTuple):
    """`address` is the talker and the type, as in CDDSC; or a maker's own, as in PICOA."""

    address: str
    fields: tuple[str, ...]

    @property
    def type(self) -> str:
        return self.address if self.address[0] == "P" else self.address[2:]

    def to_bytes(self, tags: Mapping[str, object] | None = None) -> bytes:
        """With its checksum and line ending. Characters that mean something to NMEA are escaped."""
        body = ",".join(map(_escaped, (self.address, *self.fields))).encode()
        block = ",".join(f"{key}:{_escaped(str(value))}" for key, value in (tags or {}).items()).encode()
        return (b"\\%s*%02X\\" % (block, checksum(block)) if block else b"") + b"$%s*%02X\r\n" % (body, checksum(body))


def _escaped(text: str) -> str:
    return _RESERVED.sub(lambda match: f"^{match[0].encode('latin-1', 'replace')[0]:02X}", text)


def split(body: bytes) -> Sentence:
    address, *fields = body.decode("latin-1").split(",")
    if b"^" in body:
        fields = [re.sub(r"\^([0-9A-F]{2})", lambda match: chr(int(match[1], 16)), each) for each in fields]
    return Sentence(address, tuple(map(str.strip, fields) if b" " in body and not address.endswith("NRX") else fields))


def tag_time(block: bytes, stated: bytes) -> float | None:
    """The Unix time in a sound tag block. Some senders give it in milliseconds."""
    found = re.search(rb"(?:^|,)c:([0-9]{1,14})(?:,|$)", block)
    if not found or checksum(block) != int(stated, 16):
        return None
    return int(found[1]) / (1000 if len(found[1]) > MOST_DIGITS_IN_SECONDS else 1)


def datagram(sentences: Iterable[Sentence], *, source: str = "CD0001", first_number: int = 1) -> bytes:
    """For IEC 61162-450, where radios send to 239.192.0.6, port 60006."""
    numbered = enumerate(sentences, first_number - 1)
    data = DATAGRAM_HEADER + b"".join(each.to_bytes({"s": source, "n": n % 999 + 1}) for n, each in numbered)
    if len(data) > LARGEST_DATAGRAM:
        raise InvalidValue(f"these sentences come to {len(data)} bytes; a datagram holds {LARGEST_DATAGRAM}")
    return data
