"""One call of each entry point, which makes Numba load or compile it."""

import numpy as np

from dman_gui.solver.kernel.costs import plan_cost
from dman_gui.solver.kernel.lulls import stretch_ends
from dman_gui.solver.kernel.sweep import Sweep, sweep
from dman_gui.solver.problem import FLIGHT, INTERVAL, KIND, Problem, Rules


def run_every_entry() -> None:
    pairs, times = np.zeros((0, 2), np.int32), np.zeros(1, np.int32)
    rules = Rules(
        np.zeros(1, KIND),
        np.ones((1, 1), np.int32),
        np.zeros(0, INTERVAL),
        np.zeros((0, 1), np.bool_),
        pairs,
        np.zeros(2, np.int32),
    )
    problem = Problem(np.zeros(1, FLIGHT), pairs, rules)
    plan_cost(problem.flights, times)
    stretch_ends(problem, times)
    sweep(problem, Sweep(0, 0, 0, 0, likeness=False, counting=False), np.zeros(1, np.int64))
