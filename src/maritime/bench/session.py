"""The bench itself: it plays the other stations, and watches what the radio does."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import count

from maritime import dsc, modem
from maritime._support.untyped import Record
from maritime.bench.panels import EmulatedPanel, Panel, Person
from maritime.bench.state import Postponed, Proof, Stage, State
from maritime.errors import InvalidValue, Unobservable
from maritime.identity import Mmsi
from maritime.modem import Reception
from maritime.procedures import Action
from maritime.protocols import Fix, Problem, Report
from maritime.radio import Radio
from maritime.radio._internal import workings_of
from maritime.signals import Samples
from maritime.spectrum import Band, Position
from maritime.spectrum._internal import BAUD, PerBand

HOME_POSITION = Position(50.460817, -3.525633)
REACTION_S = 60  # for a person to do as asked
AUTOMATIC_REPLY_S = PerBand(vhf=3, mf_hf=30)  # M.541 Annex 2, 2.2.4
LATENCY_S = PerBand(vhf=1.5, mf_hf=14)  # the length of a call, and the time to read it
# That a radio is given after a signal: to be done with it, to report it on its port, and to show it.
QUIET_S, REPORTING_S, SHOWING_S = PerBand(0.3, 2.3), PerBand(2.5, 4.5), PerBand(1.0, 4.0)
FEED_S, NEAR_DEGREES = 2.1, 0.03
ANSWERED: dict[object, Proof] = {
    dsc.Telecommand.TEST: Proof.ANSWERS_TEST,
    dsc.Telecommand.POSITION: Proof.ANSWERS_POSITION,
}


class Bench:
    """`mmsi` and `equipment` are the radio's; `coast` is an identity for the bench. `ask` puts a question to a person.

    A method raises `Unobservable` where the set-up cannot do or see what is wanted, and `AssertionError` where the
    radio does not do what is expected.
    """

    coast = Mmsi("002329999")

    def __init__(self, radio: Radio, *, ask: Callable[[str], str] | None = None) -> None:
        self._workings = workings_of(radio)
        about, emulator = self._workings.about, self._workings.parts.emulator
        if about.is_virtual and emulator is None:
            raise InvalidValue("virtual://ic-m802 is a transceiver to control; to test its DSC, use virtual://class-e")
        if not (about.mmsi and about.equipment and radio.band):
            raise InvalidValue(
                "the bench needs the radio's mmsi, class, and band or frequency; give them in its URL or file"
            )
        if emulator:
            emulator.is_attended = False  # the bench is its operator
        self.radio, self.mmsi, self.equipment, self.band = radio, about.mmsi, about.equipment, radio.band
        self.panel = EmulatedPanel(emulator) if emulator else Person(partial(self._asked, ask)) if ask else Panel()
        self.position: Position | None = None
        self.ended_s = 0.0  # when the bench's last transmission did
        self.evidence: Record = {}
        self._state = State()
        self._transmissions: list[Reception] = []
        self._reports: list[Report | Problem] = []
        self._sent_s = self._latest_heard_s = self._reset_s = -math.inf
        self._numbers, self._port_speaks = count(1), False

    def _asked(self, ask: Callable[[str], str], question: str) -> str:
        """The position feed and the listening go on meanwhile."""
        if not self._workings.parts.clock.is_real:
            return ask(question)
        answered = threading.Event()
        with ThreadPoolExecutor(1) as pool:
            watching = pool.submit(self._watch_until, answered)
            try:
                answer = ask(question)
            finally:
                answered.set()
        watching.result()
        return answer

    def _watch_until(self, answered: threading.Event) -> None:
        while not answered.is_set():
            self.wait(0.1)

    @property
    def on_vhf(self) -> bool:
        return self.band is Band.VHF

    def stranger(self) -> Mmsi:
        """A ship that the radio has not heard from."""
        return Mmsi.ship(227, 990_000 + next(self._numbers) % 10_000)

    def reset(self) -> None:
        """Back to standby, with nothing heard and the usual position."""
        self._settle()
        self.panel.reset()
        self.evidence = {}
        state = self._state
        self.wait(QUIET_S.on(self.band) + state.delay_s.value)
        self._transmissions, self._reports, self._reset_s = [], [], self.radio.now_s
        state.disturbances, state.others = [], []
        has_it = self.position == HOME_POSITION and not isinstance(self.panel, EmulatedPanel)
        if not state.is_survey and "position" in self.radio.capabilities and not has_it:
            self.feed_position(HOME_POSITION)
        state.relies_on_feed = False

    def _settle(self) -> None:
        """An answer that is still to come would spoil the next case. An emulator is restarted instead."""

        def is_answered() -> bool:
            return self._latest_heard_s > self._sent_s

        if not isinstance(self.panel, EmulatedPanel):
            until_s = self._sent_s + AUTOMATIC_REPLY_S.on(self.band) + LATENCY_S.on(self.band)
            self.wait(until_s - self.radio.now_s, until=is_answered)

    def require(self, *capabilities: str) -> None:
        self._state.relies_on_feed |= "position" in capabilities
        for each in set(capabilities) - self.radio.capabilities:
            raise Unobservable(f"the set-up has no '{each}'")

    def feed_position(self, position: Position) -> None:
        self.require("position")
        self.radio.feed_position(position)
        self.position = position
        self.wait(FEED_S)

    def wait(self, seconds: float, until: Callable[[], object] | None = None) -> None:
        end_s = self.radio.now_s + seconds
        if not self.radio.capabilities & {"receive", "reports"}:  # only a person watches
            self._workings.pause(seconds)
        while not (until and until()) and self.radio.now_s < end_s - 1e-9:
            for each in self.radio.listen(end_s - self.radio.now_s):
                self._note(each)

    def _note(self, heard: Reception | Report | Fix | Problem) -> None:
        state = self._state
        if isinstance(heard, Report | Problem):
            self._reports.append(heard)
            self._port_speaks |= isinstance(heard, Report)
        if isinstance(heard, Problem) and heard.line is None:  # of the port or the sound card, and not of a sentence
            state.disturbances.append(str(heard))
        if not (isinstance(heard, Reception) and isinstance(heard.call, dsc.Call)) or heard.at < self._reset_s:
            return
        if heard.call.sender != self.mmsi:
            state.others.append(heard)
            return
        self._transmissions.append(heard)
        self._latest_heard_s = heard.at
        if is_about(heard.call.position, self.position):
            state.proofs.add(Proof.TAKES_FEED)

    def send(self, call: dsc.Call | dsc.Frame, *, attempt: bool = False) -> None:
        may_alarm = getattr(call, "category", None) not in (dsc.Category.ROUTINE, dsc.Category.SAFETY)
        about = self._workings.about
        with self._sending(may_alarm=may_alarm):
            self.radio.send(call, attempt=attempt, wait=not (about.dummy_load or about.is_virtual))

    def send_bits(self, bits: Sequence[int]) -> None:
        self.require("transmit")
        self.send_audio(modem.modulate_bits(bits, band=self.band, rate=self.radio.rate))

    def send_audio(self, samples: Samples) -> None:
        with self._sending(may_alarm=True):
            self.radio.send_audio(samples)

    @contextmanager
    def _sending(self, *, may_alarm: bool) -> Iterator[None]:
        self.require("transmit")
        if may_alarm and self._state.stage is Stage.QUIET:
            raise Postponed
        self.panel.prepare()
        self.panel.is_disturbed |= may_alarm
        yield
        self.ended_s = self._sent_s = self.radio.now_s - self._workings.about.tail_s

    def press(self, action: Action, instruction: str) -> None:
        """Have the action done at the radio's front panel; `instruction` says it to a person."""
        self.panel.press(action, instruction)
        self.ended_s = self.radio.now_s + (REACTION_S if isinstance(self.panel, Person) else 0)

    def next_transmission(self, within_s: float, kind: str | None = None) -> Reception | None:
        """The radio's next call, if it begins within some seconds of the bench's last call or request."""
        self.require("receive")

        def found() -> Reception | None:
            return next((each for each in self._transmissions if kind in (None, each.call.kind)), None)

        delay_s = self._state.delay_s
        latest_s = self.ended_s + within_s + delay_s.uncertainty
        self.wait(latest_s + delay_s.value + LATENCY_S.on(self.band) - self.radio.now_s, until=found)
        if (heard := found()) is None or self.began_s(heard) > latest_s:
            return None
        self._transmissions.remove(heard)
        return heard

    def began_s(self, heard: Reception) -> float:
        """When its first dot left the radio, with the delay of the set-up taken out."""
        assert isinstance(heard.call, dsc.Call)
        return heard.at - self._state.delay_s.value - dsc.frame(heard.call, band=self.band).dots / BAUD.on(self.band)

    def expect(self, *, within_s: float, kind: str | None = None) -> dsc.Call:
        """The call that the radio sends next."""
        if (heard := self.next_transmission(within_s, kind)) is None or not isinstance(heard.call, dsc.Call):
            late = [f"it began one after {self.began_s(each) - self.ended_s:.1f} s" for each in self._transmissions]
            raise AssertionError(
                f"no {kind or 'call'} from the radio within {within_s:g} s" + "".join(f"; {each}" for each in late[:1])
            )
        return heard.call

    def transmissions(self, seconds: float) -> list[Reception]:
        """All that the radio has sent, once some more seconds have passed."""
        self.require("receive")
        self.wait(seconds + LATENCY_S.on(self.band))
        heard, self._transmissions, self.ended_s = self._transmissions, [], self.radio.now_s
        return heard

    def report_of(self, call: dsc.Call) -> Report | None:
        """What the radio's port has said of a call that was just sent."""

        def found() -> Report | None:
            reports = (each for each in self._reports if isinstance(each, Report))
            return next(
                (
                    each
                    for each in reports
                    if each.values.get("sender") == call.sender or each.values.get("to", 0) == call.to
                ),
                None,
            )

        self.wait(self.ended_s + REPORTING_S.on(self.band) - self.radio.now_s, until=found)
        return found()

    @property
    def port_problems(self) -> list[Problem]:
        return [each for each in self._reports if isinstance(each, Problem)]

    def sign_of(self, call: dsc.Call) -> str | None:
        """How the radio showed that it took a call that was just sent; None if it did not."""
        if "reports" in self.radio.capabilities and (report := self.report_of(call)):
            self._reports.remove(report)
            return f"its port reported: {report}"
        self.wait(self.ended_s + SHOWING_S.on(self.band) - self.radio.now_s)
        proof = ANSWERED.get(getattr(call, "telecommand", None)) if call.ack is dsc.Ack.REQUESTED else None
        always_answers = proof in self._state.proofs and not isinstance(self.panel, EmulatedPanel)
        if not always_answers and (shown := self.panel.shows(call)) is not None:
            return "its display showed the call" if shown else None
        may_answer = proof and "receive" in self.radio.capabilities
        if may_answer and (reply := self.next_transmission(AUTOMATIC_REPLY_S.on(self.band))):
            return f"it replied: {reply.call}"
        reports = self._workings.about.reports
        reportable = reports == "all" or (reports == "distress" and isinstance(call, dsc.DistressCall))
        if always_answers or (reportable and self._port_speaks):
            return None
        why = "its port has reported nothing so far" if reportable else "its port may report only distress"
        raise Unobservable(f"nothing shows whether the radio took the call: nobody reads its display, and {why}")


def is_about(position: Position | None, fed: Position | None) -> bool:
    """Whatever their signs: a radio that gets a hemisphere wrong has still had the feed."""
    if not (position and fed):
        return False
    return max(abs(abs(position.lat) - abs(fed.lat)), abs(abs(position.lon) - abs(fed.lon))) < NEAR_DEGREES


def state_of(bench: Bench) -> State:
    return bench._state  # noqa: SLF001


def settle(bench: Bench) -> None:
    bench._settle()  # noqa: SLF001


def send_quietly(bench: Bench, samples: Samples) -> None:
    """The audio of a call that sounds no alarm."""
    with bench._sending(may_alarm=False):  # noqa: SLF001
        bench.radio.send_audio(samples)
