"""The alerts, and the measures and arrivals in force."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from dman_gui.language import tr
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.model.scenario import Scenario
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.wording import arrival_text, measure_text, period_text, tip
from dman_gui.ui.timeline.paint_axis import measure_colour

_MOST_LINES = 1000
_ALERT_TITLES = {
    AlertKind.CONFLICT: tr("Conflict"),
    AlertKind.SLOT_MISSED: tr("Slot missed"),
    AlertKind.TSAT_EXPIRED: tr("TSAT expired"),
    AlertKind.OVERDUE: tr("Overdue"),
    AlertKind.TOBT_MISMATCH: tr("TOBT and EOBT disagree"),
    AlertKind.LAPSED: tr("Decision lapsed"),
    AlertKind.NOTICE: tr("Notice"),
}


class Line(NamedTuple):
    subject: object
    text: str
    colour: QColor


class LineList(QListWidget):
    """Wrapped lines with a coloured dot, and a sentence in their place when there are none."""

    chosen = Signal(object)
    opened = Signal(object)
    menu_requested = Signal(object, object, QPoint)

    def __init__(self, name: str, when_empty: str) -> None:
        super().__init__()
        self._lines: list[Line] = []
        self._when_empty = when_empty
        self.setAccessibleName(name)
        self.setFont(theme.sans(12))
        self.setWordWrap(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.itemSelectionChanged.connect(self._choose)
        self.itemActivated.connect(self._open)
        self.customContextMenuRequested.connect(self._menu)

    @property
    def subject(self) -> object:
        """What the selected line is about, or None."""
        rows = [index.row() for index in self.selectedIndexes()]
        return self._lines[rows[0]].subject if rows else None

    def choose(self, subject: object) -> None:
        rows = (row for row, line in enumerate(self._lines) if line.subject == subject)
        self.setCurrentRow(next(rows, -1))

    def show_lines(self, lines: Sequence[Line]) -> None:
        shown = list(lines[:_MOST_LINES])
        if len(lines) > len(shown):
            more = tr("and {count} more").format(count=len(lines) - len(shown))
            shown.append(Line(None, more, theme.colours().faint))
        if shown == self._lines:
            return
        subject, position = self.subject, self.verticalScrollBar().value()
        dots = {line.colour.rgb(): line.colour for line in shown}
        icons = {rgb: _dot(colour) for rgb, colour in dots.items()}
        self.blockSignals(True)
        self.clear()
        self._lines = shown
        for line in shown:
            item = QListWidgetItem(icons[line.colour.rgb()], line.text, self)
            item.setToolTip(tip(*line.text.splitlines()))
            if subject is not None and line.subject == subject:
                self.setCurrentItem(item)
        self.blockSignals(False)
        self.verticalScrollBar().setValue(position)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._lines:
            with QPainter(self.viewport()) as painter:
                painter.setPen(theme.colours().muted)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(
                    self.viewport().rect().adjusted(30, 0, -30, 0), flags, self._when_empty
                )

    def _choose(self) -> None:
        self.chosen.emit(self.subject)

    def _open(self) -> None:
        self.opened.emit(self.subject)

    def _menu(self, point: QPoint) -> None:
        self.menu_requested.emit(self.subject, None, self.viewport().mapToGlobal(point))


def _dot(colour: QColor) -> QIcon:
    pixmap = QPixmap(32, 32)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        primitives.dot(painter, 16, 16, colour, colour, 7)
    return QIcon(pixmap)


def alert_lines(alerts: Sequence[Alert]) -> list[Line]:
    """The most pressing kinds first."""
    colours, order = theme.colours(), list(_ALERT_TITLES)
    milder = {
        AlertKind.TOBT_MISMATCH: colours.warning,
        AlertKind.LAPSED: colours.warning,
        AlertKind.NOTICE: colours.muted,
    }
    return [
        Line(
            alert, f"{_ALERT_TITLES[alert.kind]}\n{alert.text}", milder.get(alert.kind, colours.bad)
        )
        for alert in sorted(alerts, key=lambda alert: order.index(alert.kind))
    ]


def measure_lines(scenario: Scenario) -> list[Line]:
    lines = [
        Line(m, f"{measure_text(m)}\n{period_text(m.period)}", measure_colour(m))
        for m in scenario.measures
    ]
    arrivals = sorted(scenario.arrivals, key=lambda arrival: arrival.eldt)
    return lines + [Line(each, arrival_text(each), theme.colours().muted) for each in arrivals]


def note_lines(notes: Sequence[object], *, warning: bool = False) -> list[Line]:
    colour = theme.colours().warning if warning else theme.colours().muted
    return [Line(None, str(note), colour) for note in notes]
