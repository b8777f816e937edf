"""Commands that tune and key a radio: the FSI sentence, Icom's $PICOA, and Hamlib's rigctld."""

from contextlib import suppress
from typing import NamedTuple

from maritime.errors import InvalidValue
from maritime.identity._internal import is_digits
from maritime.protocols.sentences import Sentence
from maritime.spectrum import Band
from maritime.spectrum._internal import plans

COMPUTER_ID, ANY_RADIO_ID = "90", "00"
ICOM_IDS = {"ic-m710": "01", "ic-m700pro": "02", "ic-m802": "08", "ic-m803": "20"}
RIGCTLD_ERRORS = {1: "bad argument", 4: "not implemented", 5: "time-out", 6: "I/O error", 8: "protocol error"}
RIGCTLD_ERRORS |= {9: "refused by the radio", 11: "not available"}
RIGCTLD_REFUSALS = {RIGCTLD_ERRORS[code] for code in (1, 4, 11)}  # after which nothing was done
RIGCTLD_VFO_QUESTION = b"\\chk_vfo\n"


class Fsi(NamedTuple):
    """Where a radio transmits and receives. With nothing in it, it asks for those; `is_report` marks the answer."""

    tx_hz: int | None = None
    rx_hz: int | None = None
    mode: str = ""  # m for J3E, d for FM
    is_report: bool = False

    def to_sentence(self, talker: str) -> Sentence:
        status = ("R",) if self.is_report else ()  # older radios take only four fields
        power = "0" if self.mode else ""  # standby: tuning must not key
        return Sentence(f"{talker}FSI", (_fsi_digits(self.tx_hz), _fsi_digits(self.rx_hz), self.mode, power, *status))

    @classmethod
    def of(cls, sentence: Sentence) -> "Fsi":
        tx, rx, mode, _, status = (*sentence.fields, *[""] * 5)[:5]
        rx_hz = _fsi_hz(rx or tx, ship=False)
        return cls(_fsi_hz(tx, ship=True), rx_hz, mode, status == "R" or (not status and sentence.address[:2] != "CC"))


def _fsi_digits(hz: int | None) -> str:
    if hz is None:
        return ""
    if Band.of(hz) is not Band.VHF and hz % 100 == 0:
        return f"{hz // 100:06d}"
    for channel in plans.channels_at(hz, plan="vhf"):
        if channel.ship_hz == channel.coast_hz:
            return f"90{int(channel.name):04d}"
    raise InvalidValue(f"FSI cannot name {hz:,} Hz; it has steps of 100 Hz, and VHF channels")


def _fsi_hz(digits: str, *, ship: bool) -> int | None:
    if is_digits(digits, 6) and digits[0] in "012":
        return int(digits) * 100
    if is_digits(digits, 6) and digits[0] in "39":
        with suppress(InvalidValue):
            channel = plans.channel(int(digits[1:]), plan="hf" if digits[0] == "3" else "vhf")
            return channel.ship_hz if ship else channel.coast_hz
    return None


class Picoa(NamedTuple):
    """A command without a value is a query. The answer swaps the two IDs."""

    sender: str
    to: str
    command: str
    value: str | None = None

    def to_sentence(self) -> Sentence:
        return Sentence("PICOA", tuple(each for each in self if each is not None))

    @classmethod
    def of(cls, sentence: Sentence) -> "Picoa | None":
        has_command = len(sentence.fields) > cls._fields.index("command")
        return cls(*sentence.fields[: len(cls._fields)]) if sentence.address == "PICOA" and has_command else None


def rigctld_request(*words: object) -> bytes:
    """In the extended form, whose answer always ends in an RPRT line."""
    return f"+{' '.join(map(str, words))}\n".encode()


def rigctld_wants_vfo(received: bytes) -> bool | None:
    """None until the answer is whole. Versions write it as 1, ChkVFO: 1 or CHKVFO 1; any error means no."""
    line, ended, _ = received.lstrip().partition(b"\n")
    return not line.startswith(b"RPRT") and line.strip().endswith(b"1") if ended else None


def rigctld_answer(received: bytes) -> tuple[str | None, dict[str, str]] | None:
    """The error, if any, and the values by name; or None until the answer is whole."""
    lines = received.decode("latin-1").split("\n")[:-1]
    for index, line in enumerate(lines):
        if line.startswith("RPRT "):
            code = line[5:].strip().lstrip("-")
            error = (
                None
                if code == "0"
                else next((words for number, words in RIGCTLD_ERRORS.items() if str(number) == code), line[:40])
            )
            return error, {name: value.strip() for name, _, value in (each.partition(":") for each in lines[:index])}
    return None
