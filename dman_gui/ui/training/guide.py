"""A page of help on the working position."""

from PySide6.QtWidgets import QWidget

from dman_gui.language import tr
from dman_gui.ui.common.widgets import ask

_PARAGRAPHS = (
    tr(
        "Strips move from left to right. Start a ready flight at its TSAT, its target start-up "
        "time. Clear it at its TTOT, its target take-off time. A green edge marks what is due."
    ),
    tr(
        "The ladder shows the take-off sequence, with the future at the top. Drag a flight onto "
        "another to swap them, or into a gap to move it. The TSATs follow."
    ),
    tr(
        "Waiting costs points, and waiting with engines running costs three times as much. "
        "A clearance that would break a separation is stopped, and costs 5 points."
    ),
    tr(
        "Space plays and pauses. N skips to what is due next. The arrow keys select a strip, and "
        "Enter starts or clears it. H holds it. E and L move it one place earlier or later."
    ),
)


def show_guide(parent: QWidget) -> None:
    ask(parent, tr("How to work the position"), "\n\n".join(_PARAGRAPHS), tr("Close"))
