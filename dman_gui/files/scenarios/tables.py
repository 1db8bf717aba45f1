"""What a branch holds in every format of the scenario file."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from pydantic import Field

from dman_gui.files.airports import airport_from_data
from dman_gui.files.scenarios.keys import (
    CHOICE,
    SETTINGS,
    measure_from_row,
)
from dman_gui.files.scenarios.records import (
    Row,
    each_row,
)
from dman_gui.files.toml import DataError, Table, errors_under, known_name
from dman_gui.model.day import MAIN, Decisions
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message

T = TypeVar("T")


class BranchTable(Table):
    """The keys of a branch's rules, measures and choices."""

    configuration: str = ""
    settings: dict[str, Any] = Field(default_factory=dict)
    airport: dict[str, Any]
    measures: list[Row] = Field(default_factory=list)
    choices: list[Row] = Field(default_factory=list)

    def decisions(self) -> Decisions:
        with errors_under("airport"):
            airport = airport_from_data(self.airport)
        with errors_under("settings"):
            settings = SETTINGS.from_row(self.settings)
        return Decisions(
            airport=airport,
            configuration=self.configuration,
            settings=settings,
            measures=each_row("measures", self.measures, measure_from_row),
            choices=CHOICE.from_rows("choices", self.choices),
        )


def flight_with_id(flight_id: object, flights: Mapping[int, Flight]) -> Flight:
    if not isinstance(flight_id, int) or flight_id not in flights:
        raise DataError(Message("scenario-file.unknown-id", "needs the id of a flight"), "id")
    return flights[flight_id]


def each_branch(branches: Mapping[str, Any], convert: Callable[[object], T]) -> dict[str, T]:
    """By name, the main branch first."""
    main = known_name(MAIN, branches, "branch", "branches")
    converted = {}
    for name in dict.fromkeys([main, *branches]):
        with errors_under("branches", name):
            converted[MAIN if name == main else name] = convert(branches[name])
    return converted
