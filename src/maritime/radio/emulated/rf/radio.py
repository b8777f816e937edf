"""The emulated radio, with circuits in place of the modem."""

from dataclasses import replace
from random import Random

import numpy as np

from maritime import dsc
from maritime._support.untyped import Named
from maritime.radio.emulated.air import Air
from maritime.radio.emulated.emulator import Emulator, Model
from maritime.radio.emulated.faults import Fault
from maritime.radio.emulated.misbehaviour import GAP_S, Keying
from maritime.radio.emulated.readings import Reader, Reading
from maritime.radio.emulated.rf.circuits import FM, SIDEBAND, Build, Mode, Receiver, transmit
from maritime.radio.emulated.rf.framer import Framed, Framer
from maritime.radio.emulated.rf.slicer import Slicer
from maritime.signals import Samples
from maritime.spectrum import Band

POWER_DBM = 44  # 25 W
DELAY_S = (0.05, 0.3)  # of its processor
DEAFNESS_DB = 15


def mode_of(band: Band) -> Mode:
    return FM if band is Band.VHF else SIDEBAND


def build_of(seed: int, band: Band, faults: frozenset[Fault] = frozenset()) -> Build:
    """A radio from the production line: within every limit, unless it has a fault."""
    chance, on_vhf = Random(f"build {seed}"), band is Band.VHF
    error_hz = chance.uniform(-1, 1) * (600 if on_vhf else 4)
    build = Build(
        noise_figure_db=chance.uniform(7, 12),
        receiver_error_hz=error_hz,
        carrier_error_hz=error_hz,
        clock_ppm=chance.uniform(-15, 15),
        index=chance.uniform(1.9, 2.1),
    )
    changes: dict[Fault, dict[str, Named]] = {
        Fault.DEAF: {"noise_figure_db": build.noise_figure_db + DEAFNESS_DB},
        Fault.OFF_CARRIER: {"carrier_error_hz": 2500 if on_vhf else 25},
        Fault.OVER_DEVIATION: {"index": 2.7},
        Fault.WIDE_FILTER: {"filter_order": 4},
        Fault.OVERLOADS: {"overload_dbm": -55},
        Fault.NARROW_FILTER: {"receiver_error_hz": 5500 if on_vhf else 60},
    }
    for fault in sorted(faults & changes.keys()):
        build = replace(build, **changes[fault])
    return build


class RfReader:
    def __init__(self, band: Band, build: Build, chance: np.random.Generator) -> None:
        self._band, self._framer = band, Framer()
        self._receiver, self._slicer = Receiver(mode_of(band), build, chance), Slicer(mode_of(band), build.clock_ppm)

    @property
    def busy(self) -> bool:
        return self._receiver.is_open

    def read(self, start_s: float, samples: Samples | None) -> list[Reading]:
        found = self._framer.flush() if samples is None else self._framer(self._slicer(self._receiver(samples)))
        return [self._reading(each) for each in found]

    def _reading(self, framed: Framed) -> Reading:
        specifier = framed.symbols[0] or framed.symbols[1] or 0
        guess = (specifier, specifier, *(each or 0 for each in framed.symbols[2:]))
        return Reading(
            dsc.decode(framed.symbols + framed.expansion, band=self._band), guess, self._band, framed.is_corrected
        )


class RfEmulator(Emulator):
    def __init__(self, air: Air, model: Model, *, band: Band, **options: Named) -> None:
        seed = options["seed"]
        self.build = build_of(seed, band, frozenset(options["faults"]))
        self._delay_s, self._noise = Random(f"delay {seed}").uniform(*DELAY_S), np.random.default_rng(seed)
        super().__init__(air, model, **options)

    def restart(self) -> None:
        super().restart()
        self._delayed: list[tuple[float, Reading, int]] = []

    @property
    def deadline_s(self) -> float | None:
        due_s = [super().deadline_s, *(each[0] for each in self._delayed)]
        return min((each for each in due_s if each is not None), default=None)

    def run(self, start_s: float, end_s: float) -> None:
        super().run(start_s, end_s)
        while self._delayed and self._delayed[0][0] <= end_s:
            super()._receive(*self._delayed.pop(0)[1:])

    def _receive(self, reading: Reading, hz: int) -> None:
        self._delayed.append((self.air.now_s + self._delay_s, reading, hz))

    def _receiver_for(self, hz: int) -> Reader:
        return RfReader(Band.of(hz), self.build, self._noise)

    def _signal_of(self, keying: Keying, hz: int) -> Samples:
        mode = mode_of(Band.of(hz))
        gap = round(GAP_S * mode.rate) if len(keying.bursts) > 1 else 0
        bursts = [
            np.pad(
                transmit(bits, mode, self.build, tone_error_hz=keying.tone_error_hz, clock_ppm=keying.clock_ppm),
                (0, gap),
            )
            for bits in keying.bursts
        ]
        return np.pad(np.concatenate(bursts), (round(keying.delay_s * mode.rate), 0)) * 10 ** (POWER_DBM / 20)
