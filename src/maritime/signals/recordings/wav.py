"""WAV. It is read here, as a library could neither follow a pipe nor forgive an unfinished header."""

import re
import struct
from collections.abc import Iterator

from maritime._support.streams import Source
from maritime.errors import UnreadableFile
from maritime.signals.arrays import IQ_CHANNELS, Channels
from maritime.signals.recordings.recording import Reader, Recording, Request
from maritime.signals.recordings.samples import PACKED_24_BITS, Encoding, decoded, the_rest

CHUNK_HEAD, LAYOUT = struct.Struct("<4sI"), struct.Struct("<HHIIHH")
CHUNK_NAME = re.compile(rb"[A-Za-z_][ -~]{3}")
LARGEST_HEADER, MOST_TRAILING_CHUNKS = 1 << 20, 64
INTEGER, FLOAT, A_LAW, MU_LAW, EXTENSIBLE = 1, 3, 6, 7, 0xFFFE
DTYPES = {(INTEGER, 8): "u1", (INTEGER, 16): "<i2", (INTEGER, 24): PACKED_24_BITS, (INTEGER, 32): "<i4"}
DTYPES |= {(FLOAT, 32): "<f4", (FLOAT, 64): "<f8", (A_LAW, 8): "a-law", (MU_LAW, 8): "mu-law"}
AUXI = struct.Struct("<H30xI")  # of SpectraVue, HDSDR, SDRuno, SDRangel and rtl_fm: the year, and the frequency
AUXI_YEARS = range(1970, 2100)
XML_FREQUENCY = re.compile(r'RadioCenterFreq="([0-9]{1,11})"')  # SDR Console's form of that chunk


def is_wav(request: Request) -> bool:
    head = request.source.head
    return head[:4] in (b"RIFF", b"RF64") and head[8:12] == b"WAVE"


def read(request: Request) -> list[Recording]:
    """Nothing, for a compressed WAV in a file."""
    source = request.source
    chunks, data_bytes = _header(source)
    layout = chunks.get(b"fmt ", b"").ljust(LAYOUT.size, b"\0")
    tag, channels, rate, _, _, bits = LAYOUT.unpack_from(layout)
    if tag == EXTENSIBLE:
        tag = int.from_bytes(layout[24:26], "little")
    if (tag, bits) not in DTYPES or not channels:
        if source.is_seekable:
            return []
        raise UnreadableFile("this kind of WAV cannot be read from a pipe; save it to a file")
    encoding, tuned_hz, is_kiwi = Encoding(DTYPES[tag, bits], channels), _tuned_hz(chunks), b"kiwi" in chunks
    reader: Reader
    if is_kiwi:
        reader = _ManyChunks(source, encoding, data_bytes)
    else:
        reader = the_rest(source, encoding, data_bytes if _is_finished(source, data_bytes) else None)
    iq = channels == IQ_CHANNELS if tuned_hz or is_kiwi else None
    form = "KiwiSDR WAV" if is_kiwi else "WAV"
    return [Recording(form=form, rate=rate, channels=channels, iq=iq, tuned_hz=tuned_hz, reader=reader)]


def _header(source: Source) -> tuple[dict[bytes, bytes], int]:
    """The chunks that matter, and the stated size of the samples, at whose start it leaves the source."""
    source.read(12)
    chunks: dict[bytes, bytes] = {}
    while len(head := source.read(CHUNK_HEAD.size)) == CHUNK_HEAD.size:
        name, size = CHUNK_HEAD.unpack(head)
        if name == b"data" and b"fmt " in chunks:
            return chunks, size
        if size > LARGEST_HEADER or not CHUNK_NAME.fullmatch(name):
            return {}, 0
        body = source.read(size + size % 2)
        if name in (b"fmt ", b"auxi", b"kiwi"):
            chunks[name] = body
    raise UnreadableFile("its WAV header is cut short, and no samples follow")


def _tuned_hz(chunks: dict[bytes, bytes]) -> int | None:
    auxi = chunks.get(b"auxi", b"")
    if found := XML_FREQUENCY.search(auxi.replace(b"\0", b"").decode("latin-1")):
        return int(found[1]) or None
    year, tuned_hz = AUXI.unpack_from(auxi.ljust(AUXI.size, b"\0"))
    return tuned_hz if tuned_hz and year in AUXI_YEARS else None


def _is_finished(source: Source, data_bytes: int) -> bool:
    """Whether chunks follow the stated size, right to the end of the file.

    If not, the recorder never finished the header, or the size has wrapped round at 4 GB. A chunk's name alone
    proves nothing, as samples can look like one.
    """
    if not source.is_seekable:
        return False
    origin = source.tell()
    place = origin + data_bytes
    for _ in range(MOST_TRAILING_CHUNKS):
        place += place % 2
        if place + CHUNK_HEAD.size > source.size:
            break
        source.seek(place)
        name, size = CHUNK_HEAD.unpack(source.read(CHUNK_HEAD.size))
        if not CHUNK_NAME.fullmatch(name) or name == b"data":
            break
        place += CHUNK_HEAD.size + size
    source.seek(origin)
    return abs(place - source.size) <= 1


class _ManyChunks:
    """A KiwiSDR puts a time stamp before each short chunk of samples."""

    length = None

    def __init__(self, source: Source, encoding: Encoding, first_bytes: int) -> None:
        self._source, self._encoding, self._first_bytes = source, encoding, first_bytes

    def blocks(self, start: int, stop: int | None, size: int) -> Iterator[Channels]:
        gathered_bytes = size * self._encoding.frame_bytes if self._source.is_seekable else 0
        return decoded(self._gathered(gathered_bytes), self._encoding)

    def _gathered(self, wanted_bytes: int) -> Iterator[bytes]:
        name, size, gathered = b"data", self._first_bytes, bytearray()
        while True:
            if size > LARGEST_HEADER or not CHUNK_NAME.fullmatch(name):
                yield bytes(gathered)
                raise UnreadableFile("it is damaged: a chunk of its samples makes no sense")
            body = self._source.read(size)
            if name == b"data":
                gathered += body
            head = self._source.read(CHUNK_HEAD.size)
            if len(gathered) >= wanted_bytes or len(head) < CHUNK_HEAD.size:
                yield bytes(gathered)
                gathered.clear()
            if len(head) < CHUNK_HEAD.size:
                return
            name, size = CHUNK_HEAD.unpack(head)
