"""Reading a saved scenario, a sample or a flight list without asking the user anything."""

from dataclasses import dataclass
from pathlib import Path

from dman_gui.files.airports import load_airport
from dman_gui.files.opening import open_flights
from dman_gui.files.progress import Progress
from dman_gui.files.scenarios import SUFFIX, read_day
from dman_gui.model.day import Day


@dataclass(frozen=True, slots=True)
class Opened:
    """A day, with what was assumed in reading it."""

    day: Day
    notices: tuple[str, ...] = ()


def is_scenario(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def read(path: Path, airport: str | None, progress: Progress | None = None) -> Opened:
    """A saved scenario, a sample by its name, or a flight list. Any thread may call it."""
    if is_scenario(path):
        return Opened(read_day(path))
    imported = open_flights(path, load_airport(airport) if airport else None, progress=progress)
    return Opened(Day.of(imported.scenario), imported.notices)
