"""Opening the training window, by itself or from the console."""

from dman_gui.model.scenario import Scenario
from dman_gui.solver import warmup
from dman_gui.ui.common.application import run_window
from dman_gui.ui.training.opening import read
from dman_gui.ui.training.window import TrainingWindow

_open: list[TrainingWindow] = []
"""The window has no parent, so that it outlives the console that opened it."""


def run(name: str | None = None) -> int:
    """Show the exercises, or the named exercise or recording. Bad input raises `InputError`."""
    opened = None if name is None else read(name)

    def open_window() -> TrainingWindow:
        window = show_training()
        if opened is not None:
            window.flow.present(opened)
        return window

    status = run_window(open_window)
    warmup.abandon()
    return status


def show_training(scenario: Scenario | None = None) -> TrainingWindow:
    """Bring up the one training window, with `scenario` as an exercise if that is given."""
    for closed in [window for window in _open if not window.isVisible()]:
        _open.remove(closed)
        closed.deleteLater()
    if not _open:
        _open.append(TrainingWindow())
    window = _open[0]
    window.show()
    window.raise_()
    window.activateWindow()
    if scenario is not None:
        window.flow.present(scenario)
    return window
