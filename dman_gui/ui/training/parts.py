"""Small pieces that the training pages share."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QLayout, QScrollArea, QToolButton, QWidget

from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import Text, button


def caption(text: str) -> Text:
    return Text(text.upper(), theme.sans(10, bold=True), "muted")


def main_button(action: QAction) -> QToolButton:
    """The one that a page leads to."""
    result = button(action)
    result.setObjectName("main")
    result.setFont(theme.sans(bold=True))
    return result


def scrolling(layout: QLayout) -> QScrollArea:
    content = QWidget()
    content.setLayout(layout)
    area = QScrollArea()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidgetResizable(True)
    area.setWidget(content)
    return area
