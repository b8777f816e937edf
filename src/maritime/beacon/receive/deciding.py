"""From the odds of bits to a message, or to as much of one as is sure."""

from collections.abc import Iterable

import numpy as np
from bitstring import Bits

from maritime.beacon import codes
from maritime.beacon.messages import FIRST_DATA_END, FIRST_END, SHORT_END, Message, first_generation
from maritime.beacon.receive.slicing import ONES, SYNC_BITS, SYNCS
from maritime.identity._internal import beacon_layouts
from maritime.signals import Likelihoods

MOST_DOUBT = 1e-4
NO_FIRST_WORD, NO_SECOND_WORD = 1e-3, 1e-4  # the chance that what was sent is not of the code
# A long self-test may stop at bit 112 (T.001, 4.5.4). No code checks that it did, so it is believed only if it is sure.
CUT_SHORT_ODDS = np.log(MOST_DOUBT / 10)
NO_EMERGENCY_CODE = np.array([-5, 0, -5, -5, -5, -5])  # the odds in bits 107 to 112, as few beacons have the switch


def _as_bits(values: Iterable[int]) -> Bits:
    return Bits("0b" + "".join(str(int(each)) for each in values))


def _doubt_in(ratios: Likelihoods) -> float:
    return float(-np.expm1(-np.logaddexp(0, -abs(ratios)).sum()))


def decided(ratios: Likelihoods, *, long_odds: float) -> tuple[Message, float]:
    """With the probability that all of it is right. `long_odds` are those of `Sliced`."""
    normal_odds = float(SYNCS[0, ONES:] @ ratios[ONES:SYNC_BITS])
    sync_doubt = _doubt_in(np.array([normal_odds]))
    self_test = normal_odds < 0 if sync_doubt < MOST_DOUBT / 10 else None
    body = ratios[SYNC_BITS:]
    first = codes.FIRST.decode(body[:FIRST_END], chance_of_none=NO_FIRST_WORD)
    if first.doubt > MOST_DOUBT:
        return Message(self_test=self_test, problem="it is too weak or too distorted to read"), 1 - first.doubt
    head = _as_bits(first.bits)
    has_second = head[0] and long_odds > CUT_SHORT_ODDS
    if has_second and beacon_layouts.layout_of(head[1:FIRST_DATA_END])[0].protocol != "orbitography":
        tail, doubt = codes.SECOND.decode(body[FIRST_END:], chance_of_none=NO_SECOND_WORD)
    else:  # no code protects them
        bare = body[FIRST_END:] if has_second else body[FIRST_END:SHORT_END] + (0 if head[0] else NO_EMERGENCY_CODE)
        tail, doubt = (bare > 0).astype(int), _doubt_in(bare)
    doubt += first.doubt + sync_doubt
    why = None
    if self_test is None:
        why = "it is not certain whether it is a self-test"
    elif doubt > MOST_DOUBT:
        why = "its fine position is in doubt" if head[0] else "its last six bits are in doubt"
    return first_generation(head + _as_bits(tail), self_test, doubt=why), max(0, 1 - doubt)


def fits(ratios: Likelihoods, digits: str) -> bool:
    """Whether a burst disagrees with a message no more than its own noise explains."""
    signs = 2 * np.unpackbits(np.frombuffer(bytes.fromhex(digits), np.uint8)).astype(np.float64) - 1
    own = ratios[SYNC_BITS:][: len(signs)]
    wrong = 1 / (1 + np.exp(abs(own)))
    against = float(np.sum(abs(own) * (signs * own < 0)))
    return bool(against < abs(own) @ wrong + 4 * np.sqrt(own**2 @ (wrong * (1 - wrong))) + 4)
