"""From the text of a cell to an identity, or to what is wrong with it."""

from collections.abc import Mapping

import polars as pl

from maritime.identity import Kind
from maritime.identity._internal import ALL_COAST_STATIONS, MMSI_DIGITS
from maritime.registry.codes import found
from maritime.registry.forms import digits_of, is_kind, number_of, with_forms

NOTHING = ["", "-", "--", "n/a", "#n/a", "na", "nan", "nil", "none", "null", "\\n"]
# Runs of one digit, counting, and 0x123456, which some AIS sets fall back to.
PLACEHOLDERS = [0, 1_193_046, 1_234_567, 12_345_678, 123_456_789, 987_654_321, *range(111_111_111, 10**9, 111_111_111)]
UNKNOWN_MARKS = ["", "0", "NA", "NAN", "NIL", "NONE", "NULL", "UNKNOWN", "TBA", "TBC", "TBD"]
IMO_DIGITS, LOWEST_IMO = 7, 5_000_000
SERIALS_PER_MAKER = 10_000  # maker 00 is for test devices (M.585-9 Annex 2, 2)
_SCIENTIFIC = r"^([0-9])(?:[.,]([0-9]*))?[eE]\+?([0-9]{1,2})$"


def is_nothing(text: pl.Expr) -> pl.Expr:
    return text.fill_null("").str.strip_chars().str.to_lowercase().is_in(NOTHING)


def tidied(text: pl.Expr) -> pl.Expr:
    """Without what people and spreadsheets put in and around a number."""
    return (
        text.fill_null("")
        .str.normalize("NFKC")
        .str.replace_all(r"\p{Cf}", "")
        .str.replace(r"""^\s*=?["'`\u2018\u2019]*\s*(?i:mmsi[\s:#]*)?""", "")
        .str.replace(r"""["'\s]+$""", "")
        .str.replace(r"^([0-9]{1,3})[.,'\u2019]([0-9]{3})[.,'\u2019]([0-9]{3})([.,]0{0,2})?$", "${1}${2}${3}")
        .str.replace(r"^([0-9][0-9 ]*)[.,]0*$", "${1}")
        .str.replace_all(r"([0-9])[\s\p{Pd}]+\b", "${1}")
    )


def passes_imo_check(number: pl.Expr) -> pl.Expr:
    """The last of seven digits is the last of the sum of the others, weighted 7 down to 2."""
    total = pl.sum_horizontal(number // 10**place % 10 * (place + 1) for place in range(1, 7))
    return number.is_between(1_000_000, 9_999_999) & (total % 10 == number % 10)


def imo_numbers(texts: pl.Series) -> pl.Series:
    """Null where a cell holds no whole number. The check digit shows whether 9.16455E+06 has lost any of it."""
    numbers = texts.str.strip_prefix("IMO").cast(pl.UInt32, strict=False)
    places = (numbers.is_null() & texts.is_not_null()).arg_true()
    if len(places):
        text = tidied(pl.first().str.replace(r"(?i)^\s*(?:imo|omi)\W*", ""))
        scientific = pl.when(text.str.contains(_SCIENTIFIC)).then(
            text.str.replace(",", ".").cast(pl.Float64, strict=False)
        )
        number = pl.coalesce(text.cast(pl.UInt32, strict=False), scientific.round().cast(pl.UInt32, strict=False))
        numbers = numbers.scatter(places, texts.gather(places).to_frame().select(number).to_series())
    return numbers


def read(rows: pl.DataFrame, mids: Mapping[int, object]) -> pl.DataFrame:
    """To `value`, add `digits` (tidied, where it needed that), `number` (if nine digits), and its form."""
    rows = rows.with_columns(number=number_of(pl.col("value")), digits=pl.lit(None, pl.String))
    if rows["number"].has_nulls():
        places = rows["number"].is_null().arg_true()
        odd = _written_out(rows["value"].gather(places).to_frame().select(digits=tidied(pl.col("value"))))
        numbers = odd.select(number_of(pl.col("digits"))).to_series()
        rows = rows.with_columns(rows["number"].scatter(places, numbers), rows["digits"].scatter(places, odd["digits"]))
    return with_forms(rows, mids)


def _written_out(odd: pl.DataFrame) -> pl.DataFrame:
    """2.32001234E+08 has all of its digits. 2.66e+08 has not, and stays as it is."""
    parts = odd.with_columns(pl.col("digits").str.extract_groups(_SCIENTIFIC).alias("parts")).unnest("parts")
    figures, count = pl.col("1") + pl.col("2").fill_null(""), pl.col("3").cast(pl.Int64) + 1
    is_whole = (figures.str.len_bytes() >= count) & (figures.str.strip_chars_end("0").str.len_bytes() <= count)
    return parts.select(digits=pl.when(is_whole).then(figures.str.slice(0, count)).otherwise("digits"))


def findings(rows: pl.DataFrame, mids: Mapping[int, object], *, of_coast_stations: bool) -> list[pl.DataFrame]:
    """For rows that `read` has been over."""
    number = pl.col("number")
    is_test = is_kind(Kind.SART, Kind.MOB, Kind.EPIRB) & (number % 1_000_000 < SERIALS_PER_MAKER)
    code = (
        pl.when(number.is_in(PLACEHOLDERS))
        .then(pl.lit("placeholder"))
        .when(is_kind(None))
        .then(pl.lit("no_such_form"))
        .when(~pl.col("valid"))
        .then(pl.lit("unallocated_mid"))
        .when(is_test)
        .then(pl.lit("test_device"))
        .otherwise(pl.lit("group_identity"))
    )
    suspects = rows.filter(~pl.col("valid") | number.is_in(PLACEHOLDERS) | is_test | is_group())
    return [
        found(suspects.filter(number.is_not_null()), code, detail=pl.col("mid")),
        _not_nine_digits(suspects.filter(number.is_null()), mids, of_coast_stations),
    ]


def is_group() -> pl.Expr:
    number = pl.col("number")
    all_coast = is_kind(Kind.COAST) & ((number % 10_000 == 0) | (number == int(ALL_COAST_STATIONS)))
    return is_kind(Kind.GROUP) | all_coast | (is_kind(Kind.SAR_AIRCRAFT) & (number % 1000 == 0))


def _not_nine_digits(rows: pl.DataFrame, mids: Mapping[int, object], of_coast_stations: bool) -> pl.DataFrame:
    digits, guess = pl.col("digits"), pl.col("guess")
    is_digits, count = digits.str.contains("^[0-9]+$"), digits.str.len_bytes()
    as_typed = digits.str.replace_many(list("OoIl"), list("0011"))
    is_address = is_digits & (count == MMSI_DIGITS + 1) & digits.str.ends_with("0")  # M.493 Annex 1, 5.2
    unpadded = pl.when(is_address).then(digits.str.head(9)).otherwise(as_typed)
    padded = pl.when(count.is_between(7, 8) & is_digits).then(digits.str.zfill(9)).otherwise(unpadded)
    rows = with_forms(rows.with_columns(guess=number_of(padded)), mids, "guess")
    is_coast = is_digits & ~is_address & pl.col("valid") & is_kind(Kind.COAST)
    like_imo = (count == IMO_DIGITS) & (guess >= LOWEST_IMO) & passes_imo_check(guess)
    may_be_imo = like_imo.fill_null(False) & (~is_coast | (not of_coast_stations))
    is_placeholder = digits.str.contains("^0+$") | (is_digits & guess.is_in(PLACEHOLDERS))
    code = (
        pl.when(is_nothing(digits))
        .then(pl.lit("missing"))
        .when(digits.str.contains(_SCIENTIFIC))
        .then(pl.lit("lost_precision"))
        .when(~is_digits)
        .then(pl.lit("not_a_number"))
        .when(is_placeholder)
        .then(pl.lit("placeholder"))
        .when(is_coast & ~may_be_imo)
        .then(pl.lit("lost_zeros"))
        .otherwise(pl.lit("wrong_length"))
    )
    detail = (
        pl.when(may_be_imo)
        .then(pl.lit(", and this looks like an IMO number"))
        .when(is_address & pl.col("valid"))
        .then(pl.lit("; a DSC address has ten, and ends in 0"))
        .when(is_digits & pl.col("valid") & ~is_coast)
        .then(pl.lit("; a leading zero makes a group identity, but a ship that lost a digit is likelier"))
        .when(~is_coast)
        .then(pl.format(", and this has {}", count))
    )
    suggested = pl.when(pl.col("valid") & ~is_placeholder)
    return found(
        rows,
        code,
        detail=detail,
        suggestion=suggested.then(digits_of(guess)),
        doubtful=suggested.then(~is_coast | may_be_imo),
    )
