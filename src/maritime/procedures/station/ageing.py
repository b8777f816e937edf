"""The station's own position, which must not be sent once it is stale (M.493-16 Annex 1, 12.7)."""

from maritime.procedures.station.machine import Procedure, Rule
from maritime.procedures.station.names import State, Timer, Trigger

REMINDER_S, ERASURE_S = 4 * 3600 - 60, 23.5 * 3600
CLAUSE = "M.493 Annex 1, 12.7"


class Ageing(Procedure):
    NAME = "position"

    def renew(self) -> None:
        self.start(Timer.REMINDER_DUE, REMINDER_S)
        self.start(Timer.ERASURE_DUE, ERASURE_S)

    def remind(self) -> None:
        self.ask("Enter the position.")

    def erase(self) -> None:
        self.own.position = self.own.fix_time_utc = None

    TABLE = (
        Rule([State.IDLE, State.FRESH, State.OLD, State.UNKNOWN], Trigger.FIX, State.FRESH, CLAUSE, (renew,)),
        Rule([State.IDLE], Trigger.SWITCHED_ON, State.UNKNOWN, CLAUSE, (remind,)),
        Rule([State.FRESH], Timer.REMINDER_DUE, State.OLD, CLAUSE, (remind,)),
        Rule([State.OLD], Timer.ERASURE_DUE, State.UNKNOWN, CLAUSE, (erase, remind)),
    )  # fmt: skip
