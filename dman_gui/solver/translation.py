"""From a scenario to the arrays that the search works on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter

import numpy as np

from dman_gui.model.errors import ConflictError
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, Time
from dman_gui.rules.decisions import fixed_takeoff
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.queues import QueuedFlight, behind_leaders, first_come_order
from dman_gui.rules.runways import FirstComeTakeoff, RunwayAssignment, last_runway
from dman_gui.rules.starts import cut_off_until, taking_off_at
from dman_gui.rules.timing import has_lost_its_turn
from dman_gui.solver.blocked import FixedTakeoffs, blocked_times, span
from dman_gui.solver.gaps import tabulate
from dman_gui.solver.orders import most_urgent_first, with_orders
from dman_gui.solver.other_runways import OtherRunways
from dman_gui.solver.problem import (
    FLIGHT,
    INTERVAL,
    NEVER,
    NONE,
    Ints,
    Problem,
    Records,
    Rules,
    Takeoffs,
    places,
    waive_tsat_windows,
)
from dman_gui.solver.records import fill_queues, fill_times, fill_weights, fill_windows, relative
from dman_gui.solver.schedule import AllowedTimes, keeps_limits, letting_pass, schedule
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
    queued: Sequence[QueuedFlight]
    """The first-come order, with every flight on its listed runway."""
    problem: Problem
    origin: Time
    """The time that is zero in `problem`."""
    fcfs: Ints
    """First come, first served, with every flight on its listed runway."""
    weights: Ints
    """The flights' own weights, without the factors for their progress."""
    unit: int
    """How many thousandths a weight of 1 in the problem is."""
    by_pick: Sequence[Sequence[Departure]] = ()
    """With runway choice, each flight as it is on each of its runways."""

    def on(self, picks: Ints) -> "Translation":
        """The translation without a choice, in which the flights have the picked runways."""
        if not self.problem.has_choice:
            return self
        picked = zip(self.by_pick, picks.tolist(), strict=True)
        departures = tuple(own[pick] for own, pick in picked)
        return replace(self, departures=departures, problem=self.problem.on(picks), by_pick=())

    @cached_property
    def last_picks(self) -> Ints:
        """The previous plan's runways, for the flights that can still have them."""
        picks = np.zeros(len(self.departures), np.int32)
        for index, own in enumerate(self.by_pick if self.scenario.memory.targets else ()):
            had = last_runway(self.scenario, own[0].flight)
            picks[index] = next((pick for pick, d in enumerate(own) if d.runway == had), 0)
        return picks

    @cached_property
    def index(self) -> Mapping[int, int]:
        return {departure.flight.id: i for i, departure in enumerate(self.departures)}

    @cached_property
    def join_times(self) -> Ints:
        """When each flight joins a window. A started one that is far off holds nobody out of it."""
        since = np.array([place.since for place in self.queued], np.int64) - self.origin
        earliest = np.array([p.departure.earliest for p in self.queued], np.int64) - self.origin
        could_go = np.maximum(since, earliest)
        if self.problem.has_choice:
            could_go = np.minimum(could_go, self.problem.first_releases())
        needed = np.minimum.accumulate(could_go[::-1])[::-1]
        times: Ints = np.minimum(np.maximum.accumulate(since), needed)
        return times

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
        earliest = [d.earliest - self.origin for d in self.on(self.last_picks).departures]
        return np.lexsort((self.last_times, np.maximum(self.last_times, earliest)))

    def takeoffs(self, times: Ints) -> list[tuple[Departure, Time]]:
        """Every flight with its TTOT, in take-off order, given the times of `problem`'s flights."""
        ttots = (times.astype(np.int64) + self.origin).tolist()
        takeoffs = [*self.fixed, *zip(self.departures, ttots, strict=True)]
        takeoffs = [(taking_off_at(d, t) if d.start_periods else d, t) for d, t in takeoffs]
        return sorted(takeoffs, key=itemgetter(1))

    def current_takeoffs(self, problem: Problem) -> Takeoffs | None:
        """The last plan, if that is still current and keeps every gap."""
        if not self.scenario.memory.plan_is_current:
            return None
        last, problem = self.last_times, problem.on(self.last_picks)
        again = schedule(problem, np.argsort(last, kind="stable"), last)
        is_valid = (again == last).all() and keeps_limits(problem, again)
        return Takeoffs(again, self.last_picks) if is_valid else None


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
        if translation.current_takeoffs(translation.problem) is not None:
            return translation
    return translate(scenario)


def _fill_latest(translation: Translation, assignment: RunwayAssignment) -> None:
    latest, index = translation.problem.flights["latest"], translation.index
    for flight_id in assignment.last_takeoffs.keys() & index.keys():
        if not translation.departures[index[flight_id]].listed_runway:
            time = relative(assignment.last_takeoffs[flight_id], translation.origin)
            latest[index[flight_id]] = min(time, latest[index[flight_id]])


def _first_come_takeoffs(translation: Translation) -> list[FirstComeTakeoff]:
    origin = translation.origin
    return [
        FirstComeTakeoff(d.flight.id, d.listed_runway or d.runway, d.earliest, ttot + origin)
        for d, ttot in zip(translation.departures, translation.fcfs.tolist(), strict=True)
    ]


def _translate(
    scenario: Scenario, departures: Sequence[Departure], order: Sequence[int] | None
) -> Translation:
    pause_if_asked()
    fixed = [(d, time) for d in departures if (time := fixed_takeoff(d.flight)) is not None]
    pairs = [(leader, d.flight.id) for d in departures for leader in d.follows]
    if fixed:
        departures = [d for d in departures if fixed_takeoff(d.flight) is None]
    queued = first_come_order(scenario, departures)
    if order is not None:
        position = {flight_id: number for number, flight_id in enumerate(order)}
        queued = behind_leaders(sorted(queued, key=lambda p: position[p.departure.flight.id]))
    free = [place.departure for place in queued]
    others = OtherRunways(scenario, free)
    rows, count = free + others.departures, len(free)
    origin = _origin(rows, fixed)

    pause_if_asked()
    records, rules = _records_and_rules(scenario, rows, fixed, origin)
    weights, unit = fill_weights(records, scenario, rows)
    fill_windows(records, scenario, rows, origin)
    problem = Problem(records[:count], np.zeros((0, 2), np.int32), rules)
    fill_queues(problem.flights, scenario, queued)
    if pairs:
        index = {departure.flight.id: i for i, departure in enumerate(free)}
        problem = with_orders(problem, pairs, index, {d.flight.id: t - origin for d, t in fixed})
        records[:count] = problem.flights

    pause_if_asked()
    fcfs = _first_come_times(problem, None if order else _past_cut_off(problem, free))
    by_pick: list[list[Departure]] = []
    if others.departures:
        problem, by_pick = others.added_to(problem, records, origin)
        free = [own[0] for own in by_pick]
    translation = Translation(
        *(scenario, tuple(free), tuple(fixed), queued, problem, origin),
        fcfs,
        weights[:count],
        unit,
        by_pick,
    )
    last_order = translation.last_order if scenario.memory.targets else None
    reference_places = places(problem.flights["listed_runway"], last_order)
    for own in problem.records:
        own["reference_place"] = reference_places
    if scenario.measures != scenario.memory.measures and records["price"].any():
        _waive_displaced(translation)
    return translation


def _origin(free: Sequence[Departure], fixed: Sequence[tuple[Departure, Time]]) -> Time:
    moments = [d.delay_from for d in free] + [d.earliest for d in free]
    moments += [moment for d, time in fixed for moment in (d.etot, time)]
    origin = min(moments, default=0)
    if max(moments, default=0) - origin > _LONGEST_LIST_S:
        raise ConflictError(
            Message(
                "plan.years-apart", "the flights lie more than 25 years apart; is a date mistyped?"
            )
        )
    return origin


def _records_and_rules(
    scenario: Scenario,
    free: Sequence[Departure],
    fixed: Sequence[tuple[Departure, Time]],
    origin: Time,
) -> tuple[Records, Rules]:
    gaps = tabulate(scenario, [*free, *(departure for departure, _ in fixed)])
    takeoffs = FixedTakeoffs(
        np.array(gaps.kind_of[len(free) :], np.intp),
        np.array([time - origin for _, time in fixed], np.int64),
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
    records = np.zeros(len(free), FLIGHT)
    records["kind"] = gaps.kind_of[: len(free)]
    records["runway"] = records["listed_runway"] = gaps.kinds["runway"][records["kind"]]
    records["profile"] = blocked.profile_of
    records["place"] = NONE
    fill_times(records, free, AllowedTimes(rules), origin)
    return records, rules


def _past_cut_off(
    problem: Problem, departures: Sequence[Departure], order: Ints | None = None
) -> Ints | None:
    """The order, or first come, with nobody held up by a flight that a closure cuts off."""
    may_wait = {i for i, d in enumerate(departures) if d.start_periods and cut_off_until(d)}
    return letting_pass(problem, may_wait, order) if may_wait else order


def _first_come_times(problem: Problem, order: Ints | None) -> Ints:
    times = schedule(problem, order)
    if (times > problem.flights["latest"]).any():
        times = schedule(problem, most_urgent_first(problem))
    if times.max(initial=0) > _LONGEST_LIST_S:
        raise ConflictError(
            Message(
                "plan.years-of-delay",
                "the rules hold flights back for over 25 years; is a date mistyped?",
            )
        )
    return times


def _waive_displaced(translation: Translation) -> None:
    """A flight that a new measure moves out of its TSAT window pays no price for that.

    Otherwise a closure would send the first flights to the back, to spare the others' TSATs.
    """
    problem = translation.problem
    last = translation.on(translation.last_picks)
    order = _past_cut_off(last.problem, last.departures, translation.last_order)
    times = schedule(last.problem, order)
    for records in problem.records:
        outside = (times < records["window_first"]) | (times > records["window_last"])
        waive_tsat_windows(records, outside)
