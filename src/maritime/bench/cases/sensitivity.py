"""How much noise the radio's decoder bears. The noise is added to the audio, so this is no figure in microvolts."""

import numpy as np

from maritime import dsc, modem
from maritime.bench.cases.case import Cases, demand, has_source, request
from maritime.bench.panels import EmulatedPanel
from maritime.bench.probing import EMULATOR_SHOWS_S, gets_through
from maritime.bench.session import Bench, send_quietly
from maritime.errors import Unobservable
from maritime.modem import impairments
from maritime.radio._internal import workings_of
from maritime.signals import Resampler, Samples

cases = Cases()
CALLS_AT_LEVEL = 10
BAND_HZ = 3000  # of the noise, as a transmitter passes no more
LEVELS_DB = (24, 18, 14, 12, 10, 8, 6, 4, 2, 0)
# M.493 sets no limit. A receiver that slices bits reaches 1 % of symbols at about 11 dB, and this leaves it 3 more.
LIMIT_DB = 14
MOST_SYMBOLS_WRONG, LEAST_CALLS_ANSWERED = 0.01, 0.9


def _trial(bench: Bench, ebn0_db: float, seed: int) -> tuple[bool, float | None]:
    """Whether the call got through; and the share of its symbols that did not, where the display gives them."""

    def with_noise(call_audio: Samples) -> Samples:
        """The call keeps its level, so that the index is right at every point."""
        rate = bench.radio.rate
        padded = np.pad(call_audio, rate // 10)
        noisy = impairments.add_noise(padded, ebn0_db=ebn0_db, band=bench.band, rate=rate, seed=seed)
        narrowed = Resampler(rate, rate, transition_hz=500, width_hz=2 * BAND_HZ).feed(noisy)
        return narrowed if bench.on_vhf else 0.2 * narrowed / narrowed.std()  # sideband has no index, but it clips

    if not isinstance(bench.panel, EmulatedPanel) or workings_of(bench.radio).about.rf:
        return gets_through(bench, with_noise), None
    call = request(bench)
    bench.panel.forget()
    send_quietly(bench, with_noise(modem.modulate(call, rate=bench.radio.rate)))
    bench.wait(EMULATOR_SHOWS_S.on(bench.band))
    shown = (each for each in bench.panel.emulator.display if isinstance(each, dsc.Call | dsc.DamagedCall))
    symbols: list[int | None] = next((dsc.to_record(each)["symbols"] for each in shown), [])
    sent = dsc.encode(call)
    bench.panel.reset()  # which spares the wait for its reply
    return symbols == sent, 1 - sum(one == other for one, other in zip(symbols, sent, strict=False)) / len(sent)


@cases.add(
    "sensitivity.sweep",
    "M.493 Annex 1, 1.6",
    f"Decodes test calls at {LIMIT_DB} dB Eb/N0, the bench's own limit.",
    "ADEHC",
    lambda bench: not has_source(bench),
)
def _sweep(bench: Bench) -> str:
    bench.require("transmit")
    points, reached_db, criterion = [], None, ""
    for level_db in LEVELS_DB:
        successes, errors = zip(
            *(_trial(bench, level_db, 100 * level_db + n) for n in range(CALLS_AT_LEVEL)), strict=True
        )
        points.append([level_db, 100 * float(np.mean(successes))])
        by_symbols = None not in errors
        criterion = "at most 1 % of symbols wrong" if by_symbols else "at least 90 % of calls answered"
        good = np.mean(errors) <= MOST_SYMBOLS_WRONG if by_symbols else np.mean(successes) >= LEAST_CALLS_ANSWERED
        if good and reached_db == (LEVELS_DB[len(points) - 2] if len(points) > 1 else None):
            reached_db = level_db
        if not any(successes):
            break
    if len(points) == 1:
        raise Unobservable("the radio answered no test call, even with little noise")
    axes = {
        "x": "Eb/N0 (dB)",
        "x_ticks": list(range(0, 25, 2)),
        "y": "Calls decoded (%)",
        "y_ticks": [0, 25, 50, 75, 100],
    }
    bench.evidence["plot"] = {"title": "Sensitivity", "points": points} | axes
    seen = f"{criterion} down to {reached_db} dB" if reached_db is not None else f"never {criterion}"
    return demand(reached_db is not None and reached_db <= LIMIT_DB, f"{seen}, in {CALLS_AT_LEVEL} calls at each level")
