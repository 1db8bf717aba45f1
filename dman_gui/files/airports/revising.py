"""Saving an edited airport over its file, with the file's comments and spacing kept."""

from contextlib import suppress
from pathlib import Path

from dman_gui.files.airports.reading import airport_from_data
from dman_gui.files.airports.writing import airport_to_data, airport_to_toml
from dman_gui.files.atomic import write_atomically
from dman_gui.files.text import read_text
from dman_gui.files.toml import parse_toml
from dman_gui.files.toml.reading import MAX_TOML_BYTES
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError


def revise_airport(
    airport: Airport, path: Path, original: Path | None = None, heading: str = ""
) -> None:
    """Write `airport` under `heading`, or else as a change to the file that it came from.

    That is `original`, or the file at `path` if it is of the same airport.
    """
    text = airport_to_toml(airport, heading)
    source = original or path
    with suppress(InputError):  # It may be something else, or have been spoilt since it was read.
        if not heading and source.is_file():
            old_text = read_text(source, MAX_TOML_BYTES)
            old = parse_toml(old_text, "", airport_from_data)
            if original or old.icao == airport.icao:
                text = _revised(old_text, old, airport)
    write_atomically(path, text.encode())


def _revised(text: str, old: Airport, airport: Airport) -> str:
    """If the change cannot be made in place, the file is written anew under its old comments."""
    from tomlkit.exceptions import TOMLKitError

    from dman_gui.files.airports import toml_text

    with suppress(ValueError, TOMLKitError):
        changed = toml_text.with_changes(text, airport_to_data(old), airport_to_data(airport))
        if parse_toml(changed, "", airport_from_data) == airport:
            return changed
    return airport_to_toml(airport, "\n".join(toml_text.comments(text)))
