"""What a flight's state and the clock mean for its take-off time."""

from typing import NamedTuple

from dman_gui.model.flight import SLOT_OPENS_S, FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import TSAT_PLAY_S, TSAT_WINDOW_S, Published
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.departures import Departure

KEEPS_PLACE_S = MINUTE
"""An approved flight that is later than this by its own doing no longer holds up the others."""
_TAXIING_STEP_S = 10
"""Finer than for a TSAT, since a late taxiing flight pushes the approved ones behind it."""


class Timing(NamedTuple):
    earliest: Time
    held: Time | None = None
    """It leaves later than this only if it must."""
    promise: Time | None = None
    """It leaves a minute or more from this time only if that is worth the price."""


def timing(departure: Departure, now: Time | None, before: Published | None) -> Timing:
    flight = departure.flight
    earliest = max(departure.etot, _reachable(departure, now, before))
    if flight.ctot is not None:
        earliest = max(earliest, flight.ctot - SLOT_OPENS_S)
    if before is None:
        return Timing(earliest)
    if flight.at_runway is not None:
        return Timing(earliest, held=before.ttot)
    if flight.state.started:
        if earliest > before.ttot + KEEPS_PLACE_S:
            return Timing(earliest)
        return Timing(max(earliest, before.ttot), held=before.ttot)
    kept = before.tsat + departure.taxi_s
    held = kept if before.firm and kept >= earliest else None
    if before.issued is None or before.waived or now is None:
        return Timing(earliest, held)
    promise = before.issued + departure.taxi_s
    return Timing(earliest, held, promise if promise + TSAT_PLAY_S >= earliest else None)


def holds_until(planned: PlannedFlight) -> Time | None:
    """The last reading of the clock at which the flight can still make its TTOT."""
    match planned.flight.state:
        case FlightState.AIRBORNE:
            return None
        case FlightState.OFF_BLOCK:
            return planned.ttot
        case FlightState.APPROVED:
            return min(planned.tsat + TSAT_WINDOW_S, planned.ttot)
        case _:
            return planned.tsat


def _reachable(departure: Departure, now: Time | None, before: Published | None) -> Time:
    """When it can be at the runway, from what it has reported and from the clock."""
    flight, taxi_s = departure.flight, departure.taxi_s
    if flight.at_runway is not None:
        return flight.at_runway if now is None else max(flight.at_runway, now)
    left = flight.last_report
    reported = departure.etot if left is None else left + taxi_s
    if now is None:
        return reported
    if flight.state is FlightState.OFF_BLOCK:
        return max(reported, _from_now(now, before.ttot if before else now, _TAXIING_STEP_S))
    if flight.state is FlightState.APPROVED:
        started = reported if before is None else max(reported, before.ttot)
        in_window = now <= min(started - taxi_s + TSAT_WINDOW_S, started)
        return max(reported, now) if in_window else _round_up(now, MINUTE) + taxi_s
    return max(reported, _from_now(now, before.tsat if before else now, MINUTE) + taxi_s)


def _from_now(now: Time, due: Time, step_s: int) -> Time:
    """New times start on a whole step, or an overdue flight would be replanned every second."""
    return min(due, _round_up(now, step_s)) if due >= now else _round_up(now, step_s)


def _round_up(time: Time, step_s: int) -> Time:
    return time + -time % step_s
