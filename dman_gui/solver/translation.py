"""From a scenario to the arrays that the search works on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import gcd

import numpy as np

from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import SLOT_CLOSES_S, FlightState
from dman_gui.model.measures import RunwayChange
from dman_gui.model.scenario import TSAT_PLAY_S, Scenario
from dman_gui.model.times import DAY, Time
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.pins import Given
from dman_gui.rules.runways import closing_change, outages, reopening, runway_changes
from dman_gui.solver.blocked import GivenTakeoffs, blocked_times, span
from dman_gui.solver.gaps import tabulate
from dman_gui.solver.problem import (
    FLIGHT,
    INTERVAL,
    LANES,
    NEVER,
    NONE,
    PROMISE_S,
    Ints,
    Problem,
    Records,
    Rules,
    places,
    waive,
)
from dman_gui.solver.schedule import Allowed, schedule
from dman_gui.solver.stop import give_way
from dman_gui.solver.timing import Timing, timing

READY_FIRST_FACTOR = 1000
_LONGEST_LIST_S = 25 * 365 * DAY


@dataclass(frozen=True)
class Translation:
    scenario: Scenario
    departures: tuple[Departure, ...]
    """Those of `problem`, in its order."""
    given: tuple[tuple[Departure, Time], ...]
    """Pinned and airborne flights, which the problem has only as blocked times."""
    problem: Problem
    origin: Time
    first_come: Ints
    """When each flight joins a window of the horizon."""
    fcfs: Ints
    weights: Ints
    """The flights' own, without the extra weight of ready flights."""
    unit: int
    """How many thousandths a weight of 1 in the problem is."""

    @cached_property
    def index(self) -> Mapping[int, int]:
        return {departure.flight.id: i for i, departure in enumerate(self.departures)}

    @cached_property
    def published(self) -> Ints:
        """The previous plan's times, and FCFS for a flight that it did not have."""
        before = self.scenario.published
        times = [
            before[d.flight.id].ttot - self.origin if d.flight.id in before else fcfs
            for d, fcfs in zip(self.departures, self.fcfs.tolist(), strict=True)
        ]
        return np.clip(times, 0, NEVER - 1).astype(np.int32)


def translate(given: Given) -> Translation:
    """A runway change moves each flight that FCFS would not get off its old runway in time."""
    scenario = given.scenario
    changes = runway_changes(scenario)
    runways = dict(given.runways)
    changes_passed: dict[int, int] = {}
    while True:
        translation = _translate(scenario, resolve(scenario, runways), given.ttots)
        if not (changes and _change_runways(translation, changes, runways, changes_passed)):
            return translation


def _change_runways(
    translation: Translation,
    changes: Sequence[RunwayChange],
    runways: dict[int, str],
    changes_passed: dict[int, int],
) -> bool:
    """Flights that stay get the change as their latest time. Returns whether any moved."""
    origin, moved = translation.origin, False
    for index, departure in enumerate(translation.departures):
        flight_id = departure.flight.id
        scenario = translation.scenario
        earliest = timing(departure, scenario.now, scenario.published.get(flight_id)).earliest
        passed = changes_passed.get(flight_id, 0)
        number = closing_change(changes, departure.runway, earliest, passed)
        if number is None:
            continue
        change = changes[number]
        if int(translation.fcfs[index]) + origin > change.at:
            runways[flight_id] = change.successor(departure.runway)
            changes_passed[flight_id], moved = number + 1, True
        else:
            translation.problem.flights["latest"][index] = min(change.at - origin, NEVER - 1)
    return moved


def _translate(
    scenario: Scenario, departures: Sequence[Departure], given: Mapping[int, Time]
) -> Translation:
    give_way()
    fixed = [departure for departure in departures if departure.flight.id in given]
    free, timings, first_come = _in_first_come_order(
        scenario, [departure for departure in departures if departure.flight.id not in given]
    )
    moments = [d.etot for d in departures] + [t.earliest for t in timings] + [*given.values()]
    origin = min(moments, default=0)
    if max(moments, default=0) - origin > _LONGEST_LIST_S:
        raise ConflictError("the flights lie more than 25 years apart; is a date mistyped?")

    give_way()
    gaps = tabulate(scenario, [*free, *fixed])
    takeoffs = GivenTakeoffs(
        np.array(gaps.kind_of[len(free) :], np.intp),
        np.array([given[departure.flight.id] - origin for departure in fixed], np.int64),
    )
    blocked = blocked_times(scenario, free, gaps, takeoffs, origin)
    rules = Rules(
        gaps.kinds,
        gaps.standing,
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
    _fill_times(flights, free, timings, Allowed(rules), origin)
    _fill_queues(flights, free, scenario.settings.max_shift)
    weights, unit = _weights(free)
    _fill_costs(flights, scenario, free, timings, weights)

    give_way()
    problem = Problem(flights, np.zeros((0, 2), np.int32), rules)
    translation = Translation(
        scenario,
        tuple(free),
        tuple((departure, given[departure.flight.id]) for departure in fixed),
        problem,
        origin,
        np.maximum.accumulate(np.array(first_come, np.int64) - origin),
        schedule(problem),
        weights,
        unit,
    )
    if translation.fcfs.max(initial=0) > _LONGEST_LIST_S:
        raise ConflictError("the rules hold flights back for over 25 years; is a date mistyped?")
    if scenario.published:
        _start_from_published(translation)
    else:
        flights["usual"] = places(flights["runway"])
    return translation


def _in_first_come_order(
    scenario: Scenario, departures: Sequence[Departure]
) -> tuple[list[Departure], list[Timing], list[Time]]:
    """Started flights lead. Those that wait for one closure to end keep their own order."""
    closed = {runway: outages(scenario, runway) for runway in scenario.airport.runways}
    now, published = scenario.now, scenario.published
    timings = [timing(d, now, published.get(d.flight.id)) for d in departures]
    keys = []
    for number, departure in enumerate(departures):
        started = departure.flight.state.started
        time = timings[number].earliest if started else departure.first_come
        keys.append((not started, reopening(closed[departure.runway], time), time, number))
    keys.sort()
    return (
        [departures[key[-1]] for key in keys],
        [timings[key[-1]] for key in keys],
        [key[1] for key in keys],
    )


def _fill_times(
    flights: Records,
    departures: Sequence[Departure],
    timings: Sequence[Timing],
    allowed: Allowed,
    origin: Time,
) -> None:
    def relative(time: Time | None, otherwise: int) -> int:
        return otherwise if time is None else min(max(time - origin, -NEVER), NEVER)

    profiles = flights["profile"].tolist()
    slots = [departure.flight.ctot for departure in departures]
    flights["etot"] = [departure.etot - origin for departure in departures]
    flights["release"] = [
        allowed(profile, t.earliest - origin) for profile, t in zip(profiles, timings, strict=True)
    ]
    flights["latest"] = NEVER - 1
    flights["slot_end"] = [NEVER if c is None else relative(c + SLOT_CLOSES_S, 0) for c in slots]
    flights["held"] = [relative(t.held, NEVER) for t in timings]
    flights["promise"] = [relative(t.promise, 0) - TSAT_PLAY_S for t in timings]


def _fill_queues(flights: Records, departures: Sequence[Departure], max_shift: int | None) -> None:
    limited = max_shift is not None
    lanes = [1 + d.queue[1] if d.queue and limited else 0 for d in departures]
    flights["queue"] = LANES * flights["runway"] + np.array(lanes, np.int32)
    flights["max_shift"] = np.where(lanes, min(max_shift or 0, NEVER), NEVER)
    flights["rank"] = places(flights["queue"])


def _weights(departures: Sequence[Departure]) -> tuple[Ints, int]:
    thousandths = [departure.flight.milliweight for departure in departures]
    unit = gcd(1000, *thousandths)
    return np.array(thousandths, np.int64) // unit, unit


def _fill_costs(
    flights: Records,
    scenario: Scenario,
    departures: Sequence[Departure],
    timings: Sequence[Timing],
    weights: Ints,
) -> None:
    flights["weight"] = weights
    if scenario.settings.ready_first:
        called = [d.flight.state.started or d.flight.state is FlightState.READY for d in departures]
        flights["weight"] *= np.where(called, READY_FIRST_FACTOR, 1)
    flights["price"] = scenario.airport.stability.move_price_s * flights["weight"]
    waive(
        flights, np.array([t.promise is None for t in timings], np.bool_) | (flights["price"] == 0)
    )


def _start_from_published(translation: Translation) -> None:
    problem, published = translation.problem, translation.published
    flights = problem.flights
    # A flight that cannot keep its time has left the old order: the others close up behind it.
    order = np.lexsort((published, np.maximum(published, flights["release"])))
    if translation.scenario.measures_changed:
        order = np.argsort(published, kind="stable")
        into_promise = schedule(problem, order) - flights["promise"]
        waive(flights, (into_promise < 0) | (into_promise > PROMISE_S))
    flights["usual"] = places(flights["runway"], order)
