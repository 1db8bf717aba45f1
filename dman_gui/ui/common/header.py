"""The parts of a window's top bar: its title, and its figures."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from dman_gui.ui.common import theme
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import ElidedText, Text, column, row
from dman_gui.ui.common.wording import tip


class Title(QWidget):
    """A name over a smaller line. Its width is fixed, so that no text moves the buttons by it."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.name = ElidedText(font=theme.sans(17, bold=True))
        self.detail = ElidedText(font=theme.sans(11), tone="muted")
        self.setLayout(column(self.name, self.detail, spacing=0))
        self.setFixedWidth(width)

    def say(self, name: str, detail: str, tone: Tone = "muted", *explanation: str) -> None:
        self.name.say(name)
        self.detail.say(detail, tone)
        self.setToolTip(tip(name, detail, *explanation))


class Figure(QWidget):
    """A caption over a value, with a button on either side if it is given two.

    It starts as wide as the text `usual` and never narrows, so that the header holds still.
    """

    def __init__(self, caption: str, usual: str, *steps: QWidget) -> None:
        super().__init__()
        self.value = Text("–", theme.sans(17, bold=True))
        self.value.setFixedSize(self.value.fontMetrics().horizontalAdvance(usual) + 2, 24)
        line = row(*steps[:1], self.value, *steps[1:], None, spacing=2)
        if steps:
            self.value.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(None, Text(caption, theme.sans(10), "muted"), line, spacing=0))

    def say(self, text: str, tone: Tone = "", *explanation: str) -> None:
        self.value.say(text, tone)
        width = self.value.fontMetrics().horizontalAdvance(text) + 2
        self.value.setFixedWidth(max(width, self.value.width()))
        self.setToolTip(tip(*explanation))
