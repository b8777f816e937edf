"""The tones, the bit rate and the dots of a transmission, against the limits of M.493-16."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from maritime.modem.fsk import VHF, keying_of
from maritime.modem.measure.fitting import Fit
from maritime.modem.reception import Reception
from maritime.signals import Estimate, Quantity, Verdict, judged

TONE_TOLERANCE_HZ, BAUD_TOLERANCE = 10, 30e-6  # Annex 1, 1.3
MOST_DOTS_COUNTED = 250
MOST_DOTS_FROM_NOISE = 5  # that chance may add before the first
RETUNED_HZ = 100  # further off than this, the receiver's dial is the likelier cause


def keying_quantities(fit: Fit, heard: Reception, clock: Estimate) -> Iterator[tuple[str, Quantity]]:
    keying = keying_of(heard.band)

    def with_clock(estimate: Estimate) -> Estimate:
        return Estimate(
            estimate.value, float(np.hypot(estimate.uncertainty, estimate.value * clock.uncertainty * 1e-6))
        )

    retuned = keying is not VHF and (heard.inverted or abs(heard.offset_hz) > RETUNED_HZ)
    doubt = "record in upper sideband, with the dial 1.7 kHz below the channel" if retuned else None
    for name, bit in (("one_hz", 1), ("zero_hz", 0)):
        nominal_hz = keying.tones_hz()[bit]
        lowest_hz, highest_hz = nominal_hz - TONE_TOLERANCE_HZ, nominal_hz + TONE_TOLERANCE_HZ
        yield name, judged(with_clock(fit.tones_hz[bit]), lowest_hz, highest_hz, "M.493 Annex 1, 1.3", doubt=doubt)
    slowest, fastest = keying.baud * (1 - BAUD_TOLERANCE), keying.baud * (1 + BAUD_TOLERANCE)
    yield "baud", judged(with_clock(fit.baud), slowest, fastest, "M.493 Annex 1, 1.3")
    zero, one = fit.amplitudes
    balance = Estimate(
        20 * np.log10(zero.value / one.value),
        8.7 * float(np.hypot(zero.uncertainty / zero.value, one.uncertainty / one.value)),
    )
    yield "balance_db", judged(balance) if keying is VHF else judged(balance, -6, 6, "M.1173-1 Annex 1, 3")


def framing_quantities(fit: Fit, nominal_dots: int) -> Iterator[tuple[str, Quantity]]:
    """Between calls the dots can be counted exactly. Before the first, a squelch may have taken some."""
    clause = "M.493 Annex 1, 3.4"
    if len(fit.starts_s) == 1:
        dots = fit.dots_before(0, MOST_DOTS_COUNTED)
        doubt = "a squelch may have cut them short; record with it open" if dots < nominal_dots - 1 else None
        doubt = (
            "noise before them may pass for a few more; record a stronger signal"
            if 1 < dots - nominal_dots <= MOST_DOTS_FROM_NOISE
            else doubt
        )
        counted = judged(Estimate(dots, 0), nominal_dots - 1, nominal_dots + 1, clause, doubt=doubt)
        if counted.verdict is Verdict.FAIL and dots > nominal_dots:
            counted = replace(counted, note="they were sent, as no recorder adds dots; they do a receiver no harm")
        yield "dots", counted
        return
    rooms = np.diff(fit.starts_s) / fit.bit_s - fit.lengths[:-1]
    counts = [fit.dots_before(call, max(0, round(room))) for call, room in enumerate(rooms, 1)]
    dots = max(counts, key=lambda count: (counts.count(count), count))  # noise can only shorten one
    noisy = (
        "the calls do not agree on it"
        if counts.count(dots) < len(counts) / 2 + 0.5 and abs(dots - nominal_dots) > 1
        else None
    )
    yield "dots", judged(Estimate(dots, 0), nominal_dots - 1, nominal_dots + 1, clause, doubt=noisy)
    gap = Estimate(max(rooms.max() - dots, 0) * fit.bit_s, 2 * fit.start_spread_s)
    yield "gap_s", judged(gap, None, 1.5 * fit.bit_s, "M.493 Annex 1, 11.1", doubt=noisy)
