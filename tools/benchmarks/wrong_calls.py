"""Wrong calls that are passed as `ok`, and whether `confidence` means what it says."""

from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise

import numpy as np

from benchmarks.harness import heading, row
from benchmarks.traffic import CHANNELS, recording
from maritime import modem
from maritime.modem.reception import best_guess

CALLS, CALLS_IN_BATCH = 100_000, 50
FIRST_SEED = 1_000_000  # apart from those that the receiver was tuned on
EDGES = (0, 0.5, 0.9, 0.99, 0.999, 0.9999, 1.01)


def _batch(number: int) -> list[tuple[float, bool, bool]]:
    """(confidence, ok, right) for each reception. An attempt counts as five calls."""
    channel = list(CHANNELS.values())[number % len(CHANNELS)]
    count = CALLS_IN_BATCH // (5 if channel.attempt else 1)
    audio, sent = recording(channel, number % 13, count, FIRST_SEED + number)
    return [
        (
            heard.confidence,
            heard.ok,
            any(each.start_s <= heard.at < each.end_s and each.symbols == best_guess(heard) for each in sent)
            and not (heard.ok and getattr(heard.call, "enhanced_position", False)),  # none was sent
        )
        for heard in modem.demodulate(audio, rate=8000)
    ]


def report(effort: float) -> None:
    batches = round(CALLS * effort / CALLS_IN_BATCH)
    with ProcessPoolExecutor() as pool:
        confidence, ok, right = np.array([each for batch in pool.map(_batch, range(batches)) for each in batch]).T
    print(f"{batches * CALLS_IN_BATCH:,} calls sent, {ok.sum():,.0f} ok, {ok @ (1 - right):.0f} of them wrong.\n")
    heading("Confidence", "Receptions", "Expected wrong", "Wrong")
    for low, high in pairwise(EDGES):
        within = (low <= confidence) & (confidence < high)
        expected, wrong = (1 - confidence[within]).sum(), (1 - right[within]).sum()
        row(f"{low} to {min(high, 1)}", f"{within.sum():,}", f"{expected:,.1f}", f"{wrong:,.0f}")
