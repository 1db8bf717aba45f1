"""Validated TOML, where a mistyped key or value gets its line and a suggestion.

A format is a `Table` (or a `Document`, which has a `format` key) and a function from plain data
to the model. That function calls `validate`, raises `DataError` for whatever else is wrong, and
works as well on a part of a JSON file. `read_toml(path, function)` adds the file and line.
"""

from dman_gui.files.toml.errors import DataError, known_name, known_names, suggestion, under
from dman_gui.files.toml.reading import parse_toml, read_toml
from dman_gui.files.toml.schema import Document, Table, validate
from dman_gui.files.toml.values import Minutes, Name, Names, Seconds, minutes, plain, seconds

__all__ = [
    "DataError",
    "Document",
    "Minutes",
    "Name",
    "Names",
    "Seconds",
    "Table",
    "known_name",
    "known_names",
    "minutes",
    "parse_toml",
    "plain",
    "read_toml",
    "seconds",
    "suggestion",
    "under",
    "validate",
]
