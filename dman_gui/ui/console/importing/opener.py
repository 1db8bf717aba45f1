"""Everything that can be opened, from wherever it comes. What is open stays so until it works."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from dman_gui.files.airports import builtin_airports, load_airport
from dman_gui.files.progress import Progress
from dman_gui.files.samples import find_sample
from dman_gui.language import tr
from dman_gui.model.airport import Airport
from dman_gui.model.day import Day
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.large_dialog import push
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.common.widgets import ask
from dman_gui.ui.console import opening
from dman_gui.ui.console.airports.tools import AirportTools
from dman_gui.ui.console.documents import Documents
from dman_gui.ui.console.importing.banner import Banner
from dman_gui.ui.console.importing.dialog import ImportDialog, source_name, summary
from dman_gui.ui.console.importing.questions import questions
from dman_gui.ui.console.importing.reading import Reading, Request, Rules, attempt
from dman_gui.ui.console.opening import Opened
from dman_gui.ui.console.session import Session

_ASSUMED_AIRPORT = "No airport was given"


class Opener(QObject):
    list_read = Signal()

    def __init__(
        self,
        window: QWidget,
        session: Session,
        documents: Documents,
        airports: AirportTools,
        preferences: Preferences,
    ) -> None:
        super().__init__(window)
        self.last: Request | None = None
        """How the open list was read."""
        self._window, self._session, self._documents = window, session, documents
        self._airports, self._preferences = airports, preferences
        self._assumed: Airport | None = None
        self._previewer = self._session.worker("previewer")
        self.banner = Banner(
            self._session.worker("reader"),
            push(tr("Read differently…"), self.review),
            push(tr("Edit the airport…"), self._airports.edit),
        )
        self.banner.task.failed.connect(self._refuse)
        self._documents.adopted.connect(self._forget)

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
            self.banner.expect(path.name)
            self.banner.task.start(partial(opening.read, path, airport), partial(self._take, path))
        else:
            self._read(Request(path, Rules(name=airport), likely=self._own_airport()), review)

    def paste(self) -> None:
        if not self.receive(QGuiApplication.clipboard().mimeData()):
            text = tr("Nothing to paste: copy a list's cells in a spreadsheet first.")
            self._session.said.emit(text, "warning")

    def receive(self, data: QMimeData | None) -> bool:
        """Open what was dropped or pasted. False if that is neither a file nor text."""
        if data is None or not is_openable(data):
            return False
        if paths := _files(data):
            # Not during a drop: the program that it came from waits for that to end.
            QTimer.singleShot(0, self, partial(self._open_files, paths))
        else:
            self._read(Request(data.text(), likely=self._own_airport()), review=False)
        return True

    def review(self) -> None:
        if self.last:
            self._read(self.last, review=True)

    def _open_files(self, paths: list[Path]) -> None:
        path = paths[0]
        if len(paths) > 1:
            ask(self._window, tr("Not opened"), tr("Open one file at a time."), tr("Close"))
        elif path.is_dir() or path.suffix.lower() == ".toml":
            self._airports.open(path)
        else:
            self.open(path)

    def _own_airport(self) -> Airport | None:
        """The open airport if the user made or loaded it. The list picks among built-in ones."""
        airport = self._session.scenario.airport
        given = (self._assumed, *map(load_airport, builtin_airports()))
        return None if airport in given else airport

    def _read(self, request: Request, review: bool) -> None:
        self.banner.expect(source_name(request))
        self.banner.task.start(partial(_first_attempt, request), partial(self._judge, review))

    def _judge(self, review: bool, reading: Reading) -> None:
        imported, error = reading.imported, reading.error
        if error and reading.table is None and error.line is None:
            self._refuse(error)
        elif imported and not (review or imported.skipped or questions(reading)):
            self._adopt(reading)
        else:
            source = reading.request.source
            folder = source.parent if isinstance(source, Path) else self._documents.folder
            airport = self._session.scenario.airport
            ImportDialog(
                self._window, self._previewer, reading, airport, folder, self._adopt
            ).open()

    def _adopt(self, reading: Reading) -> bool:
        request, imported = reading.request, reading.imported
        if imported is None or not self._documents.may_discard():
            return False
        self._documents.adopt(Opened(Day.of(imported.scenario), imported.notices))
        if isinstance(request.source, Path):
            self._preferences.add_recent(request.source, request.rules.name)
        else:
            self._session.editor.mark_modified()
        assumed = [notice for notice in imported.notices if notice.startswith(_ASSUMED_AIRPORT)]
        if assumed:
            self._assumed = imported.scenario.airport
        elif request.rules.airport is None:
            assumed = [tr("The list fits the airport that was open, so that is used.")]
        self.last = request
        self.banner.tell(" ".join([summary(reading), *assumed]) if assumed else "")
        self.list_read.emit()
        return True

    def _take(self, path: Path, opened: Opened) -> None:
        documents = self._documents
        if documents.may_discard():
            documents.adopt(opened, path if opening.is_scenario(path) else None)
            if path.is_file():
                self._preferences.add_recent(path)

    def _refuse(self, error: Exception) -> None:
        ask(self._window, tr("Not opened"), str(error), tr("Close"))

    def _forget(self) -> None:
        self.last = None
        self.banner.dismiss()


def is_openable(data: QMimeData) -> bool:
    return bool(_files(data) if data.hasUrls() else data.text().strip())


def _files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def _first_attempt(request: Request, progress: Progress) -> Reading:
    airport, name = request.rules
    if name and airport is None:
        request = Request(request.source, Rules(load_airport(name), name))
    return attempt(request, None, progress)
