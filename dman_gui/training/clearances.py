"""Whether a run's take-offs kept their gaps.

The checker decides, because it shares no code with the optimiser or with the trainee's order.
"""

from collections.abc import Sequence
from dataclasses import replace

from dman_gui.model.flight import Arrival, FlightState
from dman_gui.model.measures import Measure
from dman_gui.rules.breaches import Breach, Rule
from dman_gui.rules.checker import check
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.exercise import Exercise
from dman_gui.training.script import step_of

_SEPARATIONS = frozenset({Rule.SEPARATION, Rule.ARRIVAL})


def separation_breaches(exercise: Exercise, aircraft: Sequence[Aircraft]) -> list[Breach]:
    """Checks a whole run's take-off times again, without using any result from the run."""
    changes = [step_of(event).change for event in exercise.events]
    known = exercise.scenario
    times = {a.flight.id: a.atot for a in aircraft if a.atot is not None}
    scenario = replace(
        known,
        # The checker does not judge flights that are marked airborne.
        flights=tuple(
            replace(a.flight, runway=a.runway, state=FlightState.AT_RUNWAY, atot=None)
            for a in aircraft
            if a.atot is not None
        ),
        measures=(*known.measures, *(c for c in changes if isinstance(c, Measure))),
        arrivals=(*known.arrivals, *(c for c in changes if isinstance(c, Arrival))),
    )
    return [b for b in check(scenario, times, shift_limit=False) if b.rule in _SEPARATIONS]
