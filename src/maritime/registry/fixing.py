"""A copy of a list with the certain repairs made, and nothing else touched."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

import polars as pl

from maritime._support.untyped import Parsed, Record
from maritime.registry.columns.headings import Role
from maritime.registry.rules import row_rules
from maritime.registry.sources.delimited import Delimited
from maritime.registry.sources.documents import Json, Parquet
from maritime.registry.sources.sheets import Sheet
from maritime.registry.sources.source import Repairs, Source
from maritime.registry.table import Reading, Register, Table, open_register
from maritime.registry.writing import require_new, save_sheets

OTHER_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".zip")
FORMULA_IN_TEXT = re.compile(r'(?m)(?:^|[,;|\t])"? *(?:[=@]|[-+][A-Za-z(])')


@dataclass(frozen=True, slots=True, kw_only=True)
class Correction:
    """The code is lost_zeros; or formatting, for spaces and the like in an identity that is otherwise valid."""

    row: int
    column: str
    value: str
    mmsi: str
    code: str
    sheet: str | None = None


def fix(source: object, output: str | os.PathLike[str], **reading: Unpack[Reading]) -> list[Correction]:
    """Write the list in its own format; or, by the name of `output`, its values as .csv or .xlsx.

    `reading` takes the keywords of `check` that say how to read a list.
    """
    require_new(source, Path(output))
    with open_register(source, **reading) as register:
        fixes, repairs = [], {table.source: Repairs() for table in register.tables}
        for table in register.tables:
            for row, column, value, mmsi, code in _certain(table, register):
                repairs[table.source].setdefault(row, {})[column] = mmsi
                place: Record = {
                    "row": row,
                    "column": table.layout.names[column],
                    "sheet": table.source.name or None,
                }
                fixes.append(Correction(value=value, mmsi=mmsi, code=code, **place))
        _save(register, repairs, Path(output))
    return fixes


def _certain(table: Table, register: Register) -> Iterator[tuple[Parsed, ...]]:
    context, doubtful = row_rules.Context(table.mids), 0
    for rows in table.identities([Role.TYPE]):
        found = pl.concat(row_rules.value_findings(rows, context, of_coast_stations=table.layout.of_coast_stations))
        doubtful += int(found["doubtful"].sum())
        padded = found.filter(~pl.col("doubtful")).select(
            "row", "column", "value", "suggestion", code=pl.lit("lost_zeros")
        )
        untidy = rows.filter("valid", pl.col("digits") != pl.col("value").str.strip_chars(" "))
        untidy = untidy.select("row", "column", "value", suggestion="digits", code=pl.lit("formatting"))
        yield from pl.concat([padded, untidy]).sort("row", "column").iter_rows()
    if doubtful:
        register.remarks.append(f"{register.where(table)}{doubtful:,} of the repairs are doubtful, and were not made")


def _save(register: Register, repairs: Mapping[Source, Repairs], path: Path) -> None:
    source, suffix = register.tables[0].source, path.suffix.lower()
    converts = suffix in OTHER_SUFFIXES or (suffix == ".csv" and not isinstance(source, Delimited))
    if isinstance(source, Sheet) and source.is_xlsx and suffix in (".xlsx", ".xlsm"):
        source.save_repaired({sheet: each for sheet, each in repairs.items() if isinstance(sheet, Sheet)}, path)
    elif isinstance(source, Parquet) and suffix == ".parquet":
        source.save_repaired(repairs[source], path)
    elif isinstance(source, Delimited | Json) and not converts:
        source.text.save_like(source.repaired(repairs[source]), path)
        if isinstance(source, Delimited) and any(map(FORMULA_IN_TEXT.search, source.texts())):
            register.remarks.append("some cells are left as they were, and a spreadsheet would take them for formulas")
    else:
        save_sheets({each.source.name: _values(each, repairs[each.source]) for each in register.tables}, path)


def _values(table: Table, repairs: Repairs) -> Iterator[list[str]]:
    if table.source.header:
        yield table.source.header
    written = 0
    for number, cells in table.source.records():
        if isinstance(table.source, Sheet):  # so that each row keeps its number
            yield from [[]] * (number - written - 1)
        yield [repairs.get(number, {}).get(column, cell) for column, cell in enumerate(cells)]
        written = number
