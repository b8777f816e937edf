"""Files as other programs write them, after their sources, made without the readers under test."""

import base64
import struct
import zlib
from functools import reduce
from operator import xor

import numpy as np

NOON = 1_768_478_400  # 2026-01-15T12:00:00Z


def int16(samples):
    return (np.asarray(samples).view(np.float32) * 20_000).astype("<i2").tobytes()


def chunk(name, body, size=None):
    return name + struct.pack("<I", len(body) if size is None else size) + body


def wav(rate, channels, *chunks):
    layout = struct.pack("<HHIIHH", 1, channels, rate, 2 * channels * rate, 2 * channels, 16)
    return chunk(b"RIFF", b"WAVE" + chunk(b"fmt ", layout) + b"".join(chunks))


def auxi(hz):
    return chunk(b"auxi", struct.pack("<8H8HI", *(2026, 1, 4, 15, 12, 0, 0, 0) * 2, hz).ljust(164, b"\0"))


def kiwi_wav(iq, rate):
    blocks = (int16(iq[start : start + 512]) for start in range(0, len(iq), 512))
    return wav(rate, 2, *(chunk(b"kiwi", bytes(10)) + chunk(b"data", block) for block in blocks))


def sdriq(iq, rate, hz, bits=16):
    header = struct.pack("<IQQII", rate, int(hz), NOON * 1000, bits, 0)
    samples = int16(iq) if bits == 16 else (iq.view(np.float32) * 2**22).astype("<i4").tobytes()
    return header + struct.pack("<I", zlib.crc32(header)) + samples


def sentence(body):
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n"


def frames(payload):
    data = bytes([len(payload)]) + payload
    return [bytes([0x40 + n]) + data[7 * n : 7 * n + 7].ljust(7, b"\xff") for n in range(-(-len(data) // 7))]


def _message(payload):
    return bytes([0x93, len(payload) + 11, 4, 0x10, 0xFB, 1, 255, 0x1B, 0, 0, 0, 0, len(payload)]) + payload


def _ngt1(payload):
    body = _message(payload)
    return b"\x10\x02" + (body + bytes([-sum(body) % 256])).replace(b"\x10", b"\x10\x10") + b"\x10\x03"


def _ebl_record(body):
    return b"\x1b\x01" + body.replace(b"\x1b", b"\x1b\x1b") + b"\x1b\n"


EBL_NOON = _ebl_record(b"\x03" + struct.pack("<Q", (NOON + 11_644_473_600) * 10**7))


def _each_frame(line):
    return lambda payload: "".join(line(frame) for frame in frames(payload)).encode()


def _whole(line):
    return lambda payload: line(payload).encode()


# From a payload of PGN 129808 to a log. Those whose name ends in a star are stamped with NOON.
LOG_WRITERS = {
    "pcdin*": _whole(lambda each: f"{NOON}000;N;" + sentence(f"PCDIN,01FB10,00000000,04,{each.hex().upper()}")),
    "miniplex": _each_frame(lambda frame: sentence(f"MXPGN,01FB10,4804,{frame[::-1].hex().upper()}")),
    "mxpgn in order": _each_frame(lambda frame: sentence(f"MXPGN,01FB10,4804,{frame.hex().upper()}")),
    "n2k ascii": _whole(lambda each: f"A120000.107 04FF4 1FB10 {each.hex().upper()}\r\n"),
    "ikonvert": _whole(lambda each: f"!PDGY,129808,4,4,255,120.107,{base64.b64encode(each).decode()}\r\n"),
    "candump of old": _each_frame(lambda frame: f"<0x11fb1004> [8] {frame.hex(' ')} \n"),
    "candump -ta*": _each_frame(lambda frame: f" ({NOON}.000000)  vcan12  11FB1004   [8]  {frame.hex(' ')}\n"),
    "candump -tA -x -a*": _each_frame(
        lambda frame: f" (2026-01-15 12:00:00.000000)  n2k  RX - -  11FB1004   [8]  {frame.hex(' ')}   'ab 12...'\n"
    ),
    "candump -l*": _each_frame(lambda frame: f"({NOON}.000000) slcan0 11FB1004#{frame.hex().upper()} R\n"),
    "opencpn monitor*": _whole(
        lambda each: (
            "# timestamp_format: EPOCH_MILLIS\nreceived_at,protocol,source,msg_type,raw_data\n"
            f"{NOON}000,NMEA2000,can0,129808,93 13 {_message(each)[2:].hex(' ')} 55 \n"
        )
    ),
    "opencpn default": _whole(lambda each: f"12:00:00 can0 NMEA2000 ok n2000-    PGN: 129808 [ {each.hex(' ')}  ]\n"),
    "opencpn vdr": _whole(lambda each: f"$PCDIN,129808,{_message(each).hex().upper()}55\r\n"),
    "ngt-1 from mid-frame": lambda payload: _ngt1(payload)[9:] + _ngt1(payload),
    "ebl*": lambda payload: (
        EBL_NOON
        + EBL_NOON.join(part.replace(b"\x1b", b"\x1b\x1b") for part in (_ngt1(payload)[:20], _ngt1(payload)[20:]))
    ),
    "w2k-1*": lambda payload: (
        EBL_NOON
        + b"".join(
            _ebl_record(b"\x07\x95\x0e\0\0" + struct.pack("<I", 0x11FB101B) + frame) for frame in frames(payload)
        )
    ),
}
