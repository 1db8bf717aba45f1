"""A flight as the rules see it: on a runway, with a wake category, a taxi time and its limits."""

from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Flight, FlightState, Slot
from dman_gui.model.ground import NO_DETOUR, Detour
from dman_gui.model.layout import Layout
from dman_gui.model.measures import Deicing, DeicingPlace, Measure
from dman_gui.model.memory import Targets
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.model.wake import UNKNOWN_WAKE, WakeScheme
from dman_gui.rules import timing
from dman_gui.rules.detours import detours_of
from dman_gui.rules.ground.holding import Contender, find_leaders, has_queues
from dman_gui.rules.ground.usable_entries import may_miss_intersection
from dman_gui.rules.patterns import matches
from dman_gui.rules.runway_choice import AllowedRunways
from dman_gui.rules.runways import intended_runway
from dman_gui.rules.sequence import in_sequence, last_targets
from dman_gui.rules.start_periods import StartPeriod
from dman_gui.rules.taxi import TaxiTimes, reroute_s
from dman_gui.rules.timing import Punctuality

_STATE = attrgetter("state")


class Departure(NamedTuple):
    """A flight in the sequence, before it has a TTOT."""

    flight: Flight
    runway: str
    wake: str
    taxi_s: int
    etot: Time
    earliest: Time
    """The soonest take-off that its own times, its reports and the clock allow."""
    can_start: Time = 0
    """The soonest start-up that they allow, whatever its slot."""
    last: Targets | None = None
    """Its targets in the last plan."""
    punctuality: Punctuality = Punctuality.ON_TIME
    overdue_since: Time | None = None
    queued_at: Time | None = None
    rerouted_eta: Time | None = None
    slot: Slot | None = None
    allowed_runways: tuple[str, ...] = ()
    """Those among which the search may choose. Empty if it has no choice."""
    extra_taxi_s: int = 0
    """How much sooner its ETOT would be on the nearest of them, and with no detour."""
    listed_runway: str = ""
    """The runway that it would have without runway choice, if that is not `runway`."""
    follows: tuple[int, ...] = ()
    """The ids of the flights that it cannot pass on the ground."""
    start_periods: tuple[StartPeriod, ...] = ()
    """With taxiway closures, until its start or its TTOT decides among them."""
    detour: Detour = NO_DETOUR
    """Once that is decided. `taxi_s` and `etot` then include it."""
    may_miss_intersection: bool = False
    """It may enter the runway elsewhere than listed, so no follower is sure to share its point."""

    @property
    def closed_edges(self) -> frozenset[int]:
        """Those that its route leaves out. Until that is decided, for its soonest start."""
        for period in self.start_periods:
            if self.can_start < period.end and period.stopped_by is None:
                return period.detour.closed
        return self.detour.closed

    @property
    def delay_from(self) -> Time:
        return self.etot - self.extra_taxi_s

    @property
    def is_stuck(self) -> bool:
        """Whether it has started and is over five minutes overdue. No flight waits for it then."""
        return self.punctuality is Punctuality.STALLED and self.flight.state.started

    @property
    def is_silent(self) -> bool:
        """Whether it should have called ready by now, and has not."""
        return self.overdue_since is not None and self.flight.state is FlightState.PLANNED


def resolve(
    scenario: Scenario,
    runways: Mapping[int, str] | None = None,
    flights: Sequence[Flight] | None = None,
) -> tuple[Departure, ...]:
    """The flights in the sequence, or else `flights`. `runways` overrides the intended runways."""
    taxi_times, detours = TaxiTimes(scenario), detours_of(scenario)
    deicings = [measure for measure in scenario.measures if isinstance(measure, Deicing)]
    # A new measure gives everyone new targets, so nobody has missed one yet.
    has_new_measures = scenario.measures != scenario.memory.measures
    runways, now = runways or {}, scenario.now
    just_planned = scenario.memory.plan_is_current and now == scenario.memory.planned_at
    # A late flight is put back only for the sake of another that is known to be at the runway.
    late_s = timing.LATE_TAXI_S if FlightState.AT_RUNWAY in map(_STATE, scenario.flights) else 0
    departures, is_live = [], now is not None or bool(scenario.memory.targets)
    for flight in in_sequence(scenario) if flights is None else flights:
        runway = runways.get(flight.id) or intended_runway(scenario, flight)
        wake = wake_category(scenario.airport.wake, flight)
        taxi_s, etot = _taxi_and_etot(flight, taxi_times.seconds(flight, runway), deicings)
        periods: tuple[StartPeriod, ...] = ()
        detour, extra_s = NO_DETOUR, 0
        if detours and flight.state.started:
            detour = detours.under_way(flight, runway, taxi_s, etot - taxi_s)
            taxi_s += detour.seconds
            extra_s = min(detour.seconds, (flight.at_runway_since or etot + taxi_s) - etot)
            etot += extra_s
        elif detours:
            periods = detours.start_periods(flight, runway, taxi_s)
        if flight.state is FlightState.AIRBORNE:
            airborne = Departure(
                flight, runway, wake, taxi_s, etot, etot, extra_taxi_s=extra_s, detour=detour
            )
            departures.append(airborne)
            continue
        slot = scenario.airport.slot_of(flight)
        if not (is_live or slot or detours or flight.asrt is not None or flight.state.started):
            # Most flights of a list that is planned in advance have nothing else to wait for.
            departures.append(Departure(flight, runway, wake, taxi_s, etot, etot, etot - taxi_s))
            continue
        last = last_targets(scenario, flight)
        if just_planned and last:
            since = last.overdue_since
        else:
            since = None if has_new_measures else timing.overdue_since(flight, last, now)
        can_start, rerouted = etot - taxi_s, None
        if flight.state.started:
            earliest = timing.earliest_at_runway(flight, etot, taxi_s, last, now, late_s)
            if timing.is_rerouted(flight, runway):
                further_s = reroute_s(scenario, flight, runway)
                rerouted = timing.rerouted_eta(flight, runway, earliest + further_s, taxi_s, last)
            earliest = max(earliest, rerouted or earliest)
        else:
            can_start = timing.earliest_start(flight, can_start, now, since is not None)
            earliest = can_start + taxi_s
        if slot:
            earliest = max(earliest, slot.opens)
        departures.append(
            Departure(
                *(flight, runway, wake, taxi_s, etot, earliest, can_start, last),
                timing.punctuality(since, now),
                since,
                timing.queued_at(flight, last, since, now),
                rerouted,
                slot,
                extra_taxi_s=extra_s,
                start_periods=periods,
                detour=detour,
            )
        )
    if scenario.settings.choose_runways:
        allowed = AllowedRunways(scenario)
        departures = [
            _with_choice(d, allowed.of(d.flight), taxi_times, deicings) for d in departures
        ]
    if layout := scenario.airport.layout:
        departures = [
            _with_doubt(layout, d) if d.flight.intersection_name else d for d in departures
        ]
    return tuple(_with_leaders(scenario, departures) if has_queues(scenario) else departures)


def _with_doubt(layout: Layout, departure: Departure) -> Departure:
    periods = (p for p in departure.start_periods if departure.can_start < p.end)
    closures = {p.detour.closed for p in periods if p.stopped_by is None} or {
        departure.detour.closed
    }
    may_miss = may_miss_intersection(layout, departure.flight, departure.runway, closures)
    return departure._replace(may_miss_intersection=may_miss)


def _with_leaders(scenario: Scenario, departures: list[Departure]) -> list[Departure]:
    contenders = [
        Contender(d.flight, d.runway, d.earliest, d.is_stuck, d.closed_edges)
        for d in departures
        if d.flight.atot is None and (d.flight.state.started or not d.allowed_runways)
    ]
    leaders = find_leaders(scenario, contenders)
    return [d._replace(follows=ids) if (ids := leaders.get(d.flight.id)) else d for d in departures]


def _with_choice(
    departure: Departure, allowed: tuple[str, ...], taxi: TaxiTimes, deicings: Sequence[Deicing]
) -> Departure:
    if not allowed:
        return departure
    flight = departure.flight
    nearest_s = min([taxi.seconds(flight, runway) for runway in allowed])
    extra_s = departure.etot - _taxi_and_etot(flight, nearest_s, deicings)[1]
    return departure._replace(allowed_runways=allowed, extra_taxi_s=max(0, extra_s))


def wake_category(scheme: WakeScheme, flight: Flight) -> str:
    if flight.wake in scheme.categories:
        return flight.wake
    return scheme.types.get(flight.type, UNKNOWN_WAKE)


def deicing_of(
    measures: Sequence[Measure], flight: Flight, off_block: Time | None = None
) -> Deicing | None:
    """The last de-icing that names the flight and covers its off-block time."""
    off_block = flight.expected_off_block if off_block is None else off_block
    for measure in reversed(measures):
        if (
            isinstance(measure, Deicing)
            and off_block is not None
            and measure.period.holds(off_block)
            and (not measure.callsigns or matches(flight.callsign, measure.callsigns))
        ):
            return measure
    return None


def stand_deicing_s(scenario: Scenario, flight: Flight) -> int:
    deicing = deicing_of(scenario.measures, flight)
    return deicing.duration_s if deicing and deicing.place is DeicingPlace.STAND else 0


def _taxi_and_etot(flight: Flight, taxi_s: int, deicings: Sequence[Deicing]) -> tuple[int, Time]:
    if taxi_s < 0:
        cause = Message(
            "flight.etot-before-eobt",
            "{flight}: its ETOT is before its EOBT",
            flight=flight.callsign,
        )
        raise ConflictError(cause, (flight.id,))
    filed = flight.expected_off_block
    if filed is None:
        if flight.etot is None:
            cause = Message(
                "flight.no-time", "{flight} has no EOBT, TOBT or ETOT", flight=flight.callsign
            )
            raise ConflictError(cause, (flight.id,))
        filed = flight.etot - taxi_s
    off_block = filed
    if flight.asrt is not None and not flight.waits_for_tobt:
        off_block = min(off_block, flight.asrt)
    if deicings and (deicing := deicing_of(deicings, flight, filed)):
        if deicing.place is DeicingPlace.STAND:
            off_block += deicing.duration_s
        else:
            taxi_s += deicing.duration_s + deicing.detour_s
    if flight.state is FlightState.PLANNED:
        return taxi_s, off_block + taxi_s
    return taxi_s, _no_later_than_reported(flight, off_block, taxi_s)


def _no_later_than_reported(flight: Flight, off_block: Time, taxi_s: int) -> Time:
    """A flight that is ahead of its estimate has an earlier ETOT. One that is behind has delay."""
    if flight.aobt is not None:
        off_block = min(off_block, flight.aobt)
    elif flight.asat is not None and not flight.waits_for_tobt:
        off_block = min(off_block, flight.asat)
    etot = off_block + taxi_s
    return etot if flight.at_runway_since is None else min(etot, flight.at_runway_since)
