"""Opens format 1 of the scenario file, in which each branch had its own flights and clock."""

from dataclasses import dataclass, replace
from typing import Any

from pydantic import Field

from dman_gui.files.scenarios.keys import (
    ARRIVAL,
    FLIGHT,
)
from dman_gui.files.scenarios.records import (
    TIME,
    Key,
    RecordFormat,
    Row,
    each_row,
    time_from_data,
)
from dman_gui.files.scenarios.tables import BranchTable, each_branch
from dman_gui.files.toml import Document, known_name, validate
from dman_gui.model.amendments import Movements
from dman_gui.model.day import MAIN, Branch, Day, Decisions, Facts
from dman_gui.model.flight import PROGRESS_FIELDS, Flight, FlightState
from dman_gui.model.memory import Memory, Targets
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, MINUTE, Time
from dman_gui.rules.life_cycle import progress
from dman_gui.rules.timing import round_up
from dman_gui.rules.validity import validate_scenario


@dataclass(frozen=True, slots=True, kw_only=True)
class _Published:
    """A flight's times in the last plan. `tsat` was the exact start time."""

    id: int
    ttot: Time
    tsat: Time
    runway: str
    issued: Time | None
    due: Time | None
    """The first TSAT that passed without start-up."""
    acknowledged: Time | None


_PUBLISHED = RecordFormat(
    _Published,
    Key("id", "id"),
    Key("ttot", "ttot", codec=TIME),
    Key("tsat", "tsat", codec=TIME),
    Key("runway", "runway"),
    Key("issued", "issued", None, TIME),
    Key("due", "due", None, TIME),
    Key("acknowledged", "acknowledged", None, TIME),
)
_UNUSED_KEYS = ("firm", "waived")
"""These were instructions for the next plan, which now works them out itself."""


class _Branch(BranchTable):
    title: str = ""
    utc_offset_s: int | None = Field(None, gt=-DAY, lt=DAY)
    now: str | None = None
    settled: bool = False
    measures_changed: bool = False
    flights: list[Row] = Field(default_factory=list)
    arrivals: list[Row] = Field(default_factory=list)
    published: list[Row] = Field(default_factory=list)


class _File(Document):
    kind: str
    active: str = MAIN
    branches: dict[str, Any]


def day_from_data(data: object) -> Day:
    """The main branch gives the facts, and a what-if's differences become its amendments."""
    file = validate(_File, data)
    scenarios = each_branch(file.branches, _scenario)
    main = scenarios[MAIN]
    facts = Facts.of(main)
    branches = {name: _branch(scenario, main, facts) for name, scenario in scenarios.items()}
    return Day(facts, branches, known_name(file.active, branches, "branch", "active"))


def _branch(scenario: Scenario, main: Scenario, facts: Facts) -> Branch:
    """A what-if whose clock is behind the main branch's takes over the reports since then."""
    decisions = Decisions.of(scenario, facts)
    if main.now is None or (scenario.now is not None and scenario.now >= main.now):
        return Branch(decisions, scenario.memory)

    def still_applies(flight_id: int, name: str) -> bool:
        real, supposed = main.by_id[flight_id].state, scenario.by_id[flight_id].state
        overtaken = real.started or (supposed.sequenced and progress(real) > progress(supposed))
        return not (overtaken and (name in PROGRESS_FIELDS or (name == "runway" and real.started)))

    started = [flight.id for flight in main.flights if flight.state.started]
    amendments = decisions.amendments.values_where(still_applies).without_flights(started)
    memory = replace(main.memory, plan_is_current=False)
    return Branch(replace(decisions, amendments=amendments), memory)


def _scenario(data: object) -> Scenario:
    table = validate(_Branch, data)
    published = {row.id: row for row in each_row("published", table.published, _published)}
    rows = each_row("flights", table.flights, lambda row: _flight(row, published))
    facts = Facts(
        movements=Movements(
            tuple(flight for flight, _ in rows), ARRIVAL.from_rows("arrivals", table.arrivals)
        ),
        now=None if table.now is None else time_from_data(table.now, "now"),
        utc_offset_s=table.utc_offset_s,
        title=table.title,
    )
    decisions = table.decisions()
    targets = {
        flight.id: _targets(flight, published[flight.id], queued_at)
        for flight, queued_at in rows
        if flight.id in published
    }
    memory = Memory(
        targets=targets,
        measures=() if table.measures_changed else decisions.measures,
        planned_at=facts.now,
        plan_is_current=table.settled,
        crew_tsats={
            i: crew_tsat
            for i, each in targets.items()
            if (crew_tsat := _issued(published[i].acknowledged)) not in (None, each.tsat)
            and crew_tsat is not None
            and not each.flight.state.started
        },
    )
    scenario = Branch(decisions, memory).scenario(facts)
    validate_scenario(scenario)
    return scenario


def _published(row: Row) -> _Published:
    return _PUBLISHED.from_row({key: row[key] for key in row if key not in _UNUSED_KEYS})


def _flight(row: Row, published: dict[int, _Published]) -> tuple[Flight, Time | None]:
    """The flight, and the off-block time that gave it its first-come place."""
    queued_at = row.pop("queued_at", None)
    flight = FLIGHT.from_row(row)
    if flight.state is FlightState.OFF_BLOCK and flight.at_runway_since is not None:
        flight = replace(flight, state=FlightState.AT_RUNWAY)
    if flight.state.started and (times := published.get(flight.id)):
        used = _issued(times.issued if times.due is None else times.due)
        flight = replace(flight, tsat=used, bound_for=flight.runway)
    return flight, None if queued_at is None else time_from_data(queued_at, "queued_at")


def _targets(flight: Flight, times: _Published, queued_at: Time | None) -> Targets:
    """A missed TSAT is not carried over, so that no flight expires when the file is opened."""
    tsat = flight.tsat if flight.state.started else _issued(times.issued)
    return Targets(
        flight=flight,
        runway=times.runway,
        taxi_s=times.ttot - times.tsat,
        ttot=times.ttot,
        start_at=times.tsat,
        tsat=tsat,
        queued_at=queued_at,
    )


def _issued(time: Time | None) -> Time | None:
    return None if time is None else round_up(time, MINUTE)
