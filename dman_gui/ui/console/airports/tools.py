"""The commands that open the airport dialogs. These are imported on first use, to start faster."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from dman_gui.language import tr
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.console.documents import Documents
from dman_gui.ui.console.session import Session

if TYPE_CHECKING:
    from dman_gui.ui.console.airports.editor import AirportEditor


class AirportTools(QObject):
    """Opens the airport editor, the import of CDM plugin files, and taxi calibration."""

    def __init__(self, window: QWidget, session: Session, documents: Documents) -> None:
        super().__init__(window)
        self._window, self._session, self._documents = window, session, documents
        self._worker = session.worker("airports")

    def edit(self) -> "AirportEditor":
        from dman_gui.ui.console.airports.editor import AirportEditor

        documents = self._documents
        editor = AirportEditor(
            self._window, self._session, self._worker, documents.folder, documents.new
        )
        editor.open()
        return editor

    def open(self, path: Path) -> None:
        """An airport file, or a folder of the CDM plugin's files."""
        editor = self.edit()
        (editor.open_cdm if path.is_dir() else editor.open_airport)(path)

    def calibrate(self) -> None:
        title = tr("A history with actual off-block and take-off times")
        filters = tr("Histories ({lists})").format(lists=file_dialogs.LISTS)
        if path := file_dialogs.choose_file(self._window, title, filters, self._documents.folder):
            from dman_gui.ui.console.airports.calibration import CalibrationDialog

            CalibrationDialog(self._window, self._session, self._worker, path).open()
