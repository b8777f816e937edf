"""What must be done before the process ends or is suspended, however that comes about.

Python lets only the main thread handle signals, so only a radio opened there is covered against them.
"""

import atexit
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType

from maritime.errors import RadioError

# All that end a process unless it handles them, but for those of a crash, after which nothing can be trusted.
_ENDING = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK", "SIGABRT", "SIGUSR1", "SIGUSR2", "SIGALRM")
_RARELY_ENDING = ("SIGPIPE", "SIGVTALRM", "SIGPROF", "SIGXCPU", "SIGXFSZ", "SIGPOLL", "SIGPWR", "SIGSTKFLT")
_SUSPENDING = ("SIGTSTP", "SIGTTIN", "SIGTTOU")  # Ctrl-Z, and a background job that uses its terminal
SHELL_SIGNAL_STATUS = 128

_precautions: list[Callable[[], None]] = []
_handled: list[int] = []


@contextmanager
def before_stopping(precaution: Callable[[], None]) -> Iterator[None]:
    """The precaution runs in a signal handler, so it must not wait for an answer. The latest runs first.

    A signal that would end the process raises `SystemExit`, so that `with` blocks close. One that the program
    handles or ignores is left to it.
    """
    _precautions.append(precaution)
    try:
        _handle_signals()
        yield
    finally:
        _precautions.remove(precaution)
        if not _precautions:
            _restore_signals()


@atexit.register  # for a radio that was never closed, and a daemon thread that was sending
def _take_precautions() -> None:
    for precaution in reversed(_precautions.copy()):
        with suppress(RadioError):
            precaution()


def _numbers(names: tuple[str, ...]) -> list[int]:
    return [getattr(signal, name) for name in names if hasattr(signal, name)]


def _handle_signals() -> None:
    if threading.current_thread() is not threading.main_thread():
        return
    real_time = range(signal.SIGRTMIN, signal.SIGRTMAX + 1) if hasattr(signal, "SIGRTMIN") else ()
    handlers = dict.fromkeys((*_numbers(_ENDING + _RARELY_ENDING), *real_time), _end)
    for number, handler in (handlers | dict.fromkeys(_numbers(_SUSPENDING), _suspend)).items():
        if signal.getsignal(number) is signal.SIG_DFL:
            signal.signal(number, handler)
            _handled.append(number)


def _restore_signals() -> None:
    while _handled and threading.current_thread() is threading.main_thread():
        if signal.getsignal(number := _handled.pop()) in (_end, _suspend):
            signal.signal(number, signal.SIG_DFL)


def _end(number: int, frame: FrameType | None) -> None:
    _take_precautions()
    raise SystemExit(SHELL_SIGNAL_STATUS + number)


def _suspend(number: int, frame: FrameType | None) -> None:
    _take_precautions()
    signal.signal(number, signal.SIG_DFL)
    try:
        signal.raise_signal(number)  # which returns once the process is continued
    finally:
        signal.signal(number, _suspend)
