"""Making the drop that the controller has chosen, if the rules and the mode allow it."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QDeadlineTimer, QObject, Qt, Signal

from dman_gui.language import tr, worded
from dman_gui.live.events.flights import ReleaseChoices
from dman_gui.model.answers import Outcome, Verdict
from dman_gui.model.choices import Move
from dman_gui.solver.stop import Stop
from dman_gui.ui.console.session import Session
from dman_gui.ui.timeline.cards import cost_text, move_name, objection, other_runways_text
from dman_gui.ui.timeline.gestures import Gestures
from dman_gui.ui.timeline.previews import DropPreviews, Evaluation
from dman_gui.ui.timeline.scene import Drag
from dman_gui.ui.timeline.view import Timeline

if TYPE_CHECKING:
    from dman_gui.solver.queries.moves import MoveEvaluator

_REACTION_MS = 400
"""A drop this soon after the times changed was aimed at the old ones."""


class _Basis:
    """The plan against which drops are evaluated and made."""

    def __init__(self, outcome: Outcome, what_if: bool) -> None:
        self.outcome, self.what_if = outcome, what_if
        self.evaluation = Evaluation(outcome.plan, self._evaluate, what_if)

    @cached_property
    def _evaluator(self) -> "MoveEvaluator":
        # Imported on the worker's thread, where loading Numba holds nothing up.
        from dman_gui.solver.queries.moves import MoveEvaluator

        return MoveEvaluator(self.outcome)

    def drop(self, move: Move, stop: Stop) -> tuple[Verdict, Outcome | None]:
        """No outcome if the drop is not accepted."""
        verdict = self._evaluate(move, stop)
        refused = objection(verdict, self.what_if)
        return verdict, None if refused else self._evaluator.drop(verdict, stop)

    def _evaluate(self, move: Move, stop: Stop) -> Verdict:
        return self._evaluator.evaluate(move, what_if=self.what_if, stop=stop)


class Dragging(QObject):
    """Connects the timeline's drags to the session."""

    accepted = Signal()

    def __init__(self, session: Session, timeline: Timeline, gestures: Gestures) -> None:
        super().__init__(session)
        self.what_if = False
        self.dropping = False
        self._session, self._timeline = session, timeline
        self._previews = DropPreviews(timeline, gestures, session.threads, self._evaluation)
        self._basis: _Basis | None = None
        self._times_changed: QDeadlineTimer | None = None
        """Set when the times change during a drag."""
        gestures.drag_changed.connect(self._drag_changed)
        gestures.picked_up.connect(self._picked_up)
        gestures.dropped.connect(self._drop)
        session.changed.connect(self._previews.refresh, Qt.ConnectionType.QueuedConnection)

    def allow_what_ifs(self, allowed: bool) -> None:
        self.what_if = allowed
        self._previews.refresh()

    def _picked_up(self) -> None:
        self._times_changed = None
        if self._basis and self._basis.outcome != self._session.current_outcome:
            self._basis = None
        tip = tr("Drop on a flight to swap, or into a gap to move. Esc puts it back.")
        self._session.said.emit(tip, "muted")

    def _drag_changed(self) -> None:
        if self._timeline.drag is None:
            self._session.said.emit("", "")

    def _evaluation(self) -> Evaluation | None:
        # The previews share the worker with a drop, and would cancel it.
        basis = None if self.dropping else self._current_basis()
        return basis.evaluation if basis else None

    def _current_basis(self) -> _Basis | None:
        """None while the plan on screen is about to be replaced."""
        outcome, old = self._session.current_outcome, self._basis
        if outcome is None:
            return None
        if old is None or old.outcome.plan is not outcome.plan or old.what_if != self.what_if:
            if old and self._timeline.drag and _times(old.outcome) != _times(outcome):
                self._times_changed = QDeadlineTimer(_REACTION_MS)
            self._basis = _Basis(outcome, self.what_if)
        return self._basis

    def _drop(self, drag: Drag) -> None:
        basis, changed = self._basis, self._times_changed
        unseen = changed and (drag.verdict is None or not changed.hasExpired())
        if drag.aim is None or basis is None or basis is not self._current_basis() or unseen:
            self._say_stale()
            return
        self.dropping = True
        self._previews.worker.submit(
            partial(basis.drop, drag.aim), partial(self._dropped, basis), self._failed
        )

    def _dropped(self, basis: _Basis, result: tuple[Verdict, Outcome | None]) -> None:
        self.dropping = False
        verdict, outcome = result
        name = move_name(basis.outcome.plan, verdict.move)
        if outcome is None:
            text = tr("Not done: {why}").format(why=objection(verdict, basis.what_if))
            self._session.said.emit(text, "bad")
            if verdict.blocking_choices:
                release = partial(self._session.do, ReleaseChoices(verdict.blocking_choices))
                self._session.offered.emit(tr("Release the choice"), release)
        elif self._session.editor.accept(name, basis.outcome, outcome):
            text = tr("{move}. {cost}").format(move=worded(name), cost=cost_text(verdict))
            others = other_runways_text(basis.outcome.plan, verdict)
            costly = verdict.cost_s > 0 or verdict.reason
            self._session.said.emit(f"{text} {others}".strip(), "warning" if costly else "good")
            self.accepted.emit()
        else:
            self._say_stale()
        self._previews.refresh()

    def _say_stale(self) -> None:
        self._session.said.emit(tr("Not done: the plan changed under the drop. Try again."), "bad")

    def _failed(self, error: Exception) -> None:
        self.dropping = False
        self._session.threads.report_error(error)


def _times(outcome: Outcome) -> dict[int, tuple[int, str]]:
    return {p.flight.id: (p.ttot, p.runway) for p in outcome.plan.flights}
