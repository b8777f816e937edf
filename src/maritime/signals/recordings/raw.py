"""Samples with no header, which the user, the suffix or the name must describe."""

import numpy as np

from maritime.errors import UnreadableFile
from maritime.signals.arrays import IQ_CHANNELS
from maritime.signals.recordings import names
from maritime.signals.recordings.recording import Recording, Request
from maritime.signals.recordings.samples import Encoding, the_rest

RAW_FORMATS = {
    "s16": Encoding("<i2"),
    "f32": Encoding("<f4"),
    "cu8": Encoding("u1", 2),
    "cs8": Encoding("i1", 2),
    "cs16": Encoding("<i2", 2),
    "cf32": Encoding("<f4", 2),
}
FORMAT_BY_SUFFIX = {f".{name}": name for name in RAW_FORMATS} | {".cfile": "cf32", ".raw": "s16", ".pcm": "s16"}
RTL_SDR_RATE = 2_048_000  # what rtl_sdr delivers unless told otherwise
RTL_SDR_LOWEST_RATE = 225_000
LOOKED_AT_BYTES, FEWEST_PAIRS = 4096, 256
CU8_ZERO, CU8_WORST_BIAS, CU8_WIDEST_SPREAD = 127.5, 20, 100
CU8_LEAST_BALANCE = 0.8  # of the spreads of I and Q


def is_described(request: Request) -> bool:
    source = request.source
    return bool(request.rate or request.format or source.suffix in FORMAT_BY_SUFFIX or names.read(source.path).rate)


def is_from_rtl_sdr(request: Request) -> bool:
    return not request.source.is_seekable and _looks_like_cu8(request.source.head)


def read(request: Request) -> list[Recording]:
    source, named = request.source, names.read(request.source.path)
    format = request.format or named.format or FORMAT_BY_SUFFIX.get(source.suffix)
    may_be_rtl_sdr = (request.rate or RTL_SDR_RATE) > RTL_SDR_LOWEST_RATE
    format = format or ("cu8" if may_be_rtl_sdr and _looks_like_cu8(source.head) else "s16")
    rate = request.rate or named.rate or (RTL_SDR_RATE if format == "cu8" and not source.is_seekable else None)
    if rate is None:
        raise UnreadableFile("raw samples need their rate, and their format unless it is s16: --rate, --format")
    encoding = RAW_FORMATS[format]
    reader, channels = the_rest(source, encoding), encoding.channels
    return [Recording(form=f"raw {format}", rate=rate, channels=channels, iq=channels == IQ_CHANNELS, reader=reader)]


def _looks_like_cu8(head: bytes) -> bool:
    """Both bytes of a pair cluster alike about mid-scale, which those of a 16-bit sample do not."""
    pairs = np.frombuffer(head[: min(len(head), LOOKED_AT_BYTES) // 2 * 2], "u1").reshape(-1, 2).astype(float)
    if len(pairs) < FEWEST_PAIRS:
        return False
    is_centred = abs(pairs.mean(axis=0) - CU8_ZERO).max() < CU8_WORST_BIAS
    narrower, wider = sorted(pairs.std(axis=0))
    return bool(is_centred and wider < CU8_WIDEST_SPREAD and narrower >= CU8_LEAST_BALANCE * wider)
