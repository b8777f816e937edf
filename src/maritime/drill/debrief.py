"""What each trainee did, how soon, and what was asked of them."""

from collections.abc import Iterator

from maritime._support.untyped import Record
from maritime.identity import Mmsi
from maritime.procedures import Breach, Phrase
from maritime.procedures._internal import CLAUSES, Event, EventKind

# A prompt for speech suggests no action, so it is known by its words.
SPEECH_ASKED = {
    "RECEIVED MAYDAY": Phrase.RECEIVED_MAYDAY,
    "MAYDAY call": Phrase.MAYDAY,
    "Cancel the alert by voice": Phrase.CANCEL,
    "Cancel it by voice": Phrase.CANCEL,
    "Relay to one by voice": Phrase.MAYDAY_RELAY,
}
TASK_CLAUSES = {"distress": "M.541 A3-1.1", "cancel": "M.541 A3-1.7", "relay": "M.541 A3-1.4"}


def debrief(mmsi: Mmsi, events: list[Event], from_s: float, breaches: list[Breach]) -> list[Record]:
    """From a station's own events. Each row has `t`, `asked`, `clause`, `did`, `after_s` and `verdict`."""
    rows = list(_rows([each for each in events if each.t >= from_s]))
    own = (each for each in breaches if str(each.station) == str(mmsi) and each.t >= from_s)
    rows += [_row(each.t, each.text, each.clause, "", None, "breach") for each in own]
    return sorted(rows, key=lambda row: row["t"])


def is_said(prompt_text: str, events: list[Event]) -> bool:
    """Whether a prompt asks for speech that has been given since. A radio cannot know, and goes on showing it."""
    phrase = _phrase_asked(prompt_text)
    for event in reversed(events if phrase else []):
        if event.event is EventKind.SPOKEN and event.details["phrase"] == phrase:
            return True
        if event.event is EventKind.PROMPT and event.text == prompt_text:
            break
    return False


def _phrase_asked(prompt_text: str) -> Phrase | None:
    return next((phrase for words, phrase in SPEECH_ASKED.items() if words in prompt_text), None)


def _row(t: float, asked: str, clause: str, did: str, after_s: float | None, verdict: str) -> Record:
    return {"t": t, "asked": asked, "clause": clause, "did": did, "after_s": after_s, "verdict": verdict}


def _wanted(prompt: Event) -> str | None:
    phrase = _phrase_asked(prompt.text)
    return prompt.details.get("task") or prompt.details.get("suggestion") or (phrase and f"say {phrase}")


def _deed(event: Event) -> str | None:
    if event.event is EventKind.SPOKEN:
        return f"say {event.details['phrase']}"
    return event.details["do"] if event.event is EventKind.ACTION and event.details["do"] != "say" else None


def _rows(events: list[Event]) -> Iterator[Record]:
    waiting: dict[str, tuple[str, Event]] = {}  # by its words, as a prompt may come again
    for event in events:
        if event.event is EventKind.PROMPT and (wanted := _wanted(event)):
            waiting.setdefault(event.text, (wanted, event))
        elif event.event is EventKind.REFUSED:
            name, _, why = event.text.partition(": ")
            yield _row(event.t, why, event.details["clause"], f"tried to {name}", None, "refused")
        elif deed := _deed(event):
            did = deed.replace("_", " ")
            if text := next((text for text, (wanted, _) in waiting.items() if wanted == deed), None):
                asked = waiting.pop(text)[1]
                yield _row(asked.t, text, _clause(asked), did, round(event.t - asked.t), "done")
            else:
                clause = CLAUSES[Phrase(event.details["phrase"])] if event.event is EventKind.SPOKEN else ""
                yield _row(event.t, "", clause, did, None, "own choice")
    for text, (_, asked) in waiting.items():
        yield _row(asked.t, text, _clause(asked), "", None, "not done")


def _clause(prompt: Event) -> str:
    return str(prompt.details.get("clause") or TASK_CLAUSES.get(prompt.details.get("task", ""), ""))
