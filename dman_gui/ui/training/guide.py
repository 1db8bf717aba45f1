"""Help during a run: how to work the position, and the briefing again."""

from PySide6.QtWidgets import QWidget

from dman_gui.language import N_, tr, worded
from dman_gui.ui.common.widgets import ask
from dman_gui.ui.training.lobby import flowed
from dman_gui.ui.training.runner import Runner

_PARAGRAPHS = (
    N_(
        "Strips move from left to right. Start a ready flight at its TSAT, its target start-up "
        "time. Clear it at its TTOT, its target take-off time. A green edge marks what is due."
    ),
    N_(
        "The ladder shows the take-off sequence, with the future at the top. Drag a flight onto "
        "another to swap them, or into a gap to move it. The TSATs follow."
    ),
    N_(
        "Waiting costs points, and waiting with engines running costs three times as much. "
        "A clearance that would break a separation is stopped, and costs 5 points."
    ),
    N_(
        "Space plays and pauses. N skips to what is due next, and Enter does it. The arrow keys "
        "select a strip: S starts it, H holds it, C clears it, and E and L move it one place "
        "earlier or later."
    ),
)


def show_guide(parent: QWidget) -> None:
    ask(parent, tr("How to work the position"), "\n\n".join(map(tr, _PARAGRAPHS)), tr("Close"))


def show_briefing(parent: QWidget, runner: Runner) -> None:
    if run := runner.shown:
        runner.pause()
        text = flowed(run.exercise.briefing) or tr("This exercise has no briefing.")
        ask(parent, worded(run.exercise.title), text, tr("Close"))
