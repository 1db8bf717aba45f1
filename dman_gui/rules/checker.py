"""Judges take-off times by the rules. It knows nothing of the search, and trusts nothing in it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from dman_gui.model.flight import SLOT_CLOSES_S, SLOT_OPENS_S, Arrival, FlightState
from dman_gui.model.measures import Closure, StartupStop
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Method
from dman_gui.model.times import Time, hhmm, hhmmss
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.queues import Queue, first_come_order
from dman_gui.rules.runways import outages
from dman_gui.rules.separation import Separation
from dman_gui.rules.timing import REROUTE_S


class Rule(StrEnum):
    SEPARATION = "separation"
    ETOT = "etot"
    CLOCK = "clock"
    SLOT = "slot"
    PIN = "pin"
    CLOSURE = "closure"
    STARTUP_STOP = "startup-stop"
    START_UP = "start-up"
    ARRIVAL = "arrival"
    SHIFT_LIMIT = "shift-limit"
    CHOICE = "choice"
    MISSING = "missing"


@dataclass(frozen=True, slots=True)
class Breach:
    rule: Rule
    flight_ids: tuple[int, ...]
    seconds: int
    """By how much; 0 for a rule that is not about time."""
    text: str


Takeoff: TypeAlias = tuple[Time, Departure]


def check(
    scenario: Scenario,
    ttots: Mapping[int, Time],
    *,
    shift_limit: bool,
    runways: Mapping[int, str] | None = None,
) -> list[Breach]:
    """Every breach among the flights that have a time. What is already flown is not judged."""
    departures = [d for d in resolve(scenario, runways) if d.flight.id in ttots]
    takeoffs = sorted(((ttots[d.flight.id], d) for d in departures), key=lambda pair: pair[0])
    planned = [(ttot, d) for ttot, d in takeoffs if d.flight.state is not FlightState.AIRBORNE]
    breaches = [
        *_too_close(scenario, takeoffs),
        *_too_early(scenario, planned),
        *_off_pin(planned),
        *_in_outage(scenario, planned),
        *_in_startup_stop(scenario, planned),
        *_near_arrival(scenario, planned),
        *_against_choice(scenario, {d.flight.id: ttot for ttot, d in planned}),
    ]
    if shift_limit and scenario.settings.max_shift is not None:
        breaches += _shifted(scenario, departures, planned, scenario.settings.max_shift)
    return breaches


def slot_misses(scenario: Scenario, ttots: Mapping[int, Time]) -> list[Breach]:
    """Take-offs after their slot. They are apart from `check`: no plan may be able to do better."""
    misses = []
    for flight in scenario.flights:
        if flight.ctot is not None and flight.id in ttots:
            late = ttots[flight.id] - flight.ctot - SLOT_CLOSES_S
            if late > 0:
                text = f"{flight.callsign} misses its slot (CTOT {hhmm(flight.ctot)}) by {late} s"
                misses.append(Breach(Rule.SLOT, (flight.id,), late, text))
    return misses


def total_missed(misses: Sequence[Breach]) -> tuple[int, int]:
    """How many slots are missed, then by how many seconds: the less, the better."""
    return len(misses), sum(miss.seconds for miss in misses)


def _breach(rule: Rule, takeoff: Takeoff, seconds: int, what: str) -> Breach:
    ttot, departure = takeoff
    text = f"{departure.flight.callsign} at {hhmmss(ttot)} {what}"
    return Breach(rule, (departure.flight.id,), seconds, text)


def _too_close(scenario: Scenario, takeoffs: Sequence[Takeoff]) -> Iterator[Breach]:
    separation = Separation(scenario)
    oldest = 0
    for index, (ttot, follower) in enumerate(takeoffs):
        while ttot - takeoffs[oldest][0] >= separation.longest_s:
            oldest += 1
        for led_at, leader in takeoffs[oldest:index]:
            gap = separation.gap(leader, follower, (led_at, ttot))
            short = gap.seconds - (ttot - led_at)
            if short > 0 and {leader.flight.state, follower.flight.state} != {FlightState.AIRBORNE}:
                yield Breach(
                    Rule.SEPARATION,
                    (leader.flight.id, follower.flight.id),
                    short,
                    f"{follower.flight.callsign} at {hhmmss(ttot)} is {ttot - led_at} s behind "
                    f"{leader.flight.callsign}, {short} s short of {gap.seconds} s ({gap.name})",
                )


def _too_early(scenario: Scenario, planned: Sequence[Takeoff]) -> Iterator[Breach]:
    for takeoff in planned:
        ttot, departure = takeoff
        for rule, limit, name in _lower_limits(departure, scenario.now):
            if ttot < limit:
                what = f"is {limit - ttot} s before {name} ({hhmmss(limit)})"
                yield _breach(rule, takeoff, limit - ttot, what)


def _lower_limits(departure: Departure, now: Time | None) -> Iterator[tuple[Rule, Time, str]]:
    flight = departure.flight
    yield Rule.ETOT, departure.etot, "its ETOT"
    if flight.ctot is not None:
        yield Rule.SLOT, flight.ctot - SLOT_OPENS_S, "its slot opens"
    has_left = flight.aobt is not None or flight.at_runway is not None
    detour_s = REROUTE_S if has_left and flight.bound_for not in ("", departure.runway) else 0
    left = next(
        (time for time in (flight.aobt, flight.asat, flight.ardt) if time is not None), None
    )
    if flight.at_runway is not None:
        yield Rule.CLOCK, flight.at_runway + detour_s, "it is at the runway"
    elif left is not None:
        yield Rule.CLOCK, left + departure.taxi_s + detour_s, "it can reach the runway"
    if now is not None and flight.state.started:
        yield Rule.CLOCK, now, "now"
    elif now is not None:
        yield Rule.CLOCK, now + departure.taxi_s, "a start-up now brings it to the runway"


def _off_pin(planned: Sequence[Takeoff]) -> Iterator[Breach]:
    for ttot, departure in planned:
        pin = departure.flight.pin
        if pin is not None and pin != ttot:
            what = f"is {abs(ttot - pin)} s off its pin ({hhmmss(pin)})"
            yield _breach(Rule.PIN, (ttot, departure), abs(ttot - pin), what)


def _in_outage(scenario: Scenario, planned: Sequence[Takeoff]) -> Iterator[Breach]:
    for runway in scenario.airport.runways:
        for period, cause in outages(scenario, runway):
            state = "closed" if isinstance(cause, Closure) else "out of use"
            for ttot, departure in planned:
                if departure.runway != runway or not period.holds(ttot):
                    continue
                if period.end is not None:
                    seconds = period.end - ttot
                    span = f"for {seconds} s more, until {hhmm(period.end)}"
                else:
                    seconds = ttot - (period.start or 0) + 1
                    span = f"and has been for {seconds} s"
                what = f"is on runway {runway}, which is {state} {span}"
                yield _breach(Rule.CLOSURE, (ttot, departure), seconds, what)


def _in_startup_stop(scenario: Scenario, planned: Sequence[Takeoff]) -> Iterator[Breach]:
    for stop in scenario.measures:
        if not isinstance(stop, StartupStop):
            continue
        for ttot, departure in planned:
            tsat = ttot - departure.taxi_s
            if stop.period.holds(tsat) and not departure.flight.state.started:
                what = f"starts up {stop.end - tsat} s before start-ups resume ({hhmm(stop.end)})"
                yield _breach(Rule.STARTUP_STOP, (ttot, departure), stop.end - tsat, what)


def _near_arrival(scenario: Scenario, planned: Sequence[Takeoff]) -> Iterator[Breach]:
    if not scenario.arrivals:
        return
    landings: dict[str, list[Arrival]] = defaultdict(list)
    for arrival in sorted(scenario.arrivals, key=_eldt):
        landings[arrival.runway].append(arrival)
    for ttot, departure in planned:
        runway = scenario.airport.runways[departure.runway]
        arrivals = landings[runway.name]
        first = bisect_right(arrivals, ttot - runway.after_arrival_s, key=_eldt)
        last = bisect_left(arrivals, ttot + runway.before_arrival_s, key=_eldt)
        for arrival in arrivals[first:last]:
            apart = abs(ttot - arrival.eldt)
            side, needed = "after", runway.after_arrival_s
            if ttot < arrival.eldt or not needed:
                side, needed = "before", runway.before_arrival_s
            what = (
                f"is {apart} s {side} the landing of {arrival.callsign}, "
                f"{needed - apart} s short of {needed} s"
            )
            yield _breach(Rule.ARRIVAL, (ttot, departure), needed - apart, what)


def _eldt(arrival: Arrival) -> Time:
    return arrival.eldt


def _against_choice(scenario: Scenario, ttots: Mapping[int, Time]) -> Iterator[Breach]:
    # Choices lie dormant under first come, first served.
    for choice in () if scenario.settings.method is Method.FCFS else scenario.choices:
        orders = [(other, choice.flight_id) for other in choice.ahead]
        orders += [(choice.flight_id, other) for other in choice.behind]
        for first, second in orders:
            if first not in ttots or second not in ttots:
                continue
            if ttots[first] > ttots[second]:
                names = [scenario.by_id[flight_id].callsign for flight_id in (first, second)]
                text = f"{names[0]} was chosen to leave before {names[1]}"
                yield Breach(Rule.CHOICE, (first, second), ttots[first] - ttots[second], text)


def _shifted(
    scenario: Scenario, departures: Sequence[Departure], planned: Sequence[Takeoff], limit: int
) -> Iterator[Breach]:
    waiting = [d for d in departures if d.flight.pin is None and d.flight.atot is None]
    queues = {
        p.departure.flight.id: p.queue for p in first_come_order(scenario, waiting) if p.queue
    }
    first_come = _places(queues, queues)
    flown = _places((d.flight.id for _, d in planned if d.flight.id in queues), queues)
    for takeoff in planned:
        flight_id = takeoff[1].flight.id
        shift = abs(flown[flight_id] - first_come[flight_id]) if flight_id in flown else 0
        if shift > limit:
            what = f"is {shift} places from its first-come place; the limit is {limit}"
            yield _breach(Rule.SHIFT_LIMIT, takeoff, 0, what)


def _places(order: Iterable[int], queues: Mapping[int, Queue]) -> dict[int, int]:
    taken: dict[Queue, int] = defaultdict(int)
    places = {}
    for flight_id in order:
        places[flight_id] = taken[queues[flight_id]]
        taken[queues[flight_id]] += 1
    return places
