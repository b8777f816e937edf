"""FLAC, Ogg, MP3 and the other files that audio libraries read."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from maritime._support.streams import HEAD_BYTES
from maritime.errors import UnreadableFile
from maritime.signals.arrays import Channels
from maritime.signals.recordings.recording import Recording, Request

MAGICS = (b"RIFF", b"RF64", b"RIFX", b"riff", b"fLaC", b"OggS", b"FORM", b".snd", b"caff", b"ID3")
SEEKING_IS_EXACT = ("FLAC", "AIFF", "W64")
UNKNOWN_LENGTH = 1 << 60  # or more, as libsndfile gives it


def has_magic(request: Request) -> bool:
    return request.source.head.startswith(MAGICS) or request.source.suffix == ".mp3"


def read(request: Request) -> list[Recording]:
    """Nothing, if the library does not know it."""
    import soundfile

    path = _saved(request)
    try:
        info = soundfile.info(path)
    except soundfile.LibsndfileError:
        if has_magic(request):
            raise UnreadableFile("it is not readable as WAV, FLAC, Ogg or MP3, although it seems to be one") from None
        return []
    form, rate, channels = info.format, info.samplerate, info.channels
    if form == "MP3":
        return [Recording(form=form, rate=rate, channels=channels, iq=False, reader=_Mp3(path, rate, channels))]
    length = info.frames if form in SEEKING_IS_EXACT and 0 < info.frames < UNKNOWN_LENGTH else None
    return [Recording(form=form, rate=rate, channels=channels, reader=_Libsndfile(path, length))]


def _saved(request: Request) -> Path:
    """The libraries need a whole file."""
    source = request.source
    if source.is_seekable and source.path:
        return source.path
    path = Path(request.closers.enter_context(TemporaryDirectory()), "piped")
    if source.is_seekable:
        source.seek(0)
    with path.open("wb") as file:
        file.writelines(iter(lambda: source.read_some(HEAD_BYTES), b""))
    return path


@dataclass
class _Libsndfile:
    path: Path
    length: int | None

    def blocks(self, start: int, stop: int | None, size: int) -> Iterator[Channels]:
        import soundfile

        try:
            with soundfile.SoundFile(self.path) as file:
                left = stop - start if stop else float("inf")
                if start:
                    file.seek(start)
                # Small reads, as a fault spoils the whole of the read that meets it.
                while left > 0 and len(block := file.read(int(min(size // 16, left)), "float32", always_2d=True)):
                    left -= len(block)
                    yield block
        except soundfile.LibsndfileError as problem:
            raise UnreadableFile(f"it is damaged or cut short ({problem.error_string})") from None


@dataclass
class _Mp3:
    """Through miniaudio, as libsndfile silently cuts many MP3 files short."""

    path: Path
    rate: int
    channels: int
    length = None

    def blocks(self, start: int, stop: int | None, size: int) -> Iterator[Channels]:
        import miniaudio

        class Source(miniaudio.StreamableSource):  # type: ignore[misc]
            def read(self, count: int) -> bytes:
                return file.read(count)

            def seek(self, offset: int, origin: miniaudio.SeekOrigin) -> bool:
                return file.seek(offset, origin.value) >= 0

        form = miniaudio.FileFormat.MP3, miniaudio.SampleFormat.FLOAT32, self.channels, self.rate
        with self.path.open("rb") as file:
            try:
                for block in miniaudio.stream_any(Source(), *form, frames_to_read=16_384):
                    yield np.frombuffer(block, np.float32).reshape(-1, self.channels)
            except miniaudio.MiniaudioError:
                raise UnreadableFile("it is not a readable MP3 file") from None
