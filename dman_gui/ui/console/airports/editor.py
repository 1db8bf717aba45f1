"""The airport editor, which opens and saves airport files and applies them to the scenario."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from dman_gui.files.airports import (
    ASSUMED_NAME,
    Proposal,
    airport_path,
    builtin_airports,
    load_airport,
    revise_airport,
)
from dman_gui.files.cdm import CdmImport
from dman_gui.files.world import find_aerodrome
from dman_gui.language import tr, worded
from dman_gui.live.events.conditions import SetAirport
from dman_gui.live.worker import Worker
from dman_gui.model.airport import Airport
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.large_dialog import LargeDialog, push
from dman_gui.ui.common.widgets import ask, column
from dman_gui.ui.console.airports.cdm import CdmDialog
from dman_gui.ui.console.airports.filling import Filler, blank_airport
from dman_gui.ui.console.airports.pages import Pages
from dman_gui.ui.console.airports.sheets import ICAO
from dman_gui.ui.console.importing.airport_choice import AIRPORT_FILES
from dman_gui.ui.console.session import Session


class AirportEditor(LargeDialog):
    """The dialog around the pages. It starts with the scenario's airport."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        worker: Worker,
        folder: Path,
        new_scenario: Callable[[Airport], bool],
        try_out: Callable[[Airport], bool],
    ) -> None:
        """The last two start a day at an airport, with no flights or with made-up ones."""
        super().__init__(parent, tr("Airport"), 1140, 660)
        self._session, self._worker, self._folder = session, worker, folder
        self._new_scenario, self._try_out = new_scenario, try_out
        self._unchanged: Airport | None = None
        """The airport as it was loaded or saved. Closing with any other would lose work."""
        self._body, self._filler = column(), Filler()
        self.mistake_button = push(tr("Show the mistake"), self.show_mistake)
        self.empty_list_button = push(tr("Start an empty list with it"), self.start_empty_list)
        self._made_up_button = push(tr("Plan made-up traffic"), self.plan_made_up)
        tools = (
            push(tr("New"), self.new),
            self._open_button(),
            push(tr("Save"), self.save),
            push(tr("Save as…"), self.save_as),
        )
        apply = push(tr("Apply to the scenario"), self.accept, default=True)
        buttons = (
            self.mistake_button,
            self.empty_list_button,
            self._made_up_button,
            None,
            apply,
            push(tr("Close"), self.reject),
        )
        self.arrange(self._body, *buttons, tools=tools)
        airport = session.scenario.airport
        # That name would no longer be true once the user has set the rules.
        self._load(replace(airport, name="") if airport.name == ASSUMED_NAME else airport)

    def new(self) -> None:
        if self._may_discard():
            self._load(blank_airport())

    def open_proposal(self, proposal: Proposal, assumption: object) -> None:
        self._load(proposal.airport)
        self._remarks = worded(proposal.heading)
        if proposal.is_imported:
            self._unchanged = None
        self.pages.show_assumption(assumption)

    def browse(self) -> None:
        if path := file_dialogs.choose_file(
            self, tr("Open an airport"), tr(AIRPORT_FILES), self._folder
        ):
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
        CdmDialog(self, self._worker, folder, self._load_import).open()

    def save(self) -> bool:
        return self.save_as() if self.path is None else self._write(self.path)

    def save_as(self) -> bool:
        airport = self._airport_or_show_mistake()
        if airport is None:
            return False
        start = self.path or self._folder / f"{airport.icao.lower()}.toml"
        path = file_dialogs.choose_target(
            self, tr("Save the airport"), {tr(AIRPORT_FILES): ".toml"}, start
        )
        return path is not None and self._write(path)

    def accept(self) -> None:
        if airport := self._airport_or_show_mistake():
            if refusal := self._session.do(SetAirport(airport, find_fixes=True)):
                self._session.editor.dismiss(refusal)
                self._session.said.emit("", "")
                self.say(refusal.text, "bad")
                self.empty_list_button.show()
                self._made_up_button.show()
            else:
                super().accept()

    def start_empty_list(self) -> None:
        self._start_day(self._new_scenario)

    def plan_made_up(self) -> None:
        self._start_day(self._try_out)

    def _start_day(self, start: Callable[[Airport], bool]) -> None:
        if (airport := self._airport_or_show_mistake()) and start(airport):
            if airport != self._unchanged:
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

    def _load_import(self, imported: CdmImport) -> bool:
        if not self._may_discard():
            return False
        self._load(imported.airport)
        self._unchanged, self._remarks = None, worded(imported.heading)
        return True

    def _fill_in(self, code: str) -> None:
        own, aerodrome = self.pages.airport, find_aerodrome(code)
        if own is None or aerodrome is None:
            return
        if self.path and self._unchanged and self._unchanged.icao in aerodrome.codes:
            return
        if airport := self._filler.filled(own, code):
            # The comments of a built-in or proposed airport would not be true of another.
            self._original, self._remarks = self.path, ""
            self._show_pages(airport)
            self.pages.fields[ICAO].setFocus()
            self.say(tr("Filled in from the table of airports. The rules are assumed."), "good")
        else:
            text = tr("Nothing was filled in, because {code} has other runways: {runways}.")
            runways = ", ".join(strip.name for strip in aerodrome.runways)
            self.say(text.format(code=aerodrome.code, runways=runways), "warning")

    def _load(
        self, airport: Airport, path: Path | None = None, original: Path | None = None
    ) -> None:
        self.path, self._original, self._remarks = path, original, ""
        self._show_pages(airport)
        self._unchanged = self.pages.airport

    def _show_pages(self, airport: Airport) -> None:
        if (old := self._body.takeAt(0)) and isinstance(pages := old.widget(), Pages):
            pages.layout_page.tools.task.cancel()
            pages.hide()
            pages.deleteLater()
        self.pages = Pages(airport, self._worker, self._folder)
        self._body.addWidget(self.pages)
        self.finished.connect(self.pages.layout_page.tools.task.cancel)
        self.pages.layout_page.failed.connect(self.complain)
        self.pages.code_typed.connect(self._fill_in)
        self.pages.index.setFocus()
        self.pages.validated.connect(self._show_validity)
        self._show_validity()

    def _show_validity(self) -> None:
        mistake = self.pages.mistake
        self.say(str(mistake or ""), "bad")
        self.mistake_button.setVisible(mistake is not None)
        self.empty_list_button.hide()
        self._made_up_button.hide()
        named = self.path and tr("Airport: {file}").format(file=self.path.name)
        self.heading.say(named or tr("Airport"))

    def _airport_or_show_mistake(self) -> Airport | None:
        self.pages.index.setFocus()  # This ends the cell that is being typed in.
        self._show_validity()
        self.show_mistake()
        return self.pages.airport

    def _write(self, path: Path) -> bool:
        with self.complaining():
            if airport := self._airport_or_show_mistake():
                revise_airport(airport, path, self._original, self._remarks)
                self.path, self._original, self._remarks = path, path, ""
                self._unchanged, self._folder = airport, path.parent
                self._show_validity()
                self.say(tr("Saved {path}").format(path=path), "good")
                return True
        return False

    def _may_discard(self) -> bool:
        self.pages.index.setFocus()
        if self.pages.airport and self.pages.airport == self._unchanged:
            return True
        question = tr("This airport has changes that are neither saved nor applied.")
        answer = ask(self, tr("Airport"), question, tr("Save"), tr("Discard changes"), tr("Cancel"))
        return answer == 1 or (answer == 0 and self.save())
