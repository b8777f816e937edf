"""Decodes recordings, one after another or spread over any executor, to the same result."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from pathlib import Path

from maritime.errors import InvalidValue, UnreadableFile
from maritime.modem.dial import at_dial
from maritime.modem.fsk import LOWEST_RATE, require_rate
from maritime.modem.receive.receiver import Receiver
from maritime.modem.reception import Reception
from maritime.signals import IQ_CHANNELS
from maritime.signals.recordings import RAW_FORMATS, Recording, open_recordings
from maritime.spectrum import Band
from maritime.spectrum._internal import ALL_DSC_HZ, format_hz

# Multiples of 12 s, which keeps every piece on the detector's grid.
PIECE_S = 600
LEAD_S, TAIL_S = 48, 24  # the earlier alerts of an attempt; the longest call and expansion
MOST_PENDING = 256

Outcome = Reception | UnreadableFile
Progress = Callable[[float], None]


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    band: Band | str | None = None
    rate: float | None = None
    format: str | None = None
    iq: bool | None = None
    centre_hz: float | None = None
    frequencies_hz: Sequence[float] = ()

    def __post_init__(self) -> None:
        if self.format not in (None, *RAW_FORMATS):
            raise InvalidValue(f"format {self.format!r} is not one of {', '.join(RAW_FORMATS)}")

    def is_iq(self, recording: Recording) -> bool | None:
        if self.iq is None and self.centre_hz and recording.channels == IQ_CHANNELS:
            return True
        return recording.iq if self.iq is None else self.iq

    def centre_of(self, recording: Recording) -> float | None:
        return self.centre_hz or (recording.tuned_hz if self.is_iq(recording) else None)

    def receiver(self, recording: Recording) -> Receiver:
        return Receiver(
            rate=recording.rate,
            band=self.band,
            iq=self.is_iq(recording),
            centre_hz=self.centre_of(recording),
            frequencies_hz=self.frequencies_hz,
        )

    def for_each(self, recordings: Sequence[Recording]) -> list[tuple[Recording, "Settings"]]:
        """Of a file that was retuned, each capture is searched for those of `frequencies_hz` that it spans."""
        spanned = [[hz for hz in self.frequencies_hz if self._spans(each, hz)] for each in recordings]
        if {hz for each in spanned for hz in each} != set(self.frequencies_hz) or not self.frequencies_hz:
            return [(each, self) for each in recordings]  # a receiver then names the frequency that is in none
        pairs = zip(recordings, spanned, strict=True)
        return [
            (each, replace(self, frequencies_hz=frequencies_hz)) for each, frequencies_hz in pairs if frequencies_hz
        ]

    def _spans(self, recording: Recording, hz: float) -> bool:
        centre_hz = self.centre_of(recording)
        return centre_hz is not None and abs(hz - centre_hz) < recording.rate / 2

    def describe(self, recordings: Sequence[Recording]) -> str:
        """What a file is read as, and what of it is not searched."""
        first, iq = recordings[0], self.is_iq(recordings[0])
        content = "IQ" if iq else "audio or IQ" if iq is None and first.channels == IQ_CHANNELS else "audio"
        parts = [f"{first.form} {content} at {first.rate:,.0f} Hz"]
        if seconds := sum((each.length or 0) / each.rate for each in recordings):
            parts.append(f"{seconds:,.1f} s long")
        if centre_hz := self.centre_of(first):
            watched = self.frequencies_hz or [
                hz for hz in ALL_DSC_HZ if any(self._spans(each, hz) for each in recordings)
            ]
            searched = ", ".join(format_hz(round(hz)) for hz in watched) or "the centre, as it spans no DSC frequency"
            parts.append(f"around {format_hz(round(centre_hz))}; all was skipped but {searched}")
        elif content != "audio":
            parts[-1] += "; of IQ, all but the centre was skipped, as no --centre is known"
        if self.band:
            parts[-1] += f"; only {Band(self.band).name} was watched"
        return ", ".join(parts)


def decode_files(
    paths: Iterable[str | os.PathLike[str]],
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
    band: Band | str | None = None,
    rate: float | None = None,
    format: str | None = None,
    iq: bool | None = None,
    centre_hz: float | None = None,
    frequencies_hz: Sequence[float] = (),
) -> Iterator[tuple[str, Reception | UnreadableFile]]:
    """Each file's name with each of its receptions in order, or with the error that stopped it.

    With an `executor`, files and ten-minute pieces of long files are decoded in parallel; its workers must
    see the same files. `progress` is told of each share of a file that gets done. `rate` and `format`
    describe raw samples, and the other arguments are those of `Receiver`.
    """
    settings = Settings(band=band, rate=rate, format=format, iq=iq, centre_hz=centre_hz, frequencies_hz=frequencies_hz)
    return decode_with(settings, (os.fspath(path) for path in paths), executor, progress or (lambda share: None))


def decode_with(
    settings: Settings, names: Iterable[str], executor: Executor | None, progress: Progress
) -> Iterator[tuple[str, Outcome]]:
    if executor is None:
        for name in names:
            yield from ((name, outcome) for outcome in _decode(Path(name), settings, 0, None, progress))
        return
    pending: deque[tuple[str, float, Future[list[Outcome]]]] = deque()
    failed = None

    def oldest() -> Iterator[tuple[str, Outcome]]:
        nonlocal failed
        name, share, future = pending.popleft()
        if name is not failed:
            for outcome in future.result():
                failed = name if isinstance(outcome, UnreadableFile) else None
                yield name, outcome
        progress(share)

    try:
        for name in names:
            count = _piece_count(Path(name), settings)
            for index in range(count):
                span_s = index * PIECE_S, (index + 1) * PIECE_S if index + 1 < count else None
                pending.append(
                    (name, 1 / count, executor.submit(_decode_piece, Path(name).absolute(), settings, *span_s))
                )
                if len(pending) > MOST_PENDING:
                    yield from oldest()
        while pending:
            yield from oldest()
    finally:
        for _, _, future in pending:
            future.cancel()


def _piece_count(path: Path, settings: Settings) -> int:
    try:
        with open_recordings(path, rate=settings.rate, format=settings.format) as (recording, *later):
            return 1 if later else max(1, round((recording.length or 0) / (PIECE_S * max(recording.rate, LOWEST_RATE))))
    except (UnreadableFile, OSError):
        return 1  # the worker meets the same fault, and reports it in its turn


def _decode_piece(path: Path, settings: Settings, start_s: int, stop_s: int | None) -> list[Outcome]:
    return list(_decode(path, settings, start_s, stop_s, lambda share: None))


def _decode(path: Path, settings: Settings, start_s: int, stop_s: int | None, progress: Progress) -> Iterator[Outcome]:
    """The calls that begin within a span, by their time of starting."""
    origin_s, done = max(0, start_s - LEAD_S), 0.0
    held: list[Reception] = []
    fault = None

    def release(before_s: float) -> Iterator[Reception]:
        held.sort(key=lambda reception: (reception.at, reception.offset_hz))
        while held and held[0].at < before_s:
            each = held.pop(0)
            each = _delayed(each, origin_s)
            if (not start_s or each.at >= start_s) and (stop_s is None or each.at < stop_s):
                yield each

    try:
        with open_recordings(path, rate=settings.rate, format=settings.format) as recordings:
            total_s = sum((each.length or 0) / each.rate for each in recordings if each.rate)
            for recording, its_settings in settings.for_each(recordings):
                require_rate(recording.rate, iq=its_settings.is_iq(recording) is not False)
                span = round(origin_s * recording.rate), stop_s and round((stop_s + TAIL_S) * recording.rate)
                for count, receptions in listen(recording, its_settings, *span):
                    held += receptions
                    read_s = recording.start_s + count / recording.rate
                    yield from release(read_s - TAIL_S)
                    if total_s:
                        progress(read_s / total_s - done)
                        done = read_s / total_s
    except (UnreadableFile, InvalidValue) as problem:
        fault = UnreadableFile(str(problem))
    except OSError as problem:
        other = f" ({Path(problem.filename).name})" if problem.filename and Path(problem.filename) != path else ""
        fault = UnreadableFile(f"{(problem.strerror or str(problem)).lower()}{other}")
    yield from release(float("inf"))
    progress(1 - done)
    if fault:
        yield fault


def _delayed(heard: Reception, seconds: float) -> Reception:
    return replace(heard, at=heard.at + seconds, end=heard.end + seconds) if seconds else heard


def listen(
    recording: Recording, settings: Settings, start: int = 0, stop: int | None = None
) -> Iterator[tuple[int, list[Reception]]]:
    """After each block: the count of samples so far, and the calls that have ended. A fault loses none."""
    receiver, count = settings.receiver(recording), 0

    def placed(receptions: list[Reception]) -> list[Reception]:
        if recording.tuned_hz and settings.centre_of(recording) is None:
            receptions = [at_dial(each, recording.tuned_hz) for each in receptions]
        return [_delayed(each, recording.start_s) for each in receptions]

    try:
        for block in recording.blocks(start, stop):
            count += len(block)
            yield count, placed(receiver.feed(block))
    except (UnreadableFile, OSError):
        yield count, placed(receiver.flush())
        raise
    yield count, placed(receiver.flush())
    if not count:
        raise UnreadableFile("it holds no samples")
