"""One airport from a folder of the CDM plugin's files, with its assumptions and bad lines."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from dman_gui.files.cdm import CdmImport, cdm_airports, import_cdm
from dman_gui.files.progress import Progress
from dman_gui.language import tr
from dman_gui.live.worker import Worker
from dman_gui.model.errors import InputError
from dman_gui.ui.common import theme
from dman_gui.ui.common.large_dialog import FormLayout, LargeDialog, push
from dman_gui.ui.common.line_list import LineList, note_lines
from dman_gui.ui.common.task import Task
from dman_gui.ui.common.widgets import ElidedText, Text, column, panel, row
from dman_gui.ui.console.airports.cells import words


class CdmDialog(LargeDialog):
    """Previews an airport from the plugin's files, and hands it to the editor."""

    def __init__(
        self, parent: QWidget, worker: Worker, folder: Path, on_accept: Callable[[CdmImport], bool]
    ) -> None:
        """`on_accept` returns False to keep the dialog open."""
        super().__init__(
            parent, tr("Import CDM plugin files: {folder}").format(folder=folder.name), 900, 560
        )
        self.imported: CdmImport | None = None
        self._folder, self._on_accept = folder, on_accept
        self.task = Task(worker)
        self.icao, self.runways, self.arrivals = QComboBox(), QLineEdit(), QLineEdit()
        self.assumptions = LineList(tr("Assumed"), "")
        self.skipped = LineList(tr("Lines left out"), tr("None."))
        self.summary = ElidedText(font=theme.sans(12), tone="muted")
        self.edit = push(tr("Open in the editor"), self.accept, default=True)
        self._lay_out()
        self.icao.activated.connect(self._airport_chosen)
        self.runways.textEdited.connect(self._read)
        self.arrivals.textEdited.connect(self._read)
        self.task.failed.connect(self._failed)
        self.finished.connect(self.task.cancel)
        self._show(None)
        self.task.start(lambda _: cdm_airports(folder), self._offer)

    def accept(self) -> None:
        if self.imported and self._on_accept(self.imported):
            super().accept()

    def _lay_out(self) -> None:
        form = FormLayout()
        form.add(tr("Airport"), self.icao)
        form.add(tr("Departure runways"), self.runways, tr("Those in use, such as 27L, 26R"))
        form.add(tr("Arrival runways"), self.arrivals, tr("They pick the line of rate.txt"))
        self.arrivals.setPlaceholderText(tr("Any"))
        lists = (
            panel(column(Text(each.accessibleName(), theme.sans(bold=True)), each, margin=12))
            for each in (self.assumptions, self.skipped)
        )
        body = column(panel(form), row(*lists, spacing=8), spacing=8)
        body.setStretch(1, 1)
        self.arrange(
            body, self.summary, None, self.task, self.edit, push(tr("Cancel"), self.reject)
        )

    def _offer(self, airports: list[str]) -> None:
        self.icao.addItems(airports)
        self._read()

    def _airport_chosen(self) -> None:
        self.runways.clear()
        self.runways.setPlaceholderText("")
        self.arrivals.clear()
        self._read()

    def _read(self) -> None:
        self._show(None)
        chosen = (self.icao.currentText(), self.runways.text(), self.arrivals.text())
        self.task.start(partial(_import, self._folder, *chosen), self._show)

    def _failed(self, error: Exception) -> None:
        self.complain(_without_folder(error) if isinstance(error, InputError) else error)

    def _show(self, imported: CdmImport | None) -> None:
        self.imported = imported
        self.say("")
        self.edit.setEnabled(imported is not None)
        self.assumptions.show_lines(note_lines(imported.assumptions if imported else ()))
        skipped = [_without_folder(fault) for fault in imported.skipped] if imported else []
        self.skipped.show_lines(note_lines(skipped, warning=True))
        self.summary.say(_contents(imported) if imported else "")
        if imported and not self.runways.text():
            runways = ", ".join(imported.airport.runways)
            self.runways.setPlaceholderText(tr("All: {runways}").format(runways=runways))


def _import(folder: Path, icao: str, runways: str, arrivals: str, _: Progress) -> CdmImport:
    return import_cdm(folder, icao, runways=words(runways), arrivals=words(arrivals))


def _without_folder(fault: InputError) -> InputError:
    return InputError(fault.cause, source=Path(fault.source or "").name, line=fault.line)


def _contents(imported: CdmImport) -> str:
    airport = imported.airport
    text = tr("Runways {runways} · fixes {fixes} · fix pairs {pairs} · aprons {aprons}")
    return text.format(
        runways=len(airport.runways),
        fixes=len(airport.fixes),
        pairs=len(airport.fix_pairs),
        aprons=len(airport.taxi.aprons),
    )
