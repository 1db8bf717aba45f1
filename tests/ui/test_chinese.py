"""Choosing a language, and what is then on the screen."""

import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLabel,
    QMenu,
    QTabBar,
    QWidget,
)

import dman_gui.ui
from dman_gui.files.samples import demo
from dman_gui.language import current_language
from dman_gui.ui.common import languages, main_window
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.console.actions import ACTIONS
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.layouts import small_layout

NAMES = {"English", "Language", "Ctrl", "Shift", "Esc", "Backspace", "Home", "toml"}
"""Keys keep their names, and so does the way back to English."""


def english_in(window):
    """The lower-case words that a user can read, other than names."""
    texts = [
        each.text() for kind in (QLabel, QAbstractButton) for each in window.findChildren(kind)
    ]
    texts += [each.text() for menu in window.findChildren(QMenu) for each in menu.actions()]
    texts += [bar.tabText(n) for bar in window.findChildren(QTabBar) for n in range(bar.count())]
    texts += [box.itemText(n) for box in window.findChildren(QComboBox) for n in range(box.count())]
    texts += [re.sub("<.*?>", " ", each.toolTip()) for each in window.findChildren(QWidget)]
    text = re.sub("OpenStreetMap|X-Plane", "", " ".join(texts))
    return set(re.findall(r"[A-Z]?[a-z]{3,}", text)) - NAMES


def switch(tower, code):
    old = tower.console.header
    tower.choose(f"language_{code}")
    tower.wait_until(
        lambda: tower.console.findChildren(type(old)) == [tower.console.header] != [old]
    )


@pytest.mark.usefixtures("chinese_font")
def test_a_change_of_language_keeps_the_day_the_selection_and_the_undo_steps(paper):
    paper.drag(paper.at("CCA1216"), paper.at("CCA1258"))
    plan, scale = paper.plan, paper.timeline.scale
    switch(paper, "zh")
    assert paper.console.menus.actions["undo"].text() == "撤销：交换 CCA1216 与 CCA1258"
    assert (paper.plan, paper.timeline.scale.start) == (plan, scale.start)
    assert paper.console.side.departures.table.selectedIndexes()[0].data() == "CCA1216"
    assert paper.console.menuBar().cornerWidget().text() == "培训练习"
    paper.keys("R")
    assert paper.plan.choices == ()
    switch(paper, "en")
    assert paper.console.header.status.value.text() == "Optimal · rules met"


@pytest.mark.usefixtures("chinese_font")
def test_no_english_is_left_in_the_console_or_its_forms(open_console):
    day = scenario(flight("A", "0900"), flight("B", "0900"), flight("C", "0840"), now=at("0850"))
    tower = open_console(replace(day, airport=plain_airport(layout=small_layout())))
    tower.console.side.load_charts()
    switch(tower, "zh")
    tower.select("B")
    forms = [name for name, action in ACTIONS.items() if name[0].isupper()]
    forms += ["edit", "report", "weight", "tobt", "add_arrival", "settings", "set_clock", "branch"]
    for name in forms:
        tower.choose(name)
        assert english_in(tower.form) == set(), name
        tower.form.reject()
    tower.choose("guide")
    assert english_in(tower.console) == set()


@pytest.mark.usefixtures("chinese_font")
def test_the_environment_comes_before_the_menu_and_the_menu_is_remembered(
    open_console, monkeypatch
):
    assert languages.preferred_language(Preferences()) == "en"
    switch(open_console(demo()), "zh")
    assert languages.preferred_language(Preferences()) == "zh"
    monkeypatch.setenv("DMAN_LANGUAGE", "en")
    assert languages.preferred_language(Preferences()) == "en"


def test_without_a_chinese_font_it_stays_in_english_and_says_what_to_install(
    paper, questions, monkeypatch
):
    monkeypatch.setattr(languages, "has_chinese_font", lambda: False)
    monkeypatch.setattr(main_window, "ask", questions)
    paper.choose("language_zh")
    QApplication.processEvents()
    assert "fonts-wqy-microhei" in questions.asked[0]
    assert (current_language(), Preferences().text("language")) == ("en", "")
    assert not paper.console.menus.actions["language_zh"].isChecked()


def test_no_text_is_translated_as_its_module_is_imported():
    """Such a text would stay in the first language."""

    def eager_calls(node):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "trn", "worded"):
            yield node.lineno
        if not isinstance(node, ast.FunctionDef | ast.Lambda):
            for child in ast.iter_child_nodes(node):
                yield from eager_calls(child)

    trees = {
        path: ast.parse(path.read_text("utf-8"))
        for path in Path(dman_gui.ui.__file__).parent.rglob("*.py")
    }
    assert [(name, line) for name, tree in trees.items() for line in eager_calls(tree)] == []
