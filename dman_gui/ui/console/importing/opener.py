"""Opening a scenario, a flight list or messages from a file, a drop or the clipboard."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QMimeData, QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from dman_gui.files.airports import builtin_airports, load_airport
from dman_gui.files.ats import AtsMessage, Kind
from dman_gui.files.lists import Imported
from dman_gui.files.progress import Progress
from dman_gui.files.samples import find_sample
from dman_gui.language import N_, tr
from dman_gui.model.airport import Airport
from dman_gui.model.day import Day
from dman_gui.model.messages import SPACE, Message, joined
from dman_gui.model.plan import Alert
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.common.widgets import ask
from dman_gui.ui.console import opening
from dman_gui.ui.console.documents import Documents
from dman_gui.ui.console.importing.banner import Banner
from dman_gui.ui.console.importing.dialog import ImportDialog, counts_text, source_name
from dman_gui.ui.console.importing.questions import questions
from dman_gui.ui.console.importing.reading import ChosenAirport, ImportRequest, Reading, try_import
from dman_gui.ui.console.opening import Opened
from dman_gui.ui.console.session import Session

_ASSUMED_AIRPORT = "list.airport-assumed"
_MOST_DOUBTS = 2
"""The rest are in the Alerts tab, so that the banner leaves room for the timeline."""


class AirportCommands(Protocol):
    """What the opener needs of the airport editor, whose package imports this one."""

    def edit(self) -> object: ...

    def open(self, path: Path) -> None: ...

    def use_code(self, code: str) -> None: ...


class Opener(QObject):
    """Reads files in the background, and keeps the current scenario until the new one is ready."""

    list_read = Signal()
    """A flight list has been opened, so `last` is set."""

    def __init__(
        self,
        window: QWidget,
        session: Session,
        documents: Documents,
        airports: AirportCommands,
        preferences: Preferences,
    ) -> None:
        super().__init__(window)
        self.last: ImportRequest | None = None
        """How the open list was read."""
        self._window, self._session, self._documents = window, session, documents
        self._airports, self._preferences = airports, preferences
        self._airport_as_read: Airport | None = None
        self._is_undated = False
        self._assumed: Airport | None = None
        self._assumption: Alert | None = None
        """The notice in the Alerts tab that describes the assumed airport."""
        self._previewer = self._session.worker("previewer")
        commands = {N_("Read differently…"): self.review, N_("Edit the airport…"): airports.edit}
        self.banner = Banner(session, commands)
        self.banner.task.failed.connect(self._refuse)
        self.banner.offer_accepted.connect(airports.use_code)
        documents.loaded.connect(self._day_loaded)
        session.changed.connect(self._withdraw_assumption)

    def browse(self, *, review: bool = False) -> None:
        """With `review` the import dialog shows even for a list that raises no question."""
        kinds = (
            tr("Flight lists ({lists})") if review else tr("Scenarios and lists (*.dman {lists})")
        )
        folder, filters = self._documents.folder, kinds.format(lists=file_dialogs.LISTS)
        if path := file_dialogs.choose_file(self._window, tr("Open"), filters, folder):
            self.open(path, review=review)

    def open(self, path: Path, airport: str | None = None, *, review: bool = False) -> None:
        if opening.is_scenario(path) or find_sample(path):
            self.banner.set_file_name(path.name)
            self.banner.task.start(
                partial(opening.read, path, airport), partial(self._adopt_file, path)
            )
        else:
            self._read(
                ImportRequest(path, ChosenAirport(name=airport), preferred=self._own_airport()),
                review,
            )

    def paste(self) -> None:
        if not self.receive(QGuiApplication.clipboard().mimeData()):
            text = tr("Nothing to paste: copy a list's cells, or slot or flight plan messages.")
            self._session.said.emit(text, "warning")

    def receive(self, data: QMimeData | None) -> bool:
        """Open what was dropped or pasted. False if that is neither a file nor text."""
        if data is None or not is_openable(data):
            return False
        if paths := _files(data):
            # Open it after the drop, because the program that sent it waits for the drop to end.
            QTimer.singleShot(0, self, partial(self._open_files, paths))
        else:
            self._read(ImportRequest(data.text(), preferred=self._own_airport()), review=False)
        return True

    def review(self) -> None:
        """Read the open list again in the import dialog, keeping any edits of its airport."""
        if self.last is None:
            return
        airport = self._session.scenario.airport
        edited = airport != self._airport_as_read
        self._read(
            replace(self.last, chosen=ChosenAirport(airport)) if edited else self.last, review=True
        )

    def _open_files(self, paths: list[Path]) -> None:
        path = paths[0]
        if len(paths) > 1:
            ask(self._window, tr("Not opened"), tr("Open one file at a time."), tr("Close"))
        elif path.is_dir() or path.suffix.lower() == ".toml":
            self._airports.open(path)
        else:
            self.open(path)

    def _own_airport(self) -> Airport | None:
        """The open airport if the user made or loaded it, and None if it is built in or assumed."""
        airport = self._session.scenario.airport
        if self.last and airport == self._airport_as_read:
            # As it was before it took the open list's fixes, which the next need not share.
            airport = self.last.chosen.airport or self.last.preferred or airport
        name = airport.icao.lower()
        is_builtin = name in builtin_airports() and airport == load_airport(name)
        return None if is_builtin or self._session.scenario.airport == self._assumed else airport

    def _read(self, request: ImportRequest, review: bool) -> None:
        self.banner.set_file_name(source_name(request))
        self.banner.task.start(partial(_first_reading, request), partial(self._open_or_ask, review))

    def _open_or_ask(self, review: bool, reading: Reading) -> None:
        imported, error = reading.imported, reading.error
        if reading.table and not review and self._take_messages(reading.table.messages):
            return
        if error and reading.table is None and error.line is None:
            self._refuse(error)
        elif imported and not (review or imported.skipped or questions(reading)):
            self._load(reading)
        else:
            source = reading.request.source
            folder = source.parent if isinstance(source, Path) else self._documents.folder
            airport = self._session.scenario.airport
            ImportDialog(self._window, self._previewer, reading, airport, folder, self._load).open()

    def _take_messages(self, messages: Sequence[AtsMessage]) -> bool:
        """False if there are none, or they are the flight plans of another day or airport."""
        editor = self._session.editor
        if not messages or not editor.scenario.flights:
            return False
        receipt = editor.take_messages(messages, ignore_dates=self._is_undated)
        has_plans = any(message.kind is Kind.PLAN and not message.fault for message in messages)
        if has_plans and not (receipt.changes or receipt.repeated):
            return False
        editor.add_notices(reversed(receipt.notices))
        if len(messages) == 1 and receipt.notices:
            text = receipt.notices[0]
        else:
            details = tr("The details are under Alerts.") if receipt.notices else ""
            text = joined((receipt.summary, details), SPACE)
        self._session.said.emit(text, "warning" if receipt.refused else "good")
        return True

    def _load(self, reading: Reading) -> bool:
        request, imported = reading.request, reading.imported
        if imported is None or not self._documents.may_discard():
            return False
        self._documents.load(Opened(Day.of(imported.scenario), imported.notices))
        if isinstance(request.source, Path):
            self._preferences.add_recent(request.source, request.chosen.name)
        else:
            self._session.editor.mark_modified()
        self.last, self._airport_as_read = request, imported.scenario.airport
        self._is_undated = imported.on_today
        self._explain(request, imported)
        self.list_read.emit()
        return True

    def _explain(self, request: ImportRequest, imported: Imported) -> None:
        """Says what is doubted, and which airport is used unless the user chose it."""
        note: str = ""
        if self._assumption:
            note = self._assumption.text
        elif request.chosen.airport is None:
            note = Message(
                "import.open-airport", "The list fits the airport that was open, so that is used."
            )
        elif not imported.doubts:
            return
        # In the past tense, which stays true when flights are added or removed.
        counts = Message("import.counts", "Read {counts}.", counts=counts_text(imported))
        doubts = joined((doubt.text for doubt in imported.doubts[:_MOST_DOUBTS]), "\n")
        note = joined((counts, note), SPACE)
        self.banner.show_note(note, imported.scenario.airport, doubts, imported.offered)

    def _adopt_file(self, path: Path, opened: Opened) -> None:
        documents = self._documents
        if documents.may_discard():
            documents.load(opened, path if opening.is_scenario(path) else None)
            if path.is_file():
                self._preferences.add_recent(path)

    def _withdraw_assumption(self) -> None:
        if self._assumption and self._session.scenario.airport != self._assumed:
            notice, self._assumption = self._assumption, None
            self._session.editor.dismiss(notice)

    def _refuse(self, error: Exception) -> None:
        ask(self._window, tr("Not opened"), str(error), tr("Close"))

    def _day_loaded(self) -> None:
        """Whatever opened it, which may be the command line."""
        self.last, self._is_undated = None, False
        self.banner.dismiss()
        self._assumption = next(filter(_is_assumption, self._session.editor.alerts), None)
        if self._assumption:
            self._assumed = self._session.scenario.airport


def _is_assumption(alert: Alert) -> bool:
    return isinstance(alert.text, Message) and alert.text.code == _ASSUMED_AIRPORT


def is_openable(data: QMimeData) -> bool:
    return bool(_files(data) if data.hasUrls() else data.text().strip())


def _files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def _first_reading(request: ImportRequest, progress: Progress) -> Reading:
    airport, name = request.chosen
    if name and airport is None:
        request = ImportRequest(request.source, ChosenAirport(load_airport(name), name))
    return try_import(request, None, progress)
