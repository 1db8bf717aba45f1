"""The import dialog: each change reads the list again in the background and shows the result."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QTabWidget, QWidget

from dman_gui.files.lists import (
    Answer,
    Field,
    Imported,
    ListMapping,
    RowKind,
    load_mapping,
    save_mapping,
)
from dman_gui.language import N_, tr
from dman_gui.live.worker import Worker
from dman_gui.model.airport import Airport
from dman_gui.model.messages import Message, Plural, joined
from dman_gui.ui.common import file_dialogs, theme
from dman_gui.ui.common.large_dialog import LargeDialog, push
from dman_gui.ui.common.task import Task
from dman_gui.ui.common.widgets import ElidedText, column, panel, row
from dman_gui.ui.console.importing.airport_choice import AirportChoice
from dman_gui.ui.console.importing.columns import Columns
from dman_gui.ui.console.importing.options import Options
from dman_gui.ui.console.importing.question_card import QuestionCard
from dman_gui.ui.console.importing.questions import Question, departures, next_question
from dman_gui.ui.console.importing.reading import ImportRequest, Reading, try_import
from dman_gui.ui.console.importing.results import Results, skipped_rows
from dman_gui.ui.console.importing.row_kinds import RowKinds

MAPPING_FILES = N_("Mappings (*.toml)")
_LONG_LIST = 5000
_FIRST_ROWS = 200
"""Of a long list, these are shown while the rest is read."""


class ImportDialog(LargeDialog):
    """Shows how a list is read, asks what is unclear, and lets the user change the mapping."""

    def __init__(
        self,
        parent: QWidget,
        worker: Worker,
        reading: Reading,
        current: Airport,
        folder: Path,
        adopt: Callable[[Reading], bool],
    ) -> None:
        """`adopt` returns False to keep the dialog open."""
        name = source_name(reading.request)
        super().__init__(parent, tr("Import {name}").format(name=name), 1240, 700)
        self.reading, self._request = reading, reading.request
        self._folder, self._adopt = folder, adopt
        self._answered_topics: set[str] = set()
        self.task = Task(worker)
        self.airport = AirportChoice(current, folder, reading.request.chosen)
        self.options = Options(self.airport)
        self.card = QuestionCard()
        self.columns, self.row_kinds, self.results = Columns(), RowKinds(), Results()
        self.summary = ElidedText(font=theme.sans(12))
        self.open_button = push(tr("Open"), self.accept, default=True)
        self._lay_out()
        self._connect()
        self._show(reading)
        self.columns.setFocus()
        if skipped_rows(reading):
            self.results.setCurrentWidget(self.results.skipped)

    def accept(self) -> None:
        if self.reading.imported and not self.task.running and self._adopt(self.reading):
            super().accept()

    def done(self, result: int) -> None:
        self.task.cancel()
        super().done(result)

    def load_mapping(self) -> None:
        if path := file_dialogs.choose_file(
            self, tr("Load a mapping"), tr(MAPPING_FILES), self._folder
        ):
            with self.complaining():
                self._remap(load_mapping(path))

    def save_mapping(self) -> None:
        start = self._folder / f"{Path(source_name(self._request)).stem}-mapping.toml"
        if path := file_dialogs.choose_target(
            self, tr("Save the mapping"), {tr(MAPPING_FILES): ".toml"}, start
        ):
            with self.complaining():
                save_mapping(self.reading.mapping_to_save(), path)
                text = tr("Saved {path}. The command line takes it as --mapping.")
                self.say(text.format(path=path), "good")

    def _lay_out(self) -> None:
        file = QTabWidget()
        file.addTab(self.columns, tr("Columns"))
        file.addTab(self.row_kinds, tr("Departures and arrivals"))
        settings = panel(column(self.options, None))
        settings.setFixedWidth(300)
        panels = (panel(column(tabs, margin=6)) for tabs in (file, self.results))
        right = column(self.card, *panels, spacing=8)
        right.setStretch(1, 1)
        right.setStretch(2, 1)
        self._save = push(tr("Save mapping…"), self.save_mapping)
        self.arrange(
            row(settings, right, spacing=8),
            *(self.summary, None, self.task, self.open_button, push(tr("Cancel"), self.reject)),
            tools=(push(tr("Load mapping…"), self.load_mapping), self._save),
        )

    def _connect(self) -> None:
        for fault in (self.task.failed, self.airport.failed, self.options.refused):
            fault.connect(self.complain)
        self.airport.chosen.connect(self._airport_chosen)
        self.options.changed.connect(self._change)
        self.card.answered.connect(self._answered)
        self.columns.chosen.connect(self._column_chosen)
        self.row_kinds.chosen.connect(self._kind_chosen)

    def _airport_chosen(self) -> None:
        self._read(replace(self._request, chosen=self.airport.value))

    def _change(self, changes: dict[str, Any]) -> None:
        self._remap(replace(self._request.mapping, **changes))

    def _answered(self, question: Question, answer: Answer) -> None:
        if question.topic:
            self._answered_topics.add(question.topic)
        self._remap(answer.applied_to(self._request.mapping))

    def _column_chosen(self, index: int, field: str) -> None:
        """All columns are written out, so that freeing one does not move the others."""
        mapping, before = self._request.mapping, self.reading.columns
        shown = [picker.currentData() for picker in self.columns.pickers if not picker.isHidden()]
        columns: dict[Field, str | int] = dict.fromkeys((*mapping.columns, *before), "")
        # A picker shows only one of the fields that its column is read as.
        columns |= {each: i + 1 for each, i in before.items() if i != index and shown[i]}
        columns |= {Field(name): number for number, name in enumerate(shown, 1) if name}
        if field:
            columns[Field(field)] = index + 1
        freed = {i + 1 for i in (index, *before.values())} - set(columns.values())
        self._change({"columns": columns, "ignore": (*mapping.ignore, *sorted(freed))})

    def _kind_chosen(self, word: str, kind: str) -> None:
        self._change({"statuses": {**self._request.mapping.statuses, word: RowKind(kind)}})

    def _remap(self, mapping: ListMapping) -> None:
        self._read(replace(self._request, mapping=mapping))

    def _read(self, request: ImportRequest) -> None:
        self._request = request
        self.say("")
        for stale in (self.open_button, self._save, self.card):
            stale.setEnabled(False)
        job = partial(try_import, request, self.reading)
        if self.reading.table and len(self.reading.table.rows) > _LONG_LIST:
            self.task.start(partial(job, rows=_FIRST_ROWS), self._show_first_rows)
        else:
            self.task.start(job, self._show)

    def _show_first_rows(self, reading: Reading) -> None:
        self._show_tables(reading)
        self.summary.say(tr("The first {count} rows so far.").format(count=_FIRST_ROWS), "muted")
        self.task.start(partial(try_import, reading.request, reading), self._show)

    def _show_tables(self, reading: Reading) -> None:
        self.columns.show_reading(reading, {row.line for row in skipped_rows(reading)})
        self.row_kinds.show_reading(reading)
        self.results.show_reading(reading)

    def _show(self, reading: Reading) -> None:
        self.reading = reading
        self.options.show_reading(reading)
        self._show_tables(reading)
        self.card.show_question(next_question(reading, self._answered_topics))
        self.card.setEnabled(True)
        self._save.setEnabled(True)
        self.open_button.setEnabled(reading.imported is not None)
        self.summary.say(
            _summary(reading.imported), "warning" if skipped_rows(reading) else "muted"
        )


def source_name(request: ImportRequest) -> str:
    return tr("pasted text") if isinstance(request.source, str) else request.source.name


def counts_text(imported: Imported) -> Message:
    """Such as "40 departures, 2 left out"."""
    flights, arrivals = len(imported.scenario.flights), len(imported.scenario.arrivals)
    skipped = len(imported.skipped)
    parts = (
        (departures(flights), flights),
        (Plural("import.arrivals", "{count:,} arrival", "{count:,} arrivals", arrivals), arrivals),
        (Message("import.left-out", "{count:,} left out", count=skipped), skipped),
    )
    return joined(text for text, count in parts if count)


def _summary(imported: Imported | None) -> str:
    if imported is None:
        return ""
    icao, counts = imported.scenario.airport.icao, counts_text(imported)
    return Message("import.summary", "{icao}: {counts}.", icao=icao, counts=counts)
