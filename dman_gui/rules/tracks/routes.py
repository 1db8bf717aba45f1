"""The route along which a planned flight is drawn, and the closed taxiways that it meets."""

from dataclasses import replace

from dman_gui.model.ground import Detour, Route
from dman_gui.model.layout import Layout, Stand
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.rules.detours import detours_of
from dman_gui.rules.ground.flight_routes import flight_routes, load_network


class Routes:
    """For one scenario. A `stand` is an assumed one, which the plan knows nothing of."""

    def __init__(self, scenario: Scenario, layout: Layout) -> None:
        self._layout, self._detours = layout, detours_of(scenario)
        closures = (each for each in scenario.measures if isinstance(each, TaxiwayClosure))
        self._closures = {each: load_network(layout).closed_by(each) for each in closures}

    def of(self, planned: PlannedFlight, stand: Stand | None) -> Route | None:
        closed = self._detour(planned, stand).closed
        sent = replace(planned.flight, bound_for=planned.runway, entry=planned.entry)
        return next(iter(flight_routes(self._layout, sent, planned.runway, closed, stand)), None)

    def is_cut_off(self, planned: PlannedFlight, stand: Stand) -> bool:
        """Whether from there it could not reach its runway, or only by waiting for a taxiway."""
        route, closure = self.of(planned, stand), self._detour(planned, stand).closure
        return route is None or (closure is not None and closure in self.closures_on(route))

    def closures_on(self, route: Route) -> dict[TaxiwayClosure, tuple[int, int]]:
        """At any time of the day, each with the route's points between which it lies."""
        found = {}
        for closure, edges in self._closures.items():
            if numbers := [number for number, edge in enumerate(route.edges) if edge in edges]:
                found[closure] = (numbers[0] + 1, numbers[-1] + 2)
        return found

    def _detour(self, planned: PlannedFlight, stand: Stand | None) -> Detour:
        if stand is None or self._detours is None:
            return planned.detour
        flight, taxi_s = replace(planned.flight, stand=stand.name), planned.taxi_s
        return self._detours.under_way(flight, planned.runway, taxi_s, planned.start_at)
