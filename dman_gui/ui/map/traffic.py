"""A plan's traffic as the map shows it: the labels, and what is in use or closed."""

from collections import Counter
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from dman_gui.language import tr
from dman_gui.model.answers import Outcome
from dman_gui.model.flight import Arrival, FlightState
from dman_gui.model.ground import Phase, Track
from dman_gui.model.layout import Layout
from dman_gui.model.measures import Closure
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import MINUTE, Time, duration, hhmm
from dman_gui.rules.ground.closures import closed_edges
from dman_gui.rules.runways import outages
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.map.scene import Label, Surface, Target

_IN_USE_S = (-2 * MINUTE, 30 * MINUTE)
"""A runway is in use if it has a movement within these times of the moment."""
_SOON_S = 2 * MINUTE
_GONE = (Phase.ROLLING, Phase.CLIMBING)


class Situation(NamedTuple):
    """What a window wants its map to show."""

    outcome: Outcome
    now: Time | None
    """The clock, which may be ahead of the outcome's."""
    preview: Time | None = None
    """A moment of the plan to show instead. Without a clock there must be one."""
    selected: int | None = None
    due: frozenset[int] = frozenset()
    shows_plan: bool = True
    """Otherwise the labels give no places and no times."""


def surface_at(outcome: Outcome, layout: Layout, moment: float) -> Surface:
    scenario = outcome.scenario
    movements = [(planned.runway, planned.ttot) for planned in outcome.plan.flights]
    movements += [(arrival.runway, arrival.eldt) for arrival in scenario.arrivals if arrival.runway]
    used = {runway for runway, time in movements if _IN_USE_S[0] <= time - moment <= _IN_USE_S[1]}
    closed = (
        layout.strip_number(measure.runway)
        for measure in scenario.measures
        if isinstance(measure, Closure) and measure.period.holds(int(moment))
    )
    return Surface(
        layout=layout,
        in_use=frozenset(
            runway
            for runway in used
            if not any(outage.period.holds(int(moment)) for outage in outages(scenario, runway))
        ),
        closed_strips=frozenset(strip for strip in closed if strip is not None),
        closed_edges=closed_edges(scenario, moment, moment),
    )


def targets_of(tracks: Sequence[Track], situation: Situation, moment: float) -> tuple[Target, ...]:
    """The most urgent first. The tracks may be estimated or simulated."""
    plan, arrivals = situation.outcome.plan, situation.outcome.scenario.arrivals
    by_id, targets = {track.id: track for track in tracks}, []
    places: Counter[str] = Counter()
    for planned in plan.flights:
        track = by_id.get(planned.flight.id)
        is_waiting = track.phase not in _GONE if track else planned.ttot > moment
        is_waiting &= planned.flight.state is not FlightState.AIRBORNE
        places[planned.runway] += is_waiting
        if track:
            place = places[planned.runway] if is_waiting and situation.shows_plan else None
            targets.append(Target(track, _departure(planned, track, place, situation, moment)))
    targets += (Target(by_id[a.id], _arrival(a, moment)) for a in arrivals if a.id in by_id)
    return tuple(sorted(targets, key=_urgency))


def _departure(
    planned: PlannedFlight, track: Track, place: int | None, situation: Situation, moment: float
) -> Label:
    flight, is_parked = planned.flight, track.phase is Phase.PARKED
    is_due = flight.id in situation.due and situation.preview is None
    is_idle = is_parked and not is_due and flight.state is FlightState.PLANNED
    tone: Tone = "good" if is_due else "muted" if is_idle or track.phase is Phase.CLIMBING else ""
    if is_idle and planned.start_at > moment + _SOON_S and flight.id != situation.selected:
        return Label(flight.callsign, place=place, tone=tone)
    parts = [planned.runway, flight.fix or flight.sid]
    if place is not None:
        parts.append(f"TSAT {hhmm(planned.tsat)}" if is_parked else hhmm(planned.ttot))
    detail = " ".join(filter(None, parts))
    return Label(flight.callsign, f"{flight.type} {planned.wake}".strip(), detail, place, tone)


def _arrival(arrival: Arrival, moment: float) -> Label:
    text = tr("{runway} in {time}") if arrival.eldt > moment else tr("{runway} landed")
    detail = text.format(runway=arrival.runway, time=duration(arrival.eldt - int(moment)))
    return Label(arrival.callsign, arrival.type, detail, tone="warning")


def _urgency(target: Target) -> tuple[bool, bool, float]:
    track, label = target
    is_leaving = track.phase in (Phase.CLIMBING, Phase.TAXIING_IN)
    is_last = is_leaving or label.tone == "muted"
    return label.tone != "good", is_last, inf if is_leaving else label.place or 0
