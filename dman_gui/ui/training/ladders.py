"""The run's sequence on the console's timeline, where flights are dragged to resequence them."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from dman_gui.model.airport import Airport
from dman_gui.model.answers import Outcome, Verdict
from dman_gui.model.choices import Move, Swap
from dman_gui.model.errors import ConflictError
from dman_gui.model.settings import Method, Settings
from dman_gui.model.times import MINUTE
from dman_gui.solver.queries.reasons import Reasons
from dman_gui.solver.stop import Stop
from dman_gui.training.exercise import Help
from dman_gui.training.previews import as_action, preview
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common.threads import Threads
from dman_gui.ui.timeline.cards import card_for
from dman_gui.ui.timeline.gestures import Gestures
from dman_gui.ui.timeline.scene import Hold
from dman_gui.ui.timeline.view import Timeline
from dman_gui.ui.training.runner import Runner

_BEYOND_TAXI_S = (20 * MINUTE, 32 * MINUTE)
_AXIS_WIDTH, _RUNWAY_WIDTH, _FIX_WIDTH = 100, 310, 55


class Ladders(QObject):
    selected = Signal(str)

    def __init__(self, runner: Runner, threads: Threads) -> None:
        super().__init__(runner)
        self.timeline = Timeline()
        self._gestures = Gestures(self.timeline)
        self._runner, self._threads, self._worker = runner, threads, threads.worker("previews")
        self._run: Simulation | None = None
        self._verdicts: dict[Move, Verdict] = {}
        self._gestures.selected.connect(self._select)
        self._gestures.hold_changed.connect(self._ask)
        self._gestures.dropped.connect(self._drop)

    def show_run(self, selected: str) -> None:
        run, timeline, before = self._runner.shown, self.timeline, self._run
        self._run = run
        if run is None:
            self._gestures.cancel()
            timeline.show_outcome(None)
            return
        if run is not before:
            timeline.show_outcome(_for_drawing(run))
            self._verdicts = {}
            self._ask()
        if before is None:
            self.home()
        flight_id = run.aircraft[selected].flight.id if selected in run.aircraft else None
        explained = flight_id is not None and self._runner.help is Help.PLAN
        chain = Reasons(run.outcome).chain(flight_id or 0) if explained else []
        timeline.select(flight_id, tuple(chain))

    def home(self) -> None:
        """Follow the clock, looking far enough ahead to see those who are about to start."""
        self.timeline.home()
        if self._run and (flights := self._run.outcome.plan.flights):
            taxi_s = max(planned.taxi_s for planned in flights)
            least_s, most_s = (taxi_s + seconds for seconds in _BEYOND_TAXI_S)
            whole_s = flights[-1].ttot - self._run.now + 4 * MINUTE
            self.timeline.zoom(self.timeline.scale.span_s / max(least_s, min(whole_s, most_s)))

    def toggle_fixes(self) -> None:
        self.timeline.show_fixes(not self.timeline.fixes_shown)

    def _select(self, flight_id: int | None) -> None:
        flights = self._run.outcome.scenario.by_id if self._run else {}
        flight = None if flight_id is None else flights.get(flight_id)
        self.selected.emit(flight.callsign if flight else "")

    def _ask(self) -> None:
        """Marks on every other flight are advice, so they come only with the plan."""
        hold, run = self.timeline.hold, self._run
        self._runner.frozen = hold is not None
        if hold is None or run is None:
            self._worker.cancel()
            return
        if not self._runner.live:
            self._gestures.cancel()
            return
        moves = [hold.aim] if hold.aim else []
        if self._runner.help is Help.PLAN:
            moves += self._swaps_in_view(hold)
        self._show(hold, run)
        if wanted := next((move for move in moves if move not in self._verdicts), None):
            self._worker.submit(partial(_judge, run, wanted), self._note, self._threads.complain)

    def _swaps_in_view(self, hold: Hold) -> list[Move]:
        frame = self.timeline.frame
        labels = frame.ladders[hold.ladder].labels if frame and hold.ladder in frame.ladders else ()
        others = (label.item.flight.id for label in labels)
        return [Swap(hold.ladder, hold.flight_id, i) for i in others if i != hold.flight_id]

    def _note(self, verdict: Verdict) -> None:
        self._verdicts[verdict.move] = verdict
        self._ask()

    def _show(self, hold: Hold, run: Simulation) -> None:
        aim, verdicts = hold.aim, dict(self._verdicts)
        card = card_for(run.outcome.plan, aim, verdicts.get(aim), what_if=True) if aim else None
        self.timeline.set_hold(replace(hold, verdicts=verdicts, card=card))

    def _drop(self, hold: Hold) -> None:
        if self._run and hold.aim:
            try:
                self._runner.do(*as_action(self._run.outcome.plan, hold.aim))
            except ConflictError as error:
                self._threads.complain(error)


def width_for(airport: Airport, *, fixes: bool) -> int:
    """At which the labels still have room for the fix and the wake category."""
    return (
        _AXIS_WIDTH + _RUNWAY_WIDTH * len(airport.runways) + _FIX_WIDTH * len(airport.fixes) * fixes
    )


def _for_drawing(run: Simulation) -> Outcome:
    """Without the planner's window and the changes to acknowledge, which a trainee has not."""
    scenario = run.outcome.scenario
    memory, settings = replace(scenario.memory, told={}), Settings(method=Method.FCFS)
    plain = replace(scenario, now=run.now, memory=memory, settings=settings)
    return Outcome(plain, run.outcome.plan)


def _judge(run: Simulation, move: Move, stop: Stop) -> Verdict:
    return preview(run, move)
