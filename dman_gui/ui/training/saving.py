"""Saving runs, exercises and debriefs, and seeing to it that no run is lost unasked."""

import re
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject

from dman_gui.language import tr, worded
from dman_gui.model.errors import InputError
from dman_gui.training.exercise import Exercise, Help
from dman_gui.training.files import exercises, recordings
from dman_gui.training.making import from_recording
from dman_gui.training.recording import Recording
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.main_window import MainWindow
from dman_gui.ui.common.widgets import ask
from dman_gui.ui.training.review import Review
from dman_gui.ui.training.runner import Runner


class Saving(QObject):
    """Each method asks for a file's name, and raises InputError if that cannot be written."""

    def __init__(self, window: MainWindow, runner: Runner) -> None:
        super().__init__(window)
        self.unsaved: list[Recording] = []
        """Runs that have ended, until they are in the history or have been saved."""
        self._window, self._runner = window, runner

    def export_debrief(self, review: Review) -> None:
        # Imported here, because the PDF library takes a while to load.
        from dman_gui.training.files.printing import save_debrief

        report = review.debrief
        if report and (path := self._target(report.recording.exercise, tr("PDF"), ".pdf")):
            save_debrief(report, review.decisions or [], path)
            self._say_saved(path)

    def save_run(self, recording: Recording | None) -> bool:
        path = recording and self._target(recording.exercise, tr("Runs"), recordings.SUFFIX)
        if recording and path:
            recordings.save_recording(recording, path)
            self.mark_saved(recording)
            self._say_saved(path)
        return path is not None

    def save_exercise(
        self, recording: Recording | None, chosen: Exercise, seed: int, help: Help
    ) -> None:
        """The run with its injected events if there is one, and else the lobby's choice."""
        exercise = from_recording(recording) if recording else replace(chosen, seed=seed, help=help)
        if path := self._target(exercise, tr("Exercises"), exercises.SUFFIX):
            exercises.save_exercise(exercise, path)
            self._say_saved(path)

    def mark_saved(self, *saved: Recording) -> None:
        # The debrief adds the automatic controllers' runs to a recording after the run has ended.
        bare = [replace(recording, compared_with={}) for recording in saved]
        self.unsaved = [recording for recording in self.unsaved if recording not in bare]

    def may_close(self) -> bool:
        """True once the user has saved or given up each unsaved run."""
        return all(map(self._may_lose, list(self.unsaved)))

    def _may_lose(self, recording: Recording) -> bool:
        question = tr("A run of {title} is not in the history.")
        question = question.format(title=worded(recording.exercise.title))
        answers = (tr("Save it…"), tr("Discard it"), tr("Cancel"))
        answer = ask(self._window, tr("Training"), question, *answers)
        try:
            return answer == 1 or (answer == 0 and self.save_run(recording))
        except InputError as error:
            ask(self._window, tr("Not saved"), str(error), tr("Close"))
            return False

    def _target(self, exercise: Exercise, kind: str, suffix: str) -> Path | None:
        self._runner.pause()
        start = Path.cwd() / re.sub(r"[^\w-]+", "-", exercise.name)
        filters = {f"{kind} (*{suffix})": suffix}
        return file_dialogs.choose_target(self._window, tr("Save"), filters, start)

    def _say_saved(self, path: Path) -> None:
        self._window.status.say(tr("Saved {path}").format(path=path), "good")
