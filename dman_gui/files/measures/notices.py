"""The notice of measures that lie on the wrong day."""

from dman_gui.files.measures.times import flight_span
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import HOUR, to_datetime

_NEAR_S = 12 * HOUR


def far_from_flights(scenario: Scenario) -> list[Message]:
    """A notice of the measures that lie on other days than the flights."""
    span = flight_span(scenario)
    if span is None:
        return []
    periods = [measure.period for measure in scenario.measures]
    missed = sum(
        (start is not None and start > span[1] + _NEAR_S)
        or (end is not None and end < span[0] - _NEAR_S)
        for start, end in periods
    )
    if not missed:
        return []
    return [
        Message(
            "measures-file.far-from-flights",
            "Measures far outside the flights' times: {missed}. Are their dates right? The "
            "flights begin on {day:%Y-%m-%d}.",
            missed=missed,
            day=to_datetime(span[0]),
        )
    ]
