"""Every place where the numbers of one block appear in a text, however untidily. It errs on the side of finding."""

import re
from collections.abc import Iterator

import numpy as np
import polars as pl
from numpy.typing import NDArray

from maritime.registry.forms import number_of

LENGTH, SHORTEST_UNPADDED = 9, 7
_OTHER_DIGITS = {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0, 0x966) for digit in range(10)}
_GAP = r"[\s.,'\x{2019}_/\p{Pd}]{0,3}"
_TYPED_AS = {"0": "0Oo\u041e\u043e", "1": "1Il"}
_AS_DIGITS = str.maketrans({letter: digit for digit, letters in _TYPED_AS.items() for letter in letters})
_GROUPS = re.compile(r"(?<![0-9])(?=((?:[0-9][\s.,'\u2019_/\u2010-\u2015-]{0,3}){6,8}[0-9])(?![0-9]))")
_RUN = re.compile(r"(?<![0-9])(?=((?:[0-9][\s.,'\u2019_/\u2010-\u2015-]{0,3}){9}))")
_SCIENTIFIC = r"[0-9][.,][0-9]{2,15}[eE]\+?0?[678]"
_JOINED = r"([0-9]{9}) ?(/|[-\u2010-\u2015~]|\.\.+|to|a|\u00e0|bis|tot|til) ?([0-9]{9}|[0-9]{1,3})\b"


class Mentions:
    """`counts` has, for each number of the block, how often it has appeared."""

    def __init__(self, block: range) -> None:
        self._block = block
        self.counts: NDArray[np.int64] = np.zeros(len(block), np.int64)
        mid_and_before = f"{block.start:09d}"[: LENGTH - len(str(len(block) - 1))].lstrip("0")
        self._untidy = (
            _GAP.join(f"[{_TYPED_AS.get(digit, digit)}]" for digit in mid_and_before) + _GAP + "[0-9OoIl\u041e]"
        )

    def add(self, text: str) -> None:
        lines = pl.Series([text]).str.split("\n").explode()
        if not text.isascii():
            lines = lines.str.normalize("NFKC").str.replace_all(r"\p{Cf}", "").str.replace_many(_OTHER_DIGITS)
        self._add_runs(lines.str.extract_all(f"[0-9]{{{SHORTEST_UNPADDED},}}").explode().drop_nulls())
        for line in lines.filter(lines.str.contains(f"{_JOINED}|{_SCIENTIFIC}")):
            for numbers in _spans(line):
                self._add_span(numbers)
        rest = lines.str.replace_all(f"[0-9]{{{LENGTH},}}", "|")
        for line in rest.filter(rest.str.contains(self._untidy)):
            for number in set(_scattered(line)):
                self._add_span(range(number, number + 1))

    def _add_runs(self, runs: pl.Series) -> None:
        """A short one may have lost its zeros, and a long one may hold an identity anywhere."""
        numbers = runs.str.zfill(LENGTH).to_frame("run").select(number_of(pl.col("run")))["run"].drop_nulls().to_numpy()
        within = [
            int(run[at : at + LENGTH])
            for run in runs.filter(runs.str.len_bytes() > LENGTH)
            for at in range(len(run) - LENGTH + 1)
        ]
        places = np.concatenate([numbers, within]).astype(np.int64) - self._block.start
        np.add.at(self.counts, places[(places >= 0) & (places < len(self._block))], 1)

    def _add_span(self, numbers: range) -> None:
        self.counts[max(0, numbers.start - self._block.start) : max(0, numbers.stop - self._block.start)] += 1


def _spans(line: str) -> Iterator[range]:
    """Such as 232000010-232000020, 232000001/2 and 2.3200001E+08. What is written in full is counted elsewhere."""
    for first, joint, last in re.findall(_JOINED, line):
        end = int(first[: LENGTH - len(last)] + last)
        if joint != "/" and str(end).zfill(LENGTH)[:3] == first[:3]:
            yield range(int(first) + 1, end + 1 if len(last) < LENGTH else end)
        elif len(last) < LENGTH:
            yield range(end, end + 1)
    for text in re.findall(_SCIENTIFIC, line):
        if len(re.sub(r"\D", "", text.upper().partition("E")[0])) != LENGTH:
            number = round(float(text.replace(",", ".")))
            yield range(number, number + 1)


def _scattered(line: str) -> Iterator[int]:
    """Digits with gaps among them, or letters that look like digits."""
    as_digits = line.translate(_AS_DIGITS)
    for pattern in (_GROUPS, _RUN):
        for found in pattern.finditer(as_digits):
            if not line[found.start(1) : found.end(1)].isdigit():
                yield int(re.sub(r"\D", "", found[1]))
