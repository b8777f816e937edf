"""A bench's results as they come: on the terminal, in the log, and at the end in the reports."""

from __future__ import annotations

import math
import sys
from collections import Counter
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Self

from maritime._support.journal import Journal
from maritime._support.untyped import Record
from maritime.cli.output import EXIT_AT_FAULT, EXIT_USAGE, say, say_json, warn

if TYPE_CHECKING:
    from maritime.bench import Result

WITH_FIGURES = ("receiver.", "survey.", "beacon.")  # whose passes are worth reading too


class Recorder:
    """Leaving its block writes the reports, even of a run that was interrupted, and sets the exit status."""

    def __init__(
        self,
        subject: str,
        heading: dict[str, str],
        names: Sequence[str],
        options: Record,
        seconds_left: Callable[[Container[str]], float] = lambda done: 0,
    ) -> None:
        from maritime.bench._internal import read_log

        self._subject, self._heading, self._names, self._options, self._seconds_left = (
            subject,
            heading,
            names,
            options,
            seconds_left,
        )
        log = options["log"]
        earlier = read_log(log, warn, subject) if log and options["resume"] and log.exists() else {}
        self.results = {name: each for name, each in earlier.items() if "set_up_fault" not in each.evidence}
        self._journal = Journal(log) if log else None

    def __enter__(self) -> Self:
        return self

    def take(self, results: Iterable[Result]) -> None:
        for result in results:
            self.results[result.case] = result
            if self._journal:
                self._journal.append(asdict(result) | {"radio": self._subject})
            line = f"{len(self.results):3}/{len({*self._names, *self.results})} {result.verdict:4}  {result.case}"
            if result.verdict != "pass" or result.case.startswith(WITH_FIGURES):
                line += f": {result.seen}"
            if left_s := self._seconds_left(self.results):
                line += f"  [about {math.ceil(left_s / 60)} min left]"
            if self._options["as_json"]:
                say_json(asdict(result))
            else:
                say(line)
            sys.stdout.flush()

    def __exit__(self, kind: object, *details: object) -> None:
        from maritime.bench import save_junit, save_report

        results, options = list(self.results.values()), self._options
        missing = sum(each not in self.results for each in self._names)
        if options["junit"] and results:
            save_junit(results, options["junit"])
        if options["report"] and results:
            save_report(
                results,
                options["report"],
                about=self._heading | ({"Incomplete": f"{missing} cases were not run"} if missing else {}),
            )
        if kind is None:
            self._conclude(results)

    def _conclude(self, results: list[Result]) -> None:
        counts = Counter(each.verdict for each in results)
        (warn if self._options["as_json"] else say)(
            f"{counts['pass']} passed, {counts['fail']} failed, {counts['skip']} skipped"
        )
        if any("set_up_fault" in each.evidence for each in results):
            warn("the set-up broke down during the run; try --check-set-up, and then --resume")
            sys.exit(EXIT_USAGE)
        if counts["fail"]:
            sys.exit(EXIT_AT_FAULT)
