"""A branch's planner memory, as plain data."""

from dataclasses import dataclass
from typing import Any

from pydantic import Field

from dman_gui.files.scenarios.records import (
    Row,
    each_row,
    measure_from_row,
    measure_to_row,
    record_from_data,
    time_from_data,
    time_to_data,
    values_to_data,
    with_values,
)
from dman_gui.files.toml import DataError, Table, plain, under, validate
from dman_gui.model.amendments import changed_values
from dman_gui.model.memory import Memory, Targets
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time


@dataclass(frozen=True, slots=True, kw_only=True)
class _TargetsRow:
    id: int
    runway: str
    taxi_s: int
    ttot: Time
    start_at: Time
    tsat: Time | None = None
    told: Time | None = None
    overdue_since: Time | None = None
    queued_at: Time | None = None
    rerouted_eta: Time | None = None
    was: dict[str, Any] | None = None
    """The flight's fields that had other values when it was planned."""


class _Memory(Table):
    plan_is_current: bool = False
    planned_at: str | None = None
    measures: list[Row] | None = None
    """Only if they differ from the branch's."""
    targets: list[Row] = Field(default_factory=list)


def memory_to_data(scenario: Scenario) -> dict[str, Any]:
    memory = scenario.memory
    data = plain(
        plan_is_current=memory.plan_is_current or None,
        planned_at=None if memory.planned_at is None else time_to_data(memory.planned_at),
        targets=[_row(scenario, t) for i, t in memory.targets.items() if i in scenario.by_id],
    )
    if memory.measures != scenario.measures:
        data["measures"] = [measure_to_row(measure) for measure in memory.measures]
    return data


def _row(scenario: Scenario, targets: Targets) -> Row:
    then = targets.flight
    flight = scenario.by_id[then.id]
    values = {"id": then.id, **targets._asdict(), "told": scenario.memory.told.get(then.id)}
    del values["flight"]
    row = values_to_data({name: value for name, value in values.items() if value is not None})
    if then is not flight and (was := changed_values(flight, then)):
        row["was"] = values_to_data(was)
    return row


def memory_from_data(data: object, scenario: Scenario) -> Memory:
    table = validate(_Memory, data)
    rows = each_row("targets", table.targets, lambda row: _targets(row, scenario))
    measures, planned_at = scenario.measures, table.planned_at
    if table.measures is not None:
        measures = each_row("measures", table.measures, measure_from_row)
    return Memory(
        targets={targets.flight.id: targets for targets, _ in rows},
        measures=measures,
        planned_at=None if planned_at is None else time_from_data(planned_at, "planned_at"),
        plan_is_current=table.plan_is_current,
        told={targets.flight.id: told for targets, told in rows if told is not None},
    )


def _targets(data: Row, scenario: Scenario) -> tuple[Targets, Time | None]:
    row = record_from_data(_TargetsRow, data)
    if row.id not in scenario.by_id:
        raise DataError("needs the id of a flight", "id")
    if row.tsat is not None and row.tsat % MINUTE and not scenario.by_id[row.id].state.started:
        raise DataError("needs a whole minute", "tsat")
    flight = scenario.by_id[row.id]
    with under("was"):
        flight = with_values(flight, row.was) if row.was else flight
    return Targets(flight, *(getattr(row, name) for name in Targets._fields[1:])), row.told
