"""The forms of recording: how each is recognised, and how it is read."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from maritime._support import streams
from maritime._support.files import is_text
from maritime._support.streams import Source
from maritime.errors import UnreadableFile
from maritime.signals.arrays import IQ_CHANNELS
from maritime.signals.recordings import compressed, names, raw, sdriq, sigmf_files, wav
from maritime.signals.recordings.recording import Recording, Request

ENOUGH_BYTES = 4096  # of a pipe, to tell any form by


class Form(NamedTuple):
    """`read` may give nothing, to leave the file to the forms after it. A guess yields to a log's being recognised."""

    recognises: Callable[[Request], bool]
    read: Callable[[Request], list[Recording]]
    is_guess: bool = False


def _may_be_audio(request: Request) -> bool:
    """MP3 has no magic number. A pipe is saved whole to be tried, so only if it begins as a frame does."""
    source = request.source
    return source.head.startswith(b"\xff") or (source.is_seekable and not is_text(source.head))


FORMS = (
    Form(sigmf_files.is_pair, sigmf_files.read_pair),
    Form(sigmf_files.is_archive, sigmf_files.read_archive),
    Form(wav.is_wav, wav.read),
    Form(compressed.has_magic, compressed.read),
    Form(sdriq.is_sdriq, sdriq.read),
    Form(raw.is_described, raw.read, is_guess=True),
    Form(raw.is_from_rtl_sdr, raw.read, is_guess=True),
    Form(_may_be_audio, compressed.read, is_guess=True),
)


def is_recording(source: Source) -> bool:
    """Whether it is one for certain."""
    return any(form.recognises(Request(source, ExitStack())) for form in FORMS if not form.is_guess)


@contextmanager
def recordings_in(source: Source, *, rate: float | None = None, format: str | None = None) -> Iterator[list[Recording]]:
    """One, unless the file was retuned or is an archive. `rate` and `format` are for samples with no header."""
    source.wait_until(lambda head: len(head) >= ENOUGH_BYTES)
    with ExitStack() as closers:
        request = Request(source, closers, rate, format)
        if not source.head and not sigmf_files.is_pair(request):
            raise UnreadableFile("it is empty")
        found = (form.read(request) for form in FORMS if form.recognises(request))
        if not (recordings := next(filter(None, found), None)):
            raise UnreadableFile(_unrecognised(source))
        yield [_named(each, source.path) for each in recordings]


@contextmanager
def open_recordings(path: Path, *, rate: float | None = None, format: str | None = None) -> Iterator[list[Recording]]:
    with streams.opened(path) as source, recordings_in(source, rate=rate, format=format) as recordings:
        yield recordings


def _named(recording: Recording, path: Path | None) -> Recording:
    """The name fills in what the header leaves out. It alone tells a program's stereo audio from its IQ."""
    named = names.read(path)
    if named.iq is None or recording.form == "SigMF":
        return recording
    iq = named.iq and recording.channels == IQ_CHANNELS if recording.channels <= IQ_CHANNELS else recording.iq
    if recording.form.startswith("raw"):
        iq = recording.iq
    return replace(recording, iq=iq, tuned_hz=recording.tuned_hz or named.tuned_hz)


def _unrecognised(source: Source) -> str:
    if b"ZCZC" in source.head and is_text(source.head):
        return "it holds NAVTEX text: use `maritime navtex decode`"
    if is_text(source.head):
        return "it is text, but in no known form of log or recording"
    return "it is in no known form of recording or log; if it is raw samples, give --rate and --format"
