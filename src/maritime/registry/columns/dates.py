"""Dates of assignment and withdrawal, as offices write them."""

from functools import cache, cached_property

import polars as pl

from maritime._support import extras
from maritime.registry.values import is_nothing

REST = "2y"  # M.585-9 Annex 3, section 1 d
LANGUAGES = ("en", "fr", "es", "pt", "de", "it", "nl", "nb", "ru")
MONTHS = 12
EARLIEST_YEAR = 1971  # before any MMSI; databases write 1900 or 1970 for no date
SHEET_DAYS_TO_1970 = 25_569  # a spreadsheet's date that has lost its format is a count of days
_UNAMBIGUOUS = ("%Y %m %d", "%Y%m%d", "%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y", "%b %d %y")
_DAY_FIRST, _MONTH_FIRST, _YEAR_FIRST = ("%d %m %Y", "%d %m %y"), ("%m %d %Y", "%m %d %y"), ("%y %m %d",)
_NUMERIC = r"^([0-9]{1,2}) ([0-9]{1,2}) (?:[0-9]{2}){1,2}$"
_ENGLISH = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


class Calendar:
    """Gathers all the dates of a list before it reads any, as one of them may show whether the day comes first.

    Unless `day_first` says, or some date shows otherwise, it does.
    """

    def __init__(self, *, day_first: bool | None = None) -> None:
        self._day_first = day_first
        self._counts = [pl.DataFrame(schema={"text": pl.String, "count": pl.UInt32})]

    def add(self, texts: pl.Series) -> None:
        counts = texts.alias("text").value_counts()
        self._counts.append(counts.filter(~is_nothing(pl.col("text"))).with_columns(pl.col("text") + ""))

    @property
    def unread(self) -> int:
        """How many filled cells are not dates."""
        return int(self._readings.filter(pl.col("usual").is_null())["count"].sum())

    def read(self, text: pl.Expr) -> pl.Expr:
        """Null where it is blank or not understood."""
        return self._looked_up(text, "usual")

    def read_at_latest(self, text: pl.Expr) -> pl.Expr:
        """The last day that it could mean."""
        return self._looked_up(text, "latest")

    def _looked_up(self, text: pl.Expr, reading: str) -> pl.Expr:
        return text.replace_strict(self._readings["text"], self._readings[reading], default=None, return_dtype=pl.Date)

    @cached_property
    def _readings(self) -> pl.DataFrame:
        dates = pl.concat(self._counts).group_by("text").sum().with_columns(plain=_plain(pl.col("text")))
        if dates["plain"].str.replace_many(list(_ENGLISH), [""]).str.contains(r"\p{L}").any():
            month = pl.col("plain").str.extract(r"\p{L}+", 0)
            english = month.replace_strict(_english_months(), default=month)
            dates = dates.with_columns(
                pl.col("plain").str.replace(r"\p{L}+", "|").str.split("|").list.join(english.fill_null(""))
            )
        first, second = (dates["plain"].str.extract(_NUMERIC, group).cast(pl.Int8) for group in (1, 2))
        shows_day_first, shows_month_first = bool((first > MONTHS).any()), bool((second > MONTHS).any())
        day_first = not shows_month_first or shows_day_first if self._day_first is None else self._day_first
        usual, other = (_DAY_FIRST, _MONTH_FIRST) if day_first else (_MONTH_FIRST, _DAY_FIRST)
        rivals: tuple[str, ...] = ()
        if self._day_first is None:
            rivals = _YEAR_FIRST + (other if shows_day_first == shows_month_first else ())
        days = pl.col("plain").str.extract(r"^([2-7][0-9]{4})(?: [0-9]+)?$").cast(pl.Int32) - SHEET_DAYS_TO_1970
        dates = dates.with_columns(
            usual=pl.coalesce(*map(_parsed, usual + _UNAMBIGUOUS), _plausible(days.cast(pl.Date)))
        )
        latest = pl.max_horizontal("usual", *map(_parsed, rivals))
        return dates.with_columns(latest=pl.when(pl.col("usual").is_not_null()).then(latest))


def _plain(text: pl.Expr) -> pl.Expr:
    """Its three parts, with a space between them."""
    return (
        text.str.replace(r"[T ][0-9]{1,2}:.*", "")
        .str.to_lowercase()
        .str.replace_all(r"\bde\b|\bof\b|\u0433\.?\s*$|[-/.,\s年月日]+", " ")
        .str.replace(r"([0-9])(?:st|nd|rd|th|er)\b", "${1}")
        .str.replace_all(" +", " ")
        .str.strip_chars()
    )


def _parsed(layout: str) -> pl.Expr:
    return _plausible(pl.col("plain").str.to_date(layout, strict=False))


def _plausible(day: pl.Expr) -> pl.Expr:
    return pl.when(day.dt.year() >= EARLIEST_YEAR).then(day)


@cache
def _english_months() -> dict[str, str]:
    names = extras.load("babel.dates", extra="registry").get_month_names
    return {
        name.lower().rstrip("."): _ENGLISH[number - 1]
        for language in LANGUAGES
        for width in ("wide", "abbreviated")
        for context in ("format", "stand-alone")
        for number, name in names(width, context, language).items()
    }
