"""A taxiway that closes during an exercise."""

from dataclasses import replace

from dman_gui.model.measures import TaxiwayClosure
from dman_gui.training.controllers import follow_plan
from dman_gui.training.exercise import Event
from dman_gui.training.files.exercises import load_exercise, save_exercise
from tests.support.layouts import ROUND_TAXI, small_layout
from tests.support.training import at, exercise, work

WEST_APRON = TaxiwayClosure(
    taxiway="B",
    at=small_layout().projection.coordinates((600, -400)),
    start=at("07:59"),
    end=at("08:30"),
)


def with_closure():
    plain = exercise("A A320 08:00 stand=1; B A320 08:03 stand=4")
    airport = replace(plain.scenario.airport, layout=small_layout(), taxi=ROUND_TAXI)
    events = (Event(at("07:59"), WEST_APRON),)
    return replace(plain, scenario=replace(plain.scenario, airport=airport), events=events)


def test_a_flight_that_is_cut_off_may_not_start_and_the_others_go():
    run = work(with_closure(), "08:01 approve A", optimised=True)
    assert "is closed until 08:30" in run.stopped[0].text
    assert {a.callsign: a.asat for a in follow_plan(run).departed} == {
        "B": at("08:03"),
        "A": at("08:30"),
    }


def test_an_exercise_file_keeps_the_closure(tmp_path):
    save_exercise(with_closure(), tmp_path / "closed.toml")
    assert load_exercise(tmp_path / "closed.toml").events == with_closure().events
