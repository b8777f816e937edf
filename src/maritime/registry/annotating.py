"""A copy of a list, with the findings beside their rows."""

import os
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import Unpack

from maritime.registry.checking import check_register
from maritime.registry.report import Report
from maritime.registry.table import Reading, Register, Table, open_register
from maritime.registry.writing import require_new, require_table_name, save_sheets

ADDED = ["source_row", "findings", "explanation", "suggestion"]


def annotate(
    source: object,
    output: str | os.PathLike[str],
    *,
    ignore: Iterable[str] = (),
    allow_repeats: bool | None = None,
    **reading: Unpack[Reading],
) -> Report:
    """Check, and write a .csv or .xlsx. The keywords are those of `check`."""
    require_table_name(Path(output))
    require_new(source, Path(output))
    with open_register(source, **reading) as register:
        report = check_register(register, ignore=ignore, allow_repeats=allow_repeats)
        save_annotated(register, report, Path(output))
    return report


def save_annotated(register: Register, report: Report, path: Path) -> None:
    save_sheets({table.source.name: _annotated(table, report) for table in register.tables}, path)


def _annotated(table: Table, report: Report) -> Iterator[list[str]]:
    """The cells of an over-long row follow the added ones."""
    findings = (each for each in report if (each.sheet or "") == table.source.name)
    width, by_row = len(table.layout.names), groupby(findings, lambda finding: finding.row)
    yield table.layout.names + ADDED
    upcoming = next(by_row, None)
    for number, cells in table.source.records():
        if number < table.layout.first_row:
            continue
        found = []
        if upcoming and upcoming[0] == number:
            found, upcoming = list(upcoming[1]), next(by_row, None)
        added = (
            [each.code for each in found],
            [each.text for each in found],
            [each.suggestion + (" (doubtful)" if each.doubtful else "") for each in found if each.suggestion],
        )
        yield [*cells[:width], *[""] * (width - len(cells)), str(number), *map("; ".join, added), *cells[width:]]
