"""The measures file: the day's restrictions and arrivals."""

from pathlib import Path

from dman_gui.files.measures.matching import by_either_code
from dman_gui.files.measures.notices import far_from_flights
from dman_gui.files.measures.reading import (
    add_measures,
    arrival_from_data,
    days_to_data,
    measure_from_data,
)
from dman_gui.files.measures.schema import interval_for
from dman_gui.files.measures.writing import arrival_to_data, measure_to_data, measures_to_data
from dman_gui.files.toml import read_toml
from dman_gui.model.scenario import Scenario

__all__ = [
    "add_measures",
    "arrival_from_data",
    "arrival_to_data",
    "by_either_code",
    "days_to_measures",
    "far_from_flights",
    "interval_for",
    "measure_from_data",
    "measure_to_data",
    "measures_to_data",
    "read_measures",
]


def days_to_measures(path: Path, scenario: Scenario) -> int | None:
    """Whole days from the flights to the file's dated times, if it has any."""
    return read_toml(path, lambda data: days_to_data(data, scenario))


def read_measures(path: Path, scenario: Scenario) -> Scenario:
    """The scenario with the file's measures and arrivals added."""
    return read_toml(path, lambda data: add_measures(data, scenario))
