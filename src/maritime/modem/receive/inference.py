"""From the evidence of the slots to the likeliest symbols, and the probability that they are right.

Each layout gives every symbol a prior, and a symbol's copies multiply their evidence. The ECC makes the
XOR of all symbols zero, and a sum over such sequences is a product of Walsh-Hadamard transforms.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from maritime.dsc import ExpansionField
from maritime.dsc._internal import (
    DATA_SYMBOLS,
    DIGITS,
    END_SYMBOLS,
    FIRST_SYMBOL_SLOT,
    NO_INFORMATION,
    REPEAT_SLOTS,
    REQUEST,
    Alphabet,
    Format,
    layouts_of,
)
from maritime.signals import Floats, Indices, Likelihoods, Symbols

STRAY_SYMBOL = 2e-3  # chance of a symbol outside its alphabet: priors may help, but must not invent
IRREGULAR_LAYOUT = 1e-3
# Chance that the ECC was sent wrong. Because of it, a symbol that only the ECC vouches for stays in doubt.
WRONG_ECC = 3e-4
FORMAT_SHARES = {Format.INDIVIDUAL: 0.5, Format.ALERT: 0.15, Format.ALL_SHIPS: 0.2}  # the rest share the rest
# How much commoner some commands are than others in their field: routine or telephony, test, no information.
COMMONER = {100: 4, 109: 4, 118: 4, NO_INFORMATION: 10}
EXPANSION_ODDS = 1.0  # that one follows a call
LONGEST_EXPANSION = 44  # every field at once
MOST_SHAPES = 12  # carried past the first, cheap, comparison
ANY = frozenset(range(128))

_NOT_FORMATS = sorted(ANY - set(Format))
_SPECIFIERS = [field.value for field in ExpansionField]
_HADAMARD = 1.0 - 2 * (np.bitwise_count(np.arange(16)[:, None] & np.arange(16)) % 2)


@dataclass(frozen=True, slots=True)
class Shapes:
    """The sequences to expect, each from its first symbol (once) to its ECC."""

    priors: Floats  # [alphabet, symbol]
    alphabets: Indices  # [shape, place]
    lengths: Indices
    log_weights: Floats


@dataclass(frozen=True, slots=True)
class Inference:
    symbols: Symbols
    certainty: Floats  # of each symbol
    confidence: float  # that all are right, and agree with the ECC
    log_evidence: float  # for any such sequence, against none
    shortest: int  # the least length that is still plausible


def _shapes(weighted: Sequence[tuple[float, Sequence[Alphabet]]]) -> Shapes:
    index = {alphabet: n for n, alphabet in enumerate({ANY}.union(*(alphabets for _, alphabets in weighted)))}
    priors = np.full((len(index), 128), STRAY_SYMBOL / 128)
    for alphabet, row in index.items():
        shares = np.array([COMMONER.get(symbol, 1) if len(alphabet) < len(DIGITS) else 1 for symbol in alphabet])
        priors[row, list(alphabet)] += (1 - STRAY_SYMBOL) * shares / shares.sum()
    lengths = np.array([len(alphabets) + 1 for _, alphabets in weighted])
    rows = [
        [index[each] for each in (*alphabets, *[ANY] * (lengths.max() - len(alphabets)))] for _, alphabets in weighted
    ]
    return Shapes(priors, np.array(rows), lengths, np.log([weight for weight, _ in weighted]))


@cache
def call_shapes() -> Shapes:
    weighted = []
    for format in Format:
        share = FORMAT_SHARES.get(format, (1 - sum(FORMAT_SHARES.values())) / (len(Format) - len(FORMAT_SHARES)))
        for irregular in (False, True):
            layouts = [layout for layout in layouts_of(format) if layout.irregular == irregular]
            weight = share * (IRREGULAR_LAYOUT if irregular else 1) / max(len(layouts), 1)
            weighted += [(weight, (frozenset({format}), *layout.alphabets)) for layout in layouts]
    return _shapes(weighted)


@cache
def expansion_shapes() -> Shapes:
    specifiers = frozenset(field.value for field in ExpansionField)
    anything = DIGITS | specifiers | {REQUEST, NO_INFORMATION}
    position = (frozenset({ExpansionField.POSITION.value}), *[DIGITS] * DATA_SYMBOLS[ExpansionField.POSITION])
    others = [(specifiers, *[anything] * count) for count in range(1, LONGEST_EXPANSION)]
    return _shapes([(0.9, (*position, END_SYMBOLS)), *((0.1 / len(others), (*each, END_SYMBOLS)) for each in others)])


def _walsh(values: Floats) -> Floats:
    """The transform of the last axis, done as 16 points and then 8, which beats one product of 128."""
    return np.reshape(_HADAMARD[:8, :8] @ (values.reshape(-1, 16) @ _HADAMARD).reshape(-1, 8, 16), values.shape)


def _padded(ratios: Likelihoods, slot_count: int) -> Likelihoods:
    """Slots that have not been heard yet favour nothing."""
    return np.concatenate([ratios, np.ones((max(0, slot_count - len(ratios)), 128))])


def infer_call(ratios: Likelihoods) -> Inference:
    """`ratios[slot, symbol]` begins with phasing. The symbols have one format specifier."""
    places = call_shapes().alphabets.shape[1]
    ratios = _padded(ratios[FIRST_SYMBOL_SLOT:], 2 * places + 8)
    copies = ratios[2::2][:places] * ratios[2 + REPEAT_SLOTS :: 2][:places]
    copies[0] *= ratios[0] * ratios[REPEAT_SLOTS]
    copies[0, _NOT_FORMATS] = 0
    return _infer(call_shapes(), copies, ratios[2::2], _log_sequels(copies))


def _log_sequels(copies: Likelihoods) -> Floats:
    """[length]: the evidence of what follows a call that long, be it an expansion or nothing.

    Without it, a longer layout would win merely by having a use for the expansion's symbols.
    """
    begun = np.log(copies[:, _SPECIFIERS].mean(axis=1) + 1e-300)
    so_far = np.log(copies.mean(axis=1) + 1e-300).cumsum()
    from_here = begun + np.maximum.accumulate(so_far[::-1])[::-1] - so_far
    # Two more ends of sequence stand between a call's ECC and its expansion.
    return np.asarray(np.logaddexp(np.r_[from_here[2:], [-np.inf] * 3] + np.log(EXPANSION_ODDS), 0))


def infer_expansion(ratios: Likelihoods) -> Inference:
    """`ratios[slot, symbol]` begins with the expansion's first specifier."""
    places = expansion_shapes().alphabets.shape[1]
    ratios = _padded(ratios, 2 * places + 6)
    return _infer(
        expansion_shapes(), ratios[::2][:places] * ratios[REPEAT_SLOTS::2][:places], ratios[::2], np.zeros(places + 1)
    )


def _infer(shapes: Shapes, copies: Likelihoods, first_copies: Likelihoods, log_sequels: Floats) -> Inference:
    """`copies[place, symbol]` is the evidence of both copies. The end of sequence has two more, after the ECC."""
    places = np.arange(len(copies))
    as_end = copies * first_copies[2:][places] * first_copies[3:][places]
    is_end, is_past = places == shapes.lengths[:, None] - 2, places >= shapes.lengths[:, None]
    sums = np.log(np.stack([copies, as_end]) @ shapes.priors.T)[is_end.astype(int), places, shapes.alphabets]
    unchecked = shapes.log_weights + np.where(is_past, 0, sums).sum(axis=1)  # as if the ECC were any symbol
    unchecked += log_sequels[shapes.lengths]
    kept = np.argsort(-unchecked)[:MOST_SHAPES]
    kept = kept[unchecked[kept] > unchecked[kept[0]] - 20]
    lengths, shares = shapes.lengths[kept], np.exp(unchecked[kept] - unchecked[kept[0]])
    span = slice(lengths.max())

    alone = shapes.priors[shapes.alphabets[kept, span]] * np.where(is_end[kept, span, None], as_end[span], copies[span])
    alone[is_past[kept, span]] = np.arange(128) == 0  # a zero leaves the XOR as it is
    alone /= alone.sum(axis=2, keepdims=True)
    spectra = _walsh(alone)
    others = np.ones_like(spectra)
    others[:, 1:] = np.cumprod(spectra[:, :-1], axis=1)
    others[:, :-1] *= np.cumprod(spectra[:, :0:-1], axis=1)[:, ::-1]
    # The transform of `others` is 128 times the chance that the other symbols XOR to each value.
    marginals = shares[:, None, None] * alone * (np.maximum(_walsh(others), 0) * (1 - WRONG_ECC) + WRONG_ECC)
    by_length = np.bincount(lengths, marginals[:, 0].sum(axis=1))
    total, length = by_length.sum(), int(by_length.argmax())

    reaching = np.where(is_past[kept, span, None], 0, marginals)
    symbols = marginals[lengths == length, :length].sum(axis=0).argmax(axis=1)
    exactly = np.where(lengths == length, shares, 0) * alone[:, places[:length], symbols].prod(axis=1)
    agrees = np.bitwise_xor.reduce(symbols) == 0
    return Inference(
        symbols=symbols,
        certainty=reaching[:, places[:length], symbols].sum(axis=0) / total,
        confidence=min(1.0, float(exactly.sum() * 128 * (1 - WRONG_ECC) / total)) if agrees else 0.0,
        log_evidence=float(unchecked[kept[0]] + np.log(total) - log_sequels[length]),
        shortest=int(np.argmax(by_length.cumsum() > 0.05 * total)),
    )
