"""Ways for an emulated radio to be wrong, so that a bench can be shown to notice."""

from collections.abc import Container, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from maritime import dsc, modem
from maritime.errors import InvalidValue
from maritime.modem import impairments
from maritime.modem.fsk import Array
from maritime.modem.modulator import transmission_bits
from maritime.procedures import Alarm, Output, Station, Transmit
from maritime.procedures.station.distress.alerting import OwnDistress
from maritime.protocols import call_sentences
from maritime.radio.emulated.air import RATE
from maritime.spectrum import Area, Band, Position

FAULTS = {
    "no-repeat": "sends one distress attempt, and no more",
    "early-repeat": "repeats its attempt after 2 min",
    "four-alerts": "sends four alerts in an attempt",
    "gaps": "leaves gaps between the alerts of an attempt",
    "ignores-ack": "goes on after its alert is acknowledged",
    "any-ack": "takes another ship's acknowledgement for its own",
    "no-cancel": "does not send its self-cancel",
    "no-expansion": "leaves out the finer position",
    "stale-position": "keeps its first position",
    "wrong-hemisphere": "sends west as east",
    "acks-distress": "acknowledges distress alerts by itself",
    "relays-distress": "relays distress alerts by itself",
    "no-alarm": "never sounds an alarm",
    "alarm-on-repeat": "sounds the alarm anew for each repeat",
    "ignores-ecc": "accepts a call whose ECC is wrong",
    "single-format": "accepts an alert whose format specifier came once",
    "no-diversity": "drops a call that has an error in either copy",
    "any-address": "takes individual calls for other stations",
    "no-groups": "ignores calls to its group",
    "area-edge": "ignores area calls from near the edge of the area",
    "no-test-reply": "does not answer test calls",
    "slow-reply": "answers automatically, but late",
    "no-listen": "transmits on a busy channel",
    "bad-checksum": "gets its NMEA checksums wrong",
    "no-dse": "reports positions without their DSE sentence",
    "off-tone": "has its tones 25 Hz high",
    "fast-clock": "sends its bits 400 ppm fast",
    "short-dots": "sends half of the dot pattern",
    "deaf": "needs 15 dB more signal than it should",
}


class Behaviour:
    """Stands between an emulator's parts. With no faults it changes nothing."""

    def __init__(self, faults: frozenset[str], station: Station) -> None:
        self._faults, self._station, self._own = faults, station, station._own
        self._first_position: Position | None = None
        self._attempts_s: list[float] = []

    def position(self, position: Position) -> Position:
        self._first_position = self._first_position or position
        position = self._first_position if "stale-position" in self._faults else position
        return Position(position.lat, abs(position.lon)) if "wrong-hemisphere" in self._faults else position

    def busy(self, frequencies_hz: Container[int]) -> Container[int]:
        return () if "no-listen" in self._faults else frequencies_hz

    def received(self, reception: modem.Reception) -> Any:
        call, faults = reception.call, self._faults
        if ("deaf" in faults and reception.ebn0_db < 19) or ("no-diversity" in faults and reception.corrected):
            return None
        if isinstance(call, dsc.DamagedCall):
            once = call.symbols[0] is None
            lenient = "single-format" in faults if once else "ignores-ecc" in faults and None not in call.symbols[:-1]
            return (
                dsc.decode(dsc.Frame.with_ecc(reception._symbols[:-1]).symbols, band=reception.band)
                if lenient
                else call
            )
        return self._misread(call) if isinstance(call, dsc.Call) else call

    def _misread(self, call: dsc.Call) -> dsc.Call | None:
        faults, own = self._faults, self._own
        if isinstance(call, dsc.DistressAck) and "any-ack" in faults:
            return replace(call, casualty=own.mmsi)
        if isinstance(call, dsc.IndividualCall) and "any-address" in faults:
            return replace(call, to=own.mmsi)
        if isinstance(call.to, Area) and "area-edge" in faults and own.position:
            return call if call.to.north - 0.25 > own.position.lat else None
        dropped = {"ignores-ack": call.kind == "distress_ack", "no-groups": call.kind == "group"}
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
                "acks-distress": dsc.reply(call, sender=mmsi),
                "relays-distress": dsc.relay(call, sender=mmsi, to=to),
            }
            outputs += [Transmit(call=unasked[each], frequency_hz=frequency_hz) for each in faults & unasked.keys()]
            outputs += [Alarm(sound="distress", call=call)] * ("alarm-on-repeat" in faults)
        return [each for each in outputs if not (isinstance(each, Alarm) and "no-alarm" in faults)]

    def report(self, call: dsc.Call, band: Band, talker: str) -> bytes:
        sentences = call_sentences(call, band=band, talker=talker)[: 1 if "no-dse" in self._faults else None]
        lines = [each.to_bytes() for each in sentences]
        return b"".join(line.replace(b"*", b",*") if "bad-checksum" in self._faults else line for line in lines)

    def audio(self, transmit: Transmit) -> Array | None:
        call, faults, band = transmit.call, self._faults, transmit.band
        if self._is_withheld(transmit):
            return None
        call = replace(call, enhanced_position=False) if "no-expansion" in faults else call
        frame = dsc.frame(call, band=band)
        frame = replace(frame, dots=frame.dots // 2) if "short-dots" in faults else frame
        bits = transmission_bits(frame, band, attempt=transmit.attempt)
        plain = len(replace(frame, expansion=()).bits)
        audio = modem.modulate_bits(
            bits[plain * (transmit.attempt and "four-alerts" in faults) :], band=band, rate=RATE
        )
        if transmit.attempt and "gaps" in faults:
            audio = np.concatenate(
                [np.pad(modem.modulate(each, band=band, rate=RATE), (0, RATE // 5)) for each in transmit.calls]
            )
        audio = impairments.mistune(audio, rate=RATE, offset_hz=25) if "off-tone" in faults else audio
        audio = impairments.skew_clock(audio, ppm=400) if "fast-clock" in faults else audio
        late = "slow-reply" in faults and call.ack is dsc.Ack.GIVEN
        return np.pad(audio, (late * RATE * (4 if band is Band.VHF else 31), 0))

    def _is_withheld(self, transmit: Transmit) -> bool:
        call, faults = transmit.call, self._faults
        if call.kind == "distress_alert":
            self._attempts_s.append(self._own.now_s)
            for each in self._own.procedures.values():
                if isinstance(each, OwnDistress) and "early-repeat" in faults:
                    each.start("repeat_due", 120)
            return "no-repeat" in faults and self._own.now_s > self._attempts_s[0] + 100
        is_test_reply = call.ack is dsc.Ack.GIVEN and call._values.get("telecommand") is dsc.Telecommand.TEST
        return ("no-cancel" in faults and call.kind == "distress_cancel") or (
            "no-test-reply" in faults and is_test_reply
        )


def behaviour_with(faults: Iterable[str], station: Station) -> Behaviour:
    if unknown := set(faults) - FAULTS.keys():
        raise InvalidValue(f"fault: {unknown.pop()!r} is not one of {', '.join(FAULTS)}")
    return Behaviour(frozenset(faults), station)
