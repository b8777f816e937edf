"""Cases for a NAVTEX receiver. It is watched through its NRX sentences, or else by a person."""

import re
from collections.abc import Callable, Iterable, Iterator
from difflib import SequenceMatcher
from fnmatch import fnmatch
from itertools import count
from string import ascii_uppercase

import numpy as np

from maritime.bench.cases.case import demand
from maritime.bench.runner import Result
from maritime.bench.set_up import Finding, Status
from maritime.errors import InvalidValue, RadioError, Unobservable
from maritime.protocols import Problem, Sentence
from maritime.radio import Radio
from maritime.radio._internal import Link, Setting, StillKeyed, broadcast, workings_of
from maritime.signals import Verdict, add_white_noise
from maritime.telex import NavtexMessage
from maritime.telex._internal import COMPULSORY, broadcast_of, code, keyed, nrx

STATION, OTHER_STATION, OPTIONAL_SUBJECT, PLAIN_SUBJECT = "K", "M", "F", "E"
TEXT = """THIS IS A TEST OF A RECEIVER ON A BENCH
THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG
PACK MY BOX WITH FIVE DOZEN JUGS"""
NO_SIGNAL, PRINTING_S = 0b0010100, 5
SENSITIVITY_DBM, SENSITIVITY_EBN0_DB, MOST_WRONG = -107, 12, 0.04
ALARM_ID = "003"  # search and rescue, in the ALR sentence
IMO, M540 = "IMO NAVTEX Manual", "M.540 Annex II, 3"


class NavtexBench:
    def __init__(self, radio: Radio, ask: Callable[[str], str] | None = None) -> None:
        radio.require_dummy_load()
        self.radio, self._ask, (about, self.parts, *_) = radio, ask, workings_of(radio)
        self._link = self.parts.reports if isinstance(self.parts.reports, Link) and about.reports != "none" else None
        # A receiver remembers what it has printed, so each run begins at a serial of its own.
        self._serials = count(0 if about.is_virtual else 25 * int(radio.utc.timestamp() // 1800))
        self.sentences: list[Sentence] = []
        self.troubles: list[str] = []

    def new_id(self, subject: str = PLAIN_SUBJECT, station: str = STATION) -> str:
        return f"{station}{subject}{next(self._serials) % 99 + 1:02d}"

    def select(self, stations: str = ascii_uppercase, subjects: str = ascii_uppercase) -> None:
        masks = [
            f"{sum(1 << ascii_uppercase.index(each) for each in set(letters)):08X}" for letters in (stations, subjects)
        ]
        if self.parts.position and self._link:
            index = (
                nrx.FREQUENCIES_HZ.index(self.radio.frequency_hz)
                if self.radio.frequency_hz in nrx.FREQUENCIES_HZ
                else 2
            )
            self.parts.position.write(Sentence("INNRM", ("2", str(index), *masks, "C")).to_bytes())
        if self._ask:
            off = [", ".join(sorted(set(ascii_uppercase) - set(each))) or "none" for each in (stations, subjects)]
            self._ask(f"Try to switch off these stations: {off[0]}; and subjects: {off[1]}. Then press Enter. ")
        elif not (self.parts.position and self._link):
            raise Unobservable("nobody is there to select stations and subjects")

    def send(self, identity: str, *, lost: Iterable[int] = (), ebn0_db: float | None = None) -> NavtexMessage | None:
        """What it prints. `lost` counts signals from the first of ZCZC, to be sent as no signal in either copy."""
        slots = broadcast_of([(identity, TEXT)])
        first = slots.index(code.AS_LETTER["Z"])
        for each in lost:
            slots[first + 2 * each] = slots[first + 2 * each + code.REPEAT_SLOTS] = NO_SIGNAL
        audio = keyed(slots, rate=self.radio.rate)
        if ebn0_db is not None:
            audio = add_white_noise(audio, ebn0_db=ebn0_db, baud=code.BAUD, rate=self.radio.rate)
            audio = 0.2 * audio / audio.std()
        if self._link:
            self._link.sentences.clear()
        broadcast(self.radio, audio)
        workings_of(self.radio).pause(PRINTING_S)
        if self._link is None:
            return self._read_by_person(identity)
        self.troubles += [str(each) for each in self.radio.listen(0) if isinstance(each, Problem)]
        self.sentences, assembler = list(self._link.sentences), nrx.Assembler()
        printed = [message for each in self.sentences for message in assembler.add(each)] + assembler.flush()
        return printed[-1] if printed else None

    def _read_by_person(self, identity: str) -> NavtexMessage | None:
        answer = (
            self._ask(f"Has it shown {identity} anew? Type n, or how many * it has: ").strip().lower()
            if self._ask
            else ""
        )
        if not re.fullmatch("n|[0-9]{1,3}", answer):
            raise Unobservable("nobody read the receiver's display, and no port gives its messages")
        return (
            None
            if answer == "n"
            else NavtexMessage(id=identity, text=code.LOST * int(answer) + TEXT[int(answer) :], complete=True)
        )

    def has_alarmed(self) -> bool:
        if any(each.type == "ALR" and each.fields[1:3] == (ALARM_ID, "A") for each in self.sentences):
            return True
        if self._ask:
            return self._ask("Did its alarm sound? [y/n] ").strip().lower().startswith("y")
        if not workings_of(self.radio).about.is_virtual:
            raise Unobservable("nobody is there to hear the alarm, and its port gave no ALR sentence")
        return False


def _printed(message: NavtexMessage | None, identity: str) -> NavtexMessage:
    if message is None:
        raise AssertionError(f"it did not print {identity}")
    return message


def _clean(bench: NavtexBench) -> str:
    message = _printed(bench.send(identity := bench.new_id()), identity)
    return demand(
        message.id == identity and TEXT.split() == message.text.split(),
        f"{message.id}: {' / '.join(message.text[:200].splitlines())}",
    )


def _refused(bench: NavtexBench, identity: str, **selection: str) -> str:
    bench.select(**selection)
    try:
        printed = bench.send(identity)
    finally:
        bench.select()
    return demand(printed is None, f"it {'printed' if printed else 'left out'} {identity}")


def _station(bench: NavtexBench) -> str:
    return _refused(bench, bench.new_id(station=OTHER_STATION), stations=ascii_uppercase.replace(OTHER_STATION, ""))


def _subject(bench: NavtexBench) -> str:
    return _refused(bench, bench.new_id(OPTIONAL_SUBJECT), subjects=ascii_uppercase.replace(OPTIONAL_SUBJECT, ""))


def _compulsory(bench: NavtexBench) -> str:
    bench.select(subjects="".join(sorted(set(ascii_uppercase) - set(COMPULSORY))))
    try:
        missed = [each for each in COMPULSORY if bench.send(bench.new_id(each)) is None]
    finally:
        bench.select()
    return demand(not missed, f"it left out {', '.join(missed) or 'none of them'}")


def _repeat(bench: NavtexBench) -> str:
    _printed(bench.send(identity := bench.new_id()), identity)
    return demand((again := bench.send(identity)) is None, f"it printed {identity} {'twice' if again else 'once'}")


def _serial_00(bench: NavtexBench) -> str:
    times = sum(bench.send(f"{STATION}B00") is not None for _ in range(2))
    return demand(times == 2, f"it printed {times} of 2")  # noqa: PLR2004


def _marks(bench: NavtexBench) -> str:
    marks = _printed(bench.send(identity := bench.new_id(), lost=[30, 60]), identity).text.count(code.LOST)
    return demand(marks >= 2, f"{marks} marks for 2 lost characters")  # noqa: PLR2004


def _header(bench: NavtexBench) -> str:
    printed = bench.send(bench.new_id(), lost=[6])
    return demand(printed is None, f"it {'printed it' if printed else 'left it out'}")


def _better_copy(bench: NavtexBench) -> str:
    bench.send(identity := bench.new_id(), lost=range(20, 110, 9))
    return demand(again := bench.send(identity), f"it {'printed' if again else 'left out'} the clean repeat")


def _alarm(bench: NavtexBench) -> str:
    _printed(bench.send(identity := bench.new_id("D")), identity)
    return demand(sounded := bench.has_alarmed(), f"the alarm {'sounded' if sounded else 'did not sound'}")


def _sensitivity(bench: NavtexBench) -> str:
    source = bench.parts.source if bench.parts.source and not bench.parts.source.why_uncalibrated() else None
    if source and not source.range_dbm[0] <= SENSITIVITY_DBM <= source.range_dbm[1]:
        raise Unobservable(f"the source cannot give {SENSITIVITY_DBM} dBm")
    try:
        if source:
            source.setting = Setting(SENSITIVITY_DBM)
        printed = [bench.send(bench.new_id(), ebn0_db=None if source else SENSITIVITY_EBN0_DB) for _ in range(3)]
    finally:
        if source:
            source.setting = Setting()
    wrong = float(
        np.median(
            [1 - SequenceMatcher(None, TEXT, each.text, autojunk=False).ratio() if each else 1 for each in printed]
        )
    )
    level = f"{SENSITIVITY_DBM} dBm" if source else f"{SENSITIVITY_EBN0_DB} dB Eb/N0"
    return demand(wrong <= MOST_WRONG, f"{wrong:.0%} of characters wrong at {level}")


CASES: dict[str, tuple[str, str, Callable[[NavtexBench], str]]] = {
    "navtex.message": ("M.540 Annex II", "Prints a message as it was sent.", _clean),
    "navtex.station": (IMO, "Leaves out a station that is switched off.", _station),
    "navtex.subject": (IMO, "Leaves out a subject that is switched off.", _subject),
    "navtex.compulsory": (IMO, "Prints subjects A, B, D and L whatever is selected.", _compulsory),
    "navtex.repeat": (IMO, "Prints a message only once.", _repeat),
    "navtex.serial-00": (IMO, "Always prints serial 00.", _serial_00),
    "navtex.marks": (IMO, "Marks each lost character with *.", _marks),
    "navtex.header": (M540, "Leaves out a message whose identity is damaged.", _header),
    "navtex.better-copy": (IMO, "Prints the repeat of a message that had over 4 % of errors.", _better_copy),
    "navtex.alarm": (IMO, "Sounds its alarm for search and rescue.", _alarm),
    "navtex.sensitivity": (
        IMO,
        f"Has at most 4 % of errors at {SENSITIVITY_DBM} dBm or {SENSITIVITY_EBN0_DB} dB Eb/N0 (our own limits).",
        _sensitivity,
    ),
}
SURVEYED = ("navtex.message", "navtex.sensitivity")


def names_for(patterns: Iterable[str]) -> list[str]:
    for pattern in (patterns := list(patterns)):
        if not any(fnmatch(name, pattern) or pattern == "navtex" for name in CASES):
            raise InvalidValue(f"no case for this receiver matches {pattern!r}; --list shows them")
    return [name for name in CASES if not patterns or any(fnmatch(name, each) or each == "navtex" for each in patterns)]


def check_set_up(bench: NavtexBench) -> Finding:
    try:
        if any(bench.send(bench.new_id()) for _ in range(2)):
            return Finding("navtex", Status.OK, "the receiver printed a known-good message")
    except Unobservable as why:
        return Finding("navtex", Status.UNCHECKED, str(why))
    remedy = f"Check the cable, frequency and port; and select station {STATION} and subject {PLAIN_SUBJECT}"
    return Finding("navtex", Status.FAULT, "the receiver printed no known-good message", remedy)


def results(bench: NavtexBench, names: Iterable[str]) -> Iterator[Result]:
    """A failure stands only if the receiver then prints a known-good message."""
    for name in names:
        (clause, expected, check), start_s, bench.troubles = CASES[name], bench.radio.now_s, []
        try:
            verdict, seen = Verdict.PASS, check(bench)
        except AssertionError as failure:
            verdict, seen = Verdict.FAIL, str(failure)
        except StillKeyed:
            raise
        except (Unobservable, RadioError) as why:
            verdict, seen = Verdict.SKIP, str(why)
        if bench.troubles:
            verdict, seen = Verdict.SKIP, f"the set-up disturbed it: {bench.troubles[0]}"
        elif verdict is Verdict.FAIL and check_set_up(bench).status is not Status.OK:
            verdict, seen = (
                Verdict.SKIP,
                f"not judged, as no known-good message was printed afterwards. What was seen: {seen}",
            )
        yield Result(
            case=name,
            clause=clause,
            verdict=verdict,
            expected=expected,
            seen=seen,
            duration_s=round(bench.radio.now_s - start_s, 2),
        )
