"""SigMF: a pair of files, or an archive of such pairs.

The sigmf package reads the metadata. The samples are streamed from here, as it would unpack an archive into memory,
and refuse the metadata of programs that stray from the schema.
"""

import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from maritime._support.files import to_text
from maritime._support.streams import Source
from maritime._support.untyped import Foreign, Record
from maritime.errors import UnreadableFile
from maritime.signals.arrays import MOST_CHANNELS
from maritime.signals.recordings.recording import Recording, Request
from maritime.signals.recordings.samples import Encoding, Extent, Stored

META, DATA = ".sigmf-meta", ".sigmf-data"
ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip")
LARGEST_METADATA = 64 << 20
TAR_MAGIC, TAR_MAGIC_PLACE = b"ustar", 257

Opener = Callable[[str], IO[bytes]]


class _Capture(NamedTuple):
    tuned_hz: float | None
    rate: float
    extent: Extent


def is_pair(request: Request) -> bool:
    return request.source.suffix in (META, DATA)


def is_archive(request: Request) -> bool:
    source = request.source
    is_tar = source.head[TAR_MAGIC_PLACE:].startswith(TAR_MAGIC)
    return source.path is not None and source.is_seekable and (is_tar or source.path.name.lower().endswith(ARCHIVES))


def read_pair(request: Request) -> list[Recording]:
    assert request.source.path
    path = request.source.path.with_suffix(META)
    return _recordings(path.name, lambda name: request.closers.enter_context(path.with_name(name).open("rb")))


def read_archive(request: Request) -> list[Recording]:
    """Its recordings are taken to follow one another."""
    import lzma

    recordings: list[Recording] = []
    try:
        members = _members(request)
        for meta in (PurePosixPath(name) for name in members if name.endswith(META)):
            start_s = _end_s(recordings[-1]) if recordings else 0
            parts = _recordings(meta.name, partial(_open_member, members, meta))
            recordings += [replace(each, start_s=each.start_s + start_s) for each in parts]
    except KeyError as problem:
        raise UnreadableFile(f"the archive lacks {problem}") from None
    except (tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError) as problem:
        raise UnreadableFile(f"the archive is damaged: {str(problem).splitlines()[0]}") from None
    if not recordings:
        raise UnreadableFile(f"it is an archive, but holds no {META} file")
    return recordings


def _members(request: Request) -> dict[str, Callable[[], IO[bytes]]]:
    """What opens each file, by its name. Nothing is unpacked to the disk."""
    path, closers = request.source.path, request.closers
    assert path
    openers: dict[str, Callable[[], Foreign]]
    if request.source.head.startswith(b"PK"):
        zipped = closers.enter_context(zipfile.ZipFile(path))
        openers = {name: partial(zipped.open, name) for name in zipped.namelist()}
    else:
        tar = closers.enter_context(tarfile.open(path))  # noqa: SIM115
        openers = {each.name: partial(tar.extractfile, each) for each in tar if each.isfile()}
    paths = {PurePosixPath(name): opener for name, opener in openers.items()}
    return {str(each): opener for each, opener in paths.items() if not each.name.startswith("._")}  # macOS adds those


def _open_member(members: dict[str, Callable[[], IO[bytes]]], beside: PurePosixPath, name: str) -> IO[bytes]:
    return members[str(beside.with_name(name))]()


def _recordings(meta_name: str, open_beside: Opener) -> list[Recording]:
    from sigmf import SigMFFile
    from sigmf.error import SigMFError
    from sigmf.sigmffile import dtype_info

    text = open_beside(meta_name).read(LARGEST_METADATA + 1)
    if len(text) > LARGEST_METADATA:
        raise UnreadableFile(f"its SigMF metadata is larger than the limit of {LARGEST_METADATA >> 20} MB")
    try:
        meta = SigMFFile(metadata=to_text(text))
        about, kind = meta.get_global_info(), dtype_info(meta.get_global_field("core:datatype"))
        iq, count = bool(kind["is_complex"]), int(about["core:num_channels"])
        encoding = Encoding(kind["component_dtype"].str, 2 * count if iq else count)
        if not 1 <= encoding.channels <= MOST_CHANNELS:
            raise UnreadableFile(f"it has {count} channels; the limit is {MOST_CHANNELS} of audio, or half that of IQ")
        data_name = PurePosixPath(about.get("core:dataset") or meta_name.removesuffix(META) + DATA).name
        captures = list(_captures(about, meta.get_captures() or [{}], encoding))
        trailing_bytes = int(about.get("core:trailing_bytes", 0))
    except (SigMFError, ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError) as problem:
        raise UnreadableFile(f"its SigMF metadata lacks a usable datatype, rate or capture ({problem})") from None
    source = Source(open_beside(data_name))
    first_byte = captures[-1].extent.first_byte
    captures[-1] = captures[-1]._replace(extent=Extent(first_byte, source.size - trailing_bytes - first_byte))
    recordings: list[Recording] = []
    for (tuned_hz, rate), alike in groupby(captures, key=lambda each: (each.tuned_hz, each.rate)):
        reader = Stored(source, encoding, [each.extent for each in alike])  # joined, as a call may span two
        recording = Recording(form="SigMF", rate=rate, channels=encoding.channels, reader=reader)
        start_s = _end_s(recordings[-1]) if recordings else 0
        recordings.append(replace(recording, iq=iq, tuned_hz=tuned_hz, start_s=start_s))
    return [each for each in recordings if each.length] or recordings[:1]


def _captures(about: Record, captures: list[Record], encoding: Encoding) -> Iterator[_Capture]:
    """The last one's extent is left empty. A capture that names no frequency is at the one before it."""
    starts = [int(each.get("core:sample_start", 0)) for each in captures]
    if starts[0] >= int(about["core:offset"]):  # they count from the start of a longer recording
        starts = [start - int(about["core:offset"]) for start in starts]
    if starts != sorted(starts) or starts[0] < 0:
        raise ValueError("its captures are out of order")
    starts[0], first_byte, tuned_hz = 0, 0, None
    for capture, start, end in zip(captures, starts, [*starts[1:], starts[-1]], strict=True):
        first_byte += abs(int(capture.get("core:header_bytes", 0)))
        tuned_hz = float(capture.get("core:frequency") or 0) or tuned_hz
        rate = float(capture.get("sdrangel:sample_rate") or about["core:sample_rate"])
        if not rate > 0:
            raise ValueError(f"its rate is {rate}")
        yield _Capture(tuned_hz, rate, Extent(first_byte, (end - start) * encoding.frame_bytes))
        first_byte += (end - start) * encoding.frame_bytes


def _end_s(recording: Recording) -> float:
    return recording.start_s + (recording.length or 0) / recording.rate
