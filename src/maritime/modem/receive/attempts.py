"""Adds up the five alerts of a distress attempt, when one alone is too weak (M.493-16 Annex 1, 1.6 and 11.1).

Only bursts exactly one alert apart, on the same frequency, are taken for repeats; and then only if the
evidence says that they carry the same symbols.
"""

from dataclasses import replace

from maritime.dsc._internal import LONG_DOTS, SHORT_DOTS, Format, layouts_of, slot_count
from maritime.modem.fsk import VHF, Keying
from maritime.modem.modulator import ALERTS_IN_ATTEMPT
from maritime.modem.receive.bursts import Burst, head_evidence
from maritime.modem.receive.clean import EXPANSION_SLOTS
from maritime.modem.receive.detector import Candidate
from maritime.modem.receive.inference import Inference, infer_call
from maritime.signals import Tape

ALERT_SLOTS = slot_count(layouts_of(Format.ALERT)[0].length)
LEAST_REPEAT_EVIDENCE = 3.0  # nats; the place and frequency are known, so little is needed
LEAST_AGREEMENT = 8.0  # nats for two bursts being one alert; noise after an attempt must not pass for a sixth


def periods(keying: Keying) -> tuple[float, float]:
    """Samples from one alert to the next: without an expansion between them, and with one."""
    bits = (SHORT_DOTS if keying is VHF else LONG_DOTS) + 10 * ALERT_SLOTS
    return bits * keying.bit_samples, (bits + 10 * EXPANSION_SLOTS) * keying.bit_samples


def combine(tape: Tape, keying: Keying, latest: Burst, alone: Inference) -> tuple[Inference, int]:
    """What the burst says together with those before it, and how many took part."""
    bursts, together = [latest], alone
    for period in periods(keying):
        place = latest.candidate
        for _ in range(ALERTS_IN_ATTEMPT - 1):
            place = replace(place, start=place.start - period)
            if found := _repeat_at(tape, keying, place):
                joint = _jointly([*bursts, found[0]])
                same = joint.log_evidence > together.log_evidence + found[1].log_evidence + LEAST_AGREEMENT
                if same and joint.symbols[0] == Format.ALERT:
                    bursts, together, place = [*bursts, found[0]], joint, found[0].candidate
        if len(bursts) > 1:
            for burst in bursts:
                burst.look_again(together, len(burst.ratios))
            refitted = _jointly(bursts)
            return refitted if refitted.symbols[0] == Format.ALERT else together, len(bursts)
    return alone, 1


def _repeat_at(tape: Tape, keying: Keying, place: Candidate) -> tuple[Burst, Inference] | None:
    burst = Burst(tape, keying, place)
    if not burst.has_phasing(expected=True):
        return None
    guess = burst.first_look()
    if head_evidence(burst.ratios) < LEAST_REPEAT_EVIDENCE:
        return None
    return burst, burst.look_again(guess, ALERT_SLOTS)


def _jointly(bursts: list[Burst]) -> Inference:
    ratios = bursts[0].ratios[:ALERT_SLOTS].copy()
    for burst in bursts[1:]:
        ratios *= burst.ratios[:ALERT_SLOTS]
    return infer_call(ratios)
