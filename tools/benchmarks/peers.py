"""The receivers to compare with. Both decide each bit first, and share one generous framer."""

import subprocess
from functools import reduce
from operator import xor
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import soundfile
from scipy import signal

from maritime import Band
from maritime.dsc.wire.framing import CHARACTERS, PHASING_BY_SLOT
from maritime.modem.fsk import keying_of
from maritime.signals import Bits, Samples

Calls = set[tuple[int, ...]]
SYMBOL_BY_CODE = np.full(1024, -1)
SYMBOL_BY_CODE[np.array(CHARACTERS) @ 2 ** np.arange(10)] = range(128)


def minimodem_command(path: Path, band: Band) -> list[str]:
    """With the best of nine settings tried."""
    keying = keying_of(band)
    zero_hz, one_hz = keying.tones_hz()
    settings = f"-M {one_hz} -S {zero_hz} --startbits 0 --stopbits 0 --binary-raw 32 -c 0.5"
    bandwidth_hz = 100 if band is Band.VHF else 17
    return ["minimodem", "--rx", "-q", "-f", str(path), *f"{settings} -b {bandwidth_hz} {keying.baud}".split()]


def minimodem(audio: Samples, rate: int, band: Band) -> Calls:
    with TemporaryDirectory() as folder:
        soundfile.write(path := Path(folder, "audio.wav"), audio, rate, "FLOAT")
        text = subprocess.run(minimodem_command(path, band), capture_output=True, check=True).stdout
    return framed(np.frombuffer(b"".join(text.split()), np.uint8) - ord("0"))


def textbook_fm(iq: Samples, rate: int, band: Band) -> Calls:
    """A channel filter and a discriminator, and then the same."""
    narrowed = signal.oaconvolve(iq, signal.firwin(49, 8000, fs=rate), "same")
    steps = np.angle(narrowed[1:] * narrowed[:-1].conj())
    return textbook(steps - steps.mean(), rate, band)


def textbook(audio: Samples, rate: int, band: Band) -> Calls:
    """Two tone correlators a bit long, sliced at each of eight timing phases."""
    keying, seconds = keying_of(band), np.arange(len(audio)) / rate
    zero, one = (np.cumsum(audio * np.exp(-2j * np.pi * tone_hz * seconds)) for tone_hz in keying.tones_hz())
    calls: Calls = set()
    for phase in np.arange(8) / 8:
        edges = np.rint((np.arange(int(seconds[-1] * keying.baud) - 1) + phase) * rate / keying.baud).astype(int)
        calls |= framed(abs(np.diff(one[edges])) > abs(np.diff(zero[edges])))
    return calls


def framed(bits: Bits) -> Calls:
    """After any three phasing characters, take whichever copy is valid, up to an ECC that agrees."""
    padded = np.r_[bits, np.zeros(1000)].astype(int)
    heard = SYMBOL_BY_CODE[np.lib.stride_tricks.sliding_window_view(padded, 10) @ 2 ** np.arange(10)]
    phased = sum(heard[10 * slot :][: len(bits)] == symbol for slot, symbol in PHASING_BY_SLOT.items())
    calls: Calls = set()
    for start in np.flatnonzero(np.asarray(phased) >= 3):
        slots = heard[start + 120 :: 10][:80]
        for preferred, other in ((slots[:-5:2], slots[5::2]), (slots[5::2], slots[:-5:2])):
            symbols = np.where(preferred >= 0, preferred, other).tolist()
            symbols[:2] = [max(symbols[:2])] * 2
            ends = (n + 2 for n, symbol in enumerate(symbols) if symbol in (117, 122, 127))
            calls |= {tuple(symbols[:end]) for end in ends if reduce(xor, symbols[1:end]) == 0}
    return calls
