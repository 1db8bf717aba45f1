"""Notices of measures that probably do not do what was meant."""

from dman_gui.files.measures.times import flight_span
from dman_gui.model.measures import Mdi
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import HOUR, to_datetime
from dman_gui.rules.patterns import is_under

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


def matching_nothing(scenario: Scenario) -> list[Message]:
    """A notice of each departure interval that no flight is under."""
    routes = {(flight.fix, flight.dest): flight for flight in scenario.flights}
    return [
        Message(
            "measures-file.matches-nothing",
            "No flight is under the departure interval for {names}.",
            names=mdi.subjects,
        )
        for mdi in scenario.measures
        if isinstance(mdi, Mdi) and not any(is_under(mdi, flight) for flight in routes.values())
    ]
