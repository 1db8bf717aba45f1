"""Working the console as a person would: by events sent to its window."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox

from dman_gui.model.choices import Ladder, LadderKind, Swap
from dman_gui.model.times import hhmmss
from dman_gui.ui.common.form import Form
from tests.support.building import at
from tests.support.strips import click_strip, find_strip

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


class Controller:
    def __init__(self, console, wait_until):
        self.console, self.wait_until = console, wait_until
        self.editor, self.timeline = console.session.editor, console.timeline

    @property
    def plan(self):
        self.settle()
        return self.editor.shown.plan

    @property
    def message(self):
        self.settle()
        return self.console.status.text()

    def settle(self):
        self.wait_until(lambda: not (self.editor.busy or self.console.dragging.dropping))

    def id(self, callsign):
        return next(f.id for f in self.editor.scenario.flights if f.callsign == callsign)

    def flight(self, callsign):
        return self.editor.scenario.by_id[self.id(callsign)]

    def planned(self, callsign):
        return self.plan.by_id[self.id(callsign)]

    def ttot(self, callsign):
        return hhmmss(self.planned(callsign).ttot)

    def listed(self, column=0):
        model = self.console.side.departures.table.model()
        return [model.index(row, column).data() for row in range(model.rowCount())]

    def ladder(self, callsign, fix=False):
        planned = self.planned(callsign)
        if fix:
            return Ladder(LadderKind.FIX, planned.flight.fix)
        return Ladder(LadderKind.RUNWAY, planned.runway)

    def label(self, callsign, fix=False):
        ladder = self.ladder(callsign, fix)
        return self.timeline.frame.label_of(ladder, self.id(callsign)).rect

    def at(self, callsign, fix=False):
        return self.label(callsign, fix).center().toPoint()

    def on_runway(self, name, time):
        frame = self.timeline.frame
        column = frame.ladders[Ladder(LadderKind.RUNWAY, name)].column
        return QPoint(int(column.label_left) + 30, int(frame.scale.y(time)))

    def press(self, point):
        QTest.mousePress(self.console.windowHandle(), LEFT, PLAIN, self._in_window(point))

    def move(self, point):
        QTest.mouseMove(self.console.windowHandle(), self._in_window(point))

    def release(self, point):
        QTest.mouseRelease(self.console.windowHandle(), LEFT, PLAIN, self._in_window(point))

    def click(self, point):
        self.move(point)
        self.press(point)
        self.release(point)

    def double_click(self, point):
        QTest.mouseDClick(self.console.windowHandle(), LEFT, PLAIN, self._in_window(point))

    def carry(self, start, end):
        """Drag without letting go, and give the card once it has its verdict."""
        self.press(start)
        self.move((start + end) / 2)
        self.move(end)
        return self.card()

    def drag(self, start, end):
        card = self.carry(start, end)
        self.release(end)
        self.settle()
        return card

    def card(self):
        self.wait_until(lambda: self.timeline.drag.verdict is not None)
        return self.timeline.drag.card

    def marks(self):
        """The verdict on each other flight of the dragged ladder, by callsign, once all are in."""
        drag = self.timeline.drag
        swaps = {
            label.item.flight.callsign: Swap(drag.ladder, drag.flight_id, label.item.flight.id)
            for label in self.timeline.frame.ladders[drag.ladder].labels
            if label.item.flight.id != drag.flight_id
        }
        self.wait_until(lambda: set(swaps.values()) <= set(self.timeline.drag.verdicts))
        return {callsign: self.timeline.drag.verdicts[swap] for callsign, swap in swaps.items()}

    def keys(self, *names, modifier=PLAIN):
        for name in names:
            QTest.keyClick(self.console.windowHandle(), Qt.Key[f"Key_{name}"], modifier)

    def select(self, callsign):
        self.console.session.select(self.id(callsign))

    def choose(self, name):
        action = self.console.menus.actions[name]
        assert action.isEnabled(), f"{name} is disabled"
        action.trigger()

    @property
    def form(self):
        return next((form for form in self.console.findChildren(Form) if form.isVisible()), None)

    def fill(self, entries=None):
        """Fill in the open form and press Enter. Gives its complaint, or None if it closed."""
        form = self.form
        for name, value in (entries or {}).items():
            field = form.fields[name]
            if isinstance(field, QComboBox):
                field.setCurrentText(value)
            elif isinstance(value, set):
                for box in field.findChildren(QCheckBox):
                    box.setChecked(box.text() in value)
            else:
                field.clear()
                QTest.keyClicks(field, value)
        QTest.keyClick(form, Qt.Key.Key_Return)
        if form.isVisible():
            return form.problem.text()
        QApplication.processEvents()
        self.console.activateWindow()
        self.wait_until(self.console.isActiveWindow)
        self.settle()
        return None

    def at_time(self, clock):
        """Let the clock run on to a time of the test day."""
        self.settle()
        self.editor.tick(at(clock))
        self.settle()

    def strip(self, callsign):
        self.settle()
        return find_strip(self.console.side.board, callsign)[0]

    def click_strip(self, callsign, command=None):
        self.settle()
        click_strip(self.console.side.board, callsign, command)
        self.settle()

    def pixel(self, point):
        return self.timeline.viewport().grab().toImage().pixelColor(point)

    def _in_window(self, point):
        return self.timeline.viewport().mapTo(self.console, point)
