"""A DSC sentence waits for the DSE sentences that it promises."""

from dataclasses import dataclass, field

from maritime.protocols.dsc_sentences import expanded
from maritime.protocols.reports import Report

DSE_WAIT_S, DSE_WAIT_LINES = 2.0, 50


@dataclass
class Pending:
    report: Report
    address: str
    arrived_s: float | None  # by the clock of a live port
    pairs: list[tuple[int, str]] = field(default_factory=list)

    def is_overdue(self, *, line: int = 0, now_s: float | None = None, t: float | None = None) -> bool:
        waits_s = [
            now - then
            for now, then in ((now_s, self.arrived_s), (t, self.report.t))
            if now is not None and then is not None
        ]
        return line - (self.report.line or 0) > DSE_WAIT_LINES or max(waits_s, default=0) > DSE_WAIT_S

    def is_addressed(self, address: str) -> bool:
        return address in (self.address, str(self.report.values.get("casualty")))

    def finished(self) -> Report:
        return expanded(self.report, self.pairs) if self.pairs else self.report
