"""A recorded run as one JSON file, with its whole exercise."""

from pathlib import Path
from typing import Any, ClassVar

from pydantic import Field

from dman_gui.files.scenarios.records import (
    TIME,
    Key,
    RecordFormat,
    time_from_data,
    time_to_data,
)
from dman_gui.files.toml import DataError, Document, errors_under, validate
from dman_gui.model.messages import Message
from dman_gui.model.times import Time
from dman_gui.training.actions import Action, Verb
from dman_gui.training.exercise import Controller, Exercise, Help
from dman_gui.training.files.builtin import with_translatable_texts
from dman_gui.training.files.documents import read_document, write_document
from dman_gui.training.files.reading import exercise_from_data
from dman_gui.training.files.schema import Seed
from dman_gui.training.files.writing import exercise_to_data
from dman_gui.training.recording import Recording
from dman_gui.training.validity import LONGEST_S

SUFFIX = ".dmanrun"

_KIND = "dman-recording"
_DAMAGED = Message("recording.damaged", "is damaged, or is not a DMAN recording")
_WITH_RUNWAY = (Verb.APPROVE, Verb.CLEAR, Verb.REROUTE)
_ACTION = RecordFormat(
    Action,
    Key("at", "at", codec=TIME),
    Key("verb", "verb"),
    Key("callsign", "callsign", ""),
    Key("other", "other", ""),
    Key("runway", "runway", ""),
    Key("taxi_s", "taxi_s", 0),
    Key("on_tsat", "on_tsat", False),
    Key("stopped", "stopped", ""),
)


class _File(Document):
    """The keys of a recording's top table."""

    newest_format: ClassVar[int] = 2
    name: str
    seed: Seed
    help: Help
    end: str
    early_starts: bool = True
    exercise: dict[str, Any]
    actions: list[dict[str, Any]]
    compared_with: dict[Controller, list[dict[str, Any]]] = Field(default_factory=dict)


def save_recording(recording: Recording, path: Path) -> None:
    data = {
        "format": _File.newest_format if recording.has_results else 1,
        "name": recording.exercise.name,
        "seed": recording.seed,
        "help": recording.help,
        "end": time_to_data(recording.end),
        "exercise": exercise_to_data(recording.exercise, name_airport=False),
        "actions": [_ACTION.to_row(action) for action in recording.actions],
    }
    if recording.has_results:
        data["early_starts"] = recording.early_starts
        data["compared_with"] = {
            controller: [_ACTION.to_row(action) for action in actions]
            for controller, actions in recording.compared_with.items()
        }
    write_document(path, _KIND, data)


def load_recording(path: Path) -> Recording:
    return read_document(path, _KIND, _DAMAGED, lambda data: _recording(data, path.parent))


def _recording(data: object, folder: Path) -> Recording:
    file = validate(_File, data)
    with errors_under("exercise"):
        exercise = with_translatable_texts(exercise_from_data(file.exercise, file.name, folder))
    end = time_from_data(file.end, "end")
    if not 0 <= end - exercise.start <= 2 * LONGEST_S:
        raise DataError(
            Message("recording.bad-end", "must be within four days after the exercise's start"),
            "end",
        )
    has_results = file.format > 1
    with errors_under("actions"):
        actions = _actions(file.actions, exercise, end, has_results)
    compared_with = {}
    for controller, rows in file.compared_with.items():
        with errors_under("compared_with", controller):
            compared_with[controller] = _actions(
                rows, exercise, exercise.start + 2 * LONGEST_S, True
            )
    return Recording(
        exercise=exercise,
        seed=file.seed,
        help=file.help,
        actions=actions,
        end=end,
        compared_with=compared_with,
        early_starts=has_results and file.early_starts,
        has_results=has_results,
    )


def _actions(
    rows: list[dict[str, Any]], exercise: Exercise, end: Time, has_results: bool
) -> tuple[Action, ...]:
    actions: list[Action] = []
    for index, row in enumerate(rows):
        with errors_under(index):
            action = _ACTION.from_row(row)
            if not (actions[-1].at if actions else exercise.start) <= action.at <= end:
                raise DataError(Message("recording.out-of-order", "is out of order"), "at")
            if has_results and action.verb in _WITH_RUNWAY and not action.stopped:
                if action.runway not in exercise.scenario.airport.runways:
                    raise DataError(
                        Message("recording.no-runway", "needs a runway of the airport"), "runway"
                    )
                if action.verb is Verb.APPROVE and not 0 < action.taxi_s <= LONGEST_S:
                    raise DataError(
                        Message("recording.no-taxi", "needs the seconds that the aircraft taxied"),
                        "taxi_s",
                    )
        actions.append(action)
    return tuple(actions)
