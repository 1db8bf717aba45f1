"""Everything that can be opened, from wherever it comes. What is open stays so until it works."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QObject, QTimer
from PySide6.QtGui import QGuiApplication

from dman_gui.files.airports import builtin_airports, load_airport
from dman_gui.files.progress import Progress
from dman_gui.files.samples import find_sample
from dman_gui.model.airport import Airport
from dman_gui.model.day import Day
from dman_gui.ui import exchange
from dman_gui.ui.dialogs.workbench import push
from dman_gui.ui.exchange import Opened
from dman_gui.ui.importing.banner import Banner
from dman_gui.ui.importing.dialog import ImportDialog, source_name, summary
from dman_gui.ui.importing.questions import questions
from dman_gui.ui.importing.reading import Reading, Request, Rules, attempt
from dman_gui.ui.widgets import ask
from dman_gui.ui.wording import tr

if TYPE_CHECKING:
    from dman_gui.ui.window import Console

_ASSUMED_AIRPORT = "No airport was given"


class Opener(QObject):
    def __init__(self, console: "Console") -> None:
        super().__init__(console)
        self.last: Request | None = None
        """How the open list was read."""
        self._console = console
        self._assumed: Airport | None = None
        self._previewer = console.session.worker("previewer")
        self.banner = Banner(
            console.session.worker("reader"),
            push(tr("Read differently…"), self.review),
            push(tr("Edit the airport…"), console.airports.edit),
        )
        self.banner.task.failed.connect(self._refuse)
        console.documents.adopted.connect(self._forget)

    def browse(self, *, review: bool = False) -> None:
        """With `review` the import dialog shows even for a list that raises no question."""
        kinds = (
            tr("Flight lists ({lists})") if review else tr("Scenarios and lists (*.dman {lists})")
        )
        folder, filters = self._console.documents.folder, kinds.format(lists=exchange.LISTS)
        if path := exchange.choose_file(self._console, tr("Open"), filters, folder):
            self.open(path, review=review)

    def open(self, path: Path, airport: str | None = None, *, review: bool = False) -> None:
        if exchange.is_scenario(path) or find_sample(path):
            self.banner.expect(path.name)
            self.banner.task.start(partial(exchange.read, path, airport), partial(self._take, path))
        else:
            self._read(Request(path, Rules(name=airport), likely=self._own_airport()), review)

    def paste(self) -> None:
        if not self.receive(QGuiApplication.clipboard().mimeData()):
            text = tr("Nothing to paste: copy a list's cells in a spreadsheet first.")
            self._console.session.said.emit(text, "warning")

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
            ask(self._console, tr("Not opened"), tr("Open one file at a time."), tr("Close"))
        elif path.is_dir() or path.suffix.lower() == ".toml":
            self._console.airports.open(path)
        else:
            self.open(path)

    def _own_airport(self) -> Airport | None:
        """The open airport if the user made or loaded it. The list picks among built-in ones."""
        airport = self._console.session.scenario.airport
        given = (self._assumed, *map(load_airport, builtin_airports()))
        return None if airport in given else airport

    def _read(self, request: Request, review: bool) -> None:
        self.banner.expect(source_name(request))
        self.banner.task.start(partial(_first_attempt, request), partial(self._judge, review))

    def _judge(self, review: bool, reading: Reading) -> None:
        console, imported, error = self._console, reading.imported, reading.error
        if error and reading.table is None and error.line is None:
            self._refuse(error)
        elif imported and not (review or imported.skipped or questions(reading)):
            self._adopt(reading)
        else:
            source = reading.request.source
            folder = source.parent if isinstance(source, Path) else console.documents.folder
            airport = console.session.scenario.airport
            ImportDialog(console, self._previewer, reading, airport, folder, self._adopt).open()

    def _adopt(self, reading: Reading) -> bool:
        console, request, imported = self._console, reading.request, reading.imported
        if imported is None or not console.documents.may_discard():
            return False
        console.documents.adopt(Opened(Day.of(imported.scenario), imported.notices))
        if isinstance(request.source, Path):
            console.preferences.add_recent(request.source, request.rules.name)
        else:
            console.session.editor.mark_modified()
        assumed = [notice for notice in imported.notices if notice.startswith(_ASSUMED_AIRPORT)]
        if assumed:
            self._assumed = imported.scenario.airport
        elif request.rules.airport is None:
            assumed = [tr("The list fits the airport that was open, so that is used.")]
        self.last = request
        self.banner.tell(" ".join([summary(reading), *assumed]) if assumed else "")
        console.menus.refresh()
        return True

    def _take(self, path: Path, opened: Opened) -> None:
        documents = self._console.documents
        if documents.may_discard():
            documents.adopt(opened, path if exchange.is_scenario(path) else None)
            if path.is_file():
                self._console.preferences.add_recent(path)

    def _refuse(self, error: Exception) -> None:
        ask(self._console, tr("Not opened"), str(error), tr("Close"))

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
