"""The branch and bound itself: one layer for each take-off, in a beam of a given width.

A search that never had to drop a node to fit its beam is exact.
"""

from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.branching import branch, new_options
from dman_gui.solver.kernel.jit import allocating, entry, inner
from dman_gui.solver.kernel.layer import Layer, bytes_per_node, clear, new_layer, put_root
from dman_gui.solver.kernel.precedence import Precedence, build_precedence
from dman_gui.solver.kernel.pruning import (
    PROGRESS,
    UNBOUNDED,
    Progress,
    abandon_sets,
    count_nodes,
    keep_best,
    prune_by_bound,
)
from dman_gui.solver.kernel.queues import Queues, build_queues
from dman_gui.solver.kernel.tables import Tables, build_tables
from dman_gui.solver.problem import NONE, Ints, Problem, Records

STEP = np.dtype(
    [("node", "i4"), ("parent", "i4"), ("flight", "i4"), ("pick", "i4"), ("time", "i4")]
)

LAYER_BYTES = 256 << 20
TRAIL_STEPS = 1 << 24


class BeamRequest(NamedTuple):
    """What one beam search is asked to do."""

    width: int
    late: int
    """With the next two, the cost to beat."""
    delay: int
    overtakings: int
    break_symmetry: bool
    counting: bool
    """Whether to keep every plan that ties for the best, instead of one."""
    bound_above: int = 4
    """A layer with no more nodes than this is cheaper to branch on than to bound."""
    bound_every: int = 1
    """Of the layers that fit the beam, only one in this many is bounded."""
    by_wake: bool = True
    """Whether the bound tells heavy aircraft from others, which doubles its cost."""


@entry
def beam_search(problem: Problem, request: BeamRequest, stop: Ints) -> tuple[Records, Records]:
    """Returns the progress, and the trail of steps, which is empty unless a better plan was found.

    When counting, the trail has every step that was kept; otherwise the best plan's, last first.
    """
    tables = build_tables(problem, request.break_symmetry)
    precedence = build_precedence(tables, problem.orders, request.break_symmetry, request.late == 0)
    queues, options = build_queues(tables, request.by_wake), new_options(tables)
    result = np.empty(1, PROGRESS)
    progress = result[0]
    progress.late, progress.delay, progress.overtakings = (
        request.late,
        request.delay,
        request.overtakings,
    )
    progress.unexplored_late = progress.unexplored_delay = UNBOUNDED
    progress.first_waiting = progress.lookahead_end = progress.steps = progress.nodes = 0

    flights = len(problem.flights)
    layer, following = new_layer(tables, 256), new_layer(tables, 256)
    trail = np.empty(1024, STEP)
    put_root(tables, layer)
    prune_by_bound(tables, queues, layer, progress, np.zeros(1, np.int64))
    for depth in range(flights):
        if request.width == 0:
            abandon_sets(layer, 0, progress)
            return result, trail[:0]
        following = _branch_layer(
            tables, precedence, layer, following, options, request.counting, progress, stop
        )
        layer, following = following, layer
        room = max(1, (TRAIL_STEPS - progress.steps) // min(8, flights - depth))
        bound_above = request.width if depth % request.bound_every else request.bound_above
        bound_above = 0 if depth == flights - 1 else bound_above
        kept = _prune(tables, queues, layer, min(request.width, room), bound_above, progress, stop)
        # A count is of no use once a node has been left out.
        if not kept or (request.counting and progress.unexplored_late != UNBOUNDED):
            return result, trail[:0]
        trail = _with_room(
            trail, progress.steps, layer.sizes[0].nodes if request.counting else kept
        )
        _record(tables, layer, trail, progress, request.counting)

    last_step = _finish(layer, progress)
    return result, trail[: progress.steps] if request.counting else _path(trail, last_step, flights)


@inner
def _finish(layer: Layer, progress: Progress) -> int:
    """With no flight waiting, dominance has left one node. Returns its last step."""
    best = layer.nodes[layer.sets[0].first]
    progress.late, progress.delay, progress.overtakings = best.late, best.delay, best.overtakings
    return int(best.step)


@allocating
def _branch_layer(
    tables: Tables,
    precedence: Precedence,
    layer: Layer,
    following: Layer,
    options: Records,
    counting: bool,
    progress: Progress,
    stop: Ints,
) -> Layer:
    while True:
        done = _branch_sets(tables, precedence, layer, following, options, counting, stop)
        capacity = 4 * len(following.nodes)
        if capacity * bytes_per_node(tables) > LAYER_BYTES:
            capacity //= 2
        if (
            done == layer.sizes[0].sets
            or stop[0]
            or capacity * bytes_per_node(tables) > LAYER_BYTES
        ):
            abandon_sets(layer, done, progress)
            progress.nodes += following.sizes[0].nodes
            return following
        following = new_layer(tables, capacity)


@inner
def _branch_sets(
    tables: Tables,
    precedence: Precedence,
    layer: Layer,
    following: Layer,
    options: Records,
    counting: bool,
    stop: Ints,
) -> int:
    """Returns how many sets it finished before it was stopped or ran out of room."""
    clear(following)
    for number in range(layer.sizes[0].sets):
        if layer.sets[number].first == NONE:
            continue
        if stop[0] or not branch(tables, precedence, layer, number, following, options, counting):
            return number
    return int(layer.sizes[0].sets)


@allocating
def _prune(
    tables: Tables,
    queues: Queues,
    layer: Layer,
    width: int,
    bound_above: int,
    progress: Progress,
    stop: Ints,
) -> int:
    """Prune by the bound, then cut the layer to the beam. Returns how many nodes are left."""
    count = count_nodes(layer)
    if count > min(width, bound_above):
        prune_by_bound(tables, queues, layer, progress, stop)
        count = count_nodes(layer)
    if stop[0]:
        abandon_sets(layer, 0, progress)
        return 0
    if count > width:
        keep_best(layer, count, width, progress)
    return min(count, width)


@allocating
def _with_room(trail: Records, used: int, more: int) -> Records:
    if used + more <= len(trail):
        return trail
    longer = np.empty(max(2 * len(trail), used + more), STEP)
    for row in range(used):
        longer[row] = trail[row]
    return longer


@inner
def _record(
    tables: Tables, layer: Layer, trail: Records, progress: Progress, counting: bool
) -> None:
    for number in range(layer.sizes[0].sets):
        index = layer.sets[number].first
        while index != NONE:
            layer.nodes[index].step = progress.steps
            _add_step(tables, layer, index, progress.steps, trail, progress)
            index = layer.nodes[index].next
    for index in range(layer.sizes[0].nodes if counting else 0):
        same_as = layer.nodes[index].same_as
        if same_as != NONE and layer.nodes[same_as].step != NONE:
            _add_step(tables, layer, index, layer.nodes[same_as].step, trail, progress)


@inner
def _add_step(
    tables: Tables, layer: Layer, index: int, reaches: int, trail: Records, progress: Progress
) -> None:
    node, step = layer.nodes[index], trail[progress.steps]
    step.node, step.parent, step.time = reaches, node.parent, node.time
    step.flight, step.pick = tables.links[node.row].flight, tables.links[node.row].pick
    progress.steps += 1


@allocating
def _path(trail: Records, step: int, length: int) -> Records:
    path = np.empty(length, STEP)
    for row in range(length):
        path[row] = trail[step]
        step = trail[step].parent
    return path
