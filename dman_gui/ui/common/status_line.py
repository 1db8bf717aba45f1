"""The line at the foot of a window that says what has just happened."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QToolButton, QWidget

from dman_gui.ui.common import theme
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import ElidedText, row
from dman_gui.ui.common.wording import menu_text, tip

_SHOWN_MS = 15_000


class StatusLine(QWidget):
    """A passing message. It may offer a remedy, which goes when the message does."""

    def __init__(self) -> None:
        super().__init__()
        self.label = ElidedText(font=theme.sans(12), tone="muted")
        self.remedy = QToolButton(autoRaise=True)
        self.remedy.setFont(theme.sans(12, bold=True))
        self.remedy.setProperty("tone", "accent")
        self.remedy.clicked.connect(self._apply_remedy)
        self._run_remedy: Callable[[], object] | None = None
        self._timer = QTimer(self, interval=_SHOWN_MS, singleShot=True)
        self._timer.timeout.connect(self.clear)
        layout = row(self.label, self.remedy, None)
        layout.setContentsMargins(12, 0, 0, 0)
        self.setLayout(layout)
        self.clear()

    def text(self) -> str:
        return self.label.text()

    def say(self, text: str, tone: Tone = "bad") -> None:
        self.label.say(text, tone if text else None)
        self.label.setToolTip(tip(text))
        self.remedy.hide()
        self._timer.start()

    def offer(self, text: str, remedy: Callable[[], object]) -> None:
        """Add a button to the message that is shown."""
        self._run_remedy = remedy
        self.remedy.setText(menu_text(text))
        self.remedy.show()

    def clear(self) -> None:
        self.say("")

    def _apply_remedy(self) -> None:
        self.clear()
        if self._run_remedy:
            self._run_remedy()
