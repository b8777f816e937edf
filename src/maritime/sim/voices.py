"""Distress traffic by voice: who speaks when, and who hears it. It changes no DSC call of a stored scenario."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from maritime import dsc
from maritime.procedures import Phrase, Say
from maritime.procedures._internal import Case, Event, EventKind, is_alerting, release, speaking_s, speech_event
from maritime.sim.air import Signal
from maritime.sim.operators import absent
from maritime.sim.scenario import Script
from maritime.spectrum import Band
from maritime.spectrum._internal import CHANNEL_70_HZ, TELEPHONY_BY_DISTRESS_HZ, PerBand

if TYPE_CHECKING:
    from maritime.sim.world import Member, World

CHANNEL_16_HZ = TELEPHONY_BY_DISTRESS_HZ[CHANNEL_70_HZ]
# In the Eb/N0 of a DSC call on the same path: 3 dB over the sensitivity on VHF, and 5 dB over the noise in 3 kHz.
READABLE_DB, CAPTURE_DB = PerBand(vhf=7, mf_hf=20), 6
UNANSWERED_S = PerBand(vhf=15, mf_hf=150)  # after which a ship calls by voice without an acknowledgement
SHIPS_WAIT_S = 45  # so that a coast station can answer first (RR 32.29)
USUAL_RESCUE_S, PATIENCE_S, BREATH_S = 150, 60, (0.5, 2)


@dataclass(frozen=True)
class Speech:
    speaker: Member
    phrase: Phrase
    case: Case
    event: Event
    end_s: float
    signal: Signal


class Voices:
    def __init__(self, world: World, script: Script, seed: int) -> None:
        self._world, self._rescue_s, self._chance = world, script.rescue_s, Random(f"{seed} voices")
        self._on_air: dict[int, list[Speech]] = defaultdict(list)
        self._last_cue_s = max((math.inf if each.every_s else each.at_s for each in script.cues), default=0)

    def note(self, member: Member, call: dsc.Call, frequency_hz: int) -> None:
        """A call that the member has just sent or received."""
        if not isinstance(call, dsc.DistressCall):
            return
        book, is_coast = member.casebook, member.about.is_coast
        before = book.cases.get(call.casualty)
        was = before.call.kind if before else None
        case = book.note(call, frequency_hz, self._world.utc(self._world.now_s).time())
        if call.kind == was and case is before:
            return
        if call.sender != book.mmsi:
            if isinstance(call, dsc.DistressAck) and call.casualty == book.mmsi:
                self._plan(member, Phrase.MAYDAY, case)
        elif isinstance(call, dsc.DistressAlert):
            self._plan(member, Phrase.MAYDAY, case, UNANSWERED_S.on(Band.of(frequency_hz)))
        elif isinstance(call, dsc.DistressCancel):
            self._plan(member, Phrase.CANCEL, case)
        elif isinstance(call, dsc.DistressRelay):
            self._plan(member, Phrase.MAYDAY_RELAY, case)
        elif is_coast:  # it has acknowledged, and takes control even if no voice reaches it
            self._plan(member, Phrase.SEELONCE_MAYDAY, case, 2 * PATIENCE_S)

    def _plan(self, member: Member, phrase: Phrase, case: Case, wait_s: float = 0) -> None:
        if member.about.equipment is not dsc.EquipmentClass.M and member.operator is not absent:
            at_s = self._world.now_s + wait_s + self._chance.uniform(*member.about.reaction_s) / 2
            self._world.at(at_s, partial(self._try, member, phrase, case, is_automatic=True))

    def say(self, member: Member, say: Say) -> Say:
        """Raises `Refused` if the station knows of no such case. Returns it with its casualty named."""
        case = member.casebook.case_for(say)
        self._world.at(self._world.now_s, partial(self._try, member, say.phrase, case, is_automatic=False))
        return replace(say, casualty=case.call.casualty)

    def _is_due(self, member: Member, phrase: Phrase, case: Case) -> bool:
        if member.is_held or member.is_off or member.casebook.cases.get(case.call.casualty) is not case:
            return False
        if isinstance(case.call, dsc.DistressCancel):
            return phrase is Phrase.CANCEL
        if phrase is Phrase.MAYDAY:
            return not case.is_answered and not any(each.speaker is member for each in self._speeches(member, case))
        if phrase is Phrase.RECEIVED_MAYDAY:
            return case.controller is None if member.about.is_coast else not case.is_answered
        return phrase is not Phrase.SEELONCE_MAYDAY or not case.is_silenced

    def _channel_hz(self, member: Member, case: Case) -> int:
        """A person speaks where they are tuned."""
        return member.tuned_hz if member.is_held and member.tuned_hz else case.voice_hz

    def _speeches(self, member: Member, case: Case) -> list[Speech]:
        return self._on_air[self._channel_hz(member, case)]

    def _try(self, member: Member, phrase: Phrase, case: Case, *, is_automatic: bool) -> None:
        """It waits for whoever it can hear to finish."""
        world, hz = self._world, self._channel_hz(member, case)
        if is_automatic and not self._is_due(member, phrase, case):
            return
        audible = (each for each in self._on_air[hz] if each.speaker is member or each.signal[member.number] > 0)
        clear_s = max((each.end_s for each in audible), default=0)
        if is_automatic and phrase is Phrase.SEELONCE_FEENEE and self._is_too_soon(case):
            clear_s = world.now_s + PATIENCE_S
        if clear_s > world.now_s:
            world.at(
                clear_s + self._chance.uniform(*BREATH_S),
                partial(self._try, member, phrase, case, is_automatic=is_automatic),
            )
            return
        lines = member.casebook.words(phrase, case, world.utc(world.now_s).time())
        event = speech_event(world.now_s, member.about.mmsi, phrase, case, hz, lines)
        speech = Speech(
            member,
            phrase,
            case,
            event,
            world.now_s + speaking_s(lines),
            Signal(world.air, member.number, hz, world.now_s),
        )
        world.tell(event)
        rivals = list(self._on_air[hz])
        self._on_air[hz].append(speech)
        world.at(speech.end_s, partial(self._finish, speech, hz, rivals, is_automatic and self._rescue_s is None))

    def _is_too_soon(self, case: Case) -> bool:
        """Unless the scenario gives `rescue`, a case stays open for as long as its script may still need it."""
        casualty, world = case.call.casualty, self._world
        if casualty in world.air.index and is_alerting(world.member(casualty).station):
            return True
        return self._rescue_s is None and world.now_s < self._last_cue_s + PATIENCE_S

    def _finish(self, speech: Speech, hz: int, rivals: list[Speech], is_gentle: bool) -> None:
        world, band = self._world, Band.of(hz)
        self._on_air[hz].remove(speech)
        rivals = rivals + self._on_air[hz]
        self._follow(speech.speaker, speech, speech.case, is_gentle)
        for number in np.flatnonzero(speech.signal.everywhere.ebn0_db >= READABLE_DB.on(band)).tolist():
            member = world.members[number]
            is_drowned = any(
                each.speaker is member or each.signal[number] > speech.signal[number] - CAPTURE_DB for each in rivals
            )
            if self._listens(member, hz) and not is_drowned:
                details = speech.event.details | {"from": str(speech.speaker.about.mmsi)}
                world.tell(
                    replace(
                        speech.event, t=world.now_s, station=member.about.mmsi, event=EventKind.HEARD, details=details
                    )
                )
                self._follow(member, speech, self._known(member, speech, hz), is_gentle)

    def _listens(self, member: Member, hz: int) -> bool:
        """A coast station watches every distress channel; a ship, channel 16 and the one that it is tuned to."""
        if member.is_off or member.about.equipment is dsc.EquipmentClass.M:
            return False
        if member.about.is_coast:
            return hz in TELEPHONY_BY_DISTRESS_HZ.values() or hz == member.tuned_hz
        has_left_16 = member.is_held and Band.of(member.tuned_hz or 0) is Band.VHF
        return hz == member.tuned_hz or (hz == CHANNEL_16_HZ and not has_left_16)

    def _known(self, member: Member, speech: Speech, hz: int) -> Case:
        """Words alone can tell a station of a case."""
        cases, told = member.casebook.cases, speech.case
        case = cases.get(told.call.casualty) or member.casebook.note(told.call, hz, told.alert_utc)
        case.voice_hz = hz
        return case

    def _follow(self, member: Member, speech: Speech, case: Case, is_gentle: bool) -> None:
        """What a station makes of words that it has said or heard."""
        phrase, speaker = speech.phrase, speech.speaker
        is_own, casualty = member is speaker, case.call.casualty
        if phrase in (Phrase.MAYDAY, Phrase.MAYDAY_RELAY) and not (is_own or speaker.about.is_coast):
            if member.about.is_coast or phrase is Phrase.MAYDAY:
                self._plan(member, Phrase.RECEIVED_MAYDAY, case, 0 if member.about.is_coast else SHIPS_WAIT_S)
        elif phrase in (Phrase.RECEIVED_MAYDAY, Phrase.SEELONCE_MAYDAY):
            case.is_answered = True
            case.is_silenced |= phrase is Phrase.SEELONCE_MAYDAY
            case.controller = speaker.about.mmsi if speaker.about.is_coast else case.controller
            if is_own and member.about.is_coast and phrase is Phrase.RECEIVED_MAYDAY:
                self._plan(member, Phrase.SEELONCE_MAYDAY, case)
            elif is_own and phrase is Phrase.SEELONCE_MAYDAY:
                self._plan(
                    member, Phrase.SEELONCE_FEENEE, case, USUAL_RESCUE_S if self._rescue_s is None else self._rescue_s
                )
        elif phrase in (Phrase.SEELONCE_FEENEE, Phrase.CANCEL):
            member.casebook.cases.pop(casualty, None)
            now_s, in_full = self._world.now_s, phrase is Phrase.SEELONCE_FEENEE and not is_gentle
            if phrase is Phrase.SEELONCE_FEENEE:
                self._world.carry_out(member, release(member.station, casualty, now_s=now_s, even_unanswered=in_full))
