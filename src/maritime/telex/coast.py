"""A ship's call to an automatic coast station (M.492-6 Annex 1, Appendix 1), with an emulated one."""

import re
from collections.abc import Callable, Generator, Iterator, Sequence
from datetime import datetime

from maritime.errors import InvalidValue
from maritime.telex import code
from maritime.telex.arq import OVER, Link, Path, Signals, State, work

END_OF_MESSAGE, LONGEST_MESSAGE = "KKKK", 20_000
# Note 2. Those after which the ship sends a message; and of them, those that take a number.
ADDRESSED = ("TLX", "TLXA", "DIRTLX", "MULTLX", "MULTLXA", "STS", "VBTLX", "FAX", "TEL", "DATA")
DELIVERED = (*ADDRESSED, "RDL", "TGM", "RTL", "POS", "FREQ", "SVC", "MAN", "MED", "OBS", "AMV")
ANSWERS = {
    "MSG": "NO MESSAGES ON HAND",
    "WX": "NO FORECAST: THIS STATION IS EMULATED",
    "NAV": "NO WARNINGS: THIS STATION IS EMULATED",
    "URG": "NO OPERATOR: THIS STATION IS EMULATED, AND NOBODY HAS BEEN ALERTED",
    "OPR": "NO OPERATOR: THIS STATION IS EMULATED",
    "TST": "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 1234567890",
    "TRF": "NO CHARGE",
    "INF": "NO DATABASE",
    "RTP": "NO MESSAGE IS HELD",
}
FACILITIES = sorted((*DELIVERED, *ANSWERS, "STA", "HELP", "BRK"))
REQUEST = re.compile(rf"\s*({'|'.join(sorted(FACILITIES, key=len, reverse=True))}) ?([0-9A-Z/]*)\+\s*")

Dialogue = Generator[str, str, None]  # yields what it says in each turn, and is sent the other's


class CoastStation:
    """`messages` are the (facility, address, text) that it has taken."""

    def __init__(self, answer_back: str, now: Callable[[], datetime]) -> None:
        self._answer_back, self._now = answer_back, now
        self.messages: list[tuple[str, str, str]] = []

    def dialogue(self) -> Dialogue:
        """The coast controls the exchange of answer-backs (note 1)."""
        yield ""
        ship = (yield f"\n{self._answer_back}\n{code.WHO_ARE_YOU}").removesuffix(OVER).strip()
        said = ""
        while True:
            request = REQUEST.fullmatch((yield f"{said}\nGA{OVER}").removesuffix(OVER))
            facility, address = request.groups() if request else ("", "")
            if facility == "BRK":
                return
            if facility == "RDL":
                facility, address = "DIRTLX", next((to for kind, to, _ in self.messages[::-1] if kind == "DIRTLX"), "")
            if facility in DELIVERED and (facility not in ADDRESSED or _is_address(facility, address)):
                text = (yield f"\nMOM\nMSG{OVER}").partition(END_OF_MESSAGE)[0].strip()
                self.messages.append((facility, address, text))
                said = f"\n{self._answer_back}\n{ship}\n{self._now():%d.%m.%y %H:%M} UTC\nREF {len(self.messages)}"
            else:
                said = f"\n{self._answer(facility, address)}"

    def _answer(self, facility: str, subject: str) -> str:
        if facility == "STA":
            held = [
                f"REF {n} {kind}{to} HELD"
                for n, (kind, to, _) in enumerate(self.messages, 1)
                if subject in ("", str(n))
            ]
            return "\n".join(held) or "NO MESSAGES"
        if facility == "HELP":
            number = "NUMBER" if subject in ADDRESSED else ""
            how = f"SEND {subject}{number}+" + (
                f", THEN THE MESSAGE AND {END_OF_MESSAGE}" if subject in DELIVERED else ""
            )
            return how if subject in FACILITIES else " ".join(FACILITIES)
        return ANSWERS.get(facility, "NP" if facility else "NA")  # F.60: no such party, and not admitted


def _is_address(facility: str, address: str) -> bool:
    pattern = (
        r"[0-9]+(/[0-9]+)+" if facility.startswith("MULTLX") else "[0-9]{5}|[0-9]{9}" if facility == "STS" else "[0-9]+"
    )
    return bool(re.fullmatch(pattern, address))


class ShipOperator:
    """Asks for each facility in turn, and sends the message to any that wants one."""

    def __init__(self, answer_back: str, requests: Sequence[str], message: str) -> None:
        self._answer_back, self._message = code.plain(answer_back), code.plain(message)
        self._requests = [f"{code.plain(each).rstrip('+')}+" for each in requests]
        for each in self._requests:
            if not (found := REQUEST.fullmatch(each)):
                raise InvalidValue(f"{each[:30]!r} is not a facility; they are {', '.join(FACILITIES)}")
            if found[1] in DELIVERED and not message.strip():
                raise InvalidValue(f"{found[1]} needs a message")
        said = f"{self._answer_back} {self._message}"
        if len(said) > LONGEST_MESSAGE or any(each in said for each in (OVER, END_OF_MESSAGE, code.WHO_ARE_YOU)):
            raise InvalidValue(
                f"a message has at most {LONGEST_MESSAGE:,} characters, and no {OVER} or {END_OF_MESSAGE}"
            )

    def dialogue(self) -> Dialogue:
        heard, requests = (yield OVER), [*self._requests, "BRK+"]
        while requests:
            if heard.endswith(code.WHO_ARE_YOU):
                heard = yield f"{self._answer_back}\n{OVER}"
            elif heard.endswith(f"MSG{OVER}"):
                heard = yield f"\n{self._message}\n{END_OF_MESSAGE}{OVER}"
            else:
                heard = yield f"\n{requests.pop(0)}{OVER}"


def converse(
    ends: tuple[Link, Link], dialogues: tuple[Dialogue, Dialogue], path: Path, show: Callable[[int, str], None]
) -> Iterator[tuple[Signals, Signals]]:
    """The cycles of a whole call. `show` is given the number of the end that spoke, and each turn as it was printed."""
    heard = ["", ""]
    for end, dialogue in zip(ends, dialogues, strict=True):
        end.write(next(dialogue))
    for cycle in work(*ends, path):
        yield cycle
        for number, (end, dialogue) in enumerate(zip(ends, dialogues, strict=True)):
            heard[number] += end.read()
            if heard[number].endswith((OVER, code.WHO_ARE_YOU)) and end.state is State.RECEIVING:
                show(1 - number, heard[number])
                try:
                    end.write(dialogue.send(heard[number]))
                except StopIteration:
                    end.close()
                heard[number] = ""
