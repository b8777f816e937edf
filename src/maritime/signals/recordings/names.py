"""What SDR programs put only in a file's name."""

import re
from pathlib import Path
from typing import NamedTuple

_NUMBER = r"[0-9]{1,11}(?:\.[0-9]{1,9})?"
_HZ = rf"(?P<hz>{_NUMBER})(?P<unit>[kM]?)Hz"
_KIWI_MODE = r"(?:(?P<iq>iq)|(?P<audio>[ul]s[bn]|am[nw]?|cwn?|n[bn]fm|sa[mlu]))\b"
MULTIPLIERS = {"": 1, "k": 1e3, "m": 1e6}


class Named(NamedTuple):
    tuned_hz: float | None = None
    iq: bool | None = None
    rate: float | None = None
    format: str | None = None


class Naming(NamedTuple):
    """The pattern's groups are hz and rate, their units, and iq or audio."""

    pattern: str
    format: str | None = None
    unit: str = ""


NAMINGS = (
    # Gqrx: gqrx_20260115_120000_156500000_96000_fc.raw, and gqrx_20260115_120000_156525000.wav
    Naming(r"gqrx_[0-9]{8}_[0-9]{6}_(?P<hz>[0-9]{1,11})_(?P<rate>[0-9]{1,9})_(?P<iq>fc)", format="cf32"),
    Naming(r"gqrx_[0-9]{8}_[0-9]{6}_(?P<hz>[0-9]{1,11})(?P<audio>\.)"),
    # SDR++: baseband_156500000Hz_12-00-00_15-01-2026.wav
    Naming(rf"(?:(?P<iq>baseband)|(?P<audio>audio))_{_HZ}"),
    # SDR# and HDSDR: SDRSharp_20260115_120000Z_156500000Hz_IQ.wav, and HDSDR_20260115_120000Z_8414kHz_RF.wav
    Naming(rf"_{_HZ}_(?:(?P<iq>IQ|RF|IF)|(?P<audio>AF))\b"),
    # kiwirecorder: 20260115T120000Z_8414500_iq.wav; a KiwiSDR's page: kiwi_2026-01-15T12_00_00Z_8414.50_iq.wav
    Naming(rf"[0-9]{{8}}T[0-9]{{6}}Z_(?P<hz>[0-9]{{1,11}})_(?:.+_)?{_KIWI_MODE}"),
    Naming(rf"T[0-9]{{2}}_[0-9]{{2}}_[0-9]{{2}}Z_(?P<hz>{_NUMBER})_{_KIWI_MODE}", unit="k"),
    # rtl_433: g001_156.5M_250k.cu8
    Naming(rf"_(?P<hz>{_NUMBER})(?P<unit>M)_(?P<rate>{_NUMBER})(?P<rate_unit>k)\.(?P<iq>c)[usf][0-9]+$"),
)


def read(path: Path | None) -> Named:
    for naming in NAMINGS:
        if path and (found := re.search(naming.pattern, path.name, re.IGNORECASE)):
            parts = found.groupdict()
            tuned_hz = float(parts["hz"]) * MULTIPLIERS[parts.get("unit", naming.unit).lower()]
            rate = float(parts.get("rate", 0)) * MULTIPLIERS[parts.get("rate_unit", "").lower()]
            return Named(tuned_hz or None, bool(parts.get("iq")), rate or None, naming.format)
    return Named()
