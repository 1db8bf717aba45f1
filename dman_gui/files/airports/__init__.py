"""Airport files, and the built-in airports."""

from difflib import get_close_matches
from pathlib import Path

from dman_gui.bundled import RESOURCES
from dman_gui.files.airports.completing import completed
from dman_gui.files.airports.names import ASSUMED_NAME
from dman_gui.files.airports.proposing import Proposal, propose_airport
from dman_gui.files.airports.reading import airport_from_data
from dman_gui.files.airports.revising import revise_airport
from dman_gui.files.airports.runways import landing_runway
from dman_gui.files.airports.schematics import schematic_of
from dman_gui.files.airports.writing import (
    airport_to_data,
    airport_to_toml,
    route_keys,
    taxi_to_toml,
    write_airport,
    write_taxi,
)
from dman_gui.files.toml import read_toml, suggestion
from dman_gui.files.world import find_aerodrome, similar_airports
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

__all__ = [
    "ASSUMED_NAME",
    "Proposal",
    "airport_from_data",
    "airport_path",
    "airport_to_data",
    "airport_to_toml",
    "builtin_airports",
    "completed",
    "is_code",
    "landing_runway",
    "load_airport",
    "load_rules",
    "propose_airport",
    "revise_airport",
    "route_keys",
    "schematic_of",
    "taxi_to_toml",
    "write_airport",
    "write_taxi",
]

_BUILTIN = RESOURCES / "airports"
_LONGEST_NAME = 20


def builtin_airports() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _BUILTIN.glob("*.toml")))


def load_airport(name_or_path: str | Path) -> Airport:
    """A built-in airport by its name, the one in a TOML file, or one proposed from its code."""
    if is_code(name_or_path):
        return propose_airport(str(name_or_path)).airport
    return read_toml(airport_path(name_or_path), airport_from_data)


def load_rules(name: str) -> Airport:
    """A built-in airport without its layout, which takes a moment to draw."""
    return read_toml(airport_path(name), lambda data: airport_from_data(data | {"layout": None}))


def is_code(name_or_path: str | Path) -> bool:
    """Whether it stands for an airport of the table, because nothing else has that name."""
    if isinstance(name_or_path, Path) or name_or_path.strip().lower() in builtin_airports():
        return False
    return find_aerodrome(name_or_path) is not None and not Path(name_or_path).is_file()


def airport_path(name_or_path: str | Path) -> Path:
    if isinstance(name_or_path, Path):
        return name_or_path
    name = name_or_path.strip().lower()
    if name in builtin_airports():
        return _BUILTIN / f"{name}.toml"
    if name.isalnum() and len(name) < _LONGEST_NAME and not Path(name_or_path).is_file():
        is_near_builtin = get_close_matches(name, builtin_airports())
        hint = "" if is_near_builtin else similar_airports(name)
        hint = hint or suggestion(name, builtin_airports())
        raise InputError(
            Message(
                "airport-file.unknown",
                "{name!r} is neither a built-in airport nor a file{hint}",
                name=name_or_path,
                hint=hint,
            )
        )
    return Path(name_or_path)
