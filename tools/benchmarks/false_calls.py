"""Calls reported from audio and IQ that hold none."""

import io
import subprocess
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import soundfile
from scipy import ndimage, signal

from benchmarks.harness import heading, row
from maritime import modem
from maritime.modem import impairments
from maritime.signals import Samples
from maritime.signals.filters import Resampler

RATE, FM_RATE, PIECE_S, HOURS_OF_EACH = 8000, 24_000, 300, 6
WORDS = [
    "mayday all ships", "this is coastguard", "over", "out", "channel one two", "six seven niner", "gale warning",
    "position north west", "vessel", "radio check", "receiving you loud and clear", "stand by", "request berth",
    "pilot", "weather",
]  # fmt: skip
VOICES = ("en", "en-us+f3", "fr", "es+f2", "de+m3", "nl")


def noise(chance: np.random.Generator) -> Samples:
    """White or tilted, with static crashes."""
    white = chance.standard_normal(PIECE_S * RATE)
    return impairments.add_impulses(np.convolve(white, [1, chance.uniform(-1, 1)], "same"), rate=RATE, seed=chance)


def carriers(chance: np.random.Generator) -> Samples:
    """Three that drift; one is keyed like Morse."""
    seconds = np.arange(PIECE_S * RATE) / RATE
    tones = [np.sin(2 * np.pi * (chance.uniform(300, 3400) + chance.normal(0, 0.2) * seconds) * seconds) for _ in "abc"]
    keyed = chance.integers(2, size=PIECE_S * 20).repeat(RATE // 20)
    return np.asarray(tones[0] * keyed + tones[1] * chance.random() + tones[2] * chance.random())


def speech(chance: np.random.Generator) -> Samples:
    text = " ".join(chance.choice(WORDS, 2 * PIECE_S))
    command = ["espeak-ng", "--stdout", "-v", chance.choice(VOICES), "-p", str(chance.integers(20, 90)), text]
    audio, rate = soundfile.read(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout))
    return np.resize(Resampler(rate, RATE, transition_hz=1000).feed(audio.astype(np.float32)), PIECE_S * RATE)


def telex(chance: np.random.Generator) -> Samples:
    """M.476 mode B: four marks in seven bits, each character sent twice, on the very tones of DSC."""
    codes = np.array([[code >> n & 1 for n in range(7)] for code in range(128) if code.bit_count() == 4])
    text = chance.integers(len(codes), size=PIECE_S * 100 // 14)
    text[np.arange(len(text)) % 200 < 30] = 0  # idling between messages
    bits = codes[np.stack([text, np.roll(text, 2) + 1], axis=1) % len(codes)].ravel()
    audio = np.resize(modem.modulate_bits(bits.tolist(), band="hf", rate=RATE), PIECE_S * RATE)
    return impairments.mistune(audio, rate=RATE, offset_hz=chance.choice([0, -700, chance.uniform(-50, 50)]))


SOURCES = (noise, carriers, speech, telex)


def _piece(source: int, seed: int) -> tuple[int, int]:
    chance = np.random.default_rng([source, seed])
    audio = SOURCES[source](chance)
    audio = audio + audio.std() * 10 ** chance.uniform(-2, 0.3) * chance.standard_normal(len(audio))
    heard = modem.demodulate(audio, rate=RATE)
    return sum(each.ok for each in heard), sum(not each.ok for each in heard)


def ais(chance: np.random.Generator) -> Samples:
    """IQ of GMSK at 9600 Bd, in a third of the slots (ITU-R M.1371)."""
    bits = 2.0 * chance.integers(2, size=PIECE_S * 9600) - 1
    smoothed = ndimage.gaussian_filter1d(bits.repeat(5), 1.66)  # at 48 kHz, with a BT of 0.4
    phase = np.cumsum(smoothed)[::2] * np.pi / 10
    levels = (chance.random(len(phase) // 640) < 1 / 3) * 10 ** chance.uniform(-0.5, 0.5, len(phase) // 640)
    return np.asarray(levels.repeat(640) * np.exp(1j * phase))


def fm_speech(chance: np.random.Generator) -> Samples:
    voice = signal.resample_poly(speech(chance), FM_RATE // RATE, 1)
    return np.asarray(np.exp(1j * chance.uniform(1, 4) * np.tanh(voice / (2 * voice.std()))))


def fm_noise(chance: np.random.Generator) -> Samples:
    white = chance.standard_normal(2 * PIECE_S * FM_RATE).view(complex)
    return impairments.add_impulses(white, rate=FM_RATE, seed=chance)


FM_SOURCES = (fm_speech, ais, fm_noise)


def _fm_piece(source: int, seed: int) -> tuple[int, int]:
    """Every other piece goes through a bare discriminator."""
    chance = np.random.default_rng([len(SOURCES) + source, seed])
    iq = impairments.mistune(FM_SOURCES[source](chance), rate=FM_RATE, offset_hz=chance.uniform(-3000, 3000))
    iq = impairments.add_noise(iq, ebn0_db=chance.uniform(2, 30), band="vhf", rate=FM_RATE, seed=chance)
    heard = modem.demodulate(np.angle(iq[1:] * iq[:-1].conj()) if seed % 2 else iq, rate=FM_RATE, band="vhf")
    return sum(each.ok for each in heard), sum(not each.ok for each in heard)


def report(effort: float) -> None:
    heading("Signal", "Hours", "Calls ok", "Calls damaged")
    count = round(HOURS_OF_EACH * effort * 3600 / PIECE_S)
    with ProcessPoolExecutor() as pool:
        for index, source in enumerate(SOURCES):
            totals = np.sum(list(pool.map(_piece, [index] * count, range(count))), axis=0)
            row(source.__name__, f"{count * PIECE_S / 3600:.1f}", *totals)
        report_fm(pool, max(1, count // len(FM_SOURCES)))


def report_fm(pool: ProcessPoolExecutor, count: int) -> None:
    for index, source in enumerate(FM_SOURCES):
        totals = np.sum(list(pool.map(_fm_piece, [index] * count, range(count))), axis=0)
        row(source.__name__, f"{count * PIECE_S / 3600:.1f}", *totals)
