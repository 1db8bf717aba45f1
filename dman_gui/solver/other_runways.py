"""With runway choice: each flight as it would be on the other runways that it is allowed."""

from collections.abc import Sequence

import numpy as np

from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Method
from dman_gui.model.times import Time
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.runway_choice import RUNWAY_PRICE, held_runways
from dman_gui.rules.runways import last_runway, outages
from dman_gui.solver.problem import (
    FLIGHT,
    MOVED,
    NEVER,
    NONE,
    Ints,
    Problem,
    Records,
    waive_tsat_windows,
)
from dman_gui.solver.records import relative

_SAME_ON_EVERY_RUNWAY = ("etot", "listed_runway", "queue", "rank", "max_shift")


class OtherRunways:
    """Adds the alternatives to a problem in which every flight is on its listed runway."""

    def __init__(self, scenario: Scenario, listed: Sequence[Departure]) -> None:
        self._scenario, self._listed = scenario, listed
        self._owners: list[int] = []
        self.departures: list[Departure] = []
        """One for each flight and each other runway."""
        settings = scenario.settings
        if settings.choose_runways and settings.method is Method.OPTIMAL:
            for runway in scenario.airport.runways:
                self._add_runway(runway)

    def _add_runway(self, runway: str) -> None:
        owners = [
            index
            for index, d in enumerate(self._listed)
            if runway in d.allowed_runways and runway != d.runway and not d.flight.state.started
        ]
        flights = [self._listed[index].flight for index in owners]
        there = resolve(self._scenario, {flight.id: runway for flight in flights}, flights)
        for index, departure in zip(owners, there, strict=True):
            self._owners.append(index)
            self.departures.append(departure._replace(listed_runway=self._listed[index].runway))

    def added_to(
        self, problem: Problem, records: Records, origin: Time
    ) -> tuple[Problem, list[list[Departure]]]:
        """`records` are the problem's own, and then those of `departures`.

        Also returns each flight's departures, by pick.
        """
        added, owners = records[len(self._listed) :], np.array(self._owners)
        for name in _SAME_ON_EVERY_RUNWAY:
            added[name] = records[name][owners]
        added["latest"] = self._last_takeoffs(origin)[added["runway"]]
        departures = [*self._listed, *self.departures]
        rows = self._rows(departures, (records["release"] <= records["latest"]).tolist())
        self._fill_prices(records, departures, rows)

        width = max(map(len, rows))
        table = np.array([own + [NONE] * (width - len(own)) for own in rows])
        others = records.take(table[:, 1:]) if width > 1 else np.zeros((0, 0), FLIGHT)
        others["kind"][table[: len(others), 1:] == NONE] = NONE
        with_choice = Problem(records.take(table[:, 0]), problem.orders, problem.rules, others)
        return with_choice, [[departures[row] for row in own] for own in rows]

    def _last_takeoffs(self, origin: Time) -> Ints:
        """For each runway. One that a change closes for good has no blocked times for that."""
        last = np.full(len(self._scenario.airport.runways), NEVER - 1)
        for number, runway in enumerate(self._scenario.airport.runways):
            for (start, end), _ in outages(self._scenario, runway):
                if start is not None and end is None:
                    last[number] = min(last[number], relative(start - 1, origin))
        return last

    def _rows(self, departures: Sequence[Departure], possible: Sequence[bool]) -> list[list[int]]:
        """For each flight, the indices of the departures that are open to it."""
        rows = [[index] for index in range(len(self._listed))]
        for row, owner in enumerate(self._owners, len(rows)):
            if possible[row]:
                rows[owner].append(row)
        held = held_runways(self._scenario)
        for index, departure in enumerate(self._listed if held else ()):
            if (runway := held.get(departure.flight.id)) is not None:
                there = [row for row in rows[index] if departures[row].runway == runway]
                rows[index] = there or [index]
        return rows

    def _fill_prices(
        self, records: Records, departures: Sequence[Departure], rows: Sequence[list[int]]
    ) -> None:
        """A flight that changes its runway pays for that, and then no more for a new TSAT."""
        scenario, moved, issued, waived = self._scenario, [], [], []
        for own in (own for own in rows if len(own) > 1):
            first = departures[own[0]]
            had = last_runway(scenario, first.flight) or first.runway
            others = [row for row in own if departures[row].runway != had]
            waived += others
            if len(others) == len(own):
                moved += own[1:]
                continue
            moved += others
            if scenario.now is not None and first.last and first.last.tsat is not None:
                issued += others
        price_s = RUNWAY_PRICE * scenario.airport.stability.move_price_s
        records["moved"][moved] = MOVED
        records["runway_price"][issued] = price_s * records["weight"][issued]
        waive_tsat_windows(records, np.array(waived, np.intp))
