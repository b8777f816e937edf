"""Mode A, with no I/O. The text of M.625 was not at hand; docs/telex.md says what rests on other readings of it."""

from collections import deque
from collections.abc import Callable, Iterator
from enum import StrEnum, auto
from random import Random

from maritime.errors import InvalidValue
from maritime.identity import Mmsi
from maritime.identity._internal import check_sums, identity_of, signals_of
from maritime.telex import code
from maritime.telex.code import ALPHA, BETA, CS1, CS2, CS3, CS4, CS5, RQ

Signals = tuple[int | None, ...]  # of one station in one cycle; None is one that is mutilated

CYCLE_S, BLOCK = 0.45, 3
MOST_REPETITIONS, MOST_CALLING_CYCLES, MOST_ENDS = 32, 128, 4
REPEAT, CHANGE_OVER, END = (RQ,) * BLOCK, (BETA, ALPHA, BETA), (ALPHA,) * BLOCK
OVER = "+?"
SEVEN = 7


class State(StrEnum):
    STANDBY = auto()
    CALLING = auto()  # or, for the slave, waiting to be called again
    IDENTIFYING = auto()
    SENDING = auto()
    TURNING = auto()  # it has sent the block that hands the link over
    RECEIVING = auto()
    ENDED = auto()
    FAILED = auto()


def _blocks(letters: str, filler: int) -> list[Signals]:
    x = [code.AS_LETTER[each] for each in letters]
    if len(x) == SEVEN:
        return [(x[0], filler, x[1]), (filler, x[2], x[3]), (x[4], x[5], x[6])]
    return [(x[0], filler, x[1]), (x[2], x[3], filler)]


class Link:
    """One end of a link. Call `step` once in each cycle of 450 ms, with what was heard since the last.

    It waits to be called as `own`, an MMSI or a number of 4 or 5 digits; or calls `to`. Text that ends in +? hands
    the link over. `peer` is the other end's identity, once that is known.
    """

    def __init__(self, own: Mmsi | str, *, to: Mmsi | str | None = None) -> None:
        self._own, self._called, self._is_master = signals_of(own), signals_of(to or own), to is not None
        if len(self._called) == SEVEN > len(self._own):
            raise InvalidValue("to call with seven signals, a station needs an MMSI of its own")
        self.peer = None if to is None else str(to)
        self.state = State.CALLING if to else State.STANDBY
        self._resumed = State.SENDING if to else State.RECEIVING  # what follows the call, or rephasing
        self._call, self._was_connected, self._has_turned = _blocks(self._called, RQ), False, False
        self._seen: dict[int, Signals] = {}  # of the call's blocks, and then of the identification's
        self._previous: Signals = ()
        self._printer, self._queue = code.Printer(), deque[int]()
        self._block: Signals = ()  # that awaits its acknowledgement
        self._control: int | None = None if to else CS1  # the latest: heard when sending, and sent when receiving
        self._stalled, self._is_closing, self._wants_link, self._printed, self._tail = 0, False, False, "", ""

    def write(self, text: str) -> None:
        """Each text begins with a shift, as a teleprinter's own sending may have moved it since."""
        self._queue += code.Keyboard().signals(code.plain(text))

    def read(self) -> str:
        """What has been printed since the last time."""
        printed, self._printed = self._printed, ""
        return printed

    def break_in(self) -> None:
        """Take the link over after the next good block."""
        self._wants_link = True

    def close(self) -> None:
        """End it, once all that was written has been acknowledged."""
        self._is_closing = True

    def step(self, heard: Signals) -> Signals:
        """Returns what to send."""
        heard = heard if all(each in code.SIGNALS for each in heard) else ()
        self._stalled += 1
        if self.state in (State.ENDED, State.FAILED):
            return (self._control,) if heard == END and self.state is State.ENDED else ()
        if self.state in (State.STANDBY, State.CALLING, State.IDENTIFYING):
            return self._connect(heard)
        if not self._is_master and len(self._called) == SEVEN and heard in self._call:
            self._rephase()
            return self._connect(heard)
        sent = self._in_traffic(heard)
        if self._stalled >= MOST_REPETITIONS:
            self._rephase()
        return sent

    def _enter(self, state: State) -> None:
        self.state, self._stalled, self._seen = state, 0, {}

    def _rephase(self) -> None:
        """Each end keeps its place, so nothing is lost or doubled."""
        self._resumed = self.state
        self._enter(State.CALLING)

    def _resume(self, heard: Signals) -> Signals:
        self._enter(self._resumed)
        self._was_connected = True
        return self._in_traffic(heard)

    def _connect(self, heard: Signals) -> Signals:
        # The slave waits twice as long, as the master may be the later to notice.
        patience = MOST_REPETITIONS * (1 if self._is_master else 2) if self._was_connected else MOST_CALLING_CYCLES
        if self.state is not State.STANDBY and self._stalled > patience:
            self._enter(State.FAILED if self._is_master or self._was_connected else State.STANDBY)
            return ()
        if self._is_master:
            return self._identify(heard) if self.state is State.IDENTIFYING else self._calls(heard)
        return self._answer_identity(heard) if self.state is State.IDENTIFYING else self._answer_call(heard)

    def _calls(self, heard: Signals) -> Signals:
        previous, self._previous = self._previous, heard or self._previous
        if len(self._called) == SEVEN:
            if heard == (CS5 if self._was_connected else CS4,) or (heard == (CS4,) and self._control is None):
                self._enter(State.IDENTIFYING)
                return self._identify(())
        elif heard and (self._was_connected or (heard == previous and heard in ((CS1,), (CS2,)))):
            return self._resume(heard)
        return self._call[(self._stalled - 1) % len(self._call)]

    def _identify(self, heard: Signals) -> Signals:
        """Each block is answered with a check sum of the called station's own identity."""
        blocks, sums = _blocks(self._own, ALPHA), [code.AS_LETTER[each] for each in check_sums(self._called)]
        if len(self._seen) == len(blocks):
            return self._resume(heard) if heard else REPEAT
        if heard == (sums[len(self._seen)],):
            self._seen[len(self._seen)], self._stalled = heard, 0
        return (*blocks, REPEAT)[len(self._seen)]

    def _answer_call(self, heard: Signals) -> Signals:
        if heard not in self._call:
            return ()
        self._seen[self._call.index(heard)] = heard
        if len(self._seen) < len(self._call):
            return ()
        if len(self._called) < SEVEN:
            return self._resume(())
        self._enter(State.IDENTIFYING)
        return self._answer_identity(heard)

    def _answer_identity(self, heard: Signals) -> Signals:
        if len(heard) != BLOCK:
            return ()
        if heard == REPEAT:
            return self._accept_identity()
        if RQ in heard or (heard in self._call and 1 not in self._seen):
            return (CS5 if self._was_connected else CS4,)
        number = 0 if heard[1] == ALPHA else 1 if heard[0] == ALPHA else 2
        self._seen[number], self._stalled = heard, 0
        return (code.AS_LETTER[check_sums(self._own)[number]],)

    def _accept_identity(self) -> Signals:
        letters = (code.LETTER.get(each or 0, "") for number in sorted(self._seen) for each in self._seen[number])
        caller = identity_of("".join(letters)) if len(self._seen) == BLOCK else None
        if caller is None or (self._was_connected and caller != self.peer):  # another station may not take a link over
            return ()
        self.peer = caller
        return self._resume(())

    def _in_traffic(self, heard: Signals) -> Signals:
        if self.state is State.RECEIVING:
            return self._receive(heard)
        if self.state is State.SENDING:
            return self._send(heard)
        if heard != (REPEAT if self._is_master else (RQ,)):
            return CHANGE_OVER
        self._enter(State.RECEIVING)
        self._control = CS1
        return (CS1,)

    def _send(self, heard: Signals) -> Signals:
        if heard == (CS3,) and self._block:
            self._block = ()
            self._enter(State.TURNING)
            return CHANGE_OVER
        if heard in ((CS1,), (CS2,)) and heard != (self._control,):
            if self._block == END:
                self._enter(State.ENDED)
                return ()
            self._control, self._block, self._stalled = heard[0], self._next_block(), 0
            return self._block
        if self._block == END and self._stalled > MOST_ENDS:
            self._enter(State.ENDED)
            return ()
        if heard in ((CS1,), (CS2,)) or self._block == END:
            return self._block
        return (RQ,) if self._is_master and self._control is None and self._has_turned else REPEAT

    def _next_block(self) -> Signals:
        if not self._queue and self._is_closing:
            return END
        block = [self._queue.popleft() if self._queue else BETA for _ in range(BLOCK)]
        if self._is_master and tuple(block) == self._call[-1]:  # the slave would take it for a call
            self._queue.appendleft(block.pop())
            block.append(BETA)
        return tuple(block)

    def _receive(self, heard: Signals) -> Signals:
        if self._control == CS3:
            if heard != CHANGE_OVER:
                return (CS3,)
            self._enter(State.SENDING)
            self._control, self._wants_link, self._has_turned = None, False, True
            return self._send(())
        if len(heard) == BLOCK and RQ not in heard and heard != CHANGE_OVER:
            self._control, self._stalled = CS2 if self._control == CS1 else CS1, 0
            self._printed += (text := self._printer.text(heard))
            latest, self._tail = self._tail + text, (self._tail + text)[-1:]
            if heard == END:
                self._enter(State.ENDED)
            elif self._wants_link or OVER in latest or code.WHO_ARE_YOU in text:
                self._control = CS3
        return (self._control,)


Path = Callable[[Signals], Signals]


def spoiling(share: float, chance: Random) -> Path:
    """A path that loses a share of what is sent, or mutilates one of its signals."""

    def path(signals: Signals) -> Signals:
        if not signals or chance.random() >= share:
            return signals
        place = chance.randrange(len(signals))
        return chance.choice([(), (*signals[:place], None, *signals[place + 1 :])])

    return path


def work(master: Link, slave: Link, path: Path) -> Iterator[tuple[Signals, Signals]]:
    """What each sends in each cycle, until the master stops."""
    answer: Signals = ()
    while master.state not in (State.ENDED, State.FAILED):
        sent = master.step(path(answer))
        answer = slave.step(path(sent))
        yield sent, answer
