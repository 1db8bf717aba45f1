"""Validated TOML, where a mistyped key or value gets its line and a suggestion.

A format has two parts. A `Table` lists its keys, and a `Document` is a table with a `format` key.
A function turns plain data into the model: it calls `validate`, and raises `DataError` for whatever
else is wrong. It works as well on a part of a JSON file. `read_toml(path, function)` adds the file
and the line to its errors.
"""

from dman_gui.files.toml.errors import (
    DataError,
    Keys,
    errors_under,
    known_name,
    known_names,
    known_spelling,
    name_key,
    quoted,
    suggestion,
)
from dman_gui.files.toml.reading import parse_toml, read_toml
from dman_gui.files.toml.schema import Document, Table, validate
from dman_gui.files.toml.values import (
    LatLon,
    Minutes,
    Name,
    Names,
    Number,
    Seconds,
    Text,
    minutes,
    plain,
    seconds,
)

__all__ = [
    "DataError",
    "Document",
    "Keys",
    "LatLon",
    "Minutes",
    "Name",
    "Names",
    "Number",
    "Seconds",
    "Table",
    "Text",
    "errors_under",
    "known_name",
    "known_names",
    "known_spelling",
    "minutes",
    "name_key",
    "parse_toml",
    "plain",
    "quoted",
    "read_toml",
    "seconds",
    "suggestion",
    "validate",
]
