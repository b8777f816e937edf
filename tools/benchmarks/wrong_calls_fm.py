"""As `wrong_calls`, with the noise at radio frequency."""

from benchmarks.traffic import CHANNELS
from benchmarks.wrong_calls import report_on

FIRST_BATCH = 5000  # the margins of caution were set on earlier ones


def report(effort: float) -> None:
    report_on([each for each in CHANNELS.values() if each.fm], effort, FIRST_BATCH)
