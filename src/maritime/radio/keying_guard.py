"""The guard on push-to-talk, which always lets go."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from maritime.errors import RadioError
from maritime.radio.parts import NotKeyed, Ptt
from maritime.radio.stopping import before_stopping


class StillKeyed(RadioError):
    """The transmitter could not be switched off, so nothing may go on."""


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
            raise StillKeyed(f"THE TRANSMITTER MAY STILL BE KEYED; switch it off. {problem}") from None
