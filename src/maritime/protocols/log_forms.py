"""Logs on disk or in a pipe: how each kind is recognised, and how it is read."""

import codecs
from collections.abc import Callable, Iterator
from typing import NamedTuple

from maritime._support.files import unicode_encoding
from maritime._support.streams import Source
from maritime.protocols import can, ebl, gateways
from maritime.protocols.pairing import DSE_WAIT_S
from maritime.protocols.reader import LONGEST_LINE, EblReader, FileReader, Item, Tally
from maritime.protocols.reports import Problem, Report
from maritime.protocols.sentences import SENTENCE

PATIENCE_S = DSE_WAIT_S / 4


class LogForm(NamedTuple):
    name: str
    recognises: Callable[[bytes], bool]  # by its first bytes
    reader: Callable[[], FileReader]


def _is_ngt1(head: bytes) -> bool:
    return head.startswith((b"\x10\x02\x93", b"\x10\x02\xa0")) or any(can.Ngt1().feed(head))


def _has_known_lines(head: bytes) -> bool:
    encoding = unicode_encoding(head)
    text = head.decode(encoding, "replace").encode("latin-1", "replace") if encoding else head
    if any(found[4] or b"DSC," in found[3] for found in SENTENCE.finditer(text)):
        return True
    return any(gateways.recognise(line[:LONGEST_LINE]) for line in text.splitlines())


FORMS = (
    LogForm("an Actisense EBL log", ebl.is_ebl, EblReader),
    LogForm("a log of an Actisense NGT-1", _is_ngt1, lambda: FileReader(ngt1=True)),
    LogForm("a log of text", _has_known_lines, FileReader),  # `gateways` has the forms of its lines
)


def log_form(head: bytes) -> LogForm | None:
    return next((form for form in FORMS if form.recognises(head)), None)


def read_log(source: Source, form: LogForm) -> tuple[Iterator[list[Report | Problem]], Tally]:
    """The calls and the problems that each read brings; and a tally, which is whole once they have been taken."""
    reader = form.reader()
    return _read(source, reader), reader.tally


def _read(source: Source, reader: FileReader) -> Iterator[list[Report | Problem]]:
    encoding = unicode_encoding(source.head)
    decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding and encoding != "utf-8-sig" else None
    idle_s = 0.0  # only time spent waiting counts against a DSE sentence, and not time spent printing
    for data in source.blocks(patience_s=PATIENCE_S):
        if not data:
            idle_s += PATIENCE_S
        yield _wanted(reader.feed(decoder.decode(data).encode("latin-1", "replace") if decoder else data, now_s=idle_s))
    yield _wanted(reader.flush())


def _wanted(items: list[Item]) -> list[Report | Problem]:
    return [each for each in items if isinstance(each, Report | Problem)]
