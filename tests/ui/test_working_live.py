"""The strips, the due bar and the alerts' remedies in the console."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from dman_gui.files.samples import demo
from dman_gui.live.events.conditions import AddMeasures
from dman_gui.live.events.flights import set_tobt
from dman_gui.live.events.progress import SetClock
from dman_gui.model.flight import FlightState
from dman_gui.model.measures import Closure
from dman_gui.model.times import hhmm
from dman_gui.rules.checker import check
from dman_gui.ui.common.flight_text import describe
from dman_gui.ui.console.panels.departure_model import TSAT
from dman_gui.ui.console.panels.side import Tab
from dman_gui.ui.timeline.flight_label import label_content
from tests.support.building import at, flight, plain_airport, scenario


@pytest.fixture
def tower(open_console):
    route = {"stand": "214", "sid": "NORTH1D", "fix": "N", "dest": "ZBAA"}
    flights = flight("A", "0900", **route), flight("B", "0910")
    return open_console(scenario(*flights, airport=plain_airport(fixes={"N": 0}), now=at("0858")))


def due(tower):
    tower.settle()
    return tower.console.due_bar.button.text()


def click_remedy(tower, text):
    side = tower.console.side
    side.show_tab(Tab.ALERTS)
    area = next(area for button, area in side.alerts.buttons(0).items() if button.text == text)
    QTest.mouseClick(side.alerts.viewport(), Qt.MouseButton.LeftButton, pos=area.center().toPoint())
    tower.settle()


def test_a_flight_takes_one_click_and_two_keys(tower):
    assert tower.console.due_bar.text.text().startswith("Next: A should call for its TSAT 09:00")
    tower.at_time("0900")
    assert due(tower) == "Nothing is due"
    tower.click_strip("A", "ready")
    assert due(tower) == "Start A"
    tower.keys("Return")
    assert (due(tower), tower.strip("A").bay) == ("Nothing is due", FlightState.OFF_BLOCK)
    assert tower.console.due_bar.text.text() == "Next: A take-off in 10:00"
    tower.at_time("0910")
    assert due(tower) == "A take-off, RWY 09"
    tower.keys("Return")
    assert list(tower.flight("A").actual_times.values()) == [at("0900")] * 3 + [at("0910")]


def test_the_whole_demo_is_flown_with_three_actions_a_flight_and_no_breach(open_console):
    tower = open_console(demo())
    session, actions = tower.console.session, 0
    session.do(SetClock(min(planned.tsat for planned in tower.plan.flights)))
    while waiting := [p for p in tower.plan.flights if p.flight.atot is None]:
        now = session.scenario.now
        calls = {p.flight.callsign: p.start_at for p in waiting if not p.flight.actual_times}
        if calling := [name for name, time in calls.items() if time <= now]:
            tower.select(calling[0])
            tower.keys("N")
        elif due(tower) != "Nothing is due":
            tower.keys("Return")
        else:
            tower.editor.tick(min(cue.at for cue in tower.console.due.cues))
            continue
        actions += 1
    flown = {each.id: each.atot for each in session.scenario.flights}
    assert (actions, len(flown)) == (120, 40)
    assert check(demo(), flown, shift_limit=False) == []
    assert tower.editor.alerts == []


def test_enter_in_the_search_box_or_during_a_drag_does_not_do_what_is_due(tower):
    tower.click_strip("A", "ready")
    tower.choose("find")
    tower.keys("A", "Return")
    tower.keys("Space", "Return")
    assert (tower.flight("A").state, tower.timeline.drag) == (FlightState.READY, None)
    tower.keys("Return")
    assert tower.flight("A").state is FlightState.OFF_BLOCK


def test_a_strip_says_when_a_flight_that_has_taxied_fast_could_go_before_its_ttot(tower):
    for callsign, clock in (("A", "0859"), ("B", "0901")):
        tower.at_time(clock)
        tower.click_strip(callsign, "ready")
        tower.click_strip(callsign, "start")

    def statuses(clock, callsigns):
        tower.at_time(clock)
        return [tower.strip(callsign).status.text for callsign in callsigns]

    assert statuses("0905", "AB") == ["4 min to go", "6 min to go"]
    assert statuses("0908", "AB") == ["gap open", "gap open"]
    tower.click_strip("A", "airborne")
    assert (statuses("090959", "B"), statuses("0910", "B")) == (["1 min to go"], ["gap open"])


def test_backspace_takes_back_a_start_in_one_step(tower):
    tower.click_strip("A", "ready")
    tower.keys("Return", "Backspace")
    assert (due(tower), list(tower.flight("A").actual_times)) == ("Start A", [FlightState.READY])


def test_backspace_gives_back_the_tsat_the_free_runway_and_the_wait_for_a_new_tobt(tower):
    tower.click_strip("A", "ready")
    tower.click_strip("B", "ready")
    tower.console.session.do(set_tobt(tower.id("B"), at("0930")))
    for callsign in "AB":
        before = tower.planned(callsign)
        tower.click_strip(callsign, "start")
        tower.keys("Backspace")
        after = tower.planned(callsign)
        assert (after.flight, after.tsat, after.ttot) == (before.flight, before.tsat, before.ttot)


def test_a_strip_and_a_tooltip_have_the_stand_the_sid_and_the_destination(tower):
    strip = tower.strip("A")
    assert (strip.stand, strip.route, strip.dest) == ("214", "NORTH1D", "ZBAA")
    lines = describe(tower.editor.scenario, tower.flight("A"), tower.planned("A"))
    assert lines[1] == "Stand 214 · RWY 09 · SID NORTH1D · via N · to ZBAA"


def test_the_label_the_list_and_the_strip_show_one_tsat_marked_only_until_it_is_told(tower):
    def shown():
        planned, strip = tower.planned("A"), tower.strip("A")
        on_strip = strip.earlier if planned.flight.state.started else strip.target
        on_label = label_content(tower.timeline.frame, planned).fields[0]
        listed = tower.console.side.departures.table.model().text(planned.flight, TSAT)
        assert on_strip.text == f"TSAT {listed}" == f"TSAT {on_label.text}"
        assert on_strip.highlighted == on_label.highlighted
        return listed, on_strip.highlighted

    tower.click_strip("A", "ready")
    assert hhmm(tower.planned("A").start_at) == "08:58"
    assert shown() == ("09:00", False)
    tower.console.session.do(AddMeasures((Closure(runway="09", start=at("0905"), end=at("0925")),)))
    tsat, marked = shown()
    assert tsat > "09:05" and marked
    tower.click_strip("A", "acknowledge")
    assert shown() == (tsat, False)
    tower.click_strip("A", "start")
    assert shown() == (tsat, False)


def test_a_click_on_a_strip_leaves_the_timeline_following_the_clock(tower):
    tower.timeline.zoom(8)
    tower.click_strip("B")
    assert (tower.console.session.flight.callsign, tower.timeline.following) == ("B", True)


def test_an_expired_flight_keeps_its_strip_and_its_alert_offers_each_remedy(tower):
    tower.at_time("0906")
    assert tower.strip("A").status.text == "expired"
    click_remedy(tower, "Cancel flight")
    assert tower.flight("A").state is FlightState.CANCELLED
    tower.at_time("0916")
    click_remedy(tower, "New TOBT…")
    tower.fill({"TOBT": "0920"})
    assert (tower.planned("B").tsat, tower.editor.alerts) == (at("0920"), [])
    tower.at_time("0926")
    click_remedy(tower, "It has called")
    assert (due(tower), tower.editor.alerts) == ("Start B", [])


def test_an_overdue_flights_alert_offers_the_step_that_it_has_missed(tower):
    tower.select("B")
    tower.choose("cancelled")
    tower.click_strip("A", "ready")
    for clock, remedy in (("0904", "Start it now"), ("0920", "It is airborne")):
        tower.at_time(clock)
        click_remedy(tower, remedy)
        assert tower.editor.alerts == []
    assert tower.flight("A").atot == at("0920")


def test_the_strips_and_the_due_bar_come_and_go_with_the_clock(paper):
    console = paper.console
    assert (console.side.tabs.currentIndex(), console.due_bar.isVisible()) == (Tab.LIST, False)
    paper.choose("set_clock")
    paper.fill()
    assert console.side.board.isVisible() and console.due_bar.isVisible()
    console.session.do(SetClock(None))
    assert (console.side.tabs.currentIndex(), console.due_bar.isVisible()) == (Tab.LIST, False)


def taxiing(tower, callsigns):
    for callsign in callsigns:
        tower.click_strip(callsign, "ready")
        tower.click_strip(callsign, "start")


def test_a_what_if_cues_nothing_and_says_what_is_due_in_the_main_plan(tower):
    taxiing(tower, "A")
    tower.editor.branch("Open")
    tower.editor.switch("Main")
    tower.console.session.do(AddMeasures((Closure(runway="09", start=at("0900"), end=at("0910")),)))
    tower.editor.switch("Open")
    tower.at_time("0908")
    assert (tower.planned("A").ttot, due(tower), tower.strip("A").due) == (
        at("0908"),
        "Nothing is due",
        False,
    )
    tower.at_time("0910")
    tower.wait_until(lambda: "Due there: A take-off" in tower.console.due_bar.text.text())


def test_backspace_takes_back_the_last_report_whoever_is_selected_and_that_can_be_reversed(tower):
    taxiing(tower, "AB")
    started = tower.flight("B")
    tower.select("A")
    tower.keys("Backspace", "Backspace")
    assert [tower.flight(name).state for name in "AB"] == [FlightState.OFF_BLOCK, FlightState.READY]
    assert tower.message == "B is back to Ready."
    tower.console.status.remedy.click()
    assert tower.flight("B") == started


def test_a_take_off_that_breaks_a_gap_is_recorded_with_a_warning(tower):
    taxiing(tower, "AB")
    tower.at_time("0908")
    tower.click_strip("A", "airborne")
    assert tower.editor.alerts == []
    tower.click_strip("B", "airborne")
    assert tower.flight("B").atot == at("0908")
    assert "120 s short" in tower.message
    assert "120 s short" in tower.editor.alerts[0].text


def test_a_closure_entered_now_is_in_force_now(tower):
    taxiing(tower, "A")
    tower.at_time("090848")
    tower.choose("Closure")
    tower.fill()
    assert (due(tower), tower.ttot("A")) == ("Nothing is due", "09:18:00")


def test_ten_minutes_more_for_a_flight_that_is_past_its_tobt_count_from_now(tower):
    tower.at_time("091230")
    click_remedy(tower, "New TOBT…")
    tower.fill({"TOBT": "+10"})
    assert tower.flight("A").tobt == at("0922")


def test_enter_does_what_is_due_after_a_click_on_an_alert(tower):
    tower.at_time("0910")
    tower.click_strip("B", "ready")
    alerts = tower.console.side.alerts
    tower.console.side.show_tab(Tab.ALERTS)
    alerts.setFocus()
    alerts.setCurrentRow(0)
    tower.keys("Return")
    assert tower.flight("B").state is FlightState.OFF_BLOCK
