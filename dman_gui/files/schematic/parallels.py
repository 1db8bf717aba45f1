"""A runway's parallel taxiway, with its entries and exits."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from math import dist
from typing import NamedTuple

from dman_gui.files.schematic.sketch import LANE_M, PARALLEL_M, Line, Sketch
from dman_gui.model.geometry import Point

_SECOND_ENTRY_M = 100
_OFFSETS_M = (PARALLEL_M, 165, 150, 135, *range(240, 541, 60))
_INSETS_M = range(0, 361, 30)
"""Where another runway is in the way, the entries move along, but still count as full length."""
_CLASH_FACTOR = 30
_SQUEEZE_FACTOR = 12
_SHORTEST_WITH_RAPID_EXITS_M = 1800
_RUNG_FROM_END_M = 450
_SHIFTS_M = (0, 100, -100, 200, -200)


class Parallel(NamedTuple):
    """A taxiway beside a runway, between its first and last entry."""

    runway: Line
    right_m: float
    """Negative if it is on the left."""
    first_m: float
    last_m: float

    @property
    def line(self) -> Line:
        return Line(self.stub(self.first_m).end, self.stub(self.last_m).end)

    def stub(self, along_m: float, slant_m: float = 0) -> Line:
        return Line(self.runway.at(along_m), self.runway.at(along_m + slant_m, self.right_m))

    def further_out(self) -> "Parallel":
        return self._replace(right_m=self.right_m + (LANE_M if self.right_m > 0 else -LANE_M))


def draw_parallel(sketch: Sketch, runway: Line, aprons: Sequence[Point]) -> Parallel:
    """On the side of the nearest apron, unless another runway leaves no room there."""

    def detour_m(right_m: float) -> float:
        middle = runway.at(runway.length_m / 2, right_m / abs(right_m) * PARALLEL_M)
        off_usual_m = abs(abs(right_m) - PARALLEL_M)
        return min(dist(middle, apron) for apron in aprons) + _SQUEEZE_FACTOR * off_usual_m

    best: tuple[float, Parallel] | None = None
    for right_m in sorted((side * m for m in _OFFSETS_M for side in (1, -1)), key=detour_m):
        if best and detour_m(right_m) >= best[0]:
            break
        parallel, clash_m = _fitted(sketch, Parallel(runway, right_m, 0, runway.length_m))
        insets_m = runway.length_m - parallel.line.length_m
        cost = detour_m(right_m) + insets_m + _CLASH_FACTOR * clash_m
        best = min(best or (cost, parallel), (cost, parallel))
    assert best
    parallel = best[1]
    sketch.draw(parallel.line._replace(name=next(sketch.letters)))
    for along_m in (parallel.first_m, parallel.last_m):
        sketch.draw(parallel.stub(along_m))
    for along_m in (parallel.first_m + _SECOND_ENTRY_M, parallel.last_m - _SECOND_ENTRY_M):
        if not sketch.clash_m(parallel.stub(along_m), onto=runway):
            sketch.draw(parallel.stub(along_m))
    return parallel


def _fitted(sketch: Sketch, whole: Parallel) -> tuple[Parallel, float]:
    """With each end where its two entries clash least, and the clash that is left."""

    def best_end(end_m: float, inwards: int) -> tuple[float, float]:
        tried = []
        for inset_m in (m for m in _INSETS_M if m <= whole.last_m / 4):
            along_m = end_m + inwards * inset_m
            stubs = whole.stub(along_m), whole.stub(along_m + inwards * _SECOND_ENTRY_M)
            first_m, second_m = (sketch.clash_m(stub, onto=whole.runway) for stub in stubs)
            tried.append((first_m + second_m / 4, along_m))
            if not tried[-1][0]:
                break
        return min(tried, key=lambda each: each[0])

    (one_m, first_m), (other_m, last_m) = best_end(0, 1), best_end(whole.last_m, -1)
    parallel = whole._replace(first_m=first_m, last_m=last_m)
    return parallel, one_m + other_m + sketch.clash_m(parallel.line)


def draw_exits(sketch: Sketch, parallel: Parallel) -> None:
    """One at right angles in the middle, and on a long runway a rapid one for each direction."""
    length_m, slant_m = parallel.runway.length_m, abs(parallel.right_m)
    wanted = [(0.5, 0.0)]
    if length_m >= _SHORTEST_WITH_RAPID_EXITS_M:
        wanted += [(0.3, -slant_m), (0.7, slant_m)]
    for share, slant_m in wanted:
        for along_m in (share * length_m + shift_m for shift_m in _SHIFTS_M):
            ends_inside = (
                parallel.first_m + 2 * LANE_M < along_m + slant_m < parallel.last_m - 2 * LANE_M
            )
            stub = parallel.stub(along_m, slant_m)
            if ends_inside and not sketch.clash_m(stub, onto=parallel.runway):
                sketch.draw(stub)
                break


def draw_second_parallel(sketch: Sketch, parallel: Parallel) -> None:
    """As far as there is room. It lets aircraft pass each other, and go round a closed section."""
    rungs = list(_clear_rungs(sketch, parallel))
    spans = sorted(combinations(range(len(rungs)), 2), key=lambda span: span[0] - span[1])
    for first, last in spans:
        line = Line(rungs[first].end, rungs[last].end)
        if line.length_m > parallel.line.length_m / 3 and not sketch.clash_m(line):
            letter = next(sketch.letters)
            sketch.draw(line._replace(name=letter))
            for number, rung in enumerate(rungs[first : last + 1], 1):
                sketch.draw(rung._replace(name=f"{letter}{number}"))
            return


def _clear_rungs(sketch: Sketch, parallel: Parallel) -> Iterator[Line]:
    """Short taxiways from a parallel to the second: at both ends, and on a long one in between."""
    first_m, last_m, outer = parallel.first_m, parallel.last_m, parallel.further_out()
    between = first_m + _RUNG_FROM_END_M, (first_m + last_m) / 2, last_m - _RUNG_FROM_END_M
    is_long = last_m - first_m >= _SHORTEST_WITH_RAPID_EXITS_M
    shifted = ([along_m + shift_m for shift_m in _SHIFTS_M] for along_m in between if is_long)
    for places in ([first_m], *shifted, [last_m]):
        rungs = (Line(parallel.stub(along_m).end, outer.stub(along_m).end) for along_m in places)
        yield from islice((rung for rung in rungs if not sketch.clash_m(rung)), 1)
