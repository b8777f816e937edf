"""SDRangel's .sdriq: a header, and then IQ in 16 bits, or in 24 bits of 32."""

import struct
import zlib

from maritime.errors import UnreadableFile
from maritime.signals.recordings.recording import Recording, Request
from maritime.signals.recordings.samples import Encoding, the_rest

HEADER = struct.Struct("<IQ8xI4xI")  # rate, centre, bits in a value, and the CRC-32 of all before it
OLDER_HEADER = struct.Struct("<I4xQ8x")  # rate, centre
DTYPE_BY_BITS = {16: "<i2", 24: "<i4"}


def is_sdriq(request: Request) -> bool:
    head = request.source.head.ljust(HEADER.size, b"\0")
    return request.source.suffix == ".sdriq" or HEADER.unpack_from(head)[-1] == zlib.crc32(head[: HEADER.size - 4])


def read(request: Request) -> list[Recording]:
    source = request.source
    if len(source.head) < HEADER.size:
        raise UnreadableFile("its SDRangel header is cut short")
    rate, centre_hz, bits, _ = HEADER.unpack_from(source.head)
    if bits in DTYPE_BY_BITS:
        source.read(HEADER.size)
    else:
        (rate, centre_hz), bits = OLDER_HEADER.unpack(source.read(OLDER_HEADER.size)), 16
    reader = the_rest(source, Encoding(DTYPE_BY_BITS[bits], 2))
    return [Recording(form="SDRangel", rate=rate, channels=2, iq=True, tuned_hz=centre_hz or None, reader=reader)]
