"""Judging a held flight's drops in the background, and making the one that is chosen."""

import logging
from dataclasses import replace
from functools import cached_property, partial
from time import monotonic
from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtCore import QDeadlineTimer, QObject, Qt, Signal

from dman_gui.language import tr
from dman_gui.model.answers import Outcome, Verdict
from dman_gui.model.choices import Move, Swap
from dman_gui.solver.stop import Stop
from dman_gui.ui.console.session import Session
from dman_gui.ui.timeline.cards import card_for, move_name, objection
from dman_gui.ui.timeline.gestures import Gestures
from dman_gui.ui.timeline.scene import Hold
from dman_gui.ui.timeline.view import Timeline

if TYPE_CHECKING:
    from dman_gui.solver.queries.moves import MoveEvaluator

_log = logging.getLogger(__name__)

_BATCH_S = 0.04
_REACTION_MS = 400
"""A drop this soon after the times changed was aimed at the old ones."""


class _Basis:
    """A plan with the verdicts on it so far."""

    def __init__(self, outcome: Outcome, what_if: bool) -> None:
        self.outcome, self.what_if = outcome, what_if
        self.verdicts: dict[Move, Verdict] = {}

    @cached_property
    def judge(self) -> "MoveEvaluator":
        """For the worker only, where importing Numba holds nothing up."""
        from dman_gui.solver.queries.moves import MoveEvaluator

        return MoveEvaluator(self.outcome)

    def verdict_on(self, move: Move, stop: Stop) -> Verdict:
        stop.raise_if_cancelled()
        return self.judge.judge(move, what_if=self.what_if, stop=stop)


_Judged: TypeAlias = tuple[_Basis, list[Verdict]]


class Dragging(QObject):
    accepted = Signal()

    def __init__(self, session: Session, timeline: Timeline, gestures: Gestures) -> None:
        super().__init__(session)
        self.what_if = False
        self.dropping = False
        self._session, self._timeline = session, timeline
        self._worker = session.worker("judge")
        self._basis: _Basis | None = None
        self._asked: list[Move] = []
        self._overtaken: QDeadlineTimer | None = None
        """Set when the times change under a held flight."""
        gestures.hold_changed.connect(self._hold_changed)
        gestures.picked_up.connect(self._picked_up)
        gestures.dropped.connect(self._drop)
        timeline.view_changed.connect(self._ask)
        session.changed.connect(self._ask, Qt.ConnectionType.QueuedConnection)

    def allow_what_ifs(self, allowed: bool) -> None:
        self.what_if = allowed
        self._ask()

    def _picked_up(self) -> None:
        self._overtaken = None
        if self._basis and self._basis.outcome != self._session.current_outcome:
            self._basis = None
        tip = tr("Drop on a flight to swap, or into a gap to move. Esc puts it back.")
        self._session.said.emit(tip, "muted")

    def _hold_changed(self) -> None:
        if self._timeline.hold is None:
            self._session.said.emit("", "")
        self._ask()

    def _current_basis(self) -> _Basis | None:
        """None while the plan on screen is about to be replaced."""
        outcome, old = self._session.current_outcome, self._basis
        if outcome is None:
            return None
        if old is None or old.outcome.plan is not outcome.plan or old.what_if != self.what_if:
            if old and self._timeline.hold and _times(old.outcome) != _times(outcome):
                self._overtaken = QDeadlineTimer(_REACTION_MS)
            self._basis, self._asked = _Basis(outcome, self.what_if), []
        return self._basis

    def _ask(self) -> None:
        """The drop aimed at goes first, then the swaps in view from the nearest outwards."""
        hold = self._timeline.hold
        if hold is None:
            return
        basis = self._current_basis()
        self._show()
        if basis is None or self.dropping:
            return
        moves = dict.fromkeys([*([hold.aim] if hold.aim else []), *self._swaps_in_view(hold)])
        wanted = [move for move in moves if move not in basis.verdicts]
        waiting = [move for move in self._asked if move not in basis.verdicts]
        if wanted and wanted != waiting:
            self._asked = wanted
            self._worker.submit(partial(self._judge, basis, wanted), self._note, self._failed)

    def _swaps_in_view(self, hold: Hold) -> list[Swap]:
        frame = self._timeline.frame
        if frame is None or hold.ladder not in frame.ladders:
            return []
        ttot = frame.scene.outcome.plan.by_id[hold.flight_id].ttot
        flights = (label.item for label in frame.ladders[hold.ladder].labels)
        nearest = sorted(flights, key=lambda planned: abs(planned.ttot - ttot))
        ids = (planned.flight.id for planned in nearest)
        return [Swap(hold.ladder, hold.flight_id, i) for i in ids if i != hold.flight_id]

    def _judge(self, basis: _Basis, moves: list[Move], stop: Stop) -> _Judged:
        """Verdicts go out in batches: each report costs a frame, and the search its turn."""
        batch: list[Verdict] = []
        reported_at = monotonic()
        for move in moves:
            batch.append(basis.verdict_on(move, stop))
            if monotonic() - reported_at > _BATCH_S:
                self._worker.report(stop, self._note, (basis, batch))
                batch, reported_at = [], monotonic()
        return basis, batch

    def _note(self, judged: _Judged) -> None:
        basis, verdicts = judged
        basis.verdicts.update((verdict.move, verdict) for verdict in verdicts)
        self._show()

    def _show(self) -> None:
        hold, scene = self._timeline.hold, self._timeline.scene
        if hold is None or scene is None:
            return
        basis = self._current_basis()
        verdicts = (
            dict(basis.verdicts) if basis and basis.outcome.plan is scene.outcome.plan else {}
        )
        aim = hold.aim
        card = card_for(scene.outcome.plan, aim, verdicts.get(aim), self.what_if) if aim else None
        self._timeline.set_hold(replace(hold, verdicts=verdicts, card=card))

    def _drop(self, hold: Hold) -> None:
        basis, move = self._basis, hold.aim
        unseen = self._overtaken and (hold.verdict is None or not self._overtaken.hasExpired())
        if move is None or basis is None or basis is not self._current_basis() or unseen:
            self._say_stale()
            return

        def work_out(stop: Stop) -> tuple[Verdict, Outcome | None]:
            verdict = basis.verdict_on(move, stop)
            refused = objection(verdict, basis.what_if)
            return verdict, None if refused else basis.judge.drop(verdict, stop)

        self.dropping, self._asked = True, []
        self._worker.submit(work_out, partial(self._dropped, basis), self._failed)

    def _dropped(self, basis: _Basis, result: tuple[Verdict, Outcome | None]) -> None:
        self.dropping = False
        verdict, outcome = result
        name = move_name(basis.outcome.plan, verdict.move)
        if outcome is None:
            text = tr("Not done: {why}").format(why=objection(verdict, basis.what_if))
            self._session.said.emit(text, "bad")
        elif self._session.editor.accept(name, basis.outcome, outcome):
            judgement = card_for(basis.outcome.plan, verdict.move, verdict, basis.what_if).lines[-1]
            costly = verdict.cost_s > 0 or verdict.reason
            self._session.said.emit(f"{name}. {judgement}", "warning" if costly else "good")
            self.accepted.emit()
        else:
            self._say_stale()
        self._ask()

    def _say_stale(self) -> None:
        self._session.said.emit(tr("Not done: the plan changed under the drop. Try again."), "bad")

    def _failed(self, error: Exception) -> None:
        _log.error("judging a drop failed", exc_info=error)
        self.dropping = False
        self._session.said.emit(tr("Not done: {why}").format(why=error), "bad")


def _times(outcome: Outcome) -> dict[int, tuple[int, str]]:
    return {p.flight.id: (p.ttot, p.runway) for p in outcome.plan.flights}
