"""406 MHz bursts from IQ, up to 3 kHz off tune and 1 % off rate: how many are read, and how many wrongly."""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.harness import MARITIME, cost_of, heading, row
from maritime import Mmsi, Position, beacon
from maritime.beacon.messages import NORMAL_SYNC, SELF_TEST_SYNC
from maritime.beacon.modulator import Shape, bits_of, waveform

RATE, BURSTS, IN_BATCH, SLOT = 12_000, 100_000, 50, 12_000
LEVELS_DB = range(11)
LONG = ("standard_location_mmsi", "maritime_user", "return_link", "ship_security")


def random_message(chance: np.random.Generator) -> beacon.Message:
    """One in ten is short."""
    mmsi, self_test = Mmsi.ship(232, int(chance.integers(1_000_000))), bool(chance.integers(2))
    if chance.random() < 0.1:
        return beacon.compose("maritime_user", mmsi=mmsi, self_test=self_test, starts_itself=int(chance.integers(2)))
    position = Position(chance.uniform(-89, 89), chance.uniform(-179, 179))
    return beacon.compose(LONG[chance.integers(len(LONG))], mmsi=mmsi, position=position, self_test=self_test)


def on_air(messages: list[beacon.Message], ebn0_db: float, chance: np.random.Generator) -> np.ndarray:
    """One in each second."""
    iq = np.sqrt(RATE / 400 / 10 ** (ebn0_db / 10) / 2) * chance.standard_normal(2 * SLOT * len(messages)).view(complex)
    for number, each in enumerate(messages):
        bits = bits_of((SELF_TEST_SYNC if each.self_test else NORMAL_SYNC) + each.hex)
        burst = waveform(bits, RATE, Shape(baud=chance.uniform(396, 404), deviation_rad=chance.uniform(1.0, 1.2)))
        turns = chance.random() + chance.uniform(-3000, 3000) / RATE * np.arange(len(burst))
        iq[number * SLOT + chance.integers(1000, 4000) :][: len(burst)] += burst * np.exp(2j * np.pi * turns)
    return iq.astype(np.complex64)


def _batch(number: int) -> list[int]:
    """Right and ok; with a sound identity; wrong and ok; and with a wrong identity."""
    chance = np.random.default_rng([1, number])
    messages = [random_message(chance) for _ in range(IN_BATCH)]
    heard = beacon.demodulate(on_air(messages, LEVELS_DB[number % len(LEVELS_DB)], chance), rate=RATE)
    pairs = [(each.message, messages[min(int(each.at), IN_BATCH - 1)]) for each in heard]
    return [
        sum(got == sent for got, sent in pairs),
        sum(got.beacon == sent.beacon for got, sent in pairs),
        sum(got.ok and got != sent for got, sent in pairs),
        sum(got.beacon not in (None, sent.beacon) for got, sent in pairs),
    ]


def report(effort: float) -> None:
    rounds = int(np.ceil(BURSTS * effort / IN_BATCH / len(LEVELS_DB)))
    with ProcessPoolExecutor() as pool:
        counts = np.reshape(
            list(pool.map(_batch, range(rounds * len(LEVELS_DB)), chunksize=11)), (rounds, len(LEVELS_DB), -1)
        )
    heading("Eb/N0", "Right and ok", "Identity read", "Wrong and ok", "Wrong identity")
    for level, (right, named, wrong, misnamed) in zip(LEVELS_DB, counts.sum(axis=0), strict=True):
        row(f"{level} dB", f"{right / rounds / IN_BATCH:.1%}", f"{named / rounds / IN_BATCH:.1%}", wrong, misnamed)
    chance = np.random.default_rng(0)
    with TemporaryDirectory() as folder:
        (on_air([random_message(chance) for _ in range(600)], 8, chance) / 20).tofile(
            path := Path(folder, "bursts.cf32")
        )
        cost = cost_of([MARITIME, "beacon", "decode", path, "--rate", RATE])
    print(f"\n{counts.shape[0] * counts.shape[1] * IN_BATCH:,} sent.")
    print(f"With a burst each second: {600 / cost.cpu_s:.0f} times real time.")
