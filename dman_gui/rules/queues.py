"""The first-come order, and who is counted in which queue for the shift limit."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from dman_gui.model.measures import Mdi, StartupStop
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.departures import Departure
from dman_gui.rules.patterns import is_under
from dman_gui.rules.priority import Readiness, readiness
from dman_gui.rules.runways import outages, reopening
from dman_gui.rules.separation import Separation
from dman_gui.rules.starts import cut_off_until, first_takeoff, startup_stops
from dman_gui.rules.timing import Punctuality

_SortKey: TypeAlias = tuple[bool, Time, Time, int]
"""Sorts started flights first, then by first-come time, with ties in file order."""
_ETOT = attrgetter("etot")


class Queue(NamedTuple):
    """What flights must have in common for the shift limit to count them together."""

    runway: str
    """The listed one, wherever the search then sends a flight."""
    allowed_runways: tuple[str, ...]
    readiness: Readiness | None
    """None unless ready flights go first."""
    mdis: tuple[int, ...]
    """The numbers of the departure intervals that hold them back."""
    cut_off_until: tuple[Time, ...]
    """The ends of the taxiway closures that may keep them on their stands."""


class QueuedFlight(NamedTuple):
    """A flight in the first-come order."""

    departure: Departure
    since: Time
    """The take-off time that gives it this place."""
    queue: Queue | None
    """The flights among which the shift limit counts it, or None if it is not limited."""


class _Entry(NamedTuple):
    turn: _SortKey
    could_go: Time
    place: QueuedFlight


def first_come_order(scenario: Scenario, departures: Sequence[Departure]) -> list[QueuedFlight]:
    """`departures` are in file order, and none of them is pinned or airborne."""
    closed = {runway: outages(scenario, runway) for runway in scenario.airport.runways}
    stops = startup_stops(scenario)
    # Places are those of the last search, so that the ticking clock cannot put a plan in breach.
    now = scenario.planning_time
    queues = _queues(scenario, departures)
    if now is None and not (stops or any(closed.values()) or any(map(_has_news, departures))):
        places = map(QueuedFlight, departures, map(_ETOT, departures), queues)
        return sorted(places, key=attrgetter("since"))
    by_runway: dict[str, list[_Entry]] = defaultdict(list)
    for number, (departure, queue) in enumerate(zip(departures, queues, strict=True)):
        time, could_go = _queueing_time(departure, now), _could_go(departure, stops, now)
        since = time
        if outage := closed[departure.runway]:
            since, could_go = reopening(outage, time), reopening(outage, could_go)
        turn = (not departure.flight.state.started, since, time, number)
        by_runway[departure.runway].append(
            _Entry(turn, could_go, QueuedFlight(departure, since, queue))
        )

    keyed = []
    for entries in by_runway.values():
        entries.sort()
        turn = entries[0].turn
        for position, entry in enumerate(_without_idling(scenario, entries)):
            turn = max(turn, entry.turn)
            keyed.append((turn, position, entry.place))
    keyed.sort()
    return behind_leaders([place for _, _, place in keyed])


def behind_leaders(order: list[QueuedFlight]) -> list[QueuedFlight]:
    """The same order, but a flight that cannot pass another on the ground comes after it."""
    if not any(place.departure.follows for place in order):
        return order
    to_come = {place.departure.flight.id for place in order}
    held: list[QueuedFlight] = []
    result: list[QueuedFlight] = []
    for place in order:
        held.append(place)
        while free := next((p for p in held if to_come.isdisjoint(p.departure.follows)), None):
            held.remove(free)
            to_come.remove(free.departure.flight.id)
            result.append(free)
    return result


def _has_news(departure: Departure) -> bool:
    """Whether anything but its ETOT may decide the flight's place."""
    return (
        departure.earliest != departure.etot
        or departure.queued_at is not None
        or bool(departure.start_periods)
        or departure.flight.state.started
    )


def _queues(scenario: Scenario, departures: Sequence[Departure]) -> list[Queue | None]:
    exempt = {choice.flight_id for choice in scenario.choices if choice.past_shift_limit}
    mdis = [
        measure for measure in scenario.measures if isinstance(measure, Mdi) and not measure.lifts
    ]
    ready_first = scenario.settings.ready_first
    queues: list[Queue | None] = []
    for departure in departures:
        flight = departure.flight
        unlimited = flight.ctot is not None or flight.state.started or flight.id in exempt
        if unlimited or departure.is_silent:
            queues.append(None)
            continue
        rank = readiness(flight) if ready_first else None
        under = _numbers_under(mdis, departure) if mdis else ()
        ends = cut_off_until(departure) if departure.start_periods else ()
        queues.append(Queue(departure.runway, departure.allowed_runways, rank, under, ends))
    return queues


def _numbers_under(mdis: Sequence[Mdi], departure: Departure) -> tuple[int, ...]:
    return tuple(
        number
        for number, mdi in enumerate(mdis)
        if is_under(mdi, departure.flight)
        and (mdi.period.end is None or departure.etot < mdi.period.end)
    )


def _queueing_time(departure: Departure, now: Time | None) -> Time:
    """The take-off time that gives a flight its first-come place, which it keeps while it waits."""
    flight, time = departure.flight, departure.etot
    if departure.queued_at is not None:
        time = departure.queued_at + departure.taxi_s
    if now is not None and departure.is_silent:
        time = max(time, now + departure.taxi_s)
    if flight.state.started:
        time = departure.earliest if flight.at_runway_since is None else flight.at_runway_since
    return max(time, departure.slot.opens) if departure.slot else time


def _could_go(departure: Departure, stops: Sequence[StartupStop], now: Time | None) -> Time:
    flight = departure.flight
    if flight.state.started:
        return departure.earliest
    start = departure.etot - departure.taxi_s
    if flight.asrt is not None:
        start = max(start, flight.asrt)
    if now is not None:
        start = max(start, now)
    if departure.slot:
        start = max(start, departure.slot.opens - departure.taxi_s)
    return first_takeoff(departure, stops, start)


def _without_idling(scenario: Scenario, entries: list[_Entry]) -> Iterator[_Entry]:
    """One runway's order. Others pass a flight that is not there yet, if they do not delay it."""
    uncertain = sum(map(_may_miss_its_turn, entries))
    waiting = deque(entries)
    if uncertain:
        plain = tuple(measure for measure in scenario.measures if not isinstance(measure, Mdi))
        runway = _RunwayEstimate(Separation(replace(scenario, measures=plain)))
        while uncertain:
            entry = runway.next_of(waiting)
            waiting.remove(entry)
            runway.send(entry)
            uncertain -= _may_miss_its_turn(entry)
            yield entry
    yield from waiting


def _may_miss_its_turn(entry: _Entry) -> bool:
    return entry.could_go > entry.place.since or entry.place.departure.flight.state.started


class _RunwayEstimate:
    """Rough take-off times for one runway in first-come order, to tell when each turn comes."""

    def __init__(self, separation: Separation) -> None:
        self._separation = separation
        self._last: tuple[Time, Departure] | None = None

    def next_of(self, waiting: deque[_Entry]) -> _Entry:
        head = waiting[0]
        if self._last and self._last[0] >= head.could_go:
            return head
        for entry in waiting:
            on_stand, since, *_ = entry.turn
            if on_stand and since >= head.could_go:
                break
            if entry.could_go < head.could_go:
                time = self._time_for(entry)
                pair = entry.place.departure, head.place.departure
                if time + self._separation.gap(*pair, (time, time)).seconds <= head.could_go:
                    return entry
        return head

    def send(self, entry: _Entry) -> None:
        """Overdue flights and those under a flow measure are not expected in their turn."""
        departure, _, queue = entry.place
        absent = departure.punctuality is Punctuality.STALLED or departure.is_silent
        if not (absent or (queue and queue.mdis)):
            self._last = self._time_for(entry), departure

    def _time_for(self, entry: _Entry) -> Time:
        if self._last is None:
            return entry.could_go
        time, leader = self._last
        gap = self._separation.gap(leader, entry.place.departure, (time, time))
        return max(entry.could_go, time + gap.seconds)
