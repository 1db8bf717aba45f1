"""Saving an edited airport over its file, with the file's comments and layout kept."""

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
    """Write `airport` as a change to the file `original`, or afresh under `heading`."""
    text = airport_to_toml(airport, heading)
    if original is not None:
        with suppress(InputError):  # The original may have gone or been spoilt since it was read.
            text = _revised(read_text(original, MAX_TOML_BYTES), airport)
    write_atomically(path, text.encode())


def _revised(text: str, airport: Airport) -> str:
    """Where the layout cannot take the change, as for a new order, comments move to the top."""
    from dman_gui.files.airports import layout

    old = airport_to_data(parse_toml(text, "", airport_from_data))
    with suppress(ValueError):
        changed = layout.with_changes(text, old, airport_to_data(airport))
        if parse_toml(changed, "", airport_from_data) == airport:
            return changed
    return airport_to_toml(airport, "\n".join(layout.comments(text)))
