"""Which landings hold a runway's take-offs, and for how long."""

from typing import NamedTuple

from dman_gui.model.airport import Airport
from dman_gui.model.flight import Arrival
from dman_gui.model.scenario import Scenario


class LandingHold(NamedTuple):
    """A take-off is at least `before_s` before this landing, or `after_s` after it."""

    arrival: Arrival
    before_s: int
    after_s: int


def landing_holds(scenario: Scenario, runway: str) -> list[LandingHold]:
    """For the landings on either end of the runway and on those that it depends on."""
    used = {arrival.runway for arrival in scenario.arrivals}
    times = {landing: hold_s(scenario.airport, runway, landing) for landing in used}
    return [LandingHold(a, *found) for a in scenario.arrivals if (found := times[a.runway])]


def hold_s(airport: Airport, runway: str, landing: str) -> tuple[int, int] | None:
    """How long before and after a landing on `landing` nothing takes off from `runway`."""
    own = airport.runways[runway]
    if not airport.same_runway(runway, landing) and not any(
        group.arrivals for group in airport.dependencies(runway, landing)
    ):
        return None
    # A departure towards the arrival needs as long to get clear as from one that follows it.
    head_on_s = airport.opposite_interval_s if airport.are_opposed(runway, landing) else 0
    return max(own.before_arrival_s, head_on_s), own.after_arrival_s
