"""What each fault does to an emulated radio."""

from collections.abc import Container
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from maritime import dsc, modem
from maritime.modem import impairments
from maritime.modem._internal import transmission_bits
from maritime.procedures import Alarm, Output, Station, Transmit
from maritime.procedures._internal import OwnDistress, Sound, Timer, equipment_of
from maritime.protocols import call_sentences
from maritime.radio.emulated.air import RATE
from maritime.radio.emulated.faults import Fault
from maritime.radio.emulated.readings import Reading
from maritime.signals import Samples
from maritime.spectrum import Area, Band, Position

DEAF_BELOW_DB = 19  # of Eb/N0
GAP_S = 0.2


class Keying(NamedTuple):
    """What a radio's processor gives its transmitter. A gap follows each burst, if there are several."""

    bursts: list[list[int]]
    delay_s: float
    tone_error_hz: float
    clock_ppm: float


def audio_of(keying: Keying, band: Band) -> Samples:
    gap = round(GAP_S * RATE) if len(keying.bursts) > 1 else 0
    audio = np.concatenate(
        [np.pad(modem.modulate_bits(each, band=band, rate=RATE), (0, gap)) for each in keying.bursts]
    )
    if keying.tone_error_hz:
        audio = impairments.mistune(audio, rate=RATE, offset_hz=keying.tone_error_hz)
    if keying.clock_ppm:
        audio = impairments.skew_clock(audio, ppm=keying.clock_ppm)
    return np.pad(audio, (round(keying.delay_s * RATE), 0))


class Behaviour:
    """Stands between an emulator's parts. With no faults it changes nothing."""

    def __init__(self, faults: frozenset[Fault], station: Station) -> None:
        self._faults, self._station, self._own = faults, station, equipment_of(station)
        self._first_position: Position | None = None
        self._attempts_s: list[float] = []

    def position(self, position: Position) -> Position:
        self._first_position = self._first_position or position
        position = self._first_position if Fault.STALE_POSITION in self._faults else position
        return Position(position.lat, abs(position.lon)) if Fault.WRONG_HEMISPHERE in self._faults else position

    def busy(self, frequencies_hz: Container[int]) -> Container[int]:
        return () if Fault.NO_LISTEN in self._faults else frequencies_hz

    def received(self, reading: Reading) -> dsc.Call | dsc.Atis | dsc.DamagedCall | None:
        call, faults = reading.call, self._faults
        if (Fault.DEAF in faults and reading.ebn0_db < DEAF_BELOW_DB) or (
            Fault.NO_DIVERSITY in faults and reading.is_corrected
        ):
            return None
        if isinstance(call, dsc.DamagedCall):
            once = None in call.symbols[:2]
            lenient = (
                Fault.SINGLE_FORMAT in faults if once else Fault.IGNORES_ECC in faults and None not in call.symbols[:-1]
            )
            return dsc.decode(dsc.Frame.with_ecc(reading.guess[:-1]).symbols, band=reading.band) if lenient else call
        return self._misread(call) if isinstance(call, dsc.Call) else call

    def _misread(self, call: dsc.Call) -> dsc.Call | None:
        faults, own = self._faults, self._own
        if isinstance(call, dsc.DistressAck) and Fault.ANY_ACK in faults:
            return replace(call, casualty=own.mmsi)
        if isinstance(call, dsc.IndividualCall) and Fault.ANY_ADDRESS in faults:
            return replace(call, to=own.mmsi)
        if isinstance(call.to, Area) and Fault.AREA_EDGE in faults and own.position:
            return call if call.to.north - 0.25 > own.position.lat else None
        dropped = {Fault.IGNORES_ACK: call.kind == "distress_ack", Fault.NO_GROUPS: call.kind == "group"}
        return None if any(dropped.get(fault) for fault in faults) else call

    def hear(self, call: dsc.Call | dsc.DamagedCall, *, now_s: float, frequency_hz: int) -> list[Output]:
        outputs, faults, mmsi = (
            self._station.hear(call, now_s=now_s, frequency_hz=frequency_hz),
            self._faults,
            self._own.mmsi,
        )
        if isinstance(call, dsc.DistressAlert):
            to = Area(1, 1, 1, 1) if Band.of(frequency_hz) is not Band.VHF else None
            unasked = {
                Fault.ACKS_DISTRESS: dsc.reply(call, sender=mmsi),
                Fault.RELAYS_DISTRESS: dsc.relay(call, sender=mmsi, to=to),
            }
            outputs += [Transmit(call=unasked[each], frequency_hz=frequency_hz) for each in faults & unasked.keys()]
            if Fault.ALARM_ON_REPEAT in faults:
                outputs.append(Alarm(sound=Sound.DISTRESS, call=call))
        return [each for each in outputs if not (isinstance(each, Alarm) and Fault.NO_ALARM in faults)]

    def report(self, call: dsc.Call, band: Band, talker: str) -> bytes:
        sentences = call_sentences(call, band=band, talker=talker)[: 1 if Fault.NO_DSE in self._faults else None]
        lines = [each.to_bytes() for each in sentences]
        return b"".join(line.replace(b"*", b",*") if Fault.BAD_CHECKSUM in self._faults else line for line in lines)

    def keying(self, transmit: Transmit) -> Keying | None:
        call, faults, band = transmit.call, self._faults, transmit.band
        if self._is_withheld(transmit):
            return None
        call = replace(call, enhanced_position=False) if Fault.NO_EXPANSION in faults else call
        frame = dsc.frame(call, band=band)
        frame = replace(frame, dots=frame.dots // 2) if Fault.SHORT_DOTS in faults else frame
        bits = transmission_bits(frame, band, attempt=transmit.attempt)
        if transmit.attempt and Fault.FOUR_ALERTS in faults:
            bits = bits[len(replace(frame, expansion=()).bits) :]
        has_gaps = transmit.attempt and Fault.GAPS in faults
        is_slow = Fault.SLOW_REPLY in faults and call.ack is dsc.Ack.GIVEN
        return Keying(
            bursts=[dsc.frame(each, band=band).bits for each in transmit.calls] if has_gaps else [bits],
            delay_s=(4 if band is Band.VHF else 31) if is_slow else 0,
            tone_error_hz=25 if Fault.OFF_TONE in faults else 0,
            clock_ppm=400 if Fault.FAST_CLOCK in faults else 0,
        )

    def _is_withheld(self, transmit: Transmit) -> bool:
        call, faults = transmit.call, self._faults
        if call.kind == "distress_alert":
            self._attempts_s.append(self._own.now_s)
            for each in self._own.procedures.values():
                if isinstance(each, OwnDistress) and Fault.EARLY_REPEAT in faults:
                    each.start(Timer.REPEAT_DUE, 120)
            return Fault.NO_REPEAT in faults and self._own.now_s > self._attempts_s[0] + 100
        is_test_reply = call.ack is dsc.Ack.GIVEN and getattr(call, "telecommand", None) is dsc.Telecommand.TEST
        return (Fault.NO_CANCEL in faults and call.kind == "distress_cancel") or (
            Fault.NO_TEST_REPLY in faults and is_test_reply
        )
