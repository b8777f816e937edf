import pytest

from maritime import procedures
from maritime.drill.exercise import EXERCISES, Exercise, load
from maritime.drill.views import Views

NAMES = sorted(each.stem for each in EXERCISES.glob("*.toml"))


def played(exercise):
    exercise.obey(exercise.instructor, {"command": "start"})
    while not exercise.is_over:
        exercise.tick(20)
    return exercise


@pytest.mark.parametrize("name", NAMES)
def test_stations_that_nobody_holds_play_the_case_by_the_book(name):
    events = played(Exercise(load(name))).events
    assert not procedures.check(each.to_record() for each in events)
    assert any(each.event == "heard" and ("FEENEE" in each.text or "CANCEL" in each.text.upper()) for each in events)


def test_a_trainee_who_does_nothing_is_told_what_was_asked():
    exercise = Exercise(load("sinking"))
    seat = exercise.give(exercise.world.members[0])
    assert not any(each.call for each in played(exercise).events)
    [row] = Views(exercise).ending(seat)["debriefs"][0]["rows"]
    assert (row["verdict"], row["clause"]) == ("not done", "M.541 A3-1.1")


@pytest.mark.parametrize(("what", "kind"), [("distress", "distress_alert"), ("false_alert", "distress_cancel")])
def test_the_instructor_injects(what, kind):
    exercise = Exercise(load("sinking"))
    exercise.give(exercise.world.members[0])
    exercise.obey(exercise.instructor, {"command": "inject", "what": what, "station": "227005678"})
    assert kind in {each.call.kind for each in played(exercise).events if each.call}
