"""The switch for runway choice, and working out what the choice saves."""

import logging
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from dman_gui.live.events.conditions import SetSettings
from dman_gui.model.answers import RunwaySaving
from dman_gui.model.memory import Memory
from dman_gui.model.plan import Plan
from dman_gui.solver.queries.runway_saving import runway_saving
from dman_gui.ui.console.session import Session

_log = logging.getLogger(__name__)


class RunwayChoice(QObject):
    """Compares each new plan with the best one on the listed runways, in the background."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.saving: RunwaySaving | None = None
        """It outlasts a replan that only the clock has caused, so that the figure holds still."""
        self._session = session
        self._worker = session.worker("runway-saving")
        self._plan: Plan | None = None
        self._inputs: object = None
        session.changed.connect(self._compare)

    @property
    def is_on(self) -> bool:
        return self._session.scenario.settings.choose_runways

    @property
    def is_offered(self) -> bool:
        return self.is_on or len(self._session.scenario.airport.runways) > 1

    def toggle(self) -> None:
        settings = replace(self._session.scenario.settings, choose_runways=not self.is_on)
        self._session.do(SetSettings(settings))

    def _compare(self) -> None:
        outcome = self._session.current_outcome if self.is_on else None
        plan = outcome.plan if outcome else None
        inputs = replace(self._session.scenario, now=None, memory=Memory()) if self.is_on else None
        is_changed, self._inputs = inputs != self._inputs, inputs
        if is_changed or plan is not self._plan:
            self._plan = plan
            self._worker.cancel()
            if is_changed:
                self._take(None)
            if outcome:
                self._worker.submit(partial(runway_saving, outcome), self._take, self._failed)

    def _take(self, saving: RunwaySaving | None) -> None:
        self.saving = saving
        self.changed.emit()

    def _failed(self, error: Exception) -> None:
        _log.error("the comparison with the listed runways failed", exc_info=error)
        self._take(None)
