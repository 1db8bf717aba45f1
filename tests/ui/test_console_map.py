from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QSlider

from dman_gui.model.airport import Taxi
from dman_gui.model.flight import FlightState
from dman_gui.model.ground import Phase
from dman_gui.ui.map.dock import Place
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.layouts import small_layout


def day(**fields):
    airport = plain_airport(layout=small_layout(), taxi=Taxi(default_s=420, from_routes=False))
    return scenario(
        flight("A", "0800", stand="1"), flight("<b>B", "0803"), airport=airport, **fields
    )


def drawn(tower):
    """The scene, once the tracks are those of the newest plan."""
    tower.settle()
    tower.wait_until(lambda: not tower.console.map.feed.busy)
    tower.console.dock.map.grab()
    return tower.console.dock.map.scene


def phases(tower):
    return {label.callsign: track.phase for track, label in drawn(tower).targets}


def label_of(tower, callsign):
    drawn(tower)
    labels = tower.console.dock.map.labels
    return next(each.rect.center() for each in labels if each.symbol.target.label[0] == callsign)


def click(tower, pixel, button=Qt.MouseButton.LeftButton):
    inside = tower.console.dock.map.mapTo(tower.console, pixel.toPoint())
    QTest.mouseClick(tower.console.windowHandle(), button, pos=inside)


def click_taxiway(tower, point):
    drawn(tower)
    click(tower, tower.console.dock.map.view.pixel(point))
    return {action.text(): action for action in QApplication.activePopupWidget().actions()}


def choose(action):
    QApplication.activePopupWidget().hide()
    action.trigger()


def test_the_selection_is_shared_both_ways(open_console):
    tower = open_console(day(now=at("0755")))
    click(tower, label_of(tower, "<b>B"))
    assert tower.console.session.flight.callsign == "<b>B"
    tower.select("A")
    assert drawn(tower).selected == tower.id("A")
    assert drawn(tower).route.via[:2] == ("B", "C")


def test_without_a_clock_the_map_goes_to_the_selected_flights_time(open_console):
    early = day()
    late = replace(early.flights[1], tobt=at("1400"))
    tower = open_console(replace(early, flights=(early.flights[0], late)))
    assert phases(tower) == {"A": Phase.ROLLING}
    tower.select("<b>B")
    tower.wait_until(lambda: phases(tower) == {"<b>B": Phase.TAXIING})


def test_a_right_click_gives_the_flights_menu(open_console):
    tower = open_console(day(now=at("0755")))
    click(tower, label_of(tower, "A"), Qt.MouseButton.RightButton)
    menu = QApplication.activePopupWidget()
    assert tower.console.menus.actions["tobt"] in menu.actions()
    assert tower.console.session.flight.callsign == "A"
    menu.close()


def test_the_tooltip_says_that_a_stand_is_assumed_and_names_a_taxiway(open_console):
    tower = open_console(day(now=at("0755")))
    drawn(tower)
    explain, view = tower.console.map.feed.explain, tower.console.dock.map.view
    assert "Its stand is not known" in " ".join(explain(label_of(tower, "<b>B")))
    assert "not known" not in " ".join(explain(label_of(tower, "A")))
    assert explain(view.pixel((2600, -200))) == ["Taxiway A"]
    assert explain(QPointF(5, 200)) == []


def test_only_a_preview_shows_what_has_not_been_reported(open_console):
    tower = open_console(day(now=at("0758")))
    tower.at_time("0801")
    assert phases(tower)["A"] is Phase.PARKED
    slider = tower.console.map.bar.slider
    slider.triggerAction(QSlider.SliderAction.SliderPageStepAdd)
    slider.triggerAction(QSlider.SliderAction.SliderPageStepAdd)
    assert phases(tower)["A"] is not Phase.PARKED
    assert (drawn(tower).caption, drawn(tower).is_preview) == ("Preview of 08:05:00", True)
    assert tower.timeline.scene.previewed == at("0805")
    tower.console.map.bar.now.click()
    assert (phases(tower)["A"], drawn(tower).is_preview) == (Phase.PARKED, False)
    assert tower.flight("A").state is FlightState.PLANNED


def test_traffic_moves_between_the_ticks_of_the_clock(open_console):
    started = day(now=at("0803"))
    taxiing = replace(started.flights[0], state=FlightState.OFF_BLOCK, aobt=at("0800"))
    tower, seen = open_console(replace(started, flights=(taxiing,))), {}
    drawn(tower)
    tower.choose("play")

    def has_moved_within_a_second():
        (target,) = tower.console.dock.map.scene.targets
        seen.setdefault(tower.editor.scenario.now, set()).add(target.track.position)
        return max(map(len, seen.values())) > 2

    tower.wait_until(has_moved_within_a_second)


def test_a_click_closes_a_taxiway_and_routes_and_times_follow(open_console):
    tower = open_console(day(now=at("0755")))
    tower.select("A")
    before = tower.planned("A").taxi_s
    choose(click_taxiway(tower, (400, -300))["Close all of taxiway C…"])
    assert tower.fill() is None
    assert "C" not in drawn(tower).route.via
    assert drawn(tower).surface.closed_edges and tower.planned("A").taxi_s > before
    choose(click_taxiway(tower, (400, -300))["Reopen taxiway C"])
    assert "C" in drawn(tower).route.via
    tower.choose("undo")
    assert "C" not in drawn(tower).route.via


def test_one_section_can_be_closed(open_console):
    tower = open_console(day(now=at("0755")))
    offers = click_taxiway(tower, (2600, -200))
    assert list(offers) == ["Close taxiway A between A4 and D…", "Close all of taxiway A…"]
    choose(next(iter(offers.values())))
    tower.fill()
    layout, (number,) = drawn(tower).surface.layout, drawn(tower).surface.closed_edges
    assert layout.nodes[layout.edges[number].end] == (3000, -200)


@pytest.mark.usefixtures("chinese_font")
def test_the_map_in_its_own_window_takes_the_keys_in_any_language_and_is_remembered(open_console):
    tower = open_console(day(now=at("0755")))
    dock = tower.console.dock
    tower.choose("map_apart")
    tower.select("A")
    for language, state in (("zh", FlightState.READY), ("en", FlightState.OFF_BLOCK)):
        tower.choose(f"language_{language}")
        QApplication.processEvents()
        dock.own_window.activateWindow()
        tower.wait_until(dock.own_window.isActiveWindow)
        QTest.keyClick(dock.own_window.windowHandle(), Qt.Key.Key_N)
        assert (drawn(tower).selected, tower.flight("A").state) == (tower.id("A"), state)
    tower.editor.mark_saved()
    tower.console.close()
    assert not dock.own_window.isVisible()
    assert open_console(day()).console.dock.map.window().windowTitle() == "Map – DMAN"


def test_the_map_is_shown_by_default_only_with_room_and_a_layout(open_console):
    assert open_console(day()).console.dock.place is Place.INSIDE
    assert open_console(scenario(flight("A", "0800"))).console.dock.place is Place.HIDDEN
    small = open_console(day(), size=(960, 540))
    assert small.console.dock.place is Place.HIDDEN
    small.choose("map")
    assert drawn(small).targets
    assert small.console.minimumSizeHint().width() <= small.console.width() == 960


def test_an_airport_with_no_layout_says_how_to_get_one(open_console):
    tower = open_console(scenario(flight("A", "0800")))
    tower.choose("map")
    assert tower.console.map.no_layout.isVisible()
    assert not tower.console.dock.map.isVisible()
