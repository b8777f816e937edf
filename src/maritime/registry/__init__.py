"""Checks on whole lists of identities, and their repair and stewardship. Needs the extra `registry`."""

from maritime._support import extras

extras.load("polars", extra="registry")

from maritime.registry.annotating import annotate
from maritime.registry.checking import check
from maritime.registry.editions import Change, diff
from maritime.registry.fixing import Correction, fix
from maritime.registry.forms import Identities, classify
from maritime.registry.report import Finding, Report
from maritime.registry.stewardship import Usage, allocate, stats

__all__ = [
    "Change",
    "Correction",
    "Finding",
    "Identities",
    "Report",
    "Usage",
    "allocate",
    "annotate",
    "check",
    "classify",
    "diff",
    "fix",
    "stats",
]
