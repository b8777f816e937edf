"""Rows of text as CSV or XLSX, in which nothing becomes a formula."""

import csv
import re
from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path

from maritime._support import extras
from maritime._support.files import replacing
from maritime._support.untyped import Foreign
from maritime.errors import InvalidValue

MOST_SHEET_ROWS, LONGEST_SHEET_CELL = 1_048_576, 32_767
FORMULA = re.compile(r"[\t\r]|\s*[=@]|\s*[-+](?![0-9.,]*$)")


def require_table_name(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InvalidValue(f"{path}: give a name that ends in .csv or .xlsx")


def save_sheets(sheets: Mapping[str, Iterable[list[str]]], path: Path) -> None:
    """The rows of each sheet by its name, which is empty for a list that is no workbook."""
    require_table_name(path)
    with replacing(path) as draft:
        (_save_xlsx if path.suffix.lower() == ".xlsx" else _save_csv)(sheets, draft)


def _save_csv(sheets: Mapping[str, Iterable[list[str]]], path: Path) -> None:
    """Several sheets follow one another, each under its name."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        for name, rows in sheets.items():
            titled = chain([[name]], rows) if len(sheets) > 1 else rows
            defused = ([f"'{cell}" if FORMULA.match(cell) else cell for cell in row] for row in titled)
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows(defused)


def _save_xlsx(sheets: Mapping[str, Iterable[list[str]]], path: Path) -> None:
    xlsxwriter = extras.load("xlsxwriter", extra="registry")
    try:
        with xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": path.parent}) as book:
            as_text = book.add_format({"num_format": "@"})
            for name, rows in sheets.items():
                try:
                    sheet = book.add_worksheet(name or None)
                except xlsxwriter.exceptions.XlsxInputError:  # a name that only another format allows
                    sheet = book.add_worksheet()
                _fill(sheet, rows, as_text)
    except xlsxwriter.exceptions.FileCreateError as problem:
        raise problem.args[0] from None


def _fill(sheet: Foreign, rows: Iterable[list[str]], as_text: object) -> None:
    sheet.set_column(0, 200, 16)
    for number, row in enumerate(rows):
        if number >= MOST_SHEET_ROWS or any(len(cell) > LONGEST_SHEET_CELL for cell in row):
            raise InvalidValue(f"row {number + 1:,} is beyond what a sheet can hold; write a .csv instead")
        for column, cell in enumerate(row):
            if cell.startswith("<r>"):  # the library would take it for markup of its own
                sheet.write_rich_string(number, column, cell[:1], cell[1:2], cell[2:], as_text)
            elif cell:
                sheet.write_string(number, column, cell, as_text)


def require_new(source: object, output: Path) -> None:
    if isinstance(source, str | Path) and output.exists() and Path(source).exists() and output.samefile(source):
        raise InvalidValue(f"{output} is the list itself; give a new name, so that the original is kept")
