"""Where the arrow keys lead: from flight to flight, and from one possible drop to the next."""

from dman_gui.model.choices import Insert, Ladder, LadderKind, Move, Swap
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import Time
from dman_gui.ui.timeline.frame import Frame
from dman_gui.ui.timeline.scene import Drag

Place = tuple[Ladder, PlannedFlight]


def place_of(frame: Frame, preferred: Ladder | None) -> Place | None:
    """The selected flight on the ladder last used if it is on it, else on its runway's."""
    selected = frame.scene.selected
    planned = None if selected is None else frame.scene.outcome.plan.by_id.get(selected)
    if planned is None:
        return None
    fix = Ladder(LadderKind.FIX, planned.flight.fix)
    return fix if preferred == fix else Ladder(LadderKind.RUNWAY, planned.runway), planned


def walk(frame: Frame, preferred: Ladder | None, along: int, across: int) -> Place | None:
    plan = frame.scene.outcome.plan
    ladders = [Ladder(LadderKind.RUNWAY, name) for name in frame.contents.runways]
    ladders += [Ladder(LadderKind.FIX, name) for name in frame.contents.fixes]
    ladders = [ladder for ladder in ladders if ladder in plan.ladders]
    place = place_of(frame, preferred)
    if place is None or place[0] not in ladders:
        return (ladders[0], _nearest(frame, ladders[0], frame.scale.start)) if ladders else None
    ladder, planned = place
    if across:
        ladder = ladders[_within(ladders.index(ladder) + across, len(ladders))]
        flights = plan.ladders[ladder]
        return ladder, planned if planned in flights else _nearest(frame, ladder, planned.ttot)
    flights = plan.ladders[ladder]
    return ladder, flights[_within(flights.index(planned) + along, len(flights))]


def aim_along(frame: Frame, drag: Drag, step: int, *, gaps: bool) -> Move | None:
    """The next flight up or down the ladder, or the next gap. None is the flight's own place."""
    aim = drag.aim
    if isinstance(aim, Insert) and aim.ladder != drag.ladder:
        places = len(frame.others(aim.ladder, drag.flight_id)) + 1
        return Insert(aim.ladder, drag.flight_id, _within(aim.place + step, places))
    ids = [planned.flight.id for planned in frame.scene.outcome.plan.ladders[drag.ladder]]
    own = ids.index(drag.flight_id)
    at = own if aim is None else ids.index(aim.other_id) if isinstance(aim, Swap) else aim.place
    index = _within(at + step, len(ids))
    if index == own:
        return None
    if gaps:
        return Insert(drag.ladder, drag.flight_id, index)
    return Swap(drag.ladder, drag.flight_id, ids[index])


def aim_across(frame: Frame, drag: Drag, step: int) -> Move | None:
    """The gap at the same time on the next runway."""
    if drag.ladder.kind is not LadderKind.RUNWAY:
        return drag.aim
    runways = frame.contents.runways
    at = runways.index((drag.aim or drag).ladder.name)
    ladder = Ladder(LadderKind.RUNWAY, runways[_within(at + step, len(runways))])
    if ladder == drag.ladder:
        return None
    ttot = frame.scene.outcome.plan.by_id[drag.flight_id].ttot
    place = sum(other.ttot <= ttot for other in frame.others(ladder, drag.flight_id))
    return Insert(ladder, drag.flight_id, place)


def time_of(frame: Frame, move: Move) -> Time:
    """About where the move leads."""
    by_id = frame.scene.outcome.plan.by_id
    if isinstance(move, Swap):
        return by_id[move.other_id].ttot
    others = frame.others(move.ladder, move.flight_id) or [by_id[move.flight_id]]
    return others[_within(move.place, len(others))].ttot


def _nearest(frame: Frame, ladder: Ladder, time: float) -> PlannedFlight:
    return min(frame.scene.outcome.plan.ladders[ladder], key=lambda p: abs(p.ttot - time))


def _within(index: int, count: int) -> int:
    return max(0, min(index, count - 1))
