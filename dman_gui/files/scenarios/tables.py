"""What a branch holds in every format of the scenario file."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from pydantic import Field

from dman_gui.files.airports import airport_from_data
from dman_gui.files.scenarios.records import (
    Row,
    each_row,
    measure_from_row,
    record_from_data,
    records,
)
from dman_gui.files.toml import Table, known_name, under
from dman_gui.model.choices import Choice
from dman_gui.model.day import MAIN, Decisions
from dman_gui.model.settings import Settings

T = TypeVar("T")


class BranchTable(Table):
    """The keys of a branch's rules, measures and choices."""

    configuration: str = ""
    settings: dict[str, Any] = Field(default_factory=dict)
    airport: dict[str, Any]
    measures: list[Row] = Field(default_factory=list)
    choices: list[Row] = Field(default_factory=list)

    def decisions(self) -> Decisions:
        with under("airport"):
            airport = airport_from_data(self.airport)
        with under("settings"):
            settings = record_from_data(Settings, self.settings)
        return Decisions(
            airport=airport,
            configuration=self.configuration,
            settings=settings,
            measures=each_row("measures", self.measures, measure_from_row),
            choices=records(Choice, "choices", self.choices),
        )


def each_branch(branches: Mapping[str, Any], convert: Callable[[object], T]) -> dict[str, T]:
    """By name, the main branch first."""
    main = known_name(MAIN, branches, "branch", "branches")
    converted = {}
    for name in dict.fromkeys([main, *branches]):
        with under("branches", name):
            converted[MAIN if name == main else name] = convert(branches[name])
    return converted
