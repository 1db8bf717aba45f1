"""Counting the equal-cost sequences of the flights in view, and stepping through them."""

import logging
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from dman_gui.language import tr, trn, worded
from dman_gui.model.answers import Outcome, Sequences
from dman_gui.model.messages import Message
from dman_gui.model.plan import Plan
from dman_gui.model.settings import Method
from dman_gui.model.times import Period
from dman_gui.solver.stop import Stop
from dman_gui.ui.console.session import Session
from dman_gui.ui.timeline.view import Timeline

_log = logging.getLogger(__name__)

LISTED = 100
"""Stepping goes round this many, however many there are."""
_COUNT_AFTER_MS = 150
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass
class _Listing:
    """The sequences of `origin`. Stepping changes the plan, but not their numbers."""

    origin: Plan
    flight_ids: frozenset[int]
    plan: Plan
    sequences: Sequences | None = None
    index: int = 0


class SequenceStepper(QObject):
    """Counts in the background whenever the plan or the view changes."""

    changed = Signal()

    def __init__(self, session: Session, timeline: Timeline) -> None:
        super().__init__(session)
        self._session, self._timeline = session, timeline
        self._worker = session.worker("sequences")
        self._listing: _Listing | None = None
        self._timer = QTimer(self, interval=_COUNT_AFTER_MS, singleShot=True)
        self._timer.timeout.connect(self._count)
        timeline.view_changed.connect(self._view_changed)
        session.changed.connect(self._view_changed)
        session.closing.connect(self._stop)

    @property
    def _found(self) -> Sequences | None:
        outcome, current = self._session.current_outcome, self._listing
        return current.sequences if outcome and current and current.plan is outcome.plan else None

    @property
    def busy(self) -> bool:
        return self._timer.isActive() or (
            self._listing is not None and self._listing.sequences is None
        )

    @property
    def can_step(self) -> bool:
        return self._found is not None and len(self._found.first) > 1

    @property
    def text(self) -> str:
        if self._listing is None or self._found is None:
            return "…" if self.busy else "–"
        if self._found.count is None:
            return "–"
        return tr("{number} of {count}").format(
            number=self._listing.index + 1, count=_magnitude(self._found.count)
        )

    def step(self, by: int) -> None:
        outcome, current, found = self._session.current_outcome, self._listing, self._found
        if outcome is None or current is None or found is None:
            return
        current.index = (current.index + by) % len(found.first)
        wanted = {p.flight.id: p.ttot for p in current.origin.flights} | dict(
            found.first[current.index]
        )
        ttots = {i: ttot for i, ttot in wanted.items() if ttot != outcome.plan.by_id[i].ttot}

        def adopt(stop: Stop) -> Outcome:
            from dman_gui.solver.queries.alternatives import adopt_sequence

            return adopt_sequence(outcome, ttots, stop)

        self._worker.submit(adopt, partial(self._adopted, current, outcome), self._failed)

    def _adopted(self, current: _Listing, basis: Outcome, result: Outcome) -> None:
        current.plan = result.plan
        label = Message("sequence.step", "Equal-cost sequence {number}", number=current.index + 1)
        if not self._session.editor.accept(label, basis, result):
            self._view_changed()
            return
        self.changed.emit()
        old = basis.plan.by_id
        names = [p.flight.callsign for p in result.plan.flights if p.ttot != old[p.flight.id].ttot]
        text = trn("{label}: {names} moves.", "{label}: {names} move.", len(names))
        self._session.said.emit(text.format(label=worded(label), names=", ".join(names)), "good")

    def _stop(self) -> None:
        self._timeline.view_changed.disconnect(self._view_changed)
        self._timer.stop()

    def _view_changed(self) -> None:
        if not self._timer.isActive():
            self._timer.start()
        if self._listing and self._listing.sequences and self._found is None:
            self._listing = None
            self.changed.emit()

    def _count(self) -> None:
        outcome, current, scale = self._session.current_outcome, self._listing, self._timeline.scale
        view = Period(int(scale.start), int(scale.end) + 1)
        if outcome is None or outcome.scenario.settings.method is Method.FCFS:
            self._listing = None
            self._worker.cancel()
        elif not (
            current
            and current.plan is outcome.plan
            and current.flight_ids == _ids(current.origin, view)
        ):
            ids = _ids(outcome.plan, view)
            self._listing = _Listing(outcome.plan, ids, outcome.plan)

            def search(stop: Stop) -> Sequences:
                from dman_gui.solver.queries.alternatives import equal_cost_sequences

                return equal_cost_sequences(outcome, ids, LISTED, stop)

            self._worker.submit(search, self._counted, self._failed)
        self.changed.emit()

    def _counted(self, sequences: Sequences) -> None:
        if self._listing:
            self._listing.sequences = sequences
            self._listing.index = sequences.first.index({}) if {} in sequences.first else 0
        self.changed.emit()

    def _failed(self, error: Exception) -> None:
        _log.error("equal-cost sequences failed", exc_info=error)
        self._counted(Sequences(count=None, first=({},)))


def _ids(plan: Plan, view: Period) -> frozenset[int]:
    return frozenset(planned.flight.id for planned in plan.flights if view.holds(planned.ttot))


def _magnitude(count: int) -> str:
    if count < 100_000:
        return f"{count:,}"
    mantissa, exponent = f"{Decimal(count):.0e}".split("e+")
    return f"{mantissa}×10{exponent.translate(_SUPERSCRIPTS)}"
