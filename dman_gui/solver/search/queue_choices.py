"""The search over the order in which the holding points fall free.

A flight that finds every holding point taken need wait for only one of the queues. The kernel
knows no such "either", so each case is searched, and the best is taken.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, permutations, product
from typing import NamedTuple

from dman_gui.model.plan import Limit, Status
from dman_gui.model.scenario import Scenario
from dman_gui.rules.decisions import KeptDecisions
from dman_gui.rules.departures import resolve
from dman_gui.rules.ground.holding import taken_entries
from dman_gui.solver.search.initial_plan import InitialPlan
from dman_gui.solver.search.optimiser import Optimised
from dman_gui.solver.search.widening import cost_of


class Searched(NamedTuple):
    """The search of one case."""

    kept: KeptDecisions
    initial: InitialPlan
    best: Optimised

    @property
    def rank(self) -> tuple[int, ...]:
        """The controller's decisions count before the cost."""
        lapsed = len(self.kept.alerts)
        return lapsed, *cost_of(self.initial.problem, self.best.takeoffs)[:2]


def queue_choices(scenario: Scenario) -> Iterator[Scenario]:
    """The scenario itself, and then each case that would let other flights wait for each other."""
    yield scenario
    several = [entries for entries in taken_entries(scenario) if len(entries) > 1]
    if several:
        seen = {_leaders(scenario)}
        for orders in product(*map(permutations, several)):
            case = replace(scenario, clearing_order=tuple(chain(*orders)))
            if (leaders := _leaders(case)) not in seen:
                seen.add(leaders)
                yield case


def best_of(searches: Sequence[Searched]) -> Searched:
    """With a status and a bound that hold for all the cases. A plan that is current stays."""
    chosen = searches[0]
    if len(searches) == 1:
        return chosen
    least = min(searches, key=lambda each: each.rank)
    chosen = chosen if chosen.initial.is_last_plan else least
    rivals = [each.best for each in searches if each.rank[0] <= chosen.rank[0]]
    least_sure = max(rivals, key=lambda best: list(Status).index(best.status))
    status, limit = least_sure.status, least_sure.limit
    if least.rank < chosen.rank:
        status, limit = Status.TIME_LIMIT, Limit.EFFORT
    least_delay = min(best.least_delay for best in rivals)
    return chosen._replace(best=Optimised(chosen.best.takeoffs, status, least_delay, limit))


def _leaders(scenario: Scenario) -> tuple[tuple[int, ...], ...]:
    return tuple(departure.follows for departure in resolve(scenario))
