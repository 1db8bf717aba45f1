"""Exercise files, and the built-in exercises."""

from pathlib import Path

from dman_gui.bundled import RESOURCES
from dman_gui.files.atomic import write_atomically
from dman_gui.files.toml import parse_toml, read_toml, suggestion
from dman_gui.model.errors import InputError
from dman_gui.training.exercise import Exercise
from dman_gui.training.files.reading import exercise_from_data
from dman_gui.training.files.writing import exercise_to_toml

SUFFIX = ".toml"


def builtin_exercises() -> dict[str, Path]:
    """By name, easiest first. A file's number gives its place, and is no part of its name."""
    paths = sorted((RESOURCES / "exercises").glob(f"*{SUFFIX}"))
    return {path.stem.partition("-")[2]: path for path in paths}


def load_exercise(name_or_path: str | Path) -> Exercise:
    """A built-in exercise by its name, or the one in a file."""
    builtin, path = builtin_exercises(), Path(name_or_path)
    name = path.stem
    if isinstance(name_or_path, str) and name_or_path.lower() in builtin:
        name = name_or_path.lower()
        path = builtin[name]
    elif not path.suffix and len(path.parts) < 2 and not path.is_file():
        hint = suggestion(name, builtin)
        raise InputError(f"{str(name_or_path)!r} is neither a built-in exercise nor a file{hint}")
    return read_toml(path, lambda data: exercise_from_data(data, name, path.parent))


def save_exercise(exercise: Exercise, path: Path) -> None:
    """Nothing is written that could not be read again."""
    if path.suffix.lower() != SUFFIX:
        raise InputError(f"the name must end in {SUFFIX}", source=str(path))
    text = exercise_to_toml(exercise)
    parse_toml(text, str(path), lambda data: exercise_from_data(data, path.stem, path.parent))
    write_atomically(path, text.encode(errors="backslashreplace"))
