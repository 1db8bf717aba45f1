"""Loading and saving exercise files."""

from pathlib import Path

from dman_gui.files.atomic import write_atomically
from dman_gui.files.toml import parse_toml, read_toml, suggestion
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.training.exercise import Exercise
from dman_gui.training.files.builtin import builtin_exercises, with_translatable_texts
from dman_gui.training.files.reading import exercise_from_data
from dman_gui.training.files.writing import exercise_to_toml

__all__ = ["SUFFIX", "builtin_exercises", "load_exercise", "save_exercise"]

SUFFIX = ".toml"


def load_exercise(name_or_path: str | Path) -> Exercise:
    """A built-in exercise by its name, or the one in a file."""
    builtin, path = builtin_exercises(), Path(name_or_path)
    if isinstance(name_or_path, str) and (name := name_or_path.lower()) in builtin:
        return with_translatable_texts(_read(builtin[name], name))
    if not path.suffix and len(path.parts) < 2 and not path.is_file():
        raise InputError(
            Message(
                "exercise.unknown",
                "{name!r} is neither a built-in exercise nor a file{hint}",
                name=str(name_or_path),
                hint=suggestion(path.stem, builtin),
            )
        )
    return _read(path, path.stem)


def _read(path: Path, name: str) -> Exercise:
    return read_toml(path, lambda data: exercise_from_data(data, name, path.parent))


def save_exercise(exercise: Exercise, path: Path) -> None:
    """Nothing is written that could not be read again."""
    if path.suffix.lower() != SUFFIX:
        raise InputError(Message("exercise.suffix", "the name must end in .toml"), source=str(path))
    text = exercise_to_toml(exercise)
    parse_toml(text, str(path), lambda data: exercise_from_data(data, path.stem, path.parent))
    write_atomically(path, text.encode(errors="backslashreplace"))
