"""Checks take-off times against the rules, without using any code of the search."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import itemgetter

from dman_gui.model.flight import FlightState
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Method
from dman_gui.model.times import Time
from dman_gui.rules import breaches
from dman_gui.rules.breaches import Breach, Rule, Takeoff
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.landings import landing_holds
from dman_gui.rules.queues import Queue, QueuedFlight, first_come_order
from dman_gui.rules.runways import outages
from dman_gui.rules.separation import Separation
from dman_gui.rules.starts import start_holds, startup_stops, taking_off_at
from dman_gui.rules.timing import REROUTE_S

_ETOT = Message("limit.etot", "its ETOT")
_SLOT_OPENS = Message("limit.slot", "its slot opens")
_AT_RUNWAY = Message("limit.at-runway", "it is at the runway")
_TAXI_TIME = Message("limit.taxi", "it can reach the runway")
_NOW = Message("limit.now", "now")
_START_NOW = Message("limit.start-now", "a start-up now brings it to the runway")


def check(
    scenario: Scenario,
    ttots: Mapping[int, Time],
    *,
    shift_limit: bool,
    runways: Mapping[int, str] | None = None,
) -> list[Breach]:
    """Every breach among the flights that have a time. Airborne flights are not blamed."""
    departures = [d for d in resolve(scenario, runways) if d.flight.id in ttots]
    timed = ((ttots[departure.flight.id], departure) for departure in departures)
    takeoffs = [(ttot, taking_off_at(departure, ttot)) for ttot, departure in timed]
    return check_takeoffs(scenario, takeoffs, queued(scenario, departures) if shift_limit else ())


def queued(scenario: Scenario, departures: Sequence[Departure]) -> list[QueuedFlight]:
    """The first-come order of those that are neither pinned nor airborne."""
    waiting = [d for d in departures if d.flight.pin is None and d.flight.atot is None]
    return first_come_order(scenario, waiting)


def check_takeoffs(
    scenario: Scenario, takeoffs: Iterable[Takeoff], first_come: Sequence[QueuedFlight]
) -> list[Breach]:
    """As `check`, for flights that have been read. The shift limit holds among `first_come`."""
    takeoffs, airborne = sorted(takeoffs, key=itemgetter(0)), FlightState.AIRBORNE
    planned = [takeoff for takeoff in takeoffs if takeoff[1].flight.state is not airborne]
    ttots = {departure.flight.id: ttot for ttot, departure in planned}
    return [
        *_too_close(scenario, takeoffs),
        *_too_early(scenario, planned),
        *_off_pin(planned),
        *_in_outage(scenario, planned),
        *_in_startup_stop(scenario, planned),
        *_near_arrival(scenario, planned),
        *out_of_queue_order(planned),
        *_against_choice(scenario, ttots),
        *_shifted(scenario.settings.max_shift, first_come, planned, ttots),
    ]


def slot_misses(scenario: Scenario, ttots: Mapping[int, Time]) -> list[Breach]:
    """Take-offs after their slot. `check` leaves them out, as no plan may be able to do better."""
    misses = []
    for flight in scenario.flights:
        if flight.id in ttots and (slot := scenario.airport.slot_of(flight)):
            late = ttots[flight.id] - slot.closes
            if late > 0:
                misses.append(breaches.slot_missed(flight, slot.ctot, late))
    return misses


def disallowed_runways(scenario: Scenario) -> list[Breach]:
    """For a list. `check` leaves these out, as a runway change may leave a flight no other."""
    return [
        breaches.runway_not_allowed(flight)
        for flight in scenario.flights
        if flight.state.sequenced and flight.runway and flight.allowed_runways
        if flight.runway not in flight.allowed_runways
    ]


def out_of_queue_order(takeoffs: Sequence[Takeoff]) -> Iterator[Breach]:
    followers = [takeoff for takeoff in takeoffs if takeoff[1].follows]
    by_id = {takeoff[1].flight.id: takeoff for takeoff in takeoffs} if followers else {}
    for follower in followers:
        for leader in (by_id[i] for i in follower[1].follows if i in by_id):
            if leader[0] > follower[0]:
                yield breaches.out_of_queue_order(leader, follower)


def total_missed(misses: Sequence[Breach]) -> tuple[int, int]:
    """How many slots are missed, then by how many seconds: the less, the better."""
    return len(misses), sum(miss.seconds for miss in misses)


def _too_close(scenario: Scenario, takeoffs: Sequence[Takeoff]) -> Iterator[Breach]:
    separation = Separation(scenario)
    oldest, longest_s = 0, separation.longest_s
    for index, (ttot, follower) in enumerate(takeoffs):
        while ttot - takeoffs[oldest][0] >= longest_s:
            oldest += 1
        for led_at, leader in takeoffs[oldest:index]:
            gap = separation.gap(leader, follower, (led_at, ttot))
            short = gap.seconds - (ttot - led_at)
            if short > 0 and {leader.flight.state, follower.flight.state} != {FlightState.AIRBORNE}:
                yield breaches.too_close((led_at, leader), (ttot, follower), gap)


def _too_early(scenario: Scenario, planned: Sequence[Takeoff]) -> Iterator[Breach]:
    for takeoff in planned:
        ttot, departure = takeoff
        for rule, limit, name in _lower_limits(departure, scenario.now):
            if ttot < limit:
                yield breaches.too_early(takeoff, rule, limit, name)


def _lower_limits(departure: Departure, now: Time | None) -> Iterator[tuple[Rule, Time, Message]]:
    flight = departure.flight
    yield Rule.ETOT, departure.etot, _ETOT
    if departure.slot:
        yield Rule.SLOT, departure.slot.opens, _SLOT_OPENS
    has_left = flight.aobt is not None or flight.at_runway_since is not None
    detour_s = REROUTE_S if has_left and flight.bound_for not in ("", departure.runway) else 0
    left = flight.asrt if flight.asat is None else flight.asat
    left = left if flight.aobt is None else flight.aobt
    if flight.at_runway_since is not None:
        yield Rule.CLOCK, flight.at_runway_since + detour_s, _AT_RUNWAY
    elif left is not None:
        yield Rule.CLOCK, left + departure.taxi_s + detour_s, _TAXI_TIME
    if now is not None and flight.state.started:
        yield Rule.CLOCK, now, _NOW
    elif now is not None:
        yield Rule.CLOCK, now + departure.taxi_s, _START_NOW


def _off_pin(planned: Sequence[Takeoff]) -> Iterator[Breach]:
    for ttot, departure in planned:
        pin = departure.flight.pin
        if pin is not None and pin != ttot:
            yield breaches.off_pin((ttot, departure), pin)


def _in_outage(scenario: Scenario, planned: Sequence[Takeoff]) -> Iterator[Breach]:
    for runway in scenario.airport.runways:
        for outage in outages(scenario, runway):
            for ttot, departure in planned:
                if departure.runway == runway and outage.period.holds(ttot):
                    yield breaches.in_outage((ttot, departure), outage)


def _in_startup_stop(scenario: Scenario, planned: Sequence[Takeoff]) -> Iterator[Breach]:
    """A flight that still has start periods has a TTOT to which none of them leads."""
    stops = startup_stops(scenario)
    for ttot, departure in planned:
        for period, cause in (
            start_holds(departure, stops) if stops or departure.start_periods else ()
        ):
            if period.end is not None and period.holds(ttot):
                yield breaches.in_startup_stop((ttot, departure), cause, period.end - ttot)


def _near_arrival(scenario: Scenario, planned: Sequence[Takeoff]) -> Iterator[Breach]:
    if not scenario.arrivals:
        return
    for runway in scenario.airport.runways:
        takeoffs = [takeoff for takeoff in planned if takeoff[1].runway == runway]
        ttots = [ttot for ttot, _ in takeoffs]
        for arrival, before_s, after_s in landing_holds(scenario, runway) if takeoffs else ():
            first = bisect_right(ttots, arrival.eldt - before_s)
            for takeoff in takeoffs[first : bisect_left(ttots, arrival.eldt + after_s)]:
                before = takeoff[0] < arrival.eldt or not after_s
                needed_s = before_s if before else after_s
                yield breaches.near_arrival(takeoff, arrival, needed_s, before=before)


def _against_choice(scenario: Scenario, ttots: Mapping[int, Time]) -> Iterator[Breach]:
    # First come, first served ignores the choices, but keeps them for when it is switched off.
    for choice in () if scenario.settings.method is Method.FCFS else scenario.choices:
        orders = [(other, choice.flight_id) for other in choice.ahead]
        orders += [(choice.flight_id, other) for other in choice.behind]
        for first, second in orders:
            if first not in ttots or second not in ttots:
                continue
            if ttots[first] > ttots[second]:
                pair = scenario.by_id[first], scenario.by_id[second]
                yield breaches.against_choice(*pair, ttots[first] - ttots[second])


def _shifted(
    limit: int | None,
    first_come: Sequence[QueuedFlight],
    planned: Sequence[Takeoff],
    ttots: Mapping[int, Time],
) -> Iterator[Breach]:
    if limit is None:
        return
    queues: dict[Queue, list[int]] = defaultdict(list)
    for departure, _, queue in first_come:
        if queue and departure.flight.id in ttots:
            queues[queue].append(departure.flight.id)
    shifts: dict[int, int] = {}
    for ids in queues.values():
        # With runway choice, two flights of a queue can share a second. Neither passes the other.
        flown = sorted(range(len(ids)), key=[ttots[i] for i in ids].__getitem__)
        shifts |= {ids[was]: abs(now - was) for now, was in enumerate(flown) if was != now}
    if max(shifts.values(), default=0) > limit:
        for takeoff in planned:
            if (shift := shifts.get(takeoff[1].flight.id, 0)) > limit:
                yield breaches.past_shift_limit(takeoff, shift, limit)
