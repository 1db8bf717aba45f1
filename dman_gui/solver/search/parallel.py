"""Running searches side by side. The kernel releases the interpreter lock while it works."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from dman_gui.solver.problem import Ints, Problem
from dman_gui.solver.search.widening import WIDEST, SearchResult, search

_THREADS = min(2, os.cpu_count() or 1)
_WORTH_A_THREAD = 4_000
"""A search of fewer nodes than this is over before a thread would have started."""

Task = tuple[Problem, SearchResult, Sequence[int]]


def search_all(tasks: Sequence[Task], stop_flag: Ints) -> list[SearchResult]:
    """As `search` for each. The results do not depend on how the work is shared out."""

    def run(number: int) -> SearchResult:
        return search(*tasks[number], stop_flag)

    if len(tasks) == 1:
        return [run(0)]
    sizes = [_most_nodes(*task) for task in tasks]
    large = [number for number, size in enumerate(sizes) if size >= _WORTH_A_THREAD]
    # The widest beam may fill the memory that a search is allowed, so it runs alone.
    if len(large) < 2 or _THREADS < 2 or any(WIDEST in beams for *_, beams in tasks):
        return list(map(run, range(len(tasks))))
    large.sort(key=sizes.__getitem__, reverse=True)
    with ThreadPoolExecutor(_THREADS) as pool:
        results = dict(zip(large, pool.map(run, large), strict=True))
    return [results.get(number) or run(number) for number in range(len(tasks))]


def _most_nodes(problem: Problem, found: SearchResult, beams: Sequence[int]) -> int:
    flights = len(problem.flights)
    return 0 if found.complete else flights * min(max(beams), 1 << min(flights // 2, 30))
