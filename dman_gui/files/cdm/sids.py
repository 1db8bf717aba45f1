"""From SID intervals to fixes and fix pairs."""

from collections import defaultdict
from collections.abc import Sequence

from dman_gui.files.cdm.lines import SidLine
from dman_gui.model.airport import Fix, FixPair


def runways_by_fix(lines: Sequence[SidLine]) -> dict[str, set[str]]:
    served: dict[str, set[str]] = defaultdict(set)
    for line in lines:
        for fix, runway in zip(line.fixes, line.runways, strict=True):
            served[fix].add(runway)
    return dict(served)


def fixes_and_pairs(lines: Sequence[SidLine]) -> tuple[dict[str, Fix], tuple[FixPair, ...]]:
    """A fix takes the shortest of its own intervals, and whatever is longer becomes a pair."""
    longest: dict[frozenset[tuple[str, str]], SidLine] = {}
    for line in lines:
        ends = frozenset(zip(line.fixes, line.runways, strict=True))
        longest[ends] = max(longest.get(ends, line), line, key=lambda kept: kept.interval_s)
    own_s: dict[str, int] = {}
    for ends, line in longest.items():
        if len(ends) == 1:
            own_s[line.fixes[0]] = min(line.interval_s, own_s.get(line.fixes[0], line.interval_s))
    fixes = {name: Fix(name=name, interval_s=own_s.get(name, 0)) for name in runways_by_fix(lines)}
    pairs = tuple(
        FixPair(fixes=line.fixes, runways=line.runways, interval_s=line.interval_s)
        for line in longest.values()
        if line.fixes[0] != line.fixes[1] or line.interval_s > fixes[line.fixes[0]].interval_s
    )
    return fixes, pairs
