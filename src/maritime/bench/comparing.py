"""Bench logs: reading one back, and holding two against each other."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from pathlib import Path

from maritime._support import settings
from maritime._support.files import json_values, read_text
from maritime.bench.runner import Result
from maritime.errors import InvalidValue


def read_log(log: Path, warn: Callable[[str], None], subject: str | None = None) -> dict[str, Result]:
    """The latest result of each case. `subject` names the one radio that they must be of."""
    results = {}
    for line, record in json_values(read_text(log)):
        if not _is_result(record):
            warn(f"{log}, line {line}: it is not a whole result, and is passed over")
            continue
        settings.require_version(record.get("version", 1))
        if subject and record.get("radio") != subject:
            raise InvalidValue(f"{log} holds results for {record.get('radio')}, not for {subject}")
        results[record["case"]] = Result(**{each.name: record[each.name] for each in fields(Result)})
    return results


def _is_result(record: object) -> bool:
    if not (isinstance(record, dict) and record.keys() >= {each.name for each in fields(Result)}):
        return False
    has_words = all(isinstance(record[key], str) for key in ("case", "clause", "verdict", "expected", "seen"))
    return has_words and isinstance(record["evidence"], dict)


@dataclass(frozen=True, slots=True)
class Difference:
    """Of a verdict, if there is no `figure`. A figure is significant if it moved by more than its uncertainties."""

    case: str
    figure: str | None
    old: str | float | None
    new: str | float | None
    significant: bool = True

    def __str__(self) -> str:
        if isinstance(self.old, float) and isinstance(self.new, float):
            within = "" if self.significant else ", within the uncertainty"
            return f"{self.case}: {self.figure} {self.old:.6g} -> {self.new:.6g} ({self.new - self.old:+.2g}{within})"
        return f"{self.case}: {self.old or 'not run'} -> {self.new or 'not run'}"


def differences(old: dict[str, Result], new: dict[str, Result]) -> Iterator[Difference]:
    for case in old | new:
        before, after = (each[case].verdict if case in each else None for each in (old, new))
        if before != after:
            yield Difference(case, None, before, after)
        old_figures, new_figures = _figures(old.get(case)), _figures(new.get(case))
        for name in (each for each in old_figures if each in new_figures):
            (was, old_doubt), (now, new_doubt) = old_figures[name], new_figures[name]
            if was != now:
                yield Difference(case, name, was, now, abs(now - was) > math.hypot(old_doubt, new_doubt))


def _figures(result: Result | None) -> dict[str, tuple[float, float]]:
    try:
        found = result.evidence.get("figures", {}) if result else {}
        return {name: (float(each["value"]), float(each["uncertainty"])) for name, each in found.items()}
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        raise InvalidValue(f"the figures of {result and result.case} are not as the bench writes them") from None
