"""Runway choice as the controller sees it."""

from dataclasses import replace

import pytest

from dman_gui.files.samples import demo
from dman_gui.live.events.conditions import AddMeasures
from dman_gui.model.airport import Apron, Taxi
from dman_gui.model.answers import Mark
from dman_gui.model.choices import Ladder, LadderKind
from dman_gui.model.measures import Closure
from dman_gui.model.settings import Settings
from dman_gui.ui.common.signs import Sign
from dman_gui.ui.timeline.flight_label import label_content
from dman_gui.ui.timeline.frame import Ghost
from tests.support.building import at, flight, plain_airport, scenario

CHOOSE = Settings(choose_runways=True)
FAR = Ladder(LadderKind.RUNWAY, "13")
AIRPORT = replace(
    plain_airport(runways=("09", "13")),
    taxi=Taxi(aprons=(Apron(name="N", taxi_s={"09": 600, "13": 630}),)),
)


def day(*flights, settings=CHOOSE, **fields):
    listed = ({"runway": "09", "apron": "N", **each} for each in flights)
    return scenario(*listed, airport=AIRPORT, settings=settings, **fields)


def saving(tower):
    tower.settle()
    tower.wait_until(lambda: tower.console.runway_choice.saving is not None)
    return tower.console.header.runway_saving.value.text()


def label(tower, callsign):
    return label_content(tower.timeline.frame, tower.planned(callsign))


def price_of(tower, runway):
    tower.wait_until(lambda: tower.timeline.drag.best_on(runway) is not None)
    return tower.timeline.drag.best_on(runway)


@pytest.fixture
def pair(open_console):
    """B saves 2:00 of waiting behind A by taxiing 0:30 longer."""
    return open_console(day(flight("A", "0800", allowed_runways=("09",)), flight("B", "0800")))


def test_the_switch_shows_who_was_moved_and_what_it_saves_until_it_is_undone(open_console):
    tower = open_console(day(flight("A", "0800"), flight("B", "0800"), settings=Settings()))
    header = tower.console.header
    assert not header.runway_saving.isVisible()
    header.choose_runways.click()
    assert (saving(tower), header.runway_saving.isVisible()) == ("1:30 · 1 ↔", True)
    assert sorted(label(tower, name).signs for name in "AB") == [(), (Sign.MOVED,)]
    tower.choose("undo")
    assert [planned.runway for planned in tower.plan.flights] == ["09", "09"]
    assert (header.choose_runways.isChecked(), header.runway_saving.isVisible()) == (False, False)


def test_an_airport_with_one_runway_has_no_switch(open_console):
    tower = open_console(scenario(flight("A", "0800")))
    assert not tower.console.header.choose_runways.isVisible()


def test_the_flight_bar_names_the_move_and_the_longer_taxi(pair):
    pair.select("B")
    why = pair.console.flight_bar.why.text()
    assert why == "Moved from runway 09 to 13  ·  0:30 longer taxi to runway 13"


def test_a_longer_taxi_comes_before_the_wait_among_the_reasons(open_console):
    there = {"runway": "13", "allowed_runways": ("13",)}
    tower = open_console(
        day(
            flight("A", "0758", **there),
            flight("B", "0759"),
            measures=(Closure(runway="09", start=at("0800"), end=at("0900")),),
        )
    )
    tower.select("B")
    assert (
        "0:30 longer taxi to runway 13; then 2:00 behind A" in tower.console.flight_bar.why.text()
    )


def test_the_form_edits_the_allowed_runways_and_the_saving_follows(pair):
    assert saving(pair) == "1:30 · 1 ↔"
    pair.select("B")
    pair.choose("edit")
    assert pair.fill({"Allowed runways": {"09"}}) is None
    assert (pair.flight("B").allowed_runways, saving(pair)) == (("09",), "0:00 · 0 ↔")


def test_picking_up_prices_an_empty_runway_and_refuses_one_that_is_not_allowed(open_console):
    tower = open_console(day(flight("A", "0800", allowed_runways=("09",)), flight("B", "0810")))
    tower.press(tower.at("B"))
    assert (price_of(tower, FAR).mark, price_of(tower, FAR).cost_s) == (Mark.COSTLY, 30)
    tower.release(tower.at("B"))
    tower.press(tower.at("A"))
    assert price_of(tower, FAR).brief == "runway not allowed"


def test_a_drop_on_a_marked_label_of_another_runway_costs_what_the_mark_says(pair):
    pair.choose("what_if")
    start, upper_half = pair.at("B"), pair.at("A")
    upper_half.setY(upper_half.y() - 3)
    before = pair.plan.total_delay_s
    pair.press(start)
    pair.wait_until(lambda: label(pair, "A").marking is not None)
    assert label(pair, "A").marking == (Mark.COSTLY, "+1:30")
    pair.release(start)
    pair.drag(start, upper_half)
    assert [(p.flight.callsign, p.runway) for p in pair.plan.flights] == [("B", "09"), ("A", "09")]
    assert pair.plan.total_delay_s == before + 90


def test_the_card_and_the_ghosts_show_who_else_changes_runway(open_console):
    tower = open_console(day(flight("A", "0800"), flight("B", "0800")))
    first, second = (planned.flight.callsign for planned in tower.plan.flights)
    target = tower.at(second)
    card = tower.carry(tower.at(first), target)
    assert f"Also to another runway: {second} → 09." in card.lines
    lane = tower.timeline.frame.ladders[Ladder(LadderKind.RUNWAY, "09")].lane
    assert [each.item for each in lane] == [Ghost(tower.planned(second), at("0810"))]
    tower.release(target)
    assert [planned.flight.callsign for planned in tower.plan.flights] == [second, first]


def test_a_drop_does_not_change_what_the_saving_is_measured_against(open_console):
    tower = open_console(replace(demo(), settings=CHOOSE))
    before = saving(tower).split()[0]
    target = tower.on_runway("35R", tower.planned("CPA3257").ttot)
    assert tower.drag(tower.at("CPA3257"), target).mark is Mark.FREE
    assert (tower.planned("CPA3257").runway, saving(tower).split()[0]) == ("35R", before)


def test_a_new_runway_for_a_flight_with_a_tsat_is_boxed_until_the_pilot_is_told(open_console):
    tower = open_console(day(flight("A", "0800"), now=at("0750")))
    tsat = tower.planned("A").tsat
    tower.editor.do(AddMeasures((Closure(runway="09", start=at("0800"), end=at("0900")),)))
    assert (tower.planned("A").tsat, tower.strip("A").runway) == (tsat, ("↔ 13", "accent", True))
    assert label(tower, "A").fields[0].highlighted
    tower.click_strip("A", "acknowledge")
    assert tower.strip("A").runway == ("↔ 13", "accent", False)
    tower.choose("undo")
    assert tower.strip("A").runway == ("09", "", True)
