"""The Q codes and abbreviations of ITU-R M.1172, in short words."""

import re
from functools import cache
from pathlib import Path

PLAIN_WORDS = ("AS", "NO", "DO", "OK")  # which in a text are more likely just words


@cache
def _meanings() -> dict[str, str]:
    lines = Path(__file__).with_suffix(".txt").read_text("utf-8").splitlines()
    return {name: meaning for name, _, meaning in (line.partition(" ") for line in lines)}


def explain(text: str) -> dict[str, str]:
    """Each that is in the text, with its meaning. A question mark, or RQ, turns a Q code into its question."""
    words = re.findall(r"(?<![A-Z0-9])([A-Z]+)(?![A-Z])( ?\?| RQ\b)?", text.upper())
    found = {}
    for word, question in words:
        if word in _meanings() and (len(words) == 1 or (len(word) > 1 and word not in PLAIN_WORDS) or word == "K"):
            is_question = question and word.startswith("Q")
            found[f"{word}?" if is_question else word] = ("asks: " if is_question else "") + _meanings()[word]
    return found
