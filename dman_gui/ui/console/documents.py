"""Replacing and saving the open day, and getting it back after a crash."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dman_gui.bundled import RESOURCES
from dman_gui.files.measures import far_from_flights, read_measures
from dman_gui.files.scenarios import SUFFIX, write_day
from dman_gui.language import tr
from dman_gui.live.autosave import find_recoverable
from dman_gui.live.events.conditions import AddMeasures
from dman_gui.model.airport import Airport
from dman_gui.model.day import Day
from dman_gui.model.errors import InputError
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import from_datetime, hhmm
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.common.widgets import ask
from dman_gui.ui.common.wording import day_text
from dman_gui.ui.console.exporting.dialog import ExportDialog
from dman_gui.ui.console.opening import Opened
from dman_gui.ui.console.session import Session


class Documents(QObject):
    """The File menu's work on the day as a whole."""

    loaded = Signal()

    def __init__(self, window: QWidget, session: Session, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._session, self._preferences = window, session, preferences
        self._writer = session.worker("exporter")

    @property
    def path(self) -> Path | None:
        return self._session.editor.path

    @property
    def folder(self) -> Path:
        """That of the user's last file. Never the samples' folder, which an upgrade replaces."""
        recent = (path.parent for path, _ in self._preferences.recent())
        return next((each for each in recent if not each.is_relative_to(RESOURCES)), Path.cwd())

    def new(self, airport: Airport | None = None) -> bool:
        if not self.may_discard():
            return False
        self.load(Opened(Day.of(Scenario(airport=airport or self._session.scenario.airport))))
        return True

    def load(self, opened: Opened, path: Path | None = None) -> None:
        self._session.select(None)
        self._session.editor.open(opened.day, path)
        self._session.editor.add_notices(reversed(opened.notices))
        note = tr("The Alerts tab says what was assumed.") if opened.notices else ""
        self._session.said.emit(note, "warning")
        self.loaded.emit()

    def save(self) -> bool:
        return self.save_as() if self.path is None else self._write(self.path)

    def save_as(self) -> bool:
        filters = {tr("Scenarios (*.dman)"): SUFFIX}
        start = self.path or self.folder / f"scenario{SUFFIX}"
        path = file_dialogs.choose_target(self._window, tr("Save the scenario"), filters, start)
        return path is not None and self._write(path)

    def export(self) -> None:
        ExportDialog(self._window, self._session, self._writer, self.folder).open()

    def load_measures(self) -> None:
        title = tr("Load measures")
        path = file_dialogs.choose_file(self._window, title, tr("Measures (*.toml)"), self.folder)
        if path is None:
            return
        with self._reported(title):
            read = read_measures(path, replace(self._session.scenario, measures=(), arrivals=()))
            if refusal := self._session.do(AddMeasures(read.measures, read.arrivals)):
                raise InputError(refusal.text, source=str(path))
            self._session.editor.add_notices(far_from_flights(read))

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
            question = tr("DMAN did not close properly. It kept your work of {day}, {time}.")
            saved = from_datetime(work.saved_at)
            question = question.format(day=day_text(saved), time=hhmm(saved))
            answers = (tr("Restore"), tr("Discard it"), tr("Decide later"))
            answer = ask(self._window, tr("Recover"), question, *answers)
            if answer == 1:
                work.discard()
            elif answer == 0:
                with self._reported(tr("Not restored")):
                    day, origin = work.read()
                    self.load(Opened(day), origin)
                    # Until this console has a copy of its own, the old one is the only one.
                    if self._session.editor.mark_modified():
                        work.discard()
                    return True
        return False

    def _write(self, path: Path) -> bool:
        with self._reported(tr("Not saved")):
            write_day(self._session.editor.day, path)
            self._session.editor.mark_saved(path)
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
