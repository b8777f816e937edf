"""A DSC station, with no I/O: what it hears and what its operator does go in, and what it does comes out."""

from collections.abc import Callable, Container, Iterable
from datetime import time
from functools import partial
from random import Random

from maritime import dsc
from maritime._support.times import minute_utc
from maritime.errors import InvalidValue
from maritime.identity import Kind, Mmsi
from maritime.procedures.actions import Action, EnterPosition, SwitchOff
from maritime.procedures.outputs import Output, Prompt
from maritime.procedures.station import routing
from maritime.procedures.station.ageing import Ageing
from maritime.procedures.station.distress import damage
from maritime.procedures.station.distress.alerting import OwnDistress
from maritime.procedures.station.machine import Equipment, Heard, Procedure
from maritime.procedures.station.names import State, Trigger
from maritime.procedures.station.traffic.acs import SCAN_CYCLE_S, Connecting, acs_frequencies_hz
from maritime.spectrum import Band, Position
from maritime.spectrum._internal import CHANNEL_70_HZ

UNUSED = (State.IDLE, State.ENDED)
MOST_PROCEDURES = 64  # M.493 Annex 4 asks for 7
AUTOMATIC_REPLIES = ("test", "polling", "position", "telephony")
BANDS_BY_CLASS = {"A": tuple(Band), "coast": tuple(Band), "E": (Band.MF, Band.HF)}  # the others have only VHF


class Station:
    """Times are seconds on any clock that does not go back. Call `advance` at `deadline_s`: only then do timers run
    and transmissions begin.

    `home` is the coast station that a ship relays to, or the parent ship or group of a closed-loop man-overboard
    device. `automatic` names the calls that are answered without the operator.
    """

    def __init__(
        self,
        mmsi: Mmsi,
        *,
        equipment: dsc.EquipmentClass | str = "D",
        bands: Iterable[Band | str] | None = None,
        groups: Iterable[Mmsi] = (),
        home: Mmsi | None = None,
        automatic: Iterable[str] = AUTOMATIC_REPLIES[:3],
        seed: int | str | None = None,
    ) -> None:
        equipment = dsc.EquipmentClass(equipment)
        possible = BANDS_BY_CLASS.get(equipment, (Band.VHF,))
        chosen, automatic = set(map(Band, possible if bands is None else bands)), frozenset(automatic)
        if not chosen or not chosen <= set(possible):
            raise InvalidValue(f"the bands of class {equipment} are {', '.join(possible)}")
        if not automatic <= set(AUTOMATIC_REPLIES):
            raise InvalidValue(f"only these can be answered automatically: {', '.join(AUTOMATIC_REPLIES)}")
        if not isinstance(mmsi, Mmsi) or mmsi.kind is Kind.GROUP:
            raise InvalidValue(f"{mmsi!r} is not the Mmsi of one station")
        if equipment == "M" and mmsi.kind is not Kind.MOB:
            raise InvalidValue(f"{mmsi} is not the identity of a man-overboard device, which begins with 972")
        ordered = tuple(band for band in Band if band in chosen)
        self._own = Equipment(mmsi, equipment, ordered, frozenset(groups), home, automatic, Random(seed))
        self._ageing = Ageing(self._own)

    @property
    def mmsi(self) -> Mmsi:
        return self._own.mmsi

    @property
    def equipment(self) -> dsc.EquipmentClass:
        return self._own.equipment

    @property
    def bands(self) -> tuple[Band, ...]:
        return self._own.bands

    @property
    def deadline_s(self) -> float | None:
        """When `advance` next has something to do."""
        times = [due_s for each in self._procedures() for due_s in each.timers.values()]
        times += [due_s for each in self._own.transmitters if (due_s := each.deadline_s) is not None]
        return min(times, default=None)

    @property
    def prompts(self) -> list[Prompt]:
        """Those that still stand, the most urgent first."""
        return [each.prompt for each in sorted(self._procedures(), key=lambda each: each.rank) if each.prompt]

    def concerns(self, call: dsc.Call) -> bool:
        """Whether a call is for this station. All distress traffic is."""
        return call.sender != self.mmsi and (
            isinstance(call, dsc.DistressCall) or routing.is_addressed(self._own, call.to)
        )

    def scanning_hz(self, now_s: float, *, busy: Container[int] = ()) -> int | None:
        """Where the ACS receiver listens: it stops on a signal, and is off while a sequence goes out (A5-2.1)."""
        frequencies_hz = acs_frequencies_hz(self._own)
        if not frequencies_hz or any(
            isinstance(each, Connecting) and each.state is State.SENDING for each in self._procedures()
        ):
            return None
        in_turn_hz = frequencies_hz[int(now_s % SCAN_CYCLE_S / SCAN_CYCLE_S * len(frequencies_hz))]
        return next((hz for hz in frequencies_hz if hz in busy), in_turn_hz)

    def fix(self, position: Position, time_utc: time | None, *, now_s: float) -> list[Output]:
        def take() -> None:
            self._own.position, self._own.fix_time_utc = position, time_utc and minute_utc(time_utc)
            for each in self._procedures():
                each.fire(Trigger.FIX)

        return self._at(now_s, take)

    def hear(
        self,
        call: dsc.Call | dsc.Atis | dsc.DamagedCall,
        *,
        now_s: float,
        frequency_hz: int = CHANNEL_70_HZ,
        ebn0_db: float = 0,
    ) -> list[Output]:
        """A call has just ended. ACS answers on the band that had the best `ebn0_db`."""
        if Band.of(frequency_hz) not in self.bands or isinstance(call, dsc.Atis):
            return []
        if isinstance(call, dsc.DamagedCall):
            return self._at(now_s, lambda: damage.announce(self._own, call))
        if not self.concerns(call):
            return []
        return self._at(now_s, lambda: routing.route_call(self._own, Heard(call, frequency_hz, ebn0_db)))

    def act(self, action: Action, *, now_s: float) -> list[Output]:
        """Raises `Refused`, with the clause, if the action is not allowed now."""
        if isinstance(action, EnterPosition):
            return self.fix(action.position, action.fix_time_utc, now_s=now_s)
        outputs = self._at(now_s, lambda: routing.route_action(self._own, action))
        if isinstance(action, SwitchOff):
            for each in self._own.procedures.values():
                if not isinstance(each, OwnDistress):
                    each.drop_unsent()
            self._own.procedures.clear()
        return outputs

    def advance(self, now_s: float, *, busy: Container[int] = ()) -> list[Output]:
        """`busy` holds the frequencies on which a signal can be heard."""
        self._own.busy = busy
        return self._at(now_s, self._run_timers_and_transmitters)

    def _run_timers_and_transmitters(self) -> None:
        own = self._own
        if own.equipment not in ("coast", "M"):
            self._ageing.fire(Trigger.SWITCHED_ON)
        for procedure in self._procedures():
            while procedure.timers and min(procedure.timers.values()) <= own.now_s:
                timer = min(procedure.timers, key=procedure.timers.__getitem__)
                del procedure.timers[timer]
                procedure.fire(timer)
        for transmitter in own.transmitters:
            if started := transmitter.start(own.now_s, own.busy, own.chance):
                own.outputs.append(started.transmit)
                if isinstance(started.owner, Procedure):
                    started.owner.on_air(started.transmit)

    def _procedures(self) -> list[Procedure]:
        return [self._ageing, *self._own.procedures.values()]

    def _at(self, now_s: float, work: Callable[[], None]) -> list[Output]:
        own = self._own
        own.now_s, own.outputs = now_s, []
        try:
            work()
        finally:
            own.procedures = {key: each for key, each in own.procedures.items() if each.state not in UNUSED}
            if len(own.procedures) > MOST_PROCEDURES:
                del own.procedures[max(own.procedures, key=lambda key: _dispensability(own.procedures[key]))]
        return own.outputs


def equipment_of(station: Station) -> Equipment:
    """Its inner state, for the emulators and the console."""
    return station._own  # noqa: SLF001


def release(station: Station, casualty: Mmsi | None, *, now_s: float, even_unanswered: bool) -> list[Output]:
    """It has heard SEELONCE FEENEE."""
    work = partial(routing.release, equipment_of(station), casualty, even_unanswered=even_unanswered)
    return station._at(now_s, work)  # noqa: SLF001


def is_alerting(station: Station) -> bool:
    own = equipment_of(station).procedures.get(OwnDistress)
    return own is not None and own.state not in (State.ACKNOWLEDGED, State.CANCELLED)


def _dispensability(procedure: Procedure) -> tuple[int, bool]:
    """The least urgent makes room for another; and of those, one that is settled before one that is not."""
    return procedure.rank, procedure.state in (State.ACKNOWLEDGED, State.CANCELLED)
