"""A recorded run as one JSON file, with its whole exercise."""

from pathlib import Path
from typing import Any

from dman_gui.files.scenarios.records import (
    record_from_data,
    record_to_data,
    time_from_data,
    time_to_data,
)
from dman_gui.files.toml import DataError, Document, under, validate
from dman_gui.training.actions import Action
from dman_gui.training.exercise import Help
from dman_gui.training.files.documents import read_document, write_document
from dman_gui.training.files.reading import exercise_from_data
from dman_gui.training.files.schema import Seed
from dman_gui.training.files.writing import exercise_to_data
from dman_gui.training.recording import Recording
from dman_gui.training.validity import LONGEST_S

SUFFIX = ".dmanrun"

_KIND = "recording"


class _File(Document):
    name: str
    seed: Seed
    help: Help
    end: str
    exercise: dict[str, Any]
    actions: list[dict[str, Any]]


def save_recording(recording: Recording, path: Path) -> None:
    data = {
        "format": _File.newest_format,
        "name": recording.exercise.name,
        "seed": recording.seed,
        "help": recording.help,
        "end": time_to_data(recording.end),
        "exercise": exercise_to_data(recording.exercise, name_airport=False),
        "actions": [record_to_data(action) for action in recording.actions],
    }
    write_document(path, _KIND, data)


def load_recording(path: Path) -> Recording:
    return read_document(path, _KIND, lambda data: _recording(data, path.parent))


def _recording(data: object, folder: Path) -> Recording:
    file = validate(_File, data)
    with under("exercise"):
        exercise = exercise_from_data(file.exercise, file.name, folder)
    end = time_from_data(file.end, "end")
    if not 0 <= end - exercise.start <= 2 * LONGEST_S:
        raise DataError("must be within four days after the exercise's start", "end")
    actions: list[Action] = []
    for index, row in enumerate(file.actions):
        with under("actions", index):
            action = record_from_data(Action, row)
            if not (actions[-1].at if actions else exercise.start) <= action.at <= end:
                raise DataError("is out of order", "at")
        actions.append(action)
    return Recording(
        exercise=exercise, seed=file.seed, help=file.help, actions=tuple(actions), end=end
    )
