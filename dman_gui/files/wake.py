"""Wake schemes: the built-in ones, and an airport's own `[wake]` table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, Literal, get_args

from pydantic import model_validator

from dman_gui.bundled import RESOURCES
from dman_gui.files import toml
from dman_gui.files.aircraft import categories_by, icao_type
from dman_gui.model.messages import Message, joined
from dman_gui.model.wake import UNKNOWN_WAKE, WakeScheme

SCHEME_TITLES = {
    "wang-2015": "Wang et al. 2015",
    "icao": "ICAO",
    "recat-eu": "RECAT-EU",
    "faa-cwt": "FAA CWT",
}
SCHEMES = tuple(SCHEME_TITLES)

_TypesBy = Literal["none", "icao", "recat-eu", "faa-cwt"]
_Matrix = tuple[tuple[toml.Seconds, ...], ...]
_OWN_KEYS = ("categories", "seconds", "intersection_seconds", "types_by")


class WakeTable(toml.Table):
    """The keys of `[wake]`: the name of a built-in scheme, or a table of the airport's own."""

    scheme: toml.Name | None = None
    categories: toml.Names = ()
    seconds: _Matrix = ()
    intersection_seconds: _Matrix | None = None
    types_by: _TypesBy | None = None
    types: Mapping[toml.Name, toml.Name] = {}

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, data: object) -> object:
        return {"scheme": data} if isinstance(data, str) else data


class _SchemeFile(WakeTable, toml.Document):
    pass


def load_scheme(name: str) -> WakeScheme:
    """One of `SCHEMES`."""
    return _builtin(toml.known_name(name, SCHEMES, Message("data.kind-wake-scheme", "wake scheme")))


def wake_from_table(table: WakeTable) -> WakeScheme:
    scheme = _own_scheme(table) if table.scheme is None else _named_scheme(table, table.scheme)
    if not table.types:
        return scheme
    types = dict(scheme.types)
    for code, category in table.types.items():
        known = toml.known_name(category, scheme.categories, "category", "types", code)
        types[icao_type(code).upper()] = known
    return replace(scheme, types=types)


def wake_to_data(scheme: WakeScheme) -> dict[str, Any]:
    """A built-in scheme by its name, any other as a table. Only differing types are listed."""
    data: dict[str, Any]
    if _is_builtin(scheme):
        data, given = {"scheme": scheme.name}, _builtin(scheme.name).types
    else:
        data = {"categories": list(scheme.categories), "seconds": _lists(scheme.seconds)}
        if scheme.intersection_seconds is not None:
            data["intersection_seconds"] = _lists(scheme.intersection_seconds)
        types_by = _nearest_types_by(scheme)
        if types_by != _usual_types_by(scheme.categories):
            data["types_by"] = types_by
        given = _types(types_by, scheme.categories)
    types = _differences(scheme.types, given)
    return data | {"types": types} if types else data


@cache
def _builtin(name: str) -> WakeScheme:
    path = RESOURCES / "wake" / f"{name}.toml"
    scheme = toml.read_toml(path, lambda data: _own_scheme(toml.validate(_SchemeFile, data)))
    return replace(scheme, name=name)


def _named_scheme(table: WakeTable, name: str) -> WakeScheme:
    for key in _OWN_KEYS:
        if key in table.model_fields_set:
            raise toml.DataError(
                Message("wake-table.both", "give a scheme or a table of your own, not both"), key
            )
    with toml.errors_under("scheme"):
        return load_scheme(name)


def _own_scheme(table: WakeTable) -> WakeScheme:
    categories = tuple(category.upper() for category in table.categories)
    if not categories:
        raise toml.DataError(
            Message(
                "wake-table.empty",
                "needs categories and seconds, or a scheme: {schemes}",
                schemes=joined(SCHEMES),
            )
        )
    if len(set(categories)) < len(categories):
        raise toml.DataError(Message("wake-table.twice", "names a category twice"), "categories")
    if UNKNOWN_WAKE in categories:
        raise toml.DataError(
            Message("wake-table.reserved", "{name} is kept for unknown types", name=UNKNOWN_WAKE),
            "categories",
        )
    _check_square(table.seconds, len(categories), "seconds")
    if table.intersection_seconds is not None:
        _check_square(table.intersection_seconds, len(categories), "intersection_seconds")
    return WakeScheme(
        categories=categories,
        seconds=table.seconds,
        intersection_seconds=table.intersection_seconds,
        types=_types(table.types_by or _usual_types_by(categories), categories),
    )


def _check_square(matrix: _Matrix, size: int, key: str) -> None:
    if len(matrix) != size:
        raise toml.DataError(
            Message(
                "wake-table.rows",
                "needs a row for each of {size} categories, not {count}",
                size=size,
                count=len(matrix),
            ),
            key,
        )
    for index, row in enumerate(matrix):
        if len(row) != size:
            problem = Message(
                "wake-table.values",
                "needs a value for each of {size} categories, not {count}",
                size=size,
                count=len(row),
            )
            raise toml.DataError(problem, key, index)


def _usual_types_by(categories: Sequence[str]) -> str:
    """H and L mean other things in the FAA's schemes, so they alone do not prove ICAO's."""
    return "icao" if "M" in categories or set(categories) <= set("JHML") else "none"


@cache
def _types(types_by: str, categories: tuple[str, ...]) -> Mapping[str, str]:
    """A type whose category the table lacks is left out, so it gets the safest gaps."""
    if types_by == "none":
        return {}
    return {name: wake for name, wake in categories_by(types_by).items() if wake in categories}


def _is_builtin(scheme: WakeScheme) -> bool:
    if scheme.name not in SCHEMES:
        return False
    builtin = _builtin(scheme.name)
    return replace(scheme, types=builtin.types) == builtin


def _nearest_types_by(scheme: WakeScheme) -> str:
    usual = _usual_types_by(scheme.categories)
    if _types(usual, scheme.categories) == scheme.types:
        return usual
    choices = (usual, *get_args(_TypesBy))
    tables = {choice: _types(choice, scheme.categories) for choice in choices}
    usable = [choice for choice, types in tables.items() if types.keys() <= scheme.types.keys()]
    return min(usable, key=lambda choice: len(_differences(scheme.types, tables[choice])))


def _differences(types: Mapping[str, str], given: Mapping[str, str]) -> dict[str, str]:
    return {name: wake for name, wake in types.items() if given.get(name) != wake}


def _lists(matrix: _Matrix) -> list[list[int]]:
    return [list(row) for row in matrix]
