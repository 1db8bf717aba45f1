"""How much the default settings search. Counted in nodes, so that a plan is the same every time."""

_A_LIST = 1_000_000
_SPARED_A_FLIGHT = 600
"""A long list needs its second for other work."""
_A_FLIGHT = 100
_NODES_A_KEPT_NODE = 2
_DEAREST_AT = 200


class Effort:
    """An allowance that keeps any day within about a second, and grows in step with more days."""

    def __init__(self, flights: int) -> None:
        self._left = max(_A_LIST - _SPARED_A_FLIGHT * flights, _A_FLIGHT * flights)

    def spend(self, nodes: int) -> None:
        self._left -= nodes

    def width(self, *lengths: int) -> int:
        """The widest beam over problems of these lengths that is still affordable."""
        # A long window is a backlog, where nodes have more children and dearer bounds.
        nodes = sum(n * (_NODES_A_KEPT_NODE + (min(n, _DEAREST_AT) // 50) ** 2) for n in lengths)
        return max(0, self._left) // max(1, nodes)
