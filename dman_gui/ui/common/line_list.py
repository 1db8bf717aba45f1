"""A list of wrapped lines with coloured dots, for alerts, measures and notes."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from dman_gui.language import tr, worded
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.buttons import BUTTON_HEIGHT, Button, lay_out_buttons
from dman_gui.ui.common.tables import Index
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.wording import tip

_MOST_LINES = 1000
_TEXT_LEFT = 29
_PADDING = 14
_BUTTON_ROOM = BUTTON_HEIGHT + 6


class Line(NamedTuple):
    """One entry: what it is about, its text, the tone of its dot, and any buttons under it."""

    subject: object
    text: str
    tone: Tone
    buttons: tuple[Button, ...] = ()


class LineList(QListWidget):
    """Shows `Line`s, and a sentence in their place when there are none."""

    chosen = Signal(object)
    opened = Signal(object)
    menu_requested = Signal(object, object, QPoint)
    commanded = Signal(object, str)
    """A line's subject, and the command of the button that was clicked on it."""

    def __init__(self, name: str, when_empty: str) -> None:
        super().__init__()
        self._lines: list[Line] = []
        self._when_empty, self._theme = when_empty, theme.colours()
        self.setAccessibleName(name)
        self.setFont(theme.sans(12))
        self.setWordWrap(True)
        self.setItemDelegate(_RoomForButtons(self))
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
            shown.append(Line(None, more, "faint"))
        if shown == self._lines and self._theme is theme.colours():
            return
        subject, position = self.subject, self.verticalScrollBar().value()
        self.blockSignals(True)
        self.clear()
        self._lines, self._theme = shown, theme.colours()
        for line in shown:
            item = QListWidgetItem(_dot(self._theme, line.tone), worded(line.text), self)
            item.setToolTip(tip(*item.text().splitlines()))
            item.setData(Qt.ItemDataRole.UserRole, bool(line.buttons))
            if line.buttons:
                item.setTextAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
            if subject is not None and line.subject == subject:
                self.setCurrentItem(item)
        self.blockSignals(False)
        self.verticalScrollBar().setValue(position)

    def buttons(self, row: int) -> dict[Button, QRectF]:
        area = self.visualItemRect(self.item(row))
        top = area.bottom() - _BUTTON_ROOM + 1
        return lay_out_buttons(self._lines[row].buttons, area.left() + _TEXT_LEFT, top)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self.indexAt(event.position().toPoint()).row()
        if row >= 0 and event.button() == Qt.MouseButton.LeftButton:
            for button, area in self.buttons(row).items():
                if area.contains(event.position()):
                    self.commanded.emit(self._lines[row].subject, button.command)
                    return
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        # After a click on a button, another line may have moved under the pointer.
        if self.indexAt(event.position().toPoint()) in self.selectedIndexes():
            super().mouseDoubleClickEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        view = self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            if not self._lines:
                painter.setPen(theme.colours().muted)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(view.adjusted(30, 0, -30, 0), flags, self._when_empty)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for row in range(max(0, self.indexAt(view.topLeft()).row()), len(self._lines)):
                if self.visualItemRect(self.item(row)).top() > view.bottom():
                    break
                for button, area in self.buttons(row).items():
                    button.paint(painter, area)

    def _choose(self) -> None:
        self.chosen.emit(self.subject)

    def _open(self) -> None:
        self.opened.emit(self.subject)

    def _menu(self, point: QPoint) -> None:
        self.menu_requested.emit(self.subject, None, self.viewport().mapToGlobal(point))


class _RoomForButtons(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        extra = _BUTTON_ROOM if index.data(Qt.ItemDataRole.UserRole) else 0
        # Qt wraps the text without the style sheet's padding, and would then cut its last line.
        narrower = QStyleOptionViewItem(option)
        narrower.rect = option.rect.adjusted(0, 0, -_PADDING, 0)
        return super().sizeHint(narrower, index) + QSize(0, extra)


@cache
def _dot(colours: theme.Theme, tone: Tone) -> QIcon:
    colour = colours.of(tone)
    image = primitives.picture(32, 32, 1, lambda p: primitives.dot(p, 16, 16, colour, colour, 7))
    return QIcon(QPixmap.fromImage(image))


def note_lines(notes: Sequence[object], *, warning: bool = False) -> list[Line]:
    return [Line(None, str(note), "warning" if warning else "muted") for note in notes]
