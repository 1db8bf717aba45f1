"""Each layout stands once in a scenario file, and a branch's airport gives its number."""

from collections.abc import Mapping, Sequence
from typing import Any

from dman_gui.files.layouts import layout_from_data
from dman_gui.files.toml import DataError, errors_under
from dman_gui.model.messages import Message


def split_off_layouts(branches: Mapping[str, dict[str, Any]]) -> list[dict[str, Any]]:
    """The different layouts in the branches' data, each of which is left with a number."""
    layouts: list[dict[str, Any]] = []
    for branch in branches.values():
        if isinstance(layout := branch["airport"].get("layout"), dict):
            if layout not in layouts:
                layouts.append(layout)
            branch["airport"]["layout"] = layouts.index(layout)
    return layouts


def check_layouts(layouts: Sequence[object]) -> None:
    """Before any branch is read, so that a fault is named where it stands."""
    for number, layout in enumerate(layouts):
        with errors_under("layouts", number):
            layout_from_data(layout)


def with_layout(airport: dict[str, Any], layouts: Sequence[object]) -> dict[str, Any]:
    number = airport.get("layout")
    if type(number) is not int:
        return airport
    if not 0 <= number < len(layouts):
        problem = Message("scenario-file.no-layout", "there is no layout {number}", number=number)
        raise DataError(problem, "airport", "layout")
    return {**airport, "layout": layouts[number]}
