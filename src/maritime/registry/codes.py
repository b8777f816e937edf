"""Every finding: its stable code, its severity, its clause and its words. {} stands for the detail."""

from typing import NamedTuple

import polars as pl


class Code(NamedTuple):
    severity: str
    clause: str
    text: str


_FORMS, _UNIQUE, _REUSE = "M.585-9 Annexes 1 and 2", "M.585-9 Annex 1, section 1.1", "M.585-9 Annex 3, section 1 d"
CODES = {
    "missing": Code("error", _UNIQUE, "there is no identity"),
    "not_a_number": Code("error", _FORMS, "an identity is nine digits and nothing else"),
    "lost_precision": Code("error", _FORMS, "a spreadsheet has rounded digits away; go back to the source"),
    "lost_zeros": Code("error", "M.585-9 Annex 1, section 2.1", "a coast station without its leading zeros{}"),
    "wrong_length": Code("error", _FORMS, "an identity has nine digits{}"),
    "no_such_form": Code("error", _FORMS, "these digits fit no form of identity"),
    "unallocated_mid": Code("error", _FORMS, "MID {} is not allocated to any country"),
    "placeholder": Code("error", _UNIQUE, "a default or made-up number"),
    "test_device": Code("warning", "M.585-9 Annex 2, section 2", "maker 00 is for tests"),
    "group_identity": Code(
        "note", "M.585-9 Annex 1, sections 1.4, 2.6, 2.8 and 3.5", "this calls a group, not a station"
    ),
    "duplicate": Code("warning", _UNIQUE, "also in row {}"),
    "different_vessels": Code("error", _UNIQUE, "another vessel has this identity in row {}"),
    "early_reuse": Code("warning", _REUSE, "given out again within two years of its withdrawal in row {}"),
    "several_identities": Code("warning", _UNIQUE, "the hull with this IMO number also has the live identity {}"),
    "shared_call_sign": Code("warning", "Radio Regulations, Article 19", "its call sign is also that of {}"),
    "flag_mismatch": Code("warning", "M.585-9 Annex 3, section 1 c", "{}"),
    "type_mismatch": Code("warning", _FORMS, "{}"),
    "bad_imo": Code("warning", "IMO A.1117(30)", "IMO number {} fails its check digit, or has not seven digits"),
    "no_parent": Code("warning", "M.585-9 Annex 1, section 5.3", "this craft's parent ship {}"),
    "beacon_mismatch": Code("error", "C/S T.001 Annex A", "{}"),
    "bad_beacon": Code("warning", "C/S T.001 Annex A", "{} is not a beacon's hex ID, of 15 or 23 digits"),
    "beacon_without_mmsi": Code("note", "C/S T.001 Annex A", "the beacon's protocol, {}, carries no MMSI"),
}
CODE = pl.Enum(list(CODES))
FOUND: dict[str, pl.DataType | type[pl.DataType]] = {
    "row": pl.UInt32,
    "column": pl.UInt16,
    "value": pl.String,
    "code": CODE,
    "detail": pl.String,
    "suggestion": pl.String,
    "doubtful": pl.Boolean,
    "clause": pl.String,  # where it is not the code's own
}


def found(rows: pl.DataFrame, code: str | pl.Expr, **more: pl.Expr) -> pl.DataFrame:
    """One finding for each of these rows. `more` may give the other columns of `FOUND`."""
    if "sheet" not in rows.columns:
        rows = rows.with_columns(sheet=pl.lit(None, pl.String))
    if rows.is_empty():  # as most are, and the casts take milliseconds
        return pl.DataFrame(schema={"sheet": rows["sheet"].dtype} | FOUND)
    given = {name: pl.col(name) for name in ("row", "column", "value")} | more
    given["code"] = pl.lit(code) if isinstance(code, str) else code
    typed = (given.get(name, pl.lit(None)).cast(kind).alias(name) for name, kind in FOUND.items())
    return rows.with_columns(typed).select("sheet", *FOUND)


def row_of(suffix: str) -> pl.Expr:
    """The row in the columns with this suffix, with its sheet if that is another."""
    row, sheet = pl.col(f"row{suffix}"), pl.col(f"sheet{suffix}")
    return (
        pl.when(sheet == pl.col("sheet")).then(row.cast(pl.String)).otherwise(pl.format("{} of sheet '{}'", row, sheet))
    )
