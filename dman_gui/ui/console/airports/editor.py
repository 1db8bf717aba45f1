"""The airport editor: its file, and the way from it to the scenario."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from dman_gui.files.airports import airport_path, builtin_airports, load_airport, revise_airport
from dman_gui.files.cdm import CdmImport
from dman_gui.files.wake import load_scheme
from dman_gui.language import tr
from dman_gui.live.events.conditions import SetAirport
from dman_gui.live.worker import Worker
from dman_gui.model.airport import Airport, Runway
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.large_dialog import LargeDialog, push
from dman_gui.ui.common.widgets import ask, column
from dman_gui.ui.console.airports.cdm import CdmDialog
from dman_gui.ui.console.airports.pages import Pages
from dman_gui.ui.console.session import Session

AIRPORTS = tr("Airports (*.toml)")
_TITLE = tr("Airport")


class AirportEditor(LargeDialog):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        worker: Worker,
        folder: Path,
        start_afresh: Callable[[Airport], bool],
    ) -> None:
        super().__init__(parent, _TITLE, 1140, 660)
        self._session, self._worker, self._folder = session, worker, folder
        self._start_afresh = start_afresh
        self._kept: Airport | None = None
        """What would not be lost by closing."""
        self._body = column()
        self.locate = push(tr("Show the mistake"), self.show_mistake)
        self.afresh = push(tr("Start an empty list with it"), self.use_alone)
        tools = (
            push(tr("New"), self.new),
            self._open_button(),
            push(tr("Save"), self.save),
            push(tr("Save as…"), self.save_as),
        )
        apply = push(tr("Apply to the scenario"), self.accept, default=True)
        buttons = (self.locate, self.afresh, None, apply, push(tr("Close"), self.reject))
        self.arrange(self._body, *buttons, tools=tools)
        self._load(session.scenario.airport)

    def new(self) -> None:
        if self._may_discard():
            runways = {"09": Runway(name="09", min_interval_s=60)}
            self._load(Airport(icao="ZZZZ", runways=runways, wake=load_scheme("icao")))

    def browse(self) -> None:
        if path := file_dialogs.choose_file(self, tr("Open an airport"), AIRPORTS, self._folder):
            self.open_airport(path)

    def open_airport(self, name: Path | str) -> None:
        """A file, or a built-in airport, which is only ever saved as a copy."""
        with self.complaining():
            airport = load_airport(name)
            if self._may_discard():
                self._load(airport, name if isinstance(name, Path) else None, airport_path(name))

    def browse_cdm(self) -> None:
        title = tr("The folder with rate.txt, sidInterval.txt or taxizones.txt")
        if folder := file_dialogs.choose_folder(self, title, self._folder):
            self.open_cdm(folder)

    def open_cdm(self, folder: Path) -> None:
        CdmDialog(self, self._worker, folder, self._take_import).open()

    def save(self) -> bool:
        return self.save_as() if self.path is None else self._write(self.path)

    def save_as(self) -> bool:
        airport = self._valid()
        if airport is None:
            return False
        start = self.path or self._folder / f"{airport.icao.lower()}.toml"
        path = file_dialogs.choose_target(self, tr("Save the airport"), {AIRPORTS: ".toml"}, start)
        return path is not None and self._write(path)

    def accept(self) -> None:
        if airport := self._valid():
            if refusal := self._session.do(SetAirport(airport, find_fixes=True)):
                self._session.editor.dismiss(refusal)
                self._session.said.emit("", "")
                self.say(refusal.text, "bad")
                self.afresh.show()
            else:
                super().accept()

    def use_alone(self) -> None:
        if (airport := self._valid()) and self._start_afresh(airport):
            if airport != self._kept:
                self._session.editor.mark_modified()
            super().accept()

    def reject(self) -> None:
        if self._may_discard():
            super().reject()

    def show_mistake(self) -> None:
        if self.pages.mistake:
            self.pages.go_to(self.pages.mistake.place)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends a cell, and must not end the dialog as well."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _open_button(self) -> QPushButton:
        menu = QMenu(self)
        menu.addAction(tr("Airport file…"), self.browse)
        menu.addAction(tr("CDM plugin folder…"), self.browse_cdm)
        menu.addSeparator()
        for name in builtin_airports():
            entry = menu.addAction(tr("Built in: {icao}").format(icao=name.upper()))
            entry.setObjectName(name)
            entry.triggered.connect(self._open_builtin)
        button = QPushButton(tr("Open"), autoDefault=False)
        button.setMenu(menu)
        return button

    def _open_builtin(self) -> None:
        self.open_airport(self.sender().objectName())

    def _take_import(self, imported: CdmImport) -> bool:
        if not self._may_discard():
            return False
        self._load(imported.airport)
        self._kept, self._remarks = None, imported.heading
        return True

    def _load(
        self, airport: Airport, path: Path | None = None, original: Path | None = None
    ) -> None:
        if (old := self._body.takeAt(0)) and (pages := old.widget()):
            pages.hide()
            pages.deleteLater()
        self.path, self._original, self._remarks = path, original, ""
        self.pages = Pages(airport)
        self._kept = self.pages.airport
        self._body.addWidget(self.pages)
        self.pages.judged.connect(self._judged)
        self._judged()

    def _judged(self) -> None:
        mistake = self.pages.mistake
        self.say(str(mistake or ""), "bad")
        self.locate.setVisible(mistake is not None)
        self.afresh.hide()
        self.heading.say(f"{_TITLE}: {self.path.name}" if self.path else _TITLE)

    def _valid(self) -> Airport | None:
        self.pages.index.setFocus()  # This ends the cell that is being typed in.
        self._judged()
        self.show_mistake()
        return self.pages.airport

    def _write(self, path: Path) -> bool:
        with self.complaining():
            if airport := self._valid():
                revise_airport(airport, path, self._original, self._remarks)
                self.path, self._original, self._remarks = path, path, ""
                self._kept, self._folder = airport, path.parent
                self._judged()
                self.say(tr("Saved {path}").format(path=path), "good")
                return True
        return False

    def _may_discard(self) -> bool:
        self.pages.index.setFocus()
        if self.pages.airport and self.pages.airport == self._kept:
            return True
        question = tr("This airport has changes that are neither saved nor applied.")
        answer = ask(self, _TITLE, question, tr("Save"), tr("Discard changes"), tr("Cancel"))
        return answer == 1 or (answer == 0 and self.save())
