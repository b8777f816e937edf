"""A whole bench at radio frequency. The drivers of its instruments are the real ones."""

from dataclasses import replace
from random import Random

import numpy as np

from maritime._support.untyped import Keywords
from maritime.errors import InvalidValue
from maritime.radio.description import Description
from maritime.radio.drivers.link import Link
from maritime.radio.emulated import virtual
from maritime.radio.emulated.air import Air
from maritime.radio.emulated.faults import Route, SetUpFault
from maritime.radio.emulated.rf.listeners import Lead, Listener
from maritime.radio.emulated.rf.radio import RfEmulator, mode_of
from maritime.radio.emulated.rf.senders import Cable, EmulatedGenerator, EmulatedSdr, EmulatedTransceiver
from maritime.radio.instruments.attaching import send_with
from maritime.radio.instruments.generator import Generator
from maritime.radio.instruments.sdr_source import SdrSource
from maritime.radio.instruments.source import USUAL_LEVEL_DBM
from maritime.radio.radio import Parts

PATH_LOSS_DB = 44
INSTRUMENTS: dict[Route, Keywords] = {
    Route.SDR: {"output_dbm": 20, "max_level_dbm": 20, "dynamic_range_db": 120, "level_uncertainty_db": 0.5},
    Route.GENERATOR: {"max_level_dbm": 13, "level_uncertainty_db": 0.5},
    Route.TRANSCEIVER: {},
}
OUTPUT_GAINS = {SetUpFault.QUIET_OUTPUT: 0.04, SetUpFault.LOUD_OUTPUT: 5}
INPUT_GAINS = {SetUpFault.LOOSE_INPUT: 0, SetUpFault.QUIET_INPUT: 0.004, SetUpFault.CLIPPED_INPUT: 30}
MISHAP_CHANCE = 0.015  # for each signal, and each report


def assemble(about: Description, *, real_time: bool) -> tuple[Description, Parts]:
    about, route, fault = virtual.completed(about), about.rf or Route.SDR, about.set_up_fault
    assert about.band and about.frequency_hz
    _require_possible(about.port, route, fault)
    chance, mishap_chance = Random(f"set-up {about.seed}"), MISHAP_CHANCE if about.untidy else 0

    def untidily(usual: float, lowest: float, highest: float) -> float:
        return chance.uniform(lowest, highest) if about.untidy else usual

    air = Air(mode_of(about.band).rate, np.complex64)
    radio = virtual.emulator_of(RfEmulator, about, air, band=about.band)
    loss_db = PATH_LOSS_DB if about.instruments.path_loss_db is None else about.instruments.path_loss_db
    cable = Cable(air, about.frequency_hz, loss_db + (100 if fault is SetUpFault.LOOSE_OUTPUT else 0))
    gain = INPUT_GAINS[fault] if fault in INPUT_GAINS else untidily(1, 0.2, 2)
    listener = Listener(
        cable,
        is_sdr=route is not Route.TRANSCEIVER,
        gain=gain,
        delay_s=untidily(0.1, 0.05, 0.3),
        mishap_chance=mishap_chance,
        seed=about.seed,
    )
    clock, lead = virtual.VirtualClock(air, real_time=real_time), Lead(radio, fault, mishap_chance, about.seed)
    parts = Parts(clock, reports=Link(lead, clock), position=lead, audio_in=listener, emulator=radio)

    instruments = replace(about.instruments, path_loss_db=loss_db, **INSTRUMENTS[route])
    volts = (OUTPUT_GAINS[fault] if fault in OUTPUT_GAINS else untidily(1, 0.95, 1.05)) / about.level
    if route is Route.SDR:
        send_with(SdrSource(EmulatedSdr(cable, instruments.output_dbm or 0), instruments, about.level), parts)
    elif route is Route.GENERATOR:
        generator = EmulatedGenerator(cable, volts, has_phase_modulation=fault is not SetUpFault.GENERATOR_ERROR)
        send_with(Generator(generator, generator, instruments), parts)
    else:
        parts.audio_out = parts.ptt = EmulatedTransceiver(cable, volts, USUAL_LEVEL_DBM + loss_db)
    return replace(about, instruments=instruments), parts


def _require_possible(model: str, route: Route, fault: SetUpFault | None) -> None:
    if model == "ic-m802":
        raise InvalidValue("virtual://ic-m802 has no `rf`; use virtual://class-e")
    if fault in OUTPUT_GAINS and route is Route.SDR:
        raise InvalidValue(f"{fault} is a sound card's; give rf=generator or rf=transceiver")
    if fault is SetUpFault.GENERATOR_ERROR and route is not Route.GENERATOR:
        raise InvalidValue(f"{fault} needs rf=generator")
