"""What a NAVTEX receiver keeps and prints, and how repeats make a better copy."""

from collections import Counter, defaultdict
from dataclasses import replace

from maritime.telex.code import LOST
from maritime.telex.navtex.messages import COMPULSORY, NavtexMessage

WELL_RECEIVED, WORST_SHOWN = 0.04, 0.33  # shares of characters lost
REMEMBERED_S = 66 * 3600  # between 60 and 72 hours
ALIKE, MOST_COPIES, MOST_VERSIONS, LONGEST_COMBINED = 0.5, 9, 20, 10_000


class Store:
    """`stations` and `subjects` are the letters that are wanted; None is all of them."""

    def __init__(self, *, stations: str | None = None, subjects: str | None = None) -> None:
        self.stations, self.subjects = stations, subjects
        # By identity, and then for each text that has it.
        self._copies: dict[object, list[list[NavtexMessage]]] = defaultdict(list)
        self._received_s: dict[object, float] = {}
        self._all: list[list[NavtexMessage]] = []

    def wants(self, message: NavtexMessage) -> bool:
        """A letter that was lost refuses nothing, and serial 00 is always printed."""
        is_from_wanted = self.stations is None or message.station in (None, *self.stations)
        is_on_wanted = self.subjects is None or message.subject in (None, *self.subjects, *COMPULSORY)
        return message.serial == 0 or (is_from_wanted and is_on_wanted)

    def prints(self, message: NavtexMessage, now_s: float) -> bool:
        """As a receiver does: not with a damaged identity, nor once received well, nor if too much is lost."""
        key = message.id, message.frequency_hz
        is_known = message.serial != 0 and now_s - self._received_s.get(key, -REMEMBERED_S - 1) <= REMEMBERED_S
        if not (message.has_sound_id and self.wants(message)) or is_known or message.error_rate > WORST_SHOWN:
            return False
        if message.complete and message.error_rate <= WELL_RECEIVED:
            self._received_s[key] = now_s
        return True

    def add(self, message: NavtexMessage) -> NavtexMessage | None:
        """The best copy so far, or None if this adds nothing. Serials come round, so the texts must be alike too."""
        versions = self._copies[message.id, message.frequency_hz] if message.has_sound_id and message.serial else []
        copies = next((each for each in versions if _are_copies(each[0], message)), None)
        if copies is None:
            versions.append(copies := [])
            del versions[:-MOST_VERSIONS]
            self._all.append(copies)
        before = combined(copies) if copies else None
        copies += [message][: MOST_COPIES - len(copies)]
        best = combined(copies)
        return None if before and (before.text, before.complete) == (best.text, best.complete) else best

    @property
    def messages(self) -> list[NavtexMessage]:
        return [combined(each) for each in self._all]


def _aligned(base: str, other: str) -> list[str | None]:
    """For each character of `base`, the other's in its place, where that is certain."""
    from rapidfuzz.distance import Levenshtein

    found: list[str | None] = [None] * len(base)
    end = other_end = 0
    for same in Levenshtein.editops(base, other).as_matching_blocks():
        if same.a - end == same.b - other_end:
            found[end : same.a] = other[other_end : same.b]
        end, other_end = same.a + same.size, same.b + same.size
        found[same.a : end] = other[same.b : other_end]
    return found


def _are_copies(one: NavtexMessage, other: NavtexMessage) -> bool:
    """Two texts that differ in sound characters are two messages, however like: one may correct the other."""
    is_damaged = any(LOST in each.text or not each.complete for each in (one, other))
    if one.text == other.text or not is_damaged or max(len(one.text), len(other.text)) > LONGEST_COMBINED:
        return one.text == other.text
    pairs = [
        pair for pair in zip(one.text, _aligned(one.text, other.text), strict=True) if pair[1] and LOST not in pair
    ]
    same = sum(mine == theirs for mine, theirs in pairs)
    sound = min(len(each.text) - each.text.count(LOST) for each in (one, other))
    return same >= ALIKE * sound and len(pairs) - same <= WELL_RECEIVED * len(pairs)


def combined(copies: list[NavtexMessage]) -> NavtexMessage:
    """Each character is that of most copies. Where they disagree evenly, it is lost."""
    base = max(copies, key=lambda each: (each.complete, -each.error_rate if each.complete else len(each.text)))
    if all(each.text == base.text for each in copies):
        return replace(base, copies=len(copies))
    text = []
    for column in zip(*(_aligned(base.text, each.text) for each in copies), strict=True):
        votes = [*Counter(each for each in column if each and each != LOST).most_common(2), (LOST, 0), (LOST, 0)]
        text.append(votes[0][0] if votes[0][1] > votes[1][1] else LOST)
    return replace(base, text="".join(text), copies=len(copies))
