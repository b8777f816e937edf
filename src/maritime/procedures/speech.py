"""What a station knows of each distress case, and the words that it would say of one."""

from dataclasses import dataclass
from datetime import time

from maritime import dsc
from maritime.errors import Refused
from maritime.identity import Mmsi
from maritime.procedures.actions import Phrase, Say
from maritime.spectrum._internal import TELEPHONY_BY_DISTRESS_HZ

MOST_CASES = 64
WORD_S, DIGIT_S = 0.4, 0.35  # spoken slowly and distinctly
CLAUSES = {
    Phrase.MAYDAY: "M.541 A3-1.3; RR 32.13C",
    Phrase.RECEIVED_MAYDAY: "M.541 A3-1.2; RR 32.23",
    Phrase.MAYDAY_RELAY: "M.541 A3-1.4; RR 32.19E",
    Phrase.SEELONCE_MAYDAY: "RR 32.47",
    Phrase.CANCEL: "M.541 A3-1.7; RR 32.53E",
    Phrase.SEELONCE_FEENEE: "RR 32.52",
}
ASSISTANCE = {"<assistance required>": "require immediate assistance", "<nature of the distress>": "in grave danger"}


@dataclass
class Case:
    """`call` is the latest that told of it, and `voice_hz` the channel of its traffic."""

    call: dsc.DistressCall
    voice_hz: int
    alert_utc: time
    is_answered: bool = False  # by voice
    is_silenced: bool = False
    controller: Mmsi | None = None


class Casebook:
    """By casualty, the latest last; None stands for a vessel that is not known."""

    def __init__(self, mmsi: Mmsi, name: str = "") -> None:
        self.mmsi, self._name = mmsi, name.upper() or f"STATION {mmsi}"
        self.cases: dict[Mmsi | None, Case] = {}

    def note(self, call: dsc.DistressCall, frequency_hz: int, now_utc: time) -> Case:
        """A call that was sent or received."""
        voice_hz = TELEPHONY_BY_DISTRESS_HZ.get(frequency_hz, frequency_hz)
        case = self.cases.pop(call.casualty, None)
        if case is None or (isinstance(case.call, dsc.DistressCancel) and isinstance(call, dsc.DistressAlert)):
            case = Case(call, voice_hz, now_utc)
        case.call, self.cases[call.casualty] = call, case
        if len(self.cases) > MOST_CASES:
            del self.cases[next(iter(self.cases))]
        return case

    def case_for(self, say: Say) -> Case:
        own = say.phrase in (Phrase.MAYDAY, Phrase.CANCEL)
        wanted = self.mmsi if own else say.casualty
        if found := [each for casualty, each in self.cases.items() if wanted in (None, casualty)]:
            return found[-1]
        raise Refused("send the DSC alert first" if own else "no such distress has been heard", CLAUSES[say.phrase])

    def words(self, phrase: Phrase, case: Case, now_utc: time) -> list[str]:
        call, name = case.call, self._name
        facts = {key: getattr(call, key) for key in ("nature", "position", "fix_time_utc", "mode", "band")}
        casualty = f"MMSI {call.casualty}" if call.casualty else "the vessel in distress"
        if phrase is Phrase.SEELONCE_MAYDAY:
            return ["MAYDAY", "ALL STATIONS", f"THIS IS {name}", "SEELONCE MAYDAY"]
        if phrase is Phrase.SEELONCE_FEENEE:
            everyone = ", ".join(["ALL STATIONS"] * 3)
            return ["MAYDAY", everyone, f"THIS IS {name}", f"time {now_utc:%H%M} UTC", casualty, "SEELONCE FEENEE"]
        if phrase is Phrase.RECEIVED_MAYDAY:
            is_relay = isinstance(call, dsc.DistressRelay) and call.sender != self.mmsi
            caller = f"MMSI {call.sender}" if is_relay else casualty
            return ["MAYDAY", caller, f"THIS IS {name}", "RECEIVED MAYDAY RELAY" if is_relay else "RECEIVED MAYDAY"]
        facts |= {"sender": self.mmsi, "irregular": True, "mode": dsc.Telecommand.TELEPHONY}
        spoken: dsc.Call = (
            dsc.DistressRelay(casualty=call.casualty, **facts)
            if phrase is Phrase.MAYDAY_RELAY
            else (dsc.DistressAlert if phrase is Phrase.MAYDAY else dsc.DistressCancel)(**facts)
        )
        blanks = ASSISTANCE | {"call sign <call sign>, ": "", "<time of the alert>": f"{case.alert_utc:%H%M}"}
        blanks |= {"<position>": "not known", "<the vessel in distress>": casualty, "<other useful information>": ""}
        lines = dsc.voice.script(spoken, name=name)
        for blank, filling in blanks.items():
            lines = [line.replace(blank, filling) for line in lines]
        return [line for line in lines if line]


def speaking_s(lines: list[str]) -> float:
    """Figures are spoken one by one."""
    words = " ".join(lines).split()
    return sum(DIGIT_S * len(word) if word[0].isdigit() else WORD_S for word in words)
