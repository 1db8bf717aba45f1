"""Playing and pausing a day's clock at a chosen speed, and the controls for that."""

import math
from collections.abc import Callable
from time import monotonic

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QWidget

from dman_gui.language import tr
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import button, row

SPEEDS = (1, 2, 5, 10, 20, 30, 60)

_TICK_MS = 50


class Clock(QObject):
    """Turns real time into whole seconds of the day. It does not know what time it is."""

    changed = Signal()
    ticked = Signal(int)
    """How many seconds have passed."""

    def __init__(
        self,
        parent: QObject,
        is_ready: Callable[[], object],
        speed: int = 1,
        longest_lag_s: float = math.inf,
    ) -> None:
        """Time that passes while the day is not ready is made up later, up to `longest_lag_s`."""
        super().__init__(parent)
        self.speed = speed
        self.frozen = False
        """While this is set, no time passes."""
        self._is_ready, self._longest_lag_s = is_ready, longest_lag_s
        self._owed_s = self._last_tick = 0.0
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    @property
    def ahead_s(self) -> float:
        """The time that has passed since the last whole second, for what is to move smoothly."""
        if self.frozen or not self.playing:
            return 0
        return min(self._owed_s + (monotonic() - self._last_tick) * self.speed, 1 + self.speed / 10)

    def play(self) -> None:
        self._owed_s, self._last_tick = 0.0, monotonic()
        self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def set_speed(self, speed: int) -> None:
        self.speed = speed
        self.changed.emit()

    def change_speed(self, steps: int) -> None:
        self.set_speed(SPEEDS[max(0, min(SPEEDS.index(self.speed) + steps, len(SPEEDS) - 1))])

    def _tick(self) -> None:
        before, self._last_tick = self._last_tick, monotonic()
        if self.frozen:
            return
        owed_s = self._owed_s + (self._last_tick - before) * self.speed
        self._owed_s = min(owed_s, 1 + self._longest_lag_s * self.speed)
        if self._owed_s >= 1 and self._is_ready():
            seconds, self._owed_s = divmod(self._owed_s, 1)
            self.ticked.emit(int(seconds))


class ClockControls(QWidget):
    """The play button and the choice of speed, with any other buttons between them."""

    def __init__(self, clock: Clock, play: QAction, *others: QWidget) -> None:
        super().__init__()
        self._clock, self._play = clock, play
        self.speed = QComboBox()
        self.speed.addItems([f"{speed}×" for speed in SPEEDS])
        self.speed.setAccessibleName(tr("Speed"))
        self.speed.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.speed.activated.connect(self._choose_speed)
        self.play = button(play)
        self.setLayout(row(self.play, *others, self.speed, spacing=4))
        clock.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        playing = self._clock.playing
        self._play.setIcon(theme.icon("pause" if playing else "play"))
        self._play.setIconText(tr("Pause") if playing else tr("Play"))
        self.speed.setCurrentIndex(SPEEDS.index(self._clock.speed))

    def _choose_speed(self, index: int) -> None:
        self._clock.set_speed(SPEEDS[index])
