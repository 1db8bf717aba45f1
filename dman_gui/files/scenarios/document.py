"""Format 1 of the scenario file, as plain data."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from pydantic import Field

from dman_gui.files.airports import airport_from_data, airport_to_data
from dman_gui.files.scenarios.records import (
    record_from_data,
    record_to_data,
    time_from_data,
    time_to_data,
)
from dman_gui.files.toml import DataError, Document, Table, known_name, plain, under, validate
from dman_gui.model.choices import Choice
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measures import (
    Closure,
    Deicing,
    LowVisibility,
    Mdi,
    Measure,
    RunwayChange,
    StartupStop,
)
from dman_gui.model.scenario import Published, Scenario
from dman_gui.model.settings import Settings
from dman_gui.model.times import DAY
from dman_gui.model.workspace import MAIN, Workspace
from dman_gui.rules.validity import validate_scenario

T = TypeVar("T")

_APPLICATION = "dman-scenario"
_MEASURES: Mapping[str, type[Measure]] = {
    "closure": Closure,
    "startup_stop": StartupStop,
    "mdi": Mdi,
    "low_visibility": LowVisibility,
    "runway_change": RunwayChange,
    "deicing": Deicing,
}
_KINDS = {kind: name for name, kind in _MEASURES.items()}

_Rows = list[dict[str, Any]]


class _Branch(Table):
    title: str = ""
    utc_offset_s: int | None = Field(None, gt=-DAY, lt=DAY)
    now: str | None = None
    configuration: str = ""
    settled: bool = False
    measures_changed: bool = False
    settings: dict[str, Any] = Field(default_factory=dict)
    airport: dict[str, Any]
    flights: _Rows = Field(default_factory=list)
    arrivals: _Rows = Field(default_factory=list)
    measures: _Rows = Field(default_factory=list)
    choices: _Rows = Field(default_factory=list)
    published: _Rows = Field(default_factory=list)


class _File(Document):
    kind: str
    active: str = MAIN
    branches: dict[str, Any]


def workspace_to_data(workspace: Workspace) -> dict[str, Any]:
    return {
        "kind": _APPLICATION,
        "format": _File.newest_format,
        "active": workspace.active,
        "branches": {name: scenario_to_data(s) for name, s in workspace.branches.items()},
    }


def workspace_from_data(data: object) -> Workspace:
    if not isinstance(data, Mapping) or data.get("kind") != _APPLICATION:
        raise DataError("is not a DMAN scenario")
    file = validate(_File, data)
    known_name(MAIN, file.branches, "branch", "branches")
    branches = {}
    for name, branch in file.branches.items():
        with under("branches", name):
            branches[name] = scenario_from_data(branch)
    return Workspace(branches, known_name(file.active, branches, "branch", "active"))


def scenario_to_data(scenario: Scenario) -> dict[str, Any]:
    return plain(
        title=scenario.title,
        utc_offset_s=scenario.utc_offset_s,
        now=None if scenario.now is None else time_to_data(scenario.now),
        configuration=scenario.configuration,
        settled=scenario.settled,
        measures_changed=scenario.measures_changed or None,
        settings={name: getattr(scenario.settings, name) for name in Settings.__slots__},
        airport=airport_to_data(scenario.airport),
        flights=[record_to_data(flight) for flight in scenario.flights],
        arrivals=[record_to_data(arrival) for arrival in scenario.arrivals],
        measures=[{"kind": _KINDS[type(m)], **record_to_data(m)} for m in scenario.measures],
        choices=[record_to_data(choice) for choice in scenario.choices],
        published=[{"id": i, **record_to_data(times)} for i, times in scenario.published.items()],
    )


def scenario_from_data(data: object) -> Scenario:
    branch = validate(_Branch, data)
    with under("airport"):
        airport = airport_from_data(branch.airport)
    with under("settings"):
        settings = record_from_data(Settings, branch.settings)
    scenario = Scenario(
        airport=airport,
        flights=_each("flights", branch.flights, lambda row: record_from_data(Flight, row)),
        arrivals=_each("arrivals", branch.arrivals, lambda row: record_from_data(Arrival, row)),
        measures=_each("measures", branch.measures, _measure),
        choices=_each("choices", branch.choices, lambda row: record_from_data(Choice, row)),
        published=dict(_each("published", branch.published, _published)),
        settings=settings,
        configuration=branch.configuration,
        now=None if branch.now is None else time_from_data(branch.now, "now"),
        settled=branch.settled,
        measures_changed=branch.measures_changed,
        utc_offset_s=branch.utc_offset_s,
        title=branch.title,
    )
    validate_scenario(scenario)
    return scenario


def _each(key: str, rows: _Rows, convert: Callable[[dict[str, Any]], T]) -> tuple[T, ...]:
    records = []
    for index, row in enumerate(rows):
        with under(key, index):
            records.append(convert(dict(row)))
    return tuple(records)


def _measure(row: dict[str, Any]) -> Measure:
    name = known_name(str(row.pop("kind", "")), _MEASURES, "kind of measure", "kind")
    return record_from_data(_MEASURES[name], row)


def _published(row: dict[str, Any]) -> tuple[int, Published]:
    flight_id = row.pop("id", None)
    if not isinstance(flight_id, int):
        raise DataError("needs the id of a flight", "id")
    return flight_id, record_from_data(Published, row)
