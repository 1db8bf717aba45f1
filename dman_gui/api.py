"""Planning, checking and running a day from Python."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from dman_gui.files.airports import load_airport
from dman_gui.files.exports import Export, status_text, write_export
from dman_gui.files.lists import Imported, import_table, load_mapping, read_frame
from dman_gui.files.opening import open_flights, with_measures
from dman_gui.live.feed import Feed
from dman_gui.model.day import MAIN
from dman_gui.model.errors import ConflictError, InputError
from dman_gui.model.messages import Message, some_of
from dman_gui.model.plan import Plan
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Method, Settings
from dman_gui.model.wake import UNKNOWN_WAKE
from dman_gui.rules import checker
from dman_gui.rules.breaches import Breach
from dman_gui.rules.decisions import require_possible_pins
from dman_gui.rules.departures import resolve
from dman_gui.rules.measure_alerts import measure_alerts
from dman_gui.rules.tsat_checker import tsat_notices, with_tsat_breaches
from dman_gui.solver.planner import solve

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["InputError", "Live", "Method", "Report", "Result", "Settings", "check", "plan"]

File: TypeAlias = str | PathLike[str]

_SLOT_SEARCH_S = 10


@dataclass(frozen=True)
class Result:
    """A scenario with its plan."""

    scenario: Scenario
    plan: Plan
    notices: tuple[str, ...]
    """What was guessed, assumed or skipped in reading, the plan's alerts, and any limit it met."""
    branch: str = MAIN

    def to_frame(self) -> "pd.DataFrame":
        """The flights in TTOT order, with the columns of the CSV."""
        import pandas as pd

        names, rows = Export(self.scenario, self.plan, branch=self.branch).table()
        return pd.DataFrame(rows, columns=names)

    def save(self, path: File) -> None:
        """Write the plan in the format of the file's extension."""
        write_export(Export(self.scenario, self.plan, branch=self.branch), Path(path))


@dataclass(frozen=True)
class Report:
    """The rules that a list breaks, and what was assumed in checking it."""

    breaches: tuple[Breach, ...]
    notices: tuple[str, ...]


class Live:
    """A running day that a simulator or a script drives, as `dman live` does."""

    def __init__(
        self,
        flights: "File | pd.DataFrame",
        airport: File | None = None,
        *,
        measures: File | None = None,
        mapping: File | None = None,
        settings: Settings | None = None,
    ) -> None:
        """The arguments are those of `plan`. Bad input raises `InputError`."""
        imported = _read(flights, airport, measures, mapping, as_plan=False)
        scenario = imported.scenario
        self.notices = imported.notices
        self._feed = Feed(
            scenario.revised(replace(scenario, settings=settings or scenario.settings))
        )

    def step(self, at: datetime | str, reports: Iterable[Mapping[str, Any]] = ()) -> dict[str, Any]:
        """Move the clock, take the reports, and return the answer that `dman live` would print."""
        return self._feed.answer({"at": at, "reports": list(reports)})


def plan(
    flights: "File | pd.DataFrame",
    airport: File | None = None,
    *,
    measures: File | None = None,
    mapping: File | None = None,
    settings: Settings | None = None,
) -> Result:
    """Plan a list, a saved scenario or a built-in sample. Bad input raises `InputError`."""
    imported = _read(flights, airport, measures, mapping, as_plan=False)
    scenario = imported.scenario
    scenario = scenario.revised(replace(scenario, settings=settings or scenario.settings))
    require_possible_pins(scenario)
    best = solve(scenario)
    notices = (*imported.notices, *(alert.text for alert in best.alerts))
    notices = (*notices, status_text(best)) if best.limit else notices
    return Result(scenario, best, notices, imported.branch)


def check(
    flights: "File | pd.DataFrame",
    airport: File | None = None,
    *,
    measures: File | None = None,
    mapping: File | None = None,
    max_shift: int | None = None,
) -> Report:
    """Check a list that has a `ttot` column, with any TSATs. The shift limit counts if given."""
    return check_imported(_read(flights, airport, measures, mapping, as_plan=True), max_shift)


def check_imported(imported: Imported, max_shift: int | None) -> Report:
    """As `check`, for a list that has already been read."""
    scenario = replace(imported.scenario, settings=Settings(max_shift=max_shift))
    ttots = {
        flight.id: imported.ttots[flight.id] if flight.atot is None else flight.atot
        for flight in scenario.flights
        if flight.state.sequenced
    }
    breaches = checker.check(scenario, ttots, shift_limit=max_shift is not None)
    breaches += checker.disallowed_runways(scenario)
    breaches = with_tsat_breaches(breaches, scenario, ttots, imported.starts)
    notices = [*imported.notices, *_unknown_wakes(scenario)]
    notices += (alert.text for alert in measure_alerts(scenario))
    notices += tsat_notices(scenario, ttots, imported.starts)
    misses = checker.slot_misses(scenario, ttots)
    if any(start.start_at is not None for start in imported.starts.values()):
        notices += map(_on_running_day, misses)
    elif misses and _could_miss_less(imported.scenario, misses):
        breaches += misses
    else:
        notices += map(_unavoidable, misses)
    return Report(tuple(breaches), tuple(notices))


def _unknown_wakes(scenario: Scenario) -> list[str]:
    names = some_of(d.flight.callsign for d in resolve(scenario) if d.wake == UNKNOWN_WAKE)
    notice = Message(
        "check.unknown-wakes",
        "No known type or wake, so judged by the longest gaps: {flights}.",
        flights=names,
    )
    return [notice] if names else []


def _unavoidable(miss: Breach) -> Message:
    return Message(
        "check.unavoidable-miss",
        "{miss}, but no plan was found that misses by less.",
        miss=miss.text,
    )


def _on_running_day(miss: Breach) -> Message:
    return Message(
        "check.running-miss",
        "{miss}; the list is of a running day, and does not show whether that could be avoided.",
        miss=miss.text,
    )


def _could_miss_less(scenario: Scenario, misses: list[Breach]) -> bool:
    """Leaving after a slot breaks a rule only if some plan does better."""
    try:
        require_possible_pins(scenario)
        best = solve(replace(scenario, settings=Settings(time_limit_s=_SLOT_SEARCH_S)))
    except ConflictError:
        return True
    least = checker.slot_misses(scenario, {p.flight.id: p.ttot for p in best.flights})
    return checker.total_missed(least) < checker.total_missed(misses)


def _read(
    flights: "File | pd.DataFrame",
    airport: File | None,
    measures: File | None,
    mapping: File | None,
    *,
    as_plan: bool,
) -> Imported:
    rules = None
    if airport is not None:
        rules = load_airport(airport if isinstance(airport, str) else Path(airport))
    saved = None if mapping is None else load_mapping(Path(mapping))
    if isinstance(flights, str | PathLike):
        imported = open_flights(Path(flights), rules, saved, as_plan=as_plan)
    elif not hasattr(flights, "columns"):
        raise TypeError(f"flights must be a path or a DataFrame, not {type(flights).__name__}")
    else:
        imported = import_table(read_frame(flights), rules, saved, as_plan=as_plan)
    return with_measures(imported, None if measures is None else Path(measures))
