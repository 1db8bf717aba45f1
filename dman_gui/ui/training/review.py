"""What follows a run, worked out in the background: its debrief, its decisions, its replays."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from dman_gui.model.times import Time
from dman_gui.solver import warmup
from dman_gui.solver.stop import Stop
from dman_gui.training.debrief import Debrief, debrief
from dman_gui.training.decisions import Decision, costliest_decisions
from dman_gui.training.exercise import Controller, Exercise, Help
from dman_gui.training.files.history import History
from dman_gui.training.recording import Recording
from dman_gui.training.replay import Replay
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common.threads import Threads


class Review(QObject):
    """The debrief of one run. `debrief`, then `decisions`, are None until they are worked out."""

    changed = Signal()
    replayable = Signal(object, object)
    """A Replay that was asked for, and the time at which to show it."""

    def __init__(self, threads: Threads, history: History) -> None:
        super().__init__(threads)
        self.history = history
        self.title = ""
        self.debrief: Debrief | None = None
        self.decisions: list[Decision] | None = None
        self._threads = threads
        self._replays: dict[Controller | None, Replay] = {}
        self._debriefing, self._replaying = threads.worker("debrief"), threads.worker("replay")

    def of_run(self, run: Simulation, help: Help, *, retaken: bool) -> None:
        """A run that has just ended, which goes into the history."""

        def keep(report: Debrief) -> None:
            self.history.add(report, retaken=retaken)
            self._debriefed(report)

        self._begin(run.exercise)
        self._debriefing.submit(partial(debrief, run, help), keep, self._threads.report_error)

    def of_recording(self, recording: Recording) -> None:
        def job(stop: Stop) -> Debrief:
            warmup.load_in_background(stop)
            return debrief(Replay(recording, stop).final, recording.help, stop, recording)

        self._begin(recording.exercise)
        self._debriefing.submit(job, self._debriefed, self._threads.report_error)

    def watch(self, time: Time | None = None, *, of: Controller | None = None) -> None:
        """The trainee's run, or that of an automatic controller on the same traffic."""
        if self.debrief is None:
            return
        recording = self.debrief.recording
        if of is not None:
            recording = Recording.of(self.debrief.others[of].run, Help.PLAN)

        def show(replay: Replay) -> None:
            self._replays[of] = replay
            self.replayable.emit(replay, recording.exercise.start if time is None else time)

        if of in self._replays:
            show(self._replays[of])
        else:
            self._replaying.submit(partial(Replay, recording), show, self._threads.report_error)

    def _begin(self, exercise: Exercise) -> None:
        self._debriefing.cancel()
        self._replaying.cancel()
        self.title, self.debrief, self.decisions, self._replays = exercise.title, None, None, {}
        self.changed.emit()

    def _debriefed(self, report: Debrief) -> None:
        self.debrief = report
        self.changed.emit()
        job = partial(costliest_decisions, report.recording)
        self._debriefing.submit(job, self._decided, self._threads.report_error)

    def _decided(self, decisions: list[Decision]) -> None:
        self.decisions = decisions
        self.changed.emit()
