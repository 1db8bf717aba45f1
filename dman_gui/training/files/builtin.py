"""The built-in exercises, whose texts are messages so that they can be translated.

A text's code is `exercise.NAME.KEY`.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from dman_gui.bundled import RESOURCES
from dman_gui.model.messages import Message
from dman_gui.training.exercise import Exercise


class _ExerciseText(Message):
    """A message whose English is in an exercise file rather than in the source."""


def builtin_exercises() -> dict[str, Path]:
    """By name, easiest first. A file's number gives its place, and is no part of its name."""
    paths = sorted((RESOURCES / "exercises").glob("*.toml"))
    return {path.stem.partition("-")[2]: path for path in paths}


def translatable(name: str, text: str) -> str:
    """The text as a message if the built-in exercise `name` has it, and otherwise unchanged."""
    return exercise_messages(name).get(text, text)


def with_translatable_texts(exercise: Exercise) -> Exercise:
    """For a built-in exercise, or a recording's copy of one. Edited or injected texts stay."""
    text = partial(translatable, exercise.name)
    scenario, goals = exercise.scenario, exercise.goals
    airport = replace(scenario.airport, name=text(scenario.airport.name))
    return replace(
        exercise,
        title=text(exercise.title),
        lesson=text(exercise.lesson),
        briefing=text(exercise.briefing),
        credit=text(exercise.credit),
        scenario=replace(scenario, airport=airport),
        events=tuple(replace(event, text=text(event.text)) for event in exercise.events),
        goals=replace(goals, order=tuple(replace(g, text=text(g.text)) for g in goals.order)),
    )


@cache
def exercise_messages(name: str) -> Mapping[str, Message]:
    """The texts of the built-in exercise `name`, by their English."""
    path = builtin_exercises().get(name)
    if path is None:
        return {}
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    texts = {key: data.get(key) for key in ("title", "lesson", "briefing", "credit")}
    if isinstance(data["airport"], dict):
        texts["airport"] = data["airport"].get("name")
    orders = data.get("goals", {}).get("order", ())
    for kind, tables in (("event", data.get("event", ())), ("goal", orders)):
        texts |= {f"{kind}-{n}": table.get("text") for n, table in enumerate(tables, 1)}
    return {
        text.strip(): _ExerciseText(f"exercise.{name}.{key}", text.strip())
        for key, text in texts.items()
        if text
    }
