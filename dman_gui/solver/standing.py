"""A plan that is on the screen, in the search's terms: where questions about it start."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from dman_gui.model.answers import Outcome
from dman_gui.model.choices import Choice
from dman_gui.model.errors import ConflictError
from dman_gui.model.times import Time
from dman_gui.rules.pins import given_times
from dman_gui.rules.publishing import publish, retimed
from dman_gui.solver.planner import solve
from dman_gui.solver.problem import Ints
from dman_gui.solver.stop import Stop
from dman_gui.solver.translation import translate


class Standing:
    def __init__(self, outcome: Outcome) -> None:
        self.plan = outcome.plan
        self.scenario = publish(outcome.scenario, outcome.plan)
        self.translation = translate(given_times(self.scenario))
        self.times = self.translation.published

    def changes(self, flights: Ints, times: Ints) -> dict[int, Time]:
        """The TTOTs, by flight id, that these times would change."""
        departures, origin = self.translation.departures, self.translation.origin
        return {
            departures[flights[row]].flight.id: int(times[row]) + origin
            for row in np.flatnonzero(times != self.times[flights])
        }

    def with_times(
        self, ttots: Mapping[int, Time], choices: Sequence[Choice], stop: Stop | None
    ) -> Outcome:
        """The planner takes these times as they are, proves what it can, and has them checked."""
        published = dict(self.scenario.published)
        for flight_id, ttot in ttots.items():
            times = published[flight_id]
            tsat = ttot - self.plan.by_id[flight_id].taxi_s
            published[flight_id] = replace(retimed(times, ttot, tsat), due=None)
        scenario = replace(self.scenario, published=published, choices=tuple(choices))
        plan = solve(scenario, stop)
        if plan.released or any(p.ttot != published[p.flight.id].ttot for p in plan.flights):
            raise ConflictError("those times no longer fit the plan")
        return Outcome(scenario, plan)
