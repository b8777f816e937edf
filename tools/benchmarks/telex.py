"""Mode B against a receiver that decides each bit first; its speed; false messages; and minimodem reading ours."""

import subprocess
from concurrent.futures import ProcessPoolExecutor
from difflib import SequenceMatcher
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import soundfile

from benchmarks.harness import MARITIME, cost_of, heading, row
from maritime import signals, telex
from maritime.telex import code
from maritime.telex.modulator import keyed, slots_of

RATE, CHARACTERS, PAD = 8000, 500, 8000


def random_text(chance: np.random.Generator, count: int = CHARACTERS) -> str:
    """Groups of letters, and one in four of figures."""
    alphabets = ["ABCDEFGHIJKLMNOPQRSTUVWXYZ"] * 3 + ["0123456789-./"]
    groups = ("".join(chance.choice(list(chance.choice(alphabets)), chance.integers(2, 9))) for _ in range(count // 6))
    return " ".join(groups)


def errors(sent: str, printed: str) -> tuple[int, int]:
    """The characters that are wrong, lost or added; and those of them that are not marked."""
    changes = [
        each for each in SequenceMatcher(None, sent, printed, autojunk=False).get_opcodes() if each[0] != "equal"
    ]
    wrong = sum(max(end - start, stop - first) for _, start, end, first, stop in changes)
    return wrong, sum(len(printed[first:stop].replace("*", "")) for *_, first, stop in changes)


def hard_text(bits: np.ndarray) -> str:
    """From bits that begin with a DX slot: whichever copy is valid, and a lost shift is simply missed."""
    slots = (bits[: len(bits) // 7 * 7].reshape(-1, 7) @ (1 << np.arange(7))).tolist()
    printer, text = code.Printer(), ""
    for pair in zip(slots[::2], slots[5::2], strict=False):
        valid = {each for each in pair if each in code.SIGNALS} - {code.RQ, code.ALPHA}
        text += printer.text(valid) if len(valid) == 1 else "" if {code.RQ, code.ALPHA} & {*pair} else "*"
    return text.strip("\n*")


def _trial(ebn0_db: float, fading: bool, seed: int) -> np.ndarray:
    """Characters sent; ours wrong, and unmarked; the peer's wrong. The peer is told the tones and the timing."""
    chance = np.random.default_rng([seed, round(10 * ebn0_db)])
    text = random_text(chance)
    clean = np.pad(telex.modulate(text, rate=RATE), PAD)

    def on_air(audio: np.ndarray) -> np.ndarray:
        faded = signals.fade(audio, rate=RATE, seed=chance) if fading else audio
        return signals.add_white_noise(faded, ebn0_db=ebn0_db, baud=100, rate=RATE, seed=chance, signal_power=0.125)

    speed, offset_hz = chance.uniform(0.99, 1.01), chance.uniform(-900, 700)
    units = (np.array(slots_of([text]))[:, None] >> np.arange(7) & 1).ravel()
    cycles, _ = signals.frequency_keyed(
        1700 + offset_hz + chance.choice([-170, 170]) * (units - 0.5), 100 * speed, RATE, fade_bits=0.25
    )
    printed = "".join(
        each.text for each in telex.demodulate(on_air(np.pad(0.5 * np.sin(2 * np.pi * cycles), PAD)), rate=RATE)
    )
    bits = on_air(clean)[PAD + (8 if fading else 0) :][: len(units) * 80].reshape(-1, 80)
    sizes = abs(bits @ np.exp(2j * np.pi * np.outer(np.arange(80), [1615, 1785]) / RATE))
    return np.array([len(text), *errors(text, printed), errors(text, hard_text(sizes[:, 1] > sizes[:, 0]))[0]])


def _false_messages(seed: int) -> int:
    from benchmarks import false_calls
    from benchmarks.traffic import CHANNELS, recording

    if seed % 3 == 0:
        audio, _ = recording(CHANNELS["hf"], 4 + seed % 20, 60, seed)
    else:
        audio = (false_calls.speech if seed % 3 == 1 else false_calls.noise)(np.random.default_rng(seed))
    return len(telex.demodulate(audio, rate=RATE))


def _read_by_minimodem(path: Path) -> str:
    settings = "-M 1785 -S 1615 --startbits 0 --stopbits 0 --binary-raw 7 -c 0.5 100"
    output = subprocess.run(
        ["minimodem", "--rx", "-q", "-f", path, *settings.split()], capture_output=True, check=True
    ).stdout
    bits = np.frombuffer(b"".join(output.split()), np.uint8) - ord("0")
    return min((hard_text(bits[phase:]) for phase in range(14)), key=lambda text: text.count("*") - len(text) / 1e6)


def report(effort: float) -> None:
    heading("Channel", "Eb/N0", "Wrong or marked", "Wrong, unmarked", "Hard decisions")
    with ProcessPoolExecutor() as pool:
        for fading, levels in ((False, (3, 4, 5, 8, 9, 10)), (True, (8, 10, 12, 14, 17, 20, 23))):
            for level in levels:
                sent, *wrong = sum(pool.map(partial(_trial, level, fading), range(max(2, round(40 * effort)))))
                row("fading" if fading else "noise", f"{level} dB", *(f"{each / sent:.2%}" for each in wrong))
        count = max(3, round(36 * effort))
        print(
            f"\n{sum(pool.map(_false_messages, range(count)))} messages in {count / 6:.1f} h of DSC, speech and static."
        )
    with TemporaryDirectory() as folder:
        text = random_text(np.random.default_rng(0), 3000)
        soundfile.write(path := Path(folder, "telex.wav"), audio := keyed(slots_of([text]), rate=RATE), RATE)
        print(f"minimodem reads ours with {errors(text, _read_by_minimodem(path))[0]} of {len(text)} characters wrong.")
        for repeats in (max(1, round(6 * effort)), max(2, round(60 * effort))):
            soundfile.write(
                path, np.tile(signals.add_white_noise(audio, ebn0_db=8, baud=100, rate=RATE), repeats) / 20, RATE
            )
            cost, seconds = cost_of([MARITIME, "telex", "decode", path, "--json"]), repeats * len(audio) / RATE
            print(f"{seconds / 3600:.1f} h at {seconds / cost.cpu_s:.0f} times real time, in {cost.peak_mb:.0f} MB.")
