"""One tuner's audio, and a watch on each band that it may hold."""

import numpy as np

from maritime import dsc
from maritime.modem.fsk import VHF, WORKING_RATE, keying_of
from maritime.modem.receive.decision import Decision
from maritime.modem.receive.tuner import Tuner
from maritime.modem.receive.watch import Watch
from maritime.modem.reception import Reception
from maritime.signals import Audio, Tape
from maritime.spectrum import Band

HISTORY_S = 80  # a distress attempt on MF/HF, with time to spare
RECENT_VHF_CALLS = 20  # more than fit in the time that the MF/HF watch lags by
SAME_START = 5 * VHF.bit_samples

Span = tuple[float, float]  # of samples


class Listener:
    """`first_try` is the listener whose sure calls this one need not read again."""

    def __init__(self, tuner: Tuner, band: Band | None, first_try: "Listener | None") -> None:
        self.tuner, self._band, self._first_try, self._tape = tuner, band, first_try, Tape()
        self.watches = [Watch(self._tape, keying, tuner.caution) for keying in tuner.keyings]
        self.vhf_spans: list[Span] = []  # of its latest sure calls
        self._silent_from = 0

    def hear(self, audio: Audio) -> list[Reception]:
        self._tape.forget_before(self._tape.end - HISTORY_S * WORKING_RATE)
        self._tape.append(audio)
        if not self.tuner.is_second_try or audio.any():
            self._silent_from = self._tape.end
        found = []
        for watch in self.watches:  # VHF first: its calls are over long before the MF/HF watch looks there
            decisions = self._on_vhf(watch) if watch.keying is VHF else watch.advance(self.vhf_spans)
            found += [self._reception(decision, watch.keying.band) for decision in decisions]
        return [reception for reception in found if reception]

    def _on_vhf(self, watch: Watch) -> list[Decision]:
        read = self._read_already()
        # Spans count from a head before the call, and that much must be left to the call that follows it.
        taken = [(start + watch.head_samples / 2, end - watch.head_samples / 2) for start, end in read]
        decisions = watch.advance([*taken, (self._silent_from + watch.head_samples, self._tape.end + WORKING_RATE)])
        decisions = [each for each in decisions if all(abs(each.start - start) > SAME_START for start, _ in read)]
        if spans := [(each.start, each.start + 10 * each.slots * VHF.bit_samples) for each in decisions if each.sure]:
            self.vhf_spans = self.vhf_spans[-RECENT_VHF_CALLS:] + spans
        return decisions

    def _read_already(self) -> list[Span]:
        if self._first_try is None or not self.tuner.is_awake:
            return []
        scale, origin = self.tuner.rate / self._first_try.tuner.rate, self.tuner.origin_s * self.tuner.rate
        return [(start * scale - origin, end * scale - origin) for start, end in self._first_try.vhf_spans]

    def finish(self, audio: Audio) -> list[Reception]:
        receptions, end = self.hear(audio), self._tape.end
        while behind := [watch.keying for watch in self.watches if not watch.is_done_with(end)]:
            self.watches = [watch for watch in self.watches if watch.keying in behind]
            receptions += self.hear(np.zeros(round(400 * min(keying.bit_samples for keying in behind)), np.float32))
        return receptions

    def _reception(self, decision: Decision, band: Band) -> Reception | None:
        placing, frequency_hz = self.tuner.place(decision), self.tuner.frequency_hz
        if placing is None:
            return None
        if band is Band.HF and Band.MF in (self._band, frequency_hz and Band.of(frequency_hz)):
            band = Band.MF
        at = self.tuner.origin_s + decision.start / self.tuner.rate
        return Reception(
            call=_call_of(decision, band),
            at=at,
            end=at + 10 * decision.slots / keying_of(band).baud,
            band=band,
            confidence=decision.confidence,
            ebn0_db=placing.ebn0_db,
            offset_hz=placing.offset_hz,
            inverted=decision.inverted,
            corrected=decision.corrected,
            repeats=decision.repeats,
            frequency_hz=frequency_hz,
            _from_iq=self.tuner.from_iq,
            _mirrored=self.tuner.mirrored,
            _symbols=decision.likeliest,
        )


def _call_of(decision: Decision, band: Band) -> dsc.Call | dsc.Atis | dsc.DamagedCall:
    """Where even the length is in doubt, the symbols that are left may look like a whole call. It is not one."""
    call = dsc.decode(decision.symbols + decision.expansion, band=band)
    if decision.sure or isinstance(call, dsc.DamagedCall):
        return call
    return dsc.decode(dsc.encode(call, band=band)[:-1], band=band)
