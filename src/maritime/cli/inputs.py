"""The calls in files and pipes, whether those are recordings or logs. One with none says what it was taken for."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from maritime._support import streams
from maritime._support.files import is_text
from maritime._support.untyped import Record
from maritime.cli.file_names import is_live
from maritime.cli.output import counted
from maritime.errors import InvalidValue, UnreadableFile

if TYPE_CHECKING:
    from maritime.modem import Reception
    from maritime.modem._internal import Progress, Settings
    from maritime.protocols import Problem, Report
    from maritime.protocols._internal import LogForm
    from maritime.signals import Channels
    from maritime.signals.recordings import Recording

    Outcome = Reception | Report | Problem | UnreadableFile | str  # the last is a remark

SURELY_SAMPLES_BYTES = 4096  # of a pipe, that are not text and hold no log
SEARCHED_S, SEARCHED_SAMPLES = 120, 20_000_000  # for other signals, where there is no call


def outcomes(
    names: list[str], settings: Settings, executor: Executor | None, advance: Progress
) -> Iterator[tuple[str, Outcome]]:
    for streamed, group in groupby(names, key=lambda name: is_live(name) or _is_url(name) or _is_log(name, settings)):
        if streamed:
            for name in group:
                yield from ((name, outcome) for outcome in _follow(name, settings))
                advance(1)
        else:
            yield from _stored_recordings(list(group), settings, executor, advance)


def _stored_recordings(
    names: list[str], settings: Settings, executor: Executor | None, advance: Progress
) -> Iterator[tuple[str, Outcome]]:
    from maritime.modem._internal import decode_with
    from maritime.signals.recordings import open_recordings

    silent = dict.fromkeys(names)
    for name, outcome in decode_with(settings, names, executor, advance):
        silent.pop(name, None)
        yield name, outcome
    for name in silent:
        with open_recordings(Path(name), rate=settings.rate, format=settings.format) as recordings:
            yield name, f"no calls found in what was taken for {settings.describe(recordings)}"
            yield from ((name, each) for each in _other_signals(recordings[0], settings, recordings[0].blocks()))


def _other_signals(recording: Recording, settings: Settings, blocks: Iterable[Channels]) -> Iterator[str]:
    """Only its start is searched, so that a long recording with nothing in it is not slowed."""
    from maritime import beacon, telex

    setting: Record = {
        "rate": recording.rate,
        "iq": settings.is_iq(recording),
        "centre_hz": settings.centre_of(recording),
    }
    with suppress(InvalidValue, UnreadableFile):
        printer, finder, count = telex.Receiver(**setting), beacon.Receiver(**setting), 0
        texts, bursts = list[telex.Transmission](), list[beacon.Burst]()
        for block in blocks:
            part = block[: max(0, round(min(SEARCHED_S * recording.rate, SEARCHED_SAMPLES)) - count)]
            if not len(part):
                break
            texts, bursts, count = texts + printer.feed(part), bursts + finder.feed(part), count + len(part)
        if texts := texts + printer.flush():
            is_navtex = any("ZCZC" in each.text for each in texts)
            yield f"it holds telex: use `maritime telex decode`{', or `maritime navtex decode`' if is_navtex else ''}"
        if bursts + finder.flush():
            yield "it holds a 406 MHz beacon's burst: use `maritime beacon decode`"


def _is_url(name: str) -> bool:
    return "://" in name and not Path(name).exists()


def _is_log(name: str, settings: Settings) -> bool:
    with suppress(OSError), streams.opened(name) as source:
        return _log_form(source, settings) is not None
    return False


def _log_form(source: streams.Source, settings: Settings) -> LogForm | None:
    from maritime.signals.recordings import is_recording

    if settings.rate or settings.format or is_recording(source):
        return None
    from maritime.protocols._internal import log_form

    source.wait_until(lambda head: bool(log_form(head)) or (len(head) >= SURELY_SAMPLES_BYTES and not is_text(head)))
    return None if is_recording(source) else log_form(source.head)


def _follow(name: str, settings: Settings) -> Iterator[Outcome]:
    """Each call as soon as it ends."""
    if _is_url(name):
        yield UnreadableFile("it is no file; to listen to a radio, use `maritime monitor`")
        return
    try:
        with streams.opened(name) as source:
            form = _log_form(source, settings)
            yield from _follow_log(source, form) if form else _follow_samples(source, settings)
    except (UnreadableFile, InvalidValue) as problem:
        yield UnreadableFile(str(problem))


def _follow_samples(source: streams.Source, settings: Settings) -> Iterator[Outcome]:
    from maritime.modem._internal import listen
    from maritime.signals.recordings import recordings_in

    found = False
    with recordings_in(source, rate=settings.rate, format=settings.format) as recordings:
        for recording in recordings:
            for _, receptions in listen(recording, settings):
                found |= bool(receptions)
                yield from receptions
                sys.stdout.flush()
        if not found:
            yield f"no calls found in what was taken for {settings.describe(recordings)}"


def _follow_log(source: streams.Source, form: LogForm) -> Iterator[Outcome]:
    from maritime.protocols import Report
    from maritime.protocols._internal import read_log

    found, (blocks, tally) = False, read_log(source, form)
    for items in blocks:
        found = found or any(isinstance(each, Report) for each in items)
        yield from items
        sys.stdout.flush()
    if not found:
        held = ", ".join(f"{name}: {count}" for name, count in tally.forms.items()) or "none sound"
        yield f"no calls found in what was taken for {form.name}; its other messages were skipped ({held})"
    if tally.unknown_lines:
        yield f"skipped {counted(tally.unknown_lines, 'line')} in no known form, from line {tally.first_unknown_line}"
