"""A plan that is on the screen, in the search's terms: where questions about it start."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from dman_gui.model.answers import Outcome
from dman_gui.model.choices import Choice
from dman_gui.model.errors import ConflictError
from dman_gui.model.plan import AlertKind
from dman_gui.model.times import Time
from dman_gui.rules.decisions import uphold
from dman_gui.rules.remembering import remember
from dman_gui.solver.planner import solve
from dman_gui.solver.problem import Ints
from dman_gui.solver.stop import Stop
from dman_gui.solver.translation import translate_as_planned


class Standing:
    def __init__(self, outcome: Outcome) -> None:
        self.plan = outcome.plan
        self.scenario = uphold(remember(outcome.scenario, outcome.plan)).scenario
        self.translation = translate_as_planned(self.scenario)
        self.times = self.translation.last_times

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
        memory = self.scenario.memory
        moved = {i: memory.targets[i]._replace(ttot=ttot) for i, ttot in ttots.items()}
        targets = {**memory.targets, **moved}
        memory = replace(memory, targets=targets)
        scenario = replace(self.scenario, memory=memory, choices=tuple(choices))
        plan = solve(scenario, stop)
        lapsed = any(alert.kind is AlertKind.LAPSED for alert in plan.alerts)
        if lapsed or any(p.ttot != targets[p.flight.id].ttot for p in plan.flights):
            raise ConflictError("those times no longer fit the plan")
        return Outcome(remember(scenario, plan), plan)
