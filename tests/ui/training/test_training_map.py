import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dman_gui.training.files.exercises import load_exercise


def begin(trainee, level):
    trainee.begin(load_exercise("pudong-peak"), level)
    trainee.window.menus.actions["map"].trigger()
    trainee.press("N")
    trainee.wait(lambda: not trainee.position.ground.feed.busy)
    trainee.window.dock.map.grab()
    return trainee.window.dock.map


def test_a_click_on_an_aircraft_selects_its_strip_and_one_on_a_taxiway_offers_nothing(trainee):
    ground = begin(trainee, "Plan shown")
    other = next(each for each in ground.symbols if each.target.track.id != ground.scene.selected)
    QTest.mouseClick(ground, Qt.MouseButton.LeftButton, pos=other.centre.toPoint())
    assert trainee.position.selected == other.target.label.callsign
    trainee.wait(lambda: ground.scene.selected == other.target.track.id)
    hold = ground.view.pixel(ground.scene.route.points[-2]).toPoint()
    QTest.mouseClick(ground, Qt.MouseButton.LeftButton, pos=hold)
    assert QApplication.activePopupWidget() is None


@pytest.mark.parametrize(("level", "is_told"), [("Plan shown", True), ("No advice", False)])
def test_places_and_times_are_on_the_map_only_with_the_plan(trainee, level, is_told):
    ground = begin(trainee, level)
    labels = [label for _, label in ground.scene.targets]
    tooltip = " ".join(trainee.position.ground.feed.explain(ground.symbols[0].centre))
    assert any(label.place for label in labels) is is_told
    assert any(":" in label.detail for label in labels) is is_told
    assert ("TTOT" in tooltip) is is_told
