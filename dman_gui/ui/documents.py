"""The open scenario's life: opening, saving, and getting it back after a crash."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from dman_gui.editing.autosave import find_recoverable
from dman_gui.editing.commands.conditions import AddMeasures
from dman_gui.files.measures import read_measures
from dman_gui.files.scenarios import SUFFIX, write_workspace
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.scenario import Scenario
from dman_gui.model.workspace import Workspace
from dman_gui.solver.stop import Stop
from dman_gui.ui import exchange
from dman_gui.ui.exchange import Opened
from dman_gui.ui.preferences import Preferences
from dman_gui.ui.session import Session
from dman_gui.ui.widgets import ask
from dman_gui.ui.wording import tr

_log = logging.getLogger(__name__)


class Documents(QObject):
    def __init__(self, window: QWidget, session: Session, preferences: Preferences) -> None:
        super().__init__(window)
        self.path: Path | None = None
        """Where Save writes. Never a flight list."""
        self._window, self._session, self._preferences = window, session, preferences
        self._reader = session.worker("reader")

    @property
    def folder(self) -> Path:
        recent = self._preferences.recent()
        return recent[0][0].parent if recent else Path.cwd()

    def new(self) -> None:
        if self.may_discard():
            self.adopt(Opened(Workspace.of(Scenario(airport=self._session.scenario.airport))))

    def browse(self) -> None:
        filters = tr("Scenarios and lists (*.dman *.csv *.tsv *.txt *.xlsx *.json)")
        path = exchange.choose_file(self._window, tr("Open"), filters, self.folder)
        if path:
            self.open_asking(path)

    def open_asking(self, path: Path) -> None:
        if exchange.is_scenario(path):
            self.open(path)
        elif answer := exchange.choose_airport(self._window, path, self._session.scenario.airport):
            self.open(path, answer[0])

    def open(self, path: Path, airport: Airport | str | None = None) -> None:
        """Reads in the background. What is open stays open unless that succeeds."""

        def read(stop: Stop) -> Opened:
            return exchange.read(path, airport, lambda stage, done: stop.raise_if_cancelled())

        self._session.said.emit(tr("Reading {name}…").format(name=path.name), "muted")
        self._reader.submit(read, partial(self._opened, path, airport), self._failed)

    def adopt(self, opened: Opened, path: Path | None = None) -> None:
        self.path = path
        self._session.select(None)
        self._session.editor.open(opened.workspace)
        self._session.editor.add_notices(reversed(opened.notices))
        note = tr("The Alerts tab says what was assumed.") if opened.notices else ""
        self._session.said.emit(note, "warning")

    def save(self) -> bool:
        return self.save_as() if self.path is None else self._write(self.path)

    def save_as(self) -> bool:
        filters = {tr("Scenarios (*.dman)"): SUFFIX}
        start = self.path or self.folder / f"scenario{SUFFIX}"
        path = exchange.choose_target(self._window, tr("Save the scenario"), filters, start)
        return path is not None and self._write(path)

    def export(self) -> None:
        outcome = self._session.settled
        with self._reported(tr("Not exported")):
            if outcome and (path := exchange.export(self._window, outcome, self.folder)):
                self._session.said.emit(tr("Exported {path}").format(path=path), "good")

    def load_measures(self) -> None:
        title = tr("Load measures")
        path = exchange.choose_file(self._window, title, tr("Measures (*.toml)"), self.folder)
        if path is None:
            return
        with self._reported(title):
            read = read_measures(path, replace(self._session.scenario, measures=(), arrivals=()))
            if refusal := self._session.do(AddMeasures(read.measures, read.arrivals)):
                raise InputError(refusal.text, source=str(path))

    def may_discard(self) -> bool:
        """True once there is no unsaved work, or the user has given it up."""
        if not self._session.editor.modified:
            return True
        question = tr("This scenario has changes that are not saved.")
        answers = (tr("Save"), tr("Discard changes"), tr("Cancel"))
        answer = ask(self._window, tr("Unsaved changes"), question, *answers)
        return answer == 1 or (answer == 0 and self.save())

    def offer_recovery(self) -> bool:
        """True if work was restored. What is neither restored nor discarded is offered again."""
        for work in find_recoverable():
            question = tr("DMAN did not close properly. It kept your work of {time:%d %b, %H:%M}.")
            answers = (tr("Restore"), tr("Discard it"), tr("Decide later"))
            answer = ask(self._window, tr("Recover"), question.format(time=work.saved_at), *answers)
            if answer == 1:
                work.discard()
            elif answer == 0:
                with self._reported(tr("Not restored")):
                    self.adopt(Opened(work.read()))
                    self._session.editor.mark_modified()
                    work.discard()
                    return True
        return False

    def _opened(self, path: Path, airport: Airport | str | None, opened: Opened) -> None:
        self._session.said.emit("", "")
        if self.may_discard():
            self.adopt(opened, path if exchange.is_scenario(path) else None)
            if path.is_file():
                self._preferences.add_recent(path, airport if isinstance(airport, str) else None)

    def _failed(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            _log.error("reading failed", exc_info=error)
        self._session.said.emit("", "")
        ask(self._window, tr("Not opened"), str(error), tr("Close"))

    def _write(self, path: Path) -> bool:
        with self._reported(tr("Not saved")):
            write_workspace(self._session.editor.workspace, path)
            self.path = path
            self._session.editor.mark_saved()
            self._preferences.add_recent(path)
            self._session.said.emit(tr("Saved {path}").format(path=path), "good")
            return True
        return False

    @contextmanager
    def _reported(self, title: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            ask(self._window, title, str(error), tr("Close"))
