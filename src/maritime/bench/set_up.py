"""Checks the set-up, so that a fault of the bench's is never laid at the radio's door."""

from contextlib import nullcontext
from dataclasses import dataclass
from enum import StrEnum, auto

import numpy as np

from maritime import dsc, modem, procedures
from maritime.bench.cases.case import alert, request
from maritime.bench.cases.transmitter import measured
from maritime.bench.panels import EmulatedPanel
from maritime.bench.session import QUIET_S, Bench, send_quietly, state_of
from maritime.bench.state import LONGEST_DELAY_S, Proof
from maritime.errors import RadioError, Unobservable
from maritime.identity import Mmsi
from maritime.modem import Reception
from maritime.radio._internal import Block, joined, workings_of
from maritime.signals import Estimate, Samples
from maritime.spectrum._internal import BAUD, PerBand

CALLER = Mmsi("227989999")
PATIENCE_S = PerBand(vhf=6, mf_hf=35)  # for a reply: a slow one is the radio's fault, for a case to find
TRIES = 3
CLIPPED, MOST_CLIPPED_SHARE = 0.98, 0.01
QUIETEST_DBFS, LEAST_EBN0_DB = -45, 20
SOUND_INDEX = (1.6, 2.4)
OTHER_GAINS = (0.25, 4)
JITTER_S = 0.03  # of a sound card's buffers


class Status(StrEnum):
    OK = auto()
    FAULT = auto()
    UNCHECKED = auto()


@dataclass(frozen=True, slots=True)
class Finding:
    check: str
    status: Status
    seen: str
    remedy: str = ""

    def __str__(self) -> str:
        return f"{self.check}: {self.seen}" + (f". {self.remedy}" if self.remedy else "")


@dataclass
class Exchange:
    """What came of one of the bench's calls."""

    call: dsc.Call
    ended_s: float
    reply: Reception | None
    echo: Reception | None
    is_reported: bool
    is_shown: bool
    samples: Samples  # of the reply
    echo_samples: Samples
    troubles: list[str]

    @property
    def is_taken(self) -> bool:
        return bool(self.reply or self.is_reported or self.is_shown)


def _exchange(bench: Bench, telecommand: dsc.Telecommand, gain: float = 1) -> Exchange:
    state, radio = state_of(bench), bench.radio
    call = request(bench, telecommand, sender=bench.coast if state.is_survey else CALLER)
    hears = "receive" in radio.capabilities
    bench.reset()
    with workings_of(radio).recording() if hears else nullcontext([]) as blocks:
        if gain == 1:
            bench.send(call)
        else:
            send_quietly(bench, gain * modem.modulate(call, band=bench.band, rate=radio.rate))
        reply = bench.next_transmission(PATIENCE_S.on(bench.band)) if hears else None
        is_reported = "reports" in radio.capabilities and bench.report_of(call) is not None
        bench.wait(QUIET_S.on(bench.band))
    echo = next((each for each in state.others if each.call == call), None)
    is_shown = isinstance(bench.panel, EmulatedPanel) and bench.panel.shows(call)
    spans = _span(blocks, reply, bench), _span(blocks, echo, bench)
    return Exchange(call, bench.ended_s, reply, echo, is_reported, is_shown, *spans, list(state.disturbances))


def _span(blocks: list[Block], heard: Reception | None, bench: Bench) -> Samples:
    margin_s = QUIET_S.on(bench.band)
    return joined([each for each in blocks if heard and heard.at - margin_s < each[0] < heard.end + margin_s / 10])


def _undisturbed(bench: Bench, telecommand: dsc.Telecommand) -> Exchange:
    """A call that goes unanswered is tried once more."""
    for number in range(TRIES):
        exchange = _exchange(bench, telecommand)
        if not exchange.troubles and (exchange.reply or number):
            break
    return exchange


class Checker:
    """With `may_alarm`, a distress alert is sent if nothing else can try the port."""

    def __init__(self, bench: Bench, *, may_alarm: bool) -> None:
        self._bench, self._state, self._may_alarm = bench, state_of(bench), may_alarm
        self._about, self._parts, *_ = workings_of(bench.radio)
        self.findings: list[Finding] = []

    def _find(self, check: str, status: Status, seen: str, remedy: str = "") -> None:
        self.findings.append(Finding(check, status, seen, remedy))

    def run(self) -> list[Finding]:
        self._state.proofs.clear()
        try:
            self._check_all()
        except RadioError as problem:
            self._find("instruments", Status.FAULT, str(problem), "Mend that, and check again")
        return self.findings

    def _check_all(self) -> None:
        bench, capabilities = self._bench, self._bench.radio.capabilities
        if bench.equipment is dsc.EquipmentClass.M or "transmit" not in capabilities:
            self._find("output", Status.UNCHECKED, "no test call can be sent to this radio")
            self._hear_unanswered(None)
            return
        test = _undisturbed(bench, dsc.Telecommand.TEST)
        if self._parts.source:
            self._find("instruments", Status.OK, f"{self._parts.source.name} took its settings")
        position = (
            None if bench.equipment is dsc.EquipmentClass.COAST else _undisturbed(bench, dsc.Telecommand.POSITION)
        )
        best = position if position and position.reply and not test.reply else test
        self._note_proofs(test, position)
        port_took = self._check_port(test)
        if best.reply:
            self._check_input(best.reply, best.samples)
        elif self._hear_unanswered(best):
            return
        self._check_output(best, port_took)
        self._check_feed(position)
        self._check_delay(best)

    def _note_proofs(self, test: Exchange, position: Exchange | None) -> None:
        seen = {
            Proof.ANSWERS_TEST: test.reply,
            Proof.ANSWERS_POSITION: position and position.reply,
            Proof.REPORTS_TEST: test.is_reported,
            Proof.SHOWS_TEST: test.is_shown,
        }
        self._state.proofs |= {proof for proof, sign in seen.items() if sign}

    def _check_port(self, test: Exchange) -> bool:
        """Whether it reported a call."""
        bench, reports = self._bench, self._about.reports
        if "reports" not in bench.radio.capabilities or reports == "none":
            self._find("port", Status.UNCHECKED, "the set-up reads no port")
            return False
        if test.is_reported:
            self._find("port", Status.OK, "it reported a test call")
            return True
        troubles, is_damaged = test.troubles, False
        if reports != "all" and not self._may_alarm and not troubles:
            self._find("port", Status.UNCHECKED, "only a distress call would try it")
            return False
        for _ in range(TRIES):
            bench.reset()
            call = (
                request(bench, sender=CALLER)
                if reports == "all" or not self._may_alarm
                else alert(bench, sender=CALLER)
            )
            if self._state.is_survey:
                call = request(bench, sender=bench.coast)
            bench.send(call)
            if bench.report_of(call):
                self._find("port", Status.OK, "it reported a call")
                self._state.proofs |= {Proof.REPORTS_TEST} if reports == "all" else set()
                return True
            troubles = troubles + self._state.disturbances
            is_damaged |= any("DSC" in str(each) for each in bench.port_problems)
        if is_damaged and not any("baud" in each for each in troubles):  # which is for the cases to judge
            self._find("port", Status.OK, "it speaks, though its sentences are damaged")
        elif troubles or bool(getattr(self._parts.reports, "garbled_bytes", 0)):
            seen = troubles[-1] if troubles else "only noise comes from it, so the baud rate is probably wrong"
            self._find("port", Status.FAULT, seen, "Check `baud` and the plug, and swap the wires of the pair")
        elif test.is_taken:
            remedy = 'Check the pair from the radio, and its NMEA output setting; or say `reports = "none"`'
            self._find("port", Status.FAULT, "the radio took a call, and its port said nothing", remedy)
        return is_damaged

    def _hear_unanswered(self, exchange: Exchange | None) -> bool:
        """Have the radio send, as it has not answered. True if that has led to a whole new check."""
        bench, state = self._bench, self._state
        if "receive" not in bench.radio.capabilities:
            self._find("input", Status.UNCHECKED, "the set-up has no receiver")
            return False
        bench.reset()
        to = CALLER if bench.equipment is dsc.EquipmentClass.COAST else bench.coast
        with workings_of(bench.radio).recording() as blocks:
            try:
                call = request(bench, sender=bench.mmsi, to=to)
                bench.press(procedures.Send(call, bench.radio.frequency_hz), f"send a test call to {to}")
                heard = bench.next_transmission(10) or next((each for each in state.others if each.ok), None)
            except (Unobservable, AssertionError):
                if exchange is None:
                    self._find("input", Status.UNCHECKED, "nobody is there to send a call from the radio")
                    return False
                heard = None
        if heard is None or not isinstance(heard.call, dsc.Call):
            if exchange is None or exchange.is_taken or not exchange.echo:
                remedy = "Check the receiver's cable, tuning, volume and squelch, and that automatic replies are on"
                self._find("input", Status.FAULT, "nothing was heard from the radio", remedy)
            return False
        if heard.call.sender and heard.call.sender != bench.mmsi:
            return self._take_identity(heard.call.sender)
        self._check_input(heard, _span(blocks, heard, bench))
        return False

    def _take_identity(self, own: Mmsi) -> bool:
        if self._state.is_survey and self._state.wrong_identity is None:  # which is for the survey to find
            self._state.wrong_identity, self._bench.mmsi, self.findings = self._bench.mmsi, own, []
            self._check_all()
        else:
            self._find("identity", Status.FAULT, f"the radio calls itself {own}", "Give that as its `mmsi`")
        return True

    def _check_input(self, heard: Reception, samples: Samples) -> None:
        values = np.abs(np.r_[samples.real, samples.imag] if np.iscomplexobj(samples) else samples)
        peak_dbfs = 20 * np.log10(np.quantile(values, 0.99) + 1e-9)
        control = "`rx_gain_db`" if self._about.hears_iq else "the receiver's volume"
        seen = f"the radio's signal peaks at {peak_dbfs:.0f} dB of full scale, with {heard.ebn0_db:.0f} dB Eb/N0"
        self._state.proofs.add(Proof.IS_HEARD)
        if (values > CLIPPED).mean() > MOST_CLIPPED_SHARE:
            self._find("input", Status.FAULT, "the radio's signal is clipped", f"Lower {control}")
        elif peak_dbfs < QUIETEST_DBFS or heard.ebn0_db < LEAST_EBN0_DB:
            self._find("input", Status.FAULT, f"too weak: {seen}", f"Raise {control}, and check the cable")
        else:
            self._find("input", Status.OK, seen)

    def _check_output(self, exchange: Exchange, port_took: bool) -> None:
        bench = self._bench
        is_taken = exchange.is_taken or port_took
        if not is_taken and not bench.radio.capabilities & {"receive", "reports"}:
            self._find("output", Status.UNCHECKED, "the set-up can neither hear the radio nor read its port")
            return
        index = measured(bench, exchange.echo_samples).quantities.get("modulation_index") if exchange.echo else None
        if index and not SOUND_INDEX[0] < index.value < SOUND_INDEX[1]:
            remedy = "Set `level` or the trimmer for 2.0, and check that `modulation` names the input's kind"
            self._find("output", Status.FAULT, f"the bench's own calls have an index of {index.value:.1f}", remedy)
        elif is_taken and (index or self._has_margin(exchange)):
            self._find(
                "output",
                Status.OK,
                "the radio took a call" + (f", with an index of {index.value:.1f}" if index else ""),
            )
        elif is_taken:
            self._find(
                "output",
                Status.FAULT,
                "the audio is so low that half of it is not taken",
                "Raise `level` or the trimmer",
            )
        elif gain := next((each for each in OTHER_GAINS if self._takes(dsc.Telecommand.TEST, each)), None):
            seen = f"the radio takes a call only with {gain:g} times the audio"
            self._find("output", Status.FAULT, seen, f"{'Raise' if gain > 1 else 'Lower'} `level` or the trimmer")
        else:
            remedy = f"Check the cable to it, the PTT and the level; and that it is on, with the MMSI {bench.mmsi}"
            self._find("output", Status.FAULT, "the radio gave no sign of the bench's calls", remedy)

    def _takes(self, telecommand: dsc.Telecommand, gain: float) -> bool:
        is_closed = self._about.dummy_load or self._about.is_virtual
        return is_closed and any(_exchange(self._bench, telecommand, gain).is_taken for _ in range(2))

    def _has_margin(self, exchange: Exchange) -> bool:
        """An SDR has no level of audio to get wrong, and nothing but whole calls may go on the air."""
        is_moot = self._state.is_survey or not exchange.is_taken or self._parts.source is not None
        return is_moot or self._takes(vars(exchange.call)["telecommand"], 0.5)

    def _check_feed(self, exchange: Exchange | None) -> None:
        if self._state.is_survey or "position" not in self._bench.radio.capabilities:
            self._find("position", Status.UNCHECKED, "the bench feeds none")
        elif Proof.TAKES_FEED in self._state.proofs:
            self._find("position", Status.OK, "the radio gave back the position that it is fed")
        elif not (exchange and exchange.reply):
            self._find("position", Status.UNCHECKED, "the radio does not answer a position request")
        elif position := getattr(exchange.reply.call, "position", None):
            self._find(
                "position", Status.FAULT, f"the radio has {position}, and not what it is fed", "Switch its own GNSS off"
            )
        else:
            remedy = "Check the pair to the radio, `baud`, and the radio's NMEA input setting"
            self._find("position", Status.FAULT, "the radio has no position, though it is fed one", remedy)

    def _check_delay(self, exchange: Exchange) -> None:
        state, band = self._state, self._bench.band
        state.delay_s = Estimate(0, 0)
        if exchange.echo:
            frame = dsc.frame(exchange.call, band=band)
            heard_end_s = exchange.echo.at + (len(frame.bits) - frame.dots) / BAUD.on(band)
            state.delay_s, how = Estimate(heard_end_s - exchange.ended_s, JITTER_S), "by the bench's own call"
        elif self._about.is_virtual and not self._about.rf:
            how = "as there is no path"
        else:
            lag_s = self._bench.began_s(exchange.reply) - exchange.ended_s if exchange.reply else LONGEST_DELAY_S
            most_s = min(max(lag_s, 0), LONGEST_DELAY_S)
            state.delay_s, how = Estimate(most_s / 2, most_s / 2 + JITTER_S), "from the time that a reply took"
        self._find("delay", Status.OK, f"{state.delay_s.value:.2f} ± {state.delay_s.uncertainty:.2f} s, {how}")


def doubt_of(bench: Bench) -> str | None:
    """After a failure: why it may not be the radio's. The radio must still do all that it did at the start."""
    state = state_of(bench)
    proofs, relies_on_feed = state.proofs, state.relies_on_feed
    if relies_on_feed and Proof.TAKES_FEED not in proofs:
        return "the radio has not been seen to take the position feed"
    if not proofs & {Proof.ANSWERS_TEST, Proof.ANSWERS_POSITION, Proof.REPORTS_TEST, Proof.SHOWS_TEST}:
        return None if Proof.IS_HEARD in proofs else "no known-good call could show that the set-up works"
    by_position = Proof.ANSWERS_POSITION in proofs and (relies_on_feed or Proof.ANSWERS_TEST not in proofs)
    exchange = _undisturbed(bench, dsc.Telecommand.POSITION if by_position else dsc.Telecommand.TEST)
    must_answer = by_position or Proof.ANSWERS_TEST in proofs
    if not exchange.is_taken or (must_answer and not exchange.reply):
        return "the radio did not take a known-good call afterwards"
    if Proof.REPORTS_TEST in proofs and not by_position and not exchange.is_reported:
        return "the port did not report a known-good call afterwards"
    if by_position and relies_on_feed and exchange.reply and not getattr(exchange.reply.call, "position", None):
        return "the radio had lost the position feed"
    return None
