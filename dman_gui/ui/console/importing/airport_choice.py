"""The choice of the airport that a list is read for."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox

from dman_gui.files.airports import builtin_airports, load_airport
from dman_gui.language import N_, tr
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.console.importing.reading import ChosenAirport

AIRPORT_FILES = N_("Airports (*.toml)")


class AirportChoice(QComboBox):
    """A list of the current airport, the built-in ones, and an airport file to browse for."""

    chosen = Signal()
    failed = Signal(object)

    def __init__(self, current: Airport, folder: Path, choice: ChosenAirport) -> None:
        super().__init__()
        self.value, self._folder = choice, folder
        self._choices: list[ChosenAirport] = []
        self.setAccessibleName(tr("Airport"))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)
        self.addItem(tr("Airport file…"))
        self._add_choice(ChosenAirport(), tr("From the list"))
        self._add_choice(ChosenAirport(current), tr("Current: {icao}").format(icao=current.icao))
        for name in builtin_airports():
            text = tr("Built in: {icao}").format(icao=name.upper())
            self._add_choice(ChosenAirport(load_airport(name), name), text)
        self.select(choice)
        self.activated.connect(self._activated)

    def _add_choice(self, choice: ChosenAirport, text: str) -> None:
        self.insertItem(len(self._choices), text)
        self._choices.append(choice)

    def select(self, choice: ChosenAirport) -> None:
        if choice not in self._choices and choice.airport:
            self._add_choice(choice, Path(choice.name).name if choice.name else choice.airport.icao)
        self.value = choice
        self.setCurrentIndex(self._choices.index(choice))

    def _activated(self, index: int) -> None:
        before = self.value
        self.select(self._choices[index] if index < len(self._choices) else self._browse())
        if self.value != before:
            self.chosen.emit()

    def _browse(self) -> ChosenAirport:
        path = file_dialogs.choose_file(self, tr("Airport file"), tr(AIRPORT_FILES), self._folder)
        try:
            return ChosenAirport(load_airport(path), str(path)) if path else self.value
        except InputError as error:
            self.failed.emit(error)
            return self.value
