"""Which flights are in the sequence."""

from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.memory import Targets
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.intervals import longest_gap_s
from dman_gui.rules.timing import has_expired

LOOK_AHEAD_S = 20 * MINUTE
"""With `near_only`, a flight joins this long before its TSAT is to be issued."""
_LOOK_BACK_S = 5 * MINUTE


def in_sequence(scenario: Scenario) -> list[Flight]:
    """In file order. Airborne flights stay, because they hold up those behind."""
    now, then = scenario.now, scenario.planning_time
    flights = _near(scenario, then) if scenario.near_only and then is not None else scenario.flights
    return [
        flight
        for flight in flights
        if flight.state.sequenced
        and (now is None or not has_expired(flight, last_targets(scenario, flight), now))
    ]


def expired_targets(scenario: Scenario) -> dict[int, Targets]:
    """For each flight that has expired, the targets that it missed."""
    return {
        flight_id: last
        for flight_id, last in scenario.memory.targets.items()
        if (flight := scenario.by_id.get(flight_id))
        and has_expired(flight, last_targets(scenario, flight), scenario.now)
    }


def next_to_join(scenario: Scenario) -> Time | None:
    """When the TSAT is due of the first flight that `near_only` leaves out."""
    then = scenario.planning_time
    if then is None or not scenario.near_only:
        return None
    lead_s = scenario.airport.stability.issue_before_tobt_s
    until = then + lead_s + LOOK_AHEAD_S
    later = [
        time for flight in scenario.flights if (time := flight.expected_off_block or 0) > until
    ]
    return min(later) - lead_s if later else None


def last_targets(scenario: Scenario, flight: Flight) -> Targets | None:
    """The flight's targets in the last plan, unless they followed from a start-up since undone."""
    last = scenario.memory.targets.get(flight.id)
    if last is None or last.flight is flight:
        return last
    return None if last.flight.state.started and not flight.state.started else last


def _near(scenario: Scenario, now: Time) -> list[Flight]:
    since = now - max(_LOOK_BACK_S, longest_gap_s(scenario))
    until = now + scenario.airport.stability.issue_before_tobt_s + LOOK_AHEAD_S
    targets = scenario.memory.targets

    def is_near(flight: Flight) -> bool:
        if flight.atot is not None:
            return flight.atot >= since
        if flight.state is not FlightState.PLANNED or (flight.expected_off_block or 0) <= until:
            return True
        return flight.id in targets and targets[flight.id].tsat is not None

    return list(filter(is_near, scenario.flights))
