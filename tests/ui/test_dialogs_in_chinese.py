"""The large dialogs are built after the language has changed, as they are in a running console."""

import re

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLabel,
    QTableView,
    QTabWidget,
)

from dman_gui.language import use_language
from dman_gui.ui.console.airports import sheets
from dman_gui.ui.console.airports.editor import AirportEditor
from dman_gui.ui.console.airports.new_airport import NewAirportDialog
from dman_gui.ui.console.exporting.dialog import ExportDialog
from dman_gui.ui.console.importing.dialog import ImportDialog
from tests.support.dialogs import lines_of, shown

CLEAN = "CALLSIGN,TYPE,RUNWAY,EOBT\nA1,A320,27,0800\n"


@pytest.fixture
def tower(paper):
    use_language("zh")
    return paper


def texts_of(dialog):
    for widget in (*dialog.findChildren(QLabel), *dialog.findChildren(QAbstractButton)):
        yield widget.text()
    for box in dialog.findChildren(QComboBox):
        yield from map(box.itemText, range(box.count()))
    for tabs in dialog.findChildren(QTabWidget):
        yield from map(tabs.tabText, range(tabs.count()))
    for model in (table.model() for table in dialog.findChildren(QTableView)):
        for column in range(model.columnCount()):
            yield model.headerData(column, Qt.Orientation.Horizontal, Qt.ItemDataRole.DisplayRole)


def english_in(*texts):
    """Abbreviations are in capitals, so small letters make an English word."""
    text = re.sub("OpenStreetMap|OurAirports|Asia/Shanghai", "", " ".join(texts))
    words = set(re.findall(r"[A-Za-z][a-z]{2,}", text))
    return words - {"Excel", "Unicode", "Unix", "Wang"}


def test_the_airport_editor_and_its_mistakes(tower):
    tower.console.airports.edit()
    editor = shown(tower, AirportEditor)
    model = editor.pages.grids[sheets.FIXES].model
    model.setData(model.index(0, 1), "?")
    assert editor.message.text().startswith("离港点 › PIKAS › 间隔（秒）：")
    assert english_in(*texts_of(editor), *lines_of(editor.pages.index)) == set()
    model.setData(model.index(0, 1), "180")


def test_the_new_airport_dialog(tower):
    tower.console.airports.new()
    dialog = shown(tower, NewAirportDialog)
    QTest.keyClicks(dialog.search, "PVG")
    tower.wait_until(lambda: dialog.proposal is not None)
    texts = (*texts_of(dialog), *lines_of(dialog.assumptions))
    assert english_in(*texts) == {"Shanghai", "Pudong", "International", "Airport"}


def test_the_import_dialog_with_a_question(tower, tmp_path):
    (tmp_path / "A.CSV").write_text(CLEAN.replace("0800", "01/02/2026 08:00"))
    tower.console.opener.open(tmp_path / "A.CSV")
    dialog = shown(tower, ImportDialog)
    assert len(dialog.card.buttons.buttons()) == 2
    assert english_in(*texts_of(dialog)) == set()


def test_the_export_dialog(tower):
    tower.console.documents.export()
    dialog = shown(tower, ExportDialog)
    assert english_in(*texts_of(dialog), *lines_of(dialog.targets)) == set()


def test_the_banner_follows_a_change_of_language(paper, tmp_path):
    (tmp_path / "A.CSV").write_text(CLEAN)
    banner = paper.console.opener.banner
    paper.console.opener.open(tmp_path / "A.CSV")
    paper.wait_until(lambda: "rules are assumed" in banner.text.text())
    use_language("zh")
    QApplication.sendEvent(banner, QEvent(QEvent.Type.LanguageChange))
    buttons = [button.text() for button in banner.findChildren(QAbstractButton)]
    assert english_in(banner.text.text(), *buttons) == set()
