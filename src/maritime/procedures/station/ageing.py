"""The station's own position, which must not be sent once it is stale (M.493-16 Annex 1, 12.7)."""

from maritime.procedures.station.machine import Procedure, Rule

REMINDER_S, ERASURE_S = 4 * 3600 - 60, 23.5 * 3600
CLAUSE = "M.493 Annex 1, 12.7"


class Ageing(Procedure):
    NAME = "position"

    def renew(self) -> None:
        self.start("reminder_due", REMINDER_S)
        self.start("erasure_due", ERASURE_S)

    def remind(self) -> None:
        self.ask("Enter the position.")

    def erase(self) -> None:
        self.own.position = self.own.fix_time_utc = None

    TABLE = (
        Rule("idle fresh old unknown", "fix", "fresh", CLAUSE, (renew,)),
        Rule("idle", "switched_on", "unknown", CLAUSE, (remind,)),
        Rule("fresh", "reminder_due", "old", CLAUSE, (remind,)),
        Rule("old", "erasure_due", "unknown", CLAUSE, (erase, remind)),
    )
