"""The MID table in force: the library's own, with a user's newer one laid over it."""

import os
import re
from collections.abc import Mapping

from maritime._support.files import read_text
from maritime.errors import InvalidValue
from maritime.identity._internal import Country, countries_by_mid

Mids = Mapping[int, str] | str | os.PathLike[str] | None
_MID = re.compile(r"(?<![0-9])[2-7][0-9]{2}(?![0-9])")


def mid_table(newer: Mids) -> dict[int, Country]:
    """A country of the user's has no code, as it is known only by what they call it."""
    names = {} if newer is None else newer if isinstance(newer, Mapping) else _read(newer)
    if wrong := [mid for mid in names if mid not in range(200, 800)]:
        raise InvalidValue(f"{wrong[0]!r} is not a MID, which is a whole number from 200 to 799")
    return countries_by_mid() | {mid: Country("", name) for mid, name in names.items()}


def _read(path: str | os.PathLike[str]) -> dict[int, str]:
    names = {
        int(mid): re.sub(r'[\s,;|"]+', " ", _MID.sub("", line)).strip()
        for line in read_text(path).splitlines()
        for mid in _MID.findall(line)
    }
    if not names:
        raise InvalidValue(f"{path}: it has no MID; give a line for each country, with its name and its MIDs")
    return names
