"""Many runs of one scenario."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from functools import partial

from maritime.errors import InvalidValue
from maritime.sim.scenario import Scenario, script_of
from maritime.sim.world import simulate

RUNS_IN_BATCH = 10


def acknowledgement_times(
    scenario: Scenario, seeds: Iterable[int], *, audio: bool = False, executor: Executor | None = None
) -> Iterator[float | None]:
    """For each seed, the seconds from the first distress action until that station hears an acknowledgement."""
    if not any(cue.action.name == "distress" for cue in script_of(scenario).cues):
        raise InvalidValue("the scenario has no distress action, so there is no acknowledgement to time")
    seeds = list(seeds)
    batches = [seeds[start : start + RUNS_IN_BATCH] for start in range(0, len(seeds), RUNS_IN_BATCH)]
    results = (executor.map if executor else map)(partial(_batch, scenario, audio), batches)
    return (seconds for batch in results for seconds in batch)


def _batch(scenario: Scenario, audio: bool, seeds: list[int]) -> list[float | None]:
    first = min((cue for cue in script_of(scenario).cues if cue.action.name == "distress"), key=lambda cue: cue.at_s)
    times: list[float | None] = []
    for seed in seeds:
        own = (each for each in simulate(scenario, seed=seed, audio=audio) if each.station == first.station)
        ends = (each for each in own if each.details.get("procedure") in ("alerting", "overboard"))
        times.append(next((each.t - first.at_s for each in ends if each.details["state"] == "acknowledged"), None))
    return times
