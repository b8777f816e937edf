"""A signal generator, modulated by a sound card."""

import math
import re

from maritime.errors import RadioError
from maritime.radio.instruments.emphasis import HIGHER_TONE_HZ, PreEmphasis
from maritime.radio.instruments.scpi import Session, dialect_of
from maritime.radio.instruments.source import Instruments, Modulation, Source
from maritime.radio.parts import AudioOut, NotKeyed
from maritime.signals import Samples
from maritime.spectrum import Band

LOWEST_OUTPUT_DBM = -120  # that nearly every model with an attenuator reaches
MOST_ERRORS = 20
# It has no sideband mode. So on MF/HF its carrier stands at the dial, and the upper sideband of AM is the signal.
AM_PERCENT = 80
SIDEBAND_DB = 20 * math.log10(AM_PERCENT / 200)


class Generator(Source):
    """`earlier_errors` are those that stood in its queue when it was opened."""

    safe_input_dbm = 20

    def __init__(self, session: Session, audio_out: AudioOut, about: Instruments) -> None:
        super().__init__(about)
        self._session, self._plain, self.rate = session, audio_out, audio_out.rate
        self._audio_out, self._dial_hz = audio_out, 0
        self._in_force: list[str] = []
        identity = session.query("*IDN?")
        self.name, self._commands = f"the generator {identity[:80]}", dialect_of(identity)
        self.drop()
        self.earlier_errors = self._errors()

    @property
    def _on_vhf(self) -> bool:
        return Band.of(self._dial_hz) is Band.VHF

    @property
    def output_range_dbm(self) -> tuple[float, float]:
        below_carrier_db = 0 if self._on_vhf else SIDEBAND_DB
        return LOWEST_OUTPUT_DBM + below_carrier_db, self.about.max_level_dbm + below_carrier_db

    def why_no_interferer(self) -> str | None:
        return "one generator gives one signal; two need an SDR"

    def tune(self, dial_hz: int) -> None:
        self._dial_hz, self._in_force = dial_hz, []
        is_emphasised = self._on_vhf and self.about.modulation is Modulation.FREQUENCY
        self._audio_out = PreEmphasis(self._plain) if is_emphasised else self._plain
        self._command(*self._commands.prepare)

    def dial_hz(self) -> int:
        return self._dial_hz

    def _settings(self) -> list[str]:
        commands, index = self._commands, self.setting.modulation_index
        if not self._on_vhf:
            modulation = [each.format(percent=AM_PERCENT) for each in commands.amplitude_modulation]
        elif self.about.modulation is Modulation.FREQUENCY:
            modulation = [each.format(hz=index * HIGHER_TONE_HZ) for each in commands.frequency_modulation]
        else:
            modulation = [each.format(radians=index) for each in commands.phase_modulation]
        return [
            commands.frequency.format(hz=self._dial_hz + self.setting.offset_hz),
            commands.level.format(dbm=self.output_dbm() - (0 if self._on_vhf else SIDEBAND_DB)),
            *modulation,
        ]

    def key(self, on: bool) -> None:
        if not on:
            self._command(self._commands.off)
            return
        try:  # all is set, and known to be taken, before the output comes on
            wanted, in_force, self._in_force = self._settings(), self._in_force, []
            self._command(*(each for each in wanted if each not in in_force))
            self._in_force = wanted
        except RadioError as problem:
            raise NotKeyed(str(problem)) from None
        self._command(self._commands.on)

    def drop(self) -> None:
        self._session.write(self._commands.off)

    def _command(self, *commands: str) -> None:
        for command in commands:
            self._session.write(command)
            if errors := self._errors():
                raise RadioError(f"{self.name} refused {command!r}: {'; '.join(errors)}")

    def _errors(self) -> list[str]:
        """Asking also waits for the commands before it to be carried out."""
        errors: list[str] = []
        while len(errors) < MOST_ERRORS and not re.match(r"[+-]?0\b", answer := self._session.query("SYST:ERR?")):
            errors.append(answer[:200])
        return errors

    def play(self, samples: Samples) -> None:
        self._audio_out.play(samples)

    def is_playing(self) -> bool:
        return self._audio_out.is_playing()

    def stop(self) -> None:
        self._audio_out.stop()
