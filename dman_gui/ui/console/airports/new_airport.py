"""File > New airport: find one by its code or name, and see what DMAN proposes for it."""

import re
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QListWidgetItem, QWidget

from dman_gui.files.airports import Proposal, propose_airport
from dman_gui.files.layouts import ImportedLayout
from dman_gui.files.world import find_aerodrome, search_aerodromes
from dman_gui.language import tr
from dman_gui.live.worker import Worker
from dman_gui.model.airport import Airport
from dman_gui.model.messages import Message
from dman_gui.ui.common import theme
from dman_gui.ui.common.large_dialog import LargeDialog, choice_list, push
from dman_gui.ui.common.line_list import Line, LineList
from dman_gui.ui.common.task import Task
from dman_gui.ui.common.widgets import ElidedText, Text, column, panel, paragraph, row
from dman_gui.ui.common.wording import tip
from dman_gui.ui.console.airports.layout_page import contents
from dman_gui.ui.console.airports.layout_tools import LayoutTools
from dman_gui.ui.map.gestures import MapGestures
from dman_gui.ui.map.view import GroundMap

_MOST_MATCHES = 40
_CODE = Qt.ItemDataRole.UserRole


class Uses(Protocol):
    """What can be done with a new airport. Each returns False if the user thought better of it."""

    def try_out(self, airport: Airport, *notices: Message) -> bool: ...

    def open_list(self, airport: Airport, *notices: Message) -> bool: ...

    def fits_open_list(self, proposal: Proposal) -> bool: ...

    def use_for_open_list(self, proposal: Proposal) -> bool: ...

    def edit_proposal(self, proposal: Proposal, assumption: object) -> None: ...


class NewAirportDialog(LargeDialog):
    """A search, the airport's map, and its assumptions."""

    def __init__(self, parent: QWidget, worker: Worker, folder: Path, uses: Uses) -> None:
        super().__init__(parent, tr("New airport"), 1240, 700)
        self.proposal: Proposal | None = None
        self._uses = uses
        self._imported: ImportedLayout | None = None
        self._is_entered = False
        """Enter was pressed before the airport had been worked out."""
        self.configuration = QComboBox()
        self.configuration.setAccessibleName(tr("Departure runways"))
        self.search = QLineEdit(placeholderText=tr("Code, name or town"))
        self.search.setAccessibleName(self.search.placeholderText())
        self.matches = choice_list(tr("Airports"), ())
        self.task, self.tools = Task(worker), LayoutTools(worker, folder, self._code)
        self.title = ElidedText(font=theme.sans(14, bold=True))
        self.summary, self.map = ElidedText(font=theme.sans(12), tone="muted"), GroundMap()
        self.assumptions = LineList(
            tr("Assumed"), tr("Type a code such as EGLL or LHR, or a name.")
        )
        self._for_open_list = push(tr("Use for the open list"), self.use_for_open_list)
        self._buttons = (
            push(tr("Edit or save…"), self.edit),
            self._for_open_list,
            push(tr("Open a flight list…"), self.open_list),
            push(tr("Plan made-up traffic"), self.accept, default=True),
        )
        self._lay_out()
        MapGestures(self.map)
        self.search.installEventFilter(self)
        self.search.textEdited.connect(self._find)
        self.matches.currentRowChanged.connect(self._chosen)
        self.assumptions.opened.connect(self.edit)
        self.search.returnPressed.connect(self._entered)
        self.configuration.textActivated.connect(self._propose)
        self.tools.imported.connect(self._take)
        for task in (self.task, self.tools.task):
            task.failed.connect(self.complain)
            self.finished.connect(task.cancel)
        self._show(None)
        self.search.setFocus()

    def accept(self) -> None:
        if self.proposal and self._uses.try_out(self.proposal.airport, *self.proposal.notices):
            super().accept()

    def open_list(self) -> None:
        if self.proposal and self._uses.open_list(self.proposal.airport, *self.proposal.notices):
            super().accept()

    def use_for_open_list(self) -> None:
        if self.proposal and self._uses.use_for_open_list(self.proposal):
            super().accept()

    def edit(self, assumption: object = None) -> None:
        if self.proposal:
            super().accept()
            self._uses.edit_proposal(self.proposal, assumption)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The arrow keys choose among the matches while the search has the focus."""
        if isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            return QApplication.sendEvent(self.matches, event)
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter on an assumption edits it, and must not press the default button as well."""
        if not (self.assumptions.hasFocus() and event.text() == "\r"):
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self.matches.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        finding = panel(column(self.search, self.matches, spacing=8, margin=10))
        ground = column(self.title, self.summary, self.map, self.tools, spacing=8, margin=12)
        ground.setStretch(2, 1)
        heading = Text(tr("Assumed"), theme.sans(bold=True))
        hint = paragraph(tr("Double-click a line to change it."))
        usual = row(Text(tr("Departure runways"), tone="muted"), self.configuration, spacing=10)
        usual.setStretch(1, 1)
        assumed = panel(column(usual, heading, self.assumptions, hint, spacing=8, margin=12))
        body = row(finding, panel(ground), assumed, spacing=8)
        finding.setFixedWidth(260)
        assumed.setFixedWidth(350)
        edit, *others = self._buttons
        self.arrange(body, edit, None, self.task, *others, push(tr("Cancel"), self.reject))

    def _find(self) -> None:
        text = self.search.text().strip()
        found = search_aerodromes(text)[:_MOST_MATCHES]
        code = text.upper()
        # Of an airport's several ICAO codes, the one that was typed is used.
        codes = (code if len(code) == 4 and code in each.codes else each.code for each in found)
        entries = {own: f"{own}  {each.name}" for own, each in zip(codes, found, strict=True)}
        if re.fullmatch(r"[A-Z\d]{3,4}", code) and not (found and code in found[0].codes):
            entries[code] = tr("{code}  from a layout alone").format(code=code)
        self.matches.clear()
        for code, title in entries.items():
            item = QListWidgetItem(title, self.matches)
            item.setData(_CODE, code)
            item.setToolTip(tip(title))
        self.matches.setCurrentRow(0)
        if text and not entries:
            self.say(tr("No airport in the table has such a name. You can import its layout."))

    def _code(self) -> str:
        item = self.matches.currentItem()
        return item.data(_CODE) if item else ""

    def _chosen(self) -> None:
        self.tools.task.cancel()
        self.task.cancel()
        self._imported, self._is_entered = None, False
        self._show(None)
        if find_aerodrome(code := self._code()):
            self._propose()
        elif code:
            self.say(
                tr("{code} is not in the table. Import or fetch its layout.").format(code=code)
            )

    def _entered(self) -> None:
        self._is_entered = self.proposal is None and self.task.running

    def _take(self, imported: ImportedLayout) -> None:
        self._imported = imported
        self._propose()

    def _propose(self, usual: str = "") -> None:
        code, imported = self._code(), self._imported
        self.task.start(lambda _: propose_airport(code, imported, usual), self._show)

    def _show(self, proposal: Proposal | None) -> None:
        self.proposal, airport = proposal, proposal.airport if proposal else None
        layout = airport.layout if airport else None
        self.say("")
        self.map.show_layout(layout)
        self.title.say(f"{airport.icao}  {airport.name}" if airport else "")
        facts = (airport.time_zone, contents(layout)) if airport and layout else ()
        self.summary.say(" · ".join(filter(None, facts)))
        report, assumed = (proposal.report, proposal.assumptions) if proposal else ((), ())
        lines = [Line(text, text, "warning") for text in report]
        self.assumptions.show_lines(lines + [Line(text, text, "muted") for text in assumed])
        self.configuration.clear()
        self.configuration.addItems(list(airport.configurations) if airport else [])
        for button in (*self._buttons, self.configuration):
            button.setEnabled(proposal is not None)
        self._for_open_list.setVisible(proposal is not None and self._uses.fits_open_list(proposal))
        if self._is_entered:
            self._is_entered = False
            self.accept()
