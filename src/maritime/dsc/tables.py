"""The call tables: which calls exist on which band, and who sends and receives them."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, lru_cache
from pathlib import Path

from maritime.dsc.symbols import (
    J3E_TELEPHONY,
    Ack,
    Category,
    Command,
    EquipmentClass,
    Format,
    Nature,
    Telecommand,
    Telecommand2,
)
from maritime.errors import InvalidCall
from maritime.spectrum import Band

Cells = tuple[tuple[str, object], ...]  # a call's value in each column that applies to it

COMMAND_BY_COLUMN: dict[str, type[Command] | type[Format]] = {
    "to": Format,
    "category": Category,
    "telecommand": Telecommand,
    "telecommand2": Telecommand2,
    "nature": Nature,
    "mode": Telecommand,
    "ack": Ack,
}
CLASS_BY_LETTER = {equipment.name[0]: equipment for equipment in EquipmentClass}


class Message2(StrEnum):
    """What the second message of a call carries (Annex 1, 8.3.2)."""

    NONE = "none"
    WORKING = "working"  # a frequency or channel
    POSITION = "position"  # the caller's, in place of that
    REPORT = "report"  # the answer to a position request
    DURATION = "duration"


@dataclass(frozen=True, slots=True)
class Row:
    table: str
    title: str
    allowed: Mapping[str, frozenset[object]]
    senders: frozenset[EquipmentClass]
    receivers: frozenset[EquipmentClass]


@cache
def all_rows() -> tuple[Row, ...]:
    lines = Path(__file__).with_name("call_tables.txt").read_text(encoding="utf-8").splitlines()
    columns, *rows = ([cell.strip() for cell in line.split("|")] for line in lines if line[0] != "#")
    return tuple(_row(dict(zip(columns, row, strict=True))) for row in rows)


def _row(cells: dict[str, str]) -> Row:
    senders, receivers = (
        frozenset(CLASS_BY_LETTER[letter] for letter in cells.pop(column).upper().strip("-"))
        for column in ("senders", "receivers")
    )
    table, title = f"A1-{cells.pop('table')}", cells.pop("title")
    return Row(table, title, {column: _allowed(column, cell) for column, cell in cells.items()}, senders, receivers)


def _allowed(column: str, cell: str) -> frozenset[object]:
    words = cell.strip("-").split()
    command = COMMAND_BY_COLUMN.get(column)
    if command is None:
        return frozenset(words)
    spans = [[int(end) for end in word.split("-")] for word in words]
    return frozenset(
        Telecommand.TELEPHONY if (command, symbol) == (Telecommand, J3E_TELEPHONY) else command(symbol)
        for span in spans
        for symbol in range(span[0], span[-1] + 1)
    )


@lru_cache(maxsize=4096)
def matching_rows(cells: Cells, band: Band) -> tuple[Row, ...]:
    """The rows that a call fits. Raises `InvalidCall` for the first column that leaves none."""
    rows = tuple(row for row in all_rows() if band in row.allowed["band"])
    for column, value in cells:
        fitting = tuple(row for row in rows if value in row.allowed[column])
        if not fitting:
            raise _refusal(column, value, rows, band)
        rows = fitting
    return rows


def _refusal(column: str, value: object, rows: tuple[Row, ...], band: Band) -> InvalidCall:
    if column == "kind":
        return InvalidCall("band", f"M.493-16 has no {value} call on {band.name}")
    tables = " and ".join(dict.fromkeys(row.table for row in rows))
    if column == "message":
        field = "rx" if value is Message2.WORKING else "duration" if value is Message2.DURATION else "position"
        verb = "needs" if value is Message2.NONE else "has no place for"
        return InvalidCall(field, f"on {band.name}, this call {verb} it (M.493-16 Table {tables})")
    choices = ", ".join(sorted({_name(choice) for row in rows for choice in row.allowed[column]}))
    return InvalidCall(
        column, f"{_name(value)} is not allowed here on {band.name}; M.493-16 Table {tables} allows {choices}"
    )


def _name(value: object) -> str:
    return value.name.lower() if isinstance(value, Format) else "an unassigned value" if value is None else str(value)
