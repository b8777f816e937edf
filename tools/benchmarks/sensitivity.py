"""The share of calls that come out right in every symbol, against Eb/N0."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import peers
from benchmarks.harness import heading, row
from benchmarks.traffic import CHANNELS, recording
from maritime import Band, dsc, modem
from maritime._support import plots
from maritime.signals import Samples

CALLS_IN_POINT, CALLS_IN_BATCH = 400, 20
TARGETS_DB = {"vhf": (4, 3), "hf": (4, 3), "fading": (12, 10), "jumps": (9, 8), "attempt": (0, -1.5)}
LEVELS_DB, PEER_LEVELS_DB = [-4, -3, -2, -1.5, -1, *range(16)], [*range(6, 15), 16, 20]
PICTURE = Path(__file__).parents[2] / "docs" / "sensitivity.png"


def ours(audio: Samples, rate: int, band: Band) -> peers.Calls:
    heard = modem.demodulate(audio, rate=rate)
    return {tuple(dsc.encode(each.call)) for each in heard if not isinstance(each.call, dsc.DamagedCall)}


RECEIVERS = {"maritime": ours, "textbook": peers.textbook, "minimodem": peers.minimodem}


def _right(name: str, receiver: str, ebn0_db: float, seed: int) -> int:
    # The peers cannot search, so they are spared the mistuning; and minimodem needs 48 kHz on VHF.
    channel = CHANNELS[name] if receiver == "maritime" else replace(CHANNELS[name], mistune_hz=0)
    rate = 48_000 if channel.band is Band.VHF else 8000
    audio, sent = recording(channel, ebn0_db, CALLS_IN_BATCH, seed, rate=rate)
    calls = RECEIVERS[receiver](audio, rate, channel.band)
    return sum(each.symbols in calls for each in sent)


def _curve(pool: ProcessPoolExecutor, name: str, receiver: str, count: int) -> dict[float, float]:
    """Levels at which one batch gets nothing are not pursued, nor those after the curve has reached the top."""
    shares: dict[float, float] = {}
    for level_db in LEVELS_DB if receiver == "maritime" else PEER_LEVELS_DB:
        batches = max(1, count // CALLS_IN_BATCH) if _right(name, receiver, level_db, 0) else 1
        jobs = [pool.submit(_right, name, receiver, level_db, seed) for seed in range(batches)]
        shares[level_db] = sum(job.result() for job in jobs) / (batches * CALLS_IN_BATCH)
        if shares[level_db] > 0.985 and (receiver != "maritime" or level_db >= _targets_db(name)[0]):
            break
    return shares


def _targets_db(name: str) -> tuple[float, float]:
    return TARGETS_DB[name.split("-")[-1]]


def _level_for_90(curve: dict[float, float]) -> str:
    shares = np.maximum.accumulate(list(curve.values()))
    return f"{np.interp(0.9, shares, list(curve)):.1f} dB" if shares[-1] >= 0.9 else "over 20 dB"


def report(effort: float) -> None:
    heading("Channel", *(f"{receiver}: 90 % at" for receiver in RECEIVERS), "maritime, right at")
    curves = {}
    with ProcessPoolExecutor() as pool:
        for name, channel in CHANNELS.items():
            count = round(CALLS_IN_POINT * effort)
            curves[name] = {
                receiver: _curve(
                    pool, name, receiver, count if receiver == "maritime" else count // (20 if channel.attempt else 4)
                )
                for receiver in RECEIVERS
            }
            at_targets = (f"{level} dB: {curves[name]['maritime'][level]:.1%}" for level in _targets_db(name))
            row(channel.title, *map(_level_for_90, curves[name].values()), "; ".join(at_targets))
    if effort == 1:
        _draw(curves)


def _draw(curves: dict[str, dict[str, dict[float, float]]]) -> None:
    figure = plots.new_figure(11, 6)
    shown = ("vhf", "hf", "fading", "vhf-jumps", "vhf-attempt", "hf-attempt")
    for axes, name in zip(figure.subplots(2, 3, sharey=True).flat, shown, strict=True):
        for receiver, curve in curves[name].items():
            axes.plot(list(curve), [100 * share for share in curve.values()], ".-", label=receiver)
        axes.axhline(90, color="grey", linewidth=0.6)
        axes.set_title(CHANNELS[name].title, fontsize=10)
        axes.grid(alpha=0.25)
    figure.axes[1].legend(loc="upper left", fontsize=8)
    figure.supxlabel("Eb/N0 (dB)")
    figure.supylabel("Calls right (%)")
    plots.save_figure(figure, PICTURE)
