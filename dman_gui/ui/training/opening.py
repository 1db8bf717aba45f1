"""Whatever the training window can be asked to open."""

from pathlib import Path
from typing import TypeAlias

from dman_gui.files import scenarios
from dman_gui.model.scenario import Scenario
from dman_gui.training.exercise import Exercise
from dman_gui.training.files import recordings
from dman_gui.training.files.exercises import load_exercise
from dman_gui.training.recording import Recording

Opened: TypeAlias = Exercise | Recording | Scenario


def read(name: str) -> Opened:
    path = Path(name)
    if path.suffix.lower() == recordings.SUFFIX:
        return recordings.load_recording(path)
    if path.suffix.lower() == scenarios.SUFFIX:
        return scenarios.read_day(path).scenario
    return load_exercise(name)
