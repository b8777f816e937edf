"""Rules that hold an identity against another cell of its row. Each runs where a column has its role."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

import polars as pl

from maritime.errors import InvalidValue
from maritime.identity import Beacon, Kind
from maritime.identity._internal import FORM_BY_KIND, Country
from maritime.registry import values
from maritime.registry.codes import found
from maritime.registry.columns.headings import Role
from maritime.registry.forms import INDEX, digits_of, is_kind
from maritime.registry.rules import flags
from maritime.registry.rules.station_types import kinds_of

MOST_SPELLINGS = 2000  # in a chunk; a column with more is not one of flags or types
MOST_EXAMPLES = 3


@dataclass
class Context:
    """What the rules need, and their count of the cells that they could not read, with some of those."""

    mids: Mapping[int, Country]
    unread: Counter[Role] = field(default_factory=Counter)
    examples: dict[Role, list[str]] = field(default_factory=dict)

    def pass_over(self, role: Role, text: str, count: int) -> None:
        self.unread[role] += count
        self.examples[role] = sorted({*self.examples.get(role, ()), text[:40]})[:MOST_EXAMPLES]


def _unlisted(
    rows: pl.DataFrame, context: Context, role: Role, key: str, allowed: Callable[[str], Collection[int] | None]
) -> pl.DataFrame:
    """The valid rows whose `key` is not among those allowed for their text. None means that it is not understood."""
    filled = rows.select(role, key).filter(rows["valid"] & (rows[role] != ""))
    pairs = filled.group_by(role, key).len().filter(~values.is_nothing(pl.col(role)))
    texts = pairs[role].unique()
    lists = {text: allowed(text[:100].strip()) for text in texts} if len(texts) <= MOST_SPELLINGS else {}
    wrong = []
    for text, number, count in pairs.iter_rows():
        if (each := lists.get(text)) is None:
            context.pass_over(role, text, count)
        wrong.append(each is not None and number not in each)
    if not any(wrong):
        return rows.clear()
    return rows.filter("valid").join(pairs.filter(wrong), on=[role, key], how="semi", maintain_order="left")


def _flag(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
    def allowed(text: str) -> list[int] | None:
        return None if (own := flags.mids_of(text, context.mids)) is None else [0, *own]

    names = {mid: each.name for mid, each in context.mids.items()}
    holder = pl.col("mid").replace_strict(names, default="", return_dtype=pl.String)
    detail = pl.format("the flag is {}, but MID {} is that of {}", Role.FLAG, "mid", holder)
    # A group's MID is that of whoever assigned it, and its members may fly any flag (M.585-9 Annex 1, 1.4).
    wrong = _unlisted(rows, context, Role.FLAG, "mid", allowed).filter(~is_kind(Kind.GROUP))
    return found(wrong, "flag_mismatch", detail=detail)


def _type(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
    titles = {INDEX[kind]: form.title for kind, form in FORM_BY_KIND.items()}
    title = pl.col("kind").replace_strict(titles, default="", return_dtype=pl.String)
    detail = pl.format("the type is {}, but the form is: {}", Role.TYPE, title)
    wrong = _unlisted(rows, context, Role.TYPE, "kind", lambda text: {INDEX[each] for each in kinds_of(text)} or None)
    return found(wrong, "type_mismatch", detail=detail)


def value_findings(rows: pl.DataFrame, context: Context, *, of_coast_stations: bool) -> list[pl.DataFrame]:
    """Those of `values`, as a row's type bears on them: it can declare a group, or deny a coast station."""
    nine_digits, others = values.findings(rows, context.mids, of_coast_stations=of_coast_stations)
    if Role.TYPE not in rows:
        return [nine_digits, others]
    is_group, is_padded = pl.col("code") == "group_identity", pl.col("code") == "lost_zeros"
    suspects = pl.concat([nine_digits.filter(is_group), others.filter(is_padded)])
    if suspects.is_empty():
        return [nine_digits, others]
    types = (
        rows.select("row", "column", Role.TYPE)
        .join(suspects, on=["row", "column"], how="semi")
        .select("row", Role.TYPE)
        .drop_nulls()
        .rows()
    )
    is_declared = pl.col("row").is_in([row for row, text in types if Kind.GROUP in kinds_of(text)])
    denying = [row for row, text in types if kinds_of(text) and Kind.COAST not in kinds_of(text)]
    is_denied = is_padded & pl.col("row").is_in(denying)
    doubt = {
        "doubtful": pl.col("doubtful") | is_denied,
        "detail": pl.when(is_denied).then(pl.lit("; but its type is not that of one")).otherwise("detail"),
    }
    return [nine_digits.filter(~(is_group & is_declared)), others.with_columns(**doubt)]


def _imo(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
    imo = pl.col(Role.IMO)
    rows = rows.with_columns(read=values.imo_numbers(rows[Role.IMO]))
    rows = rows.filter(~values.passes_imo_check(pl.col("read")).fill_null(False)).filter(imo.str.contains("[1-9]"))
    return found(rows, "bad_imo", detail=imo)


def _beacon(rows: pl.DataFrame, context: Context) -> pl.DataFrame:
    def judged(text: str, own: str) -> tuple[str | None, str]:
        try:
            beacon = Beacon(re.sub(r"[\s'-]", "", text))
        except InvalidValue:
            return "bad_beacon", text
        if (carried := beacon.mmsi) is None:
            return "beacon_without_mmsi", beacon.protocol
        return (None if carried.digits == own else "beacon_mismatch"), f"beacon {beacon} carries {carried}"

    # The MMSI in the beacon of a craft or of an AIS-EPIRB is that of its ship (M.585-9 Annex 2, section 2.3).
    rows = rows.filter("valid", ~is_kind(Kind.CRAFT, Kind.EPIRB), ~values.is_nothing(pl.col(Role.BEACON)))
    verdicts = [judged(*row) for row in rows.select(Role.BEACON, digits_of(pl.col("number"))).iter_rows()]
    rows = rows.hstack(pl.DataFrame(verdicts, {"code": pl.String, "detail": pl.String}, orient="row"))
    return found(rows.drop_nulls("code"), pl.col("code"), detail=pl.col("detail"))


RULES: dict[Role, Callable[[pl.DataFrame, Context], pl.DataFrame]] = {
    Role.FLAG: _flag,
    Role.TYPE: _type,
    Role.IMO: _imo,
    Role.BEACON: _beacon,
}
