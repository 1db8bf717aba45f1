"""The controller's choices as orders between flights."""

from collections.abc import Sequence

from dman_gui.model.choices import Choice
from dman_gui.solver.orders import with_orders
from dman_gui.solver.problem import Problem
from dman_gui.solver.translation import Translation


def with_choices(translation: Translation, choices: Sequence[Choice]) -> Problem | None:
    """The problem in which the choices must be kept. None if they contradict two pins."""
    pairs = {(other, c.flight_id) for c in choices for other in c.ahead}
    pairs |= {(c.flight_id, other) for c in choices for other in c.behind}
    if not pairs:
        return translation.problem
    fixed = {d.flight.id: time - translation.origin for d, time in translation.fixed}
    if any(fixed[one] > fixed[other] for one, other in pairs if one in fixed and other in fixed):
        return None
    return with_orders(translation.problem, pairs, translation.index, fixed)
