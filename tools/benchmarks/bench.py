"""The bench on the emulated radio at radio frequency, with untidy set-ups; and that radio against its peers."""

import subprocess
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks import peers
from benchmarks.harness import heading, row
from maritime import Band, Mmsi, bench, dsc
from maritime.bench._internal import Status, runner
from maritime.radio import open_radio
from maritime.radio.emulated.faults import NAVTEX_FAULTS, RF_FAULTS, Fault, Route, SetUpFault
from maritime.radio.emulated.rf.circuits import FM, THERMAL_DBM_PER_HZ, Build, transmit
from maritime.radio.emulated.rf.radio import RfReader, build_of

SEEDS = 100
FAULTS = [each for each in Fault if each not in NAVTEX_FAULTS]
CALL = dsc.IndividualCall(
    sender=Mmsi("227990001"), to=Mmsi("232001234"), category=dsc.Category.SAFETY, telecommand=dsc.Telecommand.TEST
)
WAVE = np.pad(transmit(dsc.frame(CALL).bits, FM, Build()), 4000)
# Debian's GNU Radio belongs to the system's Python.
GNU_RADIO = """
import sys
from gnuradio import analog, blocks, filter, gr
graph = gr.top_block()
graph.connect(
    blocks.file_source(gr.sizeof_gr_complex, sys.argv[1]),
    filter.fir_filter_ccf(2, filter.firdes.low_pass(1, 96000, 7500, 2000)),
    analog.nbfm_rx(48000, 48000, tau=750e-6, max_dev=5000),
    blocks.file_sink(gr.sizeof_float, sys.argv[2]),
)
graph.run()
"""


def _share_taken(build: Build, dbm: float, count: int, chance: np.random.Generator) -> float:
    """By the circuits alone, with no bench."""
    reader = RfReader(Band.VHF, build, chance)
    heard = [each.call for _ in range(count) for each in reader.read(0, WAVE * 10 ** (dbm / 20))]
    return [*heard, *(each.call for each in reader.read(0, None))].count(CALL) / count


def _crossing(levels: np.ndarray, shares: list[float]) -> float:
    return float(np.interp(0.9, np.maximum.accumulate(shares), levels))


def _true_ebn0_db(error_hz: float, count: int) -> float:
    build, levels = Build(noise_figure_db=0, receiver_error_hz=error_hz), np.arange(16.5, 19.6, 0.5)
    chance = np.random.default_rng(round(error_hz))
    return _crossing(levels, [_share_taken(build, _dbm(each), count, chance) for each in levels])


def _dbm(ebn0_db: float) -> float:
    return THERMAL_DBM_PER_HZ + 10 * np.log10(FM.baud) + ebn0_db


def _peers_share(ebn0_db: float, count: int) -> float:
    chance = np.random.default_rng(1)
    calls = [replace(CALL, sender=Mmsi.ship(227, number)) for number in range(1, count + 1)]
    iq = np.concatenate([np.pad(transmit(dsc.frame(each).bits, FM, Build()), 4000) for each in calls])
    iq += np.sqrt(FM.rate / FM.baud / 10 ** (ebn0_db / 10) / 2) * chance.standard_normal(2 * len(iq)).view(complex)
    with TemporaryDirectory() as folder:
        iq.astype(np.complex64).tofile(source := Path(folder, "iq"))
        subprocess.run(
            ["/usr/bin/python3", "-c", GNU_RADIO, source, sink := Path(folder, "audio")],
            check=True,
            capture_output=True,
        )
        audio = np.fromfile(sink, np.float32)
    heard = peers.minimodem(audio / abs(audio).max(), 48_000, Band.VHF)
    return len(heard & {tuple(dsc.encode(each)) for each in calls}) / count


def _sound_run(seed: int) -> tuple[list[tuple[str, str, str]], float | None]:
    """The verdicts; and the Eb/N0 that the sensitivity stands for."""
    with open_radio(f"virtual://class-d?untidy=true&seed={seed}&rf={list(Route)[seed % len(Route)]}") as radio:
        results = list(bench.run(bench.Bench(radio)))
    found = (each.evidence.get("figures", {}).get("sensitivity_dbm") for each in results)
    dbm = next((each["value"] for each in found if each), None)
    ebn0_db = None if dbm is None else dbm - build_of(seed, Band.VHF).noise_figure_db - _dbm(0)
    return [(each.case, each.verdict, each.seen) for each in results], ebn0_db


def _is_caught(fault: Fault) -> bool:
    groups = ["receiver", "signal"] if fault in {*RF_FAULTS, Fault.DEAF} else []
    with open_radio(f"virtual://class-d?untidy=true&seed={list(Fault).index(fault)}&fault={fault}") as radio:
        return any(each.verdict == "fail" for each in bench.run(bench.Bench(radio), only=groups))


def _named(fault: SetUpFault, seed: int) -> str:
    route = Route.TRANSCEIVER if seed % 2 and fault is not SetUpFault.GENERATOR_ERROR else Route.GENERATOR
    with open_radio(f"virtual://class-d?untidy=true&seed={seed}&rf={route}&set_up_fault={fault}") as radio:
        return next(
            (each.check for each in runner.check_set_up(bench.Bench(radio)) if each.status is Status.FAULT), "none"
        )


def report(effort: float) -> None:
    seeds, count = range(round(SEEDS * effort)), max(40, round(300 * effort))
    errors_hz, levels = [0, 300, 600], np.arange(16.0, 25)
    with ProcessPoolExecutor() as pool:
        truths = list(pool.map(_true_ebn0_db, errors_hz, [count] * 3))
        theirs = _crossing(levels, list(pool.map(_peers_share, levels, [count // 3] * len(levels))))
        print(
            f"90 % of calls: the emulated radio at {truths[0]:.1f} dB Eb/N0; GNU Radio and minimodem at {theirs:.1f}."
        )
        missed = [fault for fault, caught in zip(FAULTS, pool.map(_is_caught, FAULTS), strict=True) if not caught]
        print(f"{len(FAULTS) - len(missed)} of {len(FAULTS)} faults caught.", *missed, "\n")
        heading("Fault of the set-up", "Named as")
        for fault in SetUpFault:
            row(fault, dict(Counter(pool.map(_named, [fault] * 6, range(6)))))
        runs = list(pool.map(_sound_run, seeds))
    verdicts = [(seed, *each) for seed, (results, _) in enumerate(runs) for each in results]
    print(f"\n{len(seeds)} sound radios:", dict(Counter(str(each[2]) for each in verdicts)))
    print("Skipped:", dict(Counter(each[1] for each in verdicts if each[2] == "skip")))
    print(*(each for each in verdicts if each[2] == "fail"), sep="\n")
    errors_db = [
        found - np.interp(abs(build_of(seed, Band.VHF).receiver_error_hz), errors_hz, truths)
        for seed, (_, found) in enumerate(runs)
        if found is not None
    ]
    print(f"{len(errors_db)} levels: mean error {np.mean(errors_db):.2f} dB, largest {np.abs(errors_db).max():.2f}.")
