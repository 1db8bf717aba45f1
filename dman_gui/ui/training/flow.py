"""The way through training: from the exercises to a run, its debrief and its replay."""

from enum import IntEnum
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from dman_gui.language import tr
from dman_gui.model.errors import InputError
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.solver import warmup
from dman_gui.training.exercise import Exercise, Help
from dman_gui.training.files.history import HistoryEntry
from dman_gui.training.making import from_scenario
from dman_gui.training.recording import Recording
from dman_gui.training.replay import Replay
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.main_window import MainWindow
from dman_gui.ui.common.widgets import ask
from dman_gui.ui.training import opening
from dman_gui.ui.training.review import Review
from dman_gui.ui.training.runner import Runner
from dman_gui.ui.training.saving import Saving


class Page(IntEnum):
    """The pages of the training window."""

    LOBBY = 0
    POSITION = 1
    DEBRIEF = 2


class Flow(QObject):
    """Knows which page is shown, and asks before a run is left."""

    page_changed = Signal()
    offered = Signal(object)
    """An Exercise that was opened or made up, for the lobby to list."""

    def __init__(self, window: MainWindow, runner: Runner, review: Review, saving: Saving) -> None:
        super().__init__(window)
        self.page = Page.LOBBY
        self._window, self._runner, self._review, self._saving = window, runner, review, saving
        self._taken_over = False
        runner.finished.connect(self.end)
        review.replayable.connect(self._watch)

    @property
    def recording(self) -> Recording | None:
        """That of the run in progress, or else of the one that is being debriefed."""
        if self._runner.live and self._runner.shown:
            return Recording.of(self._runner.shown, self._runner.help)
        report = None if self.page is Page.LOBBY else self._review.debrief
        return report.recording if report else None

    def present(self, opened: opening.Opened) -> None:
        """A recording gets its debrief. An exercise or a scenario goes to the lobby."""
        try:
            opened = from_scenario(opened) if isinstance(opened, Scenario) else opened
        except InputError as error:
            self._refuse(error)
            return
        if not self.leave():
            return
        if isinstance(opened, Recording):
            self._review.of_recording(opened)
            self._turn_to(Page.DEBRIEF)
        else:
            self.offered.emit(opened)

    def browse(self) -> None:
        self._runner.pause()
        kinds = tr("Exercises, runs and scenarios (*.toml *.dmanrun *.dman)")
        if path := file_dialogs.choose_file(self._window, tr("Open"), kinds, Path.cwd()):
            try:
                self.present(opening.read(str(path)))
            except InputError as error:
                self._refuse(error)

    def reopen(self, entry: HistoryEntry) -> None:
        try:
            self.present(self._review.history.recording(entry))
        except InputError as error:
            self._refuse(error)

    def begin(self, exercise: Exercise, seed: int, help: Help) -> None:
        self._taken_over = False
        self._runner.begin(exercise, seed, help)
        self._turn_to(Page.POSITION)
        if not warmup.is_compiled():
            note = tr("First start: compiling the search, for up to a minute.")
            self._window.status.say(note, "warning")

    def again(self) -> None:
        if recording := self.recording:
            self.begin(recording.exercise, recording.seed, recording.help)

    def end(self) -> None:
        run = self._runner.shown
        self._runner.pause()
        question = tr("End now? Flights that are not airborne will lower the score.")
        if run and (run.finished or self._confirm(question, tr("End and debrief"))):
            run = self._runner.shown or run
            self._saving.unsaved.append(Recording.of(run, self._runner.help))
            self._review.of_run(run, self._runner.help, retaken=self._taken_over)
            self.back_to_debrief()

    def take_over(self) -> None:
        self._taken_over = True
        self._runner.take_over()
        self._turn_to(Page.POSITION)

    def back_to_debrief(self) -> None:
        self._runner.clear()
        self._turn_to(Page.DEBRIEF)

    def may_leave(self) -> bool:
        self._runner.pause()
        begun = self._runner.live and self._runner.shown and self._runner.shown.actions
        return not begun or self._confirm(tr("Leave this run without a debrief?"), tr("Leave"))

    def leave(self) -> bool:
        """Go to the lobby, unless the trainee would rather carry on."""
        if not self.may_leave():
            return False
        self._runner.clear()
        self._turn_to(Page.LOBBY)
        return True

    def _watch(self, replay: Replay, time: Time) -> None:
        if self.page is Page.DEBRIEF:
            self._runner.watch(replay, time)
            self._turn_to(Page.POSITION)

    def _turn_to(self, page: Page) -> None:
        self.page = page
        self.page_changed.emit()

    def _confirm(self, question: str, yes: str) -> bool:
        return ask(self._window, tr("Training"), question, yes, tr("Carry on")) is not None

    def _refuse(self, error: InputError) -> None:
        ask(self._window, tr("Not opened"), str(error), tr("Close"))
