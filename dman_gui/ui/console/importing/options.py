"""The form at the left of the import dialog, with a field for each setting of a mapping."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date, time
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from dman_gui.files.code_pages import CODE_PAGES
from dman_gui.files.lists import Field, NumberFormat
from dman_gui.files.times.dates import parse_date
from dman_gui.files.times.parsing import parse_time
from dman_gui.language import N_, tr, worded
from dman_gui.model.errors import InputError
from dman_gui.model.times import to_datetime
from dman_gui.ui.common.large_dialog import FormLayout
from dman_gui.ui.console.importing.questions import FORGET_COLUMNS
from dman_gui.ui.console.importing.reading import Reading

_AUTOMATIC = N_("Automatic")
_TIME_FORMATS = {
    "": _AUTOMATIC,
    NumberFormat.HHMM.value: "0805",
    NumberFormat.HHMMSS.value: "080530",
    NumberFormat.DOTTED.value: "8.05",
    NumberFormat.SECONDS.value: N_("Seconds from 00:00"),
    NumberFormat.MINUTES.value: N_("Minutes from 00:00"),
    NumberFormat.EXCEL.value: N_("Excel day number"),
    NumberFormat.UNIX.value: N_("Unix time"),
}
_SEPARATORS = {
    "": _AUTOMATIC,
    ",": N_("Comma"),
    ";": N_("Semicolon"),
    "tab": N_("Tab"),
    "space": N_("Spaces"),
    "|": N_("Vertical bar"),
}
_DATE_ORDERS = {None: _AUTOMATIC, True: N_("Day first"), False: N_("Month first")}
_HEADER_CHOICES = 20
_ORIGIN_CHOICES = 30
_AS_WAKE = "wake"
"""Among the types, which are in capitals, this stands for an assumed wake letter."""


class Option(QComboBox):
    """The values of one setting. With `parse`, which may raise ValueError, more can be typed."""

    picked = Signal(str, object)
    refused = Signal(object)

    def __init__(self, key: str, parse: Callable[[str], object] | None) -> None:
        super().__init__()
        self._key, self._parse = key, parse
        self._values: dict[str, object] = {}
        self._shown = ""
        self.setEditable(parse is not None)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMaxVisibleItems(16)
        self.activated.connect(self._pick)
        if line := self.lineEdit():
            self.setCompleter(None)  # type: ignore[arg-type]
            line.editingFinished.connect(self._pick)

    def offer(self, choices: Mapping[Any, str], value: object) -> None:
        texts = {value: str(value), **choices} if value not in choices else choices
        values = {text: each for each, text in texts.items()}
        if (values, texts[value]) != (self._values, self._shown):
            self._values, self._shown = values, texts[value]
            self.clear()
            self.addItems(list(values))
            self.setCurrentIndex(list(values).index(self._shown))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter takes what was typed, and does not go on to accept the dialog."""
        typed = self.currentText() != self._shown
        super().keyPressEvent(event)
        if typed and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()

    def _pick(self) -> None:
        text = self.currentText().strip() or self.itemText(0)
        if text == self._shown:
            return
        try:
            value = (
                self._values[text] if text in self._values else self._parse and self._parse(text)
            )
        except ValueError as error:
            self.setCurrentText(self._shown)
            self.refused.emit(InputError(str(error), source=self.accessibleName()))
        else:
            self._shown = text
            self.picked.emit(self._key, value)


class Options(QWidget):
    """The settings of a mapping, with choices that suit the list that is being read."""

    changed = Signal(object)
    """New values for fields of the mapping."""
    refused = Signal(object)

    def __init__(self, airport: QWidget) -> None:
        super().__init__()
        self.fields: dict[str, Option] = {}
        self._defaults: Mapping[Field, str] = {}
        self._sheets: tuple[str, ...] = ()
        self._days: Mapping[date, int] = {}
        self._form = FormLayout()
        self._form.add(tr("Airport"), airport)
        self._add("sheet", tr("Sheet"))
        self._add("skip_hidden_rows", tr("Hidden rows"))
        self._add("encoding", tr("Encoding"), str, tr("Choose one, or type its name"))
        self._add("separator", tr("Separator"), str, tr("Choose one, or type the character"))
        self._add("header_line", tr("Header"))
        self._add("time_format", tr("Time format"), str, tr("Or type a pattern such as %H-%M"))
        self._add("day_first", tr("Date order"))
        hint = tr("One day of a longer list, or type the date of a list that has none")
        self._add("day", tr("Day"), _day, hint)
        hint = tr("Earlier times without a date are on the next day")
        self._add("day_starts", tr("Day starts"), _clock, hint)
        hint = tr("The clock to show: UTC, +08:00 or Asia/Shanghai")
        self._add("time_zone", tr("Time zone"), str, hint)
        self._add("home", tr("Origin"), str.upper, tr("Whose departures are wanted"))
        self._add("type", tr("If no type"), str.upper, tr("The type of flights that name none"))
        self.codeshares = QCheckBox(tr("Merge codeshares"))
        self.codeshares.clicked.connect(self._merge)
        self._form.add("", self.codeshares, tr("Of rows with one time and stand, keep the first"))
        self.setLayout(self._form)

    def show_reading(self, reading: Reading) -> None:
        mapping, table = reading.request.mapping, reading.table
        self._defaults = mapping.defaults
        self._sheets = table.sheets if table else self._sheets
        self._days = reading.days if mapping.day is None else self._days
        origins = reading.words.get(Field.ORIGIN)
        homes = [name for name, _ in origins.most_common(_ORIGIN_CHOICES)] if origins else []
        days = {day: f"{day}  ({count:,})" for day, count in self._days.items()}
        automatic = tr(_AUTOMATIC)
        code_pages = {page.name: worded(page.language) for page in CODE_PAGES}
        choices: dict[str, Mapping[Any, str]] = {
            "sheet": {"": automatic, **_named(self._sheets)},
            "skip_hidden_rows": {False: tr("Read them"), True: tr("Leave them out")},
            "encoding": {"": automatic, "UTF-8": tr("Unicode"), **code_pages},
            "separator": _translated(_SEPARATORS),
            "header_line": _headers(reading),
            "time_format": _translated(_TIME_FORMATS),
            "day_first": _translated(_DATE_ORDERS),
            "day": {None: tr("All"), **days},
            "day_starts": {None: automatic, time(0): "00:00", time(4): "04:00"},
            "time_zone": {"": tr("As in the list"), "UTC": "UTC"},
            "home": {"": automatic, **_named(homes)},
        }
        for key, offered in choices.items():
            self.fields[key].offer(offered, getattr(mapping, key))
        wake = mapping.defaults.get(Field.WAKE, "")
        untyped = {_AS_WAKE: tr("Wake {letter}").format(letter=wake)} if wake else {}
        types = {"": tr("Longest gaps"), **untyped, **_named(("A320", "B77W", "C172"))}
        self.fields["type"].offer(types, mapping.defaults.get(Field.TYPE, wake and _AS_WAKE))
        self.codeshares.setChecked(mapping.merge_codeshares)
        is_text_file = not self._sheets and not isinstance(reading.request.source, str)
        self._form.setRowVisible(self.fields["sheet"], bool(self._sheets))
        has_hidden_rows = table.hidden_rows > 0 if table else mapping.skip_hidden_rows
        self._form.setRowVisible(self.fields["skip_hidden_rows"], has_hidden_rows)
        self._form.setRowVisible(self.fields["encoding"], is_text_file)
        is_separated = bool(table.separator) if table else not self._sheets
        self._form.setRowVisible(self.fields["separator"], is_separated)
        self._form.setRowVisible(self.fields["home"], bool(homes))

    def _add(
        self, key: str, name: str, parse: Callable[[str], object] | None = None, hint: str = ""
    ) -> None:
        self.fields[key] = option = Option(key, parse)
        option.picked.connect(self._picked)
        option.refused.connect(self.refused)
        self._form.add(name, option, hint)

    def _picked(self, key: str, value: object) -> None:
        changes = {key: value}
        if key == "type":
            chosen = {} if value == _AS_WAKE else {Field.TYPE: value, Field.WAKE: ""}
            defaults = {**self._defaults, **chosen}
            changes = {"defaults": {field: text for field, text in defaults.items() if text}}
        elif key in ("sheet", "encoding", "separator", "header_line"):
            changes = {"header_line": None, **FORGET_COLUMNS, **changes}
        self.changed.emit(changes)

    def _merge(self, merged: bool) -> None:
        self.changed.emit({"merge_codeshares": merged})


def _translated(choices: Mapping[Any, str]) -> dict[Any, str]:
    return {value: tr(text) for value, text in choices.items()}


def _named(names: Iterable[str]) -> dict[str, str]:
    return {name: name for name in names}


def _headers(reading: Reading) -> dict[int | None, str]:
    rows = reading.table.rows[:_HEADER_CHOICES] if reading.table else ()
    text = tr("Line {line}: {cells}")
    choices: dict[int | None, str] = {None: tr(_AUTOMATIC), 0: tr("No header")}
    for row in rows:
        choices[row.line] = text.format(line=row.line, cells=", ".join(row.cells)[:40])
    return choices


def _day(text: str) -> date:
    return to_datetime(parse_date(text.split("(")[0].strip())).date()


def _clock(text: str) -> time:
    return to_datetime(parse_time(text, NumberFormat.HHMM).second).time()
