"""A radio installation, made of whichever parts it has."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from enum import StrEnum, auto
from random import Random
from typing import NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from maritime import dsc, modem
from maritime.errors import RadioError
from maritime.procedures import Transmit
from maritime.procedures._internal import Transmitter, Waiting
from maritime.protocols import Fix, Problem, Report, fix_sentences
from maritime.radio.description import Description
from maritime.radio.drivers.icom import Icom
from maritime.radio.drivers.ptt import NoPtt
from maritime.radio.emulated.emulator import Emulator
from maritime.radio.instruments.source import Source
from maritime.radio.keying_guard import keyed
from maritime.radio.parts import AudioIn, AudioOut, Block, Clock, Control, Ptt, Reports, Wire, joined
from maritime.radio.timed_receiver import TimedReceiver
from maritime.signals import Samples
from maritime.spectrum import Band, Position
from maritime.spectrum._internal import PerBand, dial_offset_hz

Part = TypeVar("Part")
Heard = modem.Reception | Report | Fix | Problem

LONGEST_TRANSMISSION_S = 45  # a distress attempt on MF/HF takes 38
LONGEST_BROADCAST_S = 605  # a NAVTEX slot, with the lead and the tail
BEACON_HZ, BEACON_GUARD_HZ = (121_500_000, 243_000_000, 406_050_000), 150_000
VOX_TONE_HZ = 1700  # midway between the two tones of either band, so that it reads as no bits
WATCHDOG_MARGIN_S, LONGEST_BUSY_S = 3, 60
MOST_UNREAD = 10_000  # calls and problems that are kept for `listen`
AUDIO_TO_JUDGE_S = PerBand(vhf=0.3, mf_hf=1.0)  # whether the channel is busy


class Capability(StrEnum):
    TUNE = auto()
    REPORTS = auto()
    POSITION = auto()
    RECEIVE = auto()
    TRANSMIT = auto()


REMEDIES = {
    Capability.TUNE: "it needs a driver or a `control` that can, such as ic-m802, fsi or rigctld",
    Capability.REPORTS: "it needs a driver with a port, such as nmea",
    Capability.POSITION: "it needs a driver with an NMEA 0183 port",
    Capability.RECEIVE: "name its sound card in `audio`, or an SDR in `sdr`",
    Capability.TRANSMIT: "no radio is known to send a call on command, so name `audio` and `ptt`, or an `sdr`",
}


@dataclass
class Parts:
    clock: Clock
    control: Control | None = None
    reports: Reports | None = None
    position: Wire | None = None
    audio_in: AudioIn | None = None
    audio_out: AudioOut | None = None
    ptt: Ptt | None = None
    emulator: Emulator | None = None
    icoms: Sequence[Icom] = ()
    source: Source | None = None
    warnings: list[str] = field(default_factory=list)
    was_suspended: bool = False

    def note_suspension(self) -> None:
        self.was_suspended = True


class Radio:
    """Get one from `open_radio`, and use it in a `with` block. Times are seconds since it was opened."""

    def __init__(self, description: Description, parts: Parts, closers: ExitStack) -> None:
        self._about, self._parts, self._closers = description, parts, closers
        self._opened_s, self._opened_utc = parts.clock.now_s, datetime.now(UTC)
        self._frequency_hz, self._band = description.frequency_hz, description.band
        self._receiver = TimedReceiver(parts.audio_in.rate, self._band) if parts.audio_in else None
        self._heard: list[Heard] = []
        self._position: Position | None = None
        self._feed_s, self._is_sending = 0.0, False
        self._recorded: list[Block] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._closers.close()

    @property
    def capabilities(self) -> frozenset[str]:
        """Those of tune, reports, position, receive and transmit that it has the parts for."""
        parts = self._parts
        present = parts.control, parts.reports, parts.position, parts.audio_in, parts.audio_out and parts.ptt
        return frozenset(str(name) for name, part in zip(Capability, present, strict=True) if part)

    def _required(self, capability: Capability, part: Part | None) -> Part:
        if part is None:
            raise RadioError(f"this radio has no '{capability}': {REMEDIES[capability]}")
        return part

    @property
    def now_s(self) -> float:
        return self._parts.clock.now_s - self._opened_s

    @property
    def utc(self) -> datetime:
        return self._opened_utc + timedelta(seconds=self.now_s)

    @property
    def band(self) -> Band | None:
        return self._band

    @property
    def frequency_hz(self) -> int | None:
        """The DSC frequency that it was tuned to, or was said to be on."""
        return self._frequency_hz

    @property
    def busy(self) -> bool:
        return bool(self._receiver and self._receiver.busy)

    def tune(self, frequency_hz: int) -> None:
        """To a DSC frequency. On MF/HF the dial goes 1.7 kHz lower, in upper sideband."""
        band = Band.of(frequency_hz)
        self._required(Capability.TUNE, self._parts.control).tune(frequency_hz - dial_offset_hz(frequency_hz))
        if self._receiver and self._parts.audio_in and frequency_hz != self._frequency_hz:
            self._poll()
            self._take(self.now_s, None)
            self._receiver = TimedReceiver(self._parts.audio_in.rate, band)
        self._frequency_hz, self._band = frequency_hz, band

    def dial_hz(self) -> int:
        """As the radio itself reports it."""
        return self._required(Capability.TUNE, self._parts.control).dial_hz()

    def feed_position(self, position: Position | None) -> None:
        """Give the radio this fix once a second from now on, while listening or sending; None ends that."""
        self._required(Capability.POSITION, self._parts.position)
        self._position, self._feed_s = position, 0

    def listen(self, seconds: float) -> list[Heard]:
        """Wait up to `seconds`, and return as soon as there is anything."""
        if not self._parts.reports:
            self._required(Capability.RECEIVE, self._parts.audio_in)
        until_s = self.now_s + seconds
        self._poll()
        while not self._heard and self.now_s < until_s - 1e-9:
            self._wait(until_s)
        heard, self._heard = self._heard, []
        return heard

    def record(self, seconds: float) -> tuple[Samples, int]:
        """The audio of the next seconds, or IQ from an SDR, and its rate. What was heard in it is kept for `listen`."""
        with self._recording() as blocks:
            self._pause(seconds)
        return joined(blocks), self._required(Capability.RECEIVE, self._parts.audio_in).rate

    @contextmanager
    def _recording(self) -> Iterator[list[Block]]:
        self._required(Capability.RECEIVE, self._parts.audio_in)
        self._recorded = []
        try:
            yield self._recorded
        finally:
            self._recorded = None

    def send(self, call: dsc.Call | dsc.Frame, *, attempt: bool = False, wait: bool = True) -> None:
        """Transmit, after waiting for a clear channel as M.493 asks if there is audio to hear it by."""
        rate = self.rate
        if not isinstance(call, dsc.Call) or call.category not in (
            dsc.Category.ROUTINE,
            dsc.Category.SAFETY,
            dsc.Category.ACS,
        ):
            self.require_dummy_load()
        samples = modem.modulate(call, band=self._band, rate=rate, attempt=attempt, amplitude=self._about.level)
        if wait and self._receiver and isinstance(call, dsc.Call):
            self._wait_for_turn(call)
        self._transmit(samples)

    def send_audio(self, samples: ArrayLike) -> None:
        """Transmit anything, at once. The samples are at `rate`, and full scale is the radio's `level` doubled."""
        self.require_dummy_load()
        self._transmit(np.asarray(samples, np.float32) * 2 * self._about.level)

    @property
    def rate(self) -> int:
        """Of the audio that is sent."""
        return self._required(Capability.TRANSMIT, self._parts.audio_out if self._parts.ptt else None).rate

    def require_dummy_load(self) -> None:
        """Raise `RadioError` unless nothing sent can reach the air."""
        if not (self._about.dummy_load or self._about.is_virtual):
            raise RadioError(
                "a distress, urgency or unchecked signal on the air would start a rescue. If the radio is on a "
                "dummy load or a closed cable, say so: --dummy-load, or dummy_load = true"
            )

    def _wait_for_turn(self, call: dsc.Call) -> None:
        self._pause(max(0, AUDIO_TO_JUDGE_S.on(self._band or Band.HF) - self.now_s))
        hz, until_s = self._frequency_hz or 2_187_500, self.now_s + LONGEST_BUSY_S
        (queue := Transmitter()).add(Waiting(self, Transmit(call=call, frequency_hz=hz), self.now_s))
        while not queue.start(self.now_s, [hz] if self.busy else [], Random()):
            if self.now_s > until_s:
                raise RadioError(f"the channel stayed busy for {LONGEST_BUSY_S} s, so nothing was sent")
            self._pause((queue.deadline_s or 0) - self.now_s + 1e-6)

    def _transmit(self, samples: Samples, longest_s: float = LONGEST_TRANSMISSION_S) -> None:
        audio_out, ptt = (
            self._required(Capability.TRANSMIT, self._parts.audio_out),
            self._required(Capability.TRANSMIT, self._parts.ptt),
        )
        about, seconds = self._about, len(samples) / audio_out.rate
        keyed_s = about.lead_s + seconds + about.tail_s
        if keyed_s > longest_s or samples.ndim != 1 or not np.isfinite(samples).all():
            raise RadioError(f"a transmission is one row of finite samples, lasting at most {longest_s} s")
        if any(abs((self._frequency_hz or 0) - each) <= BEACON_GUARD_HZ for each in BEACON_HZ):
            raise RadioError(
                "nothing is ever transmitted on a beacon's frequency, where satellites and aircraft listen"
            )
        silent_lead_s = about.lead_s
        if isinstance(ptt, NoPtt) and about.lead_s:  # only sound keys a radio on VOX
            phase = 2 * np.pi * VOX_TONE_HZ * np.arange(round(about.lead_s * audio_out.rate)) / audio_out.rate
            samples, silent_lead_s = np.concatenate([about.level * np.sin(phase), samples], dtype=np.float32), 0
        ends_s = self.now_s + about.lead_s + seconds
        # The watchdog keeps the wall's time, of which a busy computer may need more than an emulator's call lasts.
        with keyed(ptt, longest_s if about.is_virtual else min(keyed_s + WATCHDOG_MARGIN_S, longest_s)) as cut:
            try:
                self._is_sending = True
                self._pause(silent_lead_s)
                if not cut.reason:
                    audio_out.play(samples)
                while audio_out.is_playing() and not cut.reason:
                    self._wait(max(ends_s, self.now_s + 0.005))
                self._pause(0 if cut.reason else about.tail_s)
            finally:
                self._is_sending = False
                audio_out.stop()

    def _pause(self, seconds: float) -> None:
        until_s = self.now_s + seconds
        while self.now_s < until_s - 1e-9:
            self._wait(until_s)

    def _wait(self, until_s: float) -> None:
        self._parts.clock.sleep(
            min(until_s, max(self._feed_s, self.now_s) if self._position else math.inf) - self.now_s
        )
        self._poll()

    def _poll(self) -> None:
        parts = self._parts
        if parts.was_suspended and not self._is_sending:
            self._resume()
        if self._position and parts.position and self.now_s >= self._feed_s - 1e-9:
            self._feed_s = self.now_s + 1
            try:
                parts.position.write(b"".join(each.to_bytes() for each in fix_sentences(self._position, self.utc)))
            except RadioError as problem:
                self._heard += [] if parts.reports else [Problem(str(problem))]
        if parts.reports:
            self._heard += [each for each in parts.reports.poll() if isinstance(each, Report | Fix | Problem)]
        if parts.audio_in:
            for start_s, samples in parts.audio_in.poll():
                self._take(start_s - self._opened_s, samples)
            self._heard += map(Problem, parts.audio_in.problems())
        del self._heard[:-MOST_UNREAD]

    def _resume(self) -> None:
        self._parts.was_suspended = False
        self._heard.append(Problem("the process was suspended, and calls may have been missed"))
        for icom in self._parts.icoms:
            try:
                icom.resume()
            except RadioError as problem:
                self._heard.append(Problem(f"the radio is no longer tuned: {problem}"))

    def _take(self, start_s: float, samples: Samples | None) -> None:
        if self._recorded is not None:
            self._recorded.append((start_s, samples))
        heard = self._receiver.hear(start_s, samples) if self._receiver else []
        self._heard += [replace(each, frequency_hz=self._frequency_hz) for each in heard]


class Workings(NamedTuple):
    """What a bench needs of a radio, beyond what users do."""

    about: Description
    parts: Parts
    pause: Callable[[float], None]  # for some seconds, without the need to hear anything
    recording: Callable[[], AbstractContextManager[list[Block]]]  # of all the audio during a block


def workings_of(radio: Radio) -> Workings:
    return Workings(radio._about, radio._parts, radio._pause, radio._recording)  # noqa: SLF001


def broadcast(radio: Radio, samples: Samples) -> None:
    """Direct printing, which alone may outlast a call. Whether it needs a dummy load is for the caller to say."""
    if radio.band is Band.VHF:
        raise RadioError("direct printing is sent on MF and HF; give the radio's `frequency`")
    radio._transmit(np.asarray(samples, np.float32) * 2 * workings_of(radio).about.level, LONGEST_BROADCAST_S)  # noqa: SLF001
