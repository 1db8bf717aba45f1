"""The window at the sizes of real screens."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QObject, QPoint
from PySide6.QtWidgets import QApplication, QMenu, QToolButton

from dman_gui.files.samples import demo
from dman_gui.live.events.conditions import AddMeasures
from dman_gui.live.events.flights import set_tobt
from dman_gui.model.measures import StartupStop
from dman_gui.ui.console.panels.departure_model import COLUMNS
from tests.support.building import at

LAPTOP = (1366, 745)


def titles(table):
    return [each.title for i, each in enumerate(COLUMNS) if not table.isColumnHidden(i)]


def test_a_window_too_large_for_the_screen_opens_maximised(open_console):
    console = open_console(demo(), size=None).console
    assert console.screen().availableSize().width() < 1600
    assert console.isMaximized()


@pytest.mark.parametrize("width", [1024, 1280, 1366])
def test_nothing_in_the_header_is_cut(open_console, width):
    tower = open_console(replace(demo(), now=demo().flights[0].expected_off_block), (width, 700))
    header = tower.console.header
    figures = (header.delay, header.saved, header.sequences, header.status)

    def all_text_shows():
        for label in (
            header.title.name,
            *(figure.value for figure in figures if figure.isVisible()),
        ):
            assert label.visibleRegion().boundingRect().width() >= label.sizeHint().width() - 2

    tower.wait_until(all_text_shows)
    assert tower.console.width() == width
    for each in header.findChildren(QToolButton):
        assert not each.isVisible() or each.width() >= min(each.sizeHint().width(), 48)


def test_an_edit_moves_and_resizes_nothing_in_the_header(paper):
    class Watch(QObject):
        def eventFilter(self, watched, event):
            if event.type() in (QEvent.Type.Move, QEvent.Type.Resize):
                shifted.append(watched)
            return False

    shifted, watch, header = [], Watch(), paper.console.header
    QApplication.processEvents()
    for part in (header.clock, header.delay, header.saved, header.sequences, header.status):
        part.installEventFilter(watch)
    before = header.delay.value.text()
    paper.console.session.do(set_tobt(paper.id("CSH9123"), paper.planned("SIA827").ttot))
    paper.settle()
    QApplication.processEvents()
    assert header.delay.value.text() != before
    assert shifted == []


def test_on_a_laptop_the_demo_with_a_measure_needs_no_sideways_scrolling(open_console):
    tower = open_console(demo(), LAPTOP)
    tower.console.session.do(AddMeasures((StartupStop(start=at("0800"), end=at("0805")),)))
    tower.settle()
    table = tower.console.side.departures.table
    assert {"CALLSIGN", "TSAT", "TTOT", "DELAY"} <= set(titles(table))
    assert table.horizontalScrollBar().maximum() == 0
    assert tower.timeline.horizontalScrollBar().maximum() == 0


def test_a_chosen_column_stays_whatever_the_width_and_is_remembered(open_console):
    tower = open_console(demo(), LAPTOP)
    table = tower.console.side.departures.table
    assert "DEST" not in titles(table)
    table.horizontalHeader().customContextMenuRequested.emit(QPoint())
    menu = table.findChild(QMenu)
    next(entry for entry in menu.actions() if entry.text() == "DEST").trigger()
    menu.close()
    tower.console.resize(1200, 600)
    QApplication.processEvents()
    assert "DEST" in titles(table)
    tower.console.close()
    assert "DEST" in titles(open_console(demo(), LAPTOP).console.side.departures.table)
