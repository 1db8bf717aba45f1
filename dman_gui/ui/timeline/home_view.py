"""The times that the timeline can scroll to, and the view that it opens with."""

from bisect import bisect_right
from datetime import datetime

from dman_gui.model.answers import Outcome
from dman_gui.model.choices import LadderKind
from dman_gui.model.plan import Plan
from dman_gui.model.times import HOUR, MINUTE, Time, from_datetime
from dman_gui.ui.timeline.layout import TIGHT_PITCH

PAST_SHARE = 0.06
"""How much of the view lies below the now-line or the first flight."""

_USUAL_S_PER_PIXEL = 4.0
_SHORTEST_S = 20 * MINUTE
_LONG_LIST_S = 3 * HOUR


def time_limits(outcome: Outcome) -> tuple[Time, Time]:
    """The first and last time worth scrolling to. An empty scenario begins today."""
    scenario, flights = outcome.scenario, outcome.plan.flights
    times = [planned.ttot for planned in (*flights[:1], *flights[-1:])]
    times += [arrival.eldt for arrival in scenario.arrivals]
    times += [t for measure in scenario.measures for t in measure.period if t is not None]
    times += [] if scenario.now is None else [scenario.now]
    times = times or [from_datetime(datetime.now()) // HOUR * HOUR]
    return min(times), max(times)


def home_view(outcome: Outcome, height: float) -> tuple[Time, float]:
    """Now or else the start of the traffic, and a span in which every label has room."""
    flights, now = outcome.plan.flights, outcome.scenario.now
    # With a clock, the flights that are about to start up take off well ahead of now.
    span_s = max((30 if now is None else 40) * MINUTE, height * _USUAL_S_PER_PIXEL)
    first = time_limits(outcome)[0] if now is None else now
    if now is None and flights:
        whole_s = (flights[-1].ttot + 3 * MINUTE - flights[0].ttot) / (1 - PAST_SHARE)
        if whole_s <= span_s * 1.25:
            first, span_s = flights[0].ttot, whole_s
        else:
            first = _start_of_traffic([planned.ttot for planned in flights], span_s)
    crowded_s = _shortest_period_s(outcome.plan, int(height / TIGHT_PITCH))
    return first, max(_SHORTEST_S, min(span_s, crowded_s - 1))


def _start_of_traffic(ttots: list[Time], span_s: float) -> Time:
    """The first take-off that opens a view at least half as full as the fullest.

    A short list opens on its first flight, however it is spread.
    """
    if ttots[-1] - ttots[0] < _LONG_LIST_S:
        return ttots[0]
    counts = [bisect_right(ttots, ttot + span_s) - index for index, ttot in enumerate(ttots)]
    fullest = max(counts)
    return next(ttot for ttot, count in zip(ttots, counts, strict=True) if 2 * count >= fullest)


def _shortest_period_s(plan: Plan, count: int) -> float:
    """The least time in which one runway has more than `count` take-offs."""
    periods = (
        later.ttot - earlier.ttot
        for ladder, flights in plan.ladders.items()
        if ladder.kind is LadderKind.RUNWAY
        for earlier, later in zip(flights, flights[count:], strict=False)
    )
    return min(periods, default=float("inf"))
