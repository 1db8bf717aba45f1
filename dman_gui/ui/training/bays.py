"""The strip board: one bay for each state from the stand to the runway."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip, QWidget

from dman_gui.language import tr
from dman_gui.model.flight import FlightState
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.widgets import Text, column, panel, row
from dman_gui.ui.common.wording import tip
from dman_gui.ui.training import strips
from dman_gui.ui.training.strips import Strip

_PITCH = strips.HEIGHT + 4
_NARROWEST = 176
_GAP = 6
_BAYS = {
    FlightState.PLANNED: (tr("Pending"), tr("Nobody else is expected yet")),
    FlightState.READY: (tr("Ready"), tr("Nobody is calling")),
    FlightState.OFF_BLOCK: (tr("Taxiing"), tr("Nobody is moving")),
    FlightState.AT_RUNWAY: (tr("At the runway"), tr("Nobody is waiting")),
}
_ALONG = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
_ACROSS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class Bay(QAbstractScrollArea):
    clicked = Signal(str, object)
    """A callsign, and the verb of the button under the pointer or None."""

    def __init__(self, title: str, vacancy: str, explain: Callable[[str], list[str]]) -> None:
        super().__init__()
        self.strips: list[Strip] = []
        self._selected = ""
        self._vacancy, self._explain = vacancy, explain
        self.setAccessibleName(title)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(_NARROWEST, _PITCH)
        self.verticalScrollBar().setSingleStep(_PITCH // 3)

    def show_strips(self, shown: list[Strip], selected: str) -> None:
        if (shown, selected) != (self.strips, self._selected):
            newly = selected != self._selected
            self.strips, self._selected = shown, selected
            self._fit()
            if newly:
                self._reveal(selected)
            self.viewport().update()

    def area(self, place: int) -> QRectF:
        top = place * _PITCH - self.verticalScrollBar().value()
        return QRectF(0, top, self.viewport().width(), strips.HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, view = theme.colours(), self.viewport()
        with QPainter(view) as painter:
            painter.fillRect(event.rect(), colours.panel)
            if not self.strips:
                font = theme.sans(11)
                primitives.write(
                    painter, self.area(0), self._vacancy, font, colours.faint, primitives.CENTRE
                )
            for place, strip in enumerate(self.strips):
                if (area := self.area(place)).intersects(view.rect()):
                    selected, ratio = strip.callsign == self._selected, view.devicePixelRatioF()
                    image = strips.picture(strip, view.width(), ratio, selected, colours)
                    painter.drawImage(area.topLeft(), image)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if (place := self._place_at(point)) is not None:
            strip = self.strips[place]
            areas = strips.buttons(strip, self.area(place)).items()
            verb = next((verb for verb, area in areas if area.contains(point)), None)
            left = event.button() == Qt.MouseButton.LeftButton
            self.clicked.emit(strip.callsign, verb if left else None)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The second click would land on the strip that has moved up, and start that too."""

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            place = self._place_at(QPointF(event.pos()))
            lines = [] if place is None else self._explain(self.strips[place].callsign)
            QToolTip.showText(event.globalPos(), tip(*lines), self)
            return True
        return super().viewportEvent(event)

    def _place_at(self, point: QPointF) -> int | None:
        return next((n for n in range(len(self.strips)) if self.area(n).contains(point)), None)

    def _fit(self) -> None:
        bar, height = self.verticalScrollBar(), self.viewport().height()
        bar.setRange(0, max(0, len(self.strips) * _PITCH - height))
        bar.setPageStep(height)

    def _reveal(self, callsign: str) -> None:
        bar = self.verticalScrollBar()
        for place, strip in enumerate(self.strips):
            if strip.callsign == callsign:
                least = (place + 1) * _PITCH - bar.pageStep()
                bar.setValue(min(max(bar.value(), least), place * _PITCH))


class Board(QWidget):
    ROW_WIDTH = 4 * (_NARROWEST + 10) + 3 * _GAP
    """Any narrower, and the bays stand two by two."""

    clicked = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.bays = {state: Bay(*texts, self._explain) for state, texts in _BAYS.items()}
        self._counts = {state: Text(font=theme.sans(12), tone="muted") for state in _BAYS}
        self._run: Simulation | None = None
        self._selected = ""
        self._panels = []
        for state, bay in self.bays.items():
            heading = row(Text(_BAYS[state][0], theme.sans(bold=True)), None, self._counts[state])
            heading.setContentsMargins(4, 2, 4, 0)
            self._panels.append(panel(column(heading, bay, margin=5)))
            self._panels[-1].setParent(self)
            bay.clicked.connect(self.clicked)
        self.setMinimumSize(self.ROW_WIDTH // 2, 4 * _PITCH)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_run(self, run: Simulation | None, selected: str, *, live: bool) -> None:
        self._run, self._selected = run, selected
        made = [strips.strip_of(run, a, live=live) for a in run.aircraft.values()] if run else []
        made.sort(key=lambda strip: strip.time)
        for state, bay in self.bays.items():
            bay.show_strips([strip for strip in made if strip.bay is state], selected)
            self._counts[state].say(str(len(bay.strips) or ""))

    def resizeEvent(self, event: QResizeEvent) -> None:
        across, down = (4, 1) if self.width() >= self.ROW_WIDTH else (2, 2)
        width, height = (self.width() + _GAP) // across, (self.height() + _GAP) // down
        for number, each in enumerate(self._panels):
            left, top = number % across * width, number // across * height
            each.setGeometry(left, top, width - _GAP, height - _GAP)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        filled = [[s.callsign for s in bay.strips] for bay in self.bays.values() if bay.strips]
        if not filled or key not in _ALONG | _ACROSS:
            event.ignore()
            return
        bay, place = 0, 0
        for number, names in enumerate(filled):
            if self._selected in names:
                bay = max(0, min(number + _ACROSS.get(key, 0), len(filled) - 1))
                place = names.index(self._selected) + _ALONG.get(key, 0)
        self.clicked.emit(filled[bay][max(0, min(place, len(filled[bay]) - 1))], None)

    def _explain(self, callsign: str) -> list[str]:
        return strips.explain(self._run, self._run.aircraft[callsign]) if self._run else []
