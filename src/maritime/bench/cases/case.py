"""What a case is, and what many of them do."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import time
from functools import partial
from typing import TypeVar, cast

from maritime import dsc
from maritime._support.untyped import Keywords, Named
from maritime.bench.session import HOME_POSITION, Bench, observations_of
from maritime.dsc import Category, Telecommand
from maritime.errors import Unobservable
from maritime.spectrum import Frequency, Position, VhfChannel

Check = Callable[..., str]  # takes the bench, and returns what was seen
Seen = TypeVar("Seen")
SHIPS = "ADEH"
NEARBY = Position(50.123456, -3.654321)


@dataclass(frozen=True)
class Case:
    """`classes` has a letter for each class, and C for the coast."""

    name: str
    clause: str
    expected: str
    check: Callable[[Bench], str]
    classes: str
    only_if: Callable[[Bench], object]

    def applies(self, bench: Bench) -> bool:
        return bench.equipment.name[0] in self.classes and bool(self.only_if(bench))


def always(bench: Bench) -> bool:
    return True


def vhf(bench: Bench) -> bool:
    return bench.on_vhf


def mf_hf(bench: Bench) -> bool:
    return not bench.on_vhf


class Cases(list[Case]):
    def add(
        self,
        name: str,
        clause: str,
        expected: str,
        classes: str = SHIPS,
        only_if: Callable[[Bench], object] = always,
        **arguments: object,
    ) -> Callable[[Check], Check]:
        """A decorator. Any further arguments go to the check."""

        def register(check: Check) -> Check:
            self.append(Case(name, clause, expected, partial(check, **arguments), classes, only_if))
            return check

        return register


def demand(condition: object, seen: str) -> str:
    """An `assert` would vanish under python -O, and every case would pass."""
    if not condition:
        raise AssertionError(seen)
    return seen


def once(bench: Bench, observe: Callable[[Bench], Seen]) -> Seen:
    """One observation for several cases to judge, which spares a person from making each happen."""
    if observe not in observations_of(bench):
        observations_of(bench)[observe] = observe(bench)
    return cast(Seen, observations_of(bench)[observe])


def known(observation: bool | None, what: str) -> bool:
    if observation is None:
        raise Unobservable(f"nobody is there to {what}")
    return observation


def taken(bench: Bench, call: dsc.Call) -> str:
    return demand(sign := bench.sign_of(call), sign or "the radio gave no sign of the call")


def ignored(bench: Bench, call: dsc.Call, control: dsc.Call) -> str:
    """Silence proves something only if a like call, which the radio should take, does show."""
    sign = bench.sign_of(call)
    demand(sign is None, f"the radio took it: {sign}")
    bench.send(control)
    if bench.sign_of(control) is None:
        raise Unobservable("the radio did not show a sound call either, so its silence proves nothing")
    return "no sign of it, though a sound call that followed did show"


def distress(bench: Bench, **changes: Named) -> Keywords:
    return {"nature": dsc.Nature.SINKING, "position": NEARBY, "fix_time_utc": time(8, 29), "band": bench.band} | changes


def alert(bench: Bench, **changes: Named) -> dsc.DistressAlert:
    return dsc.DistressAlert(**distress(bench, **{"sender": bench.stranger()} | changes))


def working(bench: Bench) -> Keywords:
    return {"rx": VhfChannel(72) if bench.on_vhf else Frequency(2_045_000), "band": bench.band}


def individual(bench: Bench, **changes: Named) -> dsc.IndividualCall:
    fields: Keywords = {"sender": bench.stranger(), "to": bench.mmsi, "band": bench.band}
    return dsc.IndividualCall(**fields | changes)


def request(bench: Bench, telecommand: Telecommand = Telecommand.TEST, **changes: Named) -> dsc.IndividualCall:
    category = Category.ROUTINE if telecommand is Telecommand.POLLING else Category.SAFETY
    return individual(bench, category=category, telecommand=telecommand, **changes)


def pairs(digits: object) -> list[int]:
    """An identity as M.493 Annex 1, 5.2 sends it."""
    return [int(f"{digits}0"[n : n + 2]) for n in range(0, 10, 2)]


def is_near(position: Position | None, wanted: Position | None = HOME_POSITION, minutes: float = 1) -> bool:
    return bool(
        position and wanted and max(abs(position.lat - wanted.lat), abs(position.lon - wanted.lon)) * 60 <= minutes
    )
