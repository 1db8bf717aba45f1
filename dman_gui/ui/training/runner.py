"""Running an exercise or a replay by the clock. The simulation works on a background thread."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from PySide6.QtCore import QObject, Signal

from dman_gui.language import tr
from dman_gui.model.answers import Outcome
from dman_gui.model.errors import ConflictError
from dman_gui.model.settings import Method, Settings
from dman_gui.model.times import HOUR, Time
from dman_gui.rules.due import Cue, cues
from dman_gui.solver import warmup
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Verb
from dman_gui.training.controllers import advance_until_needed, due
from dman_gui.training.exercise import Event, Exercise, Help
from dman_gui.training.hints import give_hint
from dman_gui.training.replay import Replay
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common.clock import Clock
from dman_gui.ui.common.threads import Threads

STEP_S = 10

_USUAL_SPEED = 10
_LONGEST_LAG_S = 1.0
"""A slow machine runs slower than asked, rather than leap ahead."""
_LONGEST_SKIP_S = 6 * HOUR

_Step: TypeAlias = Callable[[Simulation], object]
"""Changes the fork that it is given. It returns True if the trainee is needed."""


class Runner(QObject):
    """Takes the trainee's steps in order. `shown` is never changed, so any thread may read it."""

    changed = Signal()
    needed = Signal()
    """The clock has stopped for something that fell due, or for news."""
    stepped = Signal()
    """While the clock stood, a step was taken without a refusal."""
    finished = Signal()

    def __init__(self, threads: Threads) -> None:
        super().__init__(threads)
        self.shown: Simulation | None = None
        self.help = Help.PLAN
        self.replay: Replay | None = None
        self.outcome: Outcome | None = None
        """The plan of `shown`, as it is drawn."""
        self.cues: list[Cue] = []
        self.clock = Clock(self, lambda: not self._working, _USUAL_SPEED, _LONGEST_LAG_S)
        self.stops_when_due = True
        self._resumes = False
        """The clock has stopped for what is due, and goes on by itself once that is done."""
        self._threads, self._worker = threads, threads.worker("simulation")
        self._steps: deque[_Step] = deque()
        self._working = False
        self._sought: Time | None = None
        self.clock.changed.connect(self.changed)
        self.clock.ticked.connect(self._ticked)

    @property
    def busy(self) -> bool:
        return self._working

    @property
    def live(self) -> bool:
        return self.shown is not None and self.replay is None

    def begin(self, exercise: Exercise, seed: int, help: Help) -> None:
        def start(stop: Stop) -> tuple[Simulation, bool]:
            warmup.load_in_background(stop)
            return Simulation(exercise, seed, optimised=help is Help.PLAN), False

        self.clear()
        self.help = help
        self._submit(start)

    def watch(self, replay: Replay, time: Time) -> None:
        self.clear()
        self.replay, self.help = replay, replay.recording.help
        self.seek(time)

    def take_over(self) -> None:
        self.pause()
        self._cancel()
        self.replay = None
        self.changed.emit()

    def clear(self) -> None:
        self._cancel()
        self.shown = self.replay = self.outcome = None
        self.cues = []
        self.pause()

    def toggle(self) -> None:
        self._resumes = False
        if self.clock.playing:
            self.clock.pause()
        else:
            self.clock.play()

    def pause(self) -> None:
        self._resumes = False
        self.clock.pause()

    def step(self) -> None:
        self.pause()
        self._pass(STEP_S, may_stop=False)

    def skip(self) -> None:
        """On to the next moment that needs the trainee; in a replay, to the next action."""
        self.pause()
        if self.replay and self.shown:
            later = (a.at for a in self.replay.recording.actions if a.at > self.shown.now)
            self.seek(next(later, self.replay.recording.end))
        else:
            self._queue(_skip)

    def seek(self, time: Time) -> None:
        self._sought = time
        self._next()

    def do(self, verb: Verb, callsign: str = "", other: str = "") -> None:
        self._queue(lambda simulation: simulation.do(verb, callsign, other))

    def ask_for_hint(self) -> None:
        self.pause()
        self._queue(give_hint)

    def inject(self, event: Event) -> None:
        def step(simulation: Simulation) -> None:
            simulation.inject(event)
            simulation.advance(simulation.now + 1)

        self._queue(step)

    def _ticked(self, seconds: int) -> None:
        self._pass(seconds, may_stop=self.stops_when_due)

    def _pass(self, seconds: int, *, may_stop: bool) -> None:
        if self.replay and self.shown:
            self.seek(self.shown.now + seconds)
        elif may_stop:
            self._queue(lambda run: advance_until_needed(run, run.now + seconds))
        else:
            self._queue(lambda run: run.advance(run.now + seconds))

    def _queue(self, step: _Step) -> None:
        if self.live:
            self._steps.append(step)
            self._next()

    def _next(self) -> None:
        """Steps run in order. Of the moments sought in a replay, only the newest matters."""
        if self._working:
            return
        if self.replay and self._sought is not None:
            replay, time, self._sought = self.replay, self._sought, None
            self._submit(lambda stop: (replay.at(time), False))
        elif self._steps and self.shown:
            self._submit(partial(_apply, self._steps.popleft(), self.shown))

    def _submit(self, job: Callable[[Stop], tuple[Simulation, bool]]) -> None:
        self._working = True
        self._worker.submit(job, self._done, self._failed)

    def _cancel(self) -> None:
        self._worker.cancel()
        self._steps.clear()
        self._working, self._sought = False, None

    def _done(self, result: tuple[Simulation, bool]) -> None:
        self._working = False
        run, needed = result
        self.shown, self.outcome = run, _for_drawing(run)
        self.cues = cues(self.outcome.scenario, self.outcome.plan, holding_point_reported=True)
        if not self.clock.playing:
            self.stepped.emit()
        if needed:
            self._resumes = self.clock.playing and bool(due(run))
            self.clock.pause()
            self.needed.emit()
        elif self._resumes and not due(run):
            self._resumes = False
            self.clock.play()
        if run.finished or (self.replay and run.now >= self.replay.recording.end):
            self._steps.clear()
            self.pause()
        self._next()
        self.changed.emit()
        if run.finished and self.live:
            self.finished.emit()

    def _failed(self, error: Exception) -> None:
        self._working = False
        self._next()
        self.clock.pause()
        self._threads.report_error(error)


def _for_drawing(run: Simulation) -> Outcome:
    """Without the horizon's window and the TSATs to acknowledge, which an exercise does not use."""
    scenario = run.outcome.scenario
    # The timeline draws no horizon for a first-come plan.
    settings = Settings(method=Method.FCFS)
    memory = scenario.memory.acknowledged(scenario.by_id)
    plain = replace(scenario, now=run.now, memory=memory, settings=settings)
    return Outcome(plain, run.outcome.plan)


def _skip(simulation: Simulation) -> bool:
    if actions := due(simulation):
        starting = actions[0].verb is Verb.APPROVE
        text = tr("{flight} is due: start it or hold it first.")
        text = text if starting else tr("{flight} is due: clear it, or let the clock run.")
        raise ConflictError(text.format(flight=actions[0].callsign))
    return advance_until_needed(simulation, simulation.now + _LONGEST_SKIP_S)


def _apply(step: _Step, shown: Simulation, stop: Stop) -> tuple[Simulation, bool]:
    simulation = shown.fork()
    # Other steps return a log entry or None.
    return simulation, step(simulation) is True
