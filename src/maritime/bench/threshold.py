"""The level at which nine calls in ten get through, from as few calls as will do.

Each call is sent at the level that is expected to tell most. The chance of success is taken to rise as a logistic
curve of unknown place and steepness, with a few calls lost at any level.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from maritime.signals import Estimate

WANTED_SHARE, LAPSES = 0.9, 0.005
SCALES_DB = np.geomspace(0.25, 1.6, 7)  # decoders go from one call in ten to nine within 1 to 7 dB
PLACE_STEP_DB, LEVEL_STEP_DB, BEYOND_DB = 0.1, 0.5, 6
FEWEST_CALLS, RULED_OUT = 12, 1e-9
COVERAGE = (0.025, 0.975)


class Search(NamedTuple):
    """`trials` has the level of each call, and whether it got through."""

    level_db: Estimate
    trials: list[tuple[float, bool]]

    @property
    def curve(self) -> list[list[float]]:
        """The percentage that got through, to the nearest dB."""
        levels, successes = np.rint([each[0] for each in self.trials]), np.array([each[1] for each in self.trials])
        return [[float(each), round(100 * float(successes[levels == each].mean()))] for each in np.unique(levels)]


def search(
    gets_through: Callable[[float], bool], lowest_db: float, highest_db: float, *, within_db: float, most_calls: int
) -> Search:
    """Success grows with the level. The result lies outside the range if the threshold does."""
    places = np.arange(lowest_db - BEYOND_DB, highest_db + BEYOND_DB, PLACE_STEP_DB)
    levels = np.linspace(lowest_db, highest_db, 1 + round((highest_db - lowest_db) / LEVEL_STEP_DB))
    odds = (levels[:, None, None] - places[:, None]) / SCALES_DB + np.log(WANTED_SHARE / (1 - WANTED_SHARE))
    chances = LAPSES / 10 + (1 - LAPSES) * (1 + np.tanh(odds / 2)) / 2  # [level, place, scale]
    belief, trials = np.ones(chances.shape[1:]) / chances[0].size, list[tuple[float, bool]]()
    while True:
        low, middle, high = np.interp([COVERAGE[0], 0.5, COVERAGE[1]], belief.sum(axis=1).cumsum(), places)
        found = Estimate(float(middle), float(max(high - middle, middle - low)))
        is_settled = found.uncertainty <= within_db or high < lowest_db + 1 or low > highest_db
        if len(trials) >= most_calls or (is_settled and len(trials) >= FEWEST_CALLS):
            return Search(found, trials)
        # The best level is that whose result is expected to move the estimate furthest.
        live = belief.sum(axis=1) > RULED_OUT
        joint = np.einsum("lps,ps->lp", chances[:, live], belief[live])
        success, pull = joint.sum(axis=1), joint @ (places[live] - belief.sum(axis=1) @ places)
        best = int(np.argmax(pull**2 / (success * (1 - success))))
        trials.append((float(levels[best]), gets_through(float(levels[best]))))
        belief *= chances[best] if trials[-1][1] else 1 - chances[best]
        belief /= belief.sum()
