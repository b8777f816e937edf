"""A Dask cluster as an executor that fails, rather than hangs."""

import asyncio
import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import TypeVar

from maritime._support import extras
from maritime._support.untyped import Foreign
from maritime.errors import MaritimeError

Result = TypeVar("Result")

CONNECT_TIMEOUT_S = 10


@contextmanager
def connected(address: str) -> Iterator[Executor]:
    distributed = extras.load("distributed", extra="cluster")
    logging.disable()  # it logs tracebacks of what is reported here
    try:
        client = distributed.Client(address, timeout=CONNECT_TIMEOUT_S)
    except (OSError, ValueError) as problem:
        raise MaritimeError(f"no Dask scheduler answers at {address}: {problem}") from None
    with client, _WatchedCluster(client, address) as executor:
        yield executor


class _WatchedCluster(Executor):
    """Dask waits for ever for a worker. This fails the work instead, once there has been none for a while."""

    def __init__(self, client: Foreign, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._pending: set[Future[Foreign]] = set()
        self._lock, self._closed, self._failure = threading.Lock(), threading.Event(), ""
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, fn: Callable[..., Result], /, *args: Foreign, **kwargs: Foreign) -> Future[Result]:
        outer = Future[Result]()
        with self._lock:
            if self._failure:
                raise MaritimeError(self._failure)
            self._pending.add(outer)
        try:
            self._executor.submit(fn, *args, **kwargs).add_done_callback(partial(self._settle, outer))
        except Exception as problem:  # a closed client raises the plainest kind
            raise MaritimeError(self._lost(problem)) from None
        return outer

    def _settle(self, outer: Future[Result], inner: Future[Result]) -> None:
        with suppress(InvalidStateError):  # it has been cancelled, or failed by the watch
            try:
                outer.set_result(inner.result())
            except (MaritimeError, InvalidStateError) as problem:
                outer.set_exception(problem)
            except (Exception, asyncio.CancelledError) as problem:
                outer.set_exception(MaritimeError(self._lost(problem)))
        with self._lock:
            self._pending.discard(outer)

    def _lost(self, problem: BaseException) -> str:
        return f"the Dask cluster at {self._address} was lost, or failed the work: {problem!r:.200}"

    def _watch(self) -> None:
        seen_s = time.monotonic()
        while not self._closed.wait(1):
            try:
                has_workers, why = bool(self._client.nthreads()), "has no workers; start one with `dask worker`"
            except Exception:
                has_workers, why = False, "was lost"
            seen_s = time.monotonic() if has_workers else seen_s
            if time.monotonic() - seen_s > CONNECT_TIMEOUT_S:
                self._fail(f"the Dask cluster at {self._address} {why}")
                return

    def _fail(self, failure: str) -> None:
        with self._lock:
            self._failure, pending = failure, list(self._pending)
        for future in pending:
            with suppress(InvalidStateError):
                future.set_exception(MaritimeError(failure))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._closed.set()
