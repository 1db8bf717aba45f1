"""From plain data to measures and arrivals. Every error is a `DataError`."""

from collections.abc import Mapping
from dataclasses import replace

from dman_gui.files.airports import landing_runway
from dman_gui.files.measures.matching import by_either_code
from dman_gui.files.measures.schema import KINDS, ArrivalTable, MeasuresFile
from dman_gui.files.measures.times import Clock
from dman_gui.files.toml import DataError, errors_under, known_name, known_spelling, validate
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import Measure
from dman_gui.model.messages import Message, joined
from dman_gui.model.scenario import Scenario


def add_measures(data: object, scenario: Scenario) -> Scenario:
    """The scenario with the measures and arrivals of a whole file's data added."""
    file = validate(MeasuresFile, data)
    clock = Clock(scenario)
    measures = list(scenario.measures)
    for kind in KINDS:
        for index, table in enumerate(getattr(file, kind)):
            with errors_under(kind, index):
                measures.append(by_either_code(table.measure(scenario.airport, clock), scenario))
    arrivals = scenario.arrivals + _arrivals(file, scenario, clock)
    return replace(scenario, measures=tuple(measures), arrivals=arrivals)


def days_to_data(data: object, scenario: Scenario) -> int | None:
    """Whole days from the flights to a file's dated times, if it has any."""
    file = validate(MeasuresFile, data)
    tables = (table for kind in (*KINDS, "arrival") for table in getattr(file, kind))
    return Clock(scenario).days_to(vars(table).values() for table in tables)


def measure_from_data(data: object, scenario: Scenario) -> Measure:
    """One measure, whose `kind` key names its table: {"kind": "closure", "runway": ...}."""
    if not isinstance(data, Mapping) or not isinstance(data.get("kind"), str):
        raise DataError(
            Message(
                "measures-file.no-kind", "needs a table with a kind: {kinds}", kinds=joined(KINDS)
            )
        )
    schema = KINDS[known_name(data["kind"], KINDS, "measure", "kind")]
    table = validate(schema, {key: value for key, value in data.items() if key != "kind"})
    return table.measure(scenario.airport, Clock(scenario))


def arrival_from_data(data: object, scenario: Scenario) -> Arrival:
    """One arrival. Without an `id` it gets the scenario's next."""
    table = validate(ArrivalTable, data)
    next_id = scenario.next_id if table.id is None else table.id
    return table.arrival(next_id, scenario.airport, Clock(scenario))


def _arrivals(file: MeasuresFile, scenario: Scenario, clock: Clock) -> tuple[Arrival, ...]:
    taken = {*scenario.by_id, *(arrival.id for arrival in scenario.arrivals)}
    next_id = max([scenario.next_id, *(t.id + 1 for t in file.arrival if t.id is not None)])
    arrivals = []
    for index, table in enumerate(file.arrival):
        with errors_under("arrival", index):
            if table.runway and not known_spelling(table.runway, scenario.airport.landing_runways):
                with errors_under("runway"):
                    landing_runway(table.runway, scenario.airport.runways)
            arrival = table.arrival(next_id + index, scenario.airport, clock)
            if arrival.id in taken:
                raise DataError(
                    Message("measures-file.id-taken", "belongs to another flight; leave it out"),
                    "id",
                )
        taken.add(arrival.id)
        arrivals.append(arrival)
    return tuple(arrivals)
