"""The timeline from left to right: the axis, the measures' rails, runways, then fixes."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from dman_gui.model.airport import Airport
from dman_gui.model.answers import Outcome
from dman_gui.model.choices import Ladder, LadderKind
from dman_gui.model.flight import Arrival, FlightState
from dman_gui.model.measures import Measure
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.landings import landing_holds

AXIS_WIDTH = 54
RAIL_WIDTH = 18
LANE_GAP = 12
LEADER_WIDTH = 18
FIX_LEADER_WIDTH = 6
CHAR_WIDTH = 7.2
"""The width of a character in the 12 px monospaced font."""
SMALL_CHAR_WIDTH = 6.0
"""The same in the 10 px font."""
MARK_WIDTH = 88

_LONGEST_CALLSIGN = 10
_RAILS_WIDTH = 6 * RAIL_WIDTH
_GUTTER = 6
_WIDEST_LABEL = 310
_WIDEST_FIX = 96
_TSAT_ROOM = 70
"""What a label needs beyond its least width to show both a TSAT and a fix."""


@dataclass(frozen=True, slots=True)
class Column:
    """The horizontal extent of one ladder with its labels."""

    ladder: Ladder
    left: float
    line: float
    """The ladder itself. On a runway, arrivals and ghosts stand between `left` and it."""
    right: float

    @property
    def is_runway(self) -> bool:
        return self.ladder.kind is LadderKind.RUNWAY

    @property
    def label_left(self) -> float:
        return self.line + (LEADER_WIDTH if self.is_runway else FIX_LEADER_WIDTH)

    @property
    def label_right(self) -> float:
        return self.right - (_GUTTER if self.is_runway else 3)


class Rail(NamedTuple):
    """The strip beside the axis that shows a measure's period."""

    measure: Measure
    left: float
    width: float


@dataclass(frozen=True, kw_only=True)
class Contents:
    """What the layout needs to know of a plan, worked out once rather than for each frame."""

    runways: tuple[str, ...]
    fixes: tuple[str, ...]
    fix_numbers: Mapping[str, int]
    arrivals: Mapping[str, list[Arrival]]
    rails: tuple[Rail, ...]
    callsign_chars: int
    horizon_start: Time | None
    chosen: frozenset[int]
    """The flights that a controller's choice holds in place."""

    @property
    def left(self) -> float:
        """Where the ladders begin. The first rail is the horizon's."""
        return max((rail.left + rail.width for rail in self.rails), default=AXIS_WIDTH + RAIL_WIDTH)


def contents_of(outcome: Outcome, *, show_fixes: bool = True) -> Contents:
    scenario, plan = outcome.scenario, outcome.plan
    runways = ladder_runways(outcome)
    longest = max((len(planned.flight.callsign) for planned in plan.flights), default=0)
    waiting = (p.etot for p in plan.flights if p.flight.state is not FlightState.AIRBORNE)
    first = min(waiting, default=None)
    return Contents(
        runways=runways,
        fixes=tuple(scenario.airport.fixes) if show_fixes else (),
        fix_numbers={name: number for number, name in enumerate(scenario.airport.fixes)},
        arrivals={name: _arrivals(scenario, name) for name in runways},
        rails=_rails(scenario.measures),
        callsign_chars=max(7, min(longest, _LONGEST_CALLSIGN)),
        horizon_start=first if first is None or scenario.now is None else max(first, scenario.now),
        chosen=frozenset(choice.flight_id for choice in scenario.choices),
    )


def ladder_runways(outcome: Outcome) -> tuple[str, ...]:
    """Those that have flights, and those of the configuration. With none chosen, that is all.

    But an airport that came with its layout lists every end that there is. There a lone runway
    is only joined by its partner in a configuration, so that a flight can be dragged to it.
    """
    airport, ladders = outcome.scenario.airport, outcome.plan.ladders
    used = [name for name in airport.runways if Ladder(LadderKind.RUNWAY, name) in ladders]
    shown: Collection[str] = airport.runways
    if configuration := airport.configurations.get(outcome.scenario.configuration):
        shown = configuration.runways
    elif airport.layout and airport.configurations:
        first = next(iter(used or airport.runways))
        groups = (each.runways for each in airport.configurations.values() if first in each.runways)
        partners = [name for name in next(groups, ()) if name != first and len(used) < 2]
        shown = [first, *partners[:1]]
    return tuple(name for name in airport.runways if name in shown or name in used)


def _arrivals(scenario: Scenario, runway: str) -> list[Arrival]:
    """Those that hold the runway, which may land on another."""
    arrivals = (hold.arrival for hold in landing_holds(scenario, runway))
    return sorted(arrivals, key=lambda arrival: arrival.eldt)


def _rails(measures: tuple[Measure, ...]) -> tuple[Rail, ...]:
    """Measures that do not overlap in time share a lane."""
    ends: list[float] = []
    lanes = []
    for measure in sorted(measures, key=_start):
        lane = next((i for i, end in enumerate(ends) if end <= _start(measure)), len(ends))
        ends[lane : lane + 1] = [inf if measure.period.end is None else measure.period.end]
        lanes.append((measure, lane))
    width = min(RAIL_WIDTH, _RAILS_WIDTH / max(1, len(ends)))
    return tuple(Rail(m, AXIS_WIDTH + RAIL_WIDTH + lane * width, width) for m, lane in lanes)


def _start(measure: Measure) -> float:
    return -inf if measure.period.start is None else measure.period.start


def width_for(
    airport: Airport, outcome: Outcome | None, *, fixes: bool, tight: bool = False
) -> int:
    """The timeline's width at which labels still have room for the fix and the wake category.

    A `tight` timeline has that room only while it shows no TSATs.
    """
    runway_width = 270 if tight else 310
    runways = ladder_runways(outcome) if outcome else airport.runways
    return 100 + runway_width * len(runways) + 55 * len(airport.fixes) * fixes


def arrange(contents: Contents, width: float, scroll: float = 0) -> tuple[Column, ...]:
    """Share `width` among the ladders. Those that do not fit run off to the right."""
    small_callsign = contents.callsign_chars * SMALL_CHAR_WIDTH
    lane = small_callsign + LANE_GAP + 8
    fix_width = small_callsign + FIX_LEADER_WIDTH + 6
    trim = lane + LEADER_WIDTH + _GUTTER
    narrowest = trim + contents.callsign_chars * CHAR_WIDTH + MARK_WIDTH + 18
    runways, fixes = len(contents.runways), len(contents.fixes)
    room = width - contents.left - _GUTTER
    # Many fixes scroll out of sight rather than squeeze the runways, where the work is done.
    for_fixes = min(fixes * fix_width, max(room * 0.45, room - runways * (narrowest + _TSAT_ROOM)))
    runway_width = max(narrowest, min((room - for_fixes) / max(1, runways), trim + _WIDEST_LABEL))
    if fixes:
        fix_width = max(fix_width, min((room - runways * runway_width) / fixes, _WIDEST_FIX))
    runway_width, fix_width = int(runway_width), int(fix_width)
    columns = []
    x = contents.left - scroll
    for name in contents.runways:
        ladder = Ladder(LadderKind.RUNWAY, name)
        columns.append(Column(ladder, x, round(x + lane), x + runway_width))
        x += runway_width
    x += _GUTTER
    for name in contents.fixes:
        columns.append(Column(Ladder(LadderKind.FIX, name), x, round(x), x + fix_width))
        x += fix_width
    return tuple(columns)
