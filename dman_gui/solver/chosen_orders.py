"""The controller's choices as orders between flights."""

from collections.abc import Sequence

import numpy as np

from dman_gui.model.choices import Choice
from dman_gui.solver.problem import Problem
from dman_gui.solver.schedule import AllowedTimes
from dman_gui.solver.translation import Translation


def with_choices(translation: Translation, choices: Sequence[Choice]) -> Problem | None:
    """The problem in which the choices must be kept. None if they contradict two pins."""
    problem, index = translation.problem, translation.index
    pairs = {(other, c.flight_id) for c in choices for other in c.ahead}
    pairs |= {(c.flight_id, other) for c in choices for other in c.behind}
    if not pairs:
        return problem
    fixed = {d.flight.id: time - translation.origin for d, time in translation.fixed}
    problem, allowed, orders = problem.copy(), AllowedTimes(problem.rules), []
    for first, second in sorted(pairs):
        if first in index and second in index:
            orders.append((index[first], index[second]))
        elif first in index and second in fixed:
            for flight in (records[index[first]] for records in problem.records):
                flight["latest"] = min(flight["latest"], fixed[second])
        elif first in fixed and second in index:
            for flight in (records[index[second]] for records in problem.records):
                flight["release"] = allowed(flight["profile"], max(flight["release"], fixed[first]))
        elif first in fixed and second in fixed and fixed[first] > fixed[second]:
            return None
    return problem._replace(orders=np.array(orders, np.int32).reshape(-1, 2))
