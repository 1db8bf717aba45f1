"""The ways into the airport's dialogs, which are only imported when they are first wanted."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from dman_gui.ui import exchange
from dman_gui.ui.wording import tr

if TYPE_CHECKING:
    from dman_gui.ui.airports.editor import AirportEditor
    from dman_gui.ui.window import Console


class AirportTools(QObject):
    def __init__(self, console: "Console") -> None:
        super().__init__(console)
        self._console = console
        self._worker = console.session.worker("airports")

    def edit(self) -> "AirportEditor":
        from dman_gui.ui.airports.editor import AirportEditor

        console, documents = self._console, self._console.documents
        editor = AirportEditor(
            console, console.session, self._worker, documents.folder, documents.new
        )
        editor.open()
        return editor

    def open(self, path: Path) -> None:
        """An airport file, or a folder of the CDM plugin's files."""
        editor = self.edit()
        (editor.open_cdm if path.is_dir() else editor.open_airport)(path)

    def calibrate(self) -> None:
        title = tr("A history with actual off-block and take-off times")
        filters = tr("Histories ({lists})").format(lists=exchange.LISTS)
        console = self._console
        if path := exchange.choose_file(console, title, filters, console.documents.folder):
            from dman_gui.ui.airports.calibration import CalibrationDialog

            CalibrationDialog(console, console.session, self._worker, path).open()
