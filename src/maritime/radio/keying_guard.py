"""Push-to-talk: the ways of doing it, and the guard that always lets go."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from maritime.errors import RadioError
from maritime.radio.drivers.ports import Port
from maritime.radio.parts import NotKeyed, Ptt
from maritime.radio.stopping import before_stopping


class LinePtt(Ptt):
    """RTS or DTR: raised to transmit, or lowered if `inverted`."""

    def __init__(self, port: Port, line: str, *, inverted: bool = False) -> None:
        self._port, self._line, self._inverted = port, line, inverted
        self.key(False)  # a port without the line is refused now, and not halfway through a call

    def key(self, on: bool) -> None:
        self._port.set_line(self._line, on != self._inverted)


class Cm108Ptt(Ptt):
    """A GPIO pin of a CM108 sound chip, through its hidraw device."""

    def __init__(self, device: str, gpio: int) -> None:
        self._device, self._mask = Path(device), 1 << (gpio - 1)
        self.key(False)

    def key(self, on: bool) -> None:
        levels = self._mask if on else 0
        try:
            with self._device.open("r+b", buffering=0) as file:
                file.write(bytes([0, 0, levels, self._mask, 0]))
        except OSError as problem:
            raise RadioError(f"{self._device}: {problem.strerror}; a udev rule may be needed to reach it") from None


class NoPtt(Ptt):
    """For a signal generator, or a radio that keys on sound."""

    def key(self, on: bool) -> None:
        pass


class Cut:
    """Why a transmission was cut short, if it was."""

    reason: str | None = None


@contextmanager
def keyed(ptt: Ptt, limit_s: float) -> Iterator[Cut]:
    """Holds PTT for the block. It drops on any exception, at the limit, and before the process ends or is suspended.

    The block must end once the cut has a reason, which is then raised.
    """
    cut = Cut()

    def bite() -> None:
        cut.reason = "the audio did not finish in time, so the watchdog released PTT"
        with suppress(RadioError):  # the block's end tries again, and reports
            ptt.drop()

    def interrupt() -> None:
        cut.reason = "the process was suspended, so PTT was released and the call was cut short"
        ptt.drop()

    with ExitStack() as undo:
        undo.enter_context(before_stopping(interrupt))
        watchdog = threading.Timer(limit_s, bite)
        watchdog.daemon = True
        watchdog.start()
        undo.callback(watchdog.cancel)
        may_be_keyed = True
        try:
            ptt.key(True)
            yield cut
        except NotKeyed:
            may_be_keyed = False
            raise
        finally:
            _let_go(ptt, may_be_keyed)
    if cut.reason:
        raise RadioError(cut.reason)


def _let_go(ptt: Ptt, may_be_keyed: bool) -> None:
    try:
        ptt.key(False)
    except (KeyboardInterrupt, SystemExit):  # a second Ctrl-C must not leave it keyed
        ptt.drop()
        raise
    except RadioError as problem:
        if may_be_keyed:
            raise RadioError(f"THE TRANSMITTER MAY STILL BE KEYED; switch it off. {problem}") from None
