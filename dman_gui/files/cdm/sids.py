"""From SID intervals to fixes and fix pairs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import TypeAlias

from dman_gui.files.cdm.lines import SidLine
from dman_gui.model.airport import Fix, FixPair
from dman_gui.model.runway_names import are_reciprocal_headings

_Two: TypeAlias = tuple[str, str]
"""The leader's, then the follower's."""
_Intervals: TypeAlias = dict[tuple[_Two, _Two], int]
"""By fixes and runways."""


def runways_by_fix(lines: Sequence[SidLine]) -> dict[str, set[str]]:
    served: dict[str, set[str]] = defaultdict(set)
    for line in lines:
        for fix, runway in zip(line.fixes, line.runways, strict=True):
            served[fix].add(runway)
    return dict(served)


def fixes_and_pairs(
    lines: Sequence[SidLine], runways: Sequence[str]
) -> tuple[dict[str, Fix], tuple[FixPair, ...]]:
    """A fix takes the shortest of its own intervals, and whatever is longer becomes a pair."""
    # Runways that face each other are not in use together.
    together = [two for two in product(runways, runways) if not are_reciprocal_headings(*two)]
    intervals = _intervals(lines, together)
    own_s: dict[str, int] = {}
    for ((fix, other_fix), (runway, other)), seconds in intervals.items():
        if (fix, runway) == (other_fix, other):
            own_s[fix] = min(seconds, own_s.get(fix, seconds))
    # For the plugin, a SID's fix is its name without the last two characters.
    fixes = {
        name: Fix(name=name, interval_s=own_s.get(name, 0), sids=(f"{name}??",))
        for name in runways_by_fix(lines)
    }
    longer = {
        (two, ends): seconds
        for (two, ends), seconds in intervals.items()
        if seconds > (fixes[two[0]].interval_s if two[0] == two[1] else 0)
    }
    return fixes, tuple(_pairs(longer, together))


def _intervals(lines: Sequence[SidLine], together: Sequence[_Two]) -> _Intervals:
    """A line holds both ways unless the other order has its own. Of several, the longest counts."""
    stated = {(line.fixes, line.runways, line.is_short) for line in lines}
    intervals: _Intervals = defaultdict(int)
    for line in lines:
        orders, reverse = [(line.fixes, line.runways)], (line.fixes[::-1], line.runways[::-1])
        if (*reverse, line.is_short) not in stated:
            orders.append(reverse)
        for fixes, runways in orders:
            with_any = [two for two in together if runways[0] in two]
            for ends in with_any if line.is_short else [runways]:
                intervals[fixes, ends] = max(intervals[fixes, ends], line.interval_s)
    return dict(intervals)


def _pairs(intervals: _Intervals, together: Sequence[_Two]) -> Iterator[FixPair]:
    """As few as will do: one for all runways, and one for both orders, where those are alike."""
    by_fixes: dict[_Two, dict[_Two, int]] = defaultdict(dict)
    for (fixes, ends), seconds in intervals.items():
        by_fixes[fixes][ends] = seconds
    merged: dict[tuple[_Two, _Two | None], int] = {}
    for fixes, by_ends in by_fixes.items():
        alike = len(set(by_ends.values())) == 1 and by_ends.keys() == set(together)
        merged |= {(fixes, None if alike else ends): seconds for ends, seconds in by_ends.items()}
    covered = set()
    for (fixes, runways), seconds in merged.items():
        if (fixes, runways) not in covered:
            reverse = fixes[::-1], runways and runways[::-1]
            one_way = merged.get(reverse) != seconds
            yield FixPair(fixes=fixes, runways=runways, interval_s=seconds, one_way=one_way)
            if not one_way:
                covered.add(reverse)
