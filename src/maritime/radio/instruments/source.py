"""A transmitter whose level can be set: an SDR, or a signal generator."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import NamedTuple

from maritime.errors import RadioError
from maritime.radio.parts import AudioOut, Ptt

USUAL_LEVEL_DBM = -85  # at the radio: 22 dB above the sensitivity of M.489-2
USUAL_OUTPUT_DBM = -20  # where the loss on the way is not known
USUAL_INDEX = 2.0  # M.493 Annex 1, 1.3
SDR_SAFE_DBM = 0  # at its socket; some bear less
VHF_POWER_W, MF_HF_POWER_W = 25, 150


class Modulation(StrEnum):
    """What the audio of a VHF transmitter's input varies."""

    PHASE = auto()
    FREQUENCY = auto()


class Interferer(NamedTuple):
    offset_hz: float
    over_db: float  # the wanted signal


class Setting(NamedTuple):
    """`level_dbm` is at the radio; None is the usual one. `offset_hz` is the carrier's, from the channel."""

    level_dbm: float | None = None
    offset_hz: float = 0
    modulation_index: float = USUAL_INDEX
    interferer: Interferer | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Instruments:
    """The keys of a radio's file that concern its instruments. docs/radios.md explains them."""

    sdr: str | None = None
    generator: str | None = None
    path_loss_db: float | None = None
    modulation: Modulation = Modulation.PHASE
    level_dbm: float | None = None
    max_level_dbm: float = 0
    level_uncertainty_db: float = 1
    output_dbm: float | None = None
    dynamic_range_db: float = 40
    sdr_rate: float | None = None
    rx_gain_db: float | None = None
    tx_gain_db: float | None = None
    rx_antenna: str | None = None
    tx_antenna: str | None = None


class Source(AudioOut, Ptt):
    """Its output is on only while it is keyed, so the keying guard covers it."""

    name: str
    safe_input_dbm: float

    def __init__(self, about: Instruments) -> None:
        self.about, self.setting = about, Setting()

    @property
    @abstractmethod
    def output_range_dbm(self) -> tuple[float, float]:
        """Of the wanted signal at its own socket, below the ceiling."""

    @abstractmethod
    def tune(self, dial_hz: int) -> None: ...

    @abstractmethod
    def dial_hz(self) -> int: ...

    def why_uncalibrated(self) -> str | None:
        return "give `path_loss_db`, from the instrument to the radio" if self.about.path_loss_db is None else None

    def why_no_interferer(self) -> str | None:
        return None

    @property
    def range_dbm(self) -> tuple[float, float]:
        """At the radio."""
        lowest, highest = self.output_range_dbm
        return lowest - (self.about.path_loss_db or 0), highest - (self.about.path_loss_db or 0)

    def output_dbm(self) -> float:
        """For the present setting. A level that was asked for is given or refused, and never bent."""
        about, (lowest, highest) = self.about, self.output_range_dbm
        asked = about.level_dbm if self.setting.level_dbm is None else self.setting.level_dbm
        if asked is None:
            usual = USUAL_OUTPUT_DBM if self.why_uncalibrated() else USUAL_LEVEL_DBM + (about.path_loss_db or 0)
            return min(max(usual, lowest), highest)
        output = asked + (about.path_loss_db or 0)
        if not lowest - 1e-6 <= output <= highest + 1e-6:
            raise RadioError(
                f"{asked:g} dBm at the radio needs {output:g} dBm of {self.name}, which gives {lowest:g} to "
                f"{highest:g}; `max_level_dbm` is its ceiling"
            )
        return output


def hazard(name: str, safe_input_dbm: float, path_loss_db: float | None, *, on_vhf: bool) -> str | None:
    """A warning, unless the path is known to protect the instrument from the radio's own transmitter."""
    watts = VHF_POWER_W if on_vhf else MF_HF_POWER_W
    needed_db = math.ceil(10 * math.log10(1000 * watts) - safe_input_dbm)
    if path_loss_db is not None and path_loss_db >= needed_db:
        return None
    path = "no `path_loss_db` is given" if path_loss_db is None else f"the path has only {path_loss_db:g} dB"
    return (
        f"the radio answers by itself, and its {watts} W can destroy {name}: {path}. Put at least {needed_db} dB "
        f"between them, with the first attenuator rated for {2 * watts} W"
    )
