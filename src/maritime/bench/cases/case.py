"""What a case is, and what many of them do."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import time
from functools import partial
from typing import TypeVar, cast

from maritime import dsc
from maritime._support.untyped import Keywords, Named
from maritime.bench.session import HOME_POSITION, Bench, state_of
from maritime.dsc import Category, Telecommand
from maritime.errors import Unobservable
from maritime.modem import Reception
from maritime.radio._internal import workings_of
from maritime.signals import Estimate, Quantity, Verdict, judged
from maritime.spectrum import Frequency, Position, VhfChannel

Check = Callable[..., str]  # takes the bench, and returns what was seen
Seen = TypeVar("Seen")
SHIPS = "ADEH"
RESOLUTION_S = 0.01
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


def has_source(bench: Bench) -> bool:
    return workings_of(bench.radio).parts.source is not None


def hears_iq(bench: Bench) -> bool:
    return workings_of(bench.radio).about.hears_iq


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
    observations = state_of(bench).observations
    if observe not in observations:
        observations[observe] = observe(bench)
    return cast(Seen, observations[observe])


def figures(bench: Bench, quantities: Mapping[str, Quantity]) -> str:
    """Puts them in the report, and gives their verdict."""
    bench.evidence["figures"] = {name: each.to_record() for name, each in quantities.items()}
    seen = "; ".join(f"{name} {each} ({each.limits})" for name, each in quantities.items())
    verdicts = [each.verdict for each in quantities.values()]
    demand(Verdict.FAIL not in verdicts, seen)
    for each in quantities.values():
        if each.verdict is Verdict.UNDECIDED:
            raise Unobservable(f"{seen}: {each.note}")
    if Verdict.PASS not in verdicts:
        raise Unobservable(f"{seen}: the standards leave this to the maker")
    return seen


def timed(
    bench: Bench, name: str, heard: Reception, lowest_s: float | None, highest_s: float | None, clause: str
) -> str:
    """From the end of the bench's call to the start of the radio's, give or take what the set-up leaves in doubt."""
    after_s = Estimate(bench.began_s(heard) - bench.ended_s, max(state_of(bench).delay_s.uncertainty, RESOLUTION_S))
    advice = "that is within the set-up's own doubt; a receiver that hears the bench's calls would measure its delay"
    return figures(bench, {name: judged(after_s, lowest_s, highest_s, clause, advice=advice)})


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
