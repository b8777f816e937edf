"""From the likelihoods of signals to text. No word is looked up: only the shift is reasoned about."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from maritime.identity._internal import identity_of
from maritime.signals import Floats, Likelihoods
from maritime.telex import code
from maritime.telex.receive.matching import log_sum

SURE_OF_SIGNAL, SURE_OF_SHIFT = 0.95, 0.998
POLARITY_CHANGES = 1e-6  # in any one pair; a selective call has one, after its phasing
IDLE = (code.ALPHA, code.BETA, code.RQ, code.NO_INFORMATION)
PHASING, IDLE_MARK = "\x01", "\x02"
LEAST_CALLS = 2


def _prior(signal: int, in_figures: bool) -> float:
    """Nearly flat. Figures are mostly digits, and a shift is seldom sent where it changes nothing."""
    if signal in (code.LETTERS_SHIFT, code.FIGURES_SHIFT):
        return 0.6 if in_figures == (signal == code.FIGURES_SHIFT) else 3
    if not in_figures or code.FIGURE.get(signal, " ").isspace():
        return 1
    figure = code.FIGURE[signal]
    return 1.6 if figure.isdigit() else 0.5 if figure.isprintable() else 0.02


PRIORS = np.array([[_prior(signal, in_figures) for signal in code.SIGNALS] for in_figures in (False, True)])
PRIORS /= PRIORS.sum(axis=1, keepdims=True)
# [shift before, signal, shift after]
SHIFTS = np.array(
    [
        [np.eye(2)[{code.LETTERS_SHIFT: 0, code.FIGURES_SHIFT: 1}.get(signal, before)] for signal in code.SIGNALS]
        for before in (0, 1)
    ]
)


class Printed(NamedTuple):
    text: str
    to: str | None
    is_inverted: bool


def _smoothed(steps: Floats, first: tuple[float, float]) -> tuple[Floats, Floats]:
    """For a chain of two states with `steps[pair, before, after]`: the weights from before and after each pair."""
    rows, sides = steps.reshape(-1, 4).tolist(), []
    for weights, ordered in ((first, rows), ((1.0, 1.0), [[a, c, b, d] for a, b, c, d in reversed(rows)])):
        (one, other), side = weights, []
        for a, b, c, d in ordered:
            side.append((one, other))
            one, other = one * a + other * c, one * b + other * d
            one, other = (one + 1e-300) / (one + other + 2e-300), (other + 1e-300) / (one + other + 2e-300)
        sides.append(np.array(side))
    return sides[0], sides[1][::-1]


def printed(logs: Likelihoods) -> Printed:
    """From `logs[pair, polarity, signal]`."""
    likelihoods = np.exp(logs - log_sum(logs.reshape(len(logs), -1))[:, None, None]) + 1e-12
    changes = np.array([[1, POLARITY_CHANGES], [POLARITY_CHANGES, 1]])
    before, after = _smoothed(likelihoods.sum(axis=2)[:, :, None] * changes, (1, 1))
    by_polarity = likelihoods * (before * (after @ changes))[:, :, None]
    polarities = by_polarity.sum(axis=2).argmax(axis=1)
    signals = by_polarity.sum(axis=1) / by_polarity.sum(axis=(1, 2))[:, None]
    has_phasing = code.SIGNALS.index(code.RQ) in signals[:4].argmax(axis=1)
    before, after = _smoothed(np.einsum("ps,bs,bsa->pba", signals, PRIORS, SHIFTS), (1, 1e-4 if has_phasing else 0.3))
    joint = np.einsum("pb,ps,bs,bsa,pa->pbs", before, signals, PRIORS, SHIFTS, after)
    in_figures = joint[:, 1].sum(axis=1) / joint.sum(axis=(1, 2))
    marks = map(_mark, signals.argmax(axis=1).tolist(), signals.max(axis=1).tolist(), in_figures.tolist())
    text, to = "".join(marks), None
    if polarities.any() and not polarities.all():
        text, to = _without_call(text)
    text = re.sub(
        f"^[^{PHASING}]{{0,2}}[*{IDLE_MARK}]*{PHASING}|{IDLE_MARK}\\*+$", PHASING, text
    )  # the noise on either side
    text = re.sub(
        f"[{PHASING}{IDLE_MARK}][*{PHASING}{IDLE_MARK}]*[{PHASING}{IDLE_MARK}]|[{PHASING}{IDLE_MARK}]", "", text
    )
    return Printed(re.sub("\r+\n?", "\n", text).strip("\n"), to, bool(polarities[0]))


def _mark(number: int, chance: float, in_figures: float) -> str:
    signal = code.SIGNALS[number]
    if chance < SURE_OF_SIGNAL:
        return code.LOST
    if signal not in code.LETTER:
        return PHASING if signal == code.RQ else IDLE_MARK if signal in IDLE else ""
    letter, figure = code.LETTER[signal], code.FIGURE[signal].replace(code.NO_FIGURE, code.LOST)
    if letter == figure or in_figures < 1 - SURE_OF_SHIFT:
        return letter
    return figure if in_figures > SURE_OF_SHIFT else code.LOST


def _without_call(text: str) -> tuple[str, str | None]:
    """A selective call is an identity and an idle signal, six times over."""
    if not (call := re.match(f"[*{PHASING}]*((?:[A-Z*]{{4,23}}{IDLE_MARK})+)", text)):
        return text, None
    identities = Counter(identity_of(each) for each in call[1].split(IDLE_MARK))
    del identities[None]
    return text[call.end() :], next((each for each, count in identities.most_common(1) if count >= LEAST_CALLS), None)
