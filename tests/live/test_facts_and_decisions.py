"""Undo and branches change decisions, and never what has happened."""

import pytest

from dman_gui.live.events import Event, Source
from dman_gui.live.events.conditions import AddMeasures
from dman_gui.live.events.flights import AddFlight, EditFlight, RemoveFlights, set_tobt
from dman_gui.live.events.progress import Acknowledge, SetClock, SetState, take_back
from dman_gui.model.day import MAIN
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.measures import Closure
from tests.support.building import at, flight
from tests.support.live import Tower, alike

CLOSURE = Closure(runway="09", start=at("0905"), end=at("0920"))


@pytest.fixture
def tower():
    return Tower(*map(flight, "ABCD", ("0800", "0810", "0900", "0900")), now="0750")


def takeoffs(tower):
    return {f.callsign: f.atot for f in tower.scenario.flights if f.atot}


@pytest.mark.parametrize("edit", [{"pin": "0930"}, {"tobt": "0920"}, {"weight": 0.5}])
def test_undo_after_forty_minutes_changes_only_the_edit(tower, edit):
    before = tower.flight("C")
    tower.edit("C", **edit).wait("0830", flying=True)
    assert tower.order == "ABDC"
    tower.day.undo()
    assert (tower.flight("C"), tower.scenario.now) == (before, at("0830"))
    assert takeoffs(tower) == {"A": at("0810"), "B": at("0820")}
    tower.day.redo()
    assert (tower.order, len(takeoffs(tower))) == ("ABDC", 2)


def test_undo_takes_back_a_free_swap_although_other_flights_have_left(tower):
    tower.swap("C", "D").wait("0830", flying=True)
    tower.day.undo()
    assert (tower.order, tower.starts["C"], tower.scenario.choices) == ("ABCD", "0900", ())


def test_adopting_an_old_branch_brings_its_decisions_and_leaves_the_departures(tower):
    tower.day.branch("Closed")
    tower.do(AddMeasures((CLOSURE,))).edit("D", tobt="0930")
    tower.day.switch(MAIN)
    assert (tower.wait("0820", flying=True).ttots["C"], tower.ttots["D"]) == ("0910", "0912")
    tower.day.adopt("Closed")
    assert (tower.scenario.now, len(takeoffs(tower))) == (at("0820"), 2)
    assert (tower.ttots["C"], tower.ttots["D"]) == ("0920", "0940")
    assert tower.day.state.facts.movements.flights[3].tobt == at("0930")
    tower.day.undo()
    assert (tower.flight("D").tobt, len(takeoffs(tower))) == (at("0900"), 2)


def test_a_report_made_in_a_what_if_is_a_fact_and_a_tobt_is_only_supposed(tower):
    tower.day.branch("Late")
    tower.edit("C", tobt="1000").wait("0801").do(SetState(1, FlightState.OFF_BLOCK))
    tower.day.discard("Late")
    assert (tower.flight("A").aobt, tower.flight("C").tobt) == (at("0801"), at("0900"))


@pytest.mark.parametrize(
    "supposed",
    [SetState(1, FlightState.CANCELLED), RemoveFlights(frozenset({1}))],
)
def test_a_what_if_cannot_go_on_supposing_that_a_departed_flight_never_left(tower, supposed):
    tower.day.branch("Without A")
    tower.do(supposed).day.switch(MAIN)
    tower.wait("0815", flying=True)
    assert "supposed about A has been overtaken" in tower.day.take_lapses()[0].text
    tower.day.adopt("Without A")
    assert takeoffs(tower) == {"A": at("0810")}


def test_a_true_tobt_replaces_a_supposed_one(tower):
    tower.day.branch("Late")
    tower.edit("C", tobt="1000").day.take(Event((set_tobt(3, at("0930")),), Source.FEED))
    assert (tower.ttots["C"], len(tower.day.take_lapses())) == ("0940", 1)


def test_undo_does_not_remove_an_added_flight_that_has_since_started(tower):
    tower.do(AddFlight(Flight(id=0, callsign="X", wake="M", tobt=at("0750"))))
    tower.report("X", "off-block").day.undo()
    assert tower.flight("X").state is FlightState.OFF_BLOCK


def test_undo_does_not_overwrite_a_newer_report_or_drop_an_announced_measure(tower):
    tower.edit("C", tobt="0930")
    tower.day.take(Event((set_tobt(3, at("0945")), AddMeasures((CLOSURE,))), Source.FEED))
    tower.day.undo()
    assert (tower.flight("C").tobt, tower.scenario.measures) == (at("0945"), (CLOSURE,))


def test_a_removed_flight_returns_to_its_row(tower):
    tower.do(RemoveFlights(frozenset({2}))).day.undo()
    assert [each.callsign for each in tower.scenario.flights] == list("ABCD")


def test_flights_added_in_two_branches_stay_apart(tower):
    tower.day.branch("Extra")
    tower.do(AddFlight(Flight(id=5, callsign="X", wake="M", tobt=at("1000")))).day.switch(MAIN)
    tower.do(AddFlight(Flight(id=5, callsign="Y", wake="M", tobt=at("1100")))).day.switch("Extra")
    assert tower.order == "ABCDXY"


def test_a_report_is_no_undo_step_and_is_corrected_by_name(tower):
    tower.report("A", "off-block", "0800").wait("0802").do(SetState(1, FlightState.AIRBORNE))
    assert tower.day.history.past == ()
    tower.do(take_back(tower.flight("A")))
    assert (tower.flight("A").actual_times, tower.ttots["A"]) == ({"off-block": at("0800")}, "0810")
    assert tower.do(take_back(tower.flight("A"))).starts["A"] == "0802"


def test_setting_the_clock_back_takes_back_the_reports_after_that_time(tower):
    tower.do(SetClock(at("1000"), fly_as_planned=True)).do(SetClock(at("0815")))
    states = [each.state.value for each in tower.scenario.flights]
    assert states == ["airborne", "off-block", "planned", "planned"]
    assert tower.ttots == {"A": "0810", "B": "0820", "C": "0910", "D": "0912"}


def test_an_event_is_taken_whole_or_not_at_all_and_never_turns_the_clock_back(tower):
    before = tower.day.state
    for event in (
        Event((SetState(1, FlightState.READY), set_tobt(99, 0)), Source.FEED, at("0800")),
        Event(source=Source.FEED, at=at("0749")),
    ):
        with pytest.raises(ConflictError):
            tower.day.take(event)
    assert tower.day.state is before


def test_a_remark_an_acknowledgement_and_a_quiet_minute_need_no_search():
    tower = Tower(*alike("AB", "0800"), now="0740").edit("A", ctot="0830")
    tower.day.do(Acknowledge())
    tower.day.take(Event(at=at("0741")))
    assert (tower.day.outcome.scenario.memory.crew_tsats, tower.day.outcome.scenario.now) == (
        {},
        at("0741"),
    )
    tower.day.do(EditFlight(1, {"remark": "VIP"}))
    assert tower.day.outcome.plan.by_id[1].flight.remark == "VIP"


def test_undoing_an_adoption_does_not_bring_its_added_flight_back_to_the_stand():
    tower = Tower(flight("A", "0800"), now="0800")
    tower.day.branch("extra")
    tower.do(AddFlight(Flight(id=2, **flight("N", "0800")))).day.adopt("extra")
    tower.report("N", "airborne", "0812").day.undo()
    assert (tower.day.state.active, tower.flight("N").atot) == ("extra", at("0812"))


def test_a_report_in_a_what_if_ends_all_that_it_supposed_about_that_flights_progress():
    tower = Tower(flight("A", "0800"), now="0800").report("A", "off-block").wait("0810")
    tower.day.branch("without A")
    tower.do(SetState(1, FlightState.CANCELLED)).do(SetState(1, FlightState.AIRBORNE))
    tower.day.adopt("without A")
    assert (tower.flight("A").aobt, tower.flight("A").atot) == (at("0800"), at("0810"))


def test_adopting_an_old_branch_expires_nobody_for_a_tsat_that_its_crew_no_longer_had():
    tower = Tower(flight("A", "0800"), now="0750")
    tower.day.branch("open")
    tower.day.switch(MAIN)
    tower.do(AddMeasures((Closure(runway="09", start=at("0800"), end=at("0900")),)))
    tower.wait("0820").day.adopt("open")
    assert (tower.tsats, tower.plan.alerts) == ({"A": "0825"}, ())


def test_a_branch_is_saved_without_the_targets_of_a_flight_that_was_removed_meanwhile():
    tower = Tower(*alike("AB", "0800"), now="0750")
    tower.day.branch("other")
    tower.day.switch(MAIN)
    tower.do(RemoveFlights(frozenset({2})))
    assert set(tower.day.state.day().branches["other"].memory.targets) == {1}
