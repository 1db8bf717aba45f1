"""One call of each entry point, which makes Numba load or compile it."""

import numpy as np

from dman_gui.solver.kernel.beam_search import BeamRequest, beam_search
from dman_gui.solver.kernel.costs import plan_cost
from dman_gui.solver.kernel.splitting import split_points
from dman_gui.solver.kernel.storing import call_first_time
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
    call_first_time(plan_cost, problem, times, times)
    call_first_time(split_points, problem, times)
    request = BeamRequest(0, 0, 0, 0, break_symmetry=False, counting=False)
    call_first_time(beam_search, problem, request, np.zeros(1, np.int64))
