import os
import shutil
import subprocess
import sys
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dman_gui.files.samples import DEMO, demo
from dman_gui.model.errors import InputError
from dman_gui.model.plan import Status
from dman_gui.model.settings import Method, Settings
from dman_gui.model.times import duration
from dman_gui.solver import warmup
from dman_gui.ui.common import theme
from dman_gui.ui.common.wording import tip
from dman_gui.ui.console import app
from dman_gui.ui.console.actions import ACTIONS
from tests.support.building import endless, scenario


def colours_in(image):
    return {
        image.pixel(x, y) for x in range(0, image.width(), 2) for y in range(0, image.height(), 5)
    }


def test_the_header_gives_the_papers_figures(paper):
    header = paper.console.header
    assert header.delay.value.text() == "16:42"
    assert header.saved.value.text() == "2:28 (13%)"
    assert header.status.value.text() == "Optimal · rules met"


def test_the_selection_is_shared_between_timeline_and_list(paper):
    table = paper.console.side.departures.table
    paper.click(paper.at("CSH9147"))
    assert table.selectedIndexes()[0].data() == "CSH9147"
    cell = table.visualRect(table.model().index(paper.listed().index("DKH1189"), 0))
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=cell.center())
    corner = paper.label("DKH1189").topRight().toPoint() + QPoint(-8, 2)
    assert paper.timeline.drag is None
    assert paper.pixel(corner) == theme.colours().selection


def test_the_list_sorts_and_searches_and_keeps_the_selection(paper):
    departures = paper.console.side.departures
    paper.select("CSH9177")
    departures.table.sortByColumn(5, Qt.SortOrder.DescendingOrder)
    assert paper.listed()[0] == "SIA827"
    QTest.keyClicks(departures.search, "odulo csh")
    assert paper.listed() == ["CSH9177", "CSH9171"]
    assert departures.table.selectedIndexes()[0].data() == "CSH9177"


def test_adding_editing_and_removing_a_flight_each_replan(paper):
    paper.keys("A")
    assert "Callsign" in paper.fill()
    assert "no EOBT" in paper.fill({"Callsign": "new1"})
    assert paper.fill({"EOBT": "0800", "Taxi (min)": "18", "Type": "a320", "Runway": "34"}) is None
    assert paper.ttot("NEW1") == "08:18:00"
    paper.double_click(paper.at("NEW1"))
    paper.fill({"TOBT": "+4"})
    assert paper.ttot("NEW1") == "08:22:00"
    paper.keys("Delete")
    paper.settle()
    assert "NEW1" not in paper.listed()


def test_a_new_eobt_takes_the_etot_along(paper):
    paper.select("HDA871")
    paper.choose("edit")
    paper.fill({"EOBT": "+30"})
    assert paper.ttot("HDA871") == "08:55:00"


@pytest.mark.parametrize("tab", range(3))
def test_each_chart_draws_the_plan_beside_its_baseline(paper, tab):
    paper.console.side.load_charts()
    charts = paper.console.side.charts
    paper.wait_until(charts.isVisible)
    charts.tabs.setCurrentIndex(tab)
    drawn = colours_in(charts.plot.grab().toImage())
    assert {theme.colours().accent.rgb(), theme.colours().faint.rgb()} <= drawn


def test_an_empty_list_shows_and_every_enabled_command_on_it_is_harmless(
    open_console, questions, pick_file
):
    def dismiss():
        if dialog := QApplication.activeModalWidget():
            dialog.close()

    tower = open_console(scenario())
    tower.console.side.load_charts()
    pick_file("")
    QTimer(tower.console, interval=20, timeout=dismiss).start()
    for name in sorted(ACTIONS.keys() - {"quit", "light", "language_zh", "training"}):
        tower.console.menus.actions[name].trigger()
        dismiss()
        tower.settle()
    for tab in range(3):
        tower.console.side.charts.tabs.setCurrentIndex(tab)
    assert tower.console.header.delay.value.text() == "0:00"
    assert theme.colours().panel.rgb() in colours_in(tower.console.grab().toImage())


def test_fcfs_is_interim_and_edits_go_on_while_the_search_is_compiled(open_console, monkeypatch):
    compiled = threading.Event()

    def compile_slowly(stop):
        while not compiled.wait(0.005):
            stop.raise_if_cancelled()

    monkeypatch.setattr(warmup, "load_in_background", compile_slowly)
    tower = open_console(demo(), settle=False)
    tower.wait_until(lambda: len(tower.listed()) == 40)
    assert tower.console.header.status.value.text() == "FCFS · optimising…"
    tower.select("CSN6374")
    tower.keys("Delete")
    tower.wait_until(lambda: len(tower.listed()) == 39)
    compiled.set()
    assert tower.plan.status is not Status.FCFS


def test_a_long_search_shows_its_best_plan_and_a_click_takes_it(open_console):
    tower = open_console(endless(), settle=False)
    tower.wait_until(lambda: tower.editor.improving)
    header, hurry, so_far = (
        tower.console.header,
        tower.console.footer.hurry,
        tower.editor.shown.plan,
    )
    assert header.status.value.text().startswith("Searching · gap ")
    assert header.delay.value.text() == duration(so_far.total_delay_s)
    assert hurry.isVisible()
    hurry.click()
    assert tower.plan.weighted_delay_s <= so_far.weighted_delay_s
    assert (header.status.value.text(), hurry.isVisible()) == ("Best found · rules met", False)
    assert "stopped on request" in header.status.toolTip()


def test_closing_during_a_search_ends_it(open_console, qtbot):
    tower = open_console(endless(), settle=False)
    tower.wait_until(lambda: tower.editor.shown is not None)
    qtbot.wait(50)
    assert tower.editor.busy
    assert tower.console.close()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("replanner")]


def test_the_window_fits_a_small_screen(open_console):
    long_delays = replace(
        demo(), settings=Settings(method=Method.FCFS), now=demo().flights[-1].eobt
    )
    tower = open_console(long_delays, size=(1366, 700))
    assert tower.console.size().toTuple() == (1366, 700)


def test_theme_layout_and_the_dismissed_hint_are_remembered(open_console):
    first = open_console(demo())
    assert first.console.hint.isVisible()
    first.console.hint.dismiss.click()
    first.choose("light")
    first.choose("map")
    first.choose("fixes")
    first.console.close()
    second = open_console(demo())
    assert not second.console.hint.isVisible()
    assert not second.timeline.frame.contents.fixes
    assert second.pixel(QPoint(2, 2)) == theme.LIGHT.panel


@pytest.mark.parametrize(("format_", "read"), [(1, True), (2, False)])
def test_preferences_are_read_unless_their_format_is_newer(
    open_console, user_folder, format_, read
):
    text = f"[General]\nformat={format_}\nfixes=false\n"
    (user_folder / "console.ini").write_text(text)
    tower = open_console(demo(), size=(1280, 800))
    tower.console.close()
    assert tower.timeline.fixes_shown is not read
    assert ((user_folder / "console.ini").read_text() == text) is not read


def test_no_two_commands_share_a_shortcut(paper):
    keys = [key.toString() for a in paper.console.menus.actions.values() for key in a.shortcuts()]
    assert "" not in keys
    assert len(keys) == len(set(keys))


def test_every_command_is_in_the_menu_bar(paper):
    def names(menu):
        for action in menu.actions():
            yield action.objectName()
            yield from names(action.menu()) if action.menu() else ()

    assert set(ACTIONS) <= set(names(paper.console.menuBar()))


def test_a_context_menu_on_a_ladder_starts_a_measure_there(paper):
    point = paper.on_runway("34", paper.planned("CSH9177").ttot + 120)
    inside = paper.timeline.viewport().mapTo(paper.console, point)
    QTest.mouseClick(paper.console.windowHandle(), Qt.MouseButton.RightButton, pos=inside)
    menu = QApplication.activePopupWidget()
    closure = menu.actionGeometry(paper.console.menus.actions["Closure"])
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=closure.center())
    assert paper.form.fields["From"].text() == "08:18"
    assert paper.form.fields["Runway"].currentText() == "34"
    paper.form.reject()


def test_tooltips_spell_out_abbreviations_and_keep_users_text_literal(qapp):
    document = QTextDocument()
    document.setHtml(tip("<b>X</b> TSAT 08:00"))
    assert (
        document.toPlainText() == "<b>X</b> TSAT 08:00\nTSAT target start-up approval time; "
        "once issued, a promise of ±5 min"
    )


def test_a_screenshot_of_bad_input_raises_instead_of_asking(qapp, tmp_path):
    (tmp_path / "bad.csv").write_text("callsign,eobt\nA1,0800\nA2,soon\n")
    with pytest.raises(InputError, match="line 3"):
        app.run(tmp_path / "bad.csv", "zspd", tmp_path / "out.png")
    assert not (tmp_path / "out.png").exists()


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="Xvfb is not installed")
def test_the_console_starts_on_a_real_x_server(tmp_path):
    warmup.load()
    picture = tmp_path / "console.png"
    start = [sys.executable, "-c", "from dman_gui.cli import main; main()"]
    arguments = ["open", str(DEMO.path), "--airport", "zspd", "--screenshot", str(picture)]
    environment = {**os.environ, "QT_QPA_PLATFORM": "xcb"}
    subprocess.run(["xvfb-run", "-a", *start, *arguments], env=environment, check=True, timeout=300)
    drawn = colours_in(QImage(str(picture)))
    assert {theme.DARK.accent.rgb(), theme.DARK.fixes[2].rgb(), theme.DARK.raised.rgb()} <= drawn
