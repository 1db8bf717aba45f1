"""Alerts about taxi routes and closed taxiways. Each covers all the flights that it concerns."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from dman_gui.model.flight import Flight
from dman_gui.model.ground import Route
from dman_gui.model.layout import Layout
from dman_gui.model.measure_texts import why_stopped
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.messages import Message, some_of
from dman_gui.model.plan import Alert, AlertKind, Plan, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.rules.detours import Detours, detours_of
from dman_gui.rules.ground.flight_routes import flight_routes, load_network
from dman_gui.rules.taxi import has_own_time, timed_apron


def taxi_alerts(scenario: Scenario, plan: Plan) -> Iterator[Alert]:
    layout, detours = scenario.airport.layout, detours_of(scenario)
    if layout is None or not layout.has_network:
        return
    taxiing = [p for p in plan.flights if p.flight.atot is None and not p.flight.at_runway_since]
    if not layout.is_schematic:
        yield from _unusable_intersections(layout, taxiing)
    if detours:
        yield from _cut_off(detours, taxiing)
    if detours or scenario.airport.taxi.from_routes:
        parked = [p for p in taxiing if p.flight.stand or p.flight.position]
        yield from _poor_routes(scenario, layout, parked)


def _unusable_intersections(layout: Layout, flights: Sequence[PlannedFlight]) -> Iterator[Alert]:
    lacking = [
        flight
        for flight, runway in ((planned.flight, planned.runway) for planned in flights)
        if flight.intersection
        and flight.intersection_name
        and not load_network(layout).is_intersection(runway, flight.intersection_name.upper())
    ]
    if lacking:
        text = Message(
            "alert.no-intersection",
            "Their intersection is not in the first half of their runway, so these flights are "
            "routed to its full length: {flights}",
            flights=_callsigns(lacking),
        )
        yield _alert(text, lacking)


def _cut_off(detours: Detours, flights: Sequence[PlannedFlight]) -> Iterator[Alert]:
    held: dict[tuple[TaxiwayClosure, bool], list[Flight]] = defaultdict(list)
    for planned in flights:
        if closure := detours.waited_for(planned):
            held[closure, planned.flight.state.started].append(planned.flight)
    for (closure, has_started), group in held.items():
        fields = {"cause": why_stopped(closure), "flights": _callsigns(group)}
        if has_started:
            text = Message(
                "alert.stranded",
                "Started, but with no way to the runway, as {cause}: {flights}",
                **fields,
            )
        else:
            text = Message(
                "alert.cut-off",
                "Held on stand with no way to the runway, as {cause}: {flights}",
                **fields,
            )
        yield _alert(text, group, AlertKind.CONFLICT)


def _poor_routes(
    scenario: Scenario, layout: Layout, flights: Sequence[PlannedFlight]
) -> Iterator[Alert]:
    taxi = scenario.airport.taxi
    unknown: list[Flight] = []
    unconnected: list[Flight] = []
    too_wide, on_runway = [], []
    for planned in flights:
        flight, runway = planned.flight, planned.runway
        if routes := flight_routes(layout, flight, runway, planned.detour.closed):
            if routes[0].is_too_narrow:
                too_wide.append(flight)
            if planned.detour.seconds and _uses_runway(layout, routes[0], flight):
                on_runway.append(flight)
        elif taxi.from_routes and not (has_own_time(flight) or timed_apron(taxi, flight, runway)):
            is_known = load_network(layout).stand_of(flight) is not None
            (unconnected if is_known else unknown).append(flight)
    if named := [flight for flight in unknown if flight.stand]:
        text = Message(
            "alert.unknown-stands",
            "The layout lacks these stands, so their flights have the usual taxi time to their "
            "runway: {stands}",
            stands=some_of(flight.stand for flight in named),
        )
        yield _alert(text, named)
    if unconnected:
        text = Message(
            "alert.unconnected-stands",
            "No route leads from these stands to the runway, so their flights have the usual "
            "taxi time: {stands}",
            stands=some_of(flight.stand or flight.callsign for flight in unconnected),
        )
        yield _alert(text, unconnected)
    if too_wide:
        text = Message(
            "alert.too-narrow",
            "No route is wide enough for the aircraft type, so a narrower one is used: {flights}",
            flights=_callsigns(too_wide),
        )
        yield _alert(text, too_wide)
    if on_runway:
        text = Message(
            "alert.detour-on-runway",
            "The way round a closed taxiway leads along a runway, and the plan keeps no runway "
            "time free for that: {flights}",
            flights=_callsigns(on_runway),
        )
        yield _alert(text, on_runway)


def _uses_runway(layout: Layout, route: Route, flight: Flight) -> bool:
    backtracks = not (route.entry.is_full_length or flight.intersection)
    return backtracks or any(layout.edges[number].along_runway for number in route.edges)


def _callsigns(flights: Sequence[Flight]) -> Message:
    return some_of(flight.callsign for flight in flights)


def _alert(text: Message, flights: Sequence[Flight], kind: AlertKind = AlertKind.NOTICE) -> Alert:
    return Alert(kind, text, tuple(flight.id for flight in flights))
