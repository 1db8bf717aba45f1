"""Whatever may be named as flights: a list, a saved scenario or a built-in sample."""

from dataclasses import replace
from pathlib import Path

from dman_gui.files.airports import load_airport
from dman_gui.files.lists import Imported, ListMapping, Progress, read_list
from dman_gui.files.measures import far_from_flights, read_measures
from dman_gui.files.samples import find_sample
from dman_gui.files.scenarios import SUFFIX, read_workspace
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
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
        airport = airport or load_airport(sample.airport)
        imported = read_list(sample.path, airport, mapping, as_plan=as_plan)
        return replace(imported, notices=(f"{sample.title}: {sample.credit}.", *imported.notices))
    return read_list(path, airport, mapping, as_plan=as_plan, progress=progress)


def with_measures(imported: Imported, path: Path | None) -> Imported:
    if path is None:
        return imported
    scenario = imported.scenario.revised(read_measures(path, imported.scenario))
    notices = (*imported.notices, *far_from_flights(scenario))
    return replace(imported, scenario=scenario, notices=notices)


def _open_scenario(path: Path, airport: Airport | None, as_plan: bool) -> Imported:
    if as_plan:
        raise InputError("a saved scenario is not a list of TTOTs; export one", source=str(path))
    scenario = read_workspace(path).current
    scenario = scenario.revised(replace(scenario, airport=airport or scenario.airport))
    validate_scenario(scenario)
    return Imported(scenario=scenario, notices=(), skipped=(), ttots={})
