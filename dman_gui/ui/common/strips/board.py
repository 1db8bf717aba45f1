"""The strip board: one bay for each state from the stand to the runway."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QWidget

from dman_gui.language import N_, tr
from dman_gui.model.answers import Outcome
from dman_gui.model.flight import FlightState
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.event_filters import Tooltips
from dman_gui.ui.common.flight_text import describe
from dman_gui.ui.common.strips import painting
from dman_gui.ui.common.strips.strip import Strip
from dman_gui.ui.common.widgets import Text, column, panel, row

_PITCH = painting.HEIGHT + 4
_NARROWEST = 176
_GAP = 6
_UPPER_SHARES = (0.57, 0.72)
"""In two columns, the share of the height that Pending and Taxiing have. They hold the most."""
_BAYS = {
    FlightState.PLANNED: (N_("Pending"), N_("Nobody else is expected yet")),
    FlightState.READY: (N_("Ready"), N_("Nobody is calling")),
    FlightState.OFF_BLOCK: (N_("Taxiing"), N_("Nobody is moving")),
    FlightState.AT_RUNWAY: (N_("At the runway"), N_("Nobody is waiting")),
}
_ALONG = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
_ACROSS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class Bay(QAbstractScrollArea):
    """A column of strips. It scrolls by whole strips, so no button shows without its callsign."""

    clicked = Signal(int, str)
    """A flight's id, and the command of the button under the pointer or ""."""
    menu_requested = Signal(int, QPoint)

    def __init__(self, title: str, when_empty: str, explain: Callable[[int], list[str]]) -> None:
        super().__init__()
        self.strips: list[Strip] = []
        self._selected: int | None = None
        self._when_empty, self._explain = when_empty, explain
        self.setAccessibleName(title)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(_NARROWEST, _PITCH)
        Tooltips(self.viewport(), self._explain_point)

    def show_strips(self, shown: list[Strip], selected: int | None) -> None:
        if (shown, selected) != (self.strips, self._selected):
            newly, was_due = selected != self._selected, {s.flight_id for s in self.strips if s.due}
            self.strips, self._selected = shown, selected
            self._fit()
            if newly:
                self._reveal(selected)
            for strip in reversed(shown):
                if strip.due and strip.flight_id not in was_due:
                    self._reveal(strip.flight_id)
            self.viewport().update()

    def area(self, place: int) -> QRectF:
        top = (place - self.verticalScrollBar().value()) * _PITCH
        return QRectF(0, top, self.viewport().width(), painting.HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, view = theme.colours(), self.viewport()
        with QPainter(view) as painter:
            painter.fillRect(event.rect(), colours.panel)
            if not self.strips:
                font = theme.sans(11)
                primitives.write(
                    painter, self.area(0), self._when_empty, font, colours.faint, primitives.CENTRE
                )
            for place, strip in enumerate(self.strips):
                if (area := self.area(place)).intersects(view.rect()):
                    selected, ratio = strip.flight_id == self._selected, view.devicePixelRatioF()
                    image = painting.picture(strip, view.width(), ratio, selected, colours)
                    painter.drawImage(area.topLeft(), image)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if (place := self._place_at(point)) is not None:
            strip = self.strips[place]
            areas = painting.buttons_on(strip, self.area(place)).items()
            command = next((button.command for button, area in areas if area.contains(point)), "")
            left = event.button() == Qt.MouseButton.LeftButton
            self.clicked.emit(strip.flight_id, command if left else "")

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (place := self._place_at(QPointF(event.pos()))) is not None:
            self.menu_requested.emit(self.strips[place].flight_id, event.globalPos())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Ignored: the second click would land on the strip that has moved up in its place."""

    def _explain_point(self, point: QPointF) -> list[str]:
        place = self._place_at(point)
        return [] if place is None else self._explain(self.strips[place].flight_id)

    def _place_at(self, point: QPointF) -> int | None:
        return next((n for n in range(len(self.strips)) if self.area(n).contains(point)), None)

    def _fit(self) -> None:
        bar, in_view = self.verticalScrollBar(), max(1, self.viewport().height() // _PITCH)
        bar.setRange(0, max(0, len(self.strips) - in_view))
        bar.setPageStep(in_view)

    def _reveal(self, flight_id: int | None) -> None:
        bar = self.verticalScrollBar()
        for place, strip in enumerate(self.strips):
            if strip.flight_id == flight_id:
                bar.setValue(min(max(bar.value(), place + 1 - bar.pageStep()), place))


class Board(QWidget):
    """The four bays. The arrow keys move the selection among their strips."""

    ROW_WIDTH = 4 * (_NARROWEST + 10) + 3 * _GAP
    """In a narrower board the bays stand in two columns: on the stand, and moving."""

    selected = Signal(object)
    """A flight's id."""
    commanded = Signal(str)
    """The command of a strip's button. The strip's flight has just been selected."""
    menu_requested = Signal(object, object, QPoint)
    """A Flight, None, and where to open the menu, as from the timeline."""

    def __init__(self) -> None:
        super().__init__()
        self.bays = {
            state: Bay(tr(title), tr(when_empty), self._explain)
            for state, (title, when_empty) in _BAYS.items()
        }
        self._counts = {state: Text(font=theme.sans(12), tone="muted") for state in _BAYS}
        self._outcome: Outcome | None = None
        self._selected: int | None = None
        self._panels = []
        for state, bay in self.bays.items():
            heading = row(
                Text(bay.accessibleName(), theme.sans(bold=True)), None, self._counts[state]
            )
            heading.setContentsMargins(4, 2, 4, 0)
            self._panels.append(panel(column(heading, bay, margin=5)))
            self._panels[-1].setParent(self)
            bay.clicked.connect(self._clicked)
            bay.menu_requested.connect(self._menu)
        self.setMinimumSize(self.ROW_WIDTH // 2, 4 * _PITCH)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_strips(
        self, outcome: Outcome | None, strips: Iterable[Strip], selected: int | None
    ) -> None:
        self._outcome, self._selected = outcome, selected
        ordered = sorted(strips, key=lambda strip: strip.order)
        for state, bay in self.bays.items():
            bay.show_strips([strip for strip in ordered if strip.bay is state], selected)
            self._counts[state].say(str(len(bay.strips) or ""))

    def resizeEvent(self, event: QResizeEvent) -> None:
        width, height = self.width() + _GAP, self.height() + _GAP
        if self.width() >= self.ROW_WIDTH:
            areas = [(number * width // 4, 0, width // 4, height) for number in range(4)]
        else:
            areas = []
            for left, share in zip((0, width // 2), _UPPER_SHARES, strict=True):
                upper = round(height * share)
                areas += [(left, 0, width // 2, upper), (left, upper, width // 2, height - upper)]
        for each, (left, top, across, down) in zip(self._panels, areas, strict=True):
            each.setGeometry(left, top, across - _GAP, down - _GAP)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        filled = [[s.flight_id for s in bay.strips] for bay in self.bays.values() if bay.strips]
        if not filled or key not in _ALONG | _ACROSS:
            event.ignore()
            return
        bay, place = 0, 0
        for number, ids in enumerate(filled):
            if self._selected in ids:
                bay = max(0, min(number + _ACROSS.get(key, 0), len(filled) - 1))
                place = ids.index(self._selected) + _ALONG.get(key, 0)
        self.selected.emit(filled[bay][max(0, min(place, len(filled[bay]) - 1))])

    def _clicked(self, flight_id: int, command: str) -> None:
        self.setFocus()
        self.selected.emit(flight_id)
        if command:
            self.commanded.emit(command)

    def _menu(self, flight_id: int, at: QPoint) -> None:
        if self._outcome:
            self.menu_requested.emit(self._outcome.scenario.by_id.get(flight_id), None, at)

    def _explain(self, flight_id: int) -> list[str]:
        flight = self._outcome.scenario.by_id.get(flight_id) if self._outcome else None
        if self._outcome is None or flight is None:
            return []
        return describe(self._outcome.scenario, flight, self._outcome.plan.by_id.get(flight_id))
