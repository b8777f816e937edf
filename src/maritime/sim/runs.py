"""Many runs of one scenario."""

import math
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from functools import partial

from maritime._support.untyped import Record
from maritime.errors import InvalidValue
from maritime.identity import Mmsi
from maritime.sim.scenario import Scenario, script_of
from maritime.sim.world import simulate

RUNS_IN_BATCH = 10
PERCENTILES = {"fastest": 0, "median": 50, "p90": 90, "p99": 99, "slowest": 100}
CONFIDENCE = 0.95

Times = dict[Mmsi, float | None]


def acknowledgement_times(
    scenario: Scenario, seeds: Iterable[int], *, audio: bool = False, executor: Executor | None = None
) -> Iterator[float | None]:
    """For each seed, the seconds from the first distress action until that station hears an acknowledgement."""
    return (next(iter(each.values())) for each in times_by_casualty(scenario, seeds, audio=audio, executor=executor))


def times_by_casualty(
    scenario: Scenario, seeds: Iterable[int], *, audio: bool, executor: Executor | None
) -> Iterator[Times]:
    """In the order of their first distress actions."""
    if not _first_alerts_s(scenario):
        raise InvalidValue("the scenario has no distress action, so there is no acknowledgement to time")
    seeds = list(seeds)
    batches = [seeds[start : start + RUNS_IN_BATCH] for start in range(0, len(seeds), RUNS_IN_BATCH)]
    results = (executor.map if executor else map)(partial(_batch, scenario, audio), batches)
    return (times for batch in results for times in batch)


def _first_alerts_s(scenario: Scenario) -> dict[Mmsi, float]:
    alerts_s: dict[Mmsi, float] = {}
    for cue in sorted(script_of(scenario).cues, key=lambda cue: cue.at_s):
        if cue.action.name == "distress":
            alerts_s.setdefault(cue.station, cue.at_s)
    return alerts_s


def _batch(scenario: Scenario, audio: bool, seeds: list[int]) -> list[Times]:
    alerts_s, runs = _first_alerts_s(scenario), []
    for seed in seeds:
        runs.append(times := dict.fromkeys(alerts_s))
        for each in simulate(scenario, seed=seed, audio=audio):
            is_own = each.details.get("procedure") in ("alerting", "overboard")
            if is_own and each.details["state"] == "acknowledged" and times.get(each.station, 0) is None:
                times[each.station] = each.t - alerts_s[each.station]
                if None not in times.values():
                    break
    return runs


def summary(times: list[float | None]) -> Record:
    """Wilson's interval for the share acknowledged; and one from order statistics for the median of their times."""
    import numpy as np
    from scipy import stats

    answered = sorted(each for each in times if each is not None)
    share = stats.binomtest(len(answered), len(times)).proportion_ci(CONFIDENCE, "wilson")
    rank = int(stats.binom.ppf((1 - CONFIDENCE) / 2, len(answered), 0.5)) if answered else 0
    spread = {
        f"{name}_s": round(float(np.percentile(answered, at)), 1) if answered else None
        for name, at in PERCENTILES.items()
    }
    return {
        "runs": len(times),
        "acknowledged": len(answered),
        **spread,
        "share_interval": [math.floor(1000 * share.low) / 1000, math.ceil(1000 * share.high) / 1000],
        "median_interval_s": [round(answered[rank - 1], 1), round(answered[-rank], 1)] if rank else None,
    }
