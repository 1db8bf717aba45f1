"""Getting a real layout from a file or from OpenStreetMap, in the background."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from dman_gui.files.layouts import fetch_layout, read_layout
from dman_gui.files.places import find_place
from dman_gui.files.world import find_aerodrome
from dman_gui.language import tr
from dman_gui.live.worker import Worker
from dman_gui.model.errors import InputError
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.large_dialog import push
from dman_gui.ui.common.task import Task
from dman_gui.ui.common.widgets import row
from dman_gui.ui.common.wording import tip


class LayoutTools(QWidget):
    """A row of buttons, which gives way to a progress bar and Cancel while the work lasts."""

    imported = Signal(object)

    def __init__(
        self, worker: Worker, folder: Path, code: Callable[[], str], *more: QWidget
    ) -> None:
        """`code` gives that of the airport. It may be empty, to take whichever a file holds."""
        super().__init__()
        self._folder, self._code = folder, code
        self.task = Task(worker)
        fetch = push(tr("Fetch from OpenStreetMap"), self.fetch)
        fetch.setToolTip(tip(tr("Sends the airport's position to a public Overpass server")))
        self._buttons = (push(tr("Import layout…"), self.browse), fetch, *more)
        self._stop = push(tr("Stop"), self.task.cancel)
        self.setLayout(row(*self._buttons, self.task, self._stop, None))
        self.task.lasting.connect(self._show_work)
        self._stop.hide()

    def browse(self) -> None:
        filters = tr("Layouts (*.dat *.json *.geojson)")
        title = tr("X-Plane's apt.dat, Overpass JSON or GeoJSON")
        if path := file_dialogs.choose_file(self, title, filters, self._folder):
            self._folder, code = path.parent, self._code()
            self.task.start(
                lambda progress: read_layout(path, code, progress=progress), self.imported.emit
            )

    def fetch(self) -> None:
        code = self._code()
        aerodrome, place = find_aerodrome(code), find_place(code)
        if position := aerodrome.projection if aerodrome else place and (place.lat, place.lon):
            self.task.start(
                lambda progress: fetch_layout(code, *position, progress=progress),
                self.imported.emit,
            )
        else:
            problem = tr("To fetch a layout, give the code of an airport that DMAN can find.")
            self.task.failed.emit(InputError(problem))

    def _show_work(self, is_working: bool) -> None:
        self._stop.setVisible(is_working)
        for button in self._buttons:
            button.setVisible(not is_working)
