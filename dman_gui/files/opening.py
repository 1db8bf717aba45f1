"""Opening anything that can be given as flights: a list, a saved scenario or a sample."""

from dataclasses import replace
from pathlib import Path

from dman_gui.files.lists import Imported, ListMapping, Progress, read_list
from dman_gui.files.measures import (
    days_to_measures,
    far_from_flights,
    read_measures,
)
from dman_gui.files.samples import find_sample
from dman_gui.files.scenarios import SUFFIX, read_day
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, full_stop
from dman_gui.model.scenario import Scenario
from dman_gui.rules.validity import validate_scenario


def open_flights(
    path: Path,
    airport: Airport | None = None,
    mapping: ListMapping | None = None,
    *,
    as_plan: bool = False,
    progress: Progress | None = None,
) -> Imported:
    if path.suffix.lower() == SUFFIX:
        return _open_scenario(path, airport, as_plan)
    if sample := find_sample(path):
        imported = sample.read(airport, mapping, as_plan=as_plan)
        return replace(imported, notices=(full_stop(sample.description), *imported.notices))
    return read_list(path, airport, mapping, as_plan=as_plan, progress=progress)


def with_measures(imported: Imported, path: Path | None) -> Imported:
    if path is None:
        return imported
    if imported.on_today and (days := days_to_measures(path, _for_dating(imported))):
        dated = Message(
            "list.dated-by-measures",
            "The list has no dates, so it takes its day from the measures.",
        )
        notices = tuple(
            dated if text.code == "list.no-dates" else text for text in imported.notices
        )
        imported = replace(imported.days_later(days), notices=notices)
    read = read_measures(path, _for_dating(imported))
    notices = (*imported.notices, *far_from_flights(read))
    scenario = imported.scenario.revised(replace(read, flights=imported.scenario.flights))
    return replace(imported, scenario=scenario, notices=notices)


def _for_dating(imported: Imported) -> Scenario:
    """With each TTOT as the ETOT, because a list to be checked may have no real ETOTs."""
    ttots = imported.ttots
    flights = (
        replace(f, etot=ttots[f.id]) if f.id in ttots else f for f in imported.scenario.flights
    )
    return replace(imported.scenario, flights=tuple(flights))


def _open_scenario(path: Path, airport: Airport | None, as_plan: bool) -> Imported:
    if as_plan:
        raise InputError(
            Message("list.scenario-as-plan", "a saved scenario is not a list of TTOTs; export one"),
            source=str(path),
        )
    day = read_day(path)
    scenario = day.scenario
    scenario = scenario.revised(replace(scenario, airport=airport or scenario.airport))
    validate_scenario(scenario)
    return Imported(scenario=scenario, notices=(), skipped=(), ttots={}, branch=day.active)
