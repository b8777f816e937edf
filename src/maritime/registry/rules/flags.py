"""Which MIDs go with a flag state, however it is written."""

import gettext
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from functools import cache

from maritime._support import extras
from maritime.identity._internal import Country, countries_by_mid
from maritime.registry.columns.headings import words
from maritime.registry.rules.country_symbols import ITU_SYMBOLS, OTHER_NAMES, TERRITORIES

Codes = frozenset[str]  # ISO 3166-1 alpha-2; several, where a name could mean any of them

LANGUAGES = ("en", "fr", "es", "pt", "pt_PT", "de", "it", "nl", "nb", "nn", "sv", "da", "ru", "zh", "zh_Hant")
GETTEXT_LANGUAGES = ("fr", "es", "pt", "pt_BR", "de", "it", "nl", "nb", "nb_NO", "ru", "zh_CN", "zh_TW")
SPELT_OUT = {"st": "saint", "is": "islands", "isl": "islands", "rep": "republic", "dem": "democratic"}
SPELT_OUT |= {"dr": "democratic republic", "the": "", "and": "", "of": ""}
LONGEST_CODE, SHORTEST_MISSPELT, LIKENESS = 3, 6, 0.85


def _key(name: str) -> str:
    """The same whatever the order of the words: "Korea (North)" is "North Korea"."""
    parts = words(name.upper()).split()
    if len("".join(parts)) <= LONGEST_CODE:  # as in U.K.
        return "".join(parts)
    return " ".join(sorted(" ".join(SPELT_OUT.get(word, word) for word in parts).split()))


def _indexed(names: Iterable[tuple[str, str]]) -> dict[str, Codes]:
    codes = defaultdict(set)
    for code, name in names:
        codes[_key(name)].add(code)
        codes[words(name.upper()).replace(" ", "")].add(code)
    return {key: frozenset(each) for key, each in codes.items() if key}


def _iso_names(fields: tuple[str, ...] = ("name", "official_name", "common_name")) -> Iterator[tuple[str, str]]:
    for country in extras.load("pycountry", extra="registry").countries:
        yield from ((country.alpha_2, name) for field in fields if (name := getattr(country, field, None)))


@cache
def _in_english() -> dict[str, Codes]:
    known = ((code, name) for table in (OTHER_NAMES, ITU_SYMBOLS) for code, names in table.items() for name in names)
    return _indexed([*_iso_names(("alpha_2", "alpha_3")), *_iso_names(), *countries_by_mid().values(), *known])


@cache
def _in_any_language() -> dict[str, Codes]:
    """Everyday names from Babel, and formal ones from pycountry."""
    locale, folder = (
        extras.load("babel", extra="registry").Locale,
        extras.load("pycountry", extra="registry").LOCALES_DIR,
    )
    formal, countries = list(_iso_names()), {code for code, _ in _iso_names()}
    names = [
        each for language in LANGUAGES for each in locale.parse(language).territories.items() if each[0] in countries
    ]
    for language in GETTEXT_LANGUAGES:
        translation = gettext.translation("iso3166-1", folder, [language], fallback=True)
        names += [(code, translation.gettext(name)) for code, name in formal]
    return _indexed(names) | _in_english()


def _exactly(name: str) -> Codes:
    return _in_english().get(_key(name)) or _in_any_language().get(_key(name)) or frozenset()


@cache
def country_codes(name: str) -> Codes:
    """From a name, misspelt or not, an ISO code, or an ITU symbol. Nothing, if it is not understood."""
    if codes := _exactly(name):
        return codes
    main, _, remark = re.sub(r"\s+[-\u2013/]\s+|,", "(", name, count=1).partition("(")
    if remark and (codes := _exactly(main) | _exactly(remark)):
        return codes if _exactly(remark) else codes | _with_words_of(main)  # the remark may tell which is meant
    if re.match("[A-Z]{2} ", name) and (codes := _exactly(name[:2]) & _exactly(name[3:])):
        return codes
    key, known = _key(main), _in_any_language()
    close = get_close_matches(key, known, 5, LIKENESS) if len(key) >= SHORTEST_MISSPELT else []
    return frozenset(code for each in close for code in known[each])


def _with_words_of(name: str) -> Codes:
    wanted = set(_key(name).split())
    return frozenset(code for key, codes in _in_any_language().items() if wanted <= set(key.split()) for code in codes)


def mids_of(flag: str, mids: Mapping[int, Country]) -> list[int] | None:
    """None if the flag is not understood."""
    if not (meant := country_codes(flag)):
        return None
    codes = set(meant)
    for code in meant:
        codes.update(TERRITORIES.get(code, ()))
        if not any(country.code == code for country in mids.values()):
            codes.update(state for state, territories in TERRITORIES.items() if code in territories)
    return [
        mid for mid, each in mids.items() if codes & ({each.code} if each.code else country_codes(each.name) or meant)
    ]
