"""An exercise's goals in words, and whether a run met them."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from dman_gui.model.times import duration
from dman_gui.training.exercise import Goals, OrderGoal
from dman_gui.training.scoring import Result


class Goal(NamedTuple):
    text: str
    met_by: Callable[[Result], bool]


def listed(goals: Goals) -> Iterator[Goal]:
    if (least := goals.score) is not None:
        yield Goal(f"Score {least} or more", lambda result: result.score >= least)
    limits = (
        (goals.delay_s, "total_delay_s", partial(_lasting, "Total delay")),
        (goals.queue_s, "queue_s", partial(_lasting, "Queueing")),
        (goals.slots_missed, "slots_missed", partial(_counted, "missed slot")),
        (goals.stopped, "stopped_clearances", partial(_counted, "stopped clearance")),
    )
    for most, figure, words in limits:
        if most is not None:
            yield Goal(words(most), partial(_at_most, figure, most))
    for order in goals.order:
        yield Goal(order.text, partial(_in_order, order))


def _lasting(what: str, seconds: int) -> str:
    return f"{what} of {duration(seconds)} at most"


def _counted(noun: str, most: int) -> str:
    return f"At most {most} {noun}{'s' * (most > 1)}" if most else f"No {noun}"


def _at_most(figure: str, most: int, result: Result) -> bool:
    return bool(getattr(result.figures, figure) <= most)


def _in_order(goal: OrderGoal, result: Result) -> bool:
    """A pair with a cancelled flight asks nothing."""
    places = {aircraft.callsign: place for place, aircraft in enumerate(result.run.departed)}
    flown = (pair for pair in goal.pairs if places.keys() >= {*pair})
    return all(places[first] < places[second] for first, second in flown)
