"""Which column is taken for each role: the one asked for, or else the one whose heading fits best."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import polars as pl

from maritime.registry.columns.dates import Calendar
from maritime.registry.columns.headings import IDENTITY, Certainty, Meaning, Role, meaning_of, words
from maritime.registry.sources.source import Record

DATES = (Role.ASSIGNED, Role.WITHDRAWN)


class Choice(NamedTuple):
    column: int
    is_sure: bool


def choose(
    identity: int,
    identities: Sequence[int],
    names: Sequence[str],
    rows: Sequence[Record],
    asked: Mapping[Role, int | None],
) -> dict[Role, Choice]:
    """ "V1 flag" goes with "V1 MMSI". A bare "flag", like a column that is asked for, goes with the first identity."""
    qualifiers = set(IDENTITY.sub("", words(names[identity])).split()) - {"no", "number"}
    is_first = identity == identities[0]
    ranked: dict[Role, list[tuple[bool, bool, int, int]]] = {}
    for column, name in enumerate(map(words, names)):
        is_qualified = bool(qualifiers) and qualifiers <= set(name.split())
        if column in identities or column in asked.values() or not (is_qualified or is_first):
            continue
        bare = " ".join(word for word in name.split() if word not in qualifiers) if is_qualified else name
        cells = [row[column] for _, row in rows if column < len(row) and row[column].strip()]
        if (meaning := meaning_of(bare) or meaning_of(name)) and _may_hold(meaning, cells):
            has_content = bool(cells) or meaning.role is Role.WITHDRAWN  # where blanks say something
            ranked.setdefault(meaning.role, []).append((has_content, is_qualified, meaning.score, -column))
    chosen = {}
    for role in Role:
        if role in asked and is_first:
            if (wanted := asked[role]) is not None:
                chosen[role] = Choice(wanted, is_sure=True)
        elif role in ranked and asked.get(role, 0) is not None:
            *_, score, earliest = max(ranked[role])
            chosen[role] = Choice(-earliest, is_sure=score >= Certainty.SURE)
    return chosen


def _may_hold(meaning: Meaning, cells: list[str]) -> bool:
    if meaning.role not in DATES or meaning.score >= Certainty.SURE or not cells:
        return True
    calendar = Calendar()
    calendar.add(pl.Series(cells))
    return calendar.unread < len(cells) / 2
