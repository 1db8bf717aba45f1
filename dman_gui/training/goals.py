"""An exercise's goals in words, and whether a run met them."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from dman_gui.model.messages import Message, Plural
from dman_gui.model.times import duration
from dman_gui.training.exercise import Goals, OrderGoal
from dman_gui.training.scoring import Result


class Goal(NamedTuple):
    """One goal in words, with the test that a result must pass."""

    text: str
    met_by: Callable[[Result], bool]


def list_goals(goals: Goals) -> Iterator[Goal]:
    if (score := goals.score) is not None:
        text = Message("goal.score", "Score {score} or more", score=score)
        yield Goal(text, lambda result: result.score >= score)
    if (delay_s := goals.delay_s) is not None:
        text = Message("goal.delay", "Total delay of {time} at most", time=duration(delay_s))
        yield Goal(text, lambda result: result.figures.total_delay_s <= delay_s)
    if (queue_s := goals.queue_s) is not None:
        text = Message("goal.queueing", "Queueing of {time} at most", time=duration(queue_s))
        yield Goal(text, lambda result: result.figures.queue_s <= queue_s)
    if (missed := goals.slots_missed) is not None:
        yield Goal(_slots_text(missed), lambda result: result.figures.slots_missed <= missed)
    if (stops := goals.stopped) is not None:
        yield Goal(_stopped_text(stops), lambda result: result.figures.stopped_clearances <= stops)
    for order in goals.order:
        yield Goal(order.text, partial(_in_order, order))


def _slots_text(most: int) -> Message:
    if not most:
        return Message("goal.no-missed-slot", "No missed slot")
    return Plural(
        "goal.missed-slots", "At most {count} missed slot", "At most {count} missed slots", most
    )


def _stopped_text(most: int) -> Message:
    if not most:
        return Message("goal.no-stopped-clearance", "No stopped clearance")
    return Plural(
        "goal.stopped-clearances",
        "At most {count} stopped clearance",
        "At most {count} stopped clearances",
        most,
    )


def _in_order(goal: OrderGoal, result: Result) -> bool:
    """A pair is ignored if either flight did not leave, as when it was cancelled."""
    places = {aircraft.callsign: place for place, aircraft in enumerate(result.run.departed)}
    flown = (pair for pair in goal.pairs if places.keys() >= {*pair})
    return all(places[first] < places[second] for first, second in flown)
