"""What taxiway closures mean for a flight, which depends on when it starts."""

from dman_gui.model.airport import Taxi
from dman_gui.model.flight import Flight
from dman_gui.model.ground import NO_DETOUR, Detour
from dman_gui.model.layout import Layout
from dman_gui.model.measures import StartupStop, TaxiwayClosure
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.ground.flight_routes import RouteRequest, load_network
from dman_gui.rules.start_periods import StartPeriod, find_start_periods


def detours_of(scenario: Scenario) -> "Detours | None":
    """None on a day with no taxiway closure."""
    layout = scenario.airport.layout
    is_needed = any(isinstance(measure, TaxiwayClosure) for measure in scenario.measures)
    return Detours(scenario, layout) if layout and is_needed else None


class Detours:
    """Answers for the closures of one scenario. `taxi_s` is always the time without them."""

    def __init__(self, scenario: Scenario, layout: Layout) -> None:
        measures = scenario.measures
        self._closures = tuple(m for m in measures if isinstance(m, TaxiwayClosure))
        self._stops = tuple(m for m in measures if isinstance(m, StartupStop))
        # Only the pace counts, and aprons could not be part of a cache's key.
        self._taxi = Taxi(pace=scenario.airport.taxi.pace)
        self._network = load_network(layout)

    def start_periods(self, flight: Flight, runway: str, taxi_s: int) -> tuple[StartPeriod, ...]:
        """For a flight on its stand: all of time, in order, with the start-up stops too."""
        request = RouteRequest.of(self._network, flight, runway)
        return find_start_periods(request, self._taxi, taxi_s, self._closures, self._stops)

    def under_way(self, flight: Flight, runway: str, taxi_s: int, off_block: Time) -> Detour:
        """For a flight that has started. With no way round, it waits short of the closure."""
        left = flight.aobt or max(flight.asat or off_block, off_block)
        request = RouteRequest.of(self._network, flight, runway)
        periods = find_start_periods(request, self._taxi, taxi_s, self._closures, None)
        first, *later = (period for period in periods if period.end > left)
        if flight.at_runway_since and not self._leads_to_its_entry(request, first.detour):
            # It is there, so it got through before the closure.
            return NO_DETOUR
        if first.stopped_by is None:
            return first.detour
        if not request.routes():
            # Nothing says that it has yet to pass the closed part.
            return NO_DETOUR
        opens = next(period for period in later if period.stopped_by is None)
        seconds = opens.start - left + opens.detour.seconds
        if (arrived := flight.at_runway_since or flight.atot) is not None:
            seconds = min(seconds, max(0, arrived - left - taxi_s))
        return Detour(first.detour.closure, opens.detour.closed, seconds)

    @staticmethod
    def _leads_to_its_entry(request: RouteRequest, detour: Detour) -> bool:
        routes = request.routes(detour.closed)
        return not (request.entry and routes) or routes[0].entry.name == request.entry

    def waited_for(self, planned: PlannedFlight) -> TaxiwayClosure | None:
        """The closure with no way round that holds the flight up, if there is one."""
        flight, closure = planned.flight, planned.detour.closure
        if flight.state.started:
            request = RouteRequest.of(self._network, flight, planned.runway)
            is_open = closure is None or request.routes(self._network.closed_by(closure))
            return None if is_open or not request.routes() else closure
        taxi_s, off_block = planned.taxi_s - planned.detour.seconds, planned.etot - planned.taxi_s
        causes = (
            period.stopped_by
            for period in reversed(self.start_periods(flight, planned.runway, taxi_s))
            if off_block < period.end <= planned.start_at
        )
        return next((cause for cause in causes if isinstance(cause, TaxiwayClosure)), None)
