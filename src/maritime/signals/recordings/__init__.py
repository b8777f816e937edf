"""Recordings as other programs save them. `forms.FORMS` lists the kinds."""

from maritime.signals.recordings.forms import is_recording, open_recordings, recordings_in
from maritime.signals.recordings.raw import FORMAT_BY_SUFFIX, RAW_FORMATS
from maritime.signals.recordings.recording import Recording
from maritime.signals.recordings.writing import needs_iq, save, to_bytes

__all__ = [
    "FORMAT_BY_SUFFIX",
    "RAW_FORMATS",
    "Recording",
    "is_recording",
    "needs_iq",
    "open_recordings",
    "recordings_in",
    "save",
    "to_bytes",
]
