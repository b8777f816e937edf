"""The bench itself: it plays the other stations, and watches what the radio does."""

import math
from collections.abc import Callable, Sequence
from itertools import count

from maritime import dsc, modem
from maritime._support.untyped import Record
from maritime.bench.panels import EmulatedPanel, Panel, Person
from maritime.errors import InvalidValue, Unobservable
from maritime.identity import Mmsi
from maritime.modem import Reception
from maritime.procedures import Action
from maritime.protocols import Problem, Report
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
QUIET_S, REPORTING_S, SHOWING_S = PerBand(0.3, 2.3), PerBand(2.5, 4.5), PerBand(0.5, 3.0)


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
        self.radio, self.mmsi, self.equipment, self.band = radio, about.mmsi, about.equipment, radio.band
        self.panel = EmulatedPanel(emulator) if emulator else Person(ask) if ask else Panel()
        self.position: Position | None = None
        self.ended_s = 0.0  # when the bench's last transmission did
        self.evidence: Record = {}
        self._observations: dict[object, object] = {}
        self._transmissions: list[Reception] = []
        self._reports: list[Report | Problem] = []
        self._sent_s = self._latest_heard_s = -math.inf
        self._numbers, self._port_speaks = count(1), False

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
        self.wait(QUIET_S.on(self.band))
        self._transmissions, self._reports, self.position = [], [], None
        if "position" in self.radio.capabilities:
            self.feed_position(HOME_POSITION)

    def _settle(self) -> None:
        """An answer that is still to come would spoil the next case. An emulator is restarted instead."""

        def is_answered() -> bool:
            return self._latest_heard_s > self._sent_s

        if not isinstance(self.panel, EmulatedPanel):
            until_s = self._sent_s + AUTOMATIC_REPLY_S.on(self.band) + LATENCY_S.on(self.band)
            self.wait(until_s - self.radio.now_s, until=is_answered)

    def require(self, *capabilities: str) -> None:
        for each in set(capabilities) - self.radio.capabilities:
            raise Unobservable(f"the set-up has no '{each}'")

    def feed_position(self, position: Position) -> None:
        self.require("position")
        self.radio.feed_position(position)
        self.position = position
        self.wait(2.1)

    def wait(self, seconds: float, until: Callable[[], object] | None = None) -> None:
        end_s = self.radio.now_s + seconds
        if not self.radio.capabilities & {"receive", "reports"}:  # only a person watches
            self._workings.pause(seconds)
        while not (until and until()) and self.radio.now_s < end_s - 1e-9:
            for each in self.radio.listen(end_s - self.radio.now_s):
                if isinstance(each, Report | Problem):
                    self._reports.append(each)
                    self._port_speaks |= isinstance(each, Report)
                elif isinstance(each, Reception) and isinstance(each.call, dsc.Call) and each.call.sender == self.mmsi:
                    self._transmissions.append(each)
                    self._latest_heard_s = each.at

    def send(self, call: dsc.Call | dsc.Frame, *, attempt: bool = False) -> None:
        self.require("transmit")
        self.radio.send(call, attempt=attempt, wait=False)
        self._note_sent(may_alarm=getattr(call, "category", None) not in (dsc.Category.ROUTINE, dsc.Category.SAFETY))

    def send_bits(self, bits: Sequence[int]) -> None:
        self.require("transmit")
        self.send_audio(modem.modulate_bits(bits, band=self.band, rate=self.radio.rate))

    def send_audio(self, samples: Samples) -> None:
        self.require("transmit")
        self.radio.send_audio(samples)
        self._note_sent(may_alarm=True)

    def _note_sent(self, *, may_alarm: bool) -> None:
        self.ended_s = self._sent_s = self.radio.now_s - self._workings.about.tail_s
        self.panel.is_disturbed |= may_alarm

    def press(self, action: Action, instruction: str) -> None:
        """Have the action done at the radio's front panel; `instruction` says it to a person."""
        self.panel.press(action, instruction)
        self.ended_s = self.radio.now_s + (REACTION_S if isinstance(self.panel, Person) else 0)

    def next_transmission(self, within_s: float, kind: str | None = None) -> Reception | None:
        """The radio's next call, if it begins within some seconds of the bench's last call or request."""
        self.require("receive")

        def found() -> Reception | None:
            return next((each for each in self._transmissions if kind in (None, each.call.kind)), None)

        self.wait(self.ended_s + within_s + LATENCY_S.on(self.band) - self.radio.now_s, until=found)
        if (heard := found()) is None or self.began_s(heard) > self.ended_s + within_s:
            return None
        self._transmissions.remove(heard)
        return heard

    def began_s(self, heard: Reception) -> float:
        assert isinstance(heard.call, dsc.Call)
        return heard.at - dsc.frame(heard.call, band=self.band).dots / BAUD.on(self.band)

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
        if (shown := self.panel.shows(call)) is not None:
            return "its display showed the call" if shown else None
        is_test = getattr(call, "telecommand", None) is dsc.Telecommand.TEST and "receive" in self.radio.capabilities
        if is_test and (reply := self.next_transmission(AUTOMATIC_REPLY_S.on(self.band))):
            return f"it replied: {reply.call}"
        reportable = self._workings.about.reports == "all" or isinstance(call, dsc.DistressCall)
        if reportable and self._port_speaks:
            return None
        why = "its port has reported nothing so far" if reportable else "its port may report only distress"
        raise Unobservable(f"nothing shows whether the radio took the call: nobody reads its display, and {why}")


def observations_of(bench: Bench) -> dict[object, object]:
    """What was seen once, for several cases of a run to judge."""
    return bench._observations  # noqa: SLF001


def settle(bench: Bench) -> None:
    bench._settle()  # noqa: SLF001
