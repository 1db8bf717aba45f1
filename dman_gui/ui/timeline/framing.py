"""Which times are worth showing."""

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
    """Now or else the first flight, and a span in which every flight has room for its label."""
    flights, now = outcome.plan.flights, outcome.scenario.now
    # With a clock, the flights that are about to start up take off well ahead of now.
    span_s = max((30 if now is None else 40) * MINUTE, height * _USUAL_S_PER_PIXEL)
    first = now if now is not None else flights[0].ttot if flights else time_limits(outcome)[0]
    if now is None and flights:
        whole_s = (flights[-1].ttot + 3 * MINUTE - first) / (1 - PAST_SHARE)
        span_s = whole_s if whole_s <= span_s * 1.25 else span_s
    crowded_s = _shortest_spell_s(outcome.plan, int(height / TIGHT_PITCH))
    return first, max(_SHORTEST_S, min(span_s, crowded_s - 1))


def _shortest_spell_s(plan: Plan, count: int) -> float:
    """The least time in which one runway has more than `count` take-offs."""
    spells = (
        later.ttot - earlier.ttot
        for ladder, flights in plan.ladders.items()
        if ladder.kind is LadderKind.RUNWAY
        for earlier, later in zip(flights, flights[count:], strict=False)
    )
    return min(spells, default=float("inf"))
