"""How many sequences tie for the best, without listing them."""

from dataclasses import replace
from math import prod

from dman_gui.model.plan import Status
from dman_gui.model.scenario import Scenario
from dman_gui.rules.decisions import drop_lapsed_decisions
from dman_gui.solver.queries.ties import find_ties
from dman_gui.solver.search.initial_plan import find_initial_plan
from dman_gui.solver.search.optimiser import optimise
from dman_gui.solver.search.segments import Segments, independent_parts
from dman_gui.solver.search.widening import as_incumbent
from dman_gui.solver.stop import Stop

_WIDTH = 1 << 17


def count_sequences(scenario: Scenario, stop: Stop | None = None) -> int | None:
    """Over the whole list, whatever its window. None if a limit on time or memory is met."""
    stop = stop or Stop()
    settings = replace(scenario.settings, window_s=None)
    with stop.after(settings.time_limit_s):
        initial = find_initial_plan(drop_lapsed_decisions(scenario.needing_plan()).scenario, stop)
        best = optimise(initial, settings, stop)
        if best.status is not Status.OPTIMAL:
            return None
        counts = []
        for flights in independent_parts(initial.problem):
            part = initial.problem.only(flights)
            count = _count(Segments(part, as_incumbent(part, best.takeoffs.only(flights))), stop)
            if count is None:
                return None
            counts.append(count)
    return prod(counts)


def _count(part: Segments, stop: Stop) -> int | None:
    """The counts of segments multiply, as long as no best plan of one runs into the next."""
    count, number = 1, 0
    while number < len(part.segments):
        segment = part.segments[number]
        ties = find_ties(segment.problem, segment.found.cost, _WIDTH, stop)
        if ties is None:
            return None
        if part.is_clear(number, ties.latest_times()):
            count, number = count * ties.paths(), number + 1
        else:
            part.join(number)
    return count
