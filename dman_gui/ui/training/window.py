"""The training window: from the exercises to a run, its debrief and its replay."""

import re
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from dman_gui.language import tr
from dman_gui.model.errors import InputError
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.solver import warmup
from dman_gui.training.decisions import Decision
from dman_gui.training.exercise import Exercise, Help
from dman_gui.training.files import exercises, recordings
from dman_gui.training.files.history import Entry, History
from dman_gui.training.making import from_recording, from_scenario
from dman_gui.training.recording import Recording
from dman_gui.training.replay import Replay
from dman_gui.ui.common import file_dialogs, theme
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.common.threads import Threads
from dman_gui.ui.common.widgets import ElidedText, Tone, ask
from dman_gui.ui.common.wording import tip
from dman_gui.ui.training import opening
from dman_gui.ui.training.debriefing import Debriefing
from dman_gui.ui.training.lobby import Lobby, flowed
from dman_gui.ui.training.menus import Menus
from dman_gui.ui.training.position import Position
from dman_gui.ui.training.review import Review
from dman_gui.ui.training.runner import Runner

_SIZE = (1600, 940)
_MESSAGE_MS = 15_000


class TrainingWindow(QMainWindow):
    # What the action table works with.
    threads: Threads
    runner: Runner
    review: Review
    lobby: Lobby
    position: Position
    debriefing: Debriefing

    def __init__(self) -> None:
        super().__init__()
        theme.apply(theme.LIGHT if Preferences(self).flag("light", False) else theme.DARK)
        self.history = History()
        self.threads = Threads(self)
        self.runner, self.review = Runner(self.threads), Review(self.threads, self.history)
        self.menus = Menus(self)
        actions = self.menus.actions
        self.lobby, self.debriefing = Lobby(self.history, actions), Debriefing(actions)
        self.position = Position(self.runner, self.threads, actions)
        self.message = ElidedText(font=theme.sans(12), tone="muted")
        self._retaken = False
        self._unkept: list[Recording] = []
        """Runs that have ended, until they are in the history or have been saved."""
        self._arrange()
        self._connect()
        self._turn_to(self.lobby)
        self.say(self.history.problem, "warning")

    @property
    def page(self) -> QWidget | None:
        return self._pages.currentWidget()

    def say(self, text: str, tone: Tone = "bad") -> None:
        self.message.say(text, tone)
        self.message.setToolTip(tip(text))
        self._message_timer.start()

    def present(self, opened: opening.Opened) -> None:
        try:
            opened = from_scenario(opened) if isinstance(opened, Scenario) else opened
        except InputError as error:
            self._refuse(error)
            return
        if not self._may_leave():
            return
        self.runner.clear()
        if isinstance(opened, Recording):
            self.review.of_recording(opened)
            self._await_debrief(opened.exercise)
        else:
            self.lobby.offer(opened)
            self._turn_to(self.lobby)

    def browse(self) -> None:
        self.runner.pause()
        kinds = tr("Exercises, runs and scenarios (*.toml *.dmanrun *.dman)")
        if path := file_dialogs.choose_file(self, tr("Open"), kinds, Path.cwd()):
            try:
                self.present(opening.read(str(path)))
            except InputError as error:
                self._refuse(error)

    def start(self) -> None:
        self.lobby.seed.interpretText()
        self._begin(self.lobby.exercise, self.lobby.seed.value(), self.lobby.help)

    def again(self) -> None:
        if self.review.debrief:
            recording = self.review.debrief.recording
            self._begin(recording.exercise, recording.seed, recording.help)

    def onward(self) -> None:
        choices = self.lobby.list
        choices.setCurrentRow(min(choices.currentRow() + 1, choices.count() - 1))
        self.show_lobby()

    def end(self) -> None:
        run = self.runner.shown
        self.runner.pause()
        question = tr("End now? Flights that are not airborne will lower the score.")
        if run and (run.finished or self._confirm(question, tr("End and debrief"))):
            run = self.runner.shown or run
            self._unkept.append(Recording.of(run, self.runner.help))
            self.review.of_run(run, self.runner.help, retaken=self._retaken)
            self.runner.clear()
            self._await_debrief(run.exercise)

    def take_over(self) -> None:
        self._retaken = True
        self.runner.take_over()
        self.position.setFocus()

    def show_lobby(self) -> None:
        if self._may_leave():
            self.runner.clear()
            self._turn_to(self.lobby)

    def show_debriefing(self) -> None:
        self.position.decision = None
        self.runner.clear()
        self._turn_to(self.debriefing)

    def show_briefing(self) -> None:
        if run := self.runner.shown:
            self.runner.pause()
            text = flowed(run.exercise.briefing) or tr("This exercise has no briefing.")
            ask(self, run.exercise.title, text, tr("Close"))

    def export_debrief(self) -> None:
        from dman_gui.training.files.printing import save_debrief

        report = self.review.debrief
        if report and (path := self._target(report.recording.exercise, tr("PDF"), ".pdf")):
            save_debrief(report, self.review.decisions or [], path)
            self._saved(path)

    def save_run(self, recording: Recording | None = None) -> bool:
        recording = recording or self._recording()
        path = recording and self._target(recording.exercise, tr("Runs"), recordings.SUFFIX)
        if recording and path:
            recordings.save_recording(recording, path)
            self._kept(recording)
            self._saved(path)
        return path is not None

    def save_as_exercise(self) -> None:
        recording, lobby = self._recording(), self.lobby
        chosen = replace(lobby.exercise, seed=lobby.seed.value(), help=lobby.help)
        exercise = from_recording(recording) if recording else chosen
        if path := self._target(exercise, tr("Exercises"), exercises.SUFFIX):
            exercises.save_exercise(exercise, path)
            self._saved(path)

    def protect_work(self) -> None:
        self.runner.pause()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._may_leave() and all(map(self._may_lose, list(self._unkept))):
            self.runner.clear()
            self.threads.close()
        else:
            event.ignore()

    def _arrange(self) -> None:
        self._pages = QStackedWidget()
        for page in (self.lobby, self.position, self.debriefing):
            self._pages.addWidget(page)
        self.setCentralWidget(self._pages)
        self.message.setContentsMargins(12, 0, 0, 0)
        self._message_timer = QTimer(self, interval=_MESSAGE_MS, singleShot=True)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addWidget(self.message, 1)
        self.setWindowTitle(tr("Training – DMAN"))
        self.setWindowIcon(theme.icon("dman"))
        self.resize(*_SIZE)
        if self.size() != self.size().boundedTo(self.screen().availableSize()):
            self.resize(self.size().boundedTo(self.screen().availableSize()))
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _connect(self) -> None:
        self._message_timer.timeout.connect(self.message.clear)
        self.threads.complained.connect(self._complain)
        self.runner.changed.connect(self.menus.refresh)
        self.runner.stepped.connect(self.message.clear)
        self.runner.finished.connect(self.end)
        self.review.changed.connect(self._show_review)
        self.review.replayable.connect(self._watch)
        self.debriefing.replay_requested.connect(self._see)
        self.lobby.progress.opened.connect(self._reopen)

    def _turn_to(self, page: QWidget) -> None:
        self._pages.setCurrentWidget(page)
        page.setFocus()
        self.message.clear()
        self.menus.refresh()

    def _begin(self, exercise: Exercise, seed: int, help: Help) -> None:
        self._retaken, self.position.selected = False, ""
        self.runner.begin(exercise, seed, help)
        self._turn_to(self.position)
        if not warmup.is_compiled():
            self.say(tr("First start: compiling the search, for up to a minute."), "warning")

    def _await_debrief(self, exercise: Exercise) -> None:
        self.position.decision = None
        self.debriefing.show_waiting(exercise.title)
        self._turn_to(self.debriefing)

    def _show_review(self) -> None:
        report, decisions = self.review.debrief, self.review.decisions
        if report and decisions is not None:
            self.debriefing.show_decisions(report, decisions)
        elif report:
            self.debriefing.show_debrief(report)
            self.lobby.refresh()
            if self.history.problem:
                self.say(f"{self.history.problem}. {tr('Save run keeps it elsewhere.')}", "warning")
            else:
                self._kept(*self.history.written)
        self.menus.refresh()

    def _see(self, decision: Decision) -> None:
        self.position.selected, self.position.decision = decision.callsign, decision
        self.review.watch(decision.at)

    def _watch(self, replay: Replay, time: Time) -> None:
        if self.page is self.debriefing:
            self.runner.watch(replay, time)
            self._turn_to(self.position)

    def _reopen(self, entry: Entry) -> None:
        try:
            self.present(self.history.recording(entry))
        except InputError as error:
            self._refuse(error)

    def _recording(self) -> Recording | None:
        if self.runner.live and self.runner.shown:
            return Recording.of(self.runner.shown, self.runner.help)
        report = None if self.page is self.lobby else self.review.debrief
        return report.recording if report else None

    def _target(self, exercise: Exercise, kind: str, suffix: str) -> Path | None:
        self.runner.pause()
        start = Path.cwd() / re.sub(r"[^\w-]+", "-", exercise.name)
        return file_dialogs.choose_target(self, tr("Save"), {f"{kind} (*{suffix})": suffix}, start)

    def _saved(self, path: Path) -> None:
        self.say(tr("Saved {path}").format(path=path), "good")

    def _may_leave(self) -> bool:
        self.runner.pause()
        begun = self.runner.live and self.runner.shown and self.runner.shown.actions
        return not begun or self._confirm(tr("Leave this run without a debrief?"), tr("Leave"))

    def _kept(self, *recordings: Recording) -> None:
        self._unkept = [recording for recording in self._unkept if recording not in recordings]

    def _may_lose(self, recording: Recording) -> bool:
        question = tr("A run of {title} is not in the history.").format(
            title=recording.exercise.title
        )
        answer = ask(self, tr("Training"), question, tr("Save it…"), tr("Discard it"), tr("Cancel"))
        try:
            return answer == 1 or (answer == 0 and self.save_run(recording))
        except InputError as error:
            self._refuse(error)
            return False

    def _confirm(self, question: str, yes: str) -> bool:
        return ask(self, tr("Training"), question, yes, tr("Carry on")) is not None

    def _refuse(self, error: InputError) -> None:
        ask(self, tr("Training"), str(error), tr("Close"))

    def _complain(self, text: str) -> None:
        self.say(text)
        if self.page is self.debriefing and self.review.debrief is None:
            self.debriefing.verdict.say(text)
        elif self.page is self.position:
            self.position.prompt.say(text, "bad")
