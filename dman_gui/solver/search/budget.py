"""How much the default settings search. Counted in nodes, so that a plan is the same every time."""

import numpy as np

from dman_gui.solver.problem import NEVER, Problem

_NODES_PER_LIST = 1_000_000
_FEWER_PER_FLIGHT = 600
"""A long list gets fewer nodes, because setting it up takes part of the 1 s target."""
_LEAST_PER_FLIGHT = 100
_CHILDREN_PER_NODE = 2
_COSTLIEST_LENGTH = 200
_DEARER_WITH_SLOTS = 2
"""How much more a node costs where every flight has a slot."""


class NodeBudget:
    """An allowance of nodes that plans a day in about a second, and grows with more days."""

    def __init__(self, problem: Problem) -> None:
        flights = len(problem.flights)
        slots = int(np.count_nonzero(problem.flights["slot_end"] < NEVER))
        nodes = _NODES_PER_LIST - _FEWER_PER_FLIGHT * flights
        nodes = int(nodes / (1 + _DEARER_WITH_SLOTS * slots / max(1, flights)))
        self._left = max(nodes, _LEAST_PER_FLIGHT * flights)

    def spend(self, nodes: int) -> None:
        self._left -= nodes

    def width(self, *lengths: int) -> int:
        """The widest beam over problems of these lengths that is still affordable."""
        # A long window is a backlog, where nodes have more children and dearer bounds.
        nodes = sum(
            n * (_CHILDREN_PER_NODE + (min(n, _COSTLIEST_LENGTH) // 50) ** 2) for n in lengths
        )
        return max(0, self._left) // max(1, nodes)
