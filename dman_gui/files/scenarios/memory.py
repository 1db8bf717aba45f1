"""A branch's planner memory, as plain data."""

from dataclasses import dataclass, replace
from typing import Any

from pydantic import Field

from dman_gui.files.scenarios.keys import (
    FLIGHT,
    measure_from_row,
    measure_to_row,
)
from dman_gui.files.scenarios.records import (
    TIME,
    Key,
    RecordFormat,
    Row,
    each_row,
    time_from_data,
    time_to_data,
)
from dman_gui.files.scenarios.tables import flight_with_id
from dman_gui.files.toml import DataError, Table, errors_under, plain, validate
from dman_gui.model.amendments import changed_values
from dman_gui.model.memory import Memory, Targets
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time


@dataclass(frozen=True, slots=True, kw_only=True)
class _TargetsRow:
    id: int
    runway: str
    taxi_s: int
    ttot: Time
    start_at: Time
    tsat: Time | None
    overdue_since: Time | None
    queued_at: Time | None
    rerouted_eta: Time | None
    listed_runway: str
    entry: str
    gives_way_until: Time | None
    crew_tsat: Time | None
    crew_runway: str
    was: Row | None
    """The flight's fields that had other values when it was planned."""


_TARGETS = RecordFormat(
    _TargetsRow,
    Key("id", "id"),
    Key("runway", "runway"),
    Key("taxi_s", "taxi_s"),
    Key("ttot", "ttot", codec=TIME),
    Key("start_at", "start_at", codec=TIME),
    Key("tsat", "tsat", None, TIME),
    Key("overdue_since", "overdue_since", None, TIME),
    Key("queued_at", "queued_at", None, TIME),
    Key("rerouted_eta", "rerouted_eta", None, TIME),
    Key("listed_runway", "listed_runway", ""),
    Key("entry", "entry", ""),
    Key("gives_way_until", "gives_way_until", None, TIME),
    Key("told", "crew_tsat", None, TIME),
    Key("told_runway", "crew_runway", ""),
    Key("was", "was", None),
)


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
    was = {} if then is flight else changed_values(flight, then)
    row = _TargetsRow(
        id=then.id,
        runway=targets.runway,
        taxi_s=targets.taxi_s,
        ttot=targets.ttot,
        start_at=targets.start_at,
        tsat=targets.tsat,
        overdue_since=targets.overdue_since,
        queued_at=targets.queued_at,
        rerouted_eta=targets.rerouted_eta,
        listed_runway=targets.listed_runway,
        entry=targets.entry,
        gives_way_until=targets.gives_way_until,
        crew_tsat=scenario.memory.crew_tsats.get(then.id),
        crew_runway=scenario.memory.crew_runways.get(then.id, ""),
        was=FLIGHT.changes_to_row(was) or None,
    )
    return _TARGETS.to_row(row)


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
        crew_tsats={row.id: row.crew_tsat for _, row in rows if row.crew_tsat is not None},
        crew_runways={row.id: row.crew_runway for _, row in rows if row.crew_runway},
    )


def _targets(data: Row, scenario: Scenario) -> tuple[Targets, _TargetsRow]:
    row = _TARGETS.from_row(data)
    flight = flight_with_id(row.id, scenario.by_id)
    if row.tsat is not None and row.tsat % MINUTE and not flight.state.started:
        raise DataError(Message("scenario-file.tsat-seconds", "needs a whole minute"), "tsat")
    if row.was:
        with errors_under("was"):
            flight = replace(flight, **FLIGHT.changes_from_row(flight, row.was))
    targets = Targets(
        flight=flight,
        runway=row.runway,
        taxi_s=row.taxi_s,
        ttot=row.ttot,
        start_at=row.start_at,
        tsat=row.tsat,
        overdue_since=row.overdue_since,
        queued_at=row.queued_at,
        rerouted_eta=row.rerouted_eta,
        listed_runway=row.listed_runway,
        entry=row.entry,
        gives_way_until=row.gives_way_until,
    )
    return targets, row
