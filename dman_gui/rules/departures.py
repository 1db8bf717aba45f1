"""A flight as the rules see it: on a runway, with a wake category, a taxi time and an ETOT."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import SLOT_OPENS_S, Flight, FlightState
from dman_gui.model.measures import Deicing, DeicingPlace
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.model.wake import UNKNOWN_WAKE, WakeScheme
from dman_gui.rules.patterns import matches
from dman_gui.rules.runways import intended_runway
from dman_gui.rules.taxi import TaxiTimes


class Departure(NamedTuple):
    flight: Flight
    runway: str
    wake: str
    taxi_s: int
    etot: Time
    first_come: Time
    """The time by which it queues. The clock is left out, so that places hold still."""
    queue: tuple[str, bool] | None
    """The flights among which the shift limit counts its place, or None if it does not."""


def resolve(scenario: Scenario, runways: Mapping[int, str] | None = None) -> tuple[Departure, ...]:
    """The flights to be sequenced, in file order. `runways` overrides the intended runways."""
    taxi_times = TaxiTimes(scenario)
    deicings = [measure for measure in scenario.measures[::-1] if isinstance(measure, Deicing)]
    unlimited = {choice.flight_id for choice in scenario.choices if choice.past_shift_limit}
    ready_first = scenario.settings.ready_first
    runways = runways or {}
    departures = []
    for flight in scenario.flights:
        if not flight.state.sequenced:
            continue
        runway = runways.get(flight.id) or intended_runway(scenario, flight)
        taxi_s, etot = _taxi_and_etot(flight, taxi_times.seconds(flight, runway), deicings)
        counted = (
            flight.ctot is None
            and flight.pin is None
            and not flight.state.started
            and flight.id not in unlimited
        )
        queue = (runway, ready_first and flight.state is FlightState.READY) if counted else None
        wake = wake_category(scenario.airport.wake, flight)
        departures.append(
            Departure(flight, runway, wake, taxi_s, etot, _first_come(flight, etot), queue)
        )
    return tuple(departures)


def wake_category(scheme: WakeScheme, flight: Flight) -> str:
    if flight.wake in scheme.categories:
        return flight.wake
    return scheme.types.get(flight.type, UNKNOWN_WAKE)


def _taxi_and_etot(flight: Flight, taxi_s: int, deicings: Sequence[Deicing]) -> tuple[int, Time]:
    if taxi_s < 0:
        raise ConflictError(f"{flight.callsign}: its ETOT is before its EOBT", (flight.id,))
    off_block = flight.off_block
    if off_block is None:
        if flight.etot is None:
            raise ConflictError(f"{flight.callsign} has no EOBT, TOBT or ETOT", (flight.id,))
        off_block = flight.etot - taxi_s
    for deicing in deicings:
        named = not deicing.callsigns or matches(flight.callsign, deicing.callsigns)
        if named and deicing.period.holds(off_block):
            if deicing.place is DeicingPlace.STAND:
                off_block += deicing.duration_s
            else:
                taxi_s += deicing.duration_s + deicing.detour_s
            break
    return taxi_s, off_block + taxi_s


def _first_come(flight: Flight, etot: Time) -> Time:
    if flight.queued_at is not None and flight.off_block is not None:
        etot += flight.queued_at - flight.off_block
    return etot if flight.ctot is None else max(etot, flight.ctot - SLOT_OPENS_S)
