"""Working out, in the background, what each drop of the dragged flight would do."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from time import monotonic
from typing import TypeAlias

from PySide6.QtCore import QObject

from dman_gui.model.answers import Verdict
from dman_gui.model.choices import Insert, Move, Swap
from dman_gui.model.plan import Plan
from dman_gui.solver.stop import Stop
from dman_gui.ui.common.threads import Threads
from dman_gui.ui.timeline.cards import card_for
from dman_gui.ui.timeline.frame import ttot_of
from dman_gui.ui.timeline.gestures import Gestures
from dman_gui.ui.timeline.scene import Drag
from dman_gui.ui.timeline.view import Timeline

_BATCH_S = 0.04


@dataclass(eq=False)
class Evaluation:
    """How to evaluate the moves in one plan, and the verdicts that are known so far."""

    plan: Plan
    evaluate: Callable[[Move, Stop], Verdict]
    """Called only on the worker's thread."""
    what_if: bool
    """Whether a costly drop is accepted."""
    marks: bool = True
    """Whether every swap in view is marked, and not only the drop that is aimed at."""
    verdicts: dict[Move, Verdict] = field(default_factory=dict)


_Batch: TypeAlias = tuple[Evaluation, list[Verdict]]


class DropPreviews(QObject):
    """Keeps the marks and the card of the timeline's drag up to date."""

    def __init__(
        self,
        timeline: Timeline,
        gestures: Gestures,
        threads: Threads,
        current: Callable[[], Evaluation | None],
    ) -> None:
        """`current` gives None while the plan on screen cannot be evaluated."""
        super().__init__(gestures)
        self.worker = threads.worker("previews")
        self._timeline, self._threads, self._current = timeline, threads, current
        self._asked: tuple[Evaluation | None, list[Move]] = (None, [])
        gestures.drag_changed.connect(self.refresh)
        timeline.view_changed.connect(self.refresh)

    def refresh(self) -> None:
        """Asks first for the drop that is aimed at, then for the marks from the nearest on."""
        drag = self._timeline.drag
        if drag is None:
            if self._asked[1]:
                # Pricing another runway takes a whole search, which nobody now waits for.
                self.worker.cancel()
            self._asked = (None, [])
            return
        evaluation = self._current()
        self._show()
        if evaluation is None:
            return
        moves = [drag.aim] if drag.aim else []
        moves += self._moves_in_view(drag) if evaluation.marks else []
        wanted = [move for move in dict.fromkeys(moves) if move not in evaluation.verdicts]
        under_way = [move for move in self._asked[1] if move not in evaluation.verdicts]
        if wanted and (evaluation, wanted) != (self._asked[0], under_way):
            self._asked = (evaluation, wanted)
            job = partial(self._evaluate, evaluation, wanted)
            self.worker.submit(job, self._take, self._threads.report_error)

    def _moves_in_view(self, drag: Drag) -> Iterator[Move]:
        frame = self._timeline.frame
        if frame is None:
            return
        flight_id = drag.flight_id
        ttot = frame.scene.outcome.plan.by_id[flight_id].ttot
        own = [frame.ladders[drag.ladder]] if drag.ladder in frame.ladders else []
        for placed in (*own, *frame.runways_to_price(drag)):
            ladder, flights = placed.column.ladder, (label.item for label in placed.labels)
            nearest = sorted(flights, key=lambda planned: abs(planned.ttot - ttot))
            ids = (planned.flight.id for planned in nearest)
            yield from (Swap(ladder, flight_id, i) for i in ids if i != flight_id)
            if ladder != drag.ladder:
                # No label stands for the place behind the last one, or for an empty runway.
                others = frame.others(ladder, flight_id)
                yield Insert(ladder, flight_id, bisect_right(others, frame.scale.end, key=ttot_of))

    def _evaluate(self, evaluation: Evaluation, moves: list[Move], stop: Stop) -> _Batch:
        """Verdicts are sent in batches, because each repaint holds up this thread."""
        batch: list[Verdict] = []
        reported_at = monotonic()
        for move in moves:
            stop.raise_if_cancelled()
            batch.append(evaluation.evaluate(move, stop))
            if monotonic() - reported_at > _BATCH_S:
                self.worker.report(stop, self._take, (evaluation, batch))
                batch, reported_at = [], monotonic()
        return evaluation, batch

    def _take(self, batch: _Batch) -> None:
        evaluation, verdicts = batch
        evaluation.verdicts.update((verdict.move, verdict) for verdict in verdicts)
        self._show()

    def _show(self) -> None:
        drag, scene = self._timeline.drag, self._timeline.scene
        if drag is None or scene is None:
            return
        plan, evaluation = scene.outcome.plan, self._current()
        verdicts = dict(evaluation.verdicts) if evaluation and evaluation.plan is plan else {}
        what_if = evaluation is None or evaluation.what_if
        card = card_for(plan, drag.aim, verdicts.get(drag.aim), what_if) if drag.aim else None
        self._timeline.set_drag(replace(drag, verdicts=verdicts, card=card))
