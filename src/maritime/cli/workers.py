"""The executor behind --jobs and --scheduler."""

import signal
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager

import click

from maritime.errors import MaritimeError

jobs_option = click.option("--jobs", "-j", type=click.IntRange(1, 256), default=1, help="Processes to work in.")
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster instead.")


@contextmanager
def executor_for(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler:
        from maritime.cli.cluster import connected

        with connected(scheduler) as executor:
            yield executor
    elif jobs > 1:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        ignore_interrupt = (signal.SIGINT, signal.SIG_IGN)  # the parent deals with it
        pool = ProcessPoolExecutor(jobs, get_context("spawn"), signal.signal, ignore_interrupt)
        try:
            yield pool
        except BrokenExecutor:
            raise MaritimeError("a worker process died, perhaps for lack of memory; try fewer --jobs") from None
        finally:
            pool.shutdown(cancel_futures=True)
    else:
        yield None
