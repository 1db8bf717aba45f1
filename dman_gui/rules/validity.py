"""Whether a scenario can be planned at all."""

from collections.abc import Sequence

from dman_gui.model.airport import Airport
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import MAX_WEIGHT, MIN_WEIGHT, Flight
from dman_gui.model.geometry import distance_to_segment
from dman_gui.model.layout import Layout
from dman_gui.model.measures import (
    MEASURE_NAMES,
    Closure,
    Deicing,
    LowVisibility,
    Mdi,
    Measure,
    RunwayChange,
    TaxiwayClosure,
)
from dman_gui.model.messages import Message, joined
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY
from dman_gui.rules.decisions import fixed_takeoff
from dman_gui.rules.departures import resolve
from dman_gui.rules.ground.junctions import edges_between, taxiways_meeting
from dman_gui.rules.runways import no_such_fix, no_such_runway

_ON_TAXIWAY_M = 100


def validate_scenario(scenario: Scenario, flights: Sequence[Flight] | None = None) -> None:
    """Raises ConflictError with the first fault. `flights` are the only ones that can have any."""
    flights = scenario.flights if flights is None else flights
    if len(scenario.by_id) != len(scenario.flights):
        raise ConflictError(Message("flight.same-id", "two flights have the same id"))
    for flight in flights:
        _validate_flight(flight)
        if unknown := set(flight.allowed_runways) - scenario.airport.runways.keys():
            cause = no_such_runway(flight.callsign, scenario.airport, min(unknown))
            raise ConflictError(cause, (flight.id,))
    for measure in scenario.measures:
        _validate_measure(measure, scenario.airport)
    resolve(scenario, flights=[flight for flight in flights if flight.state.sequenced])


def _validate_flight(flight: Flight) -> None:
    fixed_takeoff(flight)
    if not flight.callsign.strip():
        raise ConflictError(
            Message("flight.no-callsign", "a flight needs a callsign"), (flight.id,)
        )
    if not MIN_WEIGHT <= flight.weight <= MAX_WEIGHT:
        cause = Message(
            "flight.weight-range",
            "{flight}: the weight must be from {least:g} to {most:g}",
            flight=flight.callsign,
            least=MIN_WEIGHT,
            most=MAX_WEIGHT,
        )
        raise ConflictError(cause, (flight.id,))
    if not all(0 <= length <= DAY for length in flight.slot_window_s or ()):
        cause = Message(
            "flight.slot-window-range",
            "{flight}: each side of the slot window must be 0 to 24 h",
            flight=flight.callsign,
        )
        raise ConflictError(cause, (flight.id,))
    if flight.taxi_s is not None and not 0 <= flight.taxi_s <= DAY:
        cause = Message(
            "flight.taxi-range", "{flight}: the taxi time must be 0 to 24 h", flight=flight.callsign
        )
        raise ConflictError(cause, (flight.id,))


def _validate_measure(measure: Measure, airport: Airport) -> None:
    name = MEASURE_NAMES[type(measure)]
    start, end = measure.period
    instant = isinstance(measure, RunwayChange) and start == end
    if start is not None and end is not None and end <= start and not instant:
        raise ConflictError(
            Message(
                "conflict.ends-before-start", "the {measure} must end after it starts", measure=name
            )
        )
    runways: tuple[str, ...] = ()
    lengths: tuple[int, ...] = ()
    match measure:
        case Closure() if measure.runway not in airport.runways:
            runways = () if measure.runway in airport.landing_runways else (measure.runway,)
        case TaxiwayClosure():
            if fault := taxiway_fault(measure, airport):
                raise ConflictError(fault)
        case LowVisibility():
            runways, lengths = measure.runways, (measure.interval_s,)
        case Deicing():
            lengths = (measure.duration_s, measure.detour_s)
        case RunwayChange():
            runways, lengths = measure.old + measure.new, (measure.takes_s,)
            if not (measure.old and measure.new) or set(measure.old) == set(measure.new):
                raise ConflictError(
                    Message(
                        "conflict.same-runways",
                        "a runway change needs old runways and different new ones",
                    )
                )
        case Mdi():
            lengths = (measure.interval_s,)
            if fault := mdi_fault(measure):
                raise ConflictError(fault)
            if unknown := set(measure.fixes) - airport.fixes.keys():
                raise ConflictError(no_such_fix(name, airport, min(unknown)))
    if unknown := set(runways) - airport.runways.keys():
        raise ConflictError(no_such_runway(name, airport, min(unknown)))
    if not all(0 <= length <= DAY for length in lengths):
        raise ConflictError(
            Message(
                "conflict.duration-range", "{measure}: a duration must be 0 to 24 h", measure=name
            )
        )


def taxiway_fault(closure: TaxiwayClosure, airport: Airport) -> Message | None:
    layout = airport.layout
    if layout is None or not layout.has_network:
        return Message(
            "conflict.no-taxiways",
            "{icao} has no taxi network, so no taxiway can be closed",
            icao=airport.icao,
        )
    if closure.at is None and not closure.taxiway:
        return Message("conflict.closure-without-taxiway", "a taxiway closure needs a taxiway")
    if closure.taxiway and closure.taxiway not in layout.taxiways:
        return Message(
            "conflict.no-taxiway",
            "taxiway closure: {icao} has no taxiway {taxiway}",
            icao=airport.icao,
            taxiway=closure.taxiway,
        )
    return _part_fault(closure, layout)


def _part_fault(closure: TaxiwayClosure, layout: Layout) -> Message | None:
    name, between = closure.taxiway, closure.between
    if closure.at is not None:
        point, nodes = layout.projection.point(*closure.at), layout.nodes
        ends = ((nodes[e.start], nodes[e.end]) for e in layout.edges if e.name == name)
        if not any(distance_to_segment(point, *each) <= _ON_TAXIWAY_M for each in ends):
            return Message(
                "conflict.closure-off-taxiway",
                "taxiway closure: its position is not on taxiway {place}",
                place=closure.place,
            )
    elif between and not (len(between) == 2 and edges_between(layout, name, *between)):
        return Message(
            "conflict.closure-not-between",
            "taxiway closure: give two taxiways between which {taxiway} runs. It meets {others}",
            taxiway=name,
            others=joined(taxiways_meeting(layout, name)) or "-",
        )
    return None


def mdi_fault(mdi: Mdi) -> Message | None:
    if not (mdi.fixes or mdi.dests):
        return Message(
            "conflict.mdi-without-subject", "a departure interval needs a fix or a destination"
        )
    if mdi.lifts and mdi.dests:
        return Message(
            "conflict.lift-with-destinations",
            "a fix's interval is lifted for all of its flights, so give no destinations",
        )
    if mdi.needs_both and not (mdi.fixes and mdi.dests):
        return Message(
            "conflict.mdi-without-both", "to match by both, give a fix and a destination"
        )
    return None
