"""The airport editor's page for the layout."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from dman_gui.files.airports import schematic_of
from dman_gui.files.layouts import ImportedLayout
from dman_gui.files.world import known_aerodrome
from dman_gui.language import tr
from dman_gui.live.worker import Worker
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.layout import Layout
from dman_gui.ui.common.large_dialog import push
from dman_gui.ui.common.line_list import LineList, note_lines
from dman_gui.ui.common.widgets import column, paragraph
from dman_gui.ui.console.airports.draft import Draft
from dman_gui.ui.console.airports.layout_tools import LayoutTools
from dman_gui.ui.console.airports.sheets import ICAO, NAME, RUNWAYS
from dman_gui.ui.map.gestures import MapGestures
from dman_gui.ui.map.view import GroundMap

_REPORT_HEIGHT = 110


class LayoutPage(QWidget):
    """Shows a draft's layout, and imports, fetches, draws or removes it."""

    edited = Signal()
    failed = Signal(object)

    def __init__(self, draft: Draft, worker: Worker, folder: Path) -> None:
        super().__init__()
        self._draft = draft
        self._airport: Airport | None = None
        self._notices: Sequence[str] = ()
        self._remove = push(tr("Remove"), self.remove)
        draw = push(tr("Draw a schematic"), self.draw)
        self.tools = LayoutTools(worker, folder, self._code, draw, self._remove)
        self.summary, self.map = paragraph(), GroundMap()
        self.report = LineList(tr("Report"), "")
        self.report.setFixedHeight(_REPORT_HEIGHT)
        MapGestures(self.map)
        body = column(self.tools, self.summary, self.map, self.report, spacing=10)
        body.setStretch(2, 1)
        self.setLayout(body)
        self.tools.imported.connect(self._take)
        self.tools.task.failed.connect(self.failed)

    def show_draft(self, airport: Airport | None) -> None:
        """`airport` is what the draft gives, unless it has a mistake."""
        self._airport, layout = airport, self._draft.layout
        self.map.show_layout(layout)
        self.summary.say(
            contents(layout) if layout else tr("No layout, and so no map and no taxi routes.")
        )
        self._remove.setEnabled(layout is not None)
        self.report.show_lines(note_lines([*self._misfits(), *self._notices], warning=True))
        self.report.setVisible(self.report.count() > 0)

    def draw(self) -> None:
        aprons = self._airport.taxi.aprons if self._airport else ()
        try:
            aerodrome = known_aerodrome(self._draft.settings[ICAO.keys])
            self._use(schematic_of(aerodrome, self._runways(), aprons))
        except InputError as error:
            self.failed.emit(error)

    def remove(self) -> None:
        self._use(None)

    def _take(self, imported: ImportedLayout) -> None:
        self._use(imported.layout, imported.notices)

    def _use(self, layout: Layout | None, notices: Sequence[str] = ()) -> None:
        self._draft.layout, self._notices = layout, notices
        self.edited.emit()

    def _code(self) -> str:
        code = self._draft.settings[ICAO.keys].strip().upper()
        return "" if code == "ZZZZ" else code

    def _runways(self) -> list[str]:
        return [row[NAME] for row in self._draft.rows[RUNWAYS] if row[NAME]]

    def _misfits(self) -> Iterator[str]:
        layout = self._draft.layout
        if layout and (absent := [n for n in self._runways() if layout.strip_number(n) is None]):
            yield tr(
                "The layout has no runway {absent}, so flights from there have no route. "
                "It has {present}."
            ).format(
                absent=", ".join(absent), present=", ".join(strip.name for strip in layout.runways)
            )


def contents(layout: Layout) -> str:
    text = tr("Runways {runways} · taxiways {taxiways} · stands {stands}")
    names = {edge.name for edge in layout.edges if edge.name and not edge.along_runway}
    return text.format(runways=len(layout.runways), taxiways=len(names), stands=len(layout.stands))
