"""An editor without Qt, whose results are delivered when the test asks."""

from queue import SimpleQueue

from dman_gui.live.editor import Editor
from dman_gui.model.day import Day


class Desk:
    def __init__(self, scenario, autosave=None):
        self._posted = SimpleQueue()
        self.editor = Editor(Day.of(scenario), self._posted.put, autosave)

    def deliver(self):
        self._posted.get(timeout=300)()

    def settle(self):
        """Wait until every branch has its plan, and return what is shown."""
        while None in self.editor.branches.values():
            self.deliver()
            assert not any("No new plan" in alert.text for alert in self.editor.alerts), (
                self.editor.alerts
            )
        return self.editor.shown
