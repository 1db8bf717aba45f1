"""From a scenario to the arrays that the search works on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import gcd
from operator import itemgetter

import numpy as np

from dman_gui.model.errors import ConflictError
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, Time
from dman_gui.rules.decisions import fixed_takeoff
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.priority import is_stuck, search_weight
from dman_gui.rules.queues import Queue, QueuedFlight, first_come_order
from dman_gui.rules.runways import FirstComeTakeoff, RunwayAssignment
from dman_gui.rules.targets import TargetSetter
from dman_gui.rules.timing import has_lost_its_turn
from dman_gui.solver.blocked import FixedTakeoffs, blocked_times, span
from dman_gui.solver.gaps import tabulate
from dman_gui.solver.problem import (
    FLIGHT,
    INTERVAL,
    NEVER,
    NONE,
    Ints,
    Problem,
    Records,
    Rules,
    places,
    waive_tsat_windows,
)
from dman_gui.solver.schedule import AllowedTimes, keeps_limits, schedule
from dman_gui.solver.stop import pause_if_asked

_LONGEST_LIST_S = 25 * 365 * DAY


@dataclass(frozen=True)
class Translation:
    """A scenario as a problem, with what is needed to turn the problem's times into a plan."""

    scenario: Scenario
    departures: tuple[Departure, ...]
    """Those of `problem`, in its order."""
    fixed: tuple[tuple[Departure, Time], ...]
    """Pinned and airborne flights, which the problem has only as blocked times."""
    problem: Problem
    origin: Time
    """The time that is zero in `problem`."""
    join_times: Ints
    """When each flight joins a window of the horizon."""
    fcfs: Ints
    weights: Ints
    """The flights' own weights, without the factors for their progress."""
    unit: int
    """How many thousandths a weight of 1 in the problem is."""

    @cached_property
    def index(self) -> Mapping[int, int]:
        return {departure.flight.id: i for i, departure in enumerate(self.departures)}

    @cached_property
    def last_times(self) -> Ints:
        """The previous plan's times, and FCFS for a flight that is new or has lost its turn."""
        times = [
            d.last.ttot - self.origin
            if d.last and not has_lost_its_turn(d.flight, d.last)
            else fcfs
            for d, fcfs in zip(self.departures, self.fcfs.tolist(), strict=True)
        ]
        return np.clip(times, 0, NEVER - 1).astype(np.int32)

    @cached_property
    def last_order(self) -> Ints:
        """The previous plan's order. A flight that cannot keep its place goes where it can."""
        earliest = [departure.earliest - self.origin for departure in self.departures]
        return np.lexsort((self.last_times, np.maximum(self.last_times, earliest)))

    def takeoffs(self, times: Ints) -> list[tuple[Departure, Time]]:
        """Every flight with its TTOT, in take-off order, given the times of `problem`'s flights."""
        ttots = (times.astype(np.int64) + self.origin).tolist()
        takeoffs = [*self.fixed, *zip(self.departures, ttots, strict=True)]
        return sorted(takeoffs, key=itemgetter(1))

    def current_times(self, problem: Problem) -> Ints | None:
        """The last plan's times, if that is still current and they keep every gap."""
        if not self.scenario.memory.plan_is_current:
            return None
        last = self.last_times
        again = schedule(problem, np.argsort(last, kind="stable"), last)
        return again if (again == last).all() and keeps_limits(problem, again) else None


def translate(scenario: Scenario, order: Sequence[int] | None = None) -> Translation:
    """All of the scenario's pins must be possible. `order`, by id, replaces the first-come one."""
    assignment = RunwayAssignment(scenario)
    translation = _translate(scenario, resolve(scenario, assignment.runways), order)
    if not assignment.has_changes:
        return translation
    while assignment.move_late(_first_come_takeoffs(translation)):
        translation = _translate(scenario, resolve(scenario, assignment.runways), order)
    _fill_latest(translation, assignment)
    return translation


def translate_as_planned(scenario: Scenario) -> Translation:
    """As `translate`, but the flights of a plan that is still current keep its runways."""
    assignment, memory = RunwayAssignment(scenario), scenario.memory
    if assignment.has_changes and memory.plan_is_current:
        assignment.keep(t for t in memory.targets.values() if fixed_takeoff(t.flight) is None)
        translation = _translate(scenario, resolve(scenario, assignment.runways), None)
        _fill_latest(translation, assignment)
        if translation.current_times(translation.problem) is not None:
            return translation
    return translate(scenario)


def _fill_latest(translation: Translation, assignment: RunwayAssignment) -> None:
    latest, index = translation.problem.flights["latest"], translation.index
    for flight_id in assignment.last_takeoffs.keys() & index.keys():
        time = assignment.last_takeoffs[flight_id]
        latest[index[flight_id]] = min(_relative(time, translation.origin), NEVER - 1)


def _first_come_takeoffs(translation: Translation) -> list[FirstComeTakeoff]:
    return [
        FirstComeTakeoff(d.flight.id, d.runway, d.earliest, ttot + translation.origin)
        for d, ttot in zip(translation.departures, translation.fcfs.tolist(), strict=True)
    ]


def _translate(
    scenario: Scenario, departures: Sequence[Departure], order: Sequence[int] | None
) -> Translation:
    pause_if_asked()
    fixed = {d.flight.id: time for d in departures if (time := fixed_takeoff(d.flight)) is not None}
    fixed_departures = [departure for departure in departures if departure.flight.id in fixed]
    queued = first_come_order(scenario, [d for d in departures if d.flight.id not in fixed])
    if order is not None:
        position = {flight_id: number for number, flight_id in enumerate(order)}
        queued.sort(key=lambda place: position[place.departure.flight.id])
    free = [place.departure for place in queued]
    moments = [d.etot for d in departures] + [d.earliest for d in free] + [*fixed.values()]
    origin = min(moments, default=0)
    if max(moments, default=0) - origin > _LONGEST_LIST_S:
        raise ConflictError(
            Message(
                "plan.years-apart", "the flights lie more than 25 years apart; is a date mistyped?"
            )
        )

    pause_if_asked()
    gaps = tabulate(scenario, [*free, *fixed_departures])
    takeoffs = FixedTakeoffs(
        np.array(gaps.kind_of[len(free) :], np.intp),
        np.array([fixed[departure.flight.id] - origin for departure in fixed_departures], np.int64),
    )
    blocked = blocked_times(scenario, free, gaps, takeoffs, origin)
    rules = Rules(
        gaps.kinds,
        gaps.static,
        np.array([(*span(gap.period, origin), gap.seconds) for gap in gaps.timed], INTERVAL),
        np.array([gap.kinds for gap in gaps.timed], np.bool_).reshape(
            len(gaps.timed), len(gaps.kinds)
        ),
        blocked.spans,
        blocked.first_span,
    )
    flights = np.zeros(len(free), FLIGHT)
    flights["kind"] = gaps.kind_of[: len(free)]
    flights["runway"] = gaps.kinds["runway"][flights["kind"]]
    flights["profile"] = blocked.profile_of
    flights["place"] = NONE
    _fill_times(flights, free, AllowedTimes(rules), origin)
    _fill_queues(flights, scenario, queued)
    weights, unit = _fill_weights(flights, scenario, free)
    _fill_windows(flights, scenario, free, origin)

    pause_if_asked()
    problem = Problem(flights, np.zeros((0, 2), np.int32), rules)
    translation = Translation(
        scenario,
        tuple(free),
        tuple((departure, fixed[departure.flight.id]) for departure in fixed_departures),
        problem,
        origin,
        _join_times(queued) - origin,
        schedule(problem),
        weights,
        unit,
    )
    if translation.fcfs.max(initial=0) > _LONGEST_LIST_S:
        raise ConflictError(
            Message(
                "plan.years-of-delay",
                "the rules hold flights back for over 25 years; is a date mistyped?",
            )
        )
    flights["reference_place"] = places(
        flights["runway"], translation.last_order if scenario.memory.targets else None
    )
    if scenario.measures != scenario.memory.measures and flights["price"].any():
        _waive_displaced(translation)
    return translation


def _join_times(queued: Sequence[QueuedFlight]) -> Ints:
    """When each flight joins a window. A started one that is far off holds nobody out of it."""
    since = np.array([place.since for place in queued], np.int64)
    could_go = np.maximum(since, np.array([p.departure.earliest for p in queued], np.int64))
    needed = np.minimum.accumulate(could_go[::-1])[::-1]
    times: Ints = np.minimum(np.maximum.accumulate(since), needed)
    return times


def _relative(time: Time, origin: Time) -> int:
    return min(max(time - origin, -NEVER), NEVER)


def _fill_times(
    flights: Records, departures: Sequence[Departure], allowed: AllowedTimes, origin: Time
) -> None:
    profiles = flights["profile"].tolist()
    slots = [None if is_stuck(d) else d.slot for d in departures]
    flights["etot"] = [departure.etot - origin for departure in departures]
    flights["release"] = [
        allowed(profile, d.earliest - origin)
        for profile, d in zip(profiles, departures, strict=True)
    ]
    flights["latest"] = NEVER - 1
    flights["slot_end"] = [_relative(slot.closes, origin) if slot else NEVER for slot in slots]


def _fill_queues(flights: Records, scenario: Scenario, queued: Sequence[QueuedFlight]) -> None:
    limit, first = scenario.settings.max_shift, len(scenario.airport.runways)
    numbers: dict[Queue, int] = {}
    queues = np.array(
        [
            numbers.setdefault(queue, first + len(numbers)) if queue and limit is not None else NONE
            for *_, queue in queued
        ],
        np.int32,
    )
    flights["queue"] = np.where(queues == NONE, flights["runway"], queues)
    flights["max_shift"] = np.where(queues == NONE, NEVER, min(limit or 0, NEVER))
    flights["rank"] = places(flights["queue"])


def _fill_weights(
    flights: Records, scenario: Scenario, departures: Sequence[Departure]
) -> tuple[Ints, int]:
    """Returns the flights' own weights, and the unit of both kinds."""
    own = [departure.flight.milliweight for departure in departures]
    searched = own
    if scenario.now is not None or scenario.settings.ready_first:
        searched = [search_weight(scenario, departure) for departure in departures]
    unit = gcd(1000, *own, *searched)
    flights["weight"] = np.array(searched, np.int64) // unit
    return np.array(own, np.int64) // unit, unit


def _fill_windows(
    flights: Records, scenario: Scenario, departures: Sequence[Departure], origin: Time
) -> None:
    price_s, setter = scenario.airport.stability.move_price_s, TargetSetter(scenario)
    for index, departure in enumerate(departures if price_s and scenario.now is not None else ()):
        if window := setter.ttot_window(departure):
            flight = flights[index]
            flight["price"] = price_s * flight["weight"]
            flight["window_first"] = _relative(window[0], origin)
            flight["window_last"] = _relative(window[1], origin)


def _waive_displaced(translation: Translation) -> None:
    """A flight that a new measure moves out of its TSAT window pays no price for that.

    Otherwise a closure would send the first flights to the back, to spare the others' TSATs.
    """
    flights = translation.problem.flights
    times = schedule(translation.problem, translation.last_order)
    waive_tsat_windows(
        flights, (times < flights["window_first"]) | (times > flights["window_last"])
    )
