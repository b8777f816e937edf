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
LEVELS_DB, PEER_LEVELS_DB = [-4, -3, -2, -1.5, -1, *range(16)], range(6, 21)
LOWEST_DB = {"iq": 1, "discriminator": 2, "speaker": 10, "iq-attempt": -3}  # below which nothing is read
PICTURE = Path(__file__).parents[2] / "docs" / "sensitivity.png"


def ours(audio: Samples, rate: int, band: Band) -> peers.Calls:
    heard = modem.demodulate(audio, rate=rate, band=band if np.iscomplexobj(audio) else None)
    return {tuple(dsc.encode(each.call)) for each in heard if not isinstance(each.call, dsc.DamagedCall)}


RECEIVERS = {"maritime": ours, "textbook": peers.textbook, "minimodem": peers.minimodem}


def _right(name: str, receiver: str, ebn0_db: float, seed: int) -> int:
    # The peers cannot search, so they are spared the mistuning; and minimodem needs 48 kHz on VHF.
    channel = CHANNELS[name] if receiver == "maritime" else replace(CHANNELS[name], mistune_hz=0)
    rate = channel.rate if channel.fm or channel.band is not Band.VHF else 48_000
    audio, sent = recording(channel, ebn0_db, CALLS_IN_BATCH, seed, rate=rate)
    receive = peers.textbook_fm if (receiver, channel.fm) == ("textbook", "iq") else RECEIVERS[receiver]
    calls = receive(audio, rate, channel.band)
    return sum(each.symbols in calls for each in sent)


def _curve(pool: ProcessPoolExecutor, name: str, receiver: str, count: int) -> dict[float, float]:
    """Levels at which one batch gets nothing are not pursued, nor those after the curve has reached the top."""
    shares: dict[float, float] = {}
    levels_db = LEVELS_DB if receiver == "maritime" else PEER_LEVELS_DB
    for level_db in (each for each in levels_db if each >= LOWEST_DB.get(name, each)):
        batches = max(1, count // CALLS_IN_BATCH) if _right(name, receiver, level_db, 0) else 1
        jobs = [pool.submit(_right, name, receiver, level_db, seed) for seed in range(batches)]
        shares[level_db] = sum(job.result() for job in jobs) / (batches * CALLS_IN_BATCH)
        if shares[level_db] > 0.985:
            break
    return shares


def _level_for_90(curve: dict[float, float]) -> str:
    shares = np.maximum.accumulate(list(curve.values()))
    return f"{np.interp(0.9, shares, list(curve)):.1f} dB" if shares[-1] >= 0.9 else "over 20 dB"


def curves_of(pool: ProcessPoolExecutor, name: str, count: int) -> dict[str, dict[float, float]]:
    """minimodem takes only audio, so it sits out where the noise is at radio frequency."""
    channel, curves = CHANNELS[name], {"maritime": _curve(pool, name, "maritime", count)}
    for peer in ("textbook",) if channel.fm else ("textbook", "minimodem"):
        curves[peer] = _curve(pool, name, peer, count // (20 if channel.attempt else 4))
    return curves


def report(effort: float) -> None:
    heading("Channel", *(f"{receiver}: 90 % at" for receiver in RECEIVERS))
    curves = {}
    with ProcessPoolExecutor() as pool:
        for name, channel in CHANNELS.items():
            curves[name] = curves_of(pool, name, round(CALLS_IN_POINT * effort) // (2 if channel.attempt else 1))
            row(channel.title, *map(_level_for_90, curves[name].values()))
    if effort == 1:
        draw(curves)


def draw(curves: dict[str, dict[str, dict[float, float]]]) -> None:
    figure = plots.new_figure(11, 6)
    rows = {
        "Noise at radio frequency": ("iq", "discriminator", "speaker"),
        "Noise added to audio": ("vhf", "hf", "fading"),
    }
    for part, (title, names) in zip(figure.subfigures(2), rows.items(), strict=True):
        part.suptitle(title, fontweight="bold")
        for axes, name in zip(part.subplots(1, 3, sharey=True), names, strict=True):
            for receiver, curve in curves[name].items():
                axes.plot(list(curve), [100 * share for share in curve.values()], ".-", label=receiver)
            axes.axhline(90, color="grey", linewidth=0.6)
            axes.set(xlabel="Eb/N0 (dB)", xlim=(-1, 20))
            axes.set_title(CHANNELS[name].title, fontsize=10)
            axes.grid(alpha=0.25)
        part.axes[0].set_ylabel("Calls right (%)")
        part.axes[0].legend(loc="lower right", fontsize=8)
    plots.save_figure(figure, PICTURE)
