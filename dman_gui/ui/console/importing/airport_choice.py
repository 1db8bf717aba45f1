"""Which airport a list is read for."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox

from dman_gui.files.airports import builtin_airports, load_airport
from dman_gui.language import tr
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.console.importing.reading import Rules


class AirportChoice(QComboBox):
    chosen = Signal()
    failed = Signal(object)

    def __init__(self, current: Airport, folder: Path, rules: Rules) -> None:
        super().__init__()
        self.rules, self._folder = rules, folder
        self._offered: list[Rules] = []
        self.setAccessibleName(tr("Airport"))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)
        self.addItem(tr("Airport file…"))
        self._offer(Rules(), tr("From the list"))
        self._offer(Rules(current), tr("Current: {icao}").format(icao=current.icao))
        for name in builtin_airports():
            text = tr("Built in: {icao}").format(icao=name.upper())
            self._offer(Rules(load_airport(name), name), text)
        self._take(rules)
        self.activated.connect(self._activated)

    def _offer(self, rules: Rules, text: str) -> None:
        self.insertItem(len(self._offered), text)
        self._offered.append(rules)

    def _take(self, rules: Rules) -> None:
        if rules not in self._offered and rules.airport:
            self._offer(rules, Path(rules.name).name if rules.name else rules.airport.icao)
        self.rules = rules
        self.setCurrentIndex(self._offered.index(rules))

    def _activated(self, index: int) -> None:
        before = self.rules
        self._take(self._offered[index] if index < len(self._offered) else self._browse())
        if self.rules != before:
            self.chosen.emit()

    def _browse(self) -> Rules:
        path = file_dialogs.choose_file(
            self, tr("Airport file"), tr("Airports (*.toml)"), self._folder
        )
        try:
            return Rules(load_airport(path), str(path)) if path else self.rules
        except InputError as error:
            self.failed.emit(error)
            return self.rules
