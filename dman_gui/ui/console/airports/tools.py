"""The commands that open the airport dialogs. These are imported on first use, to start faster."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from dman_gui.files.airports import Proposal, completed, propose_airport
from dman_gui.files.world import find_aerodrome
from dman_gui.language import tr
from dman_gui.live.events.conditions import SetAirport
from dman_gui.model.airport import Airport
from dman_gui.model.day import Day
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.console.documents import Documents
from dman_gui.ui.console.opening import Opened
from dman_gui.ui.console.session import Session

if TYPE_CHECKING:
    from dman_gui.ui.console.airports.editor import AirportEditor


class AirportTools(QObject):
    """Opens the airport dialogs, and puts a new airport to use."""

    list_wanted = Signal()
    """An empty day has been started, for whose airport the user wants to open a list."""

    def __init__(self, window: QWidget, session: Session, documents: Documents) -> None:
        super().__init__(window)
        self._window, self._session, self._documents = window, session, documents
        self._worker = session.worker("airports")

    def edit(self) -> "AirportEditor":
        from dman_gui.ui.console.airports.editor import AirportEditor

        documents = self._documents
        editor = AirportEditor(
            self._window, self._session, self._worker, documents.folder, documents.new, self.try_out
        )
        editor.open()
        return editor

    def new(self) -> None:
        from dman_gui.ui.console.airports.new_airport import NewAirportDialog

        NewAirportDialog(self._window, self._worker, self._documents.folder, self).open()

    def edit_proposal(self, proposal: Proposal, assumption: object) -> None:
        """With what the open list has given it, if it is that list's airport."""
        airport = self._for_open_list(proposal) or proposal.airport
        self.edit().open_proposal(replace(proposal, airport=airport), assumption)

    def try_out(self, airport: Airport, *notices: Message) -> bool:
        from dman_gui.training.making import MADE_UP
        from dman_gui.training.trial import trial_scenario

        return self._start(trial_scenario(airport, date.today()), MADE_UP, *notices)

    def open_list(self, airport: Airport, *notices: Message) -> bool:
        if is_started := self._start(Scenario(airport=airport), *notices):
            QTimer.singleShot(0, self, self.list_wanted.emit)
        return is_started

    def fits_open_list(self, proposal: Proposal) -> bool:
        return self._for_open_list(proposal) is not None

    def use_for_open_list(self, proposal: Proposal) -> bool:
        airport = self._for_open_list(proposal)
        if airport is None or self._session.do(SetAirport(airport)):
            return False
        text = tr("{icao} is now in use. Its rules are assumed: see Airport > Edit the airport.")
        self._session.said.emit(text.format(icao=airport.icao), "warning")
        return True

    def use_code(self, code: str) -> None:
        self.use_for_open_list(propose_airport(code))

    def _for_open_list(self, proposal: Proposal) -> Airport | None:
        scenario = self._session.scenario
        code = scenario.airport.icao
        aerodrome = find_aerodrome(proposal.airport.icao)
        is_same = code in ("ZZZZ", proposal.airport.icao, *(aerodrome.codes if aerodrome else ()))
        airport = completed(scenario.airport, proposal) if scenario.flights and is_same else None
        # Without a type, a wake letter seldom has one match in another scheme.
        if airport and any(f.wake and f.type not in airport.wake.types for f in scenario.flights):
            return replace(airport, wake=scenario.airport.wake)
        return airport

    def _start(self, scenario: Scenario, *notices: Message) -> bool:
        if not self._documents.may_discard():
            return False
        self._documents.load(Opened(Day.of(scenario), notices))
        layout = scenario.airport.layout
        if layout and not layout.is_schematic:  # It may be in no file yet.
            self._session.editor.mark_modified()
        return True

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
