"""Format 2 of the scenario file, as plain data."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

from pydantic import Field

from dman_gui.files.airports import airport_to_data
from dman_gui.files.scenarios import format_1
from dman_gui.files.scenarios.keys import (
    ARRIVAL,
    CHOICE,
    FLIGHT,
    SETTINGS,
    measure_to_row,
)
from dman_gui.files.scenarios.layouts import check_layouts, split_off_layouts, with_layout
from dman_gui.files.scenarios.memory import memory_from_data, memory_to_data
from dman_gui.files.scenarios.records import (
    Row,
    each_row,
    time_from_data,
    time_to_data,
)
from dman_gui.files.scenarios.tables import BranchTable, each_branch, flight_with_id
from dman_gui.files.toml import (
    DataError,
    Document,
    Table,
    errors_under,
    known_name,
    plain,
    validate,
)
from dman_gui.model.amendments import Amendments, Movements
from dman_gui.model.day import MAIN, Branch, Day, Facts
from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, Time
from dman_gui.rules.validity import validate_scenario

_KIND = "dman-scenario"


class _Amendments(Table):
    changed: list[Row] = Field(default_factory=list)
    flights: list[Row] = Field(default_factory=list)
    arrivals: list[Row] = Field(default_factory=list)
    removed_flights: list[int] = Field(default_factory=list)
    removed_arrivals: list[int] = Field(default_factory=list)


class _Branch(BranchTable):
    own_clock: str | None = None
    amendments: _Amendments = Field(default_factory=_Amendments)
    memory: dict[str, Any] = Field(default_factory=dict)


class _File(Document):
    newest_format: ClassVar[int] = 2
    kind: str
    origin: str = ""
    title: str = ""
    utc_offset_s: int | None = Field(None, gt=-DAY, lt=DAY)
    now: str | None = None
    active: str = MAIN
    flights: list[Row] = Field(default_factory=list)
    arrivals: list[Row] = Field(default_factory=list)
    branches: dict[str, Any]
    layouts: list[Row] = Field(default_factory=list)


def day_to_data(day: Day, origin: Path | None = None) -> dict[str, Any]:
    facts = day.facts
    branches = {name: _branch_to_data(branch, facts) for name, branch in day.branches.items()}
    layouts = split_off_layouts(branches)
    return plain(
        kind=_KIND,
        format=_File.newest_format,
        origin=origin and str(origin.absolute()),
        title=facts.title,
        utc_offset_s=facts.utc_offset_s,
        now=_time_to_data(facts.now),
        active=day.active,
        flights=[FLIGHT.to_row(flight) for flight in facts.movements.flights],
        arrivals=[ARRIVAL.to_row(arrival) for arrival in facts.movements.arrivals],
        branches=branches,
        layouts=layouts,
    )


def day_from_data(data: object) -> tuple[Day, Path | None]:
    """The day, and the origin that an autosave has noted."""
    if not isinstance(data, Mapping) or data.get("kind") != _KIND:
        raise DataError(Message("scenario-file.other-kind", "is not a DMAN scenario"))
    if data.get("format", 1) in (1, "1"):
        return format_1.day_from_data(data), None
    file = validate(_File, data)
    facts = Facts(
        movements=Movements(
            FLIGHT.from_rows("flights", file.flights), ARRIVAL.from_rows("arrivals", file.arrivals)
        ),
        now=None if file.now is None else time_from_data(file.now, "now"),
        utc_offset_s=file.utc_offset_s,
        title=file.title,
    )
    check_layouts(file.layouts)
    branches = each_branch(file.branches, lambda each: _branch_from_data(each, facts, file.layouts))
    day = Day(facts, branches, known_name(file.active, branches, "branch", "active"))
    return day, Path(file.origin) if file.origin else None


def _time_to_data(time: Time | None) -> str | None:
    return None if time is None else time_to_data(time)


def _branch_to_data(branch: Branch, facts: Facts) -> dict[str, Any]:
    decisions = branch.decisions
    return plain(
        own_clock=_time_to_data(decisions.own_clock),
        configuration=decisions.configuration,
        settings=SETTINGS.to_row(decisions.settings, with_defaults=True),
        airport=airport_to_data(decisions.airport, whole_layout=True),
        measures=[measure_to_row(measure) for measure in decisions.measures],
        choices=[CHOICE.to_row(choice) for choice in decisions.choices],
        amendments=_amendments_to_data(decisions.amendments),
        memory=memory_to_data(branch.scenario(facts)),
    )


def _branch_from_data(data: object, facts: Facts, layouts: list[Row]) -> Branch:
    table = validate(_Branch, data)
    table.airport = with_layout(table.airport, layouts)
    with errors_under("amendments"):
        amendments = _amendments_from_data(table.amendments, facts)
    clock = None if table.own_clock is None else time_from_data(table.own_clock, "own_clock")
    decisions = replace(table.decisions(), amendments=amendments, own_clock=clock)
    scenario = Branch(decisions).scenario(facts)
    validate_scenario(scenario)
    with errors_under("memory"):
        return Branch(decisions, memory_from_data(table.memory, scenario))


def _amendments_to_data(amendments: Amendments) -> dict[str, Any]:
    return plain(
        changed=[
            {"id": i, **FLIGHT.changes_to_row(values)} for i, values in amendments.values.items()
        ],
        flights=[FLIGHT.to_row(flight) for flight in amendments.flights.values() if flight],
        arrivals=[ARRIVAL.to_row(arrival) for arrival in amendments.arrivals.values() if arrival],
        removed_flights=[i for i, flight in amendments.flights.items() if flight is None],
        removed_arrivals=[i for i, arrival in amendments.arrivals.items() if arrival is None],
    )


def _amendments_from_data(table: _Amendments, facts: Facts) -> Amendments:
    known = {flight.id: flight for flight in facts.movements.flights}

    def changed(row: Row) -> tuple[int, dict[str, Any]]:
        flight = flight_with_id(row.pop("id", None), known)
        return flight.id, FLIGHT.changes_from_row(flight, row)

    flights = {flight.id: flight for flight in FLIGHT.from_rows("flights", table.flights)}
    arrivals = {arrival.id: arrival for arrival in ARRIVAL.from_rows("arrivals", table.arrivals)}
    return Amendments(
        values=dict(each_row("changed", table.changed, changed)),
        flights={**dict.fromkeys(table.removed_flights), **flights},
        arrivals={**dict.fromkeys(table.removed_arrivals), **arrivals},
    )
