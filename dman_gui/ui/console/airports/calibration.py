"""Fitting taxi times to a history, with the evidence for the fit and its limits."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QTabWidget, QWidget

from dman_gui.files.airports import airport_path, write_taxi
from dman_gui.files.history import OtherAirportError, TaxiStudy, study_taxi_times
from dman_gui.files.lists import Answer, ListMapping, Progress, load_mapping
from dman_gui.language import tr, trn
from dman_gui.live.events.conditions import SetAirport
from dman_gui.live.worker import Worker
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.times import duration
from dman_gui.rules.calibration import Calibration
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.large_dialog import LargeDialog, push
from dman_gui.ui.common.line_list import LineList, note_lines
from dman_gui.ui.common.tables import TextTable
from dman_gui.ui.common.task import Task
from dman_gui.ui.common.widgets import Text, column, panel, paragraph, row
from dman_gui.ui.console.airports.taxi_charts import TaxiCharts
from dman_gui.ui.console.importing.airport_choice import AIRPORT_FILES, AirportChoice
from dman_gui.ui.console.importing.dialog import MAPPING_FILES
from dman_gui.ui.console.importing.question_card import QuestionCard
from dman_gui.ui.console.importing.questions import Question, about_error
from dman_gui.ui.console.importing.reading import ChosenAirport
from dman_gui.ui.console.session import Session


class CalibrationDialog(LargeDialog):
    """Fits taxi times in the background, and applies or saves the result."""

    def __init__(self, parent: QWidget, session: Session, worker: Worker, history: Path) -> None:
        super().__init__(parent, tr("Taxi times from {file}").format(file=history.name), 1180, 700)
        self.study: TaxiStudy | None = None
        self._session, self._history, self._mapping = session, history, ListMapping()
        self._is_first_try = True
        current = session.scenario.airport
        self.task, self.card, self.charts = Task(worker), QuestionCard(), TaxiCharts()
        self.airport = AirportChoice(current, history.parent, ChosenAirport(current))
        self.basis = paragraph()
        self.errors, self.table = (
            TextTable(tr("Error on days left out")),
            TextTable(tr("New taxi times")),
        )
        self.caveats, self.notices = (
            LineList(tr("Limits of the fit"), ""),
            LineList(tr("How it was read"), ""),
        )
        self.apply = push(tr("Apply to the scenario"), self.accept, default=True)
        self.write = push(tr("Write to an airport file…"), self.write_table)
        self._lay_out()
        self.airport.chosen.connect(self._fit)
        self.airport.failed.connect(self.complain)
        self.card.answered.connect(self._answered)
        self.task.failed.connect(self._failed)
        self.finished.connect(self.task.cancel)
        self._fit()

    def accept(self) -> None:
        if self.study and self.apply.isEnabled():
            if refusal := self._session.do(SetAirport(self.study.airport)):
                self.say(refusal.text, "bad")
            else:
                super().accept()

    def write_table(self) -> None:
        if self.study is None:
            return
        airport, name = self.study.airport, self.airport.value.name
        start = self._history.parent / f"{airport.icao.lower()}.toml"
        title = tr("In an existing airport file, only the taxi times change")
        if path := file_dialogs.choose_target(self, title, {tr(AIRPORT_FILES): ".toml"}, start):
            with self.complaining():
                write_taxi(airport, path, airport_path(name) if name else None)
                self.say(tr("Wrote the [taxi] table to {path}").format(path=path), "good")

    def load_mapping(self) -> None:
        if path := file_dialogs.choose_file(
            self, tr("Load a mapping"), tr(MAPPING_FILES), self._history.parent
        ):
            with self.complaining():
                self._mapping = load_mapping(path)
                self._fit()

    def _lay_out(self) -> None:
        figures, words = QTabWidget(), QTabWidget()
        errors = QWidget()
        errors.setLayout(column(self.errors, self.basis, margin=4))
        figures.addTab(errors, self.errors.accessibleName())
        figures.addTab(self.table, self.table.accessibleName())
        for lines in (self.caveats, self.notices):
            words.addTab(lines, lines.accessibleName())
        below = row(*(panel(column(tabs, margin=6)) for tabs in (figures, words)), spacing=8)
        found = column(panel(column(self.charts, margin=4)), below, spacing=8)
        for layout, stretches in ((below, (2, 3)), (found, (8, 5))):
            for index, stretch in enumerate(stretches):
                layout.setStretch(index, stretch)
        self._findings = QWidget()
        self._findings.setLayout(found)
        body = column(self.card, self._findings, spacing=8)
        body.setStretch(1, 1)
        body.addStretch()
        mapping = push(tr("Load mapping…"), self.load_mapping)
        self.arrange(
            body,
            *(self.task, None, self.write, self.apply, push(tr("Close"), self.reject)),
            tools=(Text(tr("Airport"), tone="muted"), self.airport, mapping),
        )

    def _answered(self, question: Question, answer: Answer) -> None:
        self._mapping = answer.applied_to(self._mapping)
        self._fit()

    def _fit(self) -> None:
        self.study = None
        self.say("")
        self.card.show_question(None)
        self._findings.hide()
        self.apply.setEnabled(False)
        self.write.setEnabled(False)
        airport = self.airport.value.airport
        self.task.start(partial(_study, self._history, airport, self._mapping), self._show)

    def _failed(self, error: Exception) -> None:
        if isinstance(error, OtherAirportError) and self._is_first_try:
            # The dialog opens on the scenario's airport, which the user has not chosen for this.
            self._is_first_try = False
            self.airport.select(ChosenAirport())
            self._fit()
        elif isinstance(error, InputError):
            self.card.show_question(about_error(error))
        else:
            self.card.show_question(Question("", str(error)))

    def _show(self, study: TaxiStudy) -> None:
        self.study, fit = study, study.calibration
        self._findings.show()
        self.charts.draw(fit)
        self.errors.show_rows(
            ("", tr("MEAN ABSOLUTE"), tr("ROOT MEAN SQUARE")), _errors(fit), tuple
        )
        flights = trn("{count:,} flight", "{count:,} flights", fit.flights).format(
            count=fit.flights
        )
        days = trn("{count:,} day", "{count:,} days", fit.days).format(count=fit.days)
        self.basis.say(tr("Fitted to {flights} on {days}.").format(flights=flights, days=days))
        self.table.show_rows((tr("WHAT"), tr("FITTED")), _fitted(fit), tuple)
        self.caveats.show_lines(note_lines(study.caveats, warning=True))
        self.notices.show_lines(note_lines(study.notices))
        current = self._session.scenario.airport
        self.write.setEnabled(True)
        self.apply.setEnabled(replace(study.airport, taxi=current.taxi) == current)
        if not self.apply.isEnabled():
            self.say(tr("This fit is for another airport than the scenario's."))


def _study(
    history: Path, airport: Airport | None, mapping: ListMapping, progress: Progress
) -> TaxiStudy:
    return study_taxi_times(history, airport, mapping, progress=progress)


def _seconds(value: float) -> str:
    return tr("{seconds:g} s").format(seconds=value)


def _errors(fit: Calibration) -> list[tuple[str, ...]]:
    if fit.held_out is None:
        return []
    named = ((tr("This fit"), fit.held_out.fit), (tr("A constant"), fit.held_out.constant))
    return [(name, *(_seconds(round(error)) for error in errors)) for name, errors in named]


def _fitted(fit: Calibration) -> list[tuple[str, ...]]:
    taxi = fit.taxi
    times = {apron.name: apron.taxi_s for apron in taxi.aprons}
    return [
        (tr("Default"), duration(taxi.default_s)),
        (tr("Per departure"), _seconds(taxi.per_departure_s)),
        (tr("Per arrival"), _seconds(taxi.per_arrival_s)),
        *((f"{apron} → {runway}", duration(times[apron][runway])) for apron, runway in fit.fitted),
    ]
