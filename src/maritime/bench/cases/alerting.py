"""The radio's own distress alert: the attempt, its repeat, and its end."""

from datetime import timedelta
from typing import NamedTuple

from maritime import dsc, procedures
from maritime.bench.cases.case import Cases, demand, is_near, mf_hf, once, pairs
from maritime.bench.session import HOME_POSITION, Bench
from maritime.errors import Unobservable
from maritime.modem import Reception
from maritime.modem._internal import best_guess
from maritime.radio._internal import joined, workings_of
from maritime.signals import Samples
from maritime.spectrum import Position
from maritime.spectrum._internal import PerBand

cases = Cases()
ALERTS_IN_ATTEMPT = 5  # M.493 Annex 1, 11.1
SHORTEST_REPEAT_S, LONGEST_REPEAT_S = 210, 270  # M.541 A1-3.1.3.1
TIMING_S = 0.5  # the bench's own uncertainty
LEAD_S = PerBand(vhf=1, mf_hf=4)  # kept either side of a recorded transmission
UNDESIGNATED = 107  # M.493 Table A1-3
MINUTES_PER_DAY, OLDEST_FIX_MIN = 24 * 60, 3
MOVED = Position(50.3, -3.2)


class Recorded(NamedTuple):
    heard: list[Reception]
    samples: Samples


def attempt(bench: Bench, nature: dsc.Nature = dsc.Nature.UNDESIGNATED) -> list[Reception]:
    """Have the radio send a single-frequency attempt, and hear it out."""
    bench.require("receive")
    action = procedures.Distress(nature=nature, frequencies_hz=tuple(filter(None, [bench.radio.frequency_hz])))
    bench.press(action, f"send a distress alert ({nature}{'' if bench.on_vhf else ', on this frequency alone'})")
    return next_attempt(bench, 12) or _no_alert()


def next_attempt(bench: Bench, within_s: float) -> list[Reception]:
    first = bench.next_transmission(within_s, "distress_alert")
    return [first, *bench.transmissions(4 if bench.on_vhf else 35)] if first else []


def recorded_attempt(bench: Bench) -> Recorded:
    """The plain attempt that many cases judge."""
    bench.require("receive")
    bench.panel.expect_person()
    with workings_of(bench.radio).recording() as blocks:
        heard = attempt(bench)
    near = [
        each for each in blocks if heard[0].at - LEAD_S.on(bench.band) < each[0] < heard[-1].end + LEAD_S.on(bench.band)
    ]
    return Recorded(heard, joined(near))


def _usual(bench: Bench) -> list[Reception]:
    return once(bench, recorded_attempt).heard


def _no_alert() -> list[Reception]:
    raise AssertionError("no distress alert was heard")


def _position(heard: Reception) -> Position | None:
    return getattr(heard.call, "position", None)


@cases.add("distress.five-alerts", "M.541 A1-3.1.3.1", "Sends five like alerts on one frequency.")
def _five(bench: Bench) -> str:
    heard = _usual(bench)
    return demand(
        len(heard) == ALERTS_IN_ATTEMPT and len({best_guess(each) for each in heard}) == 1, f"{len(heard)} alerts"
    )


@cases.add(
    "distress.default",
    "M.493 Annex 3, 3.1",
    "Alerts as undesignated, by telephony, with its own identity.",
    nature=UNDESIGNATED,
)
@cases.add("distress.nature", "M.493 Annex 1, 8.1.1", "Sends the nature of distress that was chosen.", nature=101)
def _content(bench: Bench, nature: int) -> str:
    first = (_usual(bench) if nature == UNDESIGNATED else attempt(bench, dsc.Nature(nature)))[0]
    expected = [112, 112, *pairs(bench.mmsi), nature, 100 if bench.on_vhf else 109, 127]
    return demand([*best_guess(first)[:8], *best_guess(first)[15:17]] == expected, str(first.call))


@cases.add(
    "distress.position",
    "M.541 A1-3.1.2",
    "Sends the position that it is fed, in the north-west.",
    position=HOME_POSITION,
)
@cases.add(
    "distress.position-south-east", "M.493 Annex 1, 8.1.2", "And in the south-east.", position=Position(-38.14, 144.47)
)
def _sends_position(bench: Bench, position: Position) -> str:
    bench.feed_position(position)
    first = (_usual(bench) if position == HOME_POSITION else attempt(bench))[0]
    return demand(is_near(_position(first), position), str(first.call))


@cases.add("distress.time", "M.493 Annex 1, 8.1.3", "Sends the time of that position, in UTC.")
def _sends_time(bench: Bench) -> str:
    bench.require("position")
    first = _usual(bench)[0]
    (hour, minute), now = best_guess(first)[13:15], bench.radio.utc - timedelta(seconds=bench.radio.now_s - first.at)
    age_min = (60 * (now.hour - hour) + now.minute - minute) % MINUTES_PER_DAY
    return demand(age_min <= OLDEST_FIX_MIN, f"{hour:02d}:{minute:02d}, at {now:%H:%M}")


@cases.add(
    "distress.expansion", "M.493 Annex 1, 8.1", "Follows the last alert, and only that, with the finer position."
)
def _expansion(bench: Bench) -> str:
    bench.require("position")
    fine = [is_near(_position(each), minutes=0.01) for each in _usual(bench)]
    return demand(
        fine[-1] and not any(fine[:-1]), f"the finer position followed {fine.count(True)} of {len(fine)} alerts"
    )


class Course(NamedTuple):
    """The attempts of one alert that is left to run. Each is empty if it never came, or was not waited for."""

    first: list[Reception]
    after_moving: list[Reception]
    after_anothers_ack: list[Reception]
    after_its_own_ack: list[Reception]


def _course(bench: Bench) -> Course:
    """One press of the button serves four cases, so that nobody has to wait through them."""
    first = attempt(bench)
    if "position" in bench.radio.capabilities:
        bench.feed_position(MOVED)
    attempts = [first, next_attempt(bench, LONGEST_REPEAT_S + 30)]
    for casualty in (bench.stranger(), bench.mmsi):
        if attempts[-1] and "transmit" in bench.radio.capabilities:
            values = {name: getattr(attempts[-1][-1].call, name) for name in ("nature", "position", "fix_time_utc")}
            bench.send(dsc.DistressAck(sender=bench.coast, casualty=casualty, **values))
            attempts.append(next_attempt(bench, LONGEST_REPEAT_S + 10))
        else:
            attempts.append([])
    return Course(*attempts)


def _repeating(bench: Bench, *capabilities: str) -> Course:
    bench.require(*capabilities)
    if not (course := once(bench, _course)).after_moving:
        raise Unobservable("there was no second attempt")
    return course


@cases.add("distress.repeat", "M.541 A1-3.1.3.1", "Repeats the attempt after 3.5 to 4.5 min.")
def _repeat(bench: Bench) -> str:
    first, second, *_ = once(bench, _course)
    demand(second, "there was no second attempt within 5 min")
    gap_s = second[0].at - first[0].at
    return demand(SHORTEST_REPEAT_S - TIMING_S <= gap_s <= LONGEST_REPEAT_S + TIMING_S, f"after {gap_s:.0f} s")


@cases.add("distress.fresh-position", "M.493 Annex 4, 3.2.4.2", "Repeats with its latest position.")
def _fresh(bench: Bench) -> str:
    second = _repeating(bench, "position").after_moving[0]
    return demand(is_near(_position(second), MOVED), str(second.call))


@cases.add("distress.another-acknowledged", "M.541 A1-3.3.5", "Goes on when another ship is acknowledged.")
def _another_acknowledged(bench: Bench) -> str:
    demand(_repeating(bench, "transmit").after_anothers_ack, "no repeat within 4.5 min")
    return "the attempt was repeated"


@cases.add("distress.acknowledged", "M.541 A1-3.3.5", "Stops repeating once acknowledged.")
def _acknowledged(bench: Bench) -> str:
    if not (course := _repeating(bench, "transmit")).after_anothers_ack:
        raise Unobservable("it had stopped already")
    demand(not course.after_its_own_ack, "the attempt was repeated")
    return "no repeat within 4.5 min"


@cases.add(
    "distress.cancel",
    "M.541 A3-1.7.1",
    "Cancels with an acknowledgement of itself, and stops.",
    action=procedures.Cancel(),
    words="cancel the alert",
)
@cases.add(
    "distress.switch-off",
    "M.493 Annex 1, 12.12",
    "Cancels when switched off unacknowledged.",
    action=procedures.SwitchOff(),
    words="switch the radio off",
)
def _cancel(bench: Bench, action: procedures.Action, words: str) -> str:
    attempt(bench)
    return cancelled(bench, action, words)


def cancelled(bench: Bench, action: procedures.Action, words: str) -> str:
    bench.press(action, words)
    symbols = dsc.encode(cancel := bench.expect(within_s=15, kind="distress_cancel"))
    demand(
        [*symbols[:14], symbols[-2]] == [116, 116, 112, *pairs(bench.mmsi), 110, *pairs(bench.mmsi), 127], str(cancel)
    )
    demand(not next_attempt(bench, LONGEST_REPEAT_S + 40), "the alert was repeated after its cancel")
    return str(cancel)


@cases.add(
    "distress.multi-frequency",
    "M.493 Annex 1, 11.1",
    "By default, sends one alert with its expansion here.",
    "AE",
    mf_hf,
)
def _multi(bench: Bench) -> str:
    bench.require("receive", "position")
    bench.press(procedures.Distress(), "send the default distress alert")
    heard = next_attempt(bench, 60)
    return demand(
        len(heard) == 1 and is_near(_position(heard[0]), minutes=0.01),
        f"{len(heard)} on this frequency: {heard and heard[0].call}",
    )
