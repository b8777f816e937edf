"""What listens for the bench, in software: an SDR or a transceiver, and the lead from the radio's port."""

from collections import deque
from datetime import UTC, datetime
from random import Random

import numpy as np

from maritime.protocols import fix_sentences
from maritime.radio.emulated.emulator import Emulator
from maritime.radio.emulated.faults import SetUpFault
from maritime.radio.emulated.rf.circuits import CENTRE_HZ, FM, SIDEBAND, Build, Receiver, phasors
from maritime.radio.emulated.rf.radio import POWER_DBM
from maritime.radio.emulated.rf.senders import Cable
from maritime.radio.parts import Block
from maritime.signals import Samples
from maritime.spectrum import Position

PEAK, NOISE = 0.3, 3e-4  # of full scale: the radio's signal, and the listener's own noise
FAINTEST_ECHO_DBM = -95  # at the radio, of the bench's own signal
FM_GAIN, PATH_LOSS_DB = 3.5, 110  # of the transceiver
DROPOUT_S, LOST_PORT_S = 0.1, 3
STRAY_SENTENCES = (b"$GPGSV,3,1,11,03,03,111,00*00\r\n", b"$IIMTW,12.", b"$CDDSC,20,3380400790,00,21,26,14*4\r\n")
ELSEWHERE = Position(52.2, 0.12)


class Listener:
    """Gives what it hears `delay_s` late. `mishap_chance` is that of losing samples during any one signal."""

    def __init__(
        self, cable: Cable, *, is_sdr: bool, gain: float, delay_s: float, mishap_chance: float, seed: int
    ) -> None:
        self._cable, self._air, self._is_sdr = cable, cable.air, is_sdr
        self._gain, self._delay_s, self._mishap_chance = gain, delay_s, mishap_chance
        self._chance = np.random.default_rng([seed, 1])
        self._on_vhf = self._air.rate == FM.rate
        self._receiver = Receiver(FM, Build(), self._chance)
        self.rate = FM.if_rate if self._on_vhf and not is_sdr else self._air.rate
        self._blocks, self._problems = deque[Block](), list[str]()
        self._mishap_s: float | None = None
        self._is_hearing = False
        self.deadline_s: float | None = None
        self._air.residents.append(self)

    def run(self, start_s: float, end_s: float) -> None:
        if end_s > start_s:
            self._blocks.append((start_s + self._delay_s, self._heard(start_s, end_s)))
        waiting = (at_s for at_s, _ in self._blocks if at_s > end_s)
        self.deadline_s = max(waiting, default=None) if self._is_hearing or self._has_samples else None

    @property
    def _has_samples(self) -> bool:
        return any(samples is not None for _, samples in self._blocks)

    def _heard(self, start_s: float, end_s: float) -> Samples | None:
        cable, air = self._cable, self._air
        wave = air.audio(cable, cable.frequency_hz, start_s, end_s, duplex=self._is_sdr)
        if wave is not None and not self._is_hearing and self._chance.random() < self._mishap_chance:
            self._mishap_s = start_s + self._chance.uniform(0, 0.4)
        self._is_hearing = wave is not None
        if self._is_sdr and cable.last_dbm > FAINTEST_ECHO_DBM and cable.frequency_hz in air.frequencies_hz(self):
            own = air.own_audio(cable, start_s, end_s) * 10 ** ((POWER_DBM - 10 - cable.last_dbm) / 20)
            wave = own if wave is None else wave + own
        if wave is None:
            return None
        if self._mishap_s is not None and self._mishap_s < end_s:
            self._mishap_s, wave = None, wave[round(DROPOUT_S * air.rate) :]
            self._problems.append("the sound card dropped samples")
        return self._converted(wave, start_s)

    def _converted(self, wave: Samples, start_s: float) -> Samples:
        values: Samples
        if self._is_sdr:
            values = np.asarray(wave * (PEAK * 10 ** (-POWER_DBM / 20)), np.complex64).view(np.float32)
        elif self._on_vhf:
            values = FM_GAIN * self._receiver(wave * 10 ** (-PATH_LOSS_DB / 20))
        else:
            turns = CENTRE_HZ * (round(start_s * SIDEBAND.rate) + np.arange(len(wave))) / SIDEBAND.rate
            values = PEAK * 10 ** (-POWER_DBM / 20) * (wave * phasors(2 * np.pi * (turns % 1))).real
        noise = NOISE * self._chance.standard_normal(len(values), np.float32)
        samples = np.clip(self._gain * values + noise, -1, 1).astype(np.float32)
        return samples.view(np.complex64) if self._is_sdr else samples

    def poll(self) -> list[Block]:
        blocks = []
        while self._blocks and self._blocks[0][0] <= self._air.now_s + 1e-9:
            blocks.append(self._blocks.popleft())
        return blocks

    def problems(self) -> list[str]:
        problems, self._problems = self._problems, []
        return problems


class Lead:
    """Between the radio's port and the computer's."""

    def __init__(self, radio: Emulator, fault: SetUpFault | None, mishap_chance: float, seed: int) -> None:
        self._radio, self._fault, self._mishap_chance = radio, fault, mishap_chance
        self._chance, self._problems, self._back_s = Random(f"lead {seed}"), list[str](), 0.0

    def read(self) -> bytes:
        data, now_s = self._radio.read(), self._radio.air.now_s
        if data and self._chance.random() < self._mishap_chance:
            data = self._chance.choice(STRAY_SENTENCES) + data
        if data and self._chance.random() < self._mishap_chance:
            self._back_s = now_s + LOST_PORT_S
            self._problems.append("the port was lost; trying to open it again")
        if 0 < self._back_s <= now_s:
            self._back_s = 0
            self._problems.append("the port is back")
        if self._fault is SetUpFault.DEAD_PORT or now_s < self._back_s:
            return b""
        return bytes(0x80 | each * 7 % 256 for each in data * 8) if self._fault is SetUpFault.WRONG_BAUD else data

    def write(self, data: bytes) -> None:
        if self._fault is SetUpFault.OWN_GNSS:
            data = b"".join(each.to_bytes() for each in fix_sentences(ELSEWHERE, datetime.now(UTC)))
        if self._fault not in (SetUpFault.NO_FEED, SetUpFault.WRONG_BAUD) and self._radio.air.now_s >= self._back_s:
            self._radio.write(data)

    def problems(self) -> list[str]:
        problems, self._problems = self._problems, []
        return problems
