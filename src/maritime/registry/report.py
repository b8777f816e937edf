"""What a check found."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate

import polars as pl

from maritime._support.untyped import Record
from maritime.registry.codes import CODES


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """`row` counts from 1. A `doubtful` suggestion is for a person to confirm."""

    row: int
    column: str
    value: str
    code: str
    severity: str
    suggestion: str | None
    doubtful: bool | None
    clause: str
    text: str
    sheet: str | None = None


@dataclass(frozen=True, kw_only=True)
class Report:
    """Iterate over it for the findings, in order of row. `valid` counts the rows whose identities all are.

    `roles` has, for each identity column, its sheet and the column that was taken for each role. `not_run` has the
    codes that lacked a column, and `unread` counts the flags, types and dates that were not understood.
    """

    rows: int
    valid: int
    columns: list[str]
    kinds: dict[str, int]
    notes: list[str]
    roles: list[dict[str, str | None]]
    not_run: list[str]
    unread: dict[str, int]
    _found: pl.DataFrame = field(repr=False)
    _names: list[list[str]] = field(repr=False)  # of the columns of each sheet

    def __iter__(self) -> Iterator[Finding]:
        return (Finding(**row) for frame in self._frames() for row in frame.iter_rows(named=True))

    @property
    def counts(self) -> dict[str, int]:
        """Of the findings, by code."""
        return dict(self._found["code"].value_counts().sort("code").iter_rows())

    def to_frame(self) -> pl.DataFrame:
        """The findings, with a column for each field of `Finding`."""
        return self._worded(self._found)

    def to_record(self) -> Record:
        counts = {"columns": self.columns, "kinds": self.kinds, "findings": self.counts, "notes": self.notes}
        understood = {"roles": self.roles, "not_run": self.not_run, "unread": self.unread}
        return {"rows": self.rows, "valid": self.valid, "column": self.columns[0]} | counts | understood

    def _examples(self, code: str, count: int) -> list[Finding]:
        found = self._found.filter(code=code).head(10_000).unique("value", keep="first", maintain_order=True)
        found = found.sort(~pl.col("clause").is_first_distinct(), maintain_order=True).head(count).sort("sheet", "row")
        return [Finding(**row) for row in self._worded(found.head(count)).iter_rows(named=True)]

    def _frames(self) -> Iterator[pl.DataFrame]:
        return map(self._worded, self._found.iter_slices(100_000))

    def _worded(self, found: pl.DataFrame) -> pl.DataFrame:
        def by_code(texts: list[str]) -> pl.Expr:
            return pl.lit(pl.Series(texts, dtype=pl.String)).gather(pl.col("code").to_physical())

        before, gaps, after = zip(*(each.text.partition("{}") for each in CODES.values()), strict=True)
        detail = pl.when(by_code(list(gaps)) != "").then("detail").fill_null("")
        names = pl.Series([name for each in self._names for name in each])
        firsts = pl.Series([0, *accumulate(map(len, self._names))], dtype=pl.UInt32)
        return found.select(
            "row",
            column=pl.lit(names).gather(pl.lit(firsts).gather(pl.col("sheet").to_physical()) + pl.col("column")),
            value=pl.col("value").fill_null(""),
            code=pl.col("code").cast(pl.String),
            severity=by_code([each.severity for each in CODES.values()]),
            suggestion="suggestion",
            doubtful="doubtful",
            clause=pl.col("clause").fill_null(by_code([each.clause for each in CODES.values()])),
            text=by_code(list(before)) + detail + by_code(list(after)),
            sheet=pl.col("sheet").cast(pl.String) if self.roles[0]["sheet"] else pl.lit(None, pl.String),
        )


def examples_of(report: Report, code: str, count: int) -> list[Finding]:
    """A few findings of one code, with different values and clauses where there are any."""
    return report._examples(code, count)  # noqa: SLF001


def frames_of(report: Report) -> Iterator[pl.DataFrame]:
    """The findings a slice at a time, so that their words are never all in memory."""
    return report._frames()  # noqa: SLF001
