"""Wrong calls that are passed as `ok`, and whether `confidence` means what it says."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise

import numpy as np

from benchmarks.harness import heading, row
from benchmarks.traffic import CHANNELS, Channel, Sent, recording
from maritime import dsc, modem
from maritime.modem.reception import best_guess

CALLS, CALLS_IN_BATCH = 100_000, 50
FIRST_SEED = 1_000_000  # apart from those that the receiver was tuned on
EDGES = (0, 0.5, 0.9, 0.99, 0.999, 0.9999, 1.01)


def _level_db(channel: Channel, number: int) -> int:
    """At radio frequency, from where few calls are read to where nearly all are."""
    if not channel.fm:
        return number % 13
    return number % 7 + (10 if channel.fm == "speaker" else -2 if channel.attempt else 2)


def _batch(channels: list[Channel], number: int) -> list[tuple[float, bool, bool]]:
    """(confidence, ok, right) for each reception. An attempt counts as five calls."""
    channel = channels[number % len(channels)]
    count = CALLS_IN_BATCH // (5 if channel.attempt else 1)
    audio, sent = recording(channel, _level_db(channel, number), count, FIRST_SEED + number)
    heard = modem.demodulate(audio, rate=channel.rate, band=channel.band if channel.fm else None)
    return [(each.confidence, each.ok, any(_is_right(each, one) for one in sent)) for each in heard]


def _is_right(heard: modem.Reception, sent: Sent) -> bool:
    """An expansion may be lost, but not changed or invented."""
    if not (sent.start_s <= heard.at < sent.end_s and sent.symbols == best_guess(heard)):
        return False
    return not heard.ok or dsc.frame(heard.call, band=heard.band).expansion in ((), sent.expansion)


def report(effort: float) -> None:
    report_on([each for each in CHANNELS.values() if not each.fm], effort)


def report_on(channels: list[Channel], effort: float, first_batch: int = 0) -> None:
    batches = round(CALLS * effort / CALLS_IN_BATCH)
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(_batch, channels), range(first_batch, first_batch + batches))
        confidence, ok, right = np.array([each for batch in results for each in batch]).T
    print(f"{batches * CALLS_IN_BATCH:,} calls sent, {ok.sum():,.0f} ok, {ok @ (1 - right):.0f} of them wrong.\n")
    heading("Confidence", "Receptions", "Expected wrong", "Wrong")
    for low, high in pairwise(EDGES):
        within = (low <= confidence) & (confidence < high)
        expected, wrong = (1 - confidence[within]).sum(), (1 - right[within]).sum()
        row(f"{low} to {min(high, 1)}", f"{within.sum():,}", f"{expected:,.1f}", f"{wrong:,.0f}")
