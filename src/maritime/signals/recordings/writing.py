"""Saving samples, in the form that the file's name asks for."""

import io
from pathlib import Path

import numpy as np

from maritime._support.files import replacing
from maritime.errors import InvalidValue
from maritime.signals.arrays import IQ_CHANNELS, Samples
from maritime.signals.recordings import FORMAT_BY_SUFFIX, RAW_FORMATS

CONTAINERS = {".wav": "WAV", "": "WAV", ".flac": "FLAC"}
SIGMF_SUFFIXES = (".sigmf-data", ".sigmf-meta")


def needs_iq(path: Path) -> bool:
    raw = FORMAT_BY_SUFFIX.get(path.suffix.lower())
    return path.suffix.lower() in SIGMF_SUFFIXES or bool(raw and RAW_FORMATS[raw].channels == IQ_CHANNELS)


def to_bytes(samples: Samples, rate: int, suffix: str) -> bytes:
    """16-bit WAV or FLAC, with IQ as two channels; or raw samples."""
    is_iq, raw = np.iscomplexobj(samples), FORMAT_BY_SUFFIX.get(suffix.lower())
    values = samples.view(np.float32).reshape(-1, 2) if is_iq else samples
    if raw and (RAW_FORMATS[raw].channels == IQ_CHANNELS) == is_iq:
        dtype = np.dtype(RAW_FORMATS[raw].dtype)
        if dtype.kind != "f":
            half_range = 2 ** (8 * dtype.itemsize - 1)
            zero = half_range - 0.5 if dtype.kind == "u" else 0
            values = np.rint(np.clip(values, -1, 1) * (half_range - 1) + zero)
        return values.astype(dtype).tobytes()
    if suffix.lower() not in CONTAINERS:
        suffixes = ".wav, .flac, " + (".cu8, .cs16, .cf32 or .sigmf-data" if is_iq else ".s16 or .f32")
        raise InvalidValue(f"{'IQ' if is_iq else 'audio'} cannot be saved as {suffix}; use {suffixes}")
    import soundfile

    file = io.BytesIO()
    try:
        soundfile.write(file, np.clip(values, -1, 1), rate, "PCM_16", format=CONTAINERS[suffix.lower()])
    except soundfile.LibsndfileError as problem:
        raise InvalidValue(f"{suffix} cannot hold these samples at {rate} Hz: {problem.error_string}") from None
    return file.getvalue()


def save(path: Path, samples: Samples, *, rate: int) -> None:
    if path.suffix.lower() not in SIGMF_SUFFIXES:
        with replacing(path) as draft:
            draft.write_bytes(to_bytes(samples, rate, path.suffix))
        return
    from sigmf import SigMFFile

    metadata = SigMFFile(global_info={"core:datatype": "cf32_le", "core:sample_rate": rate})
    metadata.add_capture(0)
    with replacing(path.with_suffix(".sigmf-data")) as data, replacing(path.with_suffix(".sigmf-meta")) as meta:
        data.write_bytes(to_bytes(samples, rate, ".cf32"))
        meta.write_text(metadata.dumps(), encoding="utf-8")
