"""Samples for the telex and beacon commands: from a file, a pipe or a radio, with the options of `decode`."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

import click

from maritime._support import streams
from maritime._support.untyped import Foreign, Record
from maritime.cli.file_names import is_live, is_radio
from maritime.cli.output import EXIT_USAGE, progress_bar, together, warn
from maritime.cli.values import SECONDS, recording_options
from maritime.cli.workers import executor_for, jobs_option, scheduler_option
from maritime.errors import InvalidValue, UnreadableFile
from maritime.spectrum._internal import CHANNEL_70_HZ

if TYPE_CHECKING:
    from maritime.signals import Samples

Found = TypeVar("Found")
Found_co = TypeVar("Found_co", covariant=True)
RADIO_BLOCK_S = 1
STREAM_HELP = "FILE may be - for standard input; or a radio, as a URL such as rtl-tcp://HOST or as a TOML file."
DECODE_HELP = f"{STREAM_HELP} A folder stands for all the files in it."
TUNING = ("band", "rate", "format", "iq", "centre_hz", "frequencies_hz")

stream_options = together(
    recording_options,
    click.option("--duration", type=SECONDS, help='Of a radio, to listen for: 90, "10 min".'),
)
parallel_options = together(jobs_option, scheduler_option)


class Stream(NamedTuple):
    """`setting` has the keywords of a receiver."""

    setting: Record
    start_s: float
    blocks: Iterator[Samples]
    length: int | None = None


class Receives(Protocol[Found_co]):
    def feed(self, samples: Samples) -> Sequence[Found_co]: ...
    def flush(self) -> Sequence[Found_co]: ...


def streams_in(name: str, options: Record, usual_hz: int) -> Iterator[Stream]:
    """An SDR is tuned to `usual_hz`, unless something says otherwise."""
    from maritime.modem._internal import Settings
    from maritime.signals.recordings import recordings_in

    if is_radio(name):
        yield from _from_radio(name, options, usual_hz)
        return
    settings = Settings(**{key: options[key] for key in TUNING if key in options})
    with (
        streams.opened(name) as source,
        recordings_in(source, rate=settings.rate, format=settings.format) as recordings,
    ):
        for recording, own in settings.for_each(recordings):
            setting = {"rate": recording.rate, "iq": own.is_iq(recording), "centre_hz": own.centre_of(recording)}
            yield Stream(
                setting | {"frequencies_hz": own.frequencies_hz},
                recording.start_s,
                recording.blocks(),
                recording.length,
            )


def _from_radio(name: str, options: Record, usual_hz: int) -> Iterator[Stream]:
    from maritime.cli.radios import described
    from maritime.protocols import Problem
    from maritime.radio._internal import open_described

    about, duration_s = (
        described(name, None, next(iter(options.get("frequencies_hz", ())), None)),
        options.get("duration"),
    )
    if about.instruments.sdr and not options.get("frequencies_hz") and about.frequency_hz == CHANNEL_70_HZ:
        about = described(name, None, usual_hz)
    with open_described(about, real_time=duration_s is None) as radio:
        rate = radio.record(0)[1]

        def blocks() -> Iterator[Samples]:
            while radio.now_s < (duration_s or math.inf):
                if len(samples := radio.record(RADIO_BLOCK_S)[0]):
                    yield samples
                for each in radio.listen(0):
                    if isinstance(each, Problem):
                        warn(str(each))

        yield Stream(
            {"rate": rate, "iq": about.hears_iq, "centre_hz": radio.frequency_hz if about.hears_iq else None},
            0,
            blocks(),
        )


def received(
    make: Callable[..., Receives[Found]],
    usual_hz: int,
    options: Record,
    name: str,
    advance: Callable[[float], None] = lambda share: None,
) -> Iterator[Found | UnreadableFile]:
    """What was found before a fault is kept, and so is what Ctrl-C cuts short."""
    try:
        for stream in streams_in(name, options, usual_hz):
            receiver = make(**stream.setting)
            try:
                for block in stream.blocks:
                    yield from _delayed(receiver.feed(block), stream.start_s)
                    advance(len(block) / stream.length if stream.length else 0)
            except (UnreadableFile, OSError, KeyboardInterrupt):
                yield from _delayed(receiver.flush(), stream.start_s)
                raise
            yield from _delayed(receiver.flush(), stream.start_s)
    except (UnreadableFile, InvalidValue) as problem:
        yield UnreadableFile(str(problem))
    except OSError as problem:
        yield UnreadableFile((problem.strerror or str(problem)).lower())


def _delayed(found: Sequence[Foreign], seconds: float) -> list[Foreign]:
    return [replace(each, at=each.at + seconds) for each in found] if seconds else list(found)


def _all_of(read: Callable[[str], Iterator[Found]], name: str) -> list[Found]:
    return list(read(name))


def each_found(
    read: Callable[..., Iterator[Found | UnreadableFile]], names: Sequence[str], options: Record, what: str
) -> Iterator[tuple[str, Found]]:
    """From each file in turn. One that cannot be read stops no other, and gives status 2 at the end."""
    has_failed, is_streamed = False, any(is_live(each) or is_radio(each) for each in names)
    with (
        executor_for(1 if is_streamed else options["jobs"], None if is_streamed else options["scheduler"]) as executor,
        progress_bar("Decoding", 0 if is_streamed else len(names)) as advance,
    ):
        for name, outcomes in zip(names, _outcomes(read, names, executor, advance), strict=True):
            is_empty = True
            for each in outcomes:
                is_empty = False
                if isinstance(each, UnreadableFile):
                    has_failed = True
                    warn(f"{name}: {each}")
                else:
                    yield name, each
                    sys.stdout.flush()
            if is_empty:
                warn(f"{name}: no {what} was found")
    if has_failed:
        sys.exit(EXIT_USAGE)


def _outcomes(
    read: Callable[..., Iterator[Found]],
    names: Sequence[str],
    executor: Executor | None,
    advance: Callable[[float], None],
) -> Iterator[Iterable[Found]]:
    if executor is None:
        yield from (read(name, advance) for name in names)
        return
    for found in executor.map(partial(_all_of, read), [str(Path(each).absolute()) for each in names]):
        advance(1)
        yield found
