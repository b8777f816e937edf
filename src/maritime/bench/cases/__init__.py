"""The cases, in the order in which they run. What they expect is written from the standards, not from `Station`."""

from maritime.bench.cases import (
    alerting,
    damage,
    overboard,
    receiver,
    receiving,
    replying,
    sensitivity,
    survey,
    transmitter,
)
from maritime.bench.cases.case import Case

_MODULES = (receiving, damage, replying, alerting, overboard, transmitter, sensitivity, receiver)
CASES: list[Case] = [case for module in _MODULES for case in module.cases]
SURVEY: list[Case] = survey.cases
