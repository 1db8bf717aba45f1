"""The airport editor's pages, and the list that selects one."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QStackedWidget,
    QWidget,
)

from dman_gui.files.wake import SCHEME_TITLES
from dman_gui.language import N_, tr
from dman_gui.live.worker import Worker
from dman_gui.model.airport import Airport
from dman_gui.model.messages import Message
from dman_gui.ui.common import theme
from dman_gui.ui.common.fields import Choose
from dman_gui.ui.common.large_dialog import choice_list
from dman_gui.ui.common.widgets import Text, column, panel, paragraph, row, scrolling
from dman_gui.ui.console.airports import sheets
from dman_gui.ui.console.airports.cells import SWITCH
from dman_gui.ui.console.airports.draft import MATRICES, Draft
from dman_gui.ui.console.airports.grid import Grid
from dman_gui.ui.console.airports.layout_page import LayoutPage
from dman_gui.ui.console.airports.sheets import ICAO, SETTINGS, SHEETS, WAKE_TYPES, Setting, Sheet
from dman_gui.ui.console.airports.validation import DraftError, Place, to_airport

_ASSUMED_IN: dict[str, Sheet | Setting] = {
    **dict.fromkeys(("table", "no-runway", "unpaved", "intervals"), sheets.RUNWAYS),
    **dict.fromkeys(("first-runway", "chosen"), sheets.RUNWAYS),
    **dict.fromkeys(("close", "crossing", "independent", "no-position"), sheets.DEPENDENT_RUNWAYS),
    **dict.fromkeys(("flows", "directions"), sheets.CONFIGURATIONS),
    **dict.fromkeys(("routes", "taxi"), sheets.DEFAULT_TAXI),
    "wake": sheets.WAKE_GAPS,
    "slot": sheets.SLOT_WINDOW,
    "no-fixes": sheets.FIXES,
}
"""By the code of the assumption. Any other is about the layout."""
_TYPES_BY = {
    "": N_("The table's letters"),
    **{name: SCHEME_TITLES[name] for name in ("icao", "recat-eu", "faa-cwt")},
    "none": N_("Only the types listed"),
}


class Pages(QWidget):
    """Edits a draft, and validates it after each change into either `airport` or `mistake`."""

    validated = Signal()
    code_typed = Signal(str)
    """Four characters, or fewer and then Enter."""

    def __init__(self, airport: Airport, worker: Worker, folder: Path) -> None:
        super().__init__()
        self.draft = Draft(airport)
        self.airport: Airport | None = None
        self.mistake: DraftError | None = None
        self.fields: dict[Setting, QLineEdit] = {}
        self.switches: dict[Setting, QCheckBox] = {}
        self.grids = {sheet: Grid(sheet, self.draft) for sheet in SHEETS}
        self.layout_page = LayoutPage(self.draft, worker, folder)
        schemes = {**SCHEME_TITLES, "": tr("A table of its own")}
        self.scheme = _choice(tr("Wake scheme"), schemes, self.draft.scheme)
        types_by = {key: tr(text) for key, text in _TYPES_BY.items()}
        self.types_by = _choice(tr("Types go by"), types_by, self.draft.types_by)
        self.index = choice_list(tr("Pages"), self._titles())
        self._stack = QStackedWidget()
        self._lay_out()
        self.index.currentRowChanged.connect(self._show_page)
        self.scheme.activated.connect(self._scheme_chosen)
        self.types_by.activated.connect(self._types_by_chosen)
        for grid in self.grids.values():
            grid.model.edited.connect(self._validate)
        self.layout_page.edited.connect(self._validate)
        self.fields[ICAO].returnPressed.connect(self._code_entered)
        self.index.setCurrentRow(0)
        self._validate()

    def go_to(self, place: Place) -> None:
        self.index.setCurrentRow(_page(place.part))
        if isinstance(place.part, Sheet):
            self.grids[place.part].go_to(place.row, place.key)
        else:
            self._settings.ensureWidgetVisible(self.fields[place.part])
            self.fields[place.part].setFocus()
            self.fields[place.part].selectAll()

    def show_assumption(self, assumption: object) -> None:
        """Goes to where one of a proposal's assumptions can be changed."""
        code = assumption.code if isinstance(assumption, Message) else ""
        if part := _ASSUMED_IN.get(code.removeprefix("proposal.")):
            self.go_to(Place(part))
        elif code:
            self.index.setCurrentRow(self.index.count() - 1)

    def _lay_out(self) -> None:
        self._wake_bar = QWidget()
        scheme, types_by = (
            (Text(box.accessibleName(), tone="muted"), box) for box in (self.scheme, self.types_by)
        )
        self._wake_bar.setLayout(row(*scheme, None, *types_by, spacing=10))
        self._settings = self._general()
        for page in (self._settings, *self.grids.values(), self.layout_page):
            self._stack.addWidget(page)
        side = panel(column(self.index, margin=8))
        side.setFixedWidth(210)
        page = panel(column(self._wake_bar, self._stack, spacing=12, margin=14))
        self.setLayout(row(side, page, spacing=8))

    def _general(self) -> QScrollArea:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(10)
        for title, settings in SETTINGS.items():
            heading = Text(tr(title), theme.sans(14, bold=True))
            heading.setContentsMargins(0, 14 if self.fields else 0, 0, 0)
            grid.addWidget(heading, grid.rowCount(), 0)
            for setting in settings:
                line = grid.rowCount()
                grid.addWidget(Text(tr(setting.title), tone="muted"), line, 0)
                field = self._switch(setting) if setting.format is SWITCH else self._field(setting)
                grid.addWidget(field, line, 1, 1, 1 if setting.hint else 2)
                if setting.hint:
                    field.setFixedWidth(170)
                    grid.addWidget(paragraph(tr(setting.hint)), line, 2)
        grid.setRowStretch(grid.rowCount(), 1)
        grid.setColumnStretch(2, 1)
        return scrolling(grid)

    def _field(self, setting: Setting) -> QLineEdit:
        self.fields[setting] = field = QLineEdit(self.draft.settings[setting.keys])
        field.setFont(theme.mono(13))
        field.setAccessibleName(tr(setting.title))
        field.textEdited.connect(self._typed)
        return field

    def _switch(self, setting: Setting) -> QCheckBox:
        self.switches[setting] = box = QCheckBox()
        box.setChecked(self.draft.settings[setting.keys] == SWITCH.show(True))
        box.setAccessibleName(tr(setting.title))
        box.clicked.connect(self._typed)
        return box

    def _typed(self) -> None:
        texts = {s.keys: field.text() for s, field in self.fields.items()}
        ticks = {s.keys: SWITCH.show(box.isChecked()) for s, box in self.switches.items()}
        self.draft.settings = texts | ticks
        self._validate()
        if self.sender() is self.fields[ICAO] and len(self.fields[ICAO].text().strip()) == 4:
            self._code_entered()

    def _code_entered(self) -> None:
        self.code_typed.emit(self.fields[ICAO].text())

    def _scheme_chosen(self) -> None:
        self.draft.use_scheme(self.scheme.currentData())
        self.types_by.setCurrentIndex(self.types_by.findData(self.draft.types_by))
        for sheet in MATRICES:
            self.grids[sheet].reload()
        self._validate()

    def _types_by_chosen(self) -> None:
        self.draft.types_by = self.types_by.currentData()
        self._validate()

    def _show_page(self, page: int) -> None:
        sheet = SHEETS[page - 1] if 0 < page <= len(SHEETS) else None
        if sheet:
            self.grids[sheet].reload()
        self._wake_bar.setVisible(sheet in (*MATRICES, WAKE_TYPES))
        self._stack.setCurrentIndex(page)

    def _validate(self) -> None:
        try:
            self.airport, self.mistake = to_airport(self.draft), None
        except DraftError as mistake:
            self.airport, self.mistake = None, mistake.with_traceback(None)
        self._mark(self.mistake.place.part if self.mistake else None)
        self.types_by.setEnabled(not self.draft.scheme)
        self.layout_page.show_draft(self.airport)
        self.validated.emit()

    def _mark(self, wrong: Sheet | Setting | None) -> None:
        for grid in self.grids.values():
            grid.mark(self.airport, self.mistake)
        for setting, field in self.fields.items():
            field.setProperty("tone", "bad" if setting == wrong else "")
            field.style().polish(field)
        colours = theme.colours()
        for page, title in enumerate(self._titles()):
            item = self.index.item(page)
            item.setText(title)
            item.setForeground(colours.bad if wrong and _page(wrong) == page else colours.text)

    def _titles(self) -> Iterator[str]:
        yield tr("General")
        for sheet in SHEETS:
            count = 0 if sheet in MATRICES else len(self.draft.rows[sheet])
            yield f"{tr(sheet.title)} ({count})" if count else tr(sheet.title)
        yield tr("Layout")


def _page(part: Sheet | Setting) -> int:
    return SHEETS.index(part) + 1 if isinstance(part, Sheet) else 0


def _choice(name: str, texts: dict[str, str], value: str) -> QComboBox:
    box = Choose(texts, value, texts=texts)
    box.setAccessibleName(name)
    return box
