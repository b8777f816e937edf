"""The C interface of SoapySDR 0.8, whose Python module is not packaged for pip."""

import ctypes
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_long, c_longlong, c_size_t, c_void_p
from ctypes.util import find_library
from enum import IntEnum
from functools import cache

from maritime._support.untyped import Foreign
from maritime.errors import MissingExtra

ABI = "0.8"
END_OF_BURST = 2


class Direction(IntEnum):
    TX = 0
    RX = 1


class Code(IntEnum):
    TIMEOUT = -1
    OVERFLOW = -4


class Range(ctypes.Structure):
    _fields_ = (("minimum", c_double), ("maximum", c_double), ("step", c_double))


_CHANNEL = (c_void_p, c_int, c_size_t)  # a device, a direction and a channel's number
_STREAM = (c_void_p, c_void_p)
_BUFFERS = (*_STREAM, POINTER(c_void_p), c_size_t, POINTER(c_int))
# Of SoapySDRDevice_...: what each returns, and what it takes.
SIGNATURES: dict[str, tuple[Foreign, tuple[Foreign, ...]]] = {
    "makeStrArgs": (c_void_p, (c_char_p,)),
    "unmake": (c_int, (c_void_p,)),
    "lastError": (c_char_p, ()),
    "getNumChannels": (c_size_t, (c_void_p, c_int)),
    "getFullDuplex": (c_bool, _CHANNEL),
    "setAntenna": (c_int, (*_CHANNEL, c_char_p)),
    "setGainMode": (c_int, (*_CHANNEL, c_bool)),
    "setGain": (c_int, (*_CHANNEL, c_double)),
    "getGainRange": (Range, _CHANNEL),
    "setFrequency": (c_int, (*_CHANNEL, c_double, c_void_p)),
    "setSampleRate": (c_int, (*_CHANNEL, c_double)),
    "getSampleRate": (c_double, _CHANNEL),
    "getSampleRateRange": (POINTER(Range), (*_CHANNEL, POINTER(c_size_t))),
    "setupStream": (c_void_p, (c_void_p, c_int, c_char_p, POINTER(c_size_t), c_size_t, c_void_p)),
    "closeStream": (c_int, _STREAM),
    "activateStream": (c_int, (*_STREAM, c_int, c_longlong, c_size_t)),
    "deactivateStream": (c_int, (*_STREAM, c_int, c_longlong)),
    "readStream": (c_int, (*_BUFFERS, POINTER(c_longlong), c_long)),
    "writeStream": (c_int, (*_BUFFERS, c_longlong, c_long)),
}


@cache
def library() -> Foreign:
    try:
        loaded = ctypes.CDLL(find_library("SoapySDR") or f"libSoapySDR.so.{ABI}")
    except OSError:
        raise MissingExtra(
            "an SDR needs the SoapySDR library; on Debian: apt install libsoapysdr0.8 soapysdr-module-all"
        ) from None
    loaded.SoapySDR_getABIVersion.restype = c_char_p
    if not (version := loaded.SoapySDR_getABIVersion().decode()).startswith(ABI):
        raise MissingExtra(f"an SDR needs SoapySDR {ABI}, and {version} is installed")
    for name, (result, arguments) in SIGNATURES.items():
        function = getattr(loaded, f"SoapySDRDevice_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


def call(name: str, *arguments: object) -> Foreign:
    return getattr(library(), f"SoapySDRDevice_{name}")(*arguments)


def last_error() -> str:
    return str((call("lastError") or b"").decode(errors="replace"))
