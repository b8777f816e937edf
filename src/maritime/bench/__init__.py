"""Conformance cases for a DSC radio, their runner and reports, and a pytest plug-in.

Nothing loads until it is used, because pytest imports the plug-in in every project.
"""

from typing import TYPE_CHECKING

from maritime._support import lazy

__all__ = ["Bench", "Result", "run", "save_junit", "save_report"]

if TYPE_CHECKING:
    from maritime.bench.reports import save_junit, save_report
    from maritime.bench.runner import Result, run
    from maritime.bench.session import Bench
else:
    _HOMES = {
        "Bench": "session",
        "Result": "runner",
        "run": "runner",
        "save_junit": "reports",
        "save_report": "reports",
    }
    __getattr__ = lazy.loader(__name__, __all__, _HOMES)
